"""A national exam's season: regions, the cities first, and the seats days later."""

import re

import made_up_nation
from made_up_nation import NAMES, REGIONS
from playwright.sync_api import expect
from steps import (
    change,
    choose_file,
    choose_tables,
    confirmed,
    downloaded,
    fits_the_screen,
    job_id,
    look_up,
    opened,
    press,
    publish,
    revise,
    rows,
    tile,
)

TITLE = "Entrance <b>Test</b>"
NEW_CENTERS = "Center Code,Center Name,City,Seats FN,Seats AN\nD9,New Hall,Delhi,6,6\nK9,New Hall,Kochi,6,6\n"
# Everyone wants Kochi, and its one seat goes to S1.
TIGHT = {
    "centers": [{"id": "K1", "city": "Kochi", "capacity": 1}, {"id": "T1", "city": "Thrissur", "capacity": 2}],
    "students": [{"id": f"S{it}", "class": it, "preferences": ["Kochi", "Thrissur"]} for it in [1, 2]],
}
WITH_ADDRESSES = {
    "keep": ["address"],
    "centers": [center | {"address": "1 Harbour Road"} for center in TIGHT["centers"]],
    "students": [student | {"address": "9 Home Street"} for student in TIGHT["students"]],
}


def seats(service, job):
    return {row["student"]: row for row in service.get(f"jobs/{job}/allotments")["items"]}


def cities_and_shifts(seats):
    return {roll: (seat["city"], [it["shift"] for it in seat["sittings"]]) for roll, seat in seats.items()}


def stage(page):
    return page.get_by_role("list", name="Stage").locator("[aria-current] strong")


def solve_with_regions(page, service):
    made_up_nation.write(service.folder)
    page.goto(service.start().address)
    choose_tables(page, service.folder)
    press(page, "Read “Zone” as region")
    expect(page.get_by_label("centers.csv: Zone holds")).to_have_value("region")
    press(page, "Keep the names")
    page.get_by_role("textbox", name="Zone").fill("april")
    page.get_by_label("Name of this job").fill("First run")
    page.get_by_text("Title and instructions").click()
    page.get_by_label("Title of the exam").fill(TITLE)
    page.get_by_label("Instructions").fill("Bring a pen.\nNo phones.")
    press(page, "Allot seats")
    expect(page.get_by_role("heading", level=1)).to_have_text("april: First run")
    # Each region has two cities of five centers, with 6 seats in each of two shifts.
    expect(rows(page, "Regions").locator("td:nth-child(4)")).to_have_text(["120", "120"])
    press(page, "Cities", "link")
    page.get_by_role("combobox", name="Region").select_option("North")
    expect(rows(page, "Cities").locator("td:first-child")).to_have_text(REGIONS["North"])
    press(page, "Result", "link")
    return job_id(page)


def answer_a_caller(page, roll, seat):
    press(page, "Home of this zone", "link")
    expect(stage(page)).to_have_text("Cities published")
    given, family = NAMES[roll].split()
    page.get_by_label("Roll number or name").fill(f"{family} {given}".upper())
    press(page, "Look up")
    page.refusals += ["404", "404"]
    namesakes = [other for other, name in NAMES.items() if name == NAMES[roll]]
    expect(rows(page, "Matching students").locator("a")).to_have_text(namesakes)
    press(page, roll, "link")
    told = page.locator(".card", has_text="Tell the student this. It is from")
    expect(told).to_contain_text(f"Sits in {seat['city']}")
    expect(told).not_to_contain_text(seat["center"])
    expect(page.locator(".supposed")).to_contain_text(seat["center"])
    slip = opened(page, "Print the city slip")
    expect(slip.locator("body")).to_contain_text(re.compile(f"{TITLE}.*{seat['city']}.*No phones", re.DOTALL))
    expect(slip.locator("body")).not_to_contain_text(seat["center"])
    slip.close()


def replace_a_tenth_of_the_centers(page, service):
    press(page, "Revise", "link")
    expect(page.get_by_text("Everyone keeps their city and shifts")).to_be_visible()
    for center in ["D1", "K1"]:
        change(page, "Close a center", {"Centers to close": center})
        press(page, "Add to: Centers to close")
    change(page, "Many, from a file")
    choose_file(page, service, "New or changed centers", "new.csv", NEW_CENTERS)
    expect(page.get_by_label("Centers to close", exact=True)).to_be_hidden()
    expect(page.get_by_role("region", name="Also in this revision")).to_contain_text(re.compile("D1.*K1"))
    page.get_by_label("Name of the revision").fill("Final centers")
    revise(page)
    expect(tile(page, "New city slips")).to_have_text("0")
    return job_id(page)


def test_cities_are_published_first_and_nobody_leaves_theirs(page, service):
    first = solve_with_regions(page, service)
    before = seats(service, first)
    publish(page, "Cities only", "Name")
    [term] = service.get("zones/april/publications")["items"]
    assert (term["reveal"], term["columns"]) == ("city", ["Name"])
    answer_a_caller(page, "S00007", before["S00007"])
    second = replace_a_tenth_of_the_centers(page, service)

    press(page, "Home of this zone", "link")
    expect(rows(page, "Drafts")).to_contain_text(["Final centers"])
    press(page, "Open it", "link")
    publish(page)
    assert service.get("zones/april/students/S00007")["center"] is None
    press(page, "Home of this zone", "link")
    expect(rows(page, "Drafts")).to_have_count(0)
    page.set_viewport_size({"width": 360, "height": 740})
    press(page, "Publish the seats")
    press(page, "Publish now")
    expect(stage(page)).to_have_text("Seats published")
    assert fits_the_screen(page)
    assert service.get("zones/april/publications")["items"][0]["columns"] == ["Name"]

    after = seats(service, second)
    assert cities_and_shifts(after) == cities_and_shifts(before)
    closed = {"D1", "K1"}
    assert closed <= {seat["center"] for seat in before.values()}
    assert not closed & {seat["center"] for seat in after.values()}
    assert service.get("zones/april/students/S00007")["center"] == after["S00007"]["center"]

    press(page, "Print the papers", "link")
    page.get_by_label("Papers for").select_option(label="South")
    cards = opened(page, "Print the admit cards").locator("body").inner_text()
    in_the_south = {roll for roll, seat in after.items() if seat["city"] in REGIONS["South"]}
    assert set(re.findall(r"S\d{5}", cards)) == in_the_south


