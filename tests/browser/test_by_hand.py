"""Late changes that are typed, seats held back, and positions that are given late."""

import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect
from steps import (
    change,
    choose_file,
    choose_tables,
    downloaded,
    job_id,
    lines,
    look_up,
    press,
    publish,
    revise,
    rows,
    tile,
)

EXAM = Path(__file__).resolve().parents[2] / "examples" / "exam.json"
POSITIONS = "City,Latitude,Longitude\nKochi,9.93,76.27\nThrissur,10.52,76.21\n"
# Everyone wants Kochi. Its two seats go to the two highest classes, and S3 and S4 sit in Thrissur.
ZONE = {
    "centers": [
        {"id": "K1", "name": "North Hall", "city": "Kochi", "capacity": 2},
        {"id": "T1", "name": "Town Hall", "city": "Thrissur", "capacity": 9},
    ],
    "students": [{"id": f"S{it}", "class": it, "preferences": ["Kochi", "Thrissur"]} for it in [1, 2, 3, 4]],
}


def test_a_student_is_moved_from_their_lookup_and_the_displaced_are_shown_before_publish(page, service):
    page.goto(service.start().post(ZONE))
    publish(page)
    look_up(page, "S4")
    press(page, "Move this student", "link")
    expect(page.get_by_label("To the center")).to_be_focused()
    page.keyboard.type("K1\n")
    expect(page.locator(".chips li")).to_contain_text(["S4 to K1 (North Hall)"])
    revise(page)

    displaced = rows(page, "Displaced students")
    expect(page.get_by_role("heading", name="1 student would be displaced")).to_be_visible()
    expect(displaced.locator("a")).to_have_text(["S2", "K1", "T1"])
    assert displaced.bounding_box()["y"] < page.get_by_role("button", name="Publish").bounding_box()["y"]
    assert "2 new admit cards, 0 seats lost, 0 withdrawn, 1 displaced" in publish(page)


def test_seats_that_were_held_back_take_a_moved_student(page, service):
    page.goto(service.start().address)
    choose_file(page, service, "Or all in one", "zone.json", ZONE)
    page.get_by_label("Zone").fill("west")
    page.get_by_label("Seats to hold back").fill("1")
    press(page, "Allot seats")
    press(page, "Centers", "link")
    expect(page.get_by_role("columnheader")).to_contain_text(["Seated", "Seats", "Held back"])
    expect(rows(page, "Centers").locator(".figure")).to_have_text(["1", "1", "1", "1", "3", "8", "1", "1"])

    press(page, "Revise", "link")
    change(page, "Move a student", {"Roll number": "s4", "To the center": "K1"})
    revise(page)
    expect(rows(page, "Moves").locator("a")).to_have_text(["S4", "T1", "K1"])
    expect(page.get_by_text("Nobody is displaced")).to_be_visible()


def test_students_move_up_into_new_seats_only_on_request(page, service):
    first = service.start().post(ZONE)
    page.goto(f"{first}/revise")
    change(
        page, "Add a center", {"New center's code": "K2", "Its name": "Annexe", "Its city": "Kochi", "Its seats": "1"}
    )
    revise(page)
    expect(page.get_by_text("Nobody moves.")).to_be_visible()

    page.goto(f"{first}/revise")
    change(page, "Fill free seats")
    page.get_by_label("Move students up").check()
    revise(page)
    expect(rows(page, "Moves").locator("td")).to_contain_text(["S3", "T1 Town HallThrissur", "K2 AnnexeKochi"])


def test_lost_seats_are_not_counted_as_new_cards(page, service):
    page.goto(service.start().post(ZONE) + "/revise")
    change(page, "Change seats", {"Change the seats of": "T1", "Seats it now has": "1"})
    page.get_by_label("Seat as many as possible").check()
    revise(page)
    expect(page.locator(".changes li")).to_contain_text(["T1", "“If seats run short” to “Seat as many"])
    expect(tile(page, "Seats lost")).to_have_text("1")
    expect(tile(page, "New admit cards")).to_have_text("0")
    expect(rows(page, "Displaced students").locator("td")).to_contain_text(["S4", "T1", "No seat"])

    downloaded(page, "Report to sign").save_as(service.folder / "report.html")
    page.goto((service.folder / "report.html").as_uri())
    section = page.locator("section", has_text="What this revision changes")
    expect(section.locator("li")).to_contain_text(["T1", "Changed the options"])
    # New cards, seats lost, displaced and withdrawn.
    expect(section.locator("td")).to_have_text(["0", "1", "1", "0"])


def test_the_seats_of_one_shift_are_changed(page, service):
    page.goto(service.start().post(EXAM.read_text()) + "/revise")
    change(page, "Change seats", {"Change the seats of": "T1", "Seats it now has": "7"})
    page.get_by_role("combobox", name="In", exact=True).select_option("AN")
    revise(page)
    *_, town_hall = service.get(f"jobs/{job_id(page)}/overview")["centers"]
    assert [shift["capacity"] for shift in town_hall["shifts"]] == [4, 7]


