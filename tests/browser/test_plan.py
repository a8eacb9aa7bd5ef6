"""Files that allot cannot read unaided, and the plan that says how to."""

import json

import pytest
import workbook
from playwright.sync_api import expect
from steps import (
    choose_file,
    downloaded,
    drop,
    fits_the_screen,
    job_id,
    pick,
    press,
    rows,
    tile,
    wait_for_reading,
)

# Kochi has one seat, and the better class gets it.
THIS_YEAR = {
    "Tab A": [
        ["Board of Examinations", "Spring sitting"],
        [],
        ["Badge", "Tier", "Wish A", "Wish B"],
        ["B1", 2, "Kochi", "Kannur"],
        ["B2", 1, "Kochi", "Kannur"],
        ["B3", 2, "Kannur", "Kochi"],
    ],
    "Tab B": [["Tag", "Whereabouts", "Chairs"], ["H1", "Kochi", 1], ["H2", "Kannur", 5]],
    "Tab C": [["Drawn up by", "The office"]],
}
NEXT_YEAR = {
    "Tab B": [["Chairs", "Tag", "Whereabouts"], [4, "H7", "Kochi"], [1, "H8", "Thrissur"]],
    "Tab A": [
        ["Board of Examinations", "Autumn sitting"],
        [],
        ["Wish B", "Badge", "Wish A", "Tier"],
        ["Kochi", "C1", "Thrissur", 1],
        ["Kochi", "C2", "Thrissur", 3],
    ],
}
NEXT_SEATS = {"C1": "H8", "C2": "H7"}
FIELDS = {
    "Tab A": {"Badge": "student", "Tier": "class", "Wish A": "choice1", "Wish B": "choice2"},
    "Tab B": {"Tag": "center", "Whereabouts": "city", "Chairs": "capacity"},
}
STUDENTS = "Roll No,Class,Choice 1\n71,1,Kochi\n72,2,Kochi\n73,3,Kochi\n"
CENTERS = "Code,City,Seats\nK1,Kochi,5\n"


def choose_workbook(page, service, name, sheets):
    page.get_by_label("Or all in one", exact=True).set_input_files(workbook.write(service.folder / name, sheets))
    wait_for_reading(page)


def choose_texts(page, service, students=STUDENTS, centers=CENTERS):
    choose_file(page, service, "Students", "students.csv", students)
    choose_file(page, service, "Centers", "centers.csv", centers)
    wait_for_reading(page)


def unfold(page, title):
    button = page.get_by_role("button", name=f"Change how {title} is read")
    if button.get_attribute("aria-expanded") == "false":
        button.click()


def put_right(page, name):
    pick(page, f"{name}, sheet Tab B lists", "centers")
    pick(page, f"Header of {name}, sheet Tab B", "1")
    pick(page, f"{name}, sheet Tab A lists", "students")
    pick(page, f"Header of {name}, sheet Tab A", "3")
    for sheet, fields in FIELDS.items():
        for header, field in fields.items():
            pick(page, f"{name}, sheet {sheet}: {header} holds", field)


def use_plan(page, path):
    with page.expect_file_chooser() as started:
        press(page, "Use a saved plan")
    started.value.set_files(path)


def save_plan(page, service):
    download = downloaded(page, "Save the plan")
    assert download.suggested_filename == "plan.json"
    download.save_as(service.folder / "plan.json")
    return service.folder / "plan.json"


def faults(page):
    return page.locator(".reading").get_by_role("alert")


def allot(page, service):
    """Each seated student's center."""
    page.get_by_label("Zone").fill("west")
    press(page, "Allot seats")
    expect(tile(page, "Best possible")).to_have_text("Proven")
    return {row["student"]: row["center"] for row in service.get(f"jobs/{job_id(page)}/allotments")["items"]}


@pytest.fixture
def plan(page, service):
    """This year's plan, in a browser that remembers nothing of it."""
    page.goto(service.start().address)
    choose_workbook(page, service, "spring.xlsx", THIS_YEAR)
    put_right(page, "spring.xlsx")
    path = save_plan(page, service)
    page.evaluate("localStorage.clear()")
    page.reload()
    return path


def choose_by_plan(page, service, plan, sheets):
    choose_workbook(page, service, "autumn.xlsx", sheets)
    use_plan(page, plan)
    expect(page.get_by_text("The files are read by the plan")).to_contain_text("plan.json")
    wait_for_reading(page)


