"""A new store of either kind. PostgreSQL's programs come from its Debian package, or from the PATH."""

import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from trials.server import Port
from trials.trial import ENVIRONMENT, Failed, Trial, require, until


def program(name: str) -> str:
    found = max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None) or shutil.which(name)
    if not found:
        raise Failed(f"{name} is missing. Install PostgreSQL.")
    return str(found)


class Postgres:
    def __init__(self, trial: Trial) -> None:
        self.port, self._log = Port(), trial.folder / "postgres.log"
        self._data = tempfile.mkdtemp(prefix="postgres-", dir=trial.folder)
        # It refuses to run as root.
        self._user = "postgres" if os.getuid() == 0 else None
        if self._user:
            shutil.chown(self._data, self._user)
        require(self._spawn("initdb", "-U", "allot", "-A", "trust", "-E", "UTF8", "-N").wait() == 0, "initdb failed")

    def _spawn(self, name: str, *flags: str) -> subprocess.Popen[bytes]:
        with self._log.open("ab") as log:
            command = [program(name), "-D", self._data, *flags]
            return subprocess.Popen(command, stdout=log, stderr=log, cwd="/", env=ENVIRONMENT, user=self._user)

    def address(self, client: str = "allot", port: int | None = None) -> str:
        return f"postgres://allot@127.0.0.1:{port or self.port.number}/postgres?application_name={client}"

    def start(self) -> None:
        self._process = self._spawn("postgres", "-h", "127.0.0.1", "-p", str(self.port.number), "-k", "")
        probe = [program("pg_isready"), "-q", "-d", self.address()]
        until("PostgreSQL to start", lambda: subprocess.call(probe, env=ENVIRONMENT) == 0)

    def stop(self, crash: bool) -> None:
        """After a crash it has to replay its log."""
        self._process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
        self._process.wait(60)

    def rows(self, sql: str) -> list[str]:
        command = [program("psql"), "-XAtq", "-d", self.address("trial"), "-c", sql]
        done = subprocess.run(command, check=False, capture_output=True, text=True, env=ENVIRONMENT, timeout=60)
        require(done.returncode == 0, f"psql failed: {done.stderr}")
        return done.stdout.splitlines()

    def count(self, rows: str) -> int:
        return int(self.rows(f"SELECT COUNT(*) FROM {rows}")[0])

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(crash=True)
        self.port.close()


@contextmanager
def store(trial: Trial, kind: str) -> Iterator[str]:
    """Its address, for --database."""
    if kind == "sqlite":
        yield f"sqlite://{tempfile.mkdtemp(prefix='sqlite-', dir=trial.folder)}/allot.db"
    else:
        with Postgres(trial) as postgres:
            yield postgres.address()
