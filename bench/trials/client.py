"""A client for whatever answers on a port of loopback: a process, a proxy or a container."""

import http.client
import json
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Self

from trials.trial import require, until
from zone import Json

#: What a client sees of a server that is down, or dies within an answer.
BROKEN = (OSError, http.client.HTTPException)
JSON = "application/json"


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    def json(self) -> Json:
        require(self.status in (200, 202), f"an answer was {self}")
        return dict(json.loads(self.body))

    def require_unavailable(self) -> None:
        require(self.status == 503 and self.headers.get("Retry-After"), f"{self} is not a 503 with Retry-After")

    def __str__(self) -> str:
        return f"{self.status} {self.body[:300].decode(errors='replace')}"


class Client:
    def __init__(self, name: str, port: int) -> None:
        self.name, self.port = name, port
        self.address = f"http://127.0.0.1:{port}"
        self.key: str | None = None

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=180)

    def ask(
        self, method: str, path: str, body: bytes | None = None, once: str | None = None, media: str = JSON
    ) -> Answer:
        """`once` is the Idempotency-Key."""
        headers = {
            "Content-Type": body and media,
            "Idempotency-Key": once,
            "Authorization": self.key and f"Bearer {self.key}",
        }
        with closing(self.connect()) as connection:
            connection.connect()
            # A refusal can come before the whole body has left.
            with suppress(BrokenPipeError, ConnectionResetError):
                connection.request(method, path, body, {name: value for name, value in headers.items() if value})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def is_ready(self) -> bool:
        with suppress(*BROKEN):
            return self.ask("GET", "/readyz").status == 200
        return False

    def ready(self) -> Self:
        until(f"{self.name} to be ready", self.is_ready)
        return self

    def solve(self, problem: bytes, zone: str = "west") -> Json:
        job = self.ask("POST", f"/zones/{zone}/solve?wait=170", problem).json()
        require(job["status"] == "succeeded", f"a job did not succeed: {job}")
        return job

    def succeeded(self, job: str) -> Json:
        """Waits for the job's end."""
        ended = self.ask("GET", f"/jobs/{job}?wait=170").json()
        require(ended["status"] == "succeeded", f"a job did not succeed: {ended}")
        return ended

    def jobs(self) -> dict[str, Json]:
        """Every job, by its id."""
        return {job["id"]: job for job in self.ask("GET", "/jobs?limit=10000").json()["items"]}
