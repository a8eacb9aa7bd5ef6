"""A store in use, for the backup trial, and what a copy of it must hold."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from trials.load import repeating
from trials.publishing import STUDENT, publish
from trials.server import Server
from trials.trial import EXAMPLE, require, until

STUDENTS = 250_000
LARGE_JOBS = 4
#: With this alpha, a job runs until it is stopped.
ENDLESS = "/zones/endless/solve?alpha=0.002&time_limit_seconds=3600"


def digest(server: Server, path: str) -> bytes:
    answer = server.ask("GET", path)
    require(answer.status == 200, f"{server.name} answers {path} with {answer}")
    return hashlib.sha256(answer.body).digest()


class Live:
    """It has large jobs, a revision, two publications and a job that runs throughout."""

    def __init__(self, server: Server, problem: bytes) -> None:
        self._server, self._problem = server, problem
        self._answers = {path: digest(server, path) for path in self._fill()}
        self._endless = self._post_endless(server)
        self._started = until("a job to run", lambda: server.jobs()[self._endless]["started_at"])
        self._expected: set[str] = set()
        self._too_late = ""

    def _fill(self) -> list[str]:
        """The paths that must read the same in a copy."""
        jobs = [self._server.solve(self._problem)["id"] for _ in range(LARGE_JOBS)]
        change = b'{"remove_students": ["S0000001"]}'
        revision = self._server.ask("POST", f"/jobs/{jobs[0]}/revise?wait=170", change).json()["id"]
        for center in ("replaced", "in-force"):
            publish(self._server, self._server, center)
        paths = [STUDENT, "/zones/published/publications", "/jobs?zone=published", f"/jobs/{revision}/moves"]
        for job in [*jobs, revision]:
            paths += [f"/jobs/{job}", f"/jobs/{job}/result", f"/jobs/{job}/students/S{STUDENTS:07}"]
        return paths

    def _post_endless(self, server: Server) -> str:
        return str(server.ask("POST", ENDLESS, self._problem, once="endless").json()["id"])

    def _solve_small(self) -> str:
        return str(self._server.solve(EXAMPLE.read_bytes(), "small")["id"])

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Small jobs are solved and published while the backup is made, so the store never rests."""
        small = [self._solve_small()]

        def publish_newest() -> None:
            job = small[-1]
            for action in ("publish", "withdraw"):
                self._server.ask("POST", f"/jobs/{job}/{action}").json()

        self._expected = set(self._server.jobs())
        with repeating(lambda: small.append(self._solve_small()), publish_newest, pause=0.01):
            yield
        status = self._server.jobs()[self._endless]["status"]
        require(status == "running", f"the job that should run throughout is {status}")
        # A restore that left the old store in place would still have this.
        self._too_late = self._solve_small()

    def require_copy(self, copy: Server) -> int:
        """Of the last backup. Gives the number of its jobs."""
        jobs = copy.jobs()
        require(self._expected <= jobs.keys(), f"{copy.name} lacks {len(self._expected - jobs.keys())} jobs")
        require(self._too_late not in jobs, f"{copy.name} has a job that came after the backup")
        for path, expected in self._answers.items():
            require(digest(copy, path) == expected, f"{copy.name} gives another answer to {path}")
        require(self._post_endless(copy) == self._endless, f"{copy.name} has lost an Idempotency-Key")

        def runs_again() -> bool:
            return copy.jobs()[self._endless]["started_at"] not in (None, self._started)

        until(f"{copy.name} to start the running job again", runs_again)
        copy.ask("POST", f"/jobs/{self._endless}/stop").json()
        for job in jobs:
            copy.succeeded(job)
            digest(copy, f"/jobs/{job}/result")
        published = {entry["job"] for entry in copy.ask("GET", "/zones/small/publications").json()["items"]}
        require(published <= jobs.keys(), f"{copy.name} has a publication from after its last job")
        publish(copy, copy, "later")
        return len(jobs)
