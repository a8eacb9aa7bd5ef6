"""A real server and a real Chromium for each test, which fails on any console error."""

import json
import os
import re
import shutil
import subprocess
import time
import urllib.parse
import urllib.request
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
ALLOT = os.environ.get("ALLOT_BINARY", str(ROOT / "target" / "release" / "allot"))
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))

# The limit only keeps a broken test from hanging.
expect.set_options(timeout=120_000)


class Service:
    def __init__(self, folder):
        self.folder, self.process, self.address = folder, None, None
        self.tables = ROOT / "examples" / "tables"

    def run(self, *arguments):
        return subprocess.run([ALLOT, *arguments], cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def start(self, *flags):
        log = self.folder / "log"
        with log.open("w") as out:
            command = [ALLOT, "serve", "--listen", "127.0.0.1:0", *flags]
            self.process = subprocess.Popen(command, cwd=self.folder, stderr=out)
        while not (found := re.search(r"(http://\S+) ", log.read_text())):
            assert self.process.poll() is None, log.read_text()
            time.sleep(0.02)
        self.address = found[1]
        return self

    def get(self, path):
        return json.load(DIRECT.open(f"{self.address}/{path}"))

    def post(self, problem, query="wait=300", zone="west"):
        """Returns the address of the job's view."""
        body = (problem if isinstance(problem, str) else json.dumps(problem)).encode()
        job = json.load(DIRECT.open(f"{self.address}/zones/{urllib.parse.quote(zone, safe='')}/solve?{query}", body))
        return f"{self.address}/#/jobs/{job['id']}"


@pytest.fixture
def service(tmp_path):
    service = Service(tmp_path)
    yield service
    if service.process:
        service.process.kill()
        service.process.wait()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--no-proxy-server"])


@pytest.fixture
def page(browser, service):
    """Chromium logs each refusal by the API as an error. A test that causes one names it in `page.refusals`."""
    context = browser.new_context()
    # Nobody could close the dialog for printing, and no PDF can be made while it is open.
    context.add_init_script("window.print = () => { document.documentElement.dataset.askedToPrint = 'yes' }")
    page, errors = context.new_page(), []
    page.set_default_timeout(120_000)
    page.refusals = []
    # These hear the tabs that the page opens too.
    context.on("console", lambda message: message.type in ("error", "warning") and errors.append(message.text))
    context.on("weberror", lambda report: errors.append(str(report.error)))
    context.on("request", lambda it: it.url.startswith((service.address, "blob:", "file:")) or errors.append(it.url))
    yield page
    context.close()
    assert [re.sub(r"^Failed to load resource.* status of (\d+).*", r"\1", text) for text in errors] == page.refusals
