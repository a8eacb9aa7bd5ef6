#!/usr/bin/env python3
"""Solve one zone with and without rooms, in turns, check every result, and print a Markdown table.

With --shared, the zone is drawn by that folder's tool. Without it, the zone comes from `allot generate`.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import measure
from measure import ALLOT, HERE, Run
from run import table
from zone import Json

ROOM_SEATS = 24
NEEDY_SHARE = 0.01
WOMEN_SHARE = 0.45
#: One room in so many is only for women.
WOMENS_ROOM_STRIDE = 5
TURNS = 3
LIMIT_SECONDS = 60


def add_rooms(problem: Json) -> None:
    """The last room of a center has the seats that are left."""
    problem["rooms"] = []
    for center in problem["centers"]:
        seats = center["capacity"]
        for number, first_seat in enumerate(range(0, seats, ROOM_SEATS), start=1):
            capacity = min(ROOM_SEATS, seats - first_seat)
            problem["rooms"].append({"id": number, "center": center["id"], "capacity": capacity})


def add_unlike_rooms(problem: Json) -> None:
    """Each center's first room is accessible, and some of the others are only for women."""
    add_rooms(problem)
    problem.update(facilities=["accessible"], tags=["woman"])
    for room in problem["rooms"]:
        if room["id"] == 1:
            room["facilities"] = ["accessible"]
        elif room["id"] % WOMENS_ROOM_STRIDE == 0:
            room["only_for"] = ["woman"]
    draw = random.Random(1)
    for student in problem["students"]:
        if draw.random() < NEEDY_SHARE:
            student["needs"] = ["accessible"]
        if draw.random() < WOMEN_SHARE:
            student["tags"] = ["woman"]


@dataclass(frozen=True)
class Case:
    name: str
    change: Callable[[Json], None]


CASES = [
    Case("No rooms", lambda _: None),
    Case(f"Rooms of {ROOM_SEATS}", add_rooms),
    Case("With accessible rooms and women's rooms", add_unlike_rooms),
]


def write_problems(work: Path, shared: Path | None, students: int) -> list[Path]:
    maker = [sys.executable, "-B", f"{shared}/tools/make_zone.py"] if shared else [str(ALLOT), "generate"]
    paths = [work / f"rooms-{'shared' if shared else 'own'}-{students}-{at}.json" for at in range(len(CASES))]
    if all(path.exists() for path in paths):
        return paths
    plain = subprocess.run([*maker, "--students", str(students), "--seed", "1"], check=True, stdout=subprocess.PIPE)
    for case, path in zip(CASES, paths, strict=True):
        problem = json.loads(plain.stdout)
        case.change(problem)
        path.write_text(json.dumps(problem, separators=(",", ":")))
    return paths


def row(case: Case, runs: list[Run], plain_seconds: float) -> list[str]:
    summary = runs[-1].summary
    seconds = statistics.median(run.seconds for run in runs)
    gap = summary["objective"] - summary["lower_bound"]
    return [
        case.name,
        f"{summary['preference_penalty']:,}",
        f"{summary['centers_used']:,}",
        "proven" if summary["optimal"] else f"gap of {gap:,.0f}",
        f"{seconds:.2f}",
        f"{max(run.megabytes for run in runs):.0f}",
        f"{seconds / plain_seconds:.2f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shared", type=Path, help="a folder with tools/")
    parser.add_argument("--work", type=Path, default=HERE.parent / "target" / "bench", help="for the zones")
    parser.add_argument("--students", type=int, default=1_200_000)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    problems = write_problems(arguments.work, arguments.shared, arguments.students)

    runs: list[list[Run]] = [[] for _ in CASES]
    result = arguments.work / "result.json"
    for turn in range(TURNS):
        for problem, of_case in zip(problems, runs, strict=True):
            of_case.append(measure.solve(problem, result, f"--time-limit {LIMIT_SECONDS}"))
            if turn == 0:
                subprocess.run([ALLOT, "check", problem, result], check=True, capture_output=True)
    plain_seconds = statistics.median(run.seconds for run in runs[0])
    rows = [row(case, of_case, plain_seconds) for case, of_case in zip(CASES, runs, strict=True)]
    print(table("Zone|Penalty|Centers|Result|Seconds|MB|Against no rooms", rows))


if __name__ == "__main__":
    main()
