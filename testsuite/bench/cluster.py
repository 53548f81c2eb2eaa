"""A cluster on loopback: what each process holds, and what travels."""

import json
import socket
from contextlib import ExitStack

from measure import DATA, closure, generated, table, together


def hosts(count: int) -> str:
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        (DATA / "hosts").write_text("".join(f"127.0.0.1:{s.getsockname()[1]}\n" for s in sockets), encoding="utf-8")
    return str(DATA / "hosts")


def cluster() -> None:
    flags = ["--workers", "1", str(generated("campus 100"))]
    (alone,) = together([closure(*flags, output="/dev/null")])
    whole = json.loads(alone.stdout)
    rows = [["1", alone, "1", ""]]
    for count in (2, 4):
        path = hosts(count)
        runs = together(
            [closure(*flags, "--hosts", path, "--process", str(n), output="/dev/null") for n in range(count)]
        )
        parts = [json.loads(run.stdout) for run in runs]
        if sum(part["written"] for part in parts) != whole["written"]:
            raise RuntimeError(f"{count} processes write another closure than one")
        largest, sent = max(runs, key=lambda run: run.megabytes), sum(part["bytes_sent"] for part in parts)
        rows.append([str(count), largest, f"{largest.megabytes / alone.megabytes:.2f}", f"{sent / whole['read']:.0f}"])
    table(
        "A cluster on campus 100", ["processes", "the largest", "its memory", "bytes sent for each input triple"], rows
    )
