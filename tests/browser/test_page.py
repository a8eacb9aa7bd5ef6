"""The page, as an exam officer uses it."""

import json
import re

import pytest
from playwright.sync_api import expect
from steps import change, downloaded, drop, fits_the_screen, press, rows, tile


def test_bad_input_is_shown_by_its_cell_and_the_form_keeps_the_rest(page, service, tmp_path):
    page.goto(service.start().address)
    students = (service.tables / "students.csv").read_text()
    (tmp_path / "typed.csv").write_text(students.replace("Student 3", "1.23E+15").replace("Roll No", "Badge"))
    page.get_by_label("Students", exact=True).set_input_files(tmp_path / "typed.csv")
    page.get_by_label("Centers", exact=True).set_input_files(service.tables / "centers.csv")
    page.get_by_label("Zone").fill("west")
    page.get_by_text("Classes and headers", exact=True).click()
    page.get_by_label("Other headers").fill("Badge=student")
    press(page, "Allot seats")
    page.refusals = ["422"]
    expect(rows(page, "Faults").locator("td")).to_contain_text(["typed.csv", "4", "A Badge", "Format the column"])

    (tmp_path / "mended.csv").write_text(students.replace("Roll No", "Badge"))
    page.get_by_label("Students", exact=True).set_input_files(tmp_path / "mended.csv")
    press(page, "Allot seats")
    # The example's optimum has 4 centers.
    expect(tile(page, "Centers used")).to_have_text("4")
    expect(tile(page, "Best possible")).to_have_text("Proven")
    page.get_by_text("How the files were read").click()
    expect(rows(page, "Columns of students").first).to_have_text("ABadgestudentyour choice")


def test_priority_by_time_and_a_late_student(page, service, tmp_path):
    header = "Timestamp,Roll No,Choice 1,Choice 2\n"
    files = {
        "Students": header + "03/04/2026 10:15,April,Kochi,Goa\n04/03/2026 10:15,March,Kochi,Goa\n",
        "Centers": "Center,City,Seats\nK1,Kochi,1\nG1,Goa,5\n",
        "Late students": header + "2026-03-20 09:00,Late,Goa,\n",
    }

    def choose(label):
        (tmp_path / f"{label}.csv").write_text(files[label])
        page.get_by_label(label, exact=True).set_input_files(tmp_path / f"{label}.csv")

    page.goto(service.start().address)
    choose("Students")
    choose("Centers")
    page.get_by_label("Zone").fill("west")
    page.get_by_text("Classes and headers", exact=True).click()
    page.get_by_label("Who comes first").select_option(label="Earliest time first")
    press(page, "Allot seats")
    page.refusals = ["422"]
    expect(rows(page, "Faults").first).to_contain_text("set “Order of dates”")
    page.get_by_label("Order of dates").select_option("day_first")
    press(page, "Allot seats")
    expect(page.get_by_text("Earliest time first: class 1 has 2026-03-04T10:15:00.")).to_be_visible()

    job = page.url
    page.goto(f"{job}/cities/Kochi")
    cutoff = ["1st", "1", "2026-03-04T10:15:00", "1", "2026-04-03T10:15:00"]
    expect(rows(page, "Cut-offs").locator("td")).to_have_text(cutoff)
    page.goto(f"{job}/revise")
    choose("Late students")
    press(page, "Revise")
    press(page, "Late", "link")
    expect(page.get_by_text("class 2, time 2026-03-20T09:00:00")).to_be_visible()


def test_two_files_are_dropped_at_once(page, service):
    page.goto(service.start().address)
    page.get_by_label("Zone").fill("west")
    files = [
        [name, (service.tables / f"{table}.csv").read_text()]
        for name, table in [("Centres.csv", "centers"), ("a.csv", "students")]
    ]
    drop(page, files)
    expect(page.locator(".filled .chosen")).to_have_text(["a.csv", "Centres.csv"])
    press(page, "Allot seats")
    expect(tile(page, "Centers used")).to_have_text("4")


