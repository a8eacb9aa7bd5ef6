"""What every trial shares: its flags, its folder, its time limit and its verdict."""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn, TypeVar

from measure import ALLOT, HERE

T = TypeVar("T")
TOOLS = HERE.parent / "target" / "bench"
EXAMPLE = HERE.parent / "examples" / "paper-example.json"
STORES = ["sqlite", "postgres"]
#: The caller's own settings and proxies must not lead a trial to any server but its own.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("ALLOT_", "PG")) and not name.lower().endswith("_proxy")
}


class Failed(Exception):
    pass


@dataclass(frozen=True)
class Trial:
    binary: Path
    folder: Path

    def new_key(self, name: str) -> tuple[str, str]:
        """A file for --keys-file, and the key that it holds."""
        file = str(self.folder / f"{name}-keys.json")
        command = [str(self.binary), "key", "new", name, "--keys-file", file]
        return file, subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failed(otherwise)


def until(what: str, found: Callable[[], T | None], seconds: float = 60) -> T:
    """The first true value of `found`."""
    deadline = time.monotonic() + seconds
    while not (value := found()):
        require(time.monotonic() < deadline, f"waited {seconds:.0f} s for {what}")
        time.sleep(0.02)
    return value


def flags(description: str | None, limit: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", type=Path, default=ALLOT, help="default: target/release/allot")
    parser.add_argument("--limit", type=int, default=limit, help="seconds until the trial fails (%(default)s)")
    return parser


@contextmanager
def running(arguments: argparse.Namespace) -> Iterator[Trial]:
    """A trial that fails leaves its folder, with every log."""

    def give_up(number: int, _: object) -> NoReturn:
        raise Failed("out of time" if number == signal.SIGALRM else "told to stop")

    for number in (signal.SIGALRM, signal.SIGTERM):
        signal.signal(number, give_up)
    signal.alarm(arguments.limit)
    start, load = time.monotonic(), os.getloadavg()[0]
    folder = Path(tempfile.mkdtemp(prefix="allot-trial-"))
    folder.chmod(0o711)  # PostgreSQL may run as another user
    try:
        # A copy, so that a build in the meantime does not change what is restarted.
        yield Trial(Path(shutil.copy(arguments.binary, folder / "allot")), folder)
    except Failed as failure:
        sys.exit(f"FAILED: {failure}\nThe logs are in {folder}.")
    shutil.rmtree(folder)
    print(f"Passed in {time.monotonic() - start:.0f} s. The load average before it was {load:.1f}.")
