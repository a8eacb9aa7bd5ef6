"""Lookups stay quick on a new replica, in jobs that are ten times the size of its cache. Needs wrk.

They must run at a quarter or more of the rate in a cached job, with a 99th percentile under 50 ms and the first one under
100 ms. A cached job must run at half the rate of /healthz or more. With only cities published, a lookup key must get nine
tenths of the rate that a read key gets with the seats published. Answers by job and by zone are compared with the result,
also while the seats are being published.
"""

import json
import random
import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from trials.client import Client
from trials.load import repeating
from trials.server import Server
from trials.stores import store
from trials.trial import STORES, Trial, flags, require, run, running, until
from zone import Json

FULL_SIZE = 2_400_000
#: What a result takes in memory, for each of its students.
RESULT_BYTES = 110
CONNECTIONS = 32
ROUNDS = 3
#: Two rates that are nearly equal take more runs to tell apart.
STAGE_ROUNDS = 7
SAMPLED_STUDENTS = 1000


@dataclass
class Rate:
    per_second: float
    p99_milliseconds: float

    def __str__(self) -> str:
        return f"{self.per_second:,.0f} a second, p99 {self.p99_milliseconds:,.1f} ms"


def wrk(server: Client, students: int, paths: list[str], seconds: int) -> Rate:
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--timeout", "60s"]
    command += ["-H", f"Authorization: Bearer {server.key}", "-s", str(Path(__file__).with_name("lookups.lua"))]
    command += [server.address, "--", str(students), *paths]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    requests, microseconds, p99, failed = map(int, report.splitlines()[-1].split())
    require(requests and not failed, f"{failed} of {requests} requests failed:\n{report}")
    return Rate(requests / microseconds * 1e6, p99 / 1000)


def median(rates: list[Rate]) -> Rate:
    return Rate(statistics.median(r.per_second for r in rates), statistics.median(r.p99_milliseconds for r in rates))


def first_lookup_milliseconds(server: Server, path: str) -> float:
    start = time.perf_counter()
    server.ask("GET", path % 1).json()
    return 1000 * (time.perf_counter() - start)


def solve_all(server: Server, kind: str, problem: bytes, jobs: int) -> list[str]:
    """The path of each job's students, once all lookups are prepared."""
    paths = [f"/jobs/{server.solve(problem, f'zone-{n}')['id']}/students/S%07d" for n in range(jobs)]
    start = time.perf_counter()

    def are_prepared() -> bool:
        time.sleep(0.5)
        return b"allot_lookups_unprepared 0" in server.ask("GET", "/metrics").body

    until("the lookups to be prepared", are_prepared, 900)
    print(f"{kind}: lookups were prepared in {(time.perf_counter() - start) / jobs:.1f} s a job.", flush=True)
    return paths


def cached_rate(server: Server, kind: str, path: str, students: int, seconds: int) -> Rate:
    # Any other use of a result loads it.
    server.ask("GET", path.partition("/students")[0] + "/overview").json()
    # In turns, so that a noisy machine slows both alike.
    turns = [[wrk(server, students, [each], seconds) for each in ("/healthz", path)] for _ in range(ROUNDS)]
    health, cached = (median([turn[side] for turn in turns]) for side in range(2))
    print(f"{kind}: /healthz {health}; in a cached job {cached}.")
    require(cached.per_second >= health.per_second / 2, "lookups run at less than half the rate of /healthz")
    return cached


def sampled_seats(server: Server, path: str) -> list[Json]:
    result = server.ask("GET", path.partition("/students")[0] + "/result").body
    return random.sample(json.loads(result)["allotments"], SAMPLED_STUDENTS)


def stage_of(client: Client, source: str, seat: Json) -> str:
    """What a lookup reveals. It must be all of that, and no more."""
    answer = client.ask("GET", f"{source}/students/{seat['student']}").json()
    stage = str(answer.get("publication", {}).get("reveal", "seat"))
    center = seat["center"] if stage == "seat" else None
    expected = seat["student"], seat["city"], center
    require((answer["student"], answer["city"], answer.get("center")) == expected, f"{source} gave {answer}")
    return stage


