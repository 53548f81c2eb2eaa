"""The exceptions and the warning."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._reports import Proof


class HenceError(Exception):
    """The base of all errors of pyhence. `str()` gives the whole message."""

    file: str | None = None
    """The file at fault, or the name that stands for a text, such as `query`."""
    line: int | None = None
    """The line at fault, counted from 1."""
    column: int | None = None
    """The character at fault in that line, counted from 1."""
    cause: str
    """The message without the file and the place."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.cause = message


class InputError(HenceError, ValueError):
    """A file, a term, a rule, a query or an option is not valid, or is past a limit."""


class FileError(HenceError, OSError):
    """A file cannot be read."""


class RefusedError(HenceError):
    """The request is valid, but hence does not carry it out. An ontology that is not in OWL 2 DL gets this."""


class UndecidedError(HenceError, TimeoutError):
    """The `timeout` ran out. This is never a no."""


class OutOfMemoryError(HenceError, MemoryError):
    """The work was stopped before it had used up the memory."""


class InconsistentError(HenceError):
    """The input has no model. It is raised under `strict`, and under `owl2dl` wherever all would follow."""


class UnsatisfiableError(HenceError):
    """Under `strict`, a class can have no member."""

    classes: dict[Any, Proof | None]
    """Each such class, with why. Those come first that depend on no other."""


class HenceWarning(UserWarning):
    """The input is inconsistent, has an unsatisfiable class, or has lost statements under `lenient`."""