def test_a_workbook_that_allot_cannot_name_is_put_right_and_remembered(page, service):
    page.goto(service.start().address)
    choose_workbook(page, service, "spring.xlsx", THIS_YEAR)
    expect(faults(page)).to_contain_text("no table of students")
    expect(rows(page, "First rows of spring.xlsx, sheet Tab A").nth(1)).to_have_text("3BadgeTierWish AWish B")
    put_right(page, "spring.xlsx")
    expect(faults(page)).to_have_count(0)
    expect(page.get_by_label("spring.xlsx, sheet Tab C lists")).to_have_value("ignore")
    page.set_viewport_size({"width": 360, "height": 740})
    assert fits_the_screen(page)
    assert allot(page, service) == {"B1": "H2", "B2": "H1", "B3": "H2"}

    # The same headers are known again, even a row further down.
    page.goto(service.address)
    page.reload()
    lower = {**THIS_YEAR, "Tab A": [["Corrected"], *THIS_YEAR["Tab A"][:-1]]}
    choose_workbook(page, service, "corrected.xlsx", lower)
    assert allot(page, service) == {"B1": "H2", "B2": "H1"}


def test_a_saved_plan_reads_next_years_workbook(page, service, plan):
    assert plan.read_text().startswith('{\n  "version": 1,')
    assert "spring" not in plan.read_text()
    choose_by_plan(page, service, plan, NEXT_YEAR)
    expect(faults(page)).to_have_count(0)
    expect(page.get_by_label("autumn.xlsx, sheet Tab A: Wish B holds")).to_have_value("choice2")
    expect(page.locator("code")).to_have_text("--plan plan.json")
    assert allot(page, service) == NEXT_SEATS
    by_command = json.loads(service.run("solve", "autumn.xlsx", "--plan", "plan.json"))
    assert {row["student"]: row["center"] for row in by_command["allotments"]} == NEXT_SEATS

    press(page, "New allotment", "link")
    pick(page, "autumn.xlsx, sheet Tab A: Wish A holds", "choice2")
    pick(page, "autumn.xlsx, sheet Tab A: Wish B holds", "choice1")
    assert allot(page, service) == {"C1": "H7", "C2": "H7"}

    press(page, "New allotment", "link")
    press(page, "Drop the plan")
    expect(faults(page)).to_contain_text("no table of students")


def test_other_headers_get_a_clear_error_which_a_menu_mends(page, service, plan):
    centers = [["Benches", "Tag", "Whereabouts"], *NEXT_YEAR["Tab B"][1:]]
    choose_by_plan(page, service, plan, {**NEXT_YEAR, "Tab B": centers})
    expect(faults(page)).to_contain_text("autumn.xlsx, sheet Tab B")
    expect(faults(page)).to_contain_text('"Chairs"')
    page.get_by_label("Zone").fill("west")
    press(page, "Allot seats")
    page.refusals = ["422"]
    expect(rows(page, "Faults").first).to_contain_text('"Chairs"')

    pick(page, "autumn.xlsx, sheet Tab B: Benches holds", "capacity")
    expect(faults(page)).to_have_count(0)
    assert "Chairs" not in save_plan(page, service).read_text()
    assert allot(page, service) == NEXT_SEATS


def test_a_renamed_sheet_takes_over_its_part_of_the_plan(page, service, plan):
    choose_by_plan(page, service, plan, {"Tab A": NEXT_YEAR["Tab A"], "Tab Z": NEXT_YEAR["Tab B"]})
    expect(faults(page)).to_contain_text('"Tab B"')
    pick(page, "autumn.xlsx, sheet Tab Z lists", "centers")
    assert allot(page, service) == NEXT_SEATS


def test_allot_may_guess_where_the_plan_does_not_fit(page, service, plan):
    centers = [["Seats", "Tag", "Whereabouts"], *NEXT_YEAR["Tab B"][1:]]
    choose_by_plan(page, service, plan, {**NEXT_YEAR, "Tab B": centers})
    press(page, "Let allot guess where the plan does not fit")
    expect(page.get_by_label("autumn.xlsx, sheet Tab B: Seats holds")).to_have_value("capacity")
    assert allot(page, service) == NEXT_SEATS


