"""The service keeps to openapi.yaml: schemathesis finds no 5xx and no answer outside it, on either store."""

import json
import subprocess
from pathlib import Path

import measure
from trials.server import Server
from trials.stores import store
from trials.trial import ENVIRONMENT, EXAMPLE, STORES, TOOLS, Trial, flags, require, running
from zone import read_json

SCHEMATHESIS = "schemathesis==4.32.5"
CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]
SHORT = {
    "centers": [{"id": "E1", "city": "Pune", "capacity": 1}],
    "students": [{"id": f"Student {number}", "class": number, "preferences": ["Pune"]} for number in (1, 2)],
}


def tool(trial: Trial, package: str, *command: str | Path) -> str:
    programs = measure.environment(TOOLS, package).parent
    environment = ENVIRONMENT | {"PATH": f"{programs}:{ENVIRONMENT['PATH']}"}
    done = subprocess.run(command, check=False, cwd=trial.folder, env=environment, capture_output=True, text=True)
    require(done.returncode == 0, f"{command[0]} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def fuzz(trial: Trial, server: Server, spec: Path, title: str, job: str | None, settings: list[str]) -> None:
    """Made-up ids only ever get a 404, so with `job` the routes of jobs are tried on that one."""
    config = trial.folder / "schemathesis.toml"
    config.write_text(f'[parameters]\n"path.id" = "{job}"\n"path.student" = "Student 2"\n' if job else "")
    command = ["schemathesis", "--no-color", "--config-file", str(config), "run", str(spec), "--url", server.address]
    command += ["--checks", ",".join(CHECKS), "--max-redirects", "0", "--generation-database", "none", *settings]
    command += ["--suppress-health-check", "all", "--header", f"Authorization: Bearer {server.key}"]
    if job:
        command += ["--include-path-regex", "^/jobs/", "--exclude-method", "DELETE"]
        command += ["--phases", "examples,coverage,fuzzing"]
    report = tool(trial, SCHEMATHESIS, *command)
    print(f"{title}: {report.partition('Test cases:')[2].strip().splitlines()[0]}", flush=True)


def fuzz_all(trial: Trial, server: Server, spec: Path, kind: str, examples: int, seed: int) -> None:
    def ended(path: str, body: object, status: str) -> str:
        job = server.ask("POST", f"{path}wait=60", json.dumps(body).encode()).json()
        require(job["status"] == status, f"a job is not {status}: {job}")
        return str(job["id"])

    solved = ended("/zones/west/solve?", read_json(EXAMPLE), "succeeded")
    short = ended("/zones/east/solve?on_shortage=leave_unallotted&", SHORT, "succeeded")
    jobs = {
        "a job that succeeded": solved,
        "a revision that seats nobody": ended(f"/jobs/{short}/revise?", {"close_centers": ["E1"]}, "succeeded"),
        "a job that failed": ended("/zones/east/solve?", SHORT, "failed"),
        # Last, since it may delete the others.
        "every route": None,
    }
    for title, job in jobs.items():
        fuzz(trial, server, spec, f"{kind}, {title}", job, ["--max-examples", str(examples), "--seed", str(seed)])


def contract(trial: Trial, spec: Path, stores: list[str], examples: int, seed: int) -> None:
    for kind in stores:
        keys, key = trial.new_key(kind)
        with store(trial, kind) as database, Server(trial, kind, database, "--keys-file", keys) as server:
            server.ready().key = key
            fuzz_all(trial, server, spec, kind, examples, seed)


if __name__ == "__main__":
    parser = flags(__doc__, limit=1800)
    parser.add_argument("--spec", type=Path, default=measure.HERE.parent / "openapi.yaml")
    parser.add_argument("--stores", nargs="+", choices=STORES, default=STORES)
    parser.add_argument("--examples", type=int, default=50, help="random requests for each route (%(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with running(arguments) as trial:
        contract(trial, arguments.spec.resolve(), arguments.stores, arguments.examples, arguments.seed)
