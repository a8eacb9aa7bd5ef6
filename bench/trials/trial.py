"""What every trial shares: its flags, its folder, its time limit and its verdict."""

import argparse
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn, TypeVar

from measure import ALLOT, HERE

T = TypeVar("T")
ROOT = HERE.parent
TOOLS = ROOT / "target" / "bench"
EXAMPLE = ROOT / "examples" / "paper-example.json"
STORES = ["sqlite", "postgres"]
#: The status of `timeout`.
TIMED_OUT = 124
#: The caller's own settings and proxies must not lead a trial to any server but its own.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("ALLOT_", "PG", "POSTGRES_", "COMPOSE_")) and not name.lower().endswith("_proxy")
}


class Failed(Exception):
    pass


@dataclass(frozen=True)
class Trial:
    binary: Path
    folder: Path

    @property
    def name(self) -> str:
        """Its own, and fit for an image."""
        return self.folder.name.replace("_", "0")

    def new_key(self, name: str) -> tuple[str, str]:
        """A file for --keys-file, and the key that it holds."""
        file = str(self.folder / f"{name}-keys.json")
        return file, run(self.binary, "key", "new", name, "--keys-file", file)

    def generate(self, students: int, name: str = "zone.json") -> Path:
        """The name's ending gives the format."""
        run(self.binary, "generate", "--students", str(students), "-o", self.folder / name)
        return self.folder / name


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failed(otherwise)


def installed(name: str) -> str:
    """Debian keeps servers in /usr/sbin, which is only on root's PATH."""
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    require(found, f"{name} is missing. Install it.")
    return str(found)


def run(
    *command: str | Path, folder: Path | None = None, settings: Mapping[str, str] | None = None, seconds: float = 600
) -> str:
    """What a command that must succeed has printed."""
    words = [str(word) for word in command]
    # timeout ends the command's children too.
    done = subprocess.run(
        ["timeout", str(seconds), *words],
        check=False,
        cwd=folder,
        env={**ENVIRONMENT, **(settings or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    require(done.returncode != TIMED_OUT, f"{shlex.join(words)} did not end in {seconds:.0f} s")
    require(done.returncode == 0, f"{shlex.join(words)} failed: {(done.stderr or done.stdout)[-2000:]}")
    return done.stdout.strip()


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