def test_a_plan_is_dropped_on_the_form_with_its_files(page, service):
    columns = [{"header": "Badge", "field": "student"}, {"header": "Wish", "field": "choice1"}]
    plan = {"version": 1, "tables": [{"list": "students", "file": "students", "columns": columns}]}
    page.goto(service.start().address)
    expect(page.get_by_label("Zone")).to_be_visible()
    drop(page, [["plan.json", json.dumps(plan)], ["students.csv", "Badge,Wish\nB1,Kochi\n"], ["centers.csv", CENTERS]])
    expect(page.get_by_label("students.csv: Badge holds")).to_have_value("student")
    assert allot(page, service) == {"B1": "K1"}


def test_a_file_that_is_not_a_plan_is_refused(page, service):
    page.goto(service.start().address)
    choose_texts(page, service)
    for name, text in [("list.csv", STUDENTS), ("problem.json", '{"students": []}'), ("nothing.json", "null")]:
        (service.folder / name).write_text(text)
        use_plan(page, service.folder / name)
        expect(faults(page)).to_contain_text(f"{name} is not a plan")

    (service.folder / "typed.json").write_text('{"version": 1, "tables": [{"list": "pupils"}]}')
    use_plan(page, service.folder / "typed.json")
    expect(faults(page)).to_contain_text("pupils")
    press(page, "Drop the plan")
    expect(faults(page)).to_have_count(0)
    assert len(allot(page, service)) == 3


def test_a_status_word_is_answered(page, service):
    centers = "Code,City,Seats,Rating,Status\nK1,Kochi,5,1,Mothballed\nK2,Kochi,5,2,Active\nK3,Kochi,5,1,Closed\n"
    page.goto(service.start().address)
    choose_texts(page, service, centers=centers)
    expect(page.get_by_label("centers.csv: Status: Active means")).to_have_value("in")
    expect(page.get_by_label("centers.csv: Status: Closed means")).to_have_value("out")
    expect(page.locator("[aria-invalid]")).to_have_accessible_name("centers.csv: Status: Mothballed means")
    expect(page.get_by_text("does not know what it means")).to_contain_text("“out” for “Mothballed”")
    pick(page, "centers.csv: Status: Mothballed means", "out")
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    assert allot(page, service) == {"71": "K2", "72": "K2", "73": "K2"}


def test_no_cell_of_a_student_is_remembered(page, service):
    students = "Roll No,Class,Choice 1,Status\n71,1,Kochi,Deferred\n72,2,Kochi,Active\n"
    page.goto(service.start().address)
    choose_texts(page, service, students)
    pick(page, "students.csv: Status: Deferred means", "out")
    # A slip makes a student's row the header.
    unfold(page, "students.csv")
    pick(page, "Header of students.csv", "2")
    pick(page, "students.csv: Kochi holds", "choice1")
    pick(page, "Header of students.csv", "found")
    remembered = page.evaluate("JSON.stringify(localStorage)")
    assert "choice1" in remembered
    assert "Deferred" not in remembered
    assert "Kochi" not in remembered
    assert allot(page, service) == {"72": "K1"}


def test_two_columns_are_added(page, service):
    page.goto(service.start().address)
    choose_texts(page, service, centers="Code,City,Downstairs,Upstairs\nK1,Kochi,2,1\n")
    pick(page, "centers.csv: Downstairs holds", "capacity")
    pick(page, "centers.csv: Upstairs holds", "capacity")
    pick(page, "centers.csv: For the capacity, “Downstairs” and “Upstairs” are", "add")
    expect(faults(page)).to_have_count(0)
    totals = page.locator(".totals").inner_text()
    assert "3" in totals
    assert allot(page, service) == {"71": "K1", "72": "K1", "73": "K1"}
    assert service.get(f"jobs/{job_id(page)}/overview")["centers"][0]["capacity"] == 3
    page.get_by_text("How the files were read").click()
    expect(page.locator("details", has_text="How the files were read")).to_contain_text(totals)


def test_two_columns_are_joined(page, service):
    page.goto(service.start().address)
    choose_texts(page, service, "Series,Roll No,Class,Choice 1\nA,1,1,Kochi\nB,1,1,Kochi\n")
    pick(page, "students.csv: Series holds", "student")
    pick(page, "students.csv: Roll No holds", "student")
    pick(page, "students.csv: For the student, “Series” and “Roll No” are", "join")
    assert sorted((student[0], student[-1]) for student in allot(page, service)) == [("A", "1"), ("B", "1")]


