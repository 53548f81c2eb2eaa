"""A running server, and a client that keeps its connection."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlencode

from measure import DATA, HENCE

JOURNAL = DATA / "journal.rdfp"


class RefusedError(Exception):
    pass


class Client:
    def __init__(self, address: str) -> None:
        self.connection = HTTPConnection(address, blocksize=1 << 20)

    def send(self, method: str, path: str, body: str | BinaryIO | None, headers: dict[str, str]) -> bytes:
        self.connection.request(method, path, body, headers)
        response = self.connection.getresponse()
        if response.status >= 300:
            raise RefusedError(response.status, response.read())
        return response.read()

    def post(self, path: str, name: str, text: str) -> bytes:
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "text/tab-separated-values"}
        return self.send("POST", path, urlencode({name: text}), headers)

    def metric(self, name: str) -> int:
        lines = self.send("GET", "/metrics", None, {}).decode().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(f"hence_{name} "))


@dataclass(frozen=True)
class Server:
    address: str
    start_seconds: float

    def client(self) -> Client:
        return Client(self.address)


@contextmanager
def serve(*args: str | Path, keeps_journal: bool = False) -> Iterator[Server]:
    if not keeps_journal:
        JOURNAL.unlink(missing_ok=True)
    command: list[str | Path] = [HENCE, "serve", "-q", "--bind", "127.0.0.1:0", "--journal", JOURNAL, *args]
    start = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        try:
            yield Server(process.stderr.readline().split("/")[2], time.perf_counter() - start)
        finally:
            process.kill()
