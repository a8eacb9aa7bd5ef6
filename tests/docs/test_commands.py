"""Runs the commands in the user's pages, and checks the links in every page.

Each page runs from top to bottom in a scratch folder that holds a copy of examples/, beside a server
of its own. The words after a fence's language, which Markdown does not show, say what a block is:

    ```sh                   Commands, which must succeed. Variables, functions and `cd` last for the page.
    ```sh exit=1            Commands that must end with this status. curl gives 22 for an HTTP error.
    ```json, text or csv    What the last commands printed on a terminal, but for ids and times.
    ```csv file=NAME        A file in any language, which later commands must use.
    ```sh skip              A block in any language that cannot run here, or that is only a sketch.

It needs bash, curl and jq. ALLOT_BINARY names a binary other than target/release/allot.
"""

import json
import os
import pty
import re
import shutil
import subprocess
import textwrap
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ALLOT = Path(os.environ.get("ALLOT_BINARY", ROOT / "target" / "release" / "allot")).resolve()

ALL_PAGES = sorted(page for page in ROOT.rglob("*.md") if "target" not in page.relative_to(ROOT).parts)
CONTRIBUTORS_PAGES = {"CONTRIBUTING.md", "architecture.md"}
USERS_PAGES = [ROOT / "README.md", *sorted(p for p in ROOT.glob("docs/**/*.md") if p.name not in CONTRIBUTORS_PAGES)]

ADDRESS_IN_PAGES = "http://127.0.0.1:8080"
ANSWER_LANGUAGES = {"json", "text", "csv"}
# The limit only keeps a broken page from hanging.
MAX_SECONDS = 120
# Each block has a shell of its own, which takes over the variables, functions and folder of the one before.
PRELUDE = """
source ~/variables
cd "$PWD"
trap '{ export -p; declare -f; } > ~/variables' EXIT
set -o allexport -o errexit -o pipefail
"""
# These would reach beyond the scratch folder, or never end.
NEVER_RUN = re.compile(r"\b(cargo|docker|sudo|apt-get|allot serve|allot worker)\b")

FENCE = re.compile(r"^ *```(?P<info>.*)\n(?P<text>(?:.*\n)*?) *```$", re.MULTILINE)
ID_OR_TIME = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|\d{4}-\d\d-\d\dT[\d:.]+Z")
COLOR_OR_BYTE_ORDER_MARK = re.compile(r"\x1b\[[\d;]*[A-Za-z]|\ufeff")


@dataclass
class Block:
    place: str
    language: str
    marks: dict[str, str]
    text: str


def page_name(page):
    return str(page.relative_to(ROOT))


def blocks(page):
    """The page's fenced blocks, less those that are marked `skip`."""
    markdown = page.read_text()
    for fence in FENCE.finditer(markdown):
        line = markdown.count("\n", 0, fence.start()) + 1
        language, *words = fence["info"].split() or [""]
        marks = dict(re.findall(r"([^\s=]+)=?(\S*)", " ".join(words)))
        block = Block(f"{page_name(page)}:{line}", language, marks, textwrap.dedent(fence["text"]))
        assert set(marks) <= {"exit", "file", "skip"}, f"{block.place} has an unknown mark"
        if "skip" not in marks:
            yield block


class Terminal:
    """Runs one block after another, as if they were typed into one shell."""

    def __init__(self, folder, environment, address):
        self.folder = folder
        self.environment = environment
        self.address = address

    def run(self, block):
        """Returns what the block printed, on both streams."""
        assert not NEVER_RUN.search(block.text), f"{block.place} cannot run here. Mark it `skip`."
        commands = block.text.replace(ADDRESS_IN_PAGES, self.address)
        script = PRELUDE + commands
        screen, device = pty.openpty()
        shell = subprocess.Popen(
            ["timeout", str(MAX_SECONDS), "bash", "-c", script],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=device,
            stderr=device,
        )
        os.close(device)
        printed = read_screen(screen)
        status = shell.wait()
        expected = int(block.marks.get("exit", 0))
        assert status == expected, f"{block.place} printed:\n{printed}"
        return printed


def read_screen(screen):
    printed = b""
    # Linux ends a terminal's output with an error.
    with suppress(OSError):
        while chunk := os.read(screen, 4096):
            printed += chunk
    os.close(screen)
    text = COLOR_OR_BYTE_ORDER_MARK.sub("", printed.decode())
    lines = []
    for line in text.split("\n"):
        # A progress bar is written over, from the start of its line.
        shown = line.rstrip("\r").split("\r")[-1]
        # Only the test's own .curlrc has curl complain of a status.
        lines.append(re.sub(r"curl: \(22\).*", "", shown))
    return "\n".join(lines)


def wait_for_address(server, log):
    deadline = time.monotonic() + MAX_SECONDS
    while not (found := re.search(r"(http://\S+) ", log.read_text())):
        assert server.poll() is None, log.read_text()
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.02)
    return found[1]


@pytest.fixture
def terminal(tmp_path):
    assert ALLOT.is_file(), f"Build {ALLOT}, or set ALLOT_BINARY."
    folder = tmp_path / "clone"
    shutil.copytree(ROOT / "examples", folder / "examples")
    home = tmp_path / "home"
    home.mkdir()
    (home / "allot").symlink_to(ALLOT)
    (home / "variables").touch()
    (home / ".curlrc").write_text("fail-with-body\n")
    # Nothing else is passed on, so no proxy or ALLOT_ setting of the caller's applies.
    environment = {"HOME": str(home), "PATH": f"{home}:{os.environ['PATH']}", "LANG": "C.UTF-8"}

    log = home / "log"
    with log.open("w") as out:
        server = subprocess.Popen([ALLOT, "serve", "--listen", "127.0.0.1:0"], cwd=home, env=environment, stderr=out)
    try:
        yield Terminal(folder, environment, wait_for_address(server, log))
    finally:
        server.kill()
        server.wait()


def comparable(text, language):
    """JSON may be laid out in any way, and other text may be wrapped."""
    text = ID_OR_TIME.sub("…", text)
    if language == "json":
        with suppress(ValueError):
            return json.dumps(json.loads(text), indent=1, sort_keys=True)
    return " ".join(text.split())


@pytest.mark.parametrize("page", USERS_PAGES, ids=page_name)
def test_commands_print_what_the_page_shows(page, terminal):
    printed = None
    unused_files = set()
    for block in blocks(page):
        if name := block.marks.get("file"):
            (terminal.folder / name).write_text(block.text)
            unused_files.add(name)
        elif block.language == "sh":
            printed = terminal.run(block)
            unused_files -= set(block.text.replace(";", " ").split())
        elif block.language in ANSWER_LANGUAGES:
            assert printed is not None, f"{block.place} answers no command. Mark it `file=NAME` or `skip`."
            shown = comparable(block.text, block.language)
            real = comparable(printed, block.language)
            assert real == shown, f"{block.place} should be:\n{printed}"
            printed = None
    assert not unused_files, "No command uses these files."


def prose(page):
    return FENCE.sub("", page.read_text())


def anchors(page):
    """The anchors that GitHub gives the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    if not target.exists():
        return False
    if anchor and target.suffix == ".md":
        return anchor in anchors(target)
    return True


@pytest.mark.parametrize("page", ALL_PAGES, ids=page_name)
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page))
    assert [link for link in links if not resolves(link, page)] == []
