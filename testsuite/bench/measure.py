"""Inputs, timed processes and tables, for every part of the benchmark."""

import importlib.util
import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from terms import ntriples
from workload import WORKLOADS

ROOT = Path(__file__).resolve().parents[2]
HENCE = Path(os.environ.get("HENCE", ROOT / "target/release/hence"))
DATA = Path(os.environ.get("BENCH_DATA", ROOT / "target/bench"))
RUNS = int(os.environ.get("BENCH_RUNS", "3"))
# A few runs say little about a short command, so more follow until this time is up.
SECONDS = 10
OUTPUT = DATA / "output.nt"
SINK = "/dev/null"

Command = Sequence[str | Path]


class CrashError(Exception):
    """A process ended with a segmentation fault."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    stdout: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"

    def triples(self, count: str) -> int:
        """The count `read` or `written` in the summary of `hence closure`."""
        return int(json.loads(self.stdout)[count])

    def microseconds_for_each(self, *counts: str) -> float:
        return self.seconds * 1e6 / sum(self.triples(count) for count in counts)


def file(name: str, lines: Callable[[], Iterable[str]]) -> Path:
    """The input of this name, which is written the first time."""
    path = DATA / name
    if not path.exists():
        DATA.mkdir(parents=True, exist_ok=True)
        partial = DATA / f"{name}.partial"
        with partial.open("w", encoding="utf-8") as out:
            out.writelines(lines())
        partial.rename(path)
    return path


def generated(name: str) -> Path:
    """A workload such as `campus 100`."""
    kind, size = name.split()
    return file(f"{kind}{size}.nt", lambda: ntriples(WORKLOADS[kind](int(size))))


def outside(variable: str, *names: str) -> list[Path]:
    """Files that are not in the repository, or nothing if the environment variable does not name their folder."""
    if variable not in os.environ:
        print(f"Skipped {', '.join(names)}: {variable} is not set.\n")
        return []
    return [Path(os.environ[variable], name) for name in names]


def real(*names: str) -> list[Path]:
    return outside("REAL_FILES", *names)


def is_installed(module: str) -> bool:
    found = importlib.util.find_spec(module) is not None
    if not found:
        print(f"Skipped {module}: it is not installed.\n")
    return found


def python(code: str, *args: str | Path) -> Command:
    return [sys.executable, "-c", code, *args]


def together(commands: Sequence[Command], code: int = 0) -> list[Run]:
    """Runs whole processes at the same time."""
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        # GNU time reports the peak of the child alone. A fork of this process would start from its size.
        reports = [Path(folder, str(number)) for number in range(len(commands))]
        processes = [
            subprocess.Popen(["time", "-f", "%M", "-o", report, *command], stdout=subprocess.PIPE, text=True)
            for report, command in zip(reports, commands, strict=True)
        ]
        runs = []
        for report, process in zip(reports, processes, strict=True):
            stdout = process.communicate()[0]
            if process.returncode == 128 + signal.SIGSEGV:
                raise CrashError(process.args)
            if process.returncode != code:
                sys.exit(f"exit {process.returncode}, not {code}, from {process.args!r}")
            runs.append(Run(time.perf_counter() - start, int(report.read_text().split()[-1]) / 1024, stdout))
    return runs


def side_by_side(commands: Sequence[Command], code: int = 0, runs: int = RUNS) -> list[Run]:
    """For each command, its run of median time with its median peak. The commands take turns."""
    results: list[list[Run]] = [[] for _ in commands]
    end = time.perf_counter() + SECONDS
    while len(results[0]) < runs or (runs > 1 and time.perf_counter() < end):
        for command, result in zip(commands, results, strict=True):
            OUTPUT.unlink(missing_ok=True)
            try:
                result += together([command], code)
            except CrashError:
                # Konclude does that now and then, and gets another try.
                if command[0] == HENCE:
                    raise
                result += together([command], code)
    middles = [sorted(result, key=lambda run: run.seconds)[len(result) // 2] for result in results]
    return [
        Run(middle.seconds, statistics.median(run.megabytes for run in result), middle.stdout)
        for middle, result in zip(middles, results, strict=True)
    ]


def closure(*args: str | Path, output: str | Path = OUTPUT) -> Command:
    return [HENCE, "closure", "--quiet", "--json", "-o", output, *args]


def to_sink(regime: str, *args: str | Path) -> Command:
    return closure("--regime", regime, *args, output=SINK)


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as it comes."""
    print(f"## {title}\n")
    row(header)
    row(["---"] * len(header))
    for cells in rows:
        row(cells)
    print(flush=True)
