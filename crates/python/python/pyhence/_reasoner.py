"""`Reasoner`"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _library, _native, _output
from ._closure import Selection, show
from ._errors import InputError
from ._options import Options, Settings
from ._reports import Proof, spelled_proof
from ._sources import Parts, Source, is_term
from ._terms import IRI, Statement

if TYPE_CHECKING:
    from typing_extensions import Unpack

# It fills the open places of a pattern, which Rust does not look at.
ANY = IRI("urn:any")


@dataclass(frozen=True)
class Changes:
    """The net change of a closure, as triples, and as quads for the named graphs."""

    added: list[Statement]
    removed: list[Statement]


class Reasoner:
    """Keeps the closure of its own copy of `graph` current. Threads may share it.

    Each change takes effect whole or not at all. Under "owl2dl" a change is refused.

    Args:
        graph: A graph, a path, or a list of graphs, paths and triples, which are merged.
        regime: "simple", "rdf", "rdfs", "rhodf", "owl2rl" or "owl2dl".
        strict: Raise `InconsistentError` where there would be a warning that `graph` is inconsistent.
        **options: See `Options`. The `timeout` holds for each call.
    """

    def __init__(
        self, graph: Source = (), regime: str = "rdfs", *, strict: bool = False, **options: Unpack[Options]
    ) -> None:
        parts = Parts.of(graph)
        settings = Settings(regime, options, parts)
        self._codec = settings.codec
        self._native = _native.Reasoner(settings, parts.encode(self._codec))
        # An update may have given any label to a blank node by the time that the next one is added.
        self._codec.keeps_labels = False
        self._has_names = parts.has_names()
        summary = self._native.summary()
        self._prefixes = summary["prefixes"]
        show(summary, quiet=settings.quiet, strict=strict)

    def add(self, statements: Source) -> Changes:
        """Asserts a triple, a quad, or those of a graph or a list."""
        return self.apply(add=statements)

    def remove(self, statements: Source) -> Changes:
        """Takes assertions back. To remove what is absent or only inferred changes nothing."""
        return self.apply(remove=statements)

    def apply(self, *, remove: Source = (), add: Source = ()) -> Changes:
        """Removes and then adds, as one change."""
        return self._changes(self._native.apply(self._batch(remove), self._batch(add)))

    def update(self, update: str) -> Changes:
        """Applies a SPARQL Update to the asserted triples. Its WHERE sees the closure."""
        return self._changes(self._native.update(checked(update)))

    def query(self, query: str) -> Any:
        """Answers a SPARQL query under the regime. The input's prefixes need no declaring.

        Returns an `rdflib.query.Result`, or where rdflib is not installed a `Result`, which iterates in the same way.
        """
        found = self._native.query(checked(query))
        library = _library.for_results()
        if found["kind"] == "ASK":
            return library.answer(found["answer"])
        if found["kind"] == "SELECT":
            width = len(found["variables"])
            rows = self._codec.rows(found["table"], width) if width else [()] * found["count"]
            return library.solutions(found["variables"], rows)
        graph = _output.new_graph(None, self._prefixes, has_names=False)
        _output.add(graph, self._codec.quads(found["table"]))
        return library.constructed(graph)

    def explain(self, triple: Statement | str) -> Proof | None:
        """Proves a triple of the closure, given as terms or in Turtle. None if the closure does not have it."""
        if isinstance(triple, str):
            triple = self._parse(triple)
        return spelled_proof(self._native.explain(self._codec.encode([as_quad(triple)])))

    def closure(self, *, inferred_only: bool = False, skip_trivial: bool = False, skip_anonymous: bool = False) -> Any:
        """A copy of the closure as it is now, as `pyhence.closure` gives it for paths."""
        tables = self._native.quads(Selection(not inferred_only, bool(skip_trivial), bool(skip_anonymous)))
        asserted, inferred = tables["asserted"], tables["inferred"]
        has_names = self._has_names or _output.has_names(asserted) or _output.has_names(inferred)
        graph = _output.new_graph(None, self._prefixes, has_names=has_names)
        _output.add(graph, itertools.chain(self._codec.quads(asserted), self._codec.quads(inferred)))
        return graph

    def clash(self) -> str | None:
        """The first contradiction in the closure as it is now, in one sentence."""
        return self._native.summary()["clash"]

    def triples(self, pattern: Statement = (None, None, None)) -> Iterator[Statement]:
        """The triples of the default graph's closure that have these terms. None stands for any."""
        quad = as_quad(tuple(ANY if term is None else term for term in pattern))
        bound = [term is not None for term in pattern]
        return iter(self._codec.statements(self._native.matching(self._codec.encode_any([quad]), bound)))

    def __iter__(self) -> Iterator[Statement]:
        return self.triples()

    def __contains__(self, pattern: Statement) -> bool:
        return any(self.triples(pattern))

    def _batch(self, statements: Source) -> _native.Batch:
        parts = Parts.of(statements)
        if parts.paths:
            raise TypeError('a change takes triples, not paths; pyhence.closure(path, "simple") reads a file')
        return self._codec.encode(parts.quads)

    def _changes(self, tables: _native.Changes) -> Changes:
        return Changes(self._codec.statements(tables["added"]), self._codec.statements(tables["removed"]))

    def _parse(self, text: str) -> Statement:
        prologue = "".join(f"PREFIX {name}: <{namespace}>\n" for name, namespace in self._prefixes)
        try:
            table = _native.parse_turtle(f"{prologue}{checked(text).rstrip().removesuffix('.')} .")
        except InputError as error:
            raise InputError(f"{text!r} is no triple: {error.cause}") from None
        if len(table["cells"]) != 4 or any(key[0] == "blank" for key in table["keys"]):
            raise InputError(f"{text!r} is not one triple without blank nodes; give those as terms")
        return self._codec.statements(table)[0]


def as_quad(triple: Statement) -> Statement:
    if len(triple) != 3 or not all(map(is_term, triple)):
        raise TypeError(f"expected a triple of terms, not {triple!r:.80}")
    return (*triple, None)


def checked(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"expected a text, not {text!r:.80}")
    try:
        text.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"character {error.start + 1} is half of a surrogate pair") from None
    return text
