"""Queries, searches and updates on campus 10. hence answers over HTTP, and its peers within this process."""

import os
import statistics
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

from bounds import at_least
from measure import DATA, HENCE, OUTPUT, closure, generated, is_installed, milliseconds, side_by_side, table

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
Post = Callable[[str, str, str], bytes]


@contextmanager
def serve() -> Iterator[Post]:
    journal = DATA / "journal.rdfp"
    command = [
        str(HENCE),
        "serve",
        "-q",
        "--bind",
        "127.0.0.1:0",
        "--journal",
        str(journal),
        str(generated("campus 10")),
    ]
    journal.unlink(missing_ok=True)
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        connection = HTTPConnection(process.stderr.readline().split("/")[2])

        def post(path: str, name: str, text: str) -> bytes:
            headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "text/tab-separated-values"}
            connection.request("POST", path, urlencode({name: text}), headers)
            response = connection.getresponse()
            if response.status >= 300:
                raise RuntimeError(response.read())
            return response.read()

        try:
            yield post
        finally:
            process.kill()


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
    with serve() as post:
        for name, text in QUERIES.items():
            ours = partial(post, "/sparql", "query", PREFIX + text)
            count = ours().count(b"\n") - 1
            times = [median(ours), *(median(partial(agrees, peer, text, count)) for peer in others.values())]
            speed = [at_least(min(times[1:]) / times[0], 3)] if others else []
            rows.append([name, f"{count:,}", *(f"{time:.1f} ms" for time in times), *speed])
    table("Queries on campus 10", ["query", "solutions", "hence", *others, *["speed"] * bool(others)], rows)


def server() -> None:
    with serve() as post, (DATA / "synced").open("wb", buffering=0) as file:
        numbers = iter(range(10**6))

        def update() -> None:
            node = f"<urn:new{next(numbers)}>"
            post("/sparql", "update", PREFIX + f"INSERT DATA {{ {node} :headOf <urn:department> }}")
            if post("/sparql", "query", PREFIX + f"ASK {{ {node} a :Person }}").strip() != b"true":
                raise RuntimeError("the inference is not visible")

        def sync() -> None:
            file.write(b"x" * 100)
            os.fsync(file.fileno())

        times = {
            "an update, and the query that sees its inference": median(update, 200),
            "the disk's sync alone": median(sync, 200),
        }
        for word in ("FullProfessor3@department7.university4", "university", "nothing-has-this"):
            times[f"a search for `{word}`"] = median(partial(post, "/page/search", "query", word))
    table("The server on campus 10", ["request", "median"], [[name, f"{time:.1f} ms"] for name, time in times.items()])
