"""Makes the graph that a call returns."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from . import _library, _native
from ._collector import collector_paused
from ._terms import Statement

# The memory is looked at after so many quads.
CHUNK = 50_000


def new_graph(model: Any, prefixes: Iterable[tuple[str, str]], *, has_names: bool) -> Any:
    """An empty graph of the type of `model`, if there is one and it can hold what is to come."""
    library = _library.for_results()
    if model is None or (has_names and not library.has_named_graphs(model)):
        return library.new_graph(prefixes, has_names=has_names)
    return library.empty_like(model, prefixes)


@collector_paused()
def add(graph: Any, quads: Iterable[Statement]) -> None:
    library = _library.for_results()
    guard = None
    rest = iter(quads)
    while chunk := list(itertools.islice(rest, CHUNK)):
        library.add(graph, chunk)
        if len(chunk) == CHUNK:
            guard = guard or _native.MemoryGuard()
            guard.check()


def has_names(table: _native.Table) -> bool:
    return any(table["cells"][3::4])
