"""Small jobs in a row, each posted, awaited and its result read, leave memory and open files flat on either store."""

import statistics
import time

from trials.server import Server
from trials.stores import store
from trials.trial import EXAMPLE, STORES, Trial, flags, require, running

#: What the allocator and a store's page cache may still take after the warm-up.
SPARE_MEGABYTES = 8
#: Pools open their connections only as they need them.
SPARE_FILES = 6


def in_a_row(trial: Trial, kind: str, jobs: int) -> None:
    problem, megabytes, files, seconds = EXAMPLE.read_bytes(), [], [], []
    with store(trial, kind) as database, Server(trial, kind, database) as server:
        server.ready()
        for _ in range(jobs):
            start = time.perf_counter()
            server.ask("GET", f"/jobs/{server.solve(problem)['id']}/result").json()
            seconds.append(time.perf_counter() - start)
            megabytes.append(server.megabytes())
            files.append(float(server.open_files()))

    def tenths(values: list[float]) -> list[float]:
        return [statistics.median(values[jobs * tenth // 10 : jobs * (tenth + 1) // 10]) for tenth in range(10)]

    print(f"{kind}: {jobs:,} jobs at {jobs / sum(seconds):.1f} a second. The median of each tenth of them:")
    for name, values in [("ms", [1000 * each for each in seconds]), ("MB", megabytes), ("open files", files)]:
        print(f"  {name}: {', '.join(f'{value:.0f}' for value in tenths(values))}", flush=True)
    # The first two tenths are the warm-up.
    require(tenths(megabytes)[-1] <= tenths(megabytes)[2] + SPARE_MEGABYTES, "memory grows")
    require(tenths(files)[-1] <= tenths(files)[2] + SPARE_FILES, "open files grow")


if __name__ == "__main__":
    parser = flags(__doc__, limit=600)
    parser.add_argument("--stores", nargs="+", choices=STORES, default=STORES)
    parser.add_argument("--jobs", type=int, default=1000)
    arguments = parser.parse_args()
    with running(arguments) as trial:
        for kind in arguments.stores:
            in_a_row(trial, kind, arguments.jobs)
