"""Whether the cost of an axiom or a rule follows its input and output, whatever its shape.

`SHAPES` picks by name, with commas between patterns: `SHAPES='key*,hub'`. The first table is called `samples`.
"""

import os
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

import class_shapes
import equality_shapes
import property_shapes
import workload
from bounds import at_most, under
from limited import Stopped, limited
from measure import DATA, Command, Run, generated, outside, side_by_side, table, to_sink
from order import FAMILY_RULES
from terms import Generator, ntriples

GROWTH = 10
# Each generator has its smaller size, at which the larger reads and writes under about three million triples.
SIZES: dict[Generator, int] = {
    workload.keys: 20_000,
    workload.hub: 20_000,
    workload.parts: 90,
    workload.disjoint: 20_000,
    workload.family: 8_000,
    workload.links: 5_000,
    **property_shapes.SIZES,
    **equality_shapes.SIZES,
    **class_shapes.SIZES,
}


def command(name: str, path: Path) -> Command:
    if name.startswith("family"):
        return to_sink("simple", "--rules", FAMILY_RULES, path)
    return to_sink("owl2rl", path)


def samples() -> None:
    names = ("keys 20000", "hub 20000", "parts 400", "disjoint 20000", "family 40000")
    inputs = {name: generated(name) for name in names}
    inputs |= {path.name: path for path in outside("DL_FILES", "pato.owl.gz")}
    (campus,) = side_by_side([to_sink("rdfs", generated("campus 10"))])
    rows: list[list[object]] = [["campus 10 under rdfs", f"{campus.triples('written'):,}", campus, "", ""]]
    for name, path in inputs.items():
        run = limited(command(name, path))
        if isinstance(run, Stopped):
            rows.append([name, "", run, "", ""])
        else:
            time, memory = under(run.seconds / campus.seconds, 3), under(run.megabytes, 300, " MB")
            rows.append([name, f"{run.triples('written'):,}", run, time, memory])
    table("Samples of hard shapes", ["input", "written", "hence", "time, to campus 10", "memory"], rows)


def run_at(name: str, generator: Generator, size: int) -> Run | Stopped:
    """The input is not kept: all of them together would take gigabytes."""
    DATA.mkdir(parents=True, exist_ok=True)
    path = DATA / f"shape-{os.getpid()}.nt"
    try:
        with path.open("w", encoding="utf-8") as out:
            out.writelines(ntriples(generator(size)))
        return limited(command(name, path))
    finally:
        path.unlink()


def cost(run: Run) -> float:
    return run.microseconds_for_each("read", "written")


def cells(run: Run | Stopped) -> list[object]:
    if isinstance(run, Stopped):
        return ["", run, ""]
    return [f"{run.triples('read') + run.triples('written'):,}", run, f"{cost(run):.2f} µs"]


def growth(generators: dict[str, Generator]) -> Iterator[list[object]]:
    for name, generator in generators.items():
        size = SIZES[generator]
        small = run_at(name, generator, size)
        if isinstance(small, Stopped):
            yield [name, f"{size:,}", *cells(small), "", "not run", "", ""]
            continue
        large = run_at(name, generator, size * GROWTH)
        ratio = at_most(cost(large) / cost(small), 2) if isinstance(large, Run) else ""
        yield [name, f"{size:,}", *cells(small), *cells(large), ratio]


def shapes() -> None:
    generators = {generator.__name__.replace("_", "-"): generator for generator in SIZES}
    names = ["samples", *generators]
    picked = set()
    for pattern in (os.environ.get("SHAPES") or "*").split(","):
        matches = [name for name in names if fnmatchcase(name, pattern.strip())]
        if not matches:
            sys.exit(f"no shape is called {pattern}; there are {', '.join(names)}")
        picked.update(matches)
    if "samples" in picked:
        samples()
    if chosen := {name: generator for name, generator in generators.items() if name in picked}:
        small = ["in and out", "hence", "for each triple"]
        large = ["in and out, at ten times the size", "hence", "for each triple"]
        table("Growth, one run each", ["shape", "size", *small, *large, "ratio"], growth(chosen))
