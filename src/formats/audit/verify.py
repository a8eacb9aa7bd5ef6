"""Verifies an audit file of allot, without allot.

    pip install xxhash    # for Python 3.11 or later
    python3 verify.py audit.zip    # add --any-size for more than about a million students

It shares no code with allot, and is written to be read from top to bottom. It checks the hashes, the six rules, the
lottery, the seed and the certificate. What it leaves out, it names and does not pass.

Exit status: 0 nothing fails, 1 something fails, 2 the file cannot be read, 3 nothing fails but something is left out.
"""

import hashlib
import json
import os
import sys
import zipfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from itertools import combinations, pairwise, product
from math import inf, prod
from typing import Any, Self

try:
    import xxhash
except ImportError:
    print("error: xxhash is missing. Run: pip install xxhash", file=sys.stderr)
    sys.exit(2)

Row = dict[str, Any]

FORMAT = 1
MEMBERS = {"manifest.json", "problem.json", "kept.json", "result.json", "certificate.json", "verify.py"}
MAX_PAPERS = 8
MAX_LINE_CHARS = 1000
# --any-size lifts these three.
MAX_BYTES = 256 << 20
MAX_VALUES = 20_000_000
MAX_MEMORY_BYTES = 3 << 30
# What Python raises where the JSON lacks something, or has it in another form.
FAULTS_OF_CONTENT = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError)


class Broken(Exception):
    """Something that the file claims is false."""


class Unproven(Exception):
    """The file neither proves nor disproves it."""


class LeftOut(Exception):
    """A feature that this verifier does not know."""


class TooLarge(Exception):
    """The file may be honest, but could also be made to use up the memory."""


def cause_of(error: Exception) -> str:
    if isinstance(error, KeyError):
        return f"{error!s:.200} is missing"
    if isinstance(error, TypeError | AttributeError):
        return f"a value has the wrong form ({error!s:.200})"
    return f"{error!s:.200}"


# The file


class Written(float):
    """A fraction that remembers its digits, since the hashes are of those."""

    __slots__ = ("digits",)
    digits: str

    def __new__(cls, digits: str) -> Self:
        number = super().__new__(cls, digits)
        number.digits = digits
        return number


def without_repeats(pairs: list[tuple[str, Any]]) -> Row:
    row = dict(pairs)
    if len(row) < len(pairs):
        raise ValueError("an object has a key twice")
    return row


def no_number(word: str) -> None:
    raise ValueError(f"{word} stands in place of a number")


def parse(text: bytes) -> Any:
    return json.loads(text, parse_float=Written, parse_constant=no_number, object_pairs_hook=without_repeats)


def unpack(path: str, is_limited: bool) -> dict[str, bytes]:
    if is_limited and os.path.getsize(path) > MAX_BYTES:
        raise TooLarge(f"it has more than {MAX_BYTES} bytes")
    with zipfile.ZipFile(path) as archive:
        names, members = archive.namelist(), archive.infolist()
        if len(set(names)) < len(names) or not MEMBERS.issuperset(names):
            raise ValueError("it holds other files than an audit file does")
        # Python unpacks the other methods whole, whatever size is stated.
        if any(it.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for it in members):
            raise ValueError("it is packed by another method than deflate")
        if is_limited and sum(it.file_size for it in members) > MAX_BYTES:
            raise TooLarge(f"it unpacks to more than {MAX_BYTES} bytes")
        files = {it.filename: archive.open(it).read(it.file_size) for it in members}
    # Each value follows one of these marks, and takes far more memory than its text.
    if is_limited and sum(text.count(mark) for text in files.values() for mark in b"[{:,") > MAX_VALUES:
        raise TooLarge(f"it holds more than {MAX_VALUES} values")
    return files


def limit_memory() -> None:
    """Little text can stand for much, as many centers in many shifts do. Not every system has such a limit."""
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))


# The hashes. Each is the SHA-256 of the sorted SHA-256s of some entries, so the order of rows does not count.


def compact(value: Any) -> str:
    """JSON with no spaces, and with the keys of each object in order."""
    if isinstance(value, Written):
        return value.digits
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(compact, value)) + "]"
    if isinstance(value, dict):
        return "{" + ",".join(compact(key) + ":" + compact(value[key]) for key in sorted(value)) + "}"
    return json.dumps(value, ensure_ascii=False)


def hash_of_all(entries: Iterable[Any]) -> str:
    digests = sorted(hashlib.sha256(compact(entry).encode()).digest() for entry in entries)
    return hashlib.sha256(b"".join(digests)).hexdigest()


def present(row: Row, keys: str) -> list[Any]:
    return [[key, row[key]] for key in keys.split() if key in row]


def with_later(entry: list[Any], row: Row, keys: str) -> list[Any]:
    """Fields that the first release of allot lacked count only where they have a value."""
    later = present(row, keys)
    return [entry, later] if later else entry


def ranks_of(student: Row) -> dict[str, int]:
    listed = student["preferences"]
    return listed if isinstance(listed, dict) else {city: rank for rank, city in enumerate(listed, 1)}


