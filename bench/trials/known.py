"""Zones of any size whose optimum is known without allot.

HiGHS proves the optimum of a small zone. Copies of it that share no city do not affect each other, so the optimum of
all of them together is that many times the penalty and the centers.
"""

import hashlib
import json
import subprocess
from dataclasses import dataclass, field

import check
import measure
from trials.trial import TOOLS, Trial, require
from zone import Json, Zone, parse, read_json

STUDENTS = 4000


@dataclass
class Known:
    body: bytes
    zone: Zone
    #: The penalty and the centers.
    optimum: tuple[int, int]
    #: Checking takes longer than solving, so a result that is the same to the byte is checked once.
    _passed: set[bytes] = field(default_factory=set)

    def require_optimal(self, job: str, body: bytes) -> None:
        digest = hashlib.sha256(body).digest()
        if digest in self._passed:
            return
        require(body.rstrip().endswith(b"}"), f"the result of {job} is cut short")
        result = json.loads(body)
        faults = check.faults(self.zone, result)
        require(not faults, f"the result of {job} is wrong: {faults[:3]}")
        found = result["summary"]["preference_penalty"], result["summary"]["centers_used"]
        require(not result["unallotted"], f"{job} leaves students without a seat")
        require(found == self.optimum, f"{job} has {found}, and the optimum is {self.optimum}")
        self._passed.add(digest)


def copied(small: Json, copies: int) -> Json:
    centers: list[Json] = []
    students: list[Json] = []
    for copy in range(copies):
        centers += [c | {"id": f"{c['id']}-{copy}", "city": f"{c['city']}-{copy}"} for c in small["centers"]]
        students += [
            s | {"id": f"{s['id']}-{copy}", "preferences": [f"{city}-{copy}" for city in s["preferences"]]}
            for s in small["students"]
        ]
    return {"number_of_classes": small["number_of_classes"], "centers": centers, "students": students}


def known(trial: Trial, seed: int, copies: int) -> Known:
    path = trial.folder / f"zone-{seed}.json"
    shape = f"--students {STUDENTS} --seed {seed} --spare 0.1 --skew 0.3".split()
    subprocess.run([trial.binary, "generate", *shape, "-o", path], check=True, capture_output=True)
    proof = measure.peer(TOOLS, "highs", path, 120)
    require(proof["status"] == "optimal", f"HiGHS proved nothing: {proof}")
    problem = copied(read_json(path), copies)
    optimum = copies * proof["preference_penalty"], copies * proof["centers_used"]
    return Known(json.dumps(problem).encode(), parse(problem), optimum)
