"""A rolling restart of two API replicas behind nginx fails no request, and nginx logs no student's id. Needs nginx.

Lookups by job and by zone, whose answers are compared with the result, and posts go on throughout, and a slow
upload and a slow download span each replica's SIGTERM.
"""

import json
import random
import time
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field

from trials.client import BROKEN, Client
from trials.load import repeating
from trials.nginx import Nginx
from trials.server import Server
from trials.stores import Postgres
from trials.transfers import Download, Upload
from trials.trial import EXAMPLE, Failed, Trial, flags, require, running, until

#: Its result is too large for the sockets' buffers, so a slow download keeps its replica busy.
STUDENTS = 400_000
UPLOADED_STUDENTS = 100_000
ID_START = "S0"
#: Transfers go on this long after SIGTERM: past --linger-seconds, and within --drain-seconds.
SLOW_SECONDS = 12
#: A balancer that asks /readyz needs some of --linger-seconds to notice.
NOTICE_SECONDS = 3


@dataclass
class Traffic:
    proxy: Client
    job: str
    #: Each student's, by the job's result.
    centers: dict[str, str]
    accepted: list[str] = field(default_factory=list)
    #: By what was asked and the status that it got.
    seen: Counter[tuple[str, int]] = field(default_factory=Counter)

    def lookup(self) -> str:
        source = random.choice([f"/jobs/{self.job}", "/zones/west"])
        return f"{source}/students/S{random.randint(1, STUDENTS):07}"

    def look_up(self) -> None:
        path = self.lookup()
        answer = self.proxy.ask("GET", path)
        self.seen["lookup", answer.status] += 1
        if answer.status == 200:
            seat, student = answer.json(), path.rpartition("/")[2]
            found = seat["student"], seat["center"], seat["publication"]["state"]
            require(found == (student, self.centers[student], "in_force"), f"{path} gave {answer}")

    def post(self) -> None:
        answer = self.proxy.ask("POST", "/zones/small/solve", EXAMPLE.read_bytes())
        self.seen["post", answer.status] += 1
        if answer.status == 202:
            self.accepted.append(answer.json()["id"])

    def failures(self) -> dict[tuple[str, int], int]:
        return {kind: count for kind, count in self.seen.items() if kind not in [("lookup", 200), ("post", 202)]}


def require_lingering(replica: Server, lookup: str) -> None:
    replica.ask("GET", "/readyz").require_unavailable()
    answer = replica.ask("GET", lookup)
    require(answer.status == 200, f"after SIGTERM, a lookup got {answer}")
    require(answer.headers["Connection"] == "close", f"after SIGTERM, {replica.name} keeps connections open")


def restart(replica: Server, traffic: Traffic, problem: bytes, result: bytes) -> float:
    """The seconds from SIGTERM to the replica's end."""
    # nginx takes the replicas in turn, so each gets one of a pair.
    downloads = [Download(traffic.proxy, f"/jobs/{traffic.job}/result") for _ in range(2)]
    uploads = [Upload(traffic.proxy, problem) for _ in range(2)]
    trickles = [download.trickle for download in downloads] + [upload.trickle for upload in uploads]
    with repeating(traffic.look_up, pause=0.002), repeating(traffic.post, pause=0.05):
        with repeating(*trickles, pause=0.05):
            time.sleep(1)
            replica.process.terminate()
            told = time.monotonic()
            time.sleep(NOTICE_SECONDS)
            require_lingering(replica, traffic.lookup())
            time.sleep(SLOW_SECONDS - NOTICE_SECONDS)
        require(replica.process.poll() is None, f"{replica.name} ended with transfers open")
        given, taken = dict(each.finish() for each in downloads), dict(each.finish() for each in uploads)
        until(f"{replica.name} to end", lambda: replica.process.poll() is not None, 30)
        seconds = time.monotonic() - told
        require(replica.process.returncode == 0, f"{replica.name} ended with {replica.process.returncode}")
        replica.start()
        replica.ready()
    here = f"127.0.0.1:{replica.port}"
    require(here in given and here in taken, f"the slow transfers missed {replica.name}")
    require(all(body == result for body in given.values()), "a slow download is not the result")
    traffic.accepted += taken.values()
    return seconds


def require_quiet_logs(nginx: Nginx, replicas: list[Server], lookup: str) -> None:
    """A 502 is what nginx most wants to log."""
    for replica in replicas:
        replica.kill()
    answer = nginx.ask("GET", lookup)
    require(answer.status == 502, f"with no replica, a lookup got {answer}")
    time.sleep(0.5)  # it logs after it answers
    require(f"/{ID_START}" not in nginx.logs(), "nginx logged a student's id")


def rolling(trial: Trial, rounds: int) -> None:
    problem, upload = (trial.generate(students).read_bytes() for students in (STUDENTS, UPLOADED_STUDENTS))
    with ExitStack() as stack:
        start = stack.enter_context
        postgres = start(Postgres(trial))
        replicas = [start(Server(trial, f"replica-{n}", postgres.address(), "--workers", "0")) for n in range(2)]
        worker = start(Server(trial, "worker", postgres.address(), "--workers", "1", role="worker"))
        nginx = start(Nginx(trial, replicas))
        for server in (*replicas, worker, nginx):
            server.ready()
        published = nginx.solve(problem)["id"]
        nginx.ask("POST", f"/jobs/{published}/publish").json()
        result = nginx.ask("GET", f"/jobs/{published}/result").body
        centers = {row["student"]: row["center"] for row in json.loads(result)["allotments"]}
        traffic = Traffic(nginx, published, centers)

        for replica in replicas * rounds:
            try:
                seconds = restart(replica, traffic, upload, result)
            except BROKEN as error:
                raise Failed(f"a request broke off as {replica.name} stopped: {error!r}") from error
            print(f"{replica.name} ended {seconds:.1f} s after SIGTERM, once its transfers had.", flush=True)
        require(not traffic.failures(), f"requests failed: {traffic.failures()}")
        for job in traffic.accepted:
            nginx.succeeded(job)
        require(sorted(nginx.jobs()) == sorted([traffic.job, *traffic.accepted]), "a post made no job, or two")
        require_quiet_logs(nginx, replicas, traffic.lookup())
    print(f"None of {traffic.seen['lookup', 200]:,} lookups and {traffic.seen['post', 202]:,} posts failed.")


if __name__ == "__main__":
    parser = flags(__doc__, limit=600)
    parser.add_argument("--rounds", type=int, default=2, help="restarts of each replica (%(default)s)")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        rolling(trial, arguments.rounds)
