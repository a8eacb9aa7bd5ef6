"""Both verifiers on altered certificates of tiny zones, against a search of every allotment."""

import json
import random
import re
from collections import Counter
from functools import partial
from itertools import product
from pathlib import Path

import pytest
from test_verifiers import Files, Json, audited, both, forged

CITIES = "ABC"
CLASSES = 3
TIMETABLES = {"P": ["1"], "Q": ["1", "2"], "PQ": ["12"]}
#: Zones in which rule 5 raises the optimum, so that their certificates have decisions.
SEEDS = [1, 3, 4, 6, 8, 9]
Place = tuple[str, str] | None  # A city, and a shift for each paper.


def tiny_zone(rng: random.Random) -> Json:
    """The higher classes have the longer lists, so that rule 5 costs seats. With a center to a city, rules 4 and 6 rest."""
    students = []
    for number in range(5):
        priority = rng.randint(1, CLASSES)
        preferences = sorted(rng.sample(CITIES, CLASSES + 1 - priority), key=lambda it: ord(it) + 2 * rng.random())
        papers = list(rng.choice(["P", "P", "Q", "PQ"]))
        students.append({"id": f"S{number}", "class": priority, "preferences": preferences, "papers": papers})
    return {
        "options": {"on_shortage": "leave_unallotted"},
        "number_of_classes": CLASSES,
        "shifts": [{"id": "1"}, {"id": "2"}],
        "papers": [{"id": "P", "shifts": ["1"]}, {"id": "Q"}],
        "centers": [
            {"id": it, "city": it, "capacity": {"1": 1 + (it == "C"), "2": rng.randint(0, 1)}} for it in CITIES
        ],
        "students": students,
    }


def rank_got(student: Json, place: Place) -> int:
    """From 0, and beyond the list without a seat."""
    return int(student["preferences"].index(place[0])) if place else len(CITIES)


def keeps_rule_5(seated: list[tuple[Json, Place]]) -> bool:
    for student, place in seated:
        for rank, city in enumerate(student["preferences"][: rank_got(student, place)]):
            below = [it for other, it in seated if other["class"] > student["class"] and rank_got(other, it) >= rank]
            held = {shift for it in below if it and it[0] == city for shift in it[1]}
            if any(held.issuperset(shifts) for shifts in TIMETABLES["".join(student["papers"])]):
                return False
    return True


def optimum(zone: Json) -> tuple[int, int]:
    seats = Counter({(it["city"], shift): n for it in zone["centers"] for shift, n in it["capacity"].items()})
    options = [[None, *product(it["preferences"], TIMETABLES["".join(it["papers"])])] for it in zone["students"]]
    costs = []
    for places in product(*options):
        seated = list(zip(zone["students"], places, strict=True))
        if Counter((it[0], shift) for it in places if it for shift in it[1]) <= seats and keeps_rule_5(seated):
            weighed = [(CLASSES + 1 - student["class"], student, place) for student, place in seated]
            unallotted = sum(weight for weight, _, place in weighed if not place)
            costs.append((unallotted, sum(weight * rank_got(it, place) for weight, it, place in weighed if place)))
    return min(costs)


def alter(rng: random.Random, files: Files) -> None:
    files["result"]["summary"]["certified"] = False
    parts = files["certificate"]["parts"]
    part = rng.choice(parts)
    at = rng.randrange(len(part["steps"]))
    step = next(iter(part["steps"][at].values()))
    change = rng.choice([-1, 1])
    match rng.randrange(8):
        case 0:
            part[rng.choice(["penalty", "unallotted_weight"])] += change
        case 1:
            part["cities"] = rng.sample(CITIES, 2)
        case 2:
            parts.remove(part) if change < 0 else parts.append(part)
        case 3:
            decision = {"city": rng.choice(part["cities"]), "rank": rng.randint(1, 2), "class": rng.randint(1, 2)}
            part["steps"][at:at] = [{"decision": decision | {"like": {"papers": ["Q"]}}}, part["steps"][at]]
        case 4 if part["pools"]:
            rng.choice(part["pools"])["shifts"] = [rng.choice("12")]
        case _ if "city" in step:
            step[rng.choice(["rank", "class"])] += change
        case _ if step["prices"]:
            unit = rng.choice([1, step["per_penalty"], step["per_weight"], 2**127])
            step["prices"][rng.randrange(len(step["prices"]))] += change * unit
    part["penalty"] += rng.random() < 0.2


def line_on_the_optimum(lines: str) -> tuple[str, str]:
    ((status, words),) = re.findall(r"^(holds|FAILS|not shown) +Optimum: (.*)", lines, re.MULTILINE)
    return status, words


@pytest.mark.parametrize("seed", SEEDS)
def test_no_altered_certificate_passes_for_more_than_the_optimum(tmp_path: Path, seed: int) -> None:
    rng = random.Random(seed)
    zone = tiny_zone(rng)
    honest, best = audited(tmp_path, zone), optimum(zone)
    assert [line_on_the_optimum(lines)[0] for _, lines in both(honest)] == ["holds", "holds"]
    for _ in range(12):
        (status, words), (second_status, second_words) = (
            line_on_the_optimum(lines) for _, lines in both(forged(honest, partial(alter, rng), "files"))
        )
        assert status == second_status, (words, second_words)
        assert "proves more" not in words
        if bound := re.match(r"No allotment beats an unallotted weight of (\d+) with a penalty of (\d+)", second_words):
            assert (int(bound[1]), int(bound[2])) <= best


def test_a_missing_branch_is_named(tmp_path: Path) -> None:
    honest = audited(tmp_path, tiny_zone(random.Random(SEEDS[0])))
    assert json.loads((tmp_path / "result.json").read_text())["summary"]["certified"]

    def cut(files: Files) -> None:
        steps = max((part["steps"] for part in files["certificate"]["parts"]), key=len)
        assert "decision" in steps[0]
        steps.pop()

    for status, lines in both(forged(honest, cut, "files")):
        assert status == 1 and "a branch is missing" in line_on_the_optimum(lines)[1], lines
