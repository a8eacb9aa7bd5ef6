"""A school exam, on the page."""

import random
import re
from pathlib import Path

from playwright.sync_api import expect
from steps import downloaded, lines, look_up, press, rows, tile

TABLES = Path(__file__).resolve().parents[2] / "examples" / "schools"


def test_two_tables_lead_to_a_map_a_list_and_a_reason(page, service):
    page.goto(service.start().address)
    page.get_by_label("Centers", exact=True).set_input_files(TABLES / "centers.csv")
    page.get_by_text("Schools, and seats near home", exact=True).click()
    page.get_by_label("Schools", exact=True).set_input_files(TABLES / "schools.csv")
    page.get_by_label("Keep two schools from hosting").check()
    page.get_by_label("Zone").fill("board")
    press(page, "Allot seats")
    expect(tile(page, "Best possible")).to_have_text("Proven")
    expect(tile(page, "Mean trip")).to_contain_text("km")
    expect(page.locator(".chart.distances svg")).to_contain_text("1 to 2 km")
    expect(page.get_by_text("Demand against seats")).to_have_count(0)
    expect(page.locator(".chart.schools svg")).to_contain_text(" km")
    # A dot for each of four schools and four centers.
    expect(page.locator(".chart.schools circle")).to_have_count(8)

    press(page, "Schools", "link")
    expect(rows(page, "Students by school and center").first).to_contain_text("Hillside")
    assert sum(int(line["students"]) for line in lines(downloaded(page, "CSV"))) == 285
    press(page, "S4", "link")
    expect(rows(page, "Students of the school")).to_have_count(25)

    look_up(page, "S1-1")
    expect(page.get_by_text("Hillside Hall is in your own school.")).to_be_visible()


def test_a_board_may_go_by_rating_or_set_a_limit_for_all_schools(page, service, tmp_path):
    (tmp_path / "schools.csv").write_text("Code,Students,Lat,Long\nA,7,27,85\n")
    (tmp_path / "centers.csv").write_text("Code,Seats,Lat,Long\nX,9,27.01,85\n")
    page.goto(service.start().address)
    page.get_by_label("Centers", exact=True).set_input_files(tmp_path / "centers.csv")
    page.get_by_text("Schools, and seats near home", exact=True).click()
    page.get_by_label("Schools", exact=True).set_input_files(tmp_path / "schools.csv")
    page.get_by_label("Most of a school in one center").fill("5")
    page.get_by_label("Zone").fill("board")
    press(page, "Allot seats")
    expect(rows(page, "Batches that are amiss")).to_contain_text("2 too many")

    press(page, "New allotment", "link")
    page.get_by_label("A center by rating").check()
    press(page, "Allot seats")
    expect(tile(page, "First choice")).to_have_text("100%")


def test_a_solve_for_nearest_seats_shows_its_meters_and_their_bound(page, service):
    # With these limits the zone has near seats at once, and no proof within any test's time.
    lottery = random.Random(1)
    schools, centers, students = [], [], []
    for number in range(150):
        position = {"latitude": 27 + lottery.random() / 10, "longitude": 85 + lottery.random() / 10}
        students += [{"id": f"{number}-{it}", "school": f"S{number}"} for it in range(lottery.randrange(30, 90))]
        schools.append({"id": f"S{number}", "max_per_center": 25, "min_per_center": 10, **position})
        centers.append({"id": f"C{number}", "school": f"S{number}", "capacity": 70, **position})
    problem = {"schools": schools, "centers": centers, "students": students}
    page.goto(service.start().post(problem, "within_city=nearest&mutual_hosting=avoid"))
    expect(page.locator(".headline")).to_contain_text("Meters from home")
    expect(tile(page, "Proven bound")).to_have_text(re.compile(r"^[1-9]"))
    bound, best = (int(tile(page, it).inner_text().replace(",", "")) for it in ["Proven bound", "Best so far"])
    press(page, "Stop, and take the best so far")
    expect(tile(page, "Best possible")).to_have_text("Not proven")
    summary = service.get("zones/west")["summary"]
    assert bound <= min(best, summary["weighted_meters_bound"])
