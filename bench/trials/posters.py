"""Clients that post jobs as they are allowed to, each under its Idempotency-Key until some replica accepts it."""

import threading
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from trials.client import BROKEN
from trials.known import Known
from trials.server import Server
from trials.trial import Failed, require

TRIES = 400
#: One job in this many is posted again after its 202, as by a client that never got the answer.
REPEATED = 10


class Posters:
    def __init__(self, replicas: list[Server], zones: list[Known], jobs: int) -> None:
        self._replicas, self._zones, self._jobs = replicas, zones, jobs
        self._posts: list[Future[str]] = []
        self._pool, self._over = ThreadPoolExecutor(3), threading.Event()
        self._setbacks: list[str] = []

    def _accepted(self, number: int, turn: int) -> str:
        zone = number % len(self._zones)
        for attempt in range(TRIES):
            replica = self._replicas[(turn + attempt) % len(self._replicas)]
            try:
                answer = replica.ask("POST", f"/zones/zone-{zone}/solve", self._zones[zone].body, f"job-{number}")
            except BROKEN:
                self._setbacks.append("no answer")
            else:
                if answer.status == 202:
                    return str(answer.json()["id"])
                answer.require_unavailable()
                self._setbacks.append("503")
            if self._over.wait(0.25):
                break
        raise Failed(f"job {number} was never accepted")

    def _post(self, number: int) -> str:
        job = self._accepted(number, number)
        if number % REPEATED == 0:
            require(self._accepted(number, number + 1) == job, f"a retry of {job} made another job")
        return job

    def allow(self, count: int) -> None:
        for number in range(len(self._posts), min(len(self._posts) + count, self._jobs)):
            self._posts.append(self._pool.submit(self._post, number))

    def are_idle(self) -> bool:
        return all(post.done() and post.result() for post in self._posts)

    def setbacks(self) -> Counter[str]:
        return Counter(self._setbacks)

    def finish(self) -> dict[str, Known]:
        """Posts the rest, and gives every job's zone by its id."""
        self.allow(self._jobs)
        return {post.result(): self._zones[number % len(self._zones)] for number, post in enumerate(self._posts)}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self._pool.shutdown(wait=False, cancel_futures=True)
