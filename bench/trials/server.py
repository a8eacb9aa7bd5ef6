"""An allot process that can be killed and started again at the same address."""

import os
import socket
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from trials.client import Client
from trials.trial import ENVIRONMENT, Failed, Trial


class Port:
    """Bound but not listening, so that nothing else is given the port while its server is down."""

    def __init__(self) -> None:
        self._socket = socket.socket()
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._socket.bind(("127.0.0.1", 0))
        self.number: int = self._socket.getsockname()[1]

    def close(self) -> None:
        self._socket.close()


class Server(Client):
    def __init__(
        self, trial: Trial, name: str, database: str, *flags: str, role: str = "serve", prefix: Sequence[str] = ()
    ) -> None:
        self.log, self._port = trial.folder / f"{name}.log", Port()
        super().__init__(name, self._port.number)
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
        if self.process.poll() is not None:
            last = self.log.read_text().splitlines()[-1:]
            raise Failed(f"{self.name} ended by itself, with {self.process.returncode} and {last}")
        return super().is_ready()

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
