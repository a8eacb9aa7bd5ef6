"""In a container of 450 MB with a read-only root and no flags, jobs of a million students get nothing killed.

Twenty are posted as JSON, some at once, with lookups between them. Then come two workbooks to download, and many large
forms at once. It needs Docker, and uses the stand-in base images of images.py.
"""

import io
import time
import zipfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import cycle, islice
from pathlib import Path

import measure
from tables import as_csv
from trials.client import BROKEN, JSON, Answer
from trials.container import Container
from trials.forms import FORM, form
from trials.images import allot_image
from trials.load import repeating
from trials.trial import Failed, Trial, flags, require, running

STUDENTS = 1_000_000
#: How many jobs are posted at once, in each round.
ROUNDS = [1, 1, 1, 1, 4, 8, 4]
FORMS = 12
#: A workbook counts as unpacked. This one is near the most that 450 MB allow.
WORKBOOK_STUDENTS = 500_000


def forms_of(trial: Trial, problem: Path) -> list[bytes]:
    """One of CSV, one of a workbook and one of JSON."""
    tables = {file.stem: file.read_bytes() for file in as_csv(problem) if isinstance(file, Path)}
    workbook = trial.generate(WORKBOOK_STUDENTS, "zone.xlsx")
    return [form(tables), form({"workbook": workbook.read_bytes()}), form({"problem": problem.read_bytes()})]


@dataclass
class Office:
    container: Container
    jobs: list[str] = field(default_factory=list)
    #: The 429s, by method.
    refusals: Counter[str] = field(default_factory=Counter)
    #: The objective of each size of zone.
    optima: dict[int, float] = field(default_factory=dict)

    def insist(self, method: str, path: str, body: bytes | None = None, media: str = JSON) -> Answer:
        """Repeats a request for as long as it is told to."""
        while (answer := self.container.ask(method, path, body, media=media)).status == 429:
            require(answer.headers["Retry-After"], f"{answer} has no Retry-After")
            self.refusals[method] += 1
            time.sleep(int(answer.headers["Retry-After"]))
        require(answer.status in (200, 202), f"{method} {path} got {answer}")
        return answer

    def solve(self, body: bytes, media: str) -> None:
        job = self.container.succeeded(self.insist("POST", "/zones/west/solve", body, media).json()["id"])
        summary = job["summary"]
        require(summary["optimal"], f"a job is not optimal: {job}")
        optimum = self.optima.setdefault(summary["students"], summary["objective"])
        require(summary["objective"] == optimum, f"one zone has the optima {optimum} and {summary['objective']}")
        self.jobs.append(job["id"])

    def solve_at_once(self, bodies: list[bytes], media: str) -> None:
        pool = ThreadPoolExecutor(len(bodies))
        try:
            list(pool.map(lambda body: self.solve(body, media), bodies))
        finally:
            # After a failure, the others end with the container.
            pool.shutdown(wait=False)

    def look_up(self) -> None:
        """One student in every job, and a page of the last, which needs its whole result."""
        student = f"S{WORKBOOK_STUDENTS:07}"
        for job in self.jobs:
            seat = self.insist("GET", f"/jobs/{job}/students/{student}").json()
            require(seat["student"] == student and seat["center"], f"a lookup gave {seat}")
        page = self.insist("GET", f"/jobs/{self.jobs[-1]}/allotments?limit=100").json()
        require(len(page["items"]) == 100, "a page of allotments is short")

    def rows_of_workbook(self, path: str) -> int:
        with zipfile.ZipFile(io.BytesIO(self.insist("GET", path).body)) as book:
            return sum(book.read(name).count(b"<row ") for name in book.namelist() if "worksheets/" in name)

    def report(self, what: str) -> None:
        require(not self.container.oom_kills(), "the kernel killed a process in the container")
        print(
            f"{what}. So far: a peak of {self.container.peak_bytes / 2**20:.0f} MiB, and a 429 for"
            f" {self.refusals['POST']} posts and {self.refusals['GET']} reads.",
            flush=True,
        )


def work(office: Office, trial: Trial, problem: Path, forms: list[bytes]) -> None:
    body = problem.read_bytes()
    for count in ROUNDS:
        office.solve_at_once([body] * count, JSON)
        office.look_up()
        office.report(f"Job {len(office.jobs)}")

    require(office.rows_of_workbook("/samples/template.xlsx"), "the template is empty")
    rows = office.rows_of_workbook(f"/jobs/{office.jobs[0]}/result?format=xlsx")
    require(rows > STUDENTS, f"the result's workbook has {rows:,} rows")
    office.report("Two workbooks")

    office.solve_at_once(list(islice(cycle(forms), FORMS)), FORM)
    office.look_up()
    office.report(f"{FORMS} forms of up to {max(map(len, forms)) / 1e6:.0f} MB at once")

    result = trial.folder / "result.json"
    result.write_bytes(office.insist("GET", f"/jobs/{office.jobs[0]}/result").body)
    measure.check(problem, result)


def memory(trial: Trial, megabytes: int) -> None:
    problem = trial.generate(STUDENTS)
    forms = forms_of(trial, problem)
    with allot_image(trial) as image, Container(trial, image, megabytes) as container:
        office = Office(container.ready())
        try:
            with repeating(container.note_memory, pause=0.02):
                work(office, trial, problem, forms)
        except BROKEN as error:
            time.sleep(2)  # for Docker to notice
            state = {name: container.state()[name] for name in ("Status", "ExitCode", "OOMKilled")}
            raise Failed(f"after {len(office.jobs)} jobs came {error!r}, and the container has {state}") from error


if __name__ == "__main__":
    parser = flags(__doc__, limit=1800)
    parser.add_argument("--megabytes", type=int, default=450, help="the container's limit (%(default)s)")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        memory(trial, arguments.megabytes)
