"""Through PgBouncer with its default settings, one process solves and publishes and another looks up. Needs pgbouncer."""

import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from trials.publishing import publish
from trials.server import Port, Server
from trials.stores import USER, Postgres, await_database
from trials.trial import ENVIRONMENT, Trial, flags, installed, require, running

ROUNDS = 20
#: Nothing but addresses and who may come in.
SETTINGS = """
[databases]
allot = host=127.0.0.1 port={postgres}

[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = {users}
"""


@contextmanager
def pgbouncer(trial: Trial, postgres: Postgres) -> Iterator[str]:
    """Its address, for --database."""
    settings, users = trial.folder / "pgbouncer.ini", trial.folder / "users.txt"
    with closing(Port()) as port, (trial.folder / "pgbouncer.log").open("wb") as log:
        users.write_text('"allot" "trial"\n')
        settings.write_text(SETTINGS.format(postgres=postgres.port.number, port=port.number, users=users))
        address = f"postgres://allot:trial@127.0.0.1:{port.number}/allot"
        command = [installed("pgbouncer"), str(settings)]
        with subprocess.Popen(command, stdout=log, stderr=log, cwd="/", env=ENVIRONMENT, user=USER) as process:
            try:
                await_database("PgBouncer", address)
                yield address
            finally:
                process.kill()


def pooler(trial: Trial) -> None:
    with ExitStack() as stack:
        start = stack.enter_context
        database = start(pgbouncer(trial, start(Postgres(trial))))
        # The office has no workers, so each job goes to the other process and its end comes back.
        office = start(Server(trial, "office", database, "--workers", "0"))
        portal = start(Server(trial, "portal", database, "--workers", "1"))
        for number in range(ROUNDS):
            publish(office.ready(), portal.ready(), f"center-{number}")
        for server in (office, portal):
            complaints = [line for line in server.log.read_text().splitlines() if " WARN " in line or " ERROR " in line]
            require(not complaints, f"{server.name} complained: {complaints[:3]}")
    print(f"{ROUNDS} jobs were solved, published and looked up across two processes.")


if __name__ == "__main__":
    with running(flags(__doc__, limit=120).parse_args()) as trial:
        pooler(trial)