def test_an_upload_shows_its_progress(page, service, tmp_path):
    page.goto(service.start().address)
    service.run("generate", "--students", "20000", "-o", "zone.json")
    page.get_by_label("Or all in one", exact=True).set_input_files(tmp_path / "zone.json")
    page.get_by_label("Zone").fill("west")
    slow = {"offline": False, "latency": 0, "downloadThroughput": -1, "uploadThroughput": 500_000}
    page.context.new_cdp_session(page).send("Network.emulateNetworkConditions", slow)
    press(page, "Allot seats")
    expect(page.get_by_role("status")).to_have_text(re.compile(r"Uploading: \d+%"))
    expect(page.locator(".headline")).to_contain_text("of 20,000 students")


def test_result_lookup_roll_and_downloads_by_keyboard_and_after_a_reload(page, service):
    page.goto(service.start().address)
    page.get_by_role("button", name="Try the example").press("Enter")
    expect(page.locator("figure svg")).to_have_count(3)
    expect(rows(page, "Seated students").nth(1)).to_have_text("Student 2Center 3City 42nd")
    for name, start in [("Report to sign", b"<!DOCTYPE"), ("Excel workbook", b"PK"), ("JSON", b'{"summary"')]:
        assert downloaded(page, name).path().read_bytes().startswith(start)
    for name, mark in [("CSV", ","), ("TSV", "\t")]:
        assert downloaded(page, name).path().read_text("utf-8-sig").startswith(f"student{mark}class")

    page.get_by_role("link", name="Students", exact=True).press("Enter")
    expect(page.locator(".tabs [aria-current]", has_text="Students")).to_be_focused()
    for key in ["Tab"] * 4:
        page.keyboard.press(key)
    page.keyboard.type("Student 2\n")
    # City 1 has one seat, and the only student of class 1 wants it.
    expect(page.locator(".reasons")).to_contain_text("Why not City 1, their 1st choice?")
    page.reload()
    expect(page.get_by_role("status")).to_contain_text("Sits at Center 3 in City 4, their 2nd choice.")
    press(page, "Center 3", "link")
    expect(rows(page, "Roll")).to_have_count(2)
    roll = downloaded(page, "CSV")
    assert (roll.suggested_filename, roll.path().read_text().count("Center 3")) == ("allotment-Example-Center-3.csv", 2)

    press(page, "Centers", "link")
    page.get_by_label("can be released").check()
    expect(rows(page, "Centers")).to_have_count(2)
    page.goto(page.url.replace("/centers", "/students/nobody"))
    expect(page.get_by_role("alert")).to_contain_text("no student")
    page.refusals = ["404"]


def test_a_revision_shows_who_moves_and_compares(page, service, tmp_path):
    centers = [{"id": name, "city": "A", "capacity": 3, "rating": rating} for name, rating in [("Hall", 2), ("Lab", 1)]]
    students = [{"id": name, "class": 1, "preferences": ["A"]} for name in ["One", "Two"]]
    page.goto(service.start().post({"centers": centers, "students": students}) + "/revise")
    change(page, "Close a center", {"Centers to close": "Hall"})
    page.keyboard.press("Enter")
    (tmp_path / "late.csv").write_text("Roll No,Class,Choice 1\nLate,1,A\n")
    page.get_by_label("Late students", exact=True).set_input_files(tmp_path / "late.csv")
    press(page, "Revise")
    expect(rows(page, "Moves")).to_contain_text(["OneHallALabA", "TwoHallALabA", "LateNo seat beforeLabA"])
    page.get_by_role("link", name="Compare with job").click()
    expect(rows(page, "The two jobs").first.locator("td")).to_have_text(["Students", "2", "3", "+1"])
    press(page, "Home of this zone", "link")
    expect(rows(page, "Jobs")).to_have_count(2)


