"""Time allot and its peers, and watch their memory. Needs Linux, for /proc."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from zone import Json

HERE = Path(__file__).resolve().parent
ALLOT = Path(os.environ.get("ALLOT_BINARY") or HERE.parent / "target" / "release" / "allot").resolve()


class PeakMemory:
    """The most that a process and its children hold together."""

    def __init__(self, process: int) -> None:
        self.megabytes = 0.0
        self._process = str(process)
        self._others = set(os.listdir("/proc")) - {self._process}
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch)

    def _resident_megabytes(self, process: str) -> float:
        try:
            fields = Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2].split()
        except OSError:
            return 0
        is_ours = self._process in (process, fields[1])
        return is_ours * int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    def _watch(self) -> None:
        while not self._done.wait(0.02):
            processes = set(os.listdir("/proc")) - self._others
            self.megabytes = max(self.megabytes, sum(map(self._resident_megabytes, processes)))

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()


@dataclass
class Run:
    seconds: float
    megabytes: float
    #: The result's summary, or the error under "error".
    summary: Json


def summary_of(result: Path) -> Json:
    with result.open() as file:
        first = file.readline()
        return dict(
            json.loads(first.rstrip(",\n") + "}")["summary"] if "summary" in first else json.loads(first + file.read())
        )


def solve(problem: Path, result: Path, flags: str = "") -> Run:
    """The whole process, reading and writing included."""
    with result.open("wb") as out:
        start = time.perf_counter()
        process = subprocess.Popen([ALLOT, "solve", problem, *flags.split()], stdout=out, stderr=subprocess.DEVNULL)
        with PeakMemory(process.pid) as peak:
            process.wait()
            seconds = time.perf_counter() - start
    return Run(seconds, peak.megabytes, summary_of(result))


def phases(problem: Path) -> tuple[float, float]:
    """The seconds until the problem is read plus those from the result's first byte to its last, and all seconds."""
    start = time.perf_counter()
    with subprocess.Popen([ALLOT, "solve", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        with problem.open("rb") as source, process.stdin:
            shutil.copyfileobj(source, process.stdin, 1 << 20)
        reading = time.perf_counter() - start
        process.stdout.read(1)
        first_byte = time.perf_counter()
        while process.stdout.read(1 << 20):
            pass
        end = time.perf_counter()
    return reading + end - first_byte, end - start


def check(problem: Path, result: Path) -> None:
    """Fails unless a checker that shares no code with allot accepts the result."""
    subprocess.run([sys.executable, HERE / "check.py", problem, result], check=True, stdout=subprocess.DEVNULL)


def environment(work: Path, package: str) -> Path:
    """A Python that has `package`. HiGHS and OR-Tools cannot share one."""
    folder = work / f"python-{package}"
    if not (folder / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "pip", "install", "--quiet", package], check=True)
        (folder / "ready").touch()
    return folder / "bin" / "python"


def peer(work: Path, name: str, problem: Path, seconds: float) -> Json:
    python = environment(work, "highspy" if name == "highs" else "ortools")
    command: list[str | Path] = [python, HERE / "peers.py", name, problem, "--seconds", str(seconds)]
    return dict(json.loads(subprocess.run(command, check=True, capture_output=True).stdout))
