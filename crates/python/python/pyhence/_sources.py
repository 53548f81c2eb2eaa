"""What the first argument of a call may be."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Union

from . import _library, _native
from ._codec import Codec
from ._collector import collector_paused
from ._terms import PlainTerm, Statement

StrPath = Union[str, "os.PathLike[str]"]
Source = Union[StrPath, Iterable[Any]]
"""An rdflib Graph or Dataset, the path of a file or a folder, a triple or a quad, or an iterable of any of these."""


def is_term(value: object) -> bool:
    rdflib = _library.for_arguments()
    return isinstance(value, PlainTerm) or bool(rdflib and rdflib.is_term(value))


@dataclass
class Parts:
    """A source, taken apart."""

    graphs: list[Any] = field(default_factory=list)
    loose_quads: list[Statement] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)

    @staticmethod
    def of(source: Source) -> Parts:
        parts = Parts()
        parts._add(source, _library.for_arguments(), may_be_many=True)
        return parts

    def _add(self, source: Any, rdflib: Any, *, may_be_many: bool) -> None:
        if isinstance(source, tuple) and len(source) in (3, 4) and is_term(source[0]):
            name = source[3] if len(source) == 4 else None
            self.loose_quads.append((*source[:3], rdflib.graph_name(name) if rdflib else name))
        elif rdflib and rdflib.is_graph(source):
            self.graphs.append(source)
        elif isinstance(source, (str, os.PathLike)) and not is_term(source):
            self.paths.append(os.fspath(source))
        elif may_be_many and isinstance(source, Iterable) and not isinstance(source, (str, bytes, io.IOBase)):
            for item in source:
                self._add(item, rdflib, may_be_many=False)
        else:
            raise TypeError(f"expected a graph, a path, a triple of terms or a list of those, not {source!r:.80}")

    @cached_property
    def quads(self) -> list[Statement]:
        """All but those of the files."""
        rdflib: Any = _library.for_arguments()
        return [*self.loose_quads, *(quad for graph in self.graphs for quad in rdflib.quads(graph))]

    def prefixes(self) -> list[tuple[str, str]]:
        rdflib: Any = _library.for_arguments()
        return [prefix for graph in self.graphs for prefix in rdflib.prefixes(graph)]

    def has_names(self) -> bool:
        """Whether a dataset or a quad of a named graph is among the parts."""
        rdflib: Any = _library.for_arguments()
        has_dataset = any(rdflib.has_named_graphs(graph) for graph in self.graphs)
        return has_dataset or any(quad[3] is not None for quad in self.loose_quads)

    def only_graph(self) -> Any:
        """The graph, if the source is one graph and nothing else."""
        is_alone = len(self.graphs) == 1 and not self.paths and not self.loose_quads
        return self.graphs[0] if is_alone else None

    @collector_paused()
    def encode(self, codec: Codec) -> Sources:
        return Sources(codec.encode(self.quads), self.paths, self.prefixes())


@dataclass(frozen=True)
class Sources:
    """A source, for Rust."""

    batch: _native.Batch
    paths: list[str]
    prefixes: list[tuple[str, str]]
