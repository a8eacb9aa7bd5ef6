"""The audit file and the zone's log, on the page."""

import json

from playwright.sync_api import expect

ZONE = {"centers": [{"id": "Hall", "capacity": 2}], "students": [{"id": 1}, {"id": 2}]}


def test_an_auditor_saves_the_audit_file_and_the_log(page, service):
    service.start()
    page.goto(service.post(json.dumps(ZONE), "wait=300&seed_from=%3Cb%3E7"))
    with page.expect_download() as audit:
        page.get_by_role("button", name="Audit file").click()
    assert "Verified" in service.run("verify", audit.value.path())

    page.goto(f"{service.address}/#/zones/west")
    page.get_by_text("Who did what").click()
    expect(page.get_by_role("region", name="Log")).to_contain_text("from <b>7")
    with page.expect_download() as log:
        page.get_by_role("button", name="Save the log").click()
    assert "It runs from entry 1 to 1" in service.run("verify", log.value.path())
