"""One job in force, and what every other job says of itself."""

from playwright.sync_api import expect
from steps import banner, change, confirmed, fits_the_screen, job_id, look_up, press, publish, revise, rows, tile

ZONE = {
    "centers": [
        {"id": name, "city": "Kochi", "capacity": 1, "rating": 3 - at} for at, name in enumerate(["A", "B", "C"])
    ],
    "students": [{"id": "S1", "class": 1, "preferences": ["Kochi"]}],
}
TABS = ["Result", "Cities", "Centers", "Students", "Print", "Revise", "Compare"]


def close(page, job, center):
    page.goto(f"{job}/revise")
    change(page, "Close a center", {"Centers to close": center})
    revise(page)
    return page.url


def test_nothing_nags_in_a_zone_that_never_published(page, service):
    close(page, service.start().post(ZONE), "A")
    for tab in TABS:
        press(page, tab, "link")
        expect(page.locator(".tabs [aria-current]")).to_have_text(tab)
        expect(page.locator(".alert")).to_have_count(0)
    look_up(page, "S1")
    expect(page.get_by_role("status")).to_have_text("Sits at B in Kochi, their 1st choice.")
    press(page, "Home of this zone", "link")
    expect(rows(page, "Jobs").locator(".status")).to_have_text(["Done", "Done"])
    expect(page.get_by_text("What was in force")).to_have_count(0)


def test_a_revision_of_a_replaced_job_is_published_only_by_insisting(page, service):
    page.set_viewport_size({"width": 360, "height": 740})
    first = service.start().post(ZONE)
    page.goto(first)
    publish(page)
    close(page, first, "A")
    publish(page)
    flooded = job_id(page)

    page.goto(f"{first}/revise")
    expect(page.get_by_role("alert")).to_contain_text("about to revise a job that is not in force")
    close(page, first, "C")
    for tab in reversed(TABS):
        press(page, tab, "link")
        expect(page.locator(".tabs [aria-current]")).to_have_text(tab)
        expect(banner(page)).to_contain_text("This job is a draft.")
        assert fits_the_screen(page), tab
    # Against its parent nobody moves. Against the job in force, the student goes back to the flooded center.
    expect(rows(page, "Moves").locator("a")).to_have_text(["S1", "B", "A"])

    press(page, "Publish")
    press(page, "Publish now")
    page.refusals = ["409"]
    expect(page.get_by_role("alert")).to_contain_text(f"It does not build on job {flooded[-8:]}")
    expect(page.get_by_role("alert")).to_be_focused()
    assert service.get("zones/west/publications")["in_force"] == flooded
    press(page, "Publish it anyway")
    expect(banner(page)).to_have_count(0)
    assert service.get("zones/west/publications")["in_force"] == job_id(page)

    press(page, "Compare", "link")
    page.get_by_label("With the job").select_option(flooded)
    expect(page.locator("main .fields > div")).to_contain_text(["Replaced", "In force"])
    expect(page.locator(".changes")).to_contain_text(['"A"', '"C"'])


def test_a_revision_of_a_draft_shows_all_that_publishing_it_would_change(page, service):
    first = service.start().post(ZONE)
    page.goto(first)
    publish(page)
    close(page, close(page, first, "A"), "B")
    expect(page.locator(".changes li")).to_have_text(['Closed 2 centers: "A" and "B".'])
    expect(rows(page, "Moves").locator("a")).to_have_text(["S1", "A", "C"])
    expect(page.locator(".alert.mild")).to_contain_text(f"job {first[-8:]}")
    publish(page)
    expect(page.locator(".alert")).to_have_count(0)


def test_a_withdrawn_job_gives_nobody_a_seat(page, service):
    page.goto(service.start().post(ZONE))
    press(page, "Publish")
    press(page, "Cancel")
    expect(page.locator("button[aria-busy]")).to_have_count(0)
    assert service.get("zones/west/publications")["items"] == []

    publish(page)
    expect(page.get_by_role("button", name="Erase this job")).to_have_count(0)
    confirmed(page, "Withdraw")
    expect(banner(page)).to_contain_text("This job was withdrawn. Its seats are not in force. No job")
    look_up(page, "S1")
    expect(page.get_by_role("status")).to_contain_text(["“S1” has no seat in force.", "they would sit at A"])
    press(page, "Home of this zone", "link")
    expect(rows(page, "Publications")).to_contain_text("Withdrawn")


def test_a_result_is_shown_after_the_job_that_it_replaced_is_erased(page, service):
    first = service.start().post(ZONE)
    page.goto(first)
    publish(page)
    second = service.post(ZONE)
    page.goto(second)
    publish(page)
    page.goto(first)
    page.once("dialog", lambda dialog: dialog.accept())
    with page.expect_response(lambda response: response.request.method == "DELETE"):
        press(page, "Erase this job")

    page.refusals = ["404"]
    page.goto(second)
    expect(page.get_by_text("has been erased")).to_be_visible()
    expect(page.get_by_role("button", name="Withdraw")).to_be_visible()


def test_seats_are_added_to_the_job_in_force_without_moving_anyone(page, service):
    students = [{"id": f"S{it}", "class": 1, "preferences": ["Kochi"]} for it in range(4)]
    page.goto(service.start().post(ZONE | {"students": students, "options": {"on_shortage": "leave_unallotted"}}))
    publish(page)
    press(page, "Find where to add seats")
    press(page, "Solve with these seats")
    expect(tile(page, "New admit cards")).to_have_text("1")
    expect(page.locator(".changes")).to_contain_text('Added 1 seat in "Kochi"')
    publish(page)
