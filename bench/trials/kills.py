"""On SQLite, kill -9 at random moments loses no accepted job, and no half result is ever served."""

import os
import random
import sqlite3
import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from http.client import IncompleteRead
from pathlib import Path

from trials.client import BROKEN
from trials.known import Known, known
from trials.load import repeating
from trials.server import Server
from trials.trial import Trial, flags, require, running, until

COPIES = 5
#: Jobs that may be unfinished at once. A longer queue would leave less of each life to uploads and results.
BACKLOG = 4
LONGEST_LIFE = 1.2


@dataclass
class Clients:
    server: Server
    zone: Known
    accepted: list[str] = field(default_factory=list)
    #: How many of `accepted` have had their results read.
    read: int = 0
    seen: Counter[str] = field(default_factory=Counter)

    def post(self) -> None:
        """A post that gets no answer is repeated under the same key."""
        if len(self.accepted) - self.read < BACKLOG:
            self.post_next()

    def post_next(self) -> None:
        answer = self.server.ask("POST", "/zones/west/solve", self.zone.body, f"job-{len(self.accepted)}")
        self.accepted.append(answer.json()["id"])

    def has_result(self, job: str) -> bool:
        try:
            answer = self.server.ask("GET", f"/jobs/{job}/result")
        except IncompleteRead:
            self.seen["cut"] += 1
            raise
        require(answer.status in (200, 409), f"{job} was accepted, and now gives {answer}")
        if answer.status == 200:
            self.zone.require_optimal(job, answer.body)
            self.seen["whole"] += 1
        return answer.status == 200

    def follow(self) -> None:
        if self.read < len(self.accepted) and self.has_result(self.accepted[self.read]):
            self.read += 1

    def look_back(self) -> None:
        if self.read:
            job = random.choice(self.accepted[: self.read])
            require(self.has_result(job), f"{job} has lost its result")
            time.sleep(0.05)


def despite_kills(step: Callable[[], None]) -> Callable[[], None]:
    def tried() -> None:
        with suppress(*BROKEN):
            step()

    return tried


def processes_of(binary: Path) -> list[str]:
    return [pid for pid in os.listdir("/proc") if pid.isdigit() and runs(pid, binary)]


def runs(process: str, binary: Path) -> bool:
    with suppress(OSError):
        return Path(f"/proc/{process}/exe").readlink() == binary.resolve()
    return False


def kills(trial: Trial, rounds: int, seed: int) -> None:
    chance, database = random.Random(seed), trial.folder / "allot.db"
    zone = known(trial, 1, COPIES)
    with Server(trial, "server", f"sqlite://{database}", "--workers", "2") as server:
        clients = Clients(server, zone)
        steps = [despite_kills(step) for step in (clients.post, clients.follow, clients.look_back)]
        with repeating(*steps, pause=0.01) as has_failed:
            for number in range(rounds):
                # The first lives and every tenth end within the start: its migrations and its recovery.
                time.sleep(chance.uniform(0, 0.05 if number < 3 or number % 10 == 0 else LONGEST_LIFE))
                require(server.process.poll() is None, "the server ended by itself")
                server.kill()
                server.start()
                if has_failed():
                    break
            server.ready()

        clients.post_next()
        for job in clients.accepted:
            server.succeeded(job)
            require(clients.has_result(job), f"{job} has no result")
    until("the solvers to die with their servers", lambda: not processes_of(trial.binary), 5)

    with closing(sqlite3.connect(database)) as store:
        require(store.execute("PRAGMA integrity_check").fetchall() == [("ok",)], "the store is damaged")
        stored = dict(store.execute("SELECT id, lapses FROM jobs"))
    require(sorted(stored) == sorted(clients.accepted), "the stored jobs are not the accepted ones")
    require(any(stored.values()), "no kill hit a running job")
    print(
        f"{rounds} kills hit running jobs {sum(stored.values())} times. All {len(stored)} accepted jobs have the"
        f" optimum. {clients.seen['whole']} results were served whole, and {clients.seen['cut']} downloads broke off"
        " with an error."
    )


if __name__ == "__main__":
    parser = flags(__doc__, limit=600)
    parser.add_argument("--rounds", type=int, default=100)
    parser.add_argument("--seed", type=int, default=random.randrange(10_000), help="for the moments of the kills")
    arguments = parser.parse_args()
    print(f"Seed {arguments.seed}.", flush=True)
    with running(arguments) as trial:
        kills(trial, arguments.rounds, arguments.seed)
