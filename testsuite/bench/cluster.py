"""A cluster on loopback: what each process holds, and what travels."""

import json
import socket
from contextlib import ExitStack
from pathlib import Path

from bounds import at_most
from measure import DATA, Run, file, generated, table, to_sink, together
from terms import SAME_AS, ntriples
from workload import university

COUNTS = (2, 4)
# Memory is to divide under owl2rl as it does under rdfs. A process's share may be this much larger.
TOLERANCE = 1.2


def hosts(count: int) -> str:
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        (DATA / "hosts").write_text("".join(f"127.0.0.1:{s.getsockname()[1]}\n" for s in sockets), encoding="utf-8")
    return str(DATA / "hosts")


def processes(count: int, regime: str, inputs: list[Path]) -> list[Run]:
    command = to_sink(regime, "--workers", "1", *inputs)
    if count == 1:
        return together([command])
    path = hosts(count)
    return together([[*command, "--hosts", path, "--process", str(number)] for number in range(count)])


def divide(title: str, regime: str, inputs: list[Path], bounds: dict[int, float]) -> dict[int, float]:
    """Prints a table. Returns, for each number of processes, the largest one's share of the memory of one alone."""
    (alone,) = processes(1, regime, inputs)
    rows: list[list[object]] = [[1, alone, 1, ""]]
    shares = {}
    for count in COUNTS:
        runs = processes(count, regime, inputs)
        if sum(run.triples("written") for run in runs) != alone.triples("written"):
            raise RuntimeError(f"{count} processes write another closure than one")
        largest = max(runs, key=lambda run: run.megabytes)
        sent = sum(json.loads(run.stdout)["bytes_sent"] for run in runs)
        shares[count] = largest.megabytes / alone.megabytes
        share = at_most(shares[count], bounds[count]) if bounds else f"{shares[count]:.2f}"
        rows.append([count, largest, share, f"{sent / alone.triples('read'):.0f}"])
    table(title, ["processes", "the largest", "its memory", "bytes sent for each input triple"], rows)
    return shares


def cluster() -> None:
    shares = divide("A cluster on campus 100", "rdfs", [generated("campus 100")], bounds={})
    bounds = {count: share * TOLERANCE for count, share in shares.items()}
    campus = generated("campus-owl 100")
    link = file("one-link.nt", lambda: ntriples([(university(0), SAME_AS, university(1))]))
    divide("Under owl2rl, with the OWL axioms", "owl2rl", [campus], bounds)
    divide("Under owl2rl, with the OWL axioms and one sameAs triple", "owl2rl", [campus, link], bounds)