def test_a_city_that_cannot_hold_its_students_stops_a_revision_until_moves_are_allowed(page, service):
    page.goto(service.start().post(TIGHT))
    publish(page, "Cities only")
    press(page, "Revise", "link")
    change(page, "Change seats", {"Change the seats of": "K1", "Seats it now has": "0"})
    press(page, "Revise")
    expect(rows(page, "Seats that would be enough").locator("td")).to_have_text(["Kochi", "1"])
    failed = page.url
    press(page, "Solve with these seats")
    assert "Extra seats" in publish(page)

    page.goto(failed)
    press(page, "Allow moves to other cities and shifts")
    expect(tile(page, "New city slips")).to_have_text("1")
    press(page, "Give it a name")
    page.get_by_role("dialog").get_by_role("textbox").fill("<i>Moved</i>")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("west: <i>Moved</i>")
    assert seats(service, job_id(page))["S1"]["city"] == "Thrissur"


def test_a_draft_is_not_forgotten_when_the_seats_are_due(page, service):
    page.goto(service.start().post(WITH_ADDRESSES))
    publish(page, "Cities only")
    press(page, "Revise", "link")
    change(page, "Change seats", {"Change the seats of": "T1", "Seats it now has": "1"})
    revise(page)
    draft = job_id(page)[-8:]

    press(page, "Open the job in force", "link")
    press(page, "Change the portal's columns")
    page.get_by_label("address of the center").check()
    press(page, "Publish now")
    expect(page.get_by_text("The portal also gets: address of the center.")).to_be_visible()
    [term, _] = service.get("zones/west/publications")["items"]
    assert (term["reveal"], term["columns"]) == ("city", ["centers:address"])

    press(page, "Home of this zone", "link")
    expect(page.locator(".next")).to_contain_text(f"Read what job {draft} changes")
    press(page, "Go on with the job in force", "link")
    press(page, "Publish the seats")
    expect(page.get_by_role("list", name="Cautions")).to_contain_text(f"lacks the changes of job {draft}")
    expect(page.get_by_label("address of the center")).to_be_checked()
    expect(page.get_by_label("address", exact=True)).not_to_be_checked()


def test_a_withdrawal_does_not_lead_to_centers_being_revealed_unasked(page, service):
    page.goto(service.start().post(TIGHT))
    publish(page, "Cities only")
    confirmed(page, "Withdraw")
    publish(page)
    assert service.get("zones/west/students/S1")["center"] is None


def test_a_regional_office_sees_its_own_and_a_portals_key_is_turned_away(page, service):
    def new_key(name, *flags):
        return service.run("key", "new", name, "--zones", "april", "--keys-file", "k", *flags).strip()

    board, portal = new_key("board", "--access", "write"), new_key("portal", "--access", "lookup")
    office = new_key("office", "--access", "read", "--regions", "South")
    made_up_nation.write(service.folder)
    page.goto(service.start("--keys-file", "k").address)
    for key in [portal, board]:
        page.get_by_label("Key").first.fill(key)
        press(page, "Continue")
        if key == portal:
            expect(page.get_by_role("alert")).to_contain_text("it cannot open this page")
    press(page, "New allotment", "link")
    choose_tables(page, service.folder)
    page.get_by_text("Regions", exact=True).click()
    page.get_by_label("Seat each student in the region").check()
    press(page, "Allot seats")
    expect(page.get_by_text("Each student sits in the region of their first choice.")).to_be_visible()
    publish(page, "Cities only")
    press(page, "Revise", "link")
    in_goa = {"New center's code": "G1", "Its city": "Goa", "Its seats in each shift": "1"}
    change(page, "Add a center", in_goa | {"Its region, if the city is new": "South"})
    revise(page)
    publish(page, "Centers and seats")

    press(page, "Key", "link")
    page.get_by_label("Another key").fill(office)
    press(page, "Continue")
    press(page, "Zones", "link")
    press(page, "april", "link")
    expect(rows(page, "Regions").locator("a")).to_have_text(["South"])
    # Kochi, Salem and Goa.
    expect(rows(page, "Regions").locator("td:nth-child(2)")).to_have_text("3")
    expect(page.get_by_role("region", name="Jobs", exact=True).locator("thead th")).to_have_text(["Job", "Status"])
    press(page, "Print the papers", "link")
    assert "Delhi" not in downloaded(page, "CSV", "All cards").path().read_text()
    # No admit card was out before these.
    expect(page.get_by_role("button", name="Print only the new ones")).to_have_count(0)
    for tab in page.locator(".tabs a").all_inner_texts():
        press(page, tab, "link")
        expect(page.locator(".tabs [aria-current]")).to_have_text(tab)
        expect(page.locator("main")).not_to_contain_text(re.compile("Jaipur|North"))
    look_up(page, "S00002")
    expect(page.get_by_role("status")).to_contain_text("in Kochi")
