"""What an officer does on the page, and where they look."""

import csv
import json

from playwright.sync_api import expect


def tile(page, title):
    return page.locator(".headline div", has=page.get_by_text(title, exact=True)).locator("dd").first


def banner(page):
    return page.get_by_role("region", name="Not in force")


def job_id(page):
    return page.url.split("#/jobs/")[1].split("/")[0]


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def downloaded(page, name, group=None):
    with page.expect_download() as started:
        press(page.get_by_role("group", name=group) if group else page, name)
    return started.value


def lines(download):
    return list(csv.DictReader(download.path().read_text("utf-8-sig").splitlines()))


def opened(page, name):
    """The tab that a button opens to print."""
    with page.expect_popup() as started:
        press(page, name)
    expect(started.value.locator("html")).to_have_attribute("data-asked-to-print", "yes")
    return started.value


def confirmed(page, name):
    """Presses a button and says yes. Returns the question."""
    questions = []

    def accept(dialog):
        questions.append(dialog.message)
        dialog.accept()

    page.once("dialog", accept)
    with page.expect_request(lambda request: request.method == "POST"):
        press(page, name)
    return questions[0]


def publish(page, *ticks):
    """Ticks the dialog's choices that have these labels. Returns what it said."""
    press(page, "Publish")
    for label in ticks:
        page.get_by_role("dialog").get_by_label(label).check()
    question = page.get_by_role("dialog").inner_text()
    press(page, "Publish now")
    expect(page.get_by_text("This job is in force")).to_be_visible()
    return question


def change(page, kind, boxes=None):
    """On the tab "Revise", chooses a kind of change, and types into its boxes by their labels."""
    press(page, kind)
    for label, text in (boxes or {}).items():
        page.get_by_label(label, exact=True).fill(text)


def revise(page):
    press(page, "Revise")
    expect(page.get_by_role("heading", name="What changes")).to_be_visible()


def look_up(page, student):
    press(page, "Students", "link")
    expect(page.get_by_role("heading", name="Look up a student")).to_be_visible()
    page.get_by_label("Roll number").fill(student)
    press(page, "Look up")


def choose_file(page, service, label, name, content):
    """`content` is text, or a problem."""
    path = service.folder / name
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    page.get_by_label(label, exact=True).set_input_files(path)


def choose_tables(page, folder):
    page.get_by_label("Students", exact=True).set_input_files(folder / "students.csv")
    page.get_by_label("Centers", exact=True).set_input_files(folder / "centers.csv")


def wait_for_reading(page):
    """Until the card "Columns" shows the files and the choices as they now are."""
    expect(page.locator(".reading:not([aria-busy])")).to_be_visible()


def pick(page, label, value):
    """Sets a menu under "Columns", and waits until the files have been read again."""
    page.get_by_label(label, exact=True).select_option(value)
    wait_for_reading(page)


def keep(page, column):
    """Ticks a column, given as "file: header", and waits until the files have been read again."""
    page.get_by_label(f"Keep {column}", exact=True).check()
    wait_for_reading(page)
    expect(page.get_by_label(f"Keep {column}", exact=True)).to_be_checked()


def rows(page, label):
    return page.get_by_role("region", name=label, exact=True).locator("tbody tr")


def drop(page, files):
    """Drops several files on the form at once. Each is its name and its text."""
    dropped = page.evaluate_handle(
        "files => { const all = new DataTransfer(); files.forEach(([name, text]) => all.items.add(new File([text], name))); return all }",
        files,
    )
    page.locator("main").dispatch_event("drop", {"dataTransfer": dropped})