def problem_entries(problem: Row, kept: dict[str, Row], centers: list[Row]) -> Iterator[Any]:
    yield ["classes", number_of_classes(problem)]
    if "priority_by" in problem:
        yield ["priority_by", problem["priority_by"]]
    yield from (["shift", row["id"]] for row in problem.get("shifts", []))
    yield from (["paper", row["id"], row.get("shifts")] for row in problem.get("papers", []))
    yield from (["facility", name] for name in problem.get("facilities", []))
    yield from (["tag", name] for name in problem.get("tags", []))
    yield from (["region", row["id"]] for row in problem.get("regions", []))
    for row in problem.get("rooms", []):
        yield ["room", present(row, "id center capacity facilities only_for")]
    for row in problem.get("schools", []):
        keys = "latitude longitude max_per_center min_per_center barred_centers max_trip_km"
        yield ["school", row["id"], present(row, keys)]
    for row in problem["cities"]:
        position = [row["latitude"], row["longitude"]] if "latitude" in row else None
        yield with_later(["city", row["id"], position], row, "region")
    for row in centers:
        entry = ["center", row["id"], row["city"], row.get("capacity"), row["rating"]]
        yield with_later(entry, row, "facilities school latitude longitude only_for")
    for row in problem["students"]:
        hold = None
        if "pinned_center" in row:
            hold = ["pinned", row["pinned_center"]]
        elif "center" in kept.get(row["id"], {}):
            hold = ["kept", kept[row["id"]]["center"]]
        elif "city" in kept.get(row["id"], {}):
            hold = ["announced", kept[row["id"]]["city"]]
        choices = sorted((rank, city) for city, rank in ranks_of(row).items())
        keys = "papers needs barred_centers standing school latitude longitude tags barred_shifts max_trip_km"
        yield with_later(["student", row["id"], row.get("class"), choices, hold], row, keys)


def result_entries(problem: Row, result: Row) -> Iterator[Any]:
    yield from (["option", name, value] for name, value in problem["options"].items())
    for row in result["allotments"]:
        sittings = [
            [it.get("paper", ""), it.get("shift", ""), it.get("room", ""), it.get("seat", 0)]
            for it in row.get("sittings", [])
        ]
        yield ["seat", row["student"], row["center"], sorted(sittings)]


def check_files(files: dict[str, bytes], manifest: Row) -> str:
    counted = {name: hashlib.sha256(text).hexdigest() for name, text in files.items() if name != "manifest.json"}
    for name in sorted(counted.keys() | manifest["files"].keys()):
        if counted.get(name) != manifest["files"].get(name):
            raise Broken(f"{name!r} has been changed, added or removed.")
    return "Each has the SHA-256 that the manifest states."


def check_hash(counted: str, stated: str) -> str:
    if counted != stated:
        raise Broken(f"Its hash is {counted}, and the manifest states {stated!r}.")
    return f"Its hash is {counted}."


# The seed


def check_seed(problem: Row, problem_hash: str, is_revision: bool) -> str:
    options = problem["options"]
    seed, text = options["seed"], options.get("seed_from")
    announced = options.get("announced_hash", problem_hash)
    if text is not None:
        # Spaces must be no way to another seed.
        drawn_from = " ".join([announced, *text.split()])
        if seed != int(hashlib.sha256(drawn_from.encode()).hexdigest()[:12], 16):
            raise Broken("The stated seed is not the one that seed_from gives.")
    if announced != problem_hash:
        if is_revision:
            raise Unproven(f"This is a revision, so verify the first problem too: {announced!r}.")
        centers = list(problem["centers"])
        while centers and centers[-1].get("name") == "Extra seats":
            centers.pop()
        if hash_of_all(problem_entries(problem, {}, centers)) == announced:
            raise Unproven(f"The announced problem, {announced}, has since been given extra seats.")
        raise Broken(f"This is not the problem that was announced as {announced!r}.")
    if text is None:
        raise Unproven(f"{seed} was the board's own choice.")
    return f"{seed} follows from {text!r} and this problem's hash."


# The problem

# All that the rest of this file heeds, or may pass over because no rule depends on it.
KNOWN_KEYS = {
    "problem": "number_of_classes priority_by options shifts papers facilities regions cities centers students",
    "options": "alpha on_shortage time_limit_seconds seed seed_from announced_hash model hold_back even_loads",
    "centers": "id city capacity rating name facilities latitude longitude",
    "students": "id class standing preferences pinned_center papers needs barred_centers barred_shifts latitude "
    "longitude max_trip_km",
}


@dataclass(frozen=True)
class Center:
    id: str
    city: str
    rating: int
    seats: dict[str, int]  # By shift, without those that are held back.
    facilities: frozenset[str]


@dataclass(frozen=True)
class Kind:
    """All that decides which seats a student can take."""

    papers: tuple[tuple[str, frozenset[str]], ...]  # Each with the shifts in which they may write it.
    needs: frozenset[str]
    barred: frozenset[str]

    def suits(self, center: Center) -> bool:
        return self.needs <= center.facilities and center.id not in self.barred


@cache
def fits(kind: Kind, shifts: frozenset[str]) -> bool:
    """Whether each paper can have one of these shifts to itself. By Hall's theorem, any n papers need n shifts."""
    usable = [held & shifts for _, held in kind.papers]
    sets = (some for size in range(1, len(usable) + 1) for some in combinations(usable, size))
    return all(len(frozenset.union(*some)) >= len(some) for some in sets)


@dataclass(frozen=True)
class Student:
    id: str
    priority: int  # The class. 1 is the highest.
    ranks: dict[str, int]
    kind: Kind
    pin: str | None
    kept: str | None  # The center that a revision leaves them in.
    kept_shifts: tuple[str, ...]

    @property
    def is_free(self) -> bool:
        return self.pin is None and self.kept is None


