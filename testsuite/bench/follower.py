"""A running `hence follow`, and the time that it takes to answer a change."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import HENCE, generated, milliseconds


class Follower:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process = process
        self.rows = 0

    def send(self, patch: str) -> None:
        """Sends one transaction, and counts the rows of the answer."""
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(patch.encode())
        lines, tail = 0, b""
        while not tail.endswith(b"TC .\n"):
            if not (chunk := self.process.stdout.read(1 << 16)):
                raise RuntimeError("hence follow has ended")
            lines, tail = lines + chunk.count(b"\n"), tail[-5:] + chunk
        self.rows = lines - 2

    def time(self, patch: str) -> float:
        return milliseconds(lambda: self.send(patch))

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text(encoding="utf-8")
        return int(status.split("VmRSS:")[1].split()[0]) / 1024


@contextmanager
def follow(name: str, regime: str, *flags: str) -> Iterator[Follower]:
    command = [str(HENCE), "follow", "--quiet", "--regime", regime, *flags, str(generated(name))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        follower = Follower(process)
        follower.send("TX .\nTC .\n")
        yield follower
