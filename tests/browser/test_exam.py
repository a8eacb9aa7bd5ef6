"""A whole exam on the page. tests/end_to_end/exams.rs works out the example's seats."""

import csv
import gzip
import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect
from steps import change, choose_tables, downloaded, drop, fits_the_screen, lines, opened, press, rows, tile

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples" / "exam"
# A real exam belongs to others, and stands outside the project.
JAM = ROOT.parent / "shared" / "zones" / "jam-2016-exam.json.gz"


def cells(page, label):
    expect(rows(page, label).first).to_be_visible()
    return [row.locator("td").all_text_contents() for row in rows(page, label).all()]


def allot(page, service, folder):
    page.goto(service.start().address)
    choose_tables(page, folder)
    page.get_by_label("Zone").fill("west")
    press(page, "Allot seats")


def open_roll(page, center, shift):
    press(page, "Centers", "link")
    page.get_by_label("Find a center").fill(center)
    press(page, center, "link")
    press(page, shift, "link")
    expect(page.get_by_role("heading", name=f"Roll of {shift}")).to_be_visible()


def test_two_spreadsheets_become_the_roll_of_one_center_and_shift(page, service):
    allot(page, service, EXAMPLE)
    assert cells(page, "Shifts") == [["FN", "87.5%", "7", "8", "3"], ["AN", "100%", "6", "6", "2"]]
    expect(page.get_by_text("Largest departure: 0. Of one class: 0.5.")).to_be_visible()
    assert [row[:2] for row in cells(page, "Shifts of English")] == [["FN", "2"], ["AN", "2"], ["Share", "2"]]

    open_roll(page, "K1", "AN")
    expect(page.get_by_text("4 of 4 seats taken over all shifts, by 3 students")).to_be_visible()
    shown = cells(page, "Roll")
    assert [seat for seat, *_ in shown] == ["1", "2"]
    assert sorted(rest for _, *rest in shown) == [["2003", "Statistics", "1st"], ["2004", "Statistics", "1st"]]
    roll = downloaded(page, "CSV")
    assert roll.suggested_filename == "allotment-west-K1-AN.csv"
    assert [[line["seat"], line["student"]] for line in lines(roll)] == [row[:2] for row in shown]

    page.reload()
    press(page, "2003", "link")
    sittings = cells(page, "Sittings")
    assert [row[:2] for row in sittings] == [["Maths", "FN"], ["Statistics", "AN"]]
    assert [sittings[1][2], "2003"] in [row[:2] for row in shown]


def test_lists_and_rolls_are_narrowed_to_a_shift(page, service):
    page.goto(service.start().address)
    press(page, "Try an exam with shifts")
    press(page, "Cities", "link")
    assert cells(page, "Cities")[0] == ["Kochi", "7", "8", "6", "2", "5", "2"]
    page.get_by_role("combobox", name="Shift").select_option("FN")
    assert cells(page, "Cities") == [["Kochi", "100%", "4", "4"], ["Thrissur", "75.0%", "3", "4"]]
    press(page, "Kochi", "link")
    expect(rows(page, "Roll")).to_have_count(4)
    page.get_by_role("combobox", name="Shift").select_option("")
    expect(rows(page, "Roll")).to_have_count(6)

    page.goto(page.url + "/Evening")
    expect(page.get_by_role("alert")).to_contain_text('Its shifts are "FN"')
    page.refusals = ["404"]


def test_a_sheet_is_printed_for_one_city_and_shift(page, service):
    page.goto(service.start().post(EXAMPLE.with_suffix(".json").read_text()) + "/print")
    page.get_by_label("Papers for").select_option(label="Kochi")
    page.get_by_role("combobox", name="Shift").select_option("AN")
    sheet = opened(page, "Attendance sheet").locator("tbody").all_inner_texts()
    assert sorted(re.findall(r"\b20[01]\d\b", " ".join(sheet))) == ["2003", "2004"]


def test_a_table_of_shifts_is_dropped_in_with_the_others(page, service):
    page.goto(service.start().address)
    page.get_by_label("Zone").fill("west")
    files = [[name, (EXAMPLE / name).read_text()] for name in ["students.csv", "centers.csv"]]
    drop(page, [*files, ["shifts.csv", "Shift,Name\nFN,Early\nAN,Late\n"]])
    expect(page.get_by_text("shifts.csv")).to_be_visible()
    press(page, "Allot seats")
    assert [row[0] for row in cells(page, "Shifts")] == ["FN Early", "AN Late"]


def test_one_shift_of_one_center_is_closed(page, service, tmp_path):
    page.goto(service.start().post(EXAMPLE.with_suffix(".json").read_text()) + "/revise")
    change(page, "Close a shift", {"Close one shift of": "K1"})
    page.get_by_label("In the shift").select_option("AN")
    press(page, "Add to: Close one shift of")
    press(page, "Revise")
    # Thrissur is full in AN too.
    expect(page.get_by_text("At least 2 more seats would be needed.")).to_be_visible()
    assert cells(page, "Shortages") == [["Kochi, Thrissur", "AN", "Statistics", "2", "0", "2"]]

    press(page, "change the revision", "link")
    (tmp_path / "new.csv").write_text("Center,City,Seats\nT2,Thrissur,2\n")
    page.get_by_label("New or changed centers", exact=True).set_input_files(tmp_path / "new.csv")
    press(page, "Revise")
    expect(rows(page, "Moves").locator("a")).to_have_text(["2003", "K1", "T2", "2004", "K1", "T2"])
    expect(rows(page, "Moves").first).to_contain_text("T2ThrissurMaths, FN, seat 1")