def classes_of(problem: Row) -> list[int]:
    """Each student's. Under priority_by, each further score or time makes the next class."""
    by = problem.get("priority_by")
    if by is None:
        return [row["class"] for row in problem["students"]]
    standings = [row["standing"] for row in problem["students"]]
    if by.endswith("_time"):
        standings = [datetime.fromisoformat(time) for time in standings]
    in_order = sorted(set(standings), reverse=by in ("highest_score", "latest_time"))
    classes = {standing: number for number, standing in enumerate(in_order, 1)}
    return [classes[standing] for standing in standings]


def number_of_classes(problem: Row) -> int:
    last = max(classes_of(problem), default=1)
    return last if "priority_by" in problem else max(last, problem["number_of_classes"] or 1)


def refuse_unknown_features(problem: Row, kept: dict[str, Row]) -> None:
    options_in_use = {name for name, value in problem["options"].items() if value is not False}
    rows = {**problem, "problem": [problem], "options": [options_in_use]}
    unknown = set()
    for part, known in KNOWN_KEYS.items():
        unknown |= {key for row in rows[part] for key in row} - set(known.split())
    if any("city" in row or "told" in row for row in kept.values()):
        unknown.add("announced cities")
    if unknown:
        raise LeftOut(", ".join(sorted(unknown)))


def require_whole(numbers: list[Any], least: int) -> None:
    if any(type(number) is not int or number < least for number in numbers):
        raise ValueError(f"a class, rank, rating or capacity is not a whole number from {least}")


