"""One story: solve with names, publish, print, flood, revise, look up, publish, reissue."""

import re
import subprocess
import zipfile

import made_up_zone
from made_up_zone import IN_K1, INDIAN_NAMES, roll_number
from playwright.sync_api import expect
from steps import (
    banner,
    change,
    choose_tables,
    downloaded,
    job_id,
    keep,
    lines,
    look_up,
    opened,
    press,
    publish,
    revise,
    rows,
    tile,
)

MARKUP = "<img src=x onerror=alert(1)>"
FORMULA = "=SUM(1,2)"
NAMES = made_up_zone.names([*INDIAN_NAMES.values(), MARKUP, FORMULA])
K1_ROLL = [roll_number(number) for number in range(1, IN_K1 + 1)]
WITHDRAWN = K1_ROLL[-1]


def poppler(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def assert_prints_all_of_k1(page, pdf, headers):
    page.pdf(path=pdf, format="A4", prefer_css_page_size=True)
    sheets = poppler("pdftotext", "-layout", pdf, "-").split("\f")[:-1]
    assert sorted(re.findall(r"S\d{5}", "".join(sheets))) == K1_ROLL
    assert len(sheets) > 1
    for sheet in sheets:
        assert [header for header in headers if header.lower() not in sheet.lower()] == [], sheet


def assert_prints_the_names(page, pdf):
    first_sheet = poppler("pdftotext", "-l", "1", pdf, "-")
    assert MARKUP in first_sheet
    assert FORMULA in first_sheet
    # Joined letters do not come back out of a PDF as they went in. A script printed as boxes would have no font in it.
    fonts = poppler("pdffonts", pdf)
    for script, name in INDIAN_NAMES.items():
        expect(page.locator("body")).to_contain_text(name)
        # Urdu's letters are in fonts of many names.
        assert script in fonts or script == "Urdu"


def solve_with_names(page, service):
    made_up_zone.write(service.folder, NAMES)
    page.goto(service.start().address)
    choose_tables(page, service.folder)
    keep(page, "students.csv: Name")
    keep(page, "centers.csv: Address")
    page.get_by_label("Zone").fill("kerala")
    press(page, "Allot seats")
    expect(tile(page, "First choice")).to_have_text("100%")
    expect(banner(page)).to_have_count(0)
    return job_id(page)


def print_the_papers(page, folder):
    press(page, "Centers", "link")
    press(page, "K1", "link")
    expect(rows(page, "Roll")).to_have_count(IN_K1)
    assert_prints_all_of_k1(page, folder / "roll.pdf", ["Student", "Name"])
    assert_prints_the_names(page, folder / "roll.pdf")
    attendance = opened(page, "Attendance sheet")
    assert_prints_all_of_k1(attendance, folder / "attendance.pdf", ["Riverside College", "Roll", "Name", "Signature"])
    assert_prints_the_names(attendance, folder / "attendance.pdf")
    attendance.close()

    press(page, "Print", "link")
    with zipfile.ZipFile(downloaded(page, "Download the ZIP").path()) as archive:
        papers = {name: archive.read(name).decode() for name in archive.namelist()}
    assert {center for center in ["K1", "K2", "T1"] for name in papers if center in name} == {"K1", "K2", "T1"}
    assert set(re.findall(r"S\d{5}", "".join(papers.values()))) == set(NAMES)
    assert not any("555-0001" in paper for paper in papers.values())

    page.get_by_label("Papers for").select_option(label="K1 · Riverside College · Kochi")
    door_list = opened(page, "Door list")
    assert_prints_all_of_k1(door_list, folder / "door-list.pdf", ["Riverside College", "Roll"])
    door_list.close()


def flood_k1(page):
    press(page, "Revise", "link")
    change(page, "Close a center", {"Centers to close": "K1"})
    page.get_by_label("Send the center's students to").fill("Thrissur")
    change(page, "Withdraw students")
    page.get_by_label("Students who have withdrawn").fill(WITHDRAWN)
    revise(page)
    expect(banner(page)).to_contain_text("This job is a draft.")
    expect(page.locator(".changes")).to_contain_text("Riverside College")
    for title, count in [("New admit cards", "475"), ("Seats lost", "0"), ("Withdrawn", "1")]:
        expect(tile(page, title)).to_have_text(count)
    expect(page.get_by_text("Nobody is displaced")).to_be_visible()
    move = [K1_ROLL[0], NAMES[K1_ROLL[0]], "K1 Riverside CollegeKochi", "T1 Town HallThrissur", "closed"]
    expect(rows(page, "Moves").first.locator("td")).to_contain_text(move)
    return job_id(page)


def test_a_center_floods_after_the_admit_cards_went_out(page, service, tmp_path):
    first = solve_with_names(page, service)
    publish(page)
    print_the_papers(page, tmp_path)
    second = flood_k1(page)

    # Until the revision is published, the caller's seat is the old one.
    look_up(page, " s00002 ")
    old_seat = "Sits at Riverside College (K1) in Kochi"
    expect(page.get_by_role("status")).to_contain_text([old_seat, "In this job they would sit at Town Hall (T1)"])

    press(page, "Result", "link")
    assert "475 new admit cards, 0 seats lost, 1 withdrawn, 0 displaced" in publish(page)
    reissue = downloaded(page, "CSV", "Cards to reissue")
    assert second[-8:] in reissue.suggested_filename
    cards = {card["student"]: card for card in lines(reissue)}
    assert sorted(cards) == K1_ROLL[:-1]
    assert {card["center"] for card in cards.values()} == {"T1"}
    assert [cards[roll]["Name"] for roll in K1_ROLL[:6]] == [*INDIAN_NAMES.values(), MARKUP, f"'{FORMULA}"]
    assert len(lines(downloaded(page, "CSV", "These moves"))) == IN_K1

    # An old bookmark leads to the new seat.
    page.goto(f"{service.address}/#/jobs/{first}/students/S00005")
    expect(banner(page)).to_contain_text(f"replaced by job {second[-8:]}")
    expect(page.get_by_role("status")).to_contain_text(["Sits at Town Hall (T1)", "would sit at Riverside College"])
    press(page, "Open the job in force", "link")
    expect(banner(page)).to_have_count(0)
    expect(page.locator(".particulars dd")).to_have_text([MARKUP, "3 Temple Square"])
    expect(page.locator(".reasons")).to_contain_text("Why were they moved from Riverside College (K1) in Kochi?")

    press(page, "Home of this zone", "link")
    expect(rows(page, "Jobs").locator(".status")).to_have_text(["In force", "Replaced"])
    expect(rows(page, "Jobs").first).to_contain_text("Riverside College")
    expect(rows(page, "Publications")).to_contain_text(["In force", f"Replaced by job {second[-8:]}"])
