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
from trials.trial import ENVIRONMENT, Failed, Trial, require, run, until

#: PostgreSQL and PgBouncer refuse to run as root.
USER = "postgres" if os.getuid() == 0 else None


def program(name: str) -> str:
    found = max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None) or shutil.which(name)
    if not found:
        raise Failed(f"{name} is missing. Install PostgreSQL.")
    return str(found)


def await_database(name: str, address: str) -> None:
    probe = [program("pg_isready"), "-q", "-d", address]
    until(f"{name} to start", lambda: subprocess.call(probe, env=ENVIRONMENT) == 0)


def psql(address: str, sql: str) -> list[str]:
    return run(program("psql"), "-XAtq", "-d", address, "-c", sql, seconds=60).splitlines()


class Postgres:
    """Its role `allot` is an ordinary one, which owns the database `allot`."""

    def __init__(self, trial: Trial, name: str = "postgres", primary: "Postgres | None" = None) -> None:
        """With a primary, it is a streaming standby."""
        self.port, self._log = Port(), trial.folder / f"{name}.log"
        self._data = Path(tempfile.mkdtemp(prefix=f"{name}-", dir=trial.folder))
        self._primary = primary
        #: What leads PostgreSQL's own programs here, as the administrator.
        self.settings = {"PGHOST": "127.0.0.1", "PGPORT": str(self.port.number), "PGUSER": "postgres"}
        if USER:
            shutil.chown(self._data, USER)
        if primary:
            made = self._spawn("pg_basebackup", "-d", primary._as_administrator(), "-c", "fast", "-N")
        else:
            made = self._spawn("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "-N")
        require(made.wait() == 0, f"{name} could not be made")

    def _spawn(self, name: str, *flags: str) -> subprocess.Popen[bytes]:
        with self._log.open("ab") as log:
            command = [program(name), "-D", str(self._data), *flags]
            return subprocess.Popen(command, stdout=log, stderr=log, cwd="/", env=ENVIRONMENT, user=USER)

    def _as_administrator(self) -> str:
        return f"postgres://postgres@127.0.0.1:{self.port.number}/postgres"

    def address(self, client: str = "allot", port: int | None = None) -> str:
        return f"postgres://allot@127.0.0.1:{port or self.port.number}/allot?application_name={client}"

    def start(self) -> None:
        flags = ["-h", "127.0.0.1", "-p", str(self.port.number), "-k", ""]
        if self._primary:
            (self._data / "standby.signal").touch()
            flags += ["-c", f"primary_conninfo={self._primary._as_administrator()}"]
        self._process = self._spawn("postgres", *flags)
        await_database("PostgreSQL", self._as_administrator())

    def stop(self, crash: bool) -> None:
        """After a crash it has to replay its log."""
        self._process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
        self._process.wait(60)

    def follow(self, primary: "Postgres") -> None:
        """From its next start, it is a standby."""
        self._primary = primary

    def promote(self) -> None:
        require(self.administer("SELECT pg_promote()") == ["t"], "the standby was not promoted")
        self._primary = None

    def administer(self, sql: str) -> list[str]:
        return psql(self._as_administrator(), sql)

    def rows(self, sql: str) -> list[str]:
        return psql(self.address("trial"), sql)

    def count(self, rows: str) -> int:
        return int(self.rows(f"SELECT COUNT(*) FROM {rows}")[0])

    def __enter__(self) -> Self:
        self.start()
        if not self._primary:
            self.administer("CREATE ROLE allot LOGIN")
            self.administer("CREATE DATABASE allot OWNER allot")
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