def test_a_new_citys_column_is_not_read_as_the_city_that_it_replaces(page, service):
    centers = "Code,City,Seats\nK1,Kochi,5\nP1,Pune,5\nD1,Delhi,5\n"
    page.goto(service.start().address)
    choose_texts(page, service, "Roll No,Class,Kochi,Pune\n71,1,2,1\n", centers)
    plan = save_plan(page, service)
    choose_file(page, service, "Students", "next.csv", "Roll No,Class,Kochi,Delhi\n71,1,2,1\n")
    wait_for_reading(page)
    use_plan(page, plan)
    expect(faults(page)).to_contain_text('"Pune"')
    pick(page, "next.csv: Delhi holds", "rank_of_city")
    expect(page.get_by_label("For the rank of city")).to_have_count(0)
    assert allot(page, service) == {"71": "D1"}


def test_a_table_with_no_header(page, service):
    page.goto(service.start().address)
    choose_texts(page, service, "71,Kochi\n72,Kochi\n")
    expect(faults(page)).to_contain_text("set the menu “Header” under “Columns”")
    pick(page, "Header of students.csv", "none")
    pick(page, "students.csv: column A holds", "student")
    pick(page, "students.csv: column B holds", "choice1")
    assert allot(page, service) == {"71": "K1", "72": "K1"}


def test_a_header_far_down_in_two_rows(page, service):
    title = "".join(f"Line {number} of the notice,\n" for number in range(1, 12))
    page.goto(service.start().address)
    choose_texts(page, service, centers=title + "Center,Center,Number of\nCode,City,Seats\nK1,Kochi,5\n")
    unfold(page, "centers.csv")
    page.once("dialog", lambda dialog: dialog.accept("12 and 13"))
    pick(page, "Header of centers.csv", "other")
    expect(page.get_by_label("Header of centers.csv")).to_have_value("12,13")
    assert allot(page, service) == {"71": "K1", "72": "K1", "73": "K1"}


def test_a_row_for_each_paper(page, service):
    students = "Roll No,Class,Choice 1,Paper\n71,1,Kochi,Maths\n71,1,Kochi,Physics\n72,1,Kochi,Maths\n"
    page.goto(service.start().address)
    choose_texts(page, service, students, "Code,City,Seats FN,Seats AN\nK1,Kochi,5,5\n")
    page.get_by_label("A student has a row for each paper").check()
    wait_for_reading(page)
    expect(page.get_by_label("A student has a row for each paper")).to_be_checked()
    allot(page, service)
    seats = service.get(f"jobs/{job_id(page)}/allotments")["items"]
    assert [sorted(it["paper"] for it in seat["sittings"]) for seat in seats] == [["Maths", "Physics"], ["Maths"]]


def test_a_choice_for_one_sheet_leaves_the_others_of_its_list(page, service):
    sheets = {
        "Students": [["Roll No", "Class", "Choice 1", "Name"], ["71", 1, "Kochi", "Meera"]],
        "Students 2": [["Roll No", "Class", "Choice 1"], ["72", 1, "Kochi"]],
        "Centers": [["Code", "City", "Seats"], ["K1", "Kochi", 5]],
    }
    page.goto(service.start().address)
    choose_workbook(page, service, "all.xlsx", sheets)
    page.get_by_label("Keep all.xlsx, sheet Students: Name").check()
    assert allot(page, service) == {"71": "K1", "72": "K1"}


def test_advice_on_sheets_and_words_is_followed_by_buttons(page, service):
    sheets = {
        "One": [["Your roll number?", "Your first choice of city?"], ["71", "Kochi"], ["72", "Kannur"]],
        "Two": [["Hall Ref", "Area", "Max Cand"], ["K1", "Kochi", 2], ["N1", "Kannur", 2]],
    }
    page.goto(service.start().address)
    choose_workbook(page, service, "form.xlsx", sheets)
    page.get_by_role("button", name="Read the sheet “Two” as centers").first.click()
    expect(page.get_by_text("form.xlsx, sheet Two: centers")).to_be_visible()
    expect(page.get_by_text("form.xlsx, sheet One: students")).to_be_visible()

    page.reload()
    choose_texts(page, service, centers="Code,City,Seats,Rating,Status\nK1,Kochi,5,2,Mothballed\nK2,Kochi,5,1,Active\n")
    press(page, "Count “Mothballed” as out")
    assert allot(page, service) == {"71": "K2", "72": "K2", "73": "K2"}
