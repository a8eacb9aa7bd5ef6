"""By the commands in the manual, Compose v2 makes a key, starts the services on read-only roots and solves.

It needs `docker compose`. The three base images are the stand-ins of images.py: `cargo` supplies the given binary
instead of compiling one, and PostgreSQL is Debian's, under a short script in place of the official image's.
"""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from trials import manual
from trials.client import Client
from trials.container import inspect, published_port
from trials.images import bases, postgres_image
from trials.publishing import center_in_force, publish
from trials.trial import EXAMPLE, ROOT, Trial, flags, require, run, running, until

FILES = ["docker-compose.yml", "Dockerfile", ".dockerignore", "Cargo.toml", "Cargo.lock"]
FOLDERS = ["src", "examples"]
WORKERS = 3


class Project:
    """A copy of the sources, since the commands write .env."""

    def __init__(self, trial: Trial, images: dict[str, str]) -> None:
        self._folder = trial.folder / "project"
        self._settings = {**images, "COMPOSE_PROJECT_NAME": trial.name, "ALLOT_PORT": "0"}
        for folder in FOLDERS:
            shutil.copytree(ROOT / folder, self._folder / folder)
        for file in FILES:
            shutil.copy(ROOT / file, self._folder)

    def shell(self, commands: str) -> str:
        return run("bash", "-ec", commands, folder=self._folder, settings=self._settings)

    def containers(self, services: str = "") -> list[str]:
        return self.shell(f"docker compose ps --all --quiet {services}").split()

    def api(self, key: str | None) -> Client:
        client = Client("the API", published_port(self.containers("api")[0]))
        client.key = key
        return client.ready()


@contextmanager
def project(trial: Trial) -> Iterator[Project]:
    with bases(trial) as images, postgres_image(trial) as postgres:
        made = Project(trial, {**images, "POSTGRES_IMAGE": postgres})
        try:
            yield made
        finally:
            made.shell("docker compose logs > ../compose.log; docker compose down --volumes --rmi local")


def require_sound(project: Project) -> None:
    containers = project.containers()
    require(len(containers) == WORKERS + 2, f"there are {len(containers)} containers")
    until(
        "every container to be healthy",
        lambda: all(inspect(c)["State"]["Health"]["Status"] == "healthy" for c in containers),
    )
    for container in map(inspect, containers):
        require(container["HostConfig"]["ReadonlyRootfs"], f"{container['Name']} can write to its root")
        require(not container["RestartCount"], f"{container['Name']} had to restart")


def compose(trial: Trial) -> None:
    version = run("docker", "compose", "version", "--short")
    with project(trial) as services:
        printed = services.shell(manual.block("setup.md", "docker compose up")).splitlines()
        keys = [line for line in printed if line.startswith("allot_")]
        require(len(keys) == 1, f"the commands printed {len(keys)} keys")
        key = keys[0]
        stranger, api = services.api(None), services.api(key)
        require(stranger.ask("GET", "/jobs").status == 401, "the API asks for no key")
        job = api.solve(EXAMPLE.read_bytes())["id"]
        workbook = api.ask("GET", f"/jobs/{job}/result?format=xlsx")
        require(workbook.body.startswith(b"PK"), f"a workbook was {workbook}")
        publish(api, api, "kept")
        require_sound(services)

        services.shell("docker compose stop")
        for container in map(inspect, services.containers()):
            require(container["State"]["ExitCode"] == 0, f"{container['Name']} ended with {container['State']}")
        services.shell("docker compose down && docker compose up -d")
        require(center_in_force(services.api(key)) == "kept", "new containers have lost the published job")
    print(f"Under Compose {version}, {WORKERS} workers solved, all stopped cleanly, and new containers kept the jobs.")


if __name__ == "__main__":
    with running(flags(__doc__, limit=1800).parse_args()) as trial:
        compose(trial)
