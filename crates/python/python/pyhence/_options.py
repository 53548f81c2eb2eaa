"""The keyword arguments that all calls share."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, TypedDict, Union

from . import _native
from ._codec import Codec
from ._errors import InputError
from ._sources import Parts, Source, Sources, StrPath
from ._terms import XSD

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
CONSTRUCT = re.compile(r"^[^#{]*?\bCONSTRUCT\s*(\{|WHERE\b|FROM\b)", re.IGNORECASE | re.MULTILINE)

Paths = Union[StrPath, Iterable[StrPath]]


class Options(TypedDict, total=False):
    """The keyword arguments of every call. Each does what the flag of its name does on the command line."""

    datatypes: str | Iterable[str]
    """The recognized datatypes: "all", "none", or IRIs, in which `xsd:` and `rdf:` may stand for their namespaces."""
    rules: Paths
    """More rules: a file of N3, a CONSTRUCT query in a .rq file, a folder of both, the text of either, or a list."""
    views: bool
    """Run the queries that graphs in the data are defined by."""
    max_new_terms: int
    """The most terms that a rule may make from its own results."""
    schema: Source
    """Triples that hold in every graph."""
    imports: Paths
    """XML catalogs and folders, through which `owl:imports` is followed."""
    graphs: Literal["union", "separate"]
    """Whether the default graph is the union of all graphs, or each graph is closed on its own."""
    workers: int
    """The number of threads."""
    timeout: float
    """The seconds after which a call raises `UndecidedError`."""
    max_memory: int
    """The bytes that a reasoner's running queries and updates may hold between them."""
    input_format: str
    """The syntax of the files, whatever their names and contents."""
    encoding: str
    """The encoding of files that do not mark theirs."""
    base: str
    """The base of the relative IRIs in files and queries."""
    context: StrPath | Mapping[str, StrPath]
    """A local copy of any remote JSON-LD context, or one for each URL."""
    lenient: bool
    """Skip the statements that are not valid, with a warning."""
    quiet: bool
    """Log no notes."""


@dataclass(frozen=True)
class RuleText:
    name: str
    text: str
    is_query: bool


class Settings:
    """The options of one call, checked, and in the form that Rust takes."""

    def __init__(self, regime: str, options: Options, *sources: Parts) -> None:
        """Prepares the `codec` for `sources`."""
        for name in options:
            if name not in Options.__annotations__:
                raise TypeError(f"unexpected keyword argument {name!r}; help() on the call lists them")
        options = options.copy()
        for name in [name for name, value in options.items() if value is None]:
            del options[name]  # type: ignore[misc]
        _native.require_regime(regime)
        self.regime = regime
        self.datatypes = datatypes(options.get("datatypes"))
        self.rules = rules(options.get("rules", []))
        self.views = bool(options.get("views"))
        self.max_new_terms = count("max_new_terms", options.get("max_new_terms"), least=0)
        self.imports = paths(options.get("imports", []))
        self.workers = count("workers", options.get("workers"), least=1)
        self.max_memory = count("max_memory", options.get("max_memory"), least=1)
        self.timeout = options.get("timeout")
        if self.timeout is not None and not self.timeout > 0:
            raise InputError("timeout takes a number of seconds above 0")
        if options.get("graphs", "union") not in ("union", "separate"):
            raise InputError('graphs is "union" or "separate"')
        self.separate_graphs = options.get("graphs") == "separate"
        self.input_format = options.get("input_format")
        self.encoding = options.get("encoding")
        self.base = options.get("base")
        context = options.get("context", {})
        self.contexts = list(context.items()) if isinstance(context, Mapping) else [(None, context)]
        self.lenient = bool(options.get("lenient"))
        self.quiet = bool(options.get("quiet"))

        # Only some calls have these.
        self.existential = False
        self.explain = False
        self.ignore_clashes = False
        self.limit: int | None = None

        schema = Parts.of(options.get("schema", []))
        self.reads_files = bool(self.imports or any(parts.paths for parts in (schema, *sources)))
        self.has_schema = bool(schema.graphs or schema.loose_quads or schema.paths)
        self.codec = Codec(lenient=self.lenient)
        self.codec.keeps_labels = not (self.reads_files or self.rules)
        self.schema: Sources = schema.encode(self.codec)

    def require_union(self) -> None:
        if self.separate_graphs:
            raise InputError('this is about the union of all graphs, so graphs="separate" does not apply')


def count(name: str, value: int | None, *, least: int) -> int | None:
    if value is not None and not least <= value < 2**63:
        raise InputError(f"{name} takes a whole number of at least {least}")
    return value


def paths(given: Paths) -> list[str]:
    items = [given] if isinstance(given, (str, os.PathLike)) else given
    return [os.fspath(item) for item in items]


def rules(given: Paths) -> list[str | RuleText]:
    found: list[str | RuleText] = []
    for number, item in enumerate(paths(given), start=1):
        # Each rule has a brace.
        if "{" in item and not os.path.exists(item):
            found.append(RuleText(f"rules {number}", item, is_query=bool(CONSTRUCT.search(item))))
        else:
            found.append(item)
    return found


def datatypes(given: str | Iterable[str] | None) -> bool | list[str] | None:
    """True stands for all."""
    if given is None:
        return None
    if given == "all":
        return True
    if given == "none":
        return []
    names = [str(name).strip(" <>") for name in (given.split(",") if isinstance(given, str) else given)]
    return [re.sub("^rdf:", RDF, re.sub("^xsd:", XSD, name)) for name in names]
