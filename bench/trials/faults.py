"""What goes wrong in the chaos trial. Each fault hits work in progress, waits for the recovery and says what it saw."""

import random
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass

from trials.posters import Posters
from trials.relay import Relay
from trials.server import Server
from trials.stores import Postgres
from trials.trial import EXAMPLE, Failed, require, until

LEASE_SECONDS = 3
#: A job can end in the moment between the aim and the blow.
AIMS = 6


@dataclass
class Faults:
    postgres: Postgres
    replicas: list[Server]
    workers: list[Server]
    #: Each worker's way to the database.
    relays: list[Relay]
    posters: Posters
    chance: random.Random

    def _held_by(self, worker: Server) -> str:
        """A job in its first attempt: one that is hit three times fails, as it should."""

        def held() -> list[str]:
            if self.posters.are_idle() and not self.postgres.count("jobs WHERE status = 'queued'"):
                self.posters.allow(3)
            return self.postgres.rows(f"SELECT job FROM held WHERE process = '{worker.name}' AND attempt = 1")

        return until(f"{worker.name} to hold a job", held)[0]

    def _lapses(self, job: str) -> bool:
        def outcome() -> list[str]:
            return self.postgres.rows(f"SELECT lapsed FROM audit WHERE job = '{job}' AND status <> 'running'")

        return "t" in until(f"the lease of {job} to lapse", outcome)

    def _take_a_job(self, worker: Server, strike: Callable[[], None], undo: Callable[[], None]) -> str:
        """Undoes the blow as the other worker starts on the job, so that the two attempts race."""
        for _ in range(AIMS):
            job = self._held_by(worker)
            strike()
            if has_lapsed := self._lapses(job):
                self._await(f"claims WHERE job = '{job}' AND attempt > 1")
            undo()
            if has_lapsed:
                return job
            worker.ready()
        raise Failed(f"{AIMS} blows missed the jobs of {worker.name}")

    def _await(self, rows: str) -> None:
        until(rows, lambda: self.postgres.count(rows))

    def _gives_up(self, worker: Server, job: str) -> str:
        def lines() -> list[str]:
            return [line for line in worker.log.read_text().splitlines() if job in line]

        signs, start = ("no longer this worker's", "given to another worker"), time.monotonic()
        until(f"{worker.name} to give up {job}", lambda: any(sign in line for line in lines() for sign in signs))
        return f"its lease lapsed, and it gave up its attempt {time.monotonic() - start:.1f} s after its return"

    def kill_worker(self, which: int) -> str:
        worker = self.workers[which]
        self._take_a_job(worker, worker.kill, worker.start)
        return f"killed {worker.name}: its lease lapsed"

    def pause_worker(self, which: int) -> str:
        worker = self.workers[which]
        send = worker.process.send_signal
        job = self._take_a_job(worker, lambda: send(signal.SIGSTOP), lambda: send(signal.SIGCONT))
        return f"paused {worker.name}: {self._gives_up(worker, job)}"

    def cut_off_worker(self, which: int) -> str:
        worker, relay = self.workers[which], self.relays[which]
        return f"cut off {worker.name}: {self._gives_up(worker, self._take_a_job(worker, relay.cut, relay.mend))}"

    def kill_replica(self, which: int) -> str:
        replica, before = self.replicas[which], self.posters.setbacks()
        time.sleep(self.chance.uniform(0.1, 0.6))
        replica.kill()
        time.sleep(1)
        replica.start()
        return f"killed {replica.name}: {(self.posters.setbacks() - before).total()} posts had to be repeated"

    def restart_postgres(self, which: int) -> str:
        job = self._held_by(self.workers[which])
        self.postgres.stop(crash=bool(which))
        stopped = time.monotonic()
        self.replicas[0].ask("POST", "/zones/refused/solve", EXAMPLE.read_bytes()).require_unavailable()
        refused = time.monotonic() - stopped
        self.replicas[1].ask("GET", f"/jobs/{job}").require_unavailable()
        self.replicas[1].ask("GET", "/readyz").require_unavailable()
        require(self.replicas[0].ask("GET", "/healthz").status == 200, "/healthz depends on the database")
        time.sleep(max(0, stopped + 2 * LEASE_SECONDS - time.monotonic()))
        self.postgres.start()
        started = time.monotonic()
        self.settle()
        return (
            f"{'crashed' if which else 'stopped'} PostgreSQL for {started - stopped:.0f} s: a post got its 503 in"
            f" {refused:.1f} s, and all were ready {time.monotonic() - started:.1f} s after its return"
        )

    def settle(self) -> None:
        for server in self.replicas + self.workers:
            server.ready()
