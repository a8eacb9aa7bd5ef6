#!/usr/bin/env python3
"""Run allot beside HiGHS, CP-SAT and a min-cost flow, check every result, and print Markdown tables.

With --shared, the zones are the real ones of that folder and those of its make_zone.py, whose optima
are known. Without it they come from `allot generate`, and the peers are the only reference.
"""

import argparse
import gzip
import json
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import measure
import service
from measure import ALLOT, HERE, Run
from zone import Json, read_json

TIGHT = "--spare 0.05 --skew 0.2"
ALL_PEERS = ("highs", "cp-sat", "flow")
LABELS = {"highs": "HiGHS", "cp-sat": "CP-SAT", "flow": "min-cost flow (a bound only)"}


@dataclass(frozen=True)
class Case:
    name: str
    #: A real zone's name, or the flags that generate one.
    zone: str
    peers: tuple[str, ...] = ()
    #: The known optimum's penalty, and its centers where they are known.
    known: tuple[int, ...] = ()
    flags: str = ""
    plotted: bool = False


CASES = [
    Case("WPI 2017", "wpi-2017", ALL_PEERS, (43, 46)),
    Case("JAM afternoon", "jam-2016-afternoon", ALL_PEERS, (1049, 116)),
    Case("JAM forenoon", "jam-2016-forenoon", ALL_PEERS, (799, 126)),
    Case("2,000", "--students 2000", ALL_PEERS, plotted=True),
    Case("20,000", "--students 20000", ALL_PEERS, (844, 70), plotted=True),
    Case("240,000", "--students 240000"),
    Case("250,000", "--students 250000", ALL_PEERS, (3123, 451), plotted=True),
    Case("1,200,000", "--students 1200000", ("flow",), (20130, 2150), plotted=True),
    Case("2,400,000", "--students 2400000", ("flow",), (42373, 3897), plotted=True),
    Case("160,000, 8 choices", "--students 160000 --choices 8", ("flow",), (3073, 302)),
    Case("250,000 tight", f"--students 250000 {TIGHT}", ("flow",), (15815, 488)),
    Case("250,000 tight, seed 2, 3 s", f"--students 250000 --seed 2 {TIGHT}", ("flow",), (11315,), "--time-limit 3"),
    Case("100,000, 1,000 classes, 30 s", "--students 100000 --seed 2 --classes 1000", ("flow",), (), "--time-limit 30"),
    Case("JAM forenoon, alpha 0.01, 30 s", "jam-2016-forenoon", (), (890, 125), "--alpha 0.01 --time-limit 30"),
    Case("250,000, alpha 0.01, 30 s", "--students 250000", flags="--alpha 0.01 --time-limit 30"),
]
SHORTAGES = [("JAM short", "jam-2016-short"), ("250,000 on 5% too few seats", "--students 250000 --spare -0.05")]


def table(header: str, rows: list[list[str]]) -> str:
    columns = header.split("|")
    return "\n".join("| " + " | ".join(row) + " |" for row in [columns, ["---"] + ["--:"] * (len(columns) - 1), *rows])


def verdict(summary: Json) -> str:
    if "error" in summary:
        return f"`{summary['error']['code']}`, {summary['error'].get('seat_plan', {}).get('seats', 0):,} to add"
    return "proven" if summary["optimal"] else f"gap {summary['gap']:.2%}"


