"""An allot process that can be killed and started again at the same address, and a client for it."""

import http.client
import json
import os
import socket
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from trials.trial import ENVIRONMENT, Trial, require, until
from zone import Json

#: What a client sees of a server that is down, or dies within an answer.
BROKEN = (OSError, http.client.HTTPException)


class Port:
    """Bound but not listening, so that nothing else is given the port while its server is down."""

    def __init__(self) -> None:
        self._socket = socket.socket()
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._socket.bind(("127.0.0.1", 0))
        self.number: int = self._socket.getsockname()[1]

    def close(self) -> None:
        self._socket.close()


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


class Server:
    def __init__(
        self, trial: Trial, name: str, database: str, *flags: str, role: str = "serve", prefix: Sequence[str] = ()
    ) -> None:
        self.name, self.log, self._port = name, trial.folder / f"{name}.log", Port()
        self.address = f"http://127.0.0.1:{self._port.number}"
        self.key: str | None = None
        self._command = [*prefix, str(trial.binary), role, "--listen", self.address.removeprefix("http://")]
        self._command += ["--database", database, "--log", "info,tower_http=warn", *flags]
        self.start()

    def start(self) -> None:
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self._command, stdout=log, stderr=log, env=ENVIRONMENT)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def is_ready(self) -> bool:
        require(self.process.poll() is None, f"{self.name} ended by itself, with {self.process.returncode}")
        with suppress(*BROKEN):
            return self.ask("GET", "/readyz").status == 200
        return False

    def ready(self) -> Self:
        until(f"{self.name} to be ready", self.is_ready)
        return self

    def ask(self, method: str, path: str, body: bytes | None = None, once: str | None = None) -> Answer:
        """`once` is the Idempotency-Key."""
        headers = {
            "Content-Type": body and "application/json",
            "Idempotency-Key": once,
            "Authorization": self.key and f"Bearer {self.key}",
        }
        connection = http.client.HTTPConnection("127.0.0.1", self._port.number, timeout=180)
        try:
            # A refusal can come before the whole body has left.
            with suppress(BrokenPipeError, ConnectionResetError):
                connection.request(method, path, body, {name: value for name, value in headers.items() if value})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def solve(self, problem: bytes, zone: str = "west") -> Json:
        job = self.ask("POST", f"/zones/{zone}/solve?wait=170", problem).json()
        require(job["status"] == "succeeded", f"a job did not succeed: {job}")
        return job

    def megabytes(self, field: str = "VmRSS") -> float:
        """Resident now or, with VmHWM, at the most. Solvers are processes of their own, and are not counted."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition(f"{field}:")[2].split()[0]) * 1024 / 1e6

    def open_files(self) -> int:
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._port.close()
