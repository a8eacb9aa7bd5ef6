#!/usr/bin/env python3
"""Run allot on exams that are short of seats, beside HiGHS, check every result, and print a Markdown table.

The exams, the peer and the checker are those of the folder --shared.
"""

import argparse
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import measure
from exams import Bench
from measure import HERE, Run
from run import table

FLAGS = "--on-shortage leave_unallotted --time-limit 30"
FIGURES = ["unallotted_weight", "unallotted_weight_bound", "preference_penalty", "centers_used"]


@dataclass(frozen=True)
class Case:
    name: str
    #: The tool that writes the exam, and its arguments.
    maker: str
    has_peer: bool = False


CASES = [
    Case("JAM Delhi", "jam_zones.py delhi", has_peer=True),
    Case("JAM Delhi on 98% of its seats", "jam_zones.py delhi --seats 0.98", has_peer=True),
    Case("JAM Delhi on 95%", "jam_zones.py delhi --seats 0.95", has_peer=True),
    Case("JAM Delhi on 90%", "jam_zones.py delhi --seats 0.9", has_peer=True),
    Case("All of JAM on 95%", "jam_zones.py all --seats 0.95"),
    Case("All of JAM on 98%", "jam_zones.py all --seats 0.98"),
    Case("Crowded, like JEE", "hard_zones.py jee-crowded"),
    Case("The same with one paper each", "hard_zones.py jee-crowded --one-paper"),
    Case("By merit, like GATE", "hard_zones.py gate-merit"),
]


def beside(bench: Bench, problem: Path, run: Run) -> str:
    highs = bench.tool("exam_highs.py", measure.environment(bench.work, "highspy"))
    answer = json.loads(subprocess.run([*highs, problem, "--partial"], check=True, stdout=subprocess.PIPE).stdout)
    if answer["status"] != "optimal":
        return f"no proof in {answer['seconds']:.0f}"
    assert answer["unallotted"] == run.summary["unallotted_weight"], answer
    assert all(answer[key] == run.summary[key] for key in ["preference_penalty", "centers_used"]), answer
    return f"{answer['seconds']:.1f} ({answer['seconds'] / run.seconds:.0f}×)"


def row(bench: Bench, case: Case) -> list[str]:
    problem, result = bench.work / "few-seats.json", bench.work / "result.json"
    tool, *arguments = case.maker.split()
    problem.write_bytes(subprocess.run([*bench.tool(tool), *arguments], check=True, stdout=subprocess.PIPE).stdout)
    run = measure.solve(problem, result, FLAGS)
    subprocess.run([*bench.tool("exam.py"), problem, result], check=True, stdout=subprocess.DEVNULL)
    figures = [f"{run.summary[key]:,}" for key in FIGURES]
    gap = 1 - run.summary["lower_bound"] / run.summary["objective"]
    verdict = "proven" if run.summary["optimal"] else "unproven"
    if not run.summary["optimal"] and run.summary["unallotted_weight"] == run.summary["unallotted_weight_bound"]:
        verdict = f"gap {gap:.1%}"
    peer = beside(bench, problem, run) if case.has_peer else ""
    return [case.name, *figures, verdict, f"{run.seconds:.2f}", peer]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shared", type=Path, required=True, help="a folder with zones/ and tools/")
    parser.add_argument("--work", type=Path, default=HERE.parent / "target" / "bench", help="for zones and Pythons")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.work.resolve(), arguments.shared, seed=1)
    rows = []
    for case in CASES:
        rows.append(row(bench, case))
        print(*rows[-1], sep=" | ", file=sys.stderr)
    print(table("Exam|Unallotted weight|Its bound|Penalty|Centers|Result|Seconds|HiGHS", rows))


if __name__ == "__main__":
    main()