@dataclass
class Bench:
    work: Path
    shared: Path | None
    peer_seconds: float
    runs: dict[str, Run] = field(default_factory=dict)
    series: dict[str, list[tuple[int, float, bool]]] = field(default_factory=dict)

    @property
    def result(self) -> Path:
        return self.work / "result.json"

    def has(self, zone: str) -> bool:
        return zone.startswith("--") or self.shared is not None

    def problem(self, zone: str, own: bool = False) -> Path:
        """The zone as a file, made once. `own` asks for `allot generate` even with --shared."""
        shared = None if own else self.shared
        path = self.work / f"{'shared' if shared else 'own'}{zone.replace('--', '-').replace(' ', '')}.json"
        if not path.exists():
            with path.with_suffix(".part").open("wb") as out:
                if shared and not zone.startswith("--"):
                    out.write(gzip.decompress((shared / "zones" / f"{zone}.json.gz").read_bytes()))
                else:
                    maker = (
                        [sys.executable, "-B", f"{shared}/tools/make_zone.py"] if shared else [str(ALLOT), "generate"]
                    )
                    subprocess.run([*maker, *zone.split()], stdout=out, check=True)
            path.with_suffix(".part").rename(path)
        return path

    def by_command(self, case: Case) -> list[str]:
        problem = self.problem(case.zone)
        tries = [measure.solve(problem, self.result, case.flags)]
        tries += [measure.solve(problem, self.result, case.flags) for _ in range(2 if tries[0].seconds < 20 else 0)]
        run = self.runs[case.name] = sorted(tries, key=lambda run: run.seconds)[len(tries) // 2]
        summary = run.summary
        if "error" in summary:
            return [case.name, "", "", verdict(summary), f"{run.seconds:.2f}", f"{run.megabytes:.0f}", "", "", ""]
        measure.check(problem, self.result)
        found = (summary["preference_penalty"], summary["centers_used"])
        assert not self.shared or found[: len(case.known)] == case.known, f"{case.name}: {found} is not {case.known}"
        if case.plotted:
            self.series.setdefault("allot", []).append((summary["students"], run.seconds, summary["optimal"]))
        peers = [self.beside(case, run, name) if name in case.peers else "" for name in ALL_PEERS]
        figures = [f"{found[0]:,}", f"{found[1]:,}", verdict(summary), f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
        return [case.name, *figures, *peers]

    def beside(self, case: Case, run: Run, name: str) -> str:
        answer = measure.peer(self.work, name, self.problem(case.zone), self.peer_seconds)
        if answer["status"] == "optimal":
            assert all(answer[key] == run.summary[key] for key in ["preference_penalty", "centers_used"]), answer
        if answer["status"] == "bound":
            assert answer["preference_penalty"] <= run.summary["preference_penalty"], answer
        finished = answer["status"] in ("optimal", "bound")
        if case.plotted:
            self.series.setdefault(LABELS[name], []).append((run.summary["students"], answer["seconds"], finished))
        ratio = answer["seconds"] / run.seconds
        return f"{answer['seconds']:.2f} ({ratio:.1f}×)" if finished else f"no proof in {answer['seconds']:.0f}"

    def shortages(self) -> str:
        rows = []
        for name, zone in [shortage for shortage in SHORTAGES if self.has(shortage[1])]:
            # The real zones have no positions.
            for mode in ["fail", "leave_unallotted"] + ["nearest_city"] * zone.startswith("--"):
                run = measure.solve(self.problem(zone), self.result, f"--on-shortage {mode} --time-limit 10")
                if mode == "leave_unallotted":
                    measure.check(self.problem(zone), self.result)
                if mode == "nearest_city":
                    subprocess.run([ALLOT, "check", self.problem(zone), self.result], check=True, capture_output=True)
                weights = [
                    f"{run.summary[key]:,}" if key in run.summary else ""
                    for key in ["unallotted_weight", "unallotted_weight_bound"]
                ]
                rows.append(
                    [name, f"`{mode}`", verdict(run.summary), *weights, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
                )
        return table("Zone, 10 s|Mode|Result|Unallotted weight|Its bound|Seconds|MB", rows)

    def over_http(self) -> str:
        rows = []
        for case in [case for case in CASES[:3] + CASES[7:9] if self.has(case.zone)]:
            with service.server(self.work) as server:
                exchanges = {case.name: server.exchange("/zones/bench/solve", self.problem(case.zone), self.result)}
                job = exchanges[case.name].job
                assert job["summary"] == self.runs[case.name].summary, job
                if not case.zone.startswith("--"):
                    measure.check(self.problem(case.zone), self.result)
                if case.name == "1,200,000":
                    changes = self.work / "changes.json"
                    closed = read_json(self.problem(case.zone))["centers"][0]["city"]
                    changes.write_text(
                        json.dumps({"close_cities": [closed], "options": {"on_shortage": "nearest_city"}})
                    )
                    exchanges["then one city closed"] = server.exchange(
                        f"/jobs/{job['id']}/revise", changes, self.result
                    )
            for name, done in exchanges.items():
                figures = [f"{done.seconds:.2f}", f"{done.megabytes:.0f}", f"{1000 * done.slowest_probe:.0f}"]
                rows.append([name, verdict(done.job["summary"]), *figures])
        return table("Zone|Result|Seconds|MB|Slowest `/healthz`, ms", rows)

    def growth(self) -> str:
        small, large = self.runs["240,000"], self.runs["2,400,000"]
        moving, total = measure.phases(self.problem("--students 2400000"))
        return (
            f"From 240,000 to 2,400,000 students, time grows {large.seconds / small.seconds:.1f} times and memory "
            f"{large.megabytes / small.megabytes:.1f} times.\nThrough pipes, 2,400,000 take {total:.1f} s, which is "
            f"{total / moving:.1f} times the {moving:.1f} s of reading and writing."
        )

    def paper_model(self) -> str:
        points = self.series.setdefault('allot, model "paper"', [])
        for students in [8, 12, 16, 24, 32, 48]:
            problem = read_json(self.problem(f"--students {students} --spare 0.5 --skew 0.6", own=True))
            # With unequal ratings, constraint 3.2 as printed leaves most zones without a solution.
            problem["centers"] = [center | {"rating": 1} for center in problem["centers"]]
            (self.work / "paper.json").write_text(json.dumps(problem))
            run = measure.solve(
                self.work / "paper.json", self.result, f"--model paper --time-limit {self.peer_seconds}"
            )
            points.append((students, run.seconds, run.summary.get("optimal", False)))
            if not points[-1][2]:
                return f'`model: "paper"` gives out at {students} students in 8 cities: no proof in {self.peer_seconds:.0f} s.'
        return f'`model: "paper"` takes {points[-1][1]:.0f} s for 48 students in 8 cities, and is refused from 51 on.'

    def report(self) -> str:
        rows = []
        for case in [case for case in CASES if self.has(case.zone)]:
            rows.append(self.by_command(case))
            print(*rows[-1], sep=" | ", file=sys.stderr)
        return "\n\n".join(
            [
                "## By command",
                table("Zone|Penalty|Centers|Result|Seconds|MB|HiGHS|CP-SAT|Flow bound", rows),
                self.growth() + "\n" + self.paper_model(),
                "![Seconds against students, for allot and its peers](scaling.svg)",
                "## Over HTTP",
                self.over_http(),
                "## Too few seats",
                self.shortages(),
            ]
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shared", type=Path, help="a folder with zones/ and tools/make_zone.py")
    parser.add_argument("--work", type=Path, default=HERE.parent / "target" / "bench", help="for zones and Pythons")
    parser.add_argument(
        "--peer-seconds", type=float, default=60, help="the limit for HiGHS, CP-SAT and the paper model"
    )
    parser.add_argument("--write", action="store_true", help="replace the figures and the plot in docs/")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.work.resolve(), arguments.shared, arguments.peer_seconds)
    report = bench.report()
    print(report)

    series, page = bench.work / "series.json", HERE.parent / "docs" / "internals" / "benchmarks.md"
    series.write_text(json.dumps(bench.series))
    plot = (page.parent if arguments.write else bench.work) / "scaling.svg"
    subprocess.run([measure.environment(bench.work, "matplotlib"), HERE / "plot.py", series, plot], check=True)
    if arguments.write:
        text = page.read_text()
        start, end = text.index("## By command"), text.index("## Where the time goes")
        page.write_text(f"{text[:start]}{report}\n\n{text[end:]}")


if __name__ == "__main__":
    main()
