#!/usr/bin/env python3
"""Run allot on seats near home, beside HiGHS, check every result, and print a Markdown table.

With --shared, the school exam, the large city, the national zone and the peer are those of that
folder. Without it the national zone comes from `allot generate`, and is the only row.
"""

import argparse
import gzip
import json
import math
import random
import statistics
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import measure
from measure import ALLOT, HERE, Run
from run import table
from zone import Json

SCHOOL_EXAM = "kathmandu-2081"
#: Places lie around the middle of their city, by this many degrees for each root of its centers.
SPREAD = 0.012
ROUNDS = 9
#: In the large city, where the mean trip is a third of a kilometer.
MAX_TRIP_KM = 1


def with_positions(problem: Json, seed: int) -> Json:
    """Centers are scattered around their city, and students around their first choice."""
    rng = random.Random(seed)
    cities = {city["id"]: city for city in problem["cities"]}
    sizes = Counter(center["city"] for center in problem["centers"])

    def scatter(row: Json, city: str) -> None:
        for key in ("latitude", "longitude"):
            row[key] = round(rng.gauss(cities[city][key], SPREAD * math.sqrt(sizes[city])), 5)

    for center in problem["centers"]:
        scatter(center, center["city"])
    for student in problem["students"]:
        scatter(student, next(iter(student["preferences"])))
    return problem | {"options": {"within_city": "nearest"}}


@dataclass
class Bench:
    work: Path
    shared: Path | None
    students: int
    seed: int

    @property
    def result(self) -> Path:
        return self.work / "result.json"

    def row(self, name: str, problem: Path, flags: str) -> tuple[list[str], Run]:
        run = measure.solve(problem, self.result, flags)
        check = [str(ALLOT), "check", str(problem), str(self.result)]
        subprocess.run(check, check=True, stdout=subprocess.DEVNULL)
        nearness, trips = run.summary["nearness"], run.summary["trips"]
        gap = run.summary.get("weighted_meters_gap")
        verdict = "limits not kept yet" if gap is None else f"gap of {gap:.2%}"
        return [
            name,
            f"{nearness['weighted_meters']:,}",
            "proven" if run.summary["optimal"] else verdict,
            f"{nearness['over_max_per_center']:,} and {nearness['mutual_pairs']:,}",
            f"{trips['mean_km']:.2f} and {trips['longest_km']:.1f}",
            f"{run.seconds:.2f}",
            f"{run.megabytes:.0f}",
        ], run

    def tool(self, python: Path | str, *files: Path) -> Json:
        command = [str(python), "-B", f"{self.shared}/tools/schools.py", *map(str, files)]
        return dict(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))

    def school_rows(self) -> list[list[str]]:
        if not self.shared:
            return []
        exam = json.loads(gzip.decompress((self.shared / "zones" / f"{SCHOOL_EXAM}.json.gz").read_bytes()))
        rows = []
        for hosting, seconds in [("allow", 30), ("avoid", 2), ("avoid", 30)]:
            problem = self.work / f"{SCHOOL_EXAM}-{hosting}.json"
            exam["options"]["mutual_hosting"] = hosting
            problem.write_text(json.dumps(exam))
            row, run = self.row(f"{SCHOOL_EXAM}, `{hosting}`, {seconds} s", problem, f"--time-limit {seconds}")
            meters = run.summary["nearness"]["weighted_meters"]
            assert self.tool(sys.executable, problem, self.result)["total_meters"] == meters
            rows.append([*row, self.beside_highs(problem, meters) if hosting == "allow" else ""])
        return rows

    def beside_highs(self, problem: Path, meters: int) -> str:
        """Both are over within a second, so they run in turns, several times."""
        own, peer = [], []
        for _ in range(ROUNDS):
            own.append(measure.solve(problem, self.result).seconds)
            highs = self.tool(measure.environment(self.work, "highspy"), problem)
            assert highs["total_meters"] == meters, highs
            peer.append(highs["seconds"])
        return f"{statistics.mean(own):.2f} s against HiGHS's {statistics.mean(peer):.2f}, as means of {ROUNDS}"

    def city_rows(self) -> list[list[str]]:
        """One city of 500,000 homes and 2,000 centers, without and with a limit on the trip."""
        if not self.shared:
            return []
        maker = [sys.executable, "-B", f"{self.shared}/tools/hard_zones.py", "one-city", "--seed", str(self.seed)]
        city = json.loads(subprocess.run(maker, check=True, stdout=subprocess.PIPE).stdout)
        problem = self.work / f"one-city-{self.seed}.json"
        problem.write_text(json.dumps(city))
        unlimited, _ = self.row("one-city", problem, "--time-limit 30")
        city["options"]["max_trip_km"] = MAX_TRIP_KM
        problem.write_text(json.dumps(city))
        limited, run = self.row(f"one-city, `max_trip_km` {MAX_TRIP_KM}", problem, "--time-limit 30")
        return [[*unlimited, ""], [*limited, f"{run.summary['nearness']['beyond_max_trip']:,} beyond the limit"]]

    def national_row(self) -> list[str]:
        plain = self.work / f"{'shared' if self.shared else 'own'}-plain-{self.students}-{self.seed}.json"
        placed = plain.with_name(plain.name.replace("plain", "placed"))
        if not placed.exists():
            own_maker = [str(ALLOT), "generate"]
            maker = [sys.executable, "-B", f"{self.shared}/tools/make_zone.py"] if self.shared else own_maker
            size = ["--students", str(self.students), "--seed", str(self.seed)]
            plain.write_bytes(subprocess.run([*maker, *size], check=True, stdout=subprocess.PIPE).stdout)
            placed.write_text(json.dumps(with_positions(json.loads(plain.read_bytes()), self.seed)))
        without = measure.solve(plain, self.result)
        row, run = self.row(f"{self.students:,} with positions", placed, "")
        assert run.summary["preference_penalty"] == without.summary["preference_penalty"]
        return [*row, f"{without.seconds:.1f} s without positions ({run.seconds / without.seconds:.1f}×)"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shared", type=Path, help="a folder with zones/ and tools/")
    parser.add_argument("--work", type=Path, default=HERE.parent / "target" / "bench", help="for zones and Pythons")
    parser.add_argument("--students", type=int, default=2_400_000, help="in the national zone")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.work.resolve(), arguments.shared, arguments.students, arguments.seed)
    rows = [*bench.school_rows(), *bench.city_rows(), bench.national_row()]
    print(table("Zone|Weighted meters|Result|Excess and mutual pairs|Mean and longest km|Seconds|MB|Beside it", rows))


if __name__ == "__main__":
    main()
