"""Stand-ins for the three base images, so that no image is pulled and nothing is compiled. Needs debootstrap and root.

The build image's `cargo` only supplies the trial's binary. So the Dockerfile is run, but its compiling is not tried.
"""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from trials.trial import ROOT, Trial, installed, run

#: These two take minutes to make, and are kept for the next trial.
DEBIAN, DEBIAN_WITH_POSTGRES = "allot-trial-debian", "allot-trial-debian-postgresql"
BUILD = f"""
FROM {DEBIAN}
COPY allot /allot
RUN printf '#!/bin/sh\\ninstall -D /allot target/release/allot\\n' > /usr/local/bin/cargo \\
    && chmod +x /usr/local/bin/cargo \\
    && ln -s /bin/true /usr/local/bin/strip
"""
POSTGRES = f"""
FROM {DEBIAN_WITH_POSTGRES}
COPY postgres-entrypoint.sh /
STOPSIGNAL SIGINT
ENTRYPOINT ["/postgres-entrypoint.sh"]
"""


def bootstrap(trial: Trial, image: str, *flags: str) -> None:
    if run(installed("docker"), "images", "--quiet", image):
        return
    print(f"Making the image {image}.", flush=True)
    with tempfile.TemporaryDirectory(dir=trial.folder) as folder:
        root, archive = Path(folder, "root"), Path(folder, "root.tar")
        run(installed("debootstrap"), "--variant=minbase", *flags, "bookworm", root, seconds=1200)
        run("tar", "-C", root, "--exclude=*.deb", "-cf", archive, ".")
        run("docker", "import", archive, image)


@contextmanager
def built(image: str, context: Path, *flags: str) -> Iterator[str]:
    run("docker", "build", "--network", "none", "--force-rm", "--tag", image, *flags, context)
    try:
        yield image
    finally:
        run("docker", "rmi", image)


def context_of(trial: Trial, dockerfile: str, file: Path) -> Path:
    context = Path(tempfile.mkdtemp(prefix="image-", dir=trial.folder))
    (context / "Dockerfile").write_text(dockerfile)
    shutil.copy(file, context)
    return context


@contextmanager
def bases(trial: Trial) -> Iterator[dict[str, str]]:
    """The Dockerfile's arguments."""
    bootstrap(trial, DEBIAN)
    with built(f"{trial.name}-build", context_of(trial, BUILD, trial.binary), "--label", trial.name) as build:
        try:
            yield {"BUILD_IMAGE": build, "RUNTIME_IMAGE": DEBIAN}
        finally:
            # The Dockerfile's first stage has no tag, but inherits the label.
            run("docker", "image", "prune", "--force", "--filter", f"label={trial.name}")


@contextmanager
def allot_image(trial: Trial) -> Iterator[str]:
    with bases(trial) as arguments:
        flags = [f"--build-arg={name}={base}" for name, base in arguments.items()]
        with built(trial.name, ROOT, *flags) as image:
            yield image


@contextmanager
def postgres_image(trial: Trial) -> Iterator[str]:
    bootstrap(trial, DEBIAN_WITH_POSTGRES, "--include=postgresql")
    entrypoint = Path(__file__).with_name("postgres-entrypoint.sh")
    with built(f"{trial.name}-postgres", context_of(trial, POSTGRES, entrypoint)) as image:
        yield image