def test_a_dropped_table_of_closed_shifts_closes_them(page, service):
    page.goto(service.start().post(EXAMPLE.with_suffix(".json").read_text()) + "/revise")
    page.get_by_label("Seat as many as possible").check()
    drop(page, [["closed shifts.csv", "Center Code,Shift\nK1,AN\n"]])
    press(page, "Revise")
    press(page, "See who", "link")
    expect(rows(page, "Students without a seat").locator("a")).to_have_text(["2003", "2004"])
    expect(rows(page, "Students without a seat").first).to_contain_text("a seat for each of their papers")


def test_names_of_shifts_papers_and_needs_stay_text_and_fit_a_phone(page, service, tmp_path):
    def named(noun):
        return f"<img src=x onerror=alert(1)>\"'&amp;/%2F?#, {noun}"

    shift, paper, need = map(named, ["shift", "paper", "need"])
    student = {"class": 1, "preferences": ["A"], "needs": [need]}
    problem = {
        "shifts": [{"id": shift, "name": named("name")}, {"id": "AN"}],
        "papers": [{"id": paper}],
        "facilities": [need],
        "centers": [{"id": "Hall, 1", "city": "A", "capacity": {shift: 1}, "facilities": [need]}],
        "students": [{"id": "One", **student}],
    }
    page.set_viewport_size({"width": 360, "height": 740})

    def shows(text):
        expect(page.locator("body")).to_contain_text(text)
        assert page.locator("img[src=x]").count() == 0
        assert fits_the_screen(page)

    page.goto(service.start().post(problem))
    shows(need)
    downloaded(page, "Report to sign").save_as(tmp_path / "report.html")
    open_roll(page, "Hall, 1", shift)
    shows(paper)
    press(page, "One", "link")
    shows("Sits at")
    press(page, "Revise", "link")
    change(page, "Close a shift", {"Close one shift of": "Hall, 1"})
    page.get_by_label("In the shift").select_option(shift)
    shows(named("name"))
    press(page, "Revise")
    expect(rows(page, "Shortages")).to_contain_text(shift)
    shows(paper)
    page.goto((tmp_path / "report.html").as_uri())
    shows(need)


def write_tables(zone, folder):
    """The exam as a board would have it: two tables, and no list of shifts or papers."""

    def write(name, table):
        with (folder / name).open("w", newline="") as file:
            csv.writer(file).writerows(table)

    def padded(values, length):
        return [*values, *[""] * (length - len(values))]

    centers = [["Center Code", "City", "Seats FN", "Seats AN", "Rating", "Accessible"]]
    for center in zone["centers"]:
        seats = [center["capacity"].get(shift, 0) for shift in ["FN", "AN"]]
        access = "Yes" if center["facilities"] else "No"
        centers.append([center["id"], center["city"], *seats, center["rating"], access])
    write("centers.csv", centers)

    shift_of = {paper["id"]: paper["shifts"][0] for paper in zone["papers"]}
    most = max(len(student["preferences"]) for student in zone["students"])
    choices = [f"Choice {rank + 1}" for rank in range(most)]
    students = [["Roll No", "Class", *choices, "Paper 1", "Shift 1", "Paper 2", "Shift 2", "Needs Accessible Center"]]
    for student in zone["students"]:
        papers = [cell for paper in student["papers"] for cell in (paper, shift_of[paper])]
        need = "Yes" if student.get("needs") else "No"
        students.append(
            [student["id"], student["class"], *padded(student["preferences"], most), *padded(papers, 4), need]
        )
    write("students.csv", students)


@pytest.mark.skipif(not JAM.exists(), reason="the JAM 2016 exam is not at hand")
def test_jam_2016_goes_from_two_spreadsheets_to_a_roll(page, service, tmp_path):
    zone = json.loads(gzip.decompress(JAM.read_bytes()))
    write_tables(zone, tmp_path)
    allot(page, service, tmp_path)
    # The optimum, which HiGHS proves too, has a penalty of 1,421 on 126 centers.
    expect(tile(page, "Centers used")).to_have_text("126")
    expect(tile(page, "Best possible")).to_have_text("Proven")
    result = json.loads(downloaded(page, "JSON").path().read_text())
    assert result["summary"]["preference_penalty"] == 1421

    expected = sorted(
        (sitting["seat"], row["student"], sitting["paper"])
        for row in result["allotments"]
        for sitting in row["sittings"]
        if (row["center"], sitting["shift"]) == ("101", "AN")
    )
    open_roll(page, "101", "AN")
    assert [(int(seat), student, paper) for seat, student, paper, _ in cells(page, "Roll")] == expected
    roll = lines(downloaded(page, "CSV"))
    assert [(int(line["seat"]), line["student"], line["paper"]) for line in roll] == expected
    assert [seat for seat, *_ in expected] == list(range(1, len(expected) + 1))
