"""The menus over a file's columns."""

import json

from playwright.sync_api import expect
from steps import choose_file, downloaded, job_id, keep, look_up, press, rows, tile, wait_for_reading

# "Class" is the year at school, and "Tier" the priority. Both tables have a column "City".
STUDENTS = "Roll No,Class,Tier,City,Choice 1\n71,12,1,Kannur,Kochi\n72,9,2,Kannur,Kochi\n"
CENTERS = "Code,City,Seats\nK1,Kochi,1\n"


def choose_files(page, service, students=STUDENTS):
    for title, text in [("Students", students), ("Centers", CENTERS)]:
        path = service.folder / f"{title.lower()}.csv"
        path.write_text(text)
        page.get_by_label(title, exact=True).set_input_files(path)
    expect(page.get_by_label("centers.csv: Seats holds")).to_have_value("capacity")


def test_a_misleading_header_is_corrected_and_remembered(page, service):
    page.goto(service.start().address)
    choose_files(page, service)
    expect(rows(page, "First rows of students.csv").first).to_contain_text("Kannur")
    expect(page.get_by_text("looks like the year at school")).to_be_visible()
    expect(page.get_by_label("students.csv: Class holds")).to_have_value("class")

    page.get_by_label("students.csv: Tier holds").select_option("class")
    expect(page.get_by_label("students.csv: Class holds")).to_have_value("ignore")
    expect(page.locator("code")).to_have_text("--plan plan.json")
    saved = json.loads(downloaded(page, "Save the plan").path().read_text())
    students = next(table for table in saved["tables"] if table["list"] == "students")
    assert [it["header"] for it in students["columns"] if it["field"] == "class"] == ["Tier"]
    page.get_by_label("Zone").fill("west")
    page.get_by_label("Seat as many as possible").check()
    press(page, "Allot seats")
    expect(tile(page, "Without a seat")).to_have_text("1")
    assert service.get("zones/west")["summary"]["unallotted_weight"] == 1
    job = service.get("zones/west")["id"]
    assert [row["student"] for row in service.get(f"jobs/{job}/allotments")["items"]] == ["71"]

    page.goto(service.address)
    page.reload()
    choose_files(page, service, STUDENTS.replace("71", "81"))
    expect(page.get_by_label("students.csv: Tier holds")).to_have_value("class")
    press(page, "Forget my choices")
    expect(page.get_by_label("students.csv: Tier holds")).to_have_value("ignore")


def test_advice_names_the_menus_and_not_the_flags(page, service):
    page.goto(service.start().address)
    choose_files(page, service, "Roll No,Class,Choice 1\n71,12,Kochi\n72,9,Kochi\n")
    expect(page.get_by_text("looks like the year at school")).to_contain_text("“ignore” for “Class”")


def test_a_kept_column_is_remembered_by_its_header_alone(page, service):
    students = 'Roll No,"Name, in full",Phone,Class,Choice 1\n71,Meera Nair,555-0100,1,Kochi\n'
    page.goto(service.start().address)
    choose_files(page, service, students)
    keep(page, "students.csv: Name, in full")
    expect(page.get_by_label("Keep students.csv: Name, in full")).to_be_focused()
    assert "Meera" not in page.evaluate("JSON.stringify(localStorage)")

    page.reload()
    choose_files(page, service, students)
    expect(page.get_by_label("Keep students.csv: Name, in full")).to_be_checked()
    page.get_by_label("Zone").fill("west")
    press(page, "Allot seats")
    expect(rows(page, "Seated students").locator("td")).to_have_text(["71", "Meera Nair", "K1", "Kochi", "1st"])
    look_up(page, "71")
    expect(page.locator(".particulars > *")).to_have_text(["Name, in full", "Meera Nair"])

    press(page, "New allotment", "link")
    press(page, "Forget my choices")
    expect(page.get_by_label("Keep students.csv: Name, in full")).not_to_be_checked()


def test_what_an_earlier_release_remembered_still_counts(page, service):
    page.goto(service.start().address)
    table = '["students","Roll No","Class","Tier","City","Choice 1"]'
    remembered = {f"columns {table}": '[["Tier","class"]]', f"keep {table}": '[["City",true]]'}
    page.evaluate("all => Object.assign(localStorage, all)", remembered)
    choose_files(page, service)
    expect(page.get_by_label("students.csv: Tier holds")).to_have_value("class")
    expect(page.get_by_label("Keep students.csv: City")).to_be_checked()

    keep(page, "students.csv: Class")
    expect(page.get_by_label("students.csv: Tier holds")).to_have_value("class")
    press(page, "Forget my choices")
    expect(page.get_by_label("students.csv: Tier holds")).to_have_value("ignore")
    assert page.evaluate("localStorage.length") == 0


def test_a_late_change_is_previewed_against_its_job(page, service):
    problem = {
        "centers": [{"id": city, "city": city, "capacity": 1} for city in ["Kochi", "Kannur"]],
        "students": [{"id": "71", "class": 2, "preferences": ["Kochi"]}],
    }
    page.goto(service.start().post(problem) + "/revise")
    late = service.folder / "late.csv"
    late.write_text("Roll No,Where do you want to sit?\n71,Kannur\n")
    page.get_by_label("Late students", exact=True).set_input_files(late)
    expect(page.get_by_label("late.csv: Where do you want to sit? holds")).to_have_value("choice1")
    expect(page.get_by_text("Guessed from its cells")).to_have_count(1)


def test_a_column_of_names_is_offered_once(page, service):
    page.goto(service.start().address)
    choose_files(page, service, "Roll No,Father's Name,Candidate Name,Choice 1\n71,Anil Nair,Meera Nair,Kochi\n")
    press(page, "Keep the names")
    expect(page.get_by_label("Keep students.csv: Candidate Name")).to_be_checked()
    expect(page.get_by_label("Keep students.csv: Father's Name")).not_to_be_checked()

    page.get_by_label("Keep students.csv: Candidate Name").uncheck()
    wait_for_reading(page)
    expect(page.get_by_role("button", name="Keep the names")).to_have_count(0)


def test_advice_is_followed_by_a_button(page, service):
    page.goto(service.start().address)
    choose_file(
        page, service, "Students", "students.csv", "Roll No,Gender,PwD,Lot,Choice 1\n71,F,No,2,Kochi\n72,M,No,1,Kochi\n"
    )
    choose_file(page, service, "Centers", "centers.csv", "Code,City,Boys Seats,Girls Seats\nK1,Kochi,2,3\n")
    press(page, "Read “Boys Seats” + “Girls Seats” as capacity")
    expect(page.locator(".totals")).to_contain_text("5")
    page.get_by_label("The column to read as class").select_option("Lot")
    press(page, "Read it as class")
    expect(page.get_by_label("students.csv: Lot holds")).to_have_value("class")

    # A fault of a row comes only when the form is sent.
    choose_file(
        page, service, "Students", "students.csv", "Roll No,Class,Choice 1\n71,1,Kochi\n71,2,Kochi\n72,1,Kochi\n"
    )
    page.get_by_label("Zone").fill("west")
    press(page, "Allot seats")
    page.refusals = ["422"]
    press(page, "Keep the latest answer")
    press(page, "Allot seats")
    expect(tile(page, "Centers used")).to_have_text("1")
    assert service.get(f"jobs/{job_id(page)}/students/71")["class"] == 2
    assert service.get(f"jobs/{job_id(page)}/overview")["centers"][0]["capacity"] == 5
