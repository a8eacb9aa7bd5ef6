"""From spreadsheets with rooms to the printed sheet of one room, and a room that closes."""

import re
import subprocess

from conftest import ROOT
from playwright.sync_api import expect
from steps import (
    change,
    choose_file,
    choose_tables,
    downloaded,
    keep,
    lines,
    look_up,
    opened,
    press,
    revise,
    rows,
    tile,
)


def printed(tab, pdf):
    """The text of each page."""
    tab.pdf(path=pdf, prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], check=True, capture_output=True, text=True).stdout
    tab.close()
    return text.split("\f")[:-1]


def test_from_spreadsheets_to_the_sheet_of_one_room(page, service, tmp_path):
    # Two rooms are the fewest for six students: the three men in G1, and the three women in their G2.
    page.goto(service.start().address)
    choose_tables(page, ROOT / "examples" / "rooms")
    expect(page.get_by_label("centers.csv: Only For holds")).to_have_value("only_for")
    expect(page.get_by_label("students.csv: Gender holds")).to_have_value("tags")
    keep(page, "students.csv: Name")
    page.get_by_label("Zone").fill("school")
    press(page, "Allot seats")
    expect(tile(page, "Rooms used")).to_have_text("2")

    press(page, "Print", "link")
    assert len(printed(opened(page, "Attendance sheet"), tmp_path / "all.pdf")) == 2
    page.get_by_label("Papers for").select_option(label="K1 · North Hall · All")
    page.get_by_label("Room").select_option("G2")
    [sheet] = printed(opened(page, "Attendance sheet"), tmp_path / "room.pdf")
    assert "Room G2, only for Women" in sheet
    seats = re.findall(r"(\d) +A\d +(\w+)", sheet)
    assert [seat for seat, _ in seats] == ["4", "5", "6"]
    assert sorted(name for _, name in seats) == ["Asha", "Chitra", "Esha"]
    assert {card["room"] for card in lines(downloaded(page, "CSV", "All cards"))} == {"G2"}

    look_up(page, "A2")
    expect(page.get_by_role("status")).to_contain_text("in room G1")
    press(page, "room G1", "link")
    expect(page.get_by_role("heading", name="Roll of room G1")).to_be_visible()
    expect(rows(page, "Roll")).to_have_count(3)
    page.get_by_label("Room").select_option("")
    expect(rows(page, "Rooms of the center")).to_contain_text(["100%", "Women", "Not needed"])

    press(page, "Revise", "link")
    change(page, "Close a room", {"Close one room of": "K1"})
    page.get_by_label("The room", exact=True).fill("G1")
    choose_file(page, service, "New or changed rooms", "rooms.csv", "Center Code,Room,Seats\nK1,G3,3\n")
    revise(page)
    expect(tile(page, "New admit cards")).to_have_text("3")
    expect(rows(page, "Moves").first).to_contain_text(re.compile("room G1.*room G3"))


def test_those_beyond_their_longest_trip_are_listed(page, service):
    # Y is 11.1 km from both, and X has one seat.
    page.goto(service.start().address)
    choose_file(page, service, "Students", "students.csv", "Roll No,Lat,Long\nA1,27,85\nA2,27,85\n")
    choose_file(page, service, "Centers", "centers.csv", "Code,Seats,Lat,Long\nX,1,27,85\nY,1,27.1,85\n")
    page.get_by_text("Schools, and seats near home").first.click()
    page.get_by_label("A center near home", exact=True).check()
    page.get_by_label("Longest trip, in km").fill("10")
    page.get_by_label("Zone").fill("board")
    press(page, "Allot seats")
    expect(rows(page, "Students beyond their limit")).to_contain_text(["11 km"])
    assert [row["center"] for row in lines(downloaded(page, "CSV", "Download these students"))] == ["Y"]
