"""The same rules with their patterns in several orders, which is to make little difference."""

import random
from collections.abc import Callable
from pathlib import Path

from bounds import MISSED, at_most
from limited import limited
from measure import DATA, Command, Run, generated, side_by_side, table, to_sink

FAMILY_RULES = Path(__file__).parent / "inputs/family.n3"
SHUFFLES = 4


def reordered(name: str, reorder: Callable[[list[str]], None]) -> Path:
    """Takes each rule to be on one line, with ` . ` between its patterns."""
    lines = []
    for line in FAMILY_RULES.read_text(encoding="utf-8").splitlines():
        if line.startswith("{ "):
            body, head = line.removeprefix("{ ").split(" } => ")
            patterns = body.split(" . ")
            reorder(patterns)
            line = f"{{ {' . '.join(patterns)} }} => {head}"
        lines.append(line + "\n")
    path = DATA / f"family-{name.replace(' ', '-')}.n3"
    path.write_text("".join(lines), encoding="utf-8")
    return path


def order() -> None:
    family = generated("family 40000")
    files = {"as written": FAMILY_RULES, "reversed": reordered("reversed", list.reverse)}
    for seed in range(1, SHUFFLES + 1):
        files[f"shuffle {seed}"] = reordered(f"shuffle {seed}", random.Random(seed).shuffle)
    commands: dict[str, Command] = {name: to_sink("simple", "--rules", path, family) for name, path in files.items()}
    results = {name: limited(command) for name, command in commands.items()}
    ratio = f"not all finished {MISSED}"
    if all(isinstance(result, Run) for result in results.values()):
        runs = side_by_side(list(commands.values()))
        if len({run.triples("written") for run in runs}) != 1:
            raise RuntimeError("the order of the patterns changes the closure")
        results = dict(zip(commands, runs, strict=True))
        ratio = at_most(max(run.seconds for run in runs) / min(run.seconds for run in runs), 1.5)
    table(
        "The order of patterns, on family 40000", ["order", "hence"], [*results.items(), ["slowest / fastest", ratio]]
    )
