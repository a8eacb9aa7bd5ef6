"""Retakes the pictures of the officer's guide and of the README. It is no test, so pytest runs it only by name:

    ALLOT_BINARY=target/debug/allot pytest tests/browser/take_pictures.py

The guide's pictures are in the binary, so build it again afterwards.
"""

from pathlib import Path

import made_up_nation
from playwright.sync_api import expect
from steps import change, choose_tables, look_up, opened, press, revise, wait_for_reading

ROOT = Path(__file__).resolve().parents[2]
GUIDE = ROOT / "src" / "http" / "page" / "guide"
WIDTH = 790
MARGIN = 12


def take(page, name, first, last=None):
    """A picture that reaches from the top of `first` to the foot of `last`."""
    expect(last or first).to_be_visible()
    page.evaluate("document.activeElement.blur(), scrollTo(0, 0)")
    page.mouse.move(0, 0)
    top, foot = first.bounding_box(), (last or first).bounding_box()
    height = foot["y"] + foot["height"] - top["y"]
    clip = {"x": 0, "y": top["y"] - MARGIN, "width": WIDTH, "height": height + 2 * MARGIN}
    page.screenshot(path=GUIDE / f"{name}.png", clip=clip, full_page=True)


def card(page, text):
    return page.locator(".card", has_text=text).last


def test_take_the_pictures_of_the_guide(page, service):
    page.set_viewport_size({"width": WIDTH, "height": 900})
    made_up_nation.write(service.folder)
    page.goto(service.start().address)
    page.get_by_label("Zone").fill("Entrance 2027 April")
    page.get_by_label("Name of this job").fill("First run")
    page.get_by_text("Title and instructions").click()
    page.get_by_label("Title of the exam").fill("Entrance Test, April 2027")
    choose_tables(page, service.folder)
    take(page, "columns", card(page, "Tick Keep"), page.locator(".alert.mild", has_text="region"))
    press(page, "Read “Zone” as region")
    wait_for_reading(page)
    press(page, "Keep the names")
    press(page, "Allot seats")

    press(page, "Publish")
    for label in ["Cities only", "Name"]:
        page.get_by_role("dialog").get_by_label(label).check()
    page.get_by_role("dialog").screenshot(path=GUIDE / "publish.png")
    press(page, "Publish now")
    expect(page.get_by_text("This job is in force")).to_be_visible()
    look_up(page, "S00007")
    take(page, "lookup", card(page, "Tell the student this. It is from"), page.locator(".supposed"))
    press(page, "Home of this zone", "link")
    take(page, "home", page.locator("h1"), card(page, "The job in force"))
    press(page, "Publish the seats")
    press(page, "Publish now")

    press(page, "Print the papers", "link")
    page.get_by_label("Papers for").select_option(label="K1 · Central School · Kochi")
    sheet = opened(page, "Attendance sheet")
    sheet.set_viewport_size({"width": WIDTH, "height": 340})
    sheet.screenshot(path=GUIDE / "attendance.png")
    sheet.close()

    press(page, "Revise", "link")
    change(page, "Close a center", {"Centers to close": "K2"})
    change(page, "Move a student", {"Roll number": "S00003", "To the center": "D1"})
    change(page, "Add a center", {"New center's code": "K6", "Its city": "Kochi", "Its seats in each shift": "8"})
    change(page, "Move a student")
    take(page, "revise", card(page, "What has changed?"), card(page, "Also in this revision"))
    page.get_by_label("Seat as many as possible").check()
    revise(page)
    take(page, "changes", card(page, "What changes"), card(page, "Publishing puts"))


def test_take_the_picture_of_the_readme(page, service):
    page.set_viewport_size({"width": 1180, "height": 900})
    page.goto(service.start().address)
    press(page, "Try 100,000 students")
    expect(page.locator("figure svg")).to_have_count(4)
    page.screenshot(path=ROOT / "docs" / "guide" / "page.png")
