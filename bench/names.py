"""What a kept name for each student costs a solve, and what the ZIP of all centers costs a server. Fails past either limit."""

import argparse
import shutil
import statistics
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import measure
import service
from measure import ALLOT, HERE, PeakMemory

MAX_SLOWDOWN = 1.5
#: The ZIP may take this share of its own unpacked size in memory.
MAX_MEMORY_SHARE = 0.1
ROUNDS = 3
FIRST_NAMES = ["Asha", "बाला", "சித்ரா", "Devendra", "ঈশা", "Farid"]


def write_zones(plain: Path, named: Path, students: int) -> None:
    subprocess.run([ALLOT, "generate", "--students", str(students), "-o", plain], check=True)
    with plain.open() as source, named.open("w") as out:
        out.write('{"keep":["name"],' + source.readline().removeprefix("{"))
        for number, line in enumerate(source):
            name = f"{FIRST_NAMES[number % len(FIRST_NAMES)]} Krishnan {number}"
            out.write(line.replace('{"id":"S', f'{{"name":"{name}","id":"S', 1))


def slowdown(plain: Path, named: Path, result: Path) -> float:
    turns = [[measure.solve(zone, result) for zone in (plain, named)] for _ in range(ROUNDS)]
    without, with_names = (statistics.median(turn[side].seconds for turn in turns) for side in range(2))
    print(f"A solve takes {without:.2f} s, and {with_names:.2f} s with names: {with_names / without:.2f} times.")
    print(f"Its peak is {turns[0][0].megabytes:.0f} MB, and {turns[0][1].megabytes:.0f} MB with names.")
    return with_names / without


def memory_share(named: Path, work: Path, students: int) -> float:
    with service.server(work) as server:
        job = server.exchange("/zones/bench/solve", named, work / "result.json").job
        # That work would be counted too.
        while b"allot_lookups_unprepared 0" not in service.DIRECT.open(f"{server.address}/metrics").read():
            time.sleep(1)
        with PeakMemory(server.process) as idle:
            time.sleep(0.2)
        with PeakMemory(server.process) as peak, (work / "papers.zip").open("wb") as out:
            start = time.perf_counter()
            answer = service.DIRECT.open(f"{server.address}/jobs/{job['id']}/print/all")
            first_byte = time.perf_counter() - start
            shutil.copyfileobj(answer, out)
            seconds = time.perf_counter() - start
    with zipfile.ZipFile(work / "papers.zip") as archive:
        files = archive.infolist()
        sheets = (archive.read(file) for file in files if file.filename.startswith("attendance/"))
        assert sum(sheet.count(b"Krishnan") for sheet in sheets) == students
    unpacked = sum(file.file_size for file in files) / 1e6
    growth = peak.megabytes - idle.megabytes
    print(
        f"The ZIP has {len(files):,} files of {unpacked:.0f} MB in {(work / 'papers.zip').stat().st_size / 1e6:.0f} MB. It"
        f" starts after {first_byte:.2f} s, ends after {seconds:.1f} s, and takes {growth:.0f} MB of the server's memory."
    )
    return growth / unpacked


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1_200_000)
    parser.add_argument("--work", type=Path, default=HERE.parent / "target" / "bench")
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    plain, named = work / "unnamed.json", work / "named.json"
    write_zones(plain, named, arguments.students)
    is_slow = slowdown(plain, named, work / "result.json") > MAX_SLOWDOWN
    is_large = memory_share(named, work, arguments.students) > MAX_MEMORY_SHARE
    sys.exit(is_slow or is_large)


if __name__ == "__main__":
    main()
