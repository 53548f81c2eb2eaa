"""What results are made of where rdflib is not installed. `_rdflib` has the same functions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._terms import IRI, BlankNode, Key, Literal, Statement, Term, TripleTerm


class Statements(set[Statement]):
    """A set of the default graph's triples, and of the quads of the named graphs."""

    def serialize(self, destination: str | os.PathLike[str] | None = None) -> str:
        """Returns the sorted statements as N-Triples or N-Quads, and writes them to `destination` if there is one."""
        text = "".join(sorted(" ".join(term.n3() for term in statement) + " .\n" for statement in self))
        if destination is not None:
            Path(destination).write_bytes(text.encode())
        return text


class Row(tuple[Term, ...]):
    """A solution: `row[0]`, `row.x` and `row["x"]` give a term, or None where the variable is unbound."""

    labels: dict[str, int]

    def __getattr__(self, name: str) -> Term:
        if name == "labels" or name not in self.labels:
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, place: Any) -> Term:
        return super().__getitem__(self.labels[place] if isinstance(place, str) else place)

    def asdict(self) -> dict[str, Term]:
        return {name: self[name] for name in self.labels if self[name] is not None}


@dataclass(frozen=True)
class Result:
    """The answer to a query. It iterates as rdflib's does: over rows, over triples, or over the one answer of ASK."""

    type: str
    """`SELECT`, `ASK`, or `CONSTRUCT`, which DESCRIBE has too."""
    vars: list[str] = field(default_factory=list)
    items: Sequence[Any] = ()

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __bool__(self) -> bool:
        return bool(self.items[0] if self.type == "ASK" else self.items)


def term(key: Key) -> Term:
    kind, value, datatype, language = key
    if kind == "literal":
        return Literal(value, datatype or None, language or None)
    return {"iri": IRI, "blank": BlankNode, "triple": TripleTerm}[kind](value)


def new_graph(prefixes: Iterable[tuple[str, str]], *, has_names: bool) -> Statements:
    return Statements()


def add(graph: Statements, quads: Iterable[Statement]) -> None:
    graph.update(quad[:3] if quad[3] is None else quad for quad in quads)


def solutions(variables: list[str], rows: Iterable[Statement]) -> Result:
    labels = {name: place for place, name in enumerate(variables)}
    items = [Row(row) for row in rows]
    for row in items:
        row.labels = labels
    return Result("SELECT", variables, items)


def answer(is_true: bool) -> Result:
    return Result("ASK", items=[is_true])


def constructed(graph: Statements) -> Result:
    return Result("CONSTRUCT", items=list(graph))
