"""`hence classify` beside Konclude, on the same OWL/XML."""

import gzip
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from bounds import at_least, at_most
from measure import HENCE, OUTPUT, Command, file, outside, side_by_side, table

# The least multiple of Konclude's speed.
SPEEDS = {"go": 2, "pato": 2, "pizza": 1, "sio": 1 / 3, "galen": 1 / 3, "wine": 1 / 3, "uberon-msk": 1 / 3, "fhkb": 1}


def unpacked(path: Path) -> Iterator[str]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        yield from lines


def rows(paths: list[Path], has_konclude: bool) -> Iterator[list[object]]:
    for (name, least), packed in zip(SPEEDS.items(), paths, strict=True):
        path = file(packed.stem, partial(unpacked, packed))
        # With --json the unsatisfiable classes go into the summary, and not between the rows.
        commands: list[Command] = [[HENCE, "classify", "--quiet", "--json", path, "-o", OUTPUT]]
        if has_konclude:
            # With one worker it stalls.
            commands.append(["Konclude", "classification", "-w", "2", "-i", path, "-o", OUTPUT])
        ours, *peer = side_by_side(commands)
        cells: list[object] = [name, f"{ours.seconds:.3f} s, {ours.megabytes:,.0f} MB"]
        for theirs in peer:
            speed, memory = theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes
            cells += [theirs, at_least(speed, least), at_most(memory, 1)]
        yield cells


def classify() -> None:
    if not (paths := outside("DL_FILES", *(f"{name}.owx.gz" for name in SPEEDS))):
        return
    has_konclude = shutil.which("Konclude") is not None
    if not has_konclude:
        print("Skipped Konclude: it is not installed.\n")
    header = ["ontology", "hence", *["Konclude", "speed", "memory"] * has_konclude]
    table("Classification", header, rows(paths, has_konclude))
