"""A reasoner and entailment checker for RDFS, OWL 2 RL and OWL 2 DL.

`closure`, `check`, `consistent`, `classify`, `describe` and `Reasoner` take rdflib graphs and datasets, paths of files
and folders, triples, and lists of those. `Options` lists the keyword arguments that they share.
"""

from . import _native
from ._check import check, consistent
from ._classify import Description, classify, describe
from ._closure import closure
from ._errors import (
    FileError,
    HenceError,
    HenceWarning,
    InconsistentError,
    InputError,
    OutOfMemoryError,
    RefusedError,
    UndecidedError,
    UnsatisfiableError,
)
from ._options import Options
from ._plain import Result, Statements
from ._reasoner import Changes, Reasoner
from ._reports import Clash, Failure, Proof, Report, Step
from ._terms import IRI, BlankNode, Literal, TripleTerm

__version__ = _native.VERSION
__all__ = [
    "IRI",
    "BlankNode",
    "Changes",
    "Clash",
    "Description",
    "Failure",
    "FileError",
    "HenceError",
    "HenceWarning",
    "InconsistentError",
    "InputError",
    "Literal",
    "Options",
    "OutOfMemoryError",
    "Proof",
    "Reasoner",
    "RefusedError",
    "Report",
    "Result",
    "Statements",
    "Step",
    "TripleTerm",
    "UndecidedError",
    "UnsatisfiableError",
    "check",
    "classify",
    "closure",
    "consistent",
    "describe",
]

# A traceback and help() then show the public name.
for _name in __all__:
    globals()[_name].__module__ = __name__
