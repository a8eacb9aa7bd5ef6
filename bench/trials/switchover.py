"""A switchover to a streaming standby loses no accepted job, /readyz fails while posts do, and posts soon work again.

Two API replicas and a worker are under load. allot is led to the new primary by an address that moves, as in DNS, or by
a list of both hosts. The old one is by then back as a standby, or has stayed up with every connection, only read-only.
"""

import time
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import pairwise, product

from trials.known import Known, known
from trials.load import repeating
from trials.publishing import publish
from trials.relay import Relay
from trials.server import Server
from trials.stores import Postgres
from trials.trial import Trial, flags, require, running, until

WAYS = ["address", "list"]
#: What becomes of the old primary.
FATES = ["standby", "read-only"]
#: How long allot can reach no server that takes writes. A request waits up to 10 s for the database before it fails.
OUTAGE_SECONDS = 15
RECOVERY_SECONDS = 30
#: One post could get through by luck, on the one good connection of a pool.
IN_A_ROW = 10


@dataclass
class Turn:
    """/readyz, and then a post."""

    was_ready: bool
    was_accepted: bool
    ended: float


@dataclass
class Poster:
    replica: Server
    zone: Known
    accepted: list[str] = field(default_factory=list)
    turns: list[Turn] = field(default_factory=list)

    def take_turn(self) -> None:
        """A post that is refused is repeated under the same key."""
        was_ready, once = self.replica.is_ready(), f"{self.replica.name}-{len(self.accepted)}"
        answer = self.replica.ask("POST", "/zones/west/solve", self.zone.body, once)
        if answer.status == 202:
            self.accepted.append(answer.json()["id"])
        else:
            answer.require_unavailable()
        self.turns.append(Turn(was_ready, answer.status == 202, time.monotonic()))

    def is_steady(self, since: float) -> bool:
        last = self.turns[-IN_A_ROW:]
        return len(last) == IN_A_ROW and all(turn.was_accepted and turn.ended > since for turn in last)

    def refused(self) -> list[Turn]:
        return [turn for turn in self.turns if not turn.was_accepted]

    def false_greens(self) -> int:
        """How often /readyz passed between two posts that both failed."""
        return sum(
            now.was_ready and not (before.was_accepted or now.was_accepted) for before, now in pairwise(self.turns)
        )

    def recovered(self) -> float:
        """When the first post after the last refusal was accepted."""
        return self.turns[self.turns.index(self.refused()[-1]) + 1].ended


def switch(old: Postgres, new: Postgres, relay: Relay | None, fate: str) -> None:
    if fate == "standby":
        old.stop(crash=False)
        if relay:
            new.promote()
        old.follow(new)
        old.start()
        time.sleep(OUTAGE_SECONDS)
    else:
        old.administer("ALTER SYSTEM SET default_transaction_read_only = on")
        old.administer("SELECT pg_reload_conf()")
        time.sleep(OUTAGE_SECONDS)
        if relay:
            new.promote()
    if relay:
        relay.target = new.port.number
    else:
        # A list would lead to the new primary at once, so until now neither host took writes.
        new.promote()


def await_steady(posters: list[Poster], seconds: float) -> bool:
    start = time.monotonic()
    while time.monotonic() < start + seconds:
        if all(poster.is_steady(start) for poster in posters):
            return True
        time.sleep(0.1)
    return False


def judge(posters: list[Poster], postgres: Postgres) -> int:
    """How many jobs were accepted."""
    accepted = [job for poster in posters for job in poster.accepted]
    require(
        sorted(postgres.rows("SELECT id FROM jobs")) == sorted(accepted), "the stored jobs are not the accepted ones"
    )
    for poster in posters:
        require(any(not turn.was_ready for turn in poster.turns), f"/readyz never failed on {poster.replica.name}")
        require(poster.refused(), f"no post failed on {poster.replica.name}, so the switchover went unseen")
        require(not poster.false_greens(), f"/readyz passed {poster.false_greens()} times while posts failed")
        for job in poster.accepted:
            poster.replica.succeeded(job)
            poster.zone.require_optimal(job, poster.replica.ask("GET", f"/jobs/{job}/result").body)
    return len(accepted)


def switchover(trial: Trial, way: str, fate: str, zone: Known) -> None:
    name = f"{way}-{fate}"
    with ExitStack() as stack:
        start = stack.enter_context
        old = start(Postgres(trial, f"{name}-old"))
        new = start(Postgres(trial, f"{name}-new", primary=old))
        until("the standby to stream", lambda: old.administer("SELECT state FROM pg_stat_replication") == ["streaming"])
        relay = start(Relay(old.port.number)) if way == "address" else None
        hosts = [relay.port] if relay else [old.port.number, new.port.number]
        database = f"postgres://allot@{','.join(f'127.0.0.1:{port}' for port in hosts)}/allot"
        replicas = [start(Server(trial, f"{name}-replica-{n}", database, "--workers", "0")).ready() for n in range(2)]
        start(Server(trial, f"{name}-worker", database, "--workers", "1", role="worker")).ready()

        posters = [Poster(replica, zone) for replica in replicas]
        with repeating(*(poster.take_turn for poster in posters), pause=0.2):
            require(await_steady(posters, 60), "posts failed before the switchover")
            switch(old, new, relay, fate)
            switched = time.monotonic()
            # The posts that show the recovery take some time of their own.
            has_recovered = await_steady(posters, RECOVERY_SECONDS + 10)
        greens = sum(poster.false_greens() for poster in posters)
        require(has_recovered, f"posts still fail after the switchover, and /readyz passed between {greens} of them")
        count = judge(posters, new)
        seconds = max(poster.recovered() for poster in posters) - switched
        require(seconds <= RECOVERY_SECONDS, f"posts took {seconds:.1f} s to work again")
        for center in ("first", "second"):
            publish(replicas[0], replicas[1], center)
        refused = sum(len(poster.refused()) for poster in posters)
        print(
            f"{way}, {fate}: posts worked again {seconds:.1f} s after the new primary could be reached. {refused} got a 503,"
            f" with /readyz failing. All {count} accepted jobs have the optimum.",
            flush=True,
        )


if __name__ == "__main__":
    parser = flags(__doc__, limit=900)
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=WAYS)
    parser.add_argument("--fates", nargs="+", choices=FATES, default=FATES)
    arguments = parser.parse_args()
    with running(arguments) as trial:
        zone = known(trial, 1, copies=1)
        for way, fate in product(arguments.ways, arguments.fates):
            switchover(trial, way, fate, zone)
