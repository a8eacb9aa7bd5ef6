"""On SQLite, a full disk gives a 503 with Retry-After and never a false 202, and the service recovers by itself.

The disk is a small tmpfs that only the server sees, so this needs unshare, and either root or user namespaces.
"""

import errno
import os
import time
from pathlib import Path

from trials.known import Known, known
from trials.server import Server
from trials.trial import Trial, flags, require, running

COPIES = 5
#: The room that is left in each round, so that the disk fills at different points of a job's life.
ROOM = [0, 100_000, 700_000, 1_500_000, 3_000_000]
REFUSALS = 5
MAX_POSTS = 100


def fill(ballast: Path, room: int) -> None:
    with ballast.open("wb", buffering=0) as file:
        try:
            while True:
                file.write(bytes(1 << 20))
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
        file.truncate(max(0, file.tell() - room))


def post_until_refused(server: Server, zone: Known) -> list[str]:
    """A 202 on a full disk can be true, since the store reuses room of its own."""
    accepted: list[str] = []
    for posts in range(1, MAX_POSTS):
        answer = server.ask("POST", "/zones/west/solve", zone.body)
        if answer.status == 202:
            accepted.append(answer.json()["id"])
        else:
            answer.require_unavailable()
        if posts - len(accepted) == REFUSALS:
            break
    require(posts - len(accepted) == REFUSALS, "the disk never filled")
    return accepted


def require_result(server: Server, zone: Known, job: str) -> None:
    server.succeeded(job)
    zone.require_optimal(job, server.ask("GET", f"/jobs/{job}/result").body)


def disk(trial: Trial) -> None:
    zone, folder = known(trial, 1, COPIES), trial.folder / "disk"
    folder.mkdir()
    unshare = ["unshare", "--mount", *(["--map-root-user"] if os.getuid() else [])]
    prefix = [*unshare, "sh", "-c", 'mount -t tmpfs -o size=64m disk "$0" && exec "$@"', str(folder)]
    with Server(trial, "server", f"sqlite://{folder}/allot.db", "--workers", "1", prefix=prefix) as server:
        jobs = [server.ready().solve(zone.body)["id"]]
        ballast = Path(f"/proc/{server.process.pid}/root{folder}/ballast")
        for room in ROOM:
            fill(ballast, room)
            accepted = post_until_refused(server, zone)
            time.sleep(2)  # for the worker to meet the full disk too
            require_result(server, zone, jobs[0])
            waiting = sum(server.ask("GET", f"/jobs/{job}").json()["status"] != "succeeded" for job in accepted)
            ballast.unlink()
            freed = time.monotonic()
            for job in [*accepted, server.solve(zone.body)["id"]]:
                require_result(server, zone, job)
                jobs.append(job)
            print(
                f"{room:,} bytes of room: {len(accepted)} accepted, {REFUSALS} refused, {waiting} held up."
                f" All had the optimum {time.monotonic() - freed:.1f} s after room was made.",
                flush=True,
            )
        require(sorted(server.jobs()) == sorted(jobs), "the stored jobs are not the accepted ones")


if __name__ == "__main__":
    with running(flags(__doc__, limit=300).parse_args()) as trial:
        disk(trial)
