"""Retakes the pictures of the officer's guide and of the README. It is no test, so pytest runs it only by name:

    ALLOT_BINARY=target/debug/allot pytest tests/browser/take_pictures.py

The guide's pictures are in the binary, so build it again afterwards.
"""

from pathlib import Path

import made_up_zone
from playwright.sync_api import expect
from steps import choose_tables, keep, look_up, opened, press, publish, revise

ROOT = Path(__file__).resolve().parents[2]
GUIDE = ROOT / "src" / "http" / "page" / "guide"
WIDTH = 790


def take(page, name, first, last=None):
    """A picture that reaches from the top of `first` to the foot of `last`."""
    expect(last or first).to_be_visible()
    page.evaluate("document.activeElement.blur(), scrollTo(0, 0)")
    page.mouse.move(0, 0)
    top, foot = first.bounding_box(), (last or first).bounding_box()
    clip = {**top, "height": foot["y"] + foot["height"] - top["y"]}
    page.screenshot(path=GUIDE / f"{name}.png", clip=clip, full_page=True)


def card(page, text):
    return page.locator(".card", has_text=text).last


def test_take_the_pictures_of_the_guide(page, service):
    page.set_viewport_size({"width": WIDTH, "height": 900})
    made_up_zone.write(service.folder, made_up_zone.names([*made_up_zone.INDIAN_NAMES.values()]))
    page.goto(service.start().address)
    choose_tables(page, service.folder)
    keep(page, "students.csv: Name")
    take(page, "columns", card(page, "Tick Keep"), page.get_by_role("region", name="First rows of students.csv"))

    page.get_by_label("Zone").fill("Kerala")
    press(page, "Allot seats")
    take(page, "result", page.locator(".headline").first, card(page, "Publish the job"))
    publish(page)

    press(page, "Print", "link")
    page.get_by_label("Papers for").select_option(label="K1 · Riverside College · Kochi")
    sheet = opened(page, "Attendance sheet")
    sheet.set_viewport_size({"width": WIDTH, "height": 340})
    sheet.screenshot(path=GUIDE / "attendance.png")
    sheet.close()

    press(page, "Revise", "link")
    page.get_by_label("Centers to close", exact=True).fill("K2")
    page.get_by_label("Send the center's students to").fill("Thrissur")
    press(page, "Add to: Centers to close")
    page.get_by_label("Roll number", exact=True).fill("S00600")
    page.get_by_label("To the center").fill("K1")
    take(page, "revise", card(page, "Centers to close"), card(page, "Move a student"))
    revise(page)
    take(page, "changes", card(page, "What changes"), card(page, "Publishing puts"))

    look_up(page, "S00500")
    take(page, "lookup", card(page, "Tell the student this. It is from"), page.locator(".supposed"))


def test_take_the_picture_of_the_readme(page, service):
    page.set_viewport_size({"width": 1180, "height": 900})
    page.goto(service.start().address)
    press(page, "Try 100,000 students")
    expect(page.locator("figure svg")).to_have_count(4)
    page.screenshot(path=ROOT / "docs" / "page.png")
