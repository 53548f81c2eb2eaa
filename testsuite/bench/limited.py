"""One run of a command that may take far too much time or memory."""

import os
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from bounds import MISSED
from measure import Command, Run

SECONDS = 20
GIGABYTES = 4


@dataclass(frozen=True)
class Stopped:
    reason: str

    def __str__(self) -> str:
        return f"{self.reason} {MISSED}"


def gigabytes(pid: int) -> float:
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text(encoding="utf-8").split()[1])
    except (FileNotFoundError, ProcessLookupError):
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**30


def limited(command: Command) -> Run | Stopped:
    # The limits apply to the child of GNU time. A shell tells its id, and then becomes the command.
    shell = ["sh", "-c", 'echo $$; exec "$@"', "sh"]
    with tempfile.NamedTemporaryFile("r") as report:
        timed: Command = ["time", "-f", "%M", "-o", report.name, *shell, *command]
        start = time.perf_counter()
        with subprocess.Popen(timed, stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdout
            pid = int(process.stdout.readline())
            while True:
                with suppress(subprocess.TimeoutExpired):
                    stdout = process.communicate(timeout=0.05)[0]
                    break
                is_late = time.perf_counter() - start > SECONDS
                if is_late or gigabytes(pid) > GIGABYTES:
                    with suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGKILL)
                    return Stopped(f"stopped at {SECONDS} s" if is_late else f"stopped at {GIGABYTES} GB")
        seconds = time.perf_counter() - start
        if process.returncode != 0:
            return Stopped(f"exit {process.returncode} after {seconds:.2f} s")
        return Run(seconds, int(report.read().split()[-1]) / 1024, stdout.decode())
