"""The commands in the manual back up and restore either store, and copy it into either, while a job runs.

Small jobs arrive throughout. A restored store must answer as the live one did, finish every job that it holds, and take
new ones. PostgreSQL is restored on another server, for an ordinary role. Needs sqlite3.
"""

import os
import shlex
import time
from dataclasses import dataclass
from pathlib import Path

from trials import manual
from trials.live import STUDENTS, Live
from trials.server import Server
from trials.stores import Postgres, program, store
from trials.trial import STORES, Trial, flags, require, run, running

#: For the commands of one block.
SECONDS = 90
#: One pass over the file takes about a second. A backup that starts again at each write ends only by luck.
SQLITE_SECONDS = 10
#: The short lease soon frees the job that was running.
SETTINGS = ["--workers", "2", "--lease-seconds", "5"]


def documented(words: str) -> str:
    return manual.block("backups.md", words)


@dataclass
class Backups:
    trial: Trial
    kind: str
    database: str
    live: Live

    def shell(self, commands: str, postgres: Postgres | None = None) -> None:
        folders = [self.trial.binary.parent, Path(program("pg_dump")).parent, os.environ["PATH"]]
        settings = {"PATH": os.pathsep.join(map(str, folders)), **(postgres.settings if postgres else {})}
        run("bash", "-ec", commands, folder=self.trial.folder, settings=settings, seconds=SECONDS)

    def back_up(self, commands: str, postgres: Postgres | None = None) -> float:
        """The seconds that it took."""
        with self.live.in_use():
            start = time.monotonic()
            self.shell(commands, postgres)
            return time.monotonic() - start

    def judge(self, way: str, database: str, seconds: float) -> None:
        with Server(self.trial, f"{self.kind}-{way.replace(' ', '-')}", database, *SETTINGS) as copy:
            jobs = self.live.require_copy(copy.ready())
        print(
            f"{self.kind}, {way}: {seconds:.1f} s. All {jobs} jobs are whole, and the running one ran again.",
            flush=True,
        )

    def copy(self) -> None:
        for kind in STORES:
            with store(self.trial, kind) as target:
                addresses = {"sqlite://allot.db": self.database, "postgres://allot@db/allot": target}
                quoted = {shown: shlex.quote(address) for shown, address in addresses.items()}
                seconds = self.back_up(manual.filled(documented("allot copy"), quoted))
                self.judge(f"copy to {kind}", target, seconds)


def on_sqlite(trial: Trial, problem: bytes) -> None:
    database = f"sqlite://{trial.folder}/allot.db"
    with Server(trial, "sqlite", database, *SETTINGS) as server:
        backups = Backups(trial, "sqlite", database, Live(server.ready(), problem))
        backups.copy()
        seconds = backups.back_up(documented("sqlite3 "))
        require(seconds <= SQLITE_SECONDS, f"the backup of SQLite took {seconds:.0f} s")
    backups.shell(documented("mv "))
    backups.judge("by sqlite3", database, seconds)


def on_postgres(trial: Trial, problem: bytes) -> None:
    with Postgres(trial, "old") as old, Server(trial, "postgres", old.address(), *SETTINGS) as server:
        backups = Backups(trial, "postgres", old.address(), Live(server.ready(), problem))
        backups.copy()
        seconds = backups.back_up(documented("pg_dump"), old)
    with Postgres(trial, "new") as new:
        new.administer("DROP DATABASE allot")
        backups.shell(documented("pg_restore"), new)
        backups.judge("by pg_dump", new.address(), seconds)


if __name__ == "__main__":
    parser = flags(__doc__, limit=900)
    parser.add_argument("--stores", nargs="+", choices=STORES, default=STORES)
    arguments = parser.parse_args()
    with running(arguments) as trial:
        problem = trial.generate(STUDENTS).read_bytes()
        for kind in arguments.stores:
            {"sqlite": on_sqlite, "postgres": on_postgres}[kind](trial, problem)