class Problem:
    def __init__(self, problem: Row, kept: dict[str, Row] | None) -> None:
        """`kept` is None unless this is a revision."""
        refuse_unknown_features(problem, kept or {})
        self.options: Row = problem["options"]
        self.classes = number_of_classes(problem)
        self.shifts: list[str] = [row["id"] for row in problem.get("shifts", [])] or [""]
        self.papers = {row["id"]: frozenset(row.get("shifts", self.shifts)) for row in problem.get("papers", [])}
        self.cities: list[str] = [row["id"] for row in problem["cities"]]
        self.centers = {row["id"]: self.center(row) for row in problem["centers"]}
        rows = zip(problem["students"], classes_of(problem), strict=True)
        self.students = [self.student(row, priority, (kept or {}).get(row["id"], {})) for row, priority in rows]
        ids = {it.id for it in self.students}
        if len(self.centers) < len(problem["centers"]) or len(ids) < len(self.students) or "" in self.centers:
            raise ValueError("an id stands twice, or is empty")
        if not ids.issuperset(kept or {}):
            raise ValueError("a kept student is not in the problem")
        if self.options["on_shortage"] not in ("fail", "leave_unallotted", "nearest_city"):
            raise ValueError("on_shortage is not known")
        if "hold_back" in self.options and kept is None:
            self.hold_seats_back(self.options["hold_back"])
        has_no_bars = not any(it.kind.barred for it in self.students)
        self.is_single_sitting = has_no_bars and not {"shifts", "papers", "facilities"} & problem.keys()

    def center(self, row: Row) -> Center:
        capacity = row["capacity"]
        seats = {it: capacity.get(it, 0) if isinstance(capacity, dict) else capacity for it in self.shifts}
        require_whole([row["rating"], *seats.values()], least=0)
        return Center(row["id"], row["city"], row["rating"], seats, frozenset(row.get("facilities", [])))

    def student(self, row: Row, priority: int, kept: Row) -> Student:
        held = {paper: self.papers[paper] for paper in row.get("papers", self.papers)} or {"": frozenset(self.shifts)}
        papers = tuple((paper, held[paper].difference(row.get("barred_shifts", []))) for paper in sorted(held))
        if len(papers) > MAX_PAPERS:
            raise LeftOut(f"students with more than {MAX_PAPERS} papers")
        kind = Kind(papers, frozenset(row.get("needs", [])), frozenset(row.get("barred_centers", [])))
        ranks = ranks_of(row)
        require_whole([priority, *ranks.values()], least=1)
        holds = [it for it in (row.get("pinned_center"), kept.get("center")) if it is not None]
        if len(holds) > 1 or (kept and not holds) or any(it not in self.centers for it in holds):
            raise ValueError("a pinned or kept student must be held in one center of the problem")
        shifts = tuple(sitting["shift"] for sitting in kept.get("sittings", []))
        if len(shifts) not in (0, len(papers)):
            raise ValueError("a student must keep one sitting for each paper, or none")
        return Student(row["id"], priority, ranks, kind, row.get("pinned_center"), kept.get("center"), shifts)

    def hold_seats_back(self, amount: str) -> None:
        """A share is rounded up. Pins take the held-back seats first."""
        pins = Counter(student.pin for student in self.students if student.pin)
        if pins and len(self.shifts) > 1:
            raise LeftOut("hold_back together with pins and shifts")
        for center in self.centers.values():
            for shift, seats in center.seats.items():
                if amount.endswith("%"):
                    held = -(-seats * round(100 * float(amount[:-1])) // 10_000)
                else:
                    held = min(int(amount), seats)
                center.seats[shift] = seats - max(0, held - pins[center.id])

    def weight(self, student: Student) -> int:
        return self.classes + 1 - student.priority


# The rules


@dataclass(frozen=True)
class Seat:
    """What one student got."""

    student: Student
    center: Center
    shifts: frozenset[str]

    @property
    def rank(self) -> float:
        """It is infinite outside their list."""
        return self.student.ranks.get(self.center.city, inf)


class Allotment:
    """Building it checks rule 1."""

    def __init__(self, problem: Problem, rows: list[Row], kept: dict[str, Row]) -> None:
        self.problem = problem
        self.rows = rows
        self.seats: dict[str, Seat] = {}
        by_student = {row["student"]: row for row in rows}
        for student in problem.students:
            if student.id not in by_student:
                raise Broken(f"Student {student.id!r} has no row in the result.")
            self.seat(student, by_student[student.id], kept.get(student.id, {}).get("sittings", []))
        if len(rows) > len(problem.students):
            raise Broken("The result names a student twice, or one who is not in the problem.")
        # Pinned and kept students stand outside rules 3 to 6 and the lottery.
        self.free = [seat for seat in self.seats.values() if seat.student.is_free]
        self.loads = Counter((seat.center.id, shift) for seat in self.seats.values() for shift in seat.shifts)
        self.centers_in: dict[str, list[Center]] = defaultdict(list)
        for center in problem.centers.values():
            self.centers_in[center.city].append(center)

    def seat(self, student: Student, row: Row, kept_sittings: list[Row]) -> None:
        who = f"Student {student.id!r}"
        if not student.is_free and row["center"] != (student.pin or student.kept):
            raise Broken(f"{who} is pinned or kept, and sits elsewhere.")
        if row["center"] is None:
            if self.problem.options["on_shortage"] == "fail":
                raise Broken(f"{who} has no center.")
            return
        if row["center"] not in self.problem.centers:
            raise Broken(f"{who} sits in {row['center']!r}, which is not a center of the problem.")
        sittings = row.get("sittings", [{}])
        timetable = {it.get("paper", ""): it.get("shift", "") for it in sittings}
        shifts = frozenset(timetable.values())
        papers = student.kind.papers
        if not len(papers) == len(sittings) == len(shifts) or any(timetable.get(it) not in held for it, held in papers):
            raise Broken(f"{who} lacks a shift of its own, in which they may write it, for each of their papers.")
        if not all(any(kept.items() <= sitting.items() for sitting in sittings) for kept in kept_sittings):
            raise Broken(f"{who} does not keep their sittings.")
        self.seats[student.id] = Seat(student, self.problem.centers[row["center"]], shifts)

    def rank_of(self, student: Student) -> float:
        return self.seats[student.id].rank if student.id in self.seats else inf

    def penalty(self) -> float:
        in_lists = (seat for seat in self.seats.values() if seat.rank < inf and seat.student.pin is None)
        return sum(self.problem.weight(seat.student) * (seat.rank - 1) for seat in in_lists)


def rule_1(allotment: Allotment) -> str:
    return "Each student has one center, or none where on_shortage allows that."


def rule_2(allotment: Allotment) -> str:
    for (center, shift), load in allotment.loads.items():
        if load > allotment.problem.centers[center].seats[shift]:
            raise Broken(f"{center!r} has {load} students at once, which is more than its seats.")
    numbers = Counter(
        (row["center"], it.get("shift"), it["seat"]) for row in allotment.rows for it in row.get("sittings", [])
    )
    for (center, _, number), students in numbers.items():
        if students > 1:
            raise Broken(f"{students} students have seat {number!r} of {center!r} at once.")
    return "The students of each center fit its seats."


def rule_3(allotment: Allotment) -> str:
    for seat in allotment.free:
        if not seat.student.kind.suits(seat.center):
            raise Broken(f"Student {seat.student.id!r} sits in {seat.center.id!r}, which does not suit them.")
        if seat.rank == inf and allotment.problem.options["on_shortage"] != "nearest_city":
            raise Broken(f"Student {seat.student.id!r} sits in {seat.center.city!r}, which they did not list.")
    return "Each seat suits its student, and is in a city that they may get."


def rule_4(allotment: Allotment) -> str:
    one_of_each = {(seat.student.kind, seat.center.id): seat for seat in allotment.free}
    for seat in one_of_each.values():
        kind = seat.student.kind
        for other in allotment.centers_in[seat.center.city]:
            free = frozenset(shift for shift, seats in other.seats.items() if allotment.loads[other.id, shift] < seats)
            if other.rating > seat.center.rating and kind.suits(other) and fits(kind, free):
                raise Broken(f"Student {seat.student.id!r} sits in {seat.center.id!r} while {other.id!r} has room.")
    return "Better-rated centers fill first."


def rule_5(allotment: Allotment) -> str:
    """Nobody whom a city turns away could sit in one of its centers on the seats of lower classes who gave it the same
    rank or a worse one. Of those who differ only in class, the highest turned away and the lowest seated stand for all.
    """
    lowest: dict[str, dict[tuple[str, float], int]] = defaultdict(dict)
    for seat in allotment.free:
        for shift in seat.shifts if seat.rank < inf else ():
            held = lowest[seat.center.id]
            held[shift, seat.rank] = max(held.get((shift, seat.rank), 0), seat.student.priority)
    turned_away: dict[tuple[str, int, Kind], Student] = {}
    for student in sorted(allotment.problem.students, key=lambda it: it.priority):
        for city, rank in student.ranks.items():
            if student.is_free and rank < allotment.rank_of(student):
                turned_away.setdefault((city, rank, student.kind), student)
    for (city, rank, kind), student in turned_away.items():
        for center in allotment.centers_in[city]:
            holders = lowest[center.id].items()
            shifts = frozenset(shift for (shift, theirs), low in holders if theirs >= rank and low > student.priority)
            if kind.suits(center) and fits(kind, shifts):
                raise Broken(f"{city!r} turns away student {student.id!r}, and seats a lower class in {center.id!r}.")
    return "No city passes a student over for a lower class."


def rule_6(allotment: Allotment) -> str:
    """Of those with one kind in the same center and shifts, the highest class and the lowest stand for all."""
    alike: dict[str, dict[Any, list[Seat]]] = defaultdict(lambda: defaultdict(list))
    for seat in sorted(allotment.free, key=lambda it: it.student.priority):
        alike[seat.center.city][seat.student.kind, seat.center.id, seat.shifts].append(seat)

    def could_take(student: Student, seat: Seat) -> bool:
        kind = student.kind
        return len(kind.papers) == len(seat.shifts) and kind.suits(seat.center) and fits(kind, seat.shifts)

    for sets in alike.values():
        for high, low in product([it[0] for it in sets.values()], [it[-1] for it in sets.values()]):
            is_upside_down = high.student.priority < low.student.priority and high.center.rating < low.center.rating
            if is_upside_down and could_take(high.student, low) and could_take(low.student, high):
                raise Broken(
                    f"Student {low.student.id!r} has a lower class and a better center than {high.student.id!r}."
                )
    return "Within a city, no lower class has a better center."


# The lottery


def check_lottery(allotment: Allotment) -> str:
    """A contest is students who are alike, each with what they got. Lower is better, for tickets too."""
    problem = allotment.problem
    seed = problem.options["seed"]
    if problem.options["model"] == "paper":
        raise Unproven("The model paper goes by no tickets, so there is no lottery to test.")
    contests: dict[Any, list[tuple[int, float, str]]] = defaultdict(list)
    for student in problem.students:
        if not student.is_free:
            continue
        ticket = xxhash.xxh3_64_intdigest(student.id.encode(), seed=seed)
        likeness = ("city", student.priority, student.kind, frozenset(student.ranks.items()))
        contests[likeness].append((ticket, allotment.rank_of(student), student.id))
        if seat := allotment.seats.get(student.id):
            # Where seats differ, rule 5 can keep one rank from seats that another may have.
            rank = None if problem.is_single_sitting else seat.rank
            in_city = ("center", student.priority, student.kind, seat.center.city, rank)
            contests[in_city].append((ticket, -seat.center.rating, student.id))
    for (prize, *_), entrants in contests.items():
        entrants.sort()
        for (_, fate, loser), (_, next_fate, winner) in pairwise(entrants):
            if next_fate < fate:
                raise Broken(f"Student {winner!r} has a higher ticket than {loser!r}, and the better {prize}.")
    if any(seat.rank == inf for seat in allotment.free):
        raise LeftOut("the lottery for seats outside a student's list")
    return f"Among students who are alike, the lower tickets of seed {seed} won."


# The figures


def check_figures(allotment: Allotment, summary: Row) -> str:
    problem, seats = allotment.problem, allotment.seats.values()
    counted = {
        "students": len(problem.students),
        "allotted": len(seats),
        "unallotted": len(problem.students) - len(seats),
        "first_choice": sum(seat.rank == 1 for seat in seats),
        "outside_list": sum(seat.rank == inf and seat.student.pin is None for seat in seats),
        "unallotted_weight": sum(problem.weight(it) for it in problem.students if it.id not in allotment.seats),
        "preference_penalty": allotment.penalty(),
        "centers_used": len({seat.center.id for seat in seats}),
    }
    for name, figure in counted.items():
        if figure != summary[name]:
            raise Broken(f"{name} is {figure}, and the summary says {summary[name]!r}.")
    return ", ".join(f"{name} {figure}" for name, figure in counted.items()) + "."


# The certificate. It splits the students into parts, and claims that each part costs at least so much. Decisions split
# all allotments into branches, and at the end of each branch, prices for seats prove the claim.

MAX_SEATINGS = 1 << 16
MAX_WORK = 10**9
# Sums that reach this prove nothing.
UNAFFORDABLE = 2**128 - 1

Seating = tuple[str, frozenset[str]]  # A center, and a shift for each paper.


@dataclass(frozen=True)
class Wish:
    """A city on a student's list that could seat them, or the center that they are held in."""

    priority: int
    rank: int
    city: str
    kind: Kind
    held_in: str | None = None


@dataclass(frozen=True)
class Turn:
    """One branch of a decision. By rule 5, each allotment is in one of the two."""

    city: str
    rank: int
    priority: int
    like: Kind
    is_second: bool


def whole(number: Any, bits: int) -> int:
    if type(number) is not int or not 0 <= number < 2**bits:
        raise Broken(f"{number!r:.50} stands in place of a whole number.")
    return number


def known(names: list[str], among: Iterable[str]) -> frozenset[str]:
    if strange := set(names).difference(among):
        raise Broken(f"{min(strange)!r:.50} is not in the problem.")
    return frozenset(names)


class Supply:
    """The seats that are left by the pinned and kept students whose shifts are known."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.seats = Counter({(it.id, shift): n for it in problem.centers.values() for shift, n in it.seats.items()})
        for student in problem.students:
            if center := student.pin or student.kept:
                self.seats.subtract((center, shift) for shift in self.known_shifts(student))
        self.seats = +self.seats
        self.seatings = cache(self.list_seatings)

    def known_shifts(self, student: Student) -> set[str]:
        return set(self.problem.shifts if len(self.problem.shifts) == 1 else student.kept_shifts)

    def list_seatings(self, city: str, kind: Kind, held_in: str | None = None) -> set[Seating]:
        """Every way to sit in the city. A pin overrides needs and barred centers."""
        if prod(len(held) for _, held in kind.papers) > MAX_SEATINGS:
            raise LeftOut("papers that fit into the shifts in so many ways")
        found = set()
        for center in self.problem.centers.values():
            if center.city == city and (center.id == held_in if held_in else kind.suits(center)):
                usable = [[it for it in held if self.seats[center.id, it]] for _, held in kind.papers]
                found |= {(center.id, frozenset(it)) for it in product(*usable) if len(set(it)) == len(it)}
        return found

    def would_do(self, seating: Seating, kind: Kind) -> bool:
        return kind.suits(self.problem.centers[seating[0]]) and fits(kind, seating[1])

    def protects(self, turn: Turn, wish: Wish) -> bool:
        """In a first branch, the city turns away nobody up to the class and rank who could sit wherever `like` can."""
        is_above = not turn.is_second and wish.priority <= turn.priority and wish.rank <= turn.rank
        return is_above and all(self.would_do(it, wish.kind) for it in self.seatings(turn.city, turn.like))

    def closes(self, turn: Turn, wish: Wish, seating: Seating) -> bool:
        """In a second branch, it does. So nobody below them may hold seats that would do for `like`."""
        is_below = turn.is_second and wish.priority > turn.priority and wish.rank >= turn.rank
        return is_below and not wish.held_in and self.would_do(seating, turn.like)

    def pool(self, pool: Row) -> set[tuple[str, str]]:
        if "rooms" in pool:
            raise LeftOut("rooms")
        shifts = known(pool.get("shifts", []), self.problem.shifts) or self.problem.shifts
        return set(product(known(pool["centers"], self.problem.centers), shifts))

    def first_turn(self, decision: Row) -> Turn:
        problem, like = self.problem, decision.get("like", {})
        known(like.get("tags", []), [])
        barred = known(like.get("barred_shifts", []), problem.shifts)
        papers = known(like.get("papers", []), problem.papers) or problem.papers
        held = {paper: problem.papers[paper] for paper in papers} or {"": frozenset(problem.shifts)}
        if len(held) > MAX_PAPERS:
            raise LeftOut(f"students with more than {MAX_PAPERS} papers")
        kind = Kind(
            tuple((paper, held[paper] - barred) for paper in sorted(held)),
            frozenset(like.get("needs", [])),
            known(like.get("barred_centers", []), problem.centers),
        )
        return Turn(decision["city"], whole(decision["rank"], 32), whole(decision["class"], 32), kind, False)


def leaves_of(supply: Supply, part: Row) -> Iterator[tuple[int, Row, list[Turn]]]:
    """Each leaf, with its number and the turns that lead to it. A decision's first branch comes before its second."""
    open_branches = 1
    for step in part["steps"]:
        if open_branches == 0:
            raise Broken("a step comes after the last branch.")
        open_branches += 1 if "decision" in step else -1
    if open_branches > 0:
        raise Broken("a branch is missing.")
    path: list[Turn] = []
    for number, step in enumerate(part["steps"], 1):
        if "decision" in step:
            path.append(supply.first_turn(step["decision"]))
            if path[-1].city not in part["cities"]:
                raise Broken(f"step {number} decides on a city outside the part.")
            continue
        yield number, step["leaf"], path
        while path and path[-1].is_second:
            path.pop()
        if path:
            path[-1] = replace(path[-1], is_second=True)


def check_part(supply: Supply, part: Row, lists: Counter[tuple[Wish, ...]]) -> tuple[int, int]:
    """Let each student pay for their seats on top of their cost. Nobody pays less than for the cheapest place that the
    branch allows them, and all together pay no more for seats than those are worth. So no allotment of the branch costs
    less than the difference. That must be more than any allotment costs that would beat the claim.
    """
    claim = weight, penalty = whole(part["unallotted_weight"], 64), whole(part["penalty"], 64)
    cities, pools = set(part["cities"]), [supply.pool(pool) for pool in part["pools"]]
    everyone = len(supply.problem.students)
    pool_seats = [sum(min(supply.seats[it], everyone) for it in pool) for pool in pools]
    wishes = {wish: supply.seatings(wish.city, wish.kind, wish.held_in) for wish in set().union(*lists)}
    decisions = Counter(step["decision"]["city"] for step in part["steps"] if "decision" in step)
    work = sum(len(seatings) * (1 + decisions[wish.city]) for wish, seatings in wishes.items())
    if len(part["steps"]) * (work + len(part["steps"]) + sum(map(len, [*lists, *pools]))) > MAX_WORK:
        raise LeftOut("a certificate as large as this")

    def weight_of(wish: Wish) -> int:
        return supply.problem.classes + 1 - wish.priority

    worst_penalty = sum(count * weight_of(it[-1]) * (it[-1].rank - 1) for it, count in lists.items())
    better = [(weight - 1, worst_penalty)] * (weight > 0) + [(weight, penalty - 1)] * (penalty > 0)
    for number, leaf, path in leaves_of(supply, part):
        per_weight, per_penalty = whole(leaf["per_weight"], 128), whole(leaf["per_penalty"], 64)
        if len(leaf["prices"]) != len(pools):
            raise Broken(f"step {number} does not have one price for each pool.")
        worth, price_of = 0, Counter[tuple[str, str]]()
        for pool, seats, price in zip(pools, pool_seats, leaf["prices"], strict=True):
            worth += whole(price, 128) * seats
            price_of.update(dict.fromkeys(pool, price))

        pays, protected = {}, set()
        for wish, seatings in wishes.items():
            turns = [turn for turn in path if turn.city == wish.city]
            allowed = (it for it in seatings if not any(supply.closes(turn, wish, it) for turn in turns))
            prices = (sum(price_of[center, shift] for shift in shifts) for center, shifts in allowed)
            price = min(prices, default=UNAFFORDABLE) if wish.city in cities else 0
            pays[wish] = price + per_penalty * weight_of(wish) * (wish.rank - 1)
            if any(supply.protects(turn, wish) for turn in turns):
                protected.add(wish)

        paid = 0
        for listed, count in lists.items():
            # A city that does not turn them away rules out all that they ranked worse, and going without.
            last_rank = min((wish.rank for wish in listed if wish in protected), default=inf)
            places = [pays[wish] for wish in listed if wish.rank <= last_rank]
            if last_rank == inf and not listed[0].held_in and claim > (1, 0):
                places.append(per_weight * weight_of(listed[0]))
            paid += count * min(places)
        if any(min(paid, UNAFFORDABLE) <= worth + per_weight * it[0] + per_penalty * it[1] for it in better):
            raise Broken(
                f"the prices of step {number} do not prove an unallotted weight of {weight} and a penalty of {penalty}."
            )
    return claim


def sum_of_parts(problem: Problem, parts: list[Row]) -> tuple[int, int]:
    """A student is in the first part with a best-ranked city of theirs. The rest count as if seats had no limit."""
    supply, part_of = Supply(problem), {}
    for place, part in enumerate(parts):
        for city in part["cities"]:
            if city in part_of:
                raise Broken(f"The certificate has the city {city!r} in a part already.")
            part_of[city] = place
    known(list(part_of), problem.cities)
    weight, penalty = 0, 0
    lists: dict[int, Counter[tuple[Wish, ...]]] = defaultdict(Counter)
    for student in problem.students:
        priority, kind, held_in = student.priority, student.kind, student.pin or student.kept
        ranks = student.ranks
        if held_in:
            city = problem.centers[held_in].city
            penalty += problem.weight(student) * (ranks.get(city, 1) - 1) if student.kept else 0
            ranks = {} if supply.known_shifts(student) else {city: 1}
        in_order = sorted((rank, city) for city, rank in ranks.items() if supply.seatings(city, kind, held_in))
        places = [part_of[city] for rank, city in in_order if rank == in_order[0][0] and city in part_of]
        if places:
            lists[min(places)][tuple(Wish(priority, rank, city, kind, held_in) for rank, city in in_order)] += 1
        elif in_order:
            penalty += problem.weight(student) * (in_order[0][0] - 1)
        elif not held_in:
            weight += problem.weight(student)
    for place, part in enumerate(parts):
        try:
            claim = check_part(supply, part, lists[place])
        except Broken as fault:
            raise Broken(f"In part {place + 1} of the certificate, {fault}") from None
        weight, penalty = weight + claim[0], penalty + claim[1]
    return weight, penalty


def proven_bound(problem: Problem, certificate: bytes) -> tuple[int, int]:
    """The unallotted weight and then the penalty, which no allotment beats."""
    try:
        content = parse(certificate)
        if content["version"] != 1:
            raise Broken("The certificate is not of version 1.")
        return sum_of_parts(problem, content["parts"])
    except (RecursionError, *FAULTS_OF_CONTENT) as error:
        raise Broken(f"The certificate cannot be read: {cause_of(error)}.") from None


# The optimum


def check_optimum(allotment: Allotment, summary: Row, certificate: bytes | None) -> str:
    """The allotment keeps the rules. The weight counts all who have no seat within their list."""
    problem, is_claimed = allotment.problem, summary.get("certified")
    if certificate is None:
        raise without_certificate(is_claimed)
    weight = sum(problem.weight(it) for it in problem.students if it.is_free and allotment.rank_of(it) == inf)
    bound = proven_bound(problem, certificate)
    reached = (weight, allotment.penalty())
    words = f"No allotment beats an unallotted weight of {bound[0]} with a penalty of {bound[1]}"
    if bound == reached:
        return f"{words}, and this one has those. The certificate does not cover centers or distances."
    if bound > reached or is_claimed:
        raise Broken(f"{words}, but this one has {reached[0]} and {reached[1]}.")
    raise Unproven(f"{words}. This one has {reached[0]} and {reached[1]}.")


def check_failure(problem: Problem, error: Row, certificate: bytes | None) -> str:
    if certificate is None:
        raise without_certificate(error.get("certified", False))
    if proven_bound(problem, certificate)[0] == 0:
        raise (Broken if error.get("certified") else Unproven)("The certificate does not rule out seats for everyone.")
    if problem.options["on_shortage"] != "fail":
        raise Unproven("Someone must go without a seat in their lists, but on_shortage allows that.")
    return "No allotment seats everyone."


def without_certificate(is_claimed: bool | None) -> Exception:
    if is_claimed is None:
        return Unproven("The job is of an earlier release, which made no certificate.")
    return (
        Broken("It is called certified, with no certificate.") if is_claimed else Unproven("There is no certificate.")
    )


# All together

DEFAULT_OPTIONS = {"on_shortage": "fail", "model": "compact", "keep_to_region": False}
UNCHOSEN_OPTIONS = ("seed", "seed_from", "announced_hash", "time_limit_seconds")


class Findings:
    def __init__(self) -> None:
        self.statuses: set[str] = set()

    def say(self, topic: str, status: str, words: object) -> None:
        self.statuses.add(status)
        print(f"{status:<10} {topic}: {words}"[:MAX_LINE_CHARS].encode("unicode_escape").decode())

    def check(self, topic: str, check: Callable[..., str], *arguments: Any) -> bool:
        """Says whether it holds."""
        try:
            self.say(topic, "holds", check(*arguments))
            return True
        except Broken as fault:
            self.say(topic, "FAILS", fault)
        except Unproven as doubt:
            self.say(topic, "not shown", doubt)
        except LeftOut as feature:
            self.say(topic, "left out", f"This verifier does not know {feature}.")
        return False


def name_givens(options: Row, is_revision: bool, findings: Findings) -> None:
    """These change seats, and the announced hash does not cover them."""
    stated = {name: value for name, value in options.items() if name not in UNCHOSEN_OPTIONS}
    if chosen := ", ".join(f"{name} {value}" for name, value in stated.items() if value != DEFAULT_OPTIONS.get(name)):
        findings.say("Options", "not shown", f"It was solved with {chosen}. Compare that with what was announced.")
    if is_revision:
        findings.say("Revision", "not shown", "What students kept is taken as given, and no seat is held back.")


def kept_rows(text: bytes) -> dict[str, Row]:
    return without_repeats([(row["student"], row) for row in parse(text)["students"]])


def verify(files: dict[str, bytes], findings: Findings) -> None:
    manifest = parse(files["manifest.json"])
    if manifest["format"] != FORMAT:
        raise ValueError(f"it is not in format {FORMAT}")
    written, result = parse(files["problem.json"]), parse(files["result.json"])
    if "error" in result and (len(result) > 1 or manifest["result_hash"] is not None):
        raise ValueError("it must hold either a result or a failure")
    certificate = files.get("certificate.json")
    is_revision = "kept.json" in files
    kept = kept_rows(files["kept.json"]) if is_revision else {}
    problem_hash = hash_of_all(problem_entries(written, kept, written["centers"]))

    findings.check("Files", check_files, files, manifest)
    findings.check("Problem", check_hash, problem_hash, manifest["problem_hash"])
    if "error" not in result:
        findings.check("Result", check_hash, hash_of_all(result_entries(written, result)), manifest["result_hash"])
    findings.check("Seed", check_seed, written, problem_hash, is_revision)
    name_givens(written["options"], is_revision, findings)
    try:
        problem = Problem(written, kept if is_revision else None)
        if "error" in result:
            findings.check("Failure", check_failure, problem, result["error"], certificate)
            return
        allotment = Allotment(problem, result["allotments"], kept)
    except LeftOut as feature:
        return findings.say("Rules, lottery and optimum", "left out", f"This verifier does not know {feature}.")
    except Broken as fault:
        return findings.say("Rule 1", "FAILS", fault)
    rules = [rule_1, rule_2, rule_3, rule_4, rule_5, rule_6]
    rules_hold = [findings.check(f"Rule {number}", rule, allotment) for number, rule in enumerate(rules, 1)]
    if held := len(allotment.seats) - len(allotment.free):
        findings.say("Pins and kept seats", "not shown", f"Rules 3 to 6 and the lottery do not bind {held} students.")
    findings.check("Figures", check_figures, allotment, result["summary"])
    findings.check("Lottery", check_lottery, allotment)
    if not all(rules_hold):
        return findings.say("Optimum", "FAILS", "An allotment that breaks a rule is no optimum.")
    findings.check("Optimum", check_optimum, allotment, result["summary"], certificate)


def main(arguments: list[str]) -> int:
    paths = [it for it in arguments if it != "--any-size"]
    if len(paths) != 1:
        print(__doc__, file=sys.stderr)
        return 2
    findings = Findings()
    try:
        verify(unpack(paths[0], is_limited=paths == arguments), findings)
    except (TooLarge, MemoryError) as error:
        cause = str(error) or "it takes too much memory"
        print(f"error: {cause}. If you expect so large a zone, add --any-size.", file=sys.stderr)
        return 2
    except (OSError, EOFError, zipfile.BadZipFile, zlib.error, RuntimeError, *FAULTS_OF_CONTENT) as error:
        print(f"error: this cannot be read as an audit file: {cause_of(error)}. Ask for a new copy.", file=sys.stderr)
        return 2
    if "FAILS" in findings.statuses:
        print("Not verified.")
        return 1
    if "left out" in findings.statuses:
        print("Not verified: nothing fails, but something is left out. allot verify leaves out nothing.")
        return 3
    print("Verified: nothing fails.")
    return 0


if __name__ == "__main__":
    if "--any-size" not in sys.argv:
        limit_memory()
    sys.exit(main(sys.argv[1:]))
