"""While a table is locked for a minute, a process keeps to its 15 connections, and no job is charged a lapse.

`jobs` is locked first, as a migration would lock it, and then `blobs`, as VACUUM FULL would. Clients go on asking, and
some leave before their answer. Last, a migration waits behind the lock of a backup, and must hold up no reader.
"""

import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from trials.load import repeating
from trials.server import Server
from trials.stores import Postgres, program, psql
from trials.trial import ENVIRONMENT, EXAMPLE, ROOT, Trial, flags, require, run, running, until

MAX_CONNECTIONS = 15
JOBS = 4
EARLIER_STORE = ROOT / "tests" / "stores" / "v3-postgres.sql"
#: A migration may keep a reader waiting for one second at a time.
MAX_READ_SECONDS = 3


@contextmanager
def locked(postgres: Postgres, table: str, mode: str = "ACCESS EXCLUSIVE") -> Iterator[None]:
    command = [program("psql"), "-XAtq", "-d", postgres.address("lock")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=ENVIRONMENT, text=True) as holder:
        assert holder.stdin and holder.stdout
        print(f"BEGIN; LOCK {table} IN {mode} MODE; SELECT 'held';", file=holder.stdin, flush=True)
        require(holder.stdout.readline().strip() == "held", f"{table} could not be locked")
        yield


def ask_and_leave(server: Server) -> None:
    with socket.create_connection(("127.0.0.1", server.port)) as connection:
        connection.sendall(b"GET /jobs HTTP/1.1\r\nHost: localhost\r\n\r\n")
        time.sleep(0.5)


def most_connections(postgres: Postgres, seconds: int) -> int:
    """That any one process holds at a time."""
    by_process = "pg_stat_activity WHERE application_name IN ('api', 'worker') GROUP BY application_name"
    most, end = 0, time.monotonic() + seconds
    while time.monotonic() < end:
        most = max([most, *map(int, postgres.administer(f"SELECT COUNT(*) FROM {by_process}"))])
        time.sleep(0.2)
    return most


def hold_lock(trial: Trial, postgres: Postgres, api: Server, table: str, seconds: int) -> None:
    """The jobs are queued when the lock begins, and their worker starts under it."""
    jobs = [api.ask("POST", f"/zones/zone-{n}/solve", EXAMPLE.read_bytes()).json()["id"] for n in range(JOBS)]

    def post() -> None:
        api.ask("POST", "/zones/west/solve", EXAMPLE.read_bytes()).require_unavailable()

    with ExitStack() as servers:
        with locked(postgres, table):
            address = postgres.address("worker")
            servers.enter_context(Server(trial, f"worker-{table}", address, "--workers", "2", role="worker"))
            with repeating(post, post, *[lambda: ask_and_leave(api)] * 4, pause=0.1):
                most = most_connections(postgres, seconds)
        freed = time.monotonic()
        for job in jobs:
            api.succeeded(job)
    print(f"{table}: at most {most} connections. The jobs ended {time.monotonic() - freed:.1f} s after the lock.")
    require(most <= MAX_CONNECTIONS, f"one process held {most} connections")
    require(not postgres.count("jobs WHERE lapses > 0 OR attempt > 1"), "a job was claimed with no worker")
    require(not postgres.count("jobs WHERE zone = 'west'"), "a post that got a 503 made a job")


def migrate_behind_backup(trial: Trial, seconds: int) -> None:
    with Postgres(trial, "earlier") as postgres:
        run(program("psql"), "-Xq", "-v", "ON_ERROR_STOP=1", "-d", postgres.address("restore"), "-f", EARLIER_STORE)
        slowest = 0.0
        with ExitStack() as servers:
            with locked(postgres, "jobs", "ACCESS SHARE"):
                server = servers.enter_context(Server(trial, "upgraded", postgres.address()))
                until("the migration to say that it waits", lambda: "waits for a lock" in server.log.read_text())
                end = time.monotonic() + seconds
                while (start := time.monotonic()) < end:
                    psql(postgres.address("reader"), "SELECT COUNT(*) FROM jobs")
                    slowest = max(slowest, time.monotonic() - start)
            require(server.ready().jobs(), "the migrated store has no jobs")
    print(f"Behind a backup, the migration held up a reader for at most {slowest:.1f} s.")
    require(slowest < MAX_READ_SECONDS, "the migration held up a reader")


def locks(trial: Trial, seconds: int) -> None:
    with Postgres(trial) as postgres, Server(trial, "api", postgres.address("api"), "--workers", "0") as api:
        api.ready()
        for table in ("jobs", "blobs"):
            hold_lock(trial, postgres, api, table, seconds)
    migrate_behind_backup(trial, seconds // 4)


if __name__ == "__main__":
    parser = flags(__doc__, limit=600)
    parser.add_argument("--seconds", type=int, default=60, help="of each lock (%(default)s)")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        locks(trial, arguments.seconds)
