"""Small inputs that become large zones keep a server within --max-memory-bytes, eight at a time and on each route.

Each request is answered or gets a 429, and some get in. An input that could never fit gets a 413. The memory is that of
the server and the processes that read its workbooks.
"""

import io
import json
import resource
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from trials.client import JSON
from trials.forms import FORM, form
from trials.load import repeating
from trials.server import Server
from trials.stores import store
from trials.trial import Trial, flags, require, running

AT_ONCE = 8
SOLVE, CHECK = "/zones/west/solve", "/zones/west/check"
ROUTES = ["/preview", SOLVE, "/zones/west/hash", CHECK]
SCHOOLS = 4000
#: Of the limit. Eight such bodies of bare ids just fit at first.
STUDENTS_PER_MEGABYTE = 3400
ONE_CENTER = b"Center,City,Capacity\nK,Kochi,9000000\n"
ONE_STUDENT = b"Student,Class,Choice 1\nS1,1,Kochi\n"
SHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def table(header: str, rows: Iterable[str]) -> bytes:
    return "\n".join([header, *rows, ""]).encode()


def counted_students() -> dict[str, bytes]:
    return {
        "schools": table("School,Students", (f"S{n},300" for n in range(SCHOOLS))),
        "centers": table("Center,City,Capacity", (f"K{n},Kochi,400" for n in range(SCHOOLS))),
        "allotments": table("School,Center,Students", (f"S{n},K{n},300" for n in range(SCHOOLS))),
    }


def counted_rooms() -> dict[str, bytes]:
    centers = table("Center,City,Rooms,Seats per room", (f"K{n},Kochi,1000,24" for n in range(300)))
    return {"students": ONE_STUDENT, "centers": centers}


def many_shifts() -> dict[str, bytes]:
    shifts = [{"id": n} for n in range(64)]
    centers = [{"id": n, "city": "Kochi", "capacity": 1} for n in range(40_000)]
    return {"problem": json.dumps({"shifts": shifts, "centers": centers, "students": [{"id": "S1"}]}).encode()}


def bare_ids() -> dict[str, bytes]:
    return {"students": table("Student", map(str, range(1_200_000))), "centers": ONE_CENTER}


def lent_bars() -> dict[str, bytes]:
    ids = range(2500)
    problem = {
        "schools": [{"id": "S", "barred_centers": list(ids[1:])}],
        "centers": [{"id": n, "city": "Kochi", "capacity": 9000} for n in ids],
        "students": [{"id": n, "school": "S", "barred_centers": [n]} for n in ids[1:]],
    }
    return {"problem": json.dumps(problem).encode()}


def shared_text() -> dict[str, bytes]:
    """A workbook in which 3,000 cells point to one text of 30 kB."""

    def row(*texts: str) -> str:
        return "<row>" + "".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in texts)

    rows = [row("Student", "Choice 1", "Remark") + "</row>"]
    rows += [row(f"S{n}", "Kochi") + '<c t="s"><v>0</v></c></row>' for n in range(3000)]

    def relation(kind: str, target: str) -> str:
        return f'<Relationships><Relationship Id="r" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>'

    sheets = '<sheets><sheet name="students" sheetId="1" r:id="r"/></sheets>'
    members = {
        "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": relation("worksheet", "worksheets/sheet1.xml"),
        "xl/workbook.xml": f'<workbook xmlns="{SHEET}" xmlns:r="{RELATIONS}">{sheets}</workbook>',
        "xl/sharedStrings.xml": f'<sst xmlns="{SHEET}"><si><t>{"x" * 30_000}</t></si></sst>',
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{SHEET}"><sheetData>{"".join(rows)}</sheetData></worksheet>',
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as workbook:
        for name, xml in members.items():
            workbook.writestr(name, xml)
    return {"students": packed.getvalue(), "centers": ONE_CENTER}


INPUTS: list[Callable[[], dict[str, bytes]]] = [
    counted_students,
    counted_rooms,
    many_shifts,
    bare_ids,
    lent_bars,
    shared_text,
]


@dataclass
class Peak:
    server: Server
    megabytes: float = 0

    def note(self) -> None:
        pages = 0
        tasks = Path(f"/proc/{self.server.process.pid}/task")
        # A thread or a child may end at any moment.
        with suppress(OSError):
            children = [child for file in tasks.glob("*/children") for child in file.read_text().split()]
            for child in children:
                _, resident, shared, *_ = map(int, Path(f"/proc/{child}/statm").read_text().split())
                pages += resident - shared
        together = self.server.megabytes() + pages * resource.getpagesize() / 1e6
        self.megabytes = max(self.megabytes, together, self.server.megabytes("VmHWM"))


def form_for(route: str, parts: dict[str, bytes]) -> bytes:
    parts = {"allotments": b"Student,Center\nS1,K\n"} | parts
    if route != CHECK:
        del parts["allotments"]
    return form(parts)


def post_at_once(trial: Trial, name: str, route: str, body: bytes, media: str, megabytes: int) -> Counter[int]:
    settings = ["--workers", "0", "--max-memory-bytes", str(megabytes * 10**6)]
    with store(trial, "sqlite") as database, Server(trial, name, database, *settings) as server:
        peak = Peak(server.ready())
        with repeating(peak.note, pause=0.01), ThreadPoolExecutor(AT_ONCE) as pool:
            answers = list(pool.map(lambda _: server.ask("POST", route, body, media=media), range(AT_ONCE)))
        peak.note()
    statuses = Counter(answer.status for answer in answers)
    print(f"{name}, {len(body) / 1000:,.0f} kB, {route}: {peak.megabytes:.0f} MB, {dict(statuses)}", flush=True)
    require(peak.megabytes <= megabytes, f"the server took {peak.megabytes:.0f} MB")
    for answer in answers:
        require(answer.status in (200, 202, 413, 429), f"an answer was {answer}")
    require(statuses[429] < AT_ONCE, "no request got in")
    return statuses


def post_short_rows(trial: Trial, megabytes: int) -> None:
    """JSON is read as it comes, so these bodies fill the memory together and then all outgrow their share."""
    students = ",".join(f'{{"id":{n}}}' for n in range(STUDENTS_PER_MEGABYTE * megabytes))
    body = f'{{"centers":[{{"id":"K","capacity":9000000}}],"students":[{students}]}}'.encode()
    statuses = post_at_once(trial, "short_rows", SOLVE, body, JSON, megabytes)
    require(statuses[202] >= AT_ONCE // 2, "the bodies waited for each other until most were refused")


def growth(trial: Trial, megabytes: int, only: str) -> None:
    for make in INPUTS:
        if only in make.__name__:
            parts = make()
            for route in ROUTES if make is counted_students else [SOLVE, CHECK]:
                post_at_once(trial, make.__name__, route, form_for(route, parts), FORM, megabytes)
    if only in "short_rows":
        post_short_rows(trial, megabytes)


if __name__ == "__main__":
    parser = flags(__doc__, limit=900)
    parser.add_argument("--megabytes", type=int, default=500, help="the server's limit (%(default)s)")
    parser.add_argument("--only", default="", help="only the inputs with this in their name")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        growth(trial, arguments.megabytes, arguments.only)
