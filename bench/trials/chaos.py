"""Every job that got a 202 ends exactly once, with the right optimum, whatever happens to the processes.

Two API replicas and two workers share PostgreSQL. Each is killed, each worker is paused past its lease and cut off
from the database, and PostgreSQL is stopped once and crashed once.
"""

import random
from contextlib import ExitStack
from pathlib import Path

from trials.faults import LEASE_SECONDS, Faults
from trials.known import Known, known
from trials.posters import Posters
from trials.receiver import Receiver
from trials.relay import Relay
from trials.server import Server
from trials.stores import Postgres
from trials.trial import Trial, flags, require, running, until

ZONES = 3
#: Enough that a job runs for some tenths of a second.
COPIES = 15


def judge(jobs: dict[str, Known], postgres: Postgres, replicas: list[Server], receiver: Receiver) -> None:
    until("every job to end", lambda: not postgres.count("jobs WHERE status IN ('queued', 'running')"), 600)
    require(sorted(postgres.rows("SELECT id FROM jobs")) == sorted(jobs), "the stored jobs are not the accepted ones")
    require(sorted(postgres.rows("SELECT job FROM ends")) == sorted(jobs), "a job did not end exactly once")
    require(not postgres.count("audit WHERE was NOT IN ('queued', 'running')"), "a job changed after its end")
    require(not postgres.count("trespasses"), "a worker wrote to another's attempt")
    for number, (job, zone) in enumerate(jobs.items()):
        answer = replicas[number % len(replicas)].ask("GET", f"/jobs/{job}/result")
        require(answer.status == 200, f"{job} has no result: {answer}")
        zone.require_optimal(job, answer.body)

    until("every webhook to be delivered", lambda: not postgres.count("deliveries"), 120)
    require(not receiver.badly_signed, f"{receiver.badly_signed} webhooks were badly signed")
    require(receiver.taken.keys() == jobs.keys(), "the jobs that were announced are not the accepted ones")
    for job, webhooks in receiver.taken.items():
        require([kind for _, kind in webhooks] == ["job.succeeded"], f"{job} was announced as {webhooks}")
    require(len(receiver.tries) == len(jobs), "there is not one webhook-id for each job")


def chaos(trial: Trial, count: int, seed: int) -> None:
    zones = [known(trial, number + 1, COPIES) for number in range(ZONES)]
    with ExitStack() as stack:
        start = stack.enter_context
        postgres, receiver = start(Postgres(trial)), start(Receiver())
        relays = [start(Relay(postgres.port.number)) for _ in range(2)]

        def server(name: str, role: str, workers: int, port: int | None = None) -> Server:
            settings = ["--workers", str(workers), "--lease-seconds", str(LEASE_SECONDS), *receiver.flags]
            return start(Server(trial, name, postgres.address(name, port), *settings, role=role))

        # All four start together on an empty database, so their migrations race.
        replicas = [server(f"replica-{number}", "serve", 0) for number in range(2)]
        workers = [server(f"worker-{number}", "worker", 1, relay.port) for number, relay in enumerate(relays)]
        posters = start(Posters(replicas, zones, count))
        faults = Faults(postgres, replicas, workers, relays, posters, random.Random(seed))
        faults.settle()
        postgres.rows(Path(__file__).with_name("audit.sql").read_text())

        kinds = [faults.kill_worker, faults.kill_replica, faults.pause_worker, faults.cut_off_worker]
        plan = [(fault, which) for fault in [*kinds, faults.restart_postgres] for which in range(2)]
        faults.chance.shuffle(plan)
        for fault, which in plan:
            # The jobs that are left over are for the faults that find the queue empty.
            posters.allow(count * 3 // 4 // len(plan))
            print(fault(which), flush=True)
            faults.settle()
            until("the posts to be accepted", posters.are_idle, 120)

        jobs = posters.finish()
        require(len(jobs) == count, "two keys got the same job")
        judge(jobs, postgres, replicas, receiver)
        setbacks = posters.setbacks()
        print(
            f"{count} jobs of {len(zones[0].zone.students):,} students each ended once, with the optimum."
            f" {postgres.count('audit WHERE lapsed')} leases lapsed. {setbacks['no answer']} posts got no answer and"
            f" {setbacks['503']} a 503. {len(receiver.tries)} webhooks took {receiver.tries.total()} tries."
        )


if __name__ == "__main__":
    parser = flags(__doc__, limit=1200)
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--seed", type=int, default=random.randrange(10_000), help="for the order of the faults")
    arguments = parser.parse_args()
    print(f"Seed {arguments.seed}.", flush=True)
    with running(arguments) as trial:
        chaos(trial, arguments.jobs, arguments.seed)
