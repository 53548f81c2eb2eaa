"""Queries on campus 10. hence answers over HTTP, and its peers within this process."""

import statistics
from collections.abc import Callable
from functools import partial
from typing import Any

from bounds import at_least
from measure import OUTPUT, closure, generated, is_installed, milliseconds, side_by_side, table
from served import serve

PREFIX = "PREFIX : <http://example.org/campus/schema#> "
QUERIES = {
    "a class with subclasses": "SELECT ?x { ?x a :Student }",
    "a star": "SELECT * { ?x a :Professor ; :name ?n ; :emailAddress ?e ; :telephone ?t ; :worksFor ?d }",
    "a triangle": "SELECT * { ?s :advisor ?p . ?p :teacherOf ?c . ?s :takesCourse ?c }",
    "an aggregate": "SELECT ?d (COUNT(?x) AS ?n) { ?x :memberOf ?d } GROUP BY ?d",
    "a path": "SELECT ?x { ?x :memberOf/:subOrganizationOf+ <http://university0.example.org/> }",
    "OPTIONAL": "SELECT * { ?x a :Student OPTIONAL { ?x :advisor ?p } }",
    "NOT EXISTS": "SELECT ?x { ?x a :Student FILTER NOT EXISTS { ?x :advisor ?p } }",
    "a string filter": 'SELECT ?x { ?x :emailAddress ?e FILTER CONTAINS(?e, "Professor3@") }',
    "ORDER BY with LIMIT": "SELECT * { ?x :emailAddress ?e } ORDER BY DESC(?e) LIMIT 10",
}
SLOW = 3000


def median(work: Callable[[], object], runs: int = 7) -> float:
    """Work that takes seconds runs once."""
    first = milliseconds(work)
    return first if first > SLOW else statistics.median([first, *(milliseconds(work) for _ in range(runs - 1))])


def peers() -> dict[str, Callable[[str], int]]:
    """For each peer, loaded with the closure, the way to the number of a query's solutions."""
    side_by_side([closure(generated("campus 10"))], runs=1)
    found: dict[str, Callable[[str], int]] = {}
    if is_installed("pyoxigraph"):
        import pyoxigraph

        store: Any = pyoxigraph.Store()
        tsv = pyoxigraph.QueryResultsFormat.TSV
        store.bulk_load(path=OUTPUT)
        found["pyoxigraph"] = lambda query: bytes(store.query(query).serialize(format=tsv)).count(b"\n") - 1
    if is_installed("sparq"):
        import sparq

        graph = sparq.Graph.load(OUTPUT)
        found["sparq-rdf"] = lambda query: len(graph.query(query).rows)
    return found


def agrees(peer: Callable[[str], int], query: str, count: int) -> None:
    if peer(PREFIX + query) != count:
        raise RuntimeError(f"a peer has other solutions of {query}")


def queries() -> None:
    others, rows = peers(), []
    with serve(generated("campus 10")) as server:
        client = server.client()
        for name, text in QUERIES.items():
            ours = partial(client.post, "/sparql", "query", PREFIX + text)
            count = ours().count(b"\n") - 1
            times = [median(ours), *(median(partial(agrees, peer, text, count)) for peer in others.values())]
            speed = [at_least(min(times[1:]) / times[0], 3)] if others else []
            rows.append([name, f"{count:,}", *(f"{time:.1f} ms" for time in times), *speed])
    table("Queries on campus 10", ["query", "solutions", "hence", *others, *["speed"] * bool(others)], rows)
