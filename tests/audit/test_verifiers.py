"""Both verifiers, on honest audit files, on forged ones and on damaged ones.

A forger is taken to know the format, and so mends whichever hashes of the manifest they can.
It needs xxhash. ALLOT_BINARY names a binary other than target/release/allot.
"""

import gzip
import hashlib
import json
import os
import random
import re
import runpy
import subprocess
import zipfile
from collections.abc import Callable
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
ALLOT = Path(os.environ.get("ALLOT_BINARY", ROOT / "target" / "release" / "allot")).resolve()
VERIFIER = ROOT / "src" / "formats" / "audit" / "verify.py"
SECOND = runpy.run_path(str(VERIFIER))

Json = dict[str, Any]
Files = dict[str, Any]


def allot(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([ALLOT, *map(str, arguments)], check=False, capture_output=True, text=True, timeout=120)


def both(path: Path) -> list[tuple[int, str]]:
    """The exit status and the lines of each verifier."""
    first = allot("verify", path)
    with redirect_stdout(StringIO()) as printed:
        status = SECOND["main"]([str(path)])
    return [(first.returncode, first.stdout + first.stderr), (status, printed.getvalue())]


def topics(lines: str, status: str) -> set[str]:
    return set(re.findall(rf"^{status} +([^:]+):", lines, re.MULTILINE))


def audited(folder: Path, problem: Json, *flags: str) -> Path:
    (folder / "zone.json").write_text(json.dumps(problem))
    allot("solve", folder / "zone.json", "-o", folder / "result.json", "--audit", folder / "audit.zip", *flags)
    return folder / "audit.zip"


def forged(path: Path, forge: Callable[[Files], object], mends: str = "files problem result") -> Path:
    texts = unzipped(path)
    files = {name.removesuffix(".json"): json.loads(text) for name, text in texts.items() if name.endswith(".json")}
    forge(files)
    manifest, problem = files.pop("manifest"), files["problem"]
    # A file that is not forged keeps its bytes, since Python writes some fractions in another way.
    written = {f"{name}.json": json.dumps(it).encode() for name, it in files.items()}
    unchanged = {
        name: texts[name] for name in written if name in texts and json.loads(texts[name]) == json.loads(written[name])
    }
    texts = written | unchanged
    texts["verify.py"] = VERIFIER.read_bytes()
    if "files" in mends:
        manifest["files"] = {name: hashlib.sha256(text).hexdigest() for name, text in texts.items()}
    if "problem" in mends:
        manifest["problem_hash"] = SECOND["hash_of_all"](SECOND["problem_entries"](problem, {}, problem["centers"]))
    if "result" in mends:
        manifest["result_hash"] = SECOND["hash_of_all"](SECOND["result_entries"](problem, files["result"]))
    return zipped(path.with_name("forged.zip"), texts | {"manifest.json": json.dumps(manifest).encode()})


def unzipped(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(path: Path, texts: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> Path:
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, text in texts.items():
            archive.writestr(name, text)
    return path


def twenty_alike(seats_in_b: int = 20) -> Json:
    return {
        "keep": ["name"],
        "centers": [{"id": "a", "city": "A", "capacity": 5}, {"id": "b", "city": "B", "capacity": seats_in_b}],
        "students": [{"id": str(it), "class": 1, "preferences": ["A", "B"], "name": "Private"} for it in range(20)],
    }


@pytest.fixture(scope="module")
def drawn(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return audited(tmp_path_factory.mktemp("drawn"), twenty_alike(), "--seed-from", " 3  17 42")


def test_an_honest_file_holds_and_has_no_kept_column(drawn: Path) -> None:
    announced = allot("hash", drawn.with_name("zone.json"), "--seed", 9).stdout.strip()
    seed = int(hashlib.sha256(f"{announced} 3 17 42".encode()).hexdigest()[:12], 16)
    for status, lines in both(drawn):
        assert status == 0, lines
        assert {"Files", "Problem", "Result", "Rule 5", "Lottery", "Seed", "Optimum"} <= topics(lines, "holds")
        assert announced in lines and f"{seed} follows" in lines
    with zipfile.ZipFile(drawn) as archive:
        assert not any(b"Private" in archive.read(name) for name in archive.namelist())


def swap_a_winner(files: Files) -> None:
    winner, loser = (next(row for row in files["result"]["allotments"] if row["center"] == it) for it in "ab")
    winner["center"], loser["center"] = "b", "a"


def edit_a_choice(files: Files) -> None:
    files["problem"]["students"][3]["preferences"].reverse()


def drop_from_the_result(files: Files) -> None:
    files["result"]["allotments"].pop(7)


def drop_from_both(files: Files) -> None:
    drop_from_the_result(files)
    files["problem"]["students"].pop(7)


def take_another_seed(files: Files) -> None:
    files["problem"]["options"]["seed"] += 1


def take_another_seed_and_hide_the_draw(files: Files) -> None:
    take_another_seed(files)
    del files["problem"]["options"]["seed_from"]


def flatter_the_penalty(files: Files) -> None:
    files["result"]["summary"]["preference_penalty"] -= 1


@pytest.mark.parametrize(
    ("forge", "mends", "topic", "words"),
    [
        (swap_a_winner, "", "Files", ".json"),
        (swap_a_winner, "files", "Result", "the manifest states"),
        (swap_a_winner, "files result", "Lottery", "higher ticket"),
        (edit_a_choice, "files", "Problem", "the manifest states"),
        (edit_a_choice, "files problem", "Seed", "not the problem that was announced"),
        (drop_from_the_result, "files result", "Rule 1", "has no row"),
        (drop_from_both, "files problem result", "Seed", "not the problem that was announced"),
        (take_another_seed, "files result", "Seed", "not the one that seed_from gives"),
        (take_another_seed_and_hide_the_draw, "files result", "Lottery", "higher ticket"),
        (flatter_the_penalty, "files", "Figures", "preference_penalty is 15"),
        (lambda files: files.pop("certificate"), "files", "Optimum", "no certificate"),
    ],
)
def test_a_forgery_is_named(drawn: Path, forge: Callable[[Files], object], mends: str, topic: str, words: str) -> None:
    for status, lines in both(forged(drawn, forge, mends)):
        assert status == 1 and re.search(rf"^FAILS +{topic}: .*{words}", lines, re.MULTILINE), lines


def test_a_job_of_an_earlier_release_is_said_to_have_no_certificate(drawn: Path) -> None:
    def age(files: Files) -> None:
        del files["certificate"], files["result"]["summary"]["certified"]

    for status, lines in both(forged(drawn, age)):
        assert status == 0 and "earlier release" in lines and "Optimum" in topics(lines, "not shown"), lines


def test_a_failure_is_verified_and_added_seats_keep_the_draw(tmp_path: Path) -> None:
    for status, lines in both(audited(tmp_path, twenty_alike(seats_in_b=10))):
        assert status == 0 and "Failure" in topics(lines, "holds"), lines
    for status, lines in both(audited(tmp_path, twenty_alike(seats_in_b=10), "--seed-from", "7", "--add-seats")):
        assert status == 0 and "has since been given extra seats" in lines, lines


def test_a_revision_is_verified_and_must_keep_its_seats(tmp_path: Path) -> None:
    audited(tmp_path, json.loads((ROOT / "examples" / "exam.json").read_text()), "--seed-from", "7")
    (tmp_path / "late.json").write_text(json.dumps({"remove_students": ["2001"]}))
    revision = tmp_path / "revision.zip"
    allot("revise", *(tmp_path / f"{it}.json" for it in ("zone", "result", "late")), "--audit", revision)
    for status, lines in both(revision):
        assert status == 0 and "This is a revision" in lines, lines

    def renumber(files: Files) -> None:
        files["result"]["allotments"][0]["sittings"][0]["seat"] = 99

    for status, lines in both(forged(revision, renumber, "files result")):
        assert status == 1 and topics(lines, "FAILS") - {"Optimum"} == {"Rule 1"}, lines


def test_the_second_verifier_names_what_it_leaves_out_and_still_checks_the_hashes(tmp_path: Path) -> None:
    for example, feature in ("rooms", "rooms"), ("schools", "schools"):
        tables = [f"--{it.stem}={it}" for it in (ROOT / "examples" / example).glob("*.csv")]
        allot("solve", *tables, "--audit", tmp_path / "audit.zip")
        (first, first_lines), (second, lines) = both(tmp_path / "audit.zip")
        assert (first, second) == (0, 3), first_lines + lines
        assert feature in lines and topics(lines, "holds") == {"Files", "Problem", "Result"}


def random_zone(rng: random.Random) -> Json:
    cities = ["A", "Bé", 'C"']
    centers: list[Json] = [
        {"id": f"E{it}", "city": cities[it % 3], "capacity": rng.randint(1, 3), "rating": rng.randint(1, 3)}
        for it in range(6)
    ]
    kinds: list[Json] = [
        {"class": rng.randint(1, 3), "preferences": rng.sample(cities, rng.randint(1, 3))} for _ in range(6)
    ]
    options = {"on_shortage": "leave_unallotted", "seed": rng.getrandbits(64), "hold_back": rng.choice([0, 0, "30%"])}
    zone: Json = {"centers": centers, "options": options}
    if rng.random() < 0.6:
        zone["shifts"] = [{"id": "FN"}, {"id": "AN"}]
        zone["papers"] = [{"id": "P", "shifts": ["FN"]}, {"id": "Q"}]
        zone["facilities"] = ["ramp"]
        for center in centers[:3]:
            center["facilities"] = ["ramp"]
        for kind in kinds:
            kind["papers"] = rng.choice([["P"], ["Q"], ["P", "Q"]])
            kind["needs"] = rng.choice([[], [], ["ramp"]])
            kind["barred_centers"] = rng.choice([[], [], ["E4"]])
    if rng.random() < 0.3:
        zone["priority_by"] = "highest_score"
        for kind in kinds:
            kind["standing"] = kind.pop("class") * 1e-7
    zone["students"] = [{"id": f"S{it}", **rng.choice(kinds)} for it in range(13)]
    return zone


@pytest.mark.parametrize("seed", range(12))
def test_both_find_the_same_in_random_zones_with_students_moved(tmp_path: Path, seed: int) -> None:
    rng = random.Random(seed)
    honest = audited(tmp_path, random_zone(rng))
    assert [status for status, _ in both(honest)] == [0, 0], both(honest)

    def move(files: Files) -> None:
        one, other = rng.sample(files["result"]["allotments"], 2)
        if rng.random() < 0.7:
            one["student"], other["student"] = other["student"], one["student"]
        elif one["center"]:
            one["center"] = f"E{rng.randrange(6)}"

    for _ in range(10):
        first, second = (topics(lines, "FAILS") for _, lines in both(forged(honest, move, "files result")))
        # The second stops at rule 1, and counts fewer figures.
        if "Rule 1" in second:
            assert "Rule 1" in first
        else:
            assert first - {"Figures"} == second - {"Figures"}


def test_a_damaged_file_is_refused(drawn: Path, tmp_path: Path) -> None:
    whole = drawn.read_bytes()
    texts = unzipped(drawn)
    flipped = whole[:100] + bytes([whole[100] ^ 1]) + whole[101:]
    damaged = [b"", b"PK", whole[: len(whole) // 2], flipped]
    for changes in [
        {"xxhash.py": b""},
        {"manifest.json": b"[]"},
        {"manifest.json": b'{"format": 2}'},
        {"problem.json": b"[" * 100_000},
        {"result.json": b"{}"},
        {"kept.json": b'{"students": 1}'},
        {"kept.json": b'{"students": [{"student": "nobody", "center": "a"}]}'},
        {"kept.json": b'{"students": [{"student": "1", "center": "a"}, {"student": "1", "center": "a"}]}'},
        {"problem.json": gzip.compress(texts["problem.json"])},
        {"problem.json": texts["problem.json"].replace(b'"capacity":5', b'"capacity":NaN')},
        {"problem.json": texts["problem.json"].replace(b'"capacity":5', b'"capacity":5.5')},
        {"result.json": texts["result.json"].replace(b'{"summary"', b'{"error":{},"x"')},
        {"result.json": texts["result.json"].replace(b'{"summary"', b'{"allotments":[],"summary"')},
        {"kept.json": b'{"students": [], "students": []}'},
        # The manifest still states the hash of a result.
        {"result.json": b'{"error": {}}'},
    ]:
        damaged.append(zipped(tmp_path / "damaged.zip", texts | changes).read_bytes())
    with zipfile.ZipFile(zipped(tmp_path / "twice.zip", texts), "a") as archive, pytest.warns(match="Duplicate"):
        archive.writestr("verify.py", texts["verify.py"])
    damaged.append((tmp_path / "twice.zip").read_bytes())
    for content in damaged:
        (tmp_path / "damaged.zip").write_bytes(content)
        (first, message), (second, _) = both(tmp_path / "damaged.zip")
        assert (first, second) == (2, 2) and message.startswith("error: "), message


def test_an_announced_city_needs_its_announcement(drawn: Path, tmp_path: Path) -> None:
    kept = {"kept.json": b'{"students": [{"student": "1", "city": "A"}]}'}
    (first, message), (second, _) = both(zipped(tmp_path / "told.zip", unzipped(drawn) | kept))
    assert first == 2 and "lacks allows_moves" in message and second != 0


def test_a_malformed_end_or_an_overlong_value_is_refused(drawn: Path, tmp_path: Path) -> None:
    texts = unzipped(drawn)
    result, padding = texts["result.json"], b" " * (2 << 20)
    for name, text, words in [
        ("result.json", result.replace(b'{"summary"', b'{"error":5,"summary"'), "wrong type"),
        ("result.json", b'{"error": {"certified": "yes"}}', "certified must stand once"),
        ("result.json", b'{"error": {"certified": false, "certified": true}}', "certified must stand once"),
        ("result.json", result.replace(b'{"summary":{', b'{"summary":{' + padding), "is damaged"),
        ("kept.json", b'{"students": [{"student": "1",' + padding + b'"center": "a"}]}', "a row is too long"),
    ]:
        (status, message), _ = both(zipped(tmp_path / "malformed.zip", texts | {name: text}))
        assert status == 2 and words in message, message


def test_an_oversized_file_is_refused_by_its_stated_sizes(drawn: Path, tmp_path: Path) -> None:
    whole = bytearray(drawn.read_bytes())
    size_of_first = whole.index(b"PK\x01\x02") + 24
    for size, words in (3 << 30, "raise --max-body-bytes"), (10, "is damaged"):
        whole[size_of_first : size_of_first + 4] = size.to_bytes(4, "little")
        (tmp_path / "large.zip").write_bytes(whole)
        (first, message), (second, _) = both(tmp_path / "large.zip")
        assert (first, second) == (2, 2) and words in message, message
