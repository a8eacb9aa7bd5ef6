"""The clients that openapi-generator makes from openapi.yaml post the examples, poll, and download a ZIP.

Each driver in drivers/ takes ADDRESS KEY ZONE PROBLEM CHANGES ZIP. It posts PROBLEM with leave_unallotted, and then
CHANGES, under the Idempotency-Keys `problem` and `changes`. It saves the revision's papers as ZIP. It prints the ids of
both jobs, and the center that a lookup gives for the result's first student.
"""

import json
import zipfile
from pathlib import Path

import measure
from trials.server import Server
from trials.stores import store
from trials.trial import ROOT, TOOLS, Trial, flags, installed, require, run, running

GENERATOR = "openapi-generator-cli==7.26.0"
DRIVERS = Path(__file__).with_name("drivers")
#: The options of each library for Java, beside openApiNullable=false. Spring cannot download into a File.
JAVA = {"native": [], "restclient": ["useAbstractionForFiles=true"], "okhttp-gson": []}
#: What `native` needs beside Jackson, which the generator's own jar has.
DEBIAN_JARS = ["httpmime", "geronimo-annotation-1.3-spec"]
#: Problems, each with its changes, if it has any.
EXAMPLES = [
    ("two-students.json", None),
    ("paper-example.json", "changes.json"),
    ("exam.json", None),
    ("season/zone.json", "season/changes.json"),
    ("exam-day/zone.json", "exam-day/flood.json"),
    ("exam-day/zone.json", "exam-day/hall.json"),
]
#: The forms that no example has.
OTHER_FORMS = {
    "title": "प्रवेश परीक्षा",
    "priority_by": "highest_score",
    "tags": ["woman"],
    "centers": [
        {"id": "E1", "city": "Pune", "rating": 2},
        {"id": "E2", "city": "Nashik", "capacity": 2, "only_for": "woman"},
    ],
    "rooms": [{"id": "G1", "center": "E1", "capacity": 2}],
    "students": [
        {"id": "S1", "standing": 71.5, "preferences": {"Pune": 1, "Nashik": 1}},
        {"id": "S2", "standing": 80, "pinned_center": "E2", "tags": ["woman"]},
    ],
    "options": {"seed": 7, "even_loads": True},
}
#: A client that filled in what these leave out would undo the rating, the tags and the options above.
PARTIAL_CHANGES = {
    "centers": [{"id": "E1", "capacity": 5}],
    "students": [{"id": "S2", "standing": 60}],
    "options": {"alpha": 3},
}

Command = list[str | Path]


class Generator:
    def __init__(self, trial: Trial, spec: Path) -> None:
        self.trial, self.spec = trial, spec
        self.interpreter = measure.environment(TOOLS, GENERATOR)
        self.jar = next(self.interpreter.parents[1].rglob("openapi-generator*.jar"))

    def generate(self, name: str, language: str, *options: str) -> Path:
        folder = self.trial.folder / name
        command: Command = [installed("java"), "-jar", self.jar, "generate", "-i", self.spec, "-g", language]
        run(*command, "-o", folder, *(f"--additional-properties={option}" for option in options))
        return folder

    def python(self) -> Command:
        folder = self.generate("python", "python")
        run(self.interpreter, "-m", "pip", "install", "--quiet", "-r", folder / "requirements.txt")
        return [self.interpreter, DRIVERS / "driver.py"]

    def typescript(self) -> Command:
        folder = self.generate("typescript", "typescript-fetch")
        target = ["--target", "es2020", "--module", "commonjs", "--outDir", str(self.trial.folder / "client")]
        run(installed("tsc"), *target, folder / "index.ts")
        return [installed("node"), DRIVERS / "driver.js"]

    def java(self, library: str, more_jars: list[Path]) -> Command:
        folder = self.generate(library, "java", f"library={library}", "openApiNullable=false", *JAVA[library])
        classes = folder / "classes"
        jars = [*more_jars, self.jar, *(f"/usr/share/java/{name}.jar" for name in DEBIAN_JARS)]
        path = ":".join(str(entry) for entry in [classes, *jars])
        sources = [*folder.glob("src/main/**/*.java"), DRIVERS / "Driver.java", DRIVERS / library / "Library.java"]
        run(installed("javac"), "-parameters", "-proc:none", "-encoding", "UTF-8", "-cp", path, "-d", classes, *sources)
        return [installed("java"), f"-Djava.io.tmpdir={folder}", "-cp", path, "Driver"]

    def driver(self, client: str, more_jars: list[Path]) -> Command:
        if client == "python":
            return self.python()
        if client == "typescript":
            return self.typescript()
        return self.java(client, more_jars)


def stories(trial: Trial) -> list[tuple[Path, Path]]:
    def written(name: str, body: object) -> Path:
        (trial.folder / name).write_text(json.dumps(body))
        return trial.folder / name

    examples, nothing = ROOT / "examples", written("nothing.json", {})
    pairs = [(examples / problem, examples / changes if changes else nothing) for problem, changes in EXAMPLES]
    return [*pairs, (written("other-forms.json", OTHER_FORMS), written("partial.json", PARTIAL_CHANGES))]


def tell(trial: Trial, server: Server, driver: Command, zone: str, problem: Path, changes: Path) -> None:
    archive = trial.folder / f"{zone}.zip"
    packages = {"PYTHONPATH": str(trial.folder / "python"), "NODE_PATH": str(trial.folder)}
    printed = run(*driver, server.address, str(server.key), zone, problem, changes, archive, settings=packages)
    first, second, center = printed.splitlines()

    # A retry gets the same job only if the service reads the same from the file as from the client.
    for job, path, body, once in [
        (first, f"/zones/{zone}/solve?on_shortage=leave_unallotted", problem, "problem"),
        (second, f"/jobs/{first}/revise", changes, "changes"),
    ]:
        retry = server.ask("POST", path, body.read_bytes(), once)
        require(retry.status == 202 and retry.json()["id"] == job, f"{zone}: the client changed {body}: {retry}")

    seats = server.ask("GET", f"/jobs/{second}/allotments").json()["items"]
    require(center == seats[0]["center"], f"{zone}: the client's lookup gave {center}")
    with zipfile.ZipFile(archive) as papers:
        require(papers.testzip() is None, f"{archive} is damaged")
        cards = papers.read("admit-cards.csv").splitlines()[1:]
    require(len(cards) == len(seats), f"{archive} has {len(cards)} cards for {len(seats)} students")


def clients(trial: Trial, spec: Path, names: list[str], more_jars: list[Path]) -> None:
    generator = Generator(trial, spec)
    keys, key = trial.new_key("clients")
    with store(trial, "sqlite") as database, Server(trial, "server", database, "--keys-file", keys) as server:
        server.ready().key = key
        for client in names:
            driver = generator.driver(client, more_jars)
            for number, (problem, changes) in enumerate(stories(trial)):
                tell(trial, server, driver, f"{client}-{number}", problem, changes)
            print(f"{client}: each example was posted unchanged, and its ZIP is whole.", flush=True)


if __name__ == "__main__":
    parser = flags(__doc__, limit=1800)
    parser.add_argument("--spec", type=Path, default=ROOT / "openapi.yaml")
    parser.add_argument(
        "--clients", nargs="+", choices=["python", "typescript", *JAVA], default=["python", "typescript", "native"]
    )
    parser.add_argument("--jars", nargs="+", type=Path, default=[], help="what restclient and okhttp-gson depend on")
    arguments = parser.parse_args()
    with running(arguments) as trial:
        clients(trial, arguments.spec.resolve(), arguments.clients, [jar.resolve() for jar in arguments.jars])