def test_slips_make_no_job(page, service):
    page.goto(service.start().post(ZONE) + "/revise")
    change(page, "Add a center", {"New center's code": "K1", "Its city": "Kochi", "Its seats": "5"})
    change(page, "Close a city")
    press(page, "Revise")
    expect(page.get_by_label("New center's code", exact=True)).to_be_focused()

    change(page, "Add a center", {"New center's code": "", "Its city": "", "Its seats": ""})
    change(page, "Move a student", {"Roll number": "S9", "To the center": "K1"})
    press(page, "Revise")
    expect(page.get_by_role("alert")).to_contain_text("no student “S9”")

    change(page, "Move a student", {"Roll number": "", "To the center": ""})
    change(page, "Close a city", {"Cities to close": "Thrissur"})
    page.get_by_label("Send the city's students to").fill("Kochi")
    press(page, "Revise")
    expect(rows(page, "Faults")).to_contain_text(re.compile("Typed above.*Kochi"))
    page.refusals = ["404", "422"]
    assert len(service.get("jobs")["items"]) == 1


def test_a_file_does_not_silence_a_typed_move(page, service):
    page.goto(service.start().post(ZONE) + "/revise")
    change(page, "Move a student", {"Roll number": "S1", "To the center": "T1"})
    choose_file(page, service, "Late students", "late.csv", "Roll No,Class,Choice 1\nS5,4,Thrissur\n")
    press(page, "Revise")
    expect(page.get_by_role("alert")).to_contain_text("late.csv and what you typed both change the same list")


def test_the_result_takes_positions_for_its_map(page, service):
    page.goto(service.start().post(ZONE))
    page.get_by_text("See this on a map").click()
    choose_file(page, service, "Cities' positions", "cities.csv", POSITIONS)
    press(page, "Draw the map")
    expect(page.locator(".map svg")).to_contain_text("Thrissur")
    expect(page.get_by_text("Nobody moves.")).to_be_visible()


def test_a_shortage_takes_positions_for_the_nearest_city(page, service):
    students = [{**student, "preferences": ["Kochi"]} for student in ZONE["students"]]
    page.goto(service.start().post({**ZONE, "students": students}))
    press(page, "Send the rest to the nearest city with room")
    page.refusals = ["422"]
    choose_file(page, service, "Cities' positions", "cities.csv", POSITIONS)
    press(page, "Send them with these positions")
    expect(rows(page, "Seated students").locator("td:nth-child(3)")).to_have_text(["Kochi"] * 2 + ["Thrissur"] * 2)


def test_a_new_center_gets_a_position_and_an_address_and_only_its_papers_are_printed(page, service):
    def center(code, latitude):
        return {
            "id": code,
            "city": "Kochi",
            "capacity": 1,
            "latitude": latitude,
            "longitude": 76,
            "address": "Old Road",
        }

    def student(code, latitude):
        return {"id": code, "class": 1, "preferences": ["Kochi"], "latitude": latitude, "longitude": 76, "who": "Asha"}

    zone = {
        "keep": ["address", "who"],
        "centers": [center("K1", 9.9), center("K2", 10.0)],
        "students": [student("S1", 9.9), student("S2", 10.0)],
        "options": {"within_city": "nearest"},
    }
    page.goto(service.start().post(zone))
    publish(page)
    press(page, "Revise", "link")
    change(page, "Close a center", {"Centers to close": "K1"})
    change(page, "Add a center", {"New center's code": "K3", "Its city": "Kochi", "Its seats": "5"})
    change(page, "Add a center", {"Its latitude": "9.91", "Its longitude": "76", "address": "New Road"})
    revise(page)
    publish(page)

    press(page, "Print", "link")
    page.get_by_label("Names from the column").select_option("who")
    with zipfile.ZipFile(downloaded(page, "Only what has changed").path()) as archive:
        papers = {name: archive.read(name).decode() for name in archive.namelist()}
    assert sorted(papers) == ["admit-cards.csv", "attendance/center-K3.html", "door-lists/center-K3.html"]
    assert papers["admit-cards.csv"].splitlines()[1:] == ["S1,K3,,Kochi,Asha,New Road"]
    assert "Asha" in papers["attendance/center-K3.html"]


def test_one_sitting_gets_seat_numbers_on_request(page, service):
    page.goto(service.start().address)
    choose_tables(page, service.tables)
    page.get_by_label("Zone").fill("west")
    page.get_by_label("Number the seats").check()
    press(page, "Allot seats")
    press(page, "Print", "link")
    cards = lines(downloaded(page, "CSV", "All cards"))
    assert len(cards) == 8
    for center in {card["center"] for card in cards}:
        seats = sorted(int(card["seat_1"]) for card in cards if card["center"] == center)
        assert seats == list(range(1, len(seats) + 1))
