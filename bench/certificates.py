#!/usr/bin/env python3
"""Measure what certificates cost, verify each audit file, and print a Markdown table. It fails if a target is missed.

--older is a build of allot from before it made certificates, which solves each zone in turns with this one. The zones
are those of the folder --shared. Without it they come from `allot generate`.
"""

import argparse
import gzip
import statistics
import subprocess
import sys
import time
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import ALLOT, HERE, environment, summary_of
from run import table

#: A solve with its certificate may take this many times as long as one without, and these seconds more.
MAX_RATIO = 1.25
GRACE_SECONDS = 0.1
MAX_BYTES = 10_000_000
MAX_PYTHON_SECONDS = 60
LARGEST = "2,400,000"
JAM_ZONES = ["iisc", "bombay", "delhi", "guwahati", "kanpur", "kharagpur", "madras", "roorkee"]
VERIFIER = HERE.parent / "src" / "formats" / "audit" / "verify.py"


@dataclass(frozen=True)
class Case:
    name: str
    #: A file of the shared zones, or a shared tool with its arguments.
    source: str
    on_shortage: str = "fail"
    is_for_python: bool = False


REAL = [
    Case("WPI 2017", "wpi-2017.json.gz"),
    Case("JAM afternoon", "jam-2016-afternoon.json.gz"),
    Case("JAM forenoon", "jam-2016-forenoon.json.gz"),
    Case("JAM short", "jam-2016-short.json.gz", "leave_unallotted", is_for_python=True),
    Case("JAM short, as a failure", "jam-2016-short.json.gz"),
    Case("The JAM exam", "jam-2016-exam.json.gz", is_for_python=True),
    *(Case(f"JAM {zone}", f"jam_zones.py {zone}", "leave_unallotted") for zone in JAM_ZONES),
    Case("JAM delhi, as a failure", "jam_zones.py delhi"),
]
DRAWN = [
    Case("250,000", "make_zone.py --students 250000 --seed 1"),
    Case(LARGEST, "make_zone.py --students 2400000 --seed 1"),
]


def problem_of(case: Case, work: Path, shared: Path | None) -> Path:
    path = work / f"{'shared' if shared else 'own'}-{''.join(filter(str.isalnum, case.source))}.json"
    if path.exists():
        return path
    name, *arguments = case.source.split()
    if shared and name.endswith(".gz"):
        path.write_bytes(gzip.decompress((shared / "zones" / name).read_bytes()))
        return path
    maker = [sys.executable, "-B", f"{shared}/tools/{name}"] if shared else [str(ALLOT), "generate"]
    path.write_bytes(subprocess.run([*maker, *arguments], check=True, stdout=subprocess.PIPE).stdout)
    return path


def seconds_of(command: Sequence[str | Path], output: Path, check: bool = False) -> float:
    with output.open("wb") as out:
        start = time.perf_counter()
        subprocess.run(command, check=check, stdout=out, stderr=subprocess.DEVNULL)
        return time.perf_counter() - start


def row(case: Case, problem: Path, work: Path, older: Path, turns: int) -> list[str]:
    """The last cell names the targets that are missed."""
    result, audit, lines = work / "result.json", work / "audit.zip", work / "verified.txt"
    solve: list[str | Path] = ["solve", problem, "--on-shortage", case.on_shortage]
    audit.unlink(missing_ok=True)
    seconds_of([ALLOT, *solve, "--audit", audit], result)
    summary = summary_of(result)
    is_certified = summary.get("error", summary).get("certified")
    with zipfile.ZipFile(audit) as archive:
        size = sum(it.file_size for it in archive.infolist() if it.filename == "certificate.json")

    times: dict[str, list[float]] = {"without": [], "with": [], "verify": []}
    for _ in range(turns):
        times["without"].append(seconds_of([older, *solve], result))
        times["with"].append(seconds_of([ALLOT, *solve], result))
        times["verify"].append(seconds_of([ALLOT, "verify", audit], lines, check=True))
    without, certified, verified = map(statistics.median, times.values())
    python = 0.0
    if case.is_for_python:
        python = seconds_of([environment(work, "xxhash"), VERIFIER, audit], lines, check=True)

    misses = {
        "certified": not is_certified,
        "solve": certified > MAX_RATIO * without + GRACE_SECONDS,
        "size": size > MAX_BYTES,
        "verify": case.name == LARGEST and verified > certified,
        "Python": python > MAX_PYTHON_SECONDS,
    }
    return [
        case.name,
        "yes" if is_certified else "no",
        f"{size / 1000:,.1f}",
        f"{certified:.2f}",
        f"{certified / without:.2f}",
        f"{verified / certified:.2f}",
        f"{python:.1f}" if python else "",
        ", ".join(target for target, is_missed in misses.items() if is_missed),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--older", type=Path, required=True, help="a binary that makes no certificates")
    parser.add_argument("--shared", type=Path, help="a folder with zones/ and tools/")
    parser.add_argument("--work", type=Path, default=HERE.parent / "target" / "bench", help="for the zones")
    parser.add_argument("--turns", type=int, default=3, help="runs of each command, of which the median counts")
    parser.add_argument("--only", default="", help="only the zones with this in their name")
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    work.mkdir(parents=True, exist_ok=True)

    rows = []
    for case in (REAL if arguments.shared else []) + DRAWN:
        if arguments.only in case.name:
            problem = problem_of(case, work, arguments.shared)
            rows.append(row(case, problem, work, arguments.older.resolve(), arguments.turns))
            print(*rows[-1], sep=" | ", file=sys.stderr)
    header = "Zone|Certified|kB|Seconds|Against no certificate|`verify` against the solve|Python, seconds|Missed"
    print(table(header, rows))
    sys.exit(any(cells[-1] for cells in rows))


if __name__ == "__main__":
    main()
