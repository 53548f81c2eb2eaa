"""What the command line writes to standard error: notes go to `logging`, and warnings to `warnings`."""

from __future__ import annotations

import inspect
import logging
import os
import re
import warnings
from collections.abc import Iterable

from ._errors import HenceWarning, InconsistentError


def note(notes: Iterable[str], *, quiet: bool) -> None:
    if not quiet:
        for text in notes:
            logging.getLogger("pyhence").warning("note: %s", text)


def warn(text: str) -> None:
    """Warns in the name of the first caller outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame = frame.f_back
        level += 1
    warnings.warn(text, HenceWarning, stacklevel=level)


def losses(notes: Iterable[str]) -> None:
    """Warns of those notes that tell of skipped statements, since few read the notes of a yes."""
    for text in notes:
        if re.search(r": skipped \d+ bad statement", text):
            warn(text)


def inconsistency(text: str, *, strict: bool) -> None:
    if strict:
        raise InconsistentError(text)
    warn(text)
