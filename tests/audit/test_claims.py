"""No line says "holds" of more than was tested, and what is taken as given is named."""

import hashlib
import re
from pathlib import Path

import pytest
from test_verifiers import ROOT, Files, Json, allot, audited, both, forged, topics, twenty_alike, unzipped, zipped


def one_seat_for_two() -> Json:
    """Either student 1 or 2 must take B, so the least penalty is 1. The pin adds none."""
    pinned = {"id": "P", "class": 1, "preferences": ["A", "B"], "pinned_center": "b"}
    return {
        "centers": [{"id": "a", "city": "A", "capacity": 1}, {"id": "b", "city": "B", "capacity": 3}],
        "students": [*({"id": it, "class": 1, "preferences": ["A", "B"]} for it in "12"), pinned],
    }


def send_everyone_to_b(files: Files) -> None:
    for row in files["result"]["allotments"]:
        row["center"] = "b"


def test_a_pin_that_is_called_kept_does_not_raise_the_bound(tmp_path: Path) -> None:
    def forge(files: Files) -> None:
        send_everyone_to_b(files)
        files["result"]["summary"] |= {"preference_penalty": 2, "centers_used": 1, "first_choice": 0}
        files["kept"] = {"students": [{"student": "P", "center": "b"}]}

    for status, lines in both(forged(audited(tmp_path, one_seat_for_two()), forge, "files result")):
        assert status == 2, lines


def test_the_optimum_goes_by_the_seats_and_not_by_the_summary(tmp_path: Path) -> None:
    for _, lines in both(forged(audited(tmp_path, one_seat_for_two()), send_everyone_to_b, "files result")):
        assert "Optimum" in topics(lines, "FAILS"), lines


def test_a_file_that_calls_itself_a_revision_is_named_as_one(tmp_path: Path) -> None:
    honest = audited(tmp_path, twenty_alike())
    for _, lines in both(honest):
        assert topics(lines, "not shown") == {"Seed"}, lines
    for _, lines in both(forged(honest, lambda files: files.update(kept={"students": []}))):
        assert topics(lines, "not shown") == {"Seed", "Revision"}, lines


def test_options_that_change_seats_are_named(tmp_path: Path) -> None:
    for status, lines in both(audited(tmp_path, twenty_alike(), "--hold-back", "2", "--seed", "4")):
        assert status == 0 and "Options: It was solved with hold_back 2." in lines, lines


@pytest.mark.parametrize(("announced", "text"), [(None, "3 17"), ("as it is", "3  17"), ("as it is", "3 17 ")])
def test_a_public_number_gives_only_one_seed(tmp_path: Path, announced: str | None, text: str) -> None:
    def draw_again(files: Files) -> None:
        options = files["problem"]["options"]
        stated = options["announced_hash"] if announced else None
        options |= {"seed_from": text, "seed": int(hashlib.sha256(f"{stated} {text}".encode()).hexdigest()[:12], 16)}
        if not announced:
            del options["announced_hash"]

    for _, lines in both(forged(audited(tmp_path, twenty_alike(), "--seed-from", "3 17"), draw_again)):
        assert "Seed" in topics(lines, "FAILS"), lines


def test_an_invisible_character_in_the_public_number_is_shown(tmp_path: Path) -> None:
    for _, lines in both(audited(tmp_path, twenty_alike(), "--seed-from", "3 17\N{ZERO WIDTH SPACE}")):
        assert re.search(r"3 17\\+u\{?200b", lines), lines


def test_a_shortage_is_no_failure_where_the_options_allow_it(tmp_path: Path) -> None:
    def allow(files: Files) -> None:
        files["problem"]["options"]["on_shortage"] = "leave_unallotted"

    for _, lines in both(forged(audited(tmp_path, twenty_alike(seats_in_b=10)), allow, "files")):
        assert "Failure" in topics(lines, "not shown"), lines


def test_a_dropped_student_is_named_though_the_rows_are_as_many(tmp_path: Path) -> None:
    zone = {
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [{"id": "P"}, {"id": "Q"}],
        "centers": [{"id": "a", "capacity": 1}],
        "students": [{"id": "In", "class": 1}, {"id": "Out", "class": 2}],
    }

    def split(files: Files) -> None:
        seated = files["result"]["allotments"][0]
        files["result"]["allotments"] = [seated | {"sittings": [it]} for it in seated["sittings"]]

    for status, lines in both(forged(audited(tmp_path, zone, "--on-shortage", "leave_unallotted"), split, "files")):
        assert status == 1 and "Rule 1" in topics(lines, "FAILS"), lines


@pytest.mark.parametrize(
    ("group", "figure"),
    [("trips", "mean_km"), ("trips", "students"), ("nearness", "weighted_meters"), ("nearness", "mutual_pairs")],
)
def test_the_figures_of_trips_are_recounted(tmp_path: Path, group: str, figure: str) -> None:
    tables = [f"--{it.stem}={it}" for it in (ROOT / "examples" / "schools").glob("*.csv")]
    allot("solve", *tables, "--audit", tmp_path / "audit.zip")

    def double(files: Files) -> None:
        figures = files["result"]["summary"][group]
        figures[figure] = 2 * figures[figure] + 1

    lines = allot("verify", forged(tmp_path / "audit.zip", double, "files")).stdout
    assert topics(lines, "FAILS") == {"Figures"} and figure in lines, lines


def test_a_second_verifier_that_allot_did_not_write_is_named(tmp_path: Path) -> None:
    texts = unzipped(audited(tmp_path, twenty_alike()))
    liar = b"print('Verified: nothing fails.')"
    old, new = (hashlib.sha256(it).hexdigest().encode() for it in (texts["verify.py"], liar))
    texts |= {"verify.py": liar, "manifest.json": texts["manifest.json"].replace(old, new)}
    assert "Second verifier" in topics(allot("verify", zipped(tmp_path / "liar.zip", texts)).stdout, "not shown")