def test_a_failed_job_gives_its_cause_and_the_shortage_modes(page, service):
    students = [{"id": f"S{number}", "class": number, "preferences": ["Goa"]} for number in [1, 2, 3]]
    page.goto(service.start().post({"centers": [{"id": "E", "city": "Goa", "capacity": 1}], "students": students}))
    expect(rows(page, "Shortages").locator("td")).to_have_text(["Goa", "3", "1", "2"])
    press(page, "Send the rest to the nearest city with room")
    expect(page.get_by_role("alert")).to_contain_text("needs a latitude and a longitude")
    page.refusals = ["422"]
    press(page, "Seat as many as possible, and list the rest")
    expect(tile(page, "Without a seat")).to_have_text("2")
    expect(page.get_by_text("2 for want of seats.")).to_be_visible()
    press(page, "See who", "link")
    expect(rows(page, "Students without a seat")).to_contain_text(["S2", "S3"])


def test_a_running_job_is_followed_stopped_and_cancelled(page, service):
    # At this alpha the zone has an allotment at once, and no proof within any test's time.
    endless = service.start().run("generate", "--students", "120000", "--classes", "30", "--spare", "0.4")
    page.goto(service.post(endless, "alpha=0.0005"))
    expect(tile(page, "Best so far")).to_have_text(re.compile(r"\d"))
    page.reload()
    expect(tile(page, "Proven bound")).to_have_text(re.compile(r"\d"))
    press(page, "Stop, and take the best so far")
    expect(tile(page, "Best possible")).to_have_text("Not proven")

    page.goto(service.post(endless, "alpha=0.0005"))
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Cancel")
    expect(page.get_by_role("heading", name="This job was cancelled")).to_be_visible()


def test_a_key_is_asked_for_and_never_stands_in_an_address(page, service):
    keys = [
        service.run("key", "new", it, "--zones", "north", "--access", it, "--keys-file", "k").strip()
        for it in ["write", "read"]
    ]
    addresses = []
    page.on("request", lambda request: addresses.extend([request.url, page.url]))
    page.goto(service.start("--keys-file", "k").address)
    page.get_by_label("Key").first.fill("wrong")
    press(page, "Continue")
    expect(page.get_by_role("alert")).to_contain_text("not known")
    page.get_by_label("Key").first.fill(keys[0])
    press(page, "Continue")
    page.on("dialog", lambda dialog: dialog.accept() if "latest result of north" in dialog.message else None)
    press(page, "Try the example")
    expect(page.locator("figure svg")).to_have_count(3)
    page.reload()
    assert json.loads(downloaded(page, "JSON").path().read_text())["summary"]["objective"] == 664

    job = page.url
    press(page, "Key", "link")
    page.get_by_label("Another key").fill(keys[1])
    press(page, "Continue")
    expect(rows(page, "Jobs")).to_contain_text("north")
    page.goto(job)
    expect(page.locator(".tabs a")).to_have_text(["Result", "Cities", "Centers", "Students", "Print", "Compare"])
    expect(page.get_by_role("button", name="Publish")).to_have_count(0)
    assert not any(key in address for key in keys for address in addresses)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_markup_stays_text_and_fits_a_phone(page, service, tmp_path, scheme):
    def named(noun):
        return f"<img src=x onerror=alert(1)></svg>\"'&amp;/%2F?#{noun}"

    home, away, center, student = map(named, ["home", "away", "center", "student"])
    problem = {
        "cities": [{"id": home, "latitude": 10, "longitude": 70}, {"id": away, "latitude": 11, "longitude": 71}],
        "centers": [{"id": center, "name": named("name"), "city": away, "capacity": 1}],
        "students": [{"id": student, "class": 1, "preferences": [home, away], named("key"): 1}],
    }
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme=scheme)

    def shows(text):
        expect(page.locator("body")).to_contain_text(text)
        assert page.locator("img[src=x]").count() == 0
        assert fits_the_screen(page)

    answer = page.goto(service.start().post(problem, zone=named("zone")))
    assert "script-src 'self';" in answer.headers["content-security-policy"]
    expect(page.locator("figure svg")).to_have_count(4)
    expect(page.locator(".demand")).to_contain_text("<img src=x")
    shows(named("zone"))
    downloaded(page, "Report to sign").save_as(tmp_path / "report.html")
    for link, text in [
        ("Centers", named("name")),
        (center, student),
        (student, f"Why not {home}"),
        (home, "1 first choice"),
    ]:
        press(page, "Cities", "link") if link == home else None
        press(page, link, "link")
        shows(text)
    for link, text in [
        ("Print", "Papers for"),
        ("Revise", "Centers to close"),
        ("Jobs", "All zones"),
        ("New allotment", "Try the example"),
    ]:
        press(page, link, "link")
        shows(text)

    page.goto((tmp_path / "report.html").as_uri())
    shows(home)
    assert "student" not in re.findall(r"#(\w+)", page.locator("body").inner_text())
    assert page.evaluate("getComputedStyle(document.body).maxWidth") == "712px"


