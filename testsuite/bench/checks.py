"""`hence check` on small, deep and hard questions."""

import random
import subprocess
from collections.abc import Iterable
from itertools import permutations
from pathlib import Path

from measure import HENCE, ROOT, file, generated, real, side_by_side, table
from terms import TYPE


def graph(name: str, edges: Iterable[tuple[object, object]], node: str = "_:n{}") -> Path:
    return file(f"{name}.nt", lambda: (f"{node.format(a)} <urn:e> {node.format(b)} .\n" for a, b in edges))


def colourable(seed: int) -> Iterable[tuple[int, int]]:
    """150 nodes and 345 edges, near the threshold where it is hardest, around a hidden colouring."""
    pairs = [(a, b) for a in range(150) for b in range(a) if a % 3 != b % 3]
    return random.Random(seed).sample(pairs, 345)


def checks() -> None:
    rng, simple = random.Random(1), ["--regime", "simple"]
    path = graph("path", ((n, n + 1) for n in range(20_000)))
    colours = graph("colours", permutations(range(3), 2), "<urn:colour{}>")
    tree = [(rng.randrange(n), n) for n in range(1, 100_000)]
    first, last = (f"<urn:x> {TYPE} <http://example.org/chain/Class{n}> .\n" for n in (0, 49_999))
    cases: dict[str, tuple[int, list[str | Path]]] = {
        "two small files": (0, [ROOT / "docs/examples/forest.ttl", ROOT / "docs/examples/claim.ttl"]),
        "one type under 50,000 classes": (
            0,
            [generated("chain 50000"), file("x.nt", lambda: first), file("goal.nt", lambda: last)],
        ),
        "a path of 20,000 into itself": (0, [*simple, path, path]),
        "and not into a shorter one": (1, [*simple, graph("shorter", ((n, n + 1) for n in range(19_999))), path]),
        "150 nodes that have a 3-colouring": (0, [*simple, colours, graph("colourable", colourable(1))]),
        "150 nodes that have none": (
            1,
            [*simple, colours, graph("uncolourable", rng.sample([(a, b) for a in range(150) for b in range(a)], 375))],
        ),
        "a contradiction on a tree of 100,000": (
            1,
            [*simple, colours, graph("tree", [*tree, *permutations(range(99_999, 100_003), 2)])],
        ),
    }
    if ontologies := real("Brick-1.4.4.ttl"):
        brick = ontologies[0]
        command = [str(HENCE), "closure", "--quiet", "--sorted", *simple, str(brick)]
        copy = subprocess.run(command, capture_output=True, text=True, check=True).stdout.replace("_:g0_", "_:other")
        deep = next(line for line in copy.splitlines() if line.startswith("_:") and "#class> <" in line)
        cases["Brick, with its blank nodes renamed"] = (0, [brick, file("brick-copy.nt", lambda: copy)])
        changed = copy.replace(deep, deep.replace("#class>", "#path>"))
        cases["and with one deep triple changed"] = (1, [brick, file("brick-changed.nt", lambda: changed)])
    rows = []
    for name, (code, args) in cases.items():
        (run,) = side_by_side([[HENCE, "check", "--quiet", *args]], code)
        rows.append([name, "no" if code else "yes", f"{run.seconds:.3f} s", f"{run.megabytes:.0f} MB"])
    table("Entailment", ["question", "answer", "time", "memory"], rows)