def reveal_seats(server: Server, kind: str, portal: Client, path: str, seats: list[Json]) -> None:
    """The job's cities are in force."""
    stages: list[str] = []

    def look_up() -> None:
        stages.append(stage_of(portal, "/zones/zone-1", random.choice(seats)))

    with repeating(*[look_up] * 4, pause=0) as has_failed:
        until("answers with cities", lambda: len(stages) > len(seats) or has_failed())
        server.ask("POST", path.partition("/students")[0] + "/publish").json()
        until("answers with seats", lambda: stages.count("seat") > len(seats) or has_failed())
    require(stages[0] == "city", "the seats were out before their publication")
    print(f"{kind}: none of {len(stages):,} answers around the second publication was mixed.", flush=True)


def compare_stages(server: Server, kind: str, paths: list[str], students: int, seconds: int, portal: Client) -> None:
    """The first job is published with its seats, and the second with its cities."""
    for path, reveal in zip(paths, ("seat", "city"), strict=False):
        job = path.partition("/students")[0]
        server.ask("POST", f"{job}/publish?reveal={reveal}").json()
    sides = [(server, "/zones/zone-0/students/S%07d"), (portal, "/zones/zone-1/students/S%07d")]
    turns = [[wrk(client, students, [path], seconds) for client, path in sides] for _ in range(STAGE_ROUNDS)]
    seats, cities = (median([turn[side] for turn in turns]) for side in range(2))
    share = cities.per_second / seats.per_second
    print(f"{kind}: with seats published {seats}; with cities {cities}, which is {share:.2f} of that.", flush=True)
    require(share >= 0.9, "lookups of cities run at less than nine tenths of the rate")


def measure(server: Server, kind: str, paths: list[str], students: int, seconds: int) -> None:
    first = first_lookup_milliseconds(server, paths[0])
    spread = median([wrk(server, students, paths, seconds) for _ in range(ROUNDS)])
    peak = server.megabytes("VmHWM")
    print(f"{kind}: the first took {first:.0f} ms; in all {len(paths)} jobs {spread}, with a peak of {peak:.0f} MB.")
    share = spread.per_second / cached_rate(server, kind, paths[0], students, seconds).per_second
    print(f"{kind}: that is {share:.2f} of the cached rate.", flush=True)
    require(share >= 0.25, "lookups run at less than a quarter of the cached rate")
    require(spread.p99_milliseconds < 50, "the 99th percentile is 50 ms or more")
    require(first < 100, "the first lookup took 100 ms or more")


def lookups(trial: Trial, stores: list[str], students: int, jobs: int, seconds: int) -> None:
    require(shutil.which("wrk"), "wrk is missing. Install it.")
    generate = [str(trial.binary), "generate", "--students", str(students)]
    problem = subprocess.run(generate, check=True, capture_output=True).stdout
    keys, key = trial.new_key("board")
    portal_key = run(trial.binary, "key", "new", "portal", "--access", "lookup", "--keys-file", keys)
    settings = ["--keys-file", keys, "--max-cache-bytes", str(jobs * students * RESULT_BYTES // 10)]
    for kind in stores:
        with store(trial, kind) as database, Server(trial, kind, database, *settings) as server:
            server.ready().key = key
            portal = Client("portal", server.port)
            portal.key = portal_key
            paths = solve_all(server, kind, problem, jobs)
            # The jobs are of one problem, and so have one result.
            seats = sampled_seats(server, paths[0])
            # A new process, which has nothing in memory.
            server.kill()
            server.start()
            compare_stages(server.ready(), kind, paths, students, seconds, portal)
            for seat in seats:
                stage_of(server, paths[-1].partition("/students")[0], seat)
                stage_of(portal, "/zones/zone-0", seat)
            reveal_seats(server, kind, portal, paths[1], seats)
            server.kill()
            server.start()
            measure(server.ready(), kind, paths, students, seconds)


if __name__ == "__main__":
    parser = flags(__doc__, limit=1800)
    parser.add_argument("--stores", nargs="+", choices=STORES, default=STORES)
    parser.add_argument("--students", type=int, default=FULL_SIZE)
    parser.add_argument("--jobs", type=int, default=8)
    parser.add_argument("--seconds", type=int, default=5, help="of each run of wrk (%(default)s)")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        lookups(trial, arguments.stores, arguments.students, arguments.jobs, arguments.seconds)
