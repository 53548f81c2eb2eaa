"""From an rdflib Graph to an rdflib Graph, conversion included: pyhence beside owlrl and reasonable."""

from collections.abc import Iterator
from pathlib import Path

from bounds import at_least
from measure import Run, is_installed, python, real, side_by_side, table

# The parsing is not timed. Each peer is driven in its fastest way that leaves the input as it was.
PROGRAM = """
import sys, time, rdflib, {module}
graph = rdflib.Graph()
for path in sys.argv[1:]:
    graph.parse(path)
start = time.perf_counter()
{work}
print(time.perf_counter() - start, len(closed))
"""
PYHENCE = "closed = pyhence.closure(graph, '{regime}', quiet=True)"
OWLRL = "closed = rdflib.Graph(); closed += graph; owlrl.DeductiveClosure(owlrl.{semantics}).expand(closed)"
REASONABLE = """
reasoner = reasonable.PyReasoner()
reasoner.from_graph(graph)
closed = rdflib.Graph()
for triple in reasoner.reason():
    closed.store.add(triple, closed, False)
"""
# For each regime and peer: its work, and the least multiple of its speed.
PEERS = {
    "owl2rl": {"reasonable": (REASONABLE, 1), "owlrl": (OWLRL.format(semantics="OWLRL_Semantics"), 20)},
    "rdfs": {"owlrl": (OWLRL.format(semantics="RDFS_Semantics"), 1)},
}


def seconds(run: Run) -> float:
    return float(run.stdout.split()[0])


def cells(run: Run) -> list[str]:
    return [f"{int(run.stdout.split()[1]):,}", f"{seconds(run):.2f} s, {run.megabytes:,.0f} MB"]


def rows(paths: list[Path]) -> Iterator[list[str]]:
    for regime, peers in PEERS.items():
        ours = python(PROGRAM.format(module="pyhence", work=PYHENCE.format(regime=regime)), *paths)
        for name, (work, least) in peers.items():
            if is_installed(name):
                theirs = python(PROGRAM.format(module=name, work=work), *paths)
                # owlrl takes minutes.
                mine, other = side_by_side([ours, theirs], runs=1 if name == "owlrl" else 3)
                yield [regime, *cells(mine), name, *cells(other), at_least(seconds(other) / seconds(mine), least)]


def from_rdflib() -> None:
    if (paths := real("Brick-1.4.4.ttl", "soda_brick.ttl")) and is_installed("pyhence"):
        header = ["regime", "triples", "pyhence", "peer", "its triples", "its time", "speed"]
        table("From rdflib to rdflib", header, rows(paths))
