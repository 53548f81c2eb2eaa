"""The server: single requests, many clients at once, and its work as a store."""

import os
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from bounds import MISSED
from measure import DATA, file, generated, is_installed, milliseconds, table
from queries import PREFIX, QUERIES, median
from served import JOURNAL, Client, RefusedError, Server, serve

READERS = 32
LOAD_SECONDS = 60
WRITERS = 8
UPDATES = 1_000_000


def insert(client: Client, number: int) -> None:
    client.post("/sparql", "update", PREFIX + f"INSERT DATA {{ <urn:new{number}> :headOf <urn:department> }}")


def update_and_ask(client: Client, numbers: Iterator[int]) -> None:
    number = next(numbers)
    insert(client, number)
    if client.post("/sparql", "query", PREFIX + f"ASK {{ <urn:new{number}> a :Person }}").strip() != b"true":
        raise RuntimeError("the inference is not visible")


def requests() -> None:
    campus, times = generated("campus 10"), {}
    with serve(campus, "--strict") as server:
        strict = median(partial(update_and_ask, server.client(), count()), 200)
    with serve(campus) as server, (DATA / "synced").open("wb", buffering=0) as synced:
        client = server.client()

        def sync() -> None:
            synced.write(b"x" * 100)
            os.fsync(synced.fileno())

        times["an update, and the query that sees its inference"] = median(
            partial(update_and_ask, client, count()), 200
        )
        times["the same under `--strict`"] = strict
        times["the disk's sync alone"] = median(sync, 200)
        for word in ("FullProfessor3@department7.university4", "university", "nothing-has-this"):
            times[f"a search for `{word}`"] = median(partial(client.post, "/page/search?limit=2500", "query", word))
    table("The server on campus 10", ["request", "median"], [[name, f"{time:.1f} ms"] for name, time in times.items()])


@dataclass
class Tally:
    times: list[float] = field(default_factory=list)
    errors: int = 0

    def cells(self) -> list[str]:
        percentiles = statistics.quantiles(self.times, n=100)
        rate = f"{len(self.times) / LOAD_SECONDS:,.0f}"
        errors = f"{self.errors} {MISSED}" if self.errors else "0"
        return [rate, f"{percentiles[49]:,.0f} ms", f"{percentiles[98]:,.0f} ms", errors]


def without_pause(server: Server, request: Callable[[Client], object], tally: Tally) -> None:
    client, end = server.client(), time.perf_counter() + LOAD_SECONDS
    while time.perf_counter() < end:
        try:
            tally.times.append(milliseconds(partial(request, client)))
        except RefusedError:
            tally.errors += 1


def load() -> None:
    reads, writes, numbers = Tally(), Tally(), count()

    def read(client: Client) -> None:
        client.post("/sparql", "query", PREFIX + QUERIES["an aggregate"])

    with serve(generated("campus 10")) as server, ThreadPoolExecutor(READERS + 1) as pool:
        clients = [pool.submit(without_pause, server, read, reads) for _ in range(READERS)]
        clients.append(pool.submit(without_pause, server, lambda client: insert(client, next(numbers)), writes))
        for client in clients:
            client.result()
    rows = [[f"{READERS} run the aggregate", *reads.cells()], ["1 writes", *writes.cells()]]
    header = ["clients", "requests a second", "median", "99th percentile", "errors"]
    table(f"Campus 10 under load, for {LOAD_SECONDS} s", header, rows)


def upload() -> None:
    campus, empty = generated("campus 10"), file("empty.nt", list)
    with serve(campus) as server:
        times = {"a start on the file": server.start_seconds}
    with serve(empty, "--max-body", "1G") as server, campus.open("rb") as body:
        client = server.client()
        headers = {"Content-Type": "application/n-triples", "Content-Length": str(campus.stat().st_size)}
        times["its upload"] = milliseconds(partial(client.send, "PUT", "/store?default", body, headers)) / 1000
        accept = {"Accept": "application/n-quads"}
        times["a backup"] = milliseconds(partial(client.send, "GET", "/store", None, accept)) / 1000
    with serve(empty, keeps_journal=True) as server:
        times["a start on the journal of the upload"] = server.start_seconds
    with (DATA / "synced").open("wb", buffering=0) as synced:
        text = campus.read_bytes()
        times["the disk's write and sync of the file alone"] = (
            milliseconds(partial(synced.write, text)) + milliseconds(partial(os.fsync, synced.fileno()))
        ) / 1000
    if is_installed("pyoxigraph"):
        import pyoxigraph

        with tempfile.TemporaryDirectory(dir=DATA) as folder:
            peer = pyoxigraph.Store(folder)
            times["pyoxigraph's bulk load to disk, without inferences"] = (
                milliseconds(partial(peer.bulk_load, path=campus)) / 1000
            )
            del peer
    table("Campus 10 as a store", ["step", "time"], [[name, f"{time:.2f} s"] for name, time in times.items()])


def churn(server: Server, writer: int) -> int:
    """Makes this writer's share of the updates, and returns the largest size of the journal that it saw."""
    client, largest = server.client(), 0
    for number in range(writer, UPDATES // 2, WRITERS):
        for verb in ("INSERT", "DELETE"):
            client.post("/sparql", "update", PREFIX + f"{verb} DATA {{ <urn:new{number}> :headOf <urn:department> }}")
        largest = max(largest, JOURNAL.stat().st_size)
    return largest


def history() -> None:
    campus = generated("campus 1")
    with serve(campus) as server, ThreadPoolExecutor(WRITERS) as pool:
        first_start, start = server.start_seconds, time.perf_counter()
        largest = max(pool.map(partial(churn, server), range(WRITERS)))
        rate = UPDATES / (time.perf_counter() - start)
        syncs = server.client().metric("journal_syncs_total")
    with serve(campus, keeps_journal=True) as server:
        rows = [
            ["updates a second", f"{rate:,.0f}"],
            ["updates for each sync", f"{UPDATES / syncs:.1f}"],
            ["the journal at its largest", f"{largest / 1e6:.2f} MB"],
            ["the start before them", f"{first_start:.2f} s"],
            ["the start after them", f"{server.start_seconds:.2f} s"],
        ]
    table(f"{UPDATES:,} updates that cancel out, from {WRITERS} clients, on campus 1", ["", "figure"], rows)
