"""Whether rdflib is there."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from types import ModuleType

from ._terms import Key, Term


def for_arguments() -> ModuleType | None:
    """`_rdflib`, if the program has imported rdflib. Else no argument can be of rdflib."""
    return importlib.import_module("._rdflib", __package__) if sys.modules.get("rdflib") else None


def for_results() -> ModuleType:
    """`_rdflib` if rdflib is installed, and else `_plain`."""
    is_installed = sys.modules.get("rdflib") or importlib.util.find_spec("rdflib")
    return importlib.import_module("._rdflib" if is_installed else "._plain", __package__)


def iri(text: str) -> Term:
    """The IRI as a result has it."""
    return for_results().term(Key("iri", text))