def test_the_report_and_the_result_use_no_solvers_words(page, service, tmp_path):
    students = [{"id": f"S{number}", "class": number, "preferences": ["Goa"]} for number in [1, 2]]
    problem = {"centers": [{"id": "E", "city": "Goa", "capacity": 1}], "students": students}
    jargon = re.compile("penalty|objective|weight|alpha|on_shortage", re.IGNORECASE)
    page.goto(service.start().post(problem, "wait=300&on_shortage=leave_unallotted&alpha=3"))
    downloaded(page, "Report to sign").save_as(tmp_path / "report.html")
    expect(page.locator("main")).not_to_contain_text(jargon)

    # The report spells an option only after its meaning, and leaves out one that has no value.
    page.goto((tmp_path / "report.html").as_uri())
    options = ["alpha=3", "on_shortage=leave_unallotted", "time_limit_seconds=300", "seed=0", "model=compact"]
    expect(page.locator("code.note")).to_have_text(options)
    expect(page.locator("tr", has_text="on_shortage")).to_contain_text("Seat as many as possible")
    assert jargon.findall(page.locator("body").inner_text()) == ["alpha", "on_shortage"]


def test_a_printed_list_says_if_it_is_cut_short(page, service):
    students = [{"id": f"S{number}", "class": 1, "preferences": ["Goa"]} for number in range(60)]
    job = service.start().post({"centers": [{"id": "E", "city": "Goa", "capacity": 60}], "students": students})
    page.goto(f"{job}/cities/Goa")
    expect(rows(page, "Roll")).to_have_count(50)
    notice = page.get_by_text("This list is not complete")
    expect(notice).to_be_hidden()
    page.emulate_media(media="print")
    expect(notice).to_be_visible()
    page.emulate_media(media="screen")
    press(page, "Show more")
    expect(notice).to_have_count(0)


def test_the_guide_opens_with_its_pictures_and_fits_a_phone(page, service):
    page.goto(service.start().address)
    with page.expect_popup() as started:
        press(page, "Guide", "link")
    guide = started.value
    guide.set_viewport_size({"width": 360, "height": 740})
    expect(guide.get_by_role("heading", level=1)).to_have_text("A guide for the exam officer")
    guide.wait_for_load_state()
    widths = guide.locator("main img").evaluate_all("pictures => pictures.map(it => it.naturalWidth)")
    assert min(widths) > 0
    assert fits_the_screen(guide)


def test_a_result_of_2_400_000_opens_in_under_2_mb(page, service):
    job = service.start().post(service.run("generate", "--students", "2400000"))
    page.goto(job)
    expect(page.locator("figure svg")).to_have_count(4)
    expect(page.locator(".headline")).to_contain_text("of 2,400,000 students")
    # Counted after decompression, so the bound holds behind any proxy.
    sizes = page.evaluate("performance.getEntries().map(entry => entry.decodedBodySize ?? 0)")
    assert 100_000 < sum(sizes) < 2_000_000
