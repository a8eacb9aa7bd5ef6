"""allot in a container with a memory limit and a read-only root. Reading its cgroup needs root."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Self

from trials.client import Client
from trials.trial import Trial, run
from zone import Json


def inspect(container: str) -> Json:
    return dict(json.loads(run("docker", "inspect", container))[0])


def published_port(container: str) -> int:
    return int(inspect(container)["NetworkSettings"]["Ports"]["8080/tcp"][0]["HostPort"])


class Container(Client):
    def __init__(self, trial: Trial, image: str, megabytes: int) -> None:
        limits = [f"--memory={megabytes}m", f"--memory-swap={megabytes}m", "--read-only"]
        self._log = trial.folder / "container.log"
        self._id = run("docker", "run", "--detach", "--publish", "127.0.0.1::8080", *limits, image)
        super().__init__("the container", published_port(self._id))
        self._cgroup = Path(f"/proc/{self.state()['Pid']}/root/sys/fs/cgroup")
        self.peak_bytes = 0

    def state(self) -> Json:
        return dict(inspect(self._id)["State"])

    def _figures(self, in_v1: str, in_v2: str) -> dict[str, int]:
        file = self._cgroup / in_v2
        lines = (file if file.exists() else self._cgroup / "memory" / in_v1).read_text().splitlines()
        return {name: int(value) for name, value in map(str.split, lines)}

    def note_memory(self) -> None:
        """Only what the kernel cannot take back counts. Its cache of files fills any limit."""
        with suppress(OSError):  # the container has ended
            figures = self._figures("memory.stat", "memory.stat")
            self.peak_bytes = max(self.peak_bytes, sum(figures.get(name, 0) for name in ("rss", "anon", "shmem")))

    def oom_kills(self) -> int:
        return self._figures("memory.oom_control", "memory.events")["oom_kill"]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            run("sh", "-c", 'docker logs "$0" > "$1" 2>&1', self._id, self._log)
        finally:
            run("docker", "rm", "--force", "--volumes", self._id)
