"""Random student lookups in a large job run at half the rate of /healthz or more, and the server's memory is bounded
however many such jobs are read. Needs wrk.
"""

import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from trials.server import Server
from trials.stores import store
from trials.trial import STORES, Trial, flags, require, running

FULL_SIZE = 2_400_000
#: The default of --max-cache-bytes. It shrinks with the zone, so that a small trial overfills it too.
CACHE_BYTES = 512 << 20
CONNECTIONS = 32
ROUNDS = 3


@dataclass
class Rate:
    per_second: float
    p99_milliseconds: float

    def __str__(self) -> str:
        return f"{self.per_second:,.0f} a second, p99 {self.p99_milliseconds:,.1f} ms"


def wrk(server: Server, students: int, paths: list[str], seconds: int) -> Rate:
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--timeout", "60s"]
    command += ["-H", f"Authorization: Bearer {server.key}", "-s", str(Path(__file__).with_name("lookups.lua"))]
    command += [server.address, "--", str(students), *paths]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    requests, microseconds, p99, failed = map(int, report.splitlines()[-1].split())
    require(requests and not failed, f"{failed} of {requests} requests failed:\n{report}")
    return Rate(requests / microseconds * 1e6, p99 / 1000)


def median(rates: list[Rate]) -> Rate:
    return Rate(statistics.median(r.per_second for r in rates), statistics.median(r.p99_milliseconds for r in rates))


def load(server: Server, path: str) -> float:
    """The seconds of a lookup, which has to load the result unless that is in memory."""
    start = time.perf_counter()
    server.ask("GET", path % 1).json()
    return time.perf_counter() - start


def measure(server: Server, kind: str, paths: list[str], students: int, cache: int, seconds: int) -> None:
    idle, first = server.megabytes(), load(server, paths[0])
    one = server.megabytes("VmHWM") - idle
    # In turns, so that a noisy machine slows both alike.
    turns = [[wrk(server, students, [path], seconds) for path in ("/healthz", paths[0])] for _ in range(ROUNDS)]
    health, lookups = (median([turn[side] for turn in turns]) for side in range(2))
    ratio = lookups.per_second / health.per_second
    print(f"{kind}: /healthz {health}; lookups {lookups}; ratio {ratio:.2f}. The first lookup took {first:.2f} s.")

    resident = []
    for path in paths * 2:
        load(server, path)
        wrk(server, students, [path], 1)
        resident.append(round(server.megabytes()))
    print(f"{kind}: MB after lookups in each of {len(paths)} jobs, twice over: {', '.join(map(str, resident))}.")
    # No p99 here: the slowest requests outlast the run, and wrk leaves those out.
    spread = wrk(server, students, paths, 2 * seconds).per_second
    # Beyond the cache, two results may be on their way in, and one that was just dropped may still be in use.
    peak, bound = server.megabytes("VmHWM"), idle + cache / 1e6 + 3 * one
    print(f"{kind}: {spread:,.0f} lookups a second in all at once. Peak {peak:.0f} MB, of {bound:.0f} allowed.")
    require(ratio >= 0.5, "lookups run at less than half the rate of /healthz")
    require(max(resident) <= idle + cache / 1e6 + one / 2, "memory is not given back when a result is dropped")
    require(peak <= bound, "memory is not bounded")


def lookups(trial: Trial, stores: list[str], students: int, jobs: int, seconds: int) -> None:
    require(shutil.which("wrk"), "wrk is missing. Install it.")
    generate = [str(trial.binary), "generate", "--students", str(students)]
    problem = subprocess.run(generate, check=True, capture_output=True).stdout
    cache = CACHE_BYTES * students // FULL_SIZE
    keys, key = trial.new_key("portal")
    for kind in stores:
        settings = ["--keys-file", keys, "--max-cache-bytes", str(cache)]
        with store(trial, kind) as database, Server(trial, kind, database, *settings) as server:
            server.ready().key = key
            paths = [f"/jobs/{server.solve(problem, f'zone-{n}')['id']}/students/S%07d" for n in range(jobs)]
            print(f"{kind}: solved {jobs} jobs of {students:,}, with a peak of {server.megabytes('VmHWM'):.0f} MB.")
            # A new process, whose memory is that of lookups alone.
            server.kill()
            server.start()
            measure(server.ready(), kind, paths, students, cache, seconds)


if __name__ == "__main__":
    parser = flags(__doc__, limit=1800)
    parser.add_argument("--stores", nargs="+", choices=STORES, default=STORES)
    parser.add_argument("--students", type=int, default=FULL_SIZE)
    parser.add_argument("--jobs", type=int, default=8)
    parser.add_argument("--seconds", type=int, default=5, help="of each run of wrk (%(default)s)")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        lookups(trial, arguments.stores, arguments.students, arguments.jobs, arguments.seconds)
