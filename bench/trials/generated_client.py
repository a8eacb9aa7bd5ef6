"""Solve a zone through the generated package `allot_client` alone, and print the result.

generated_client.py ADDRESS KEY PROBLEM.json
"""

import json
import sys
from pathlib import Path

from allot_client import AuthenticatedClient
from allot_client.api.jobs import get_job
from allot_client.api.results import get_result, get_student
from allot_client.api.zones import solve
from allot_client.models import AllotmentResult, Job, Problem, Status


def main(address: str, key: str, path: str) -> None:
    with AuthenticatedClient(address, token=key) as client:
        job = solve.sync("west", client=client, body=Problem.from_dict(json.loads(Path(path).read_text())))
        assert isinstance(job, Job), job
        job = get_job.sync(job.id, client=client, wait=30)
        assert job.status == Status.SUCCEEDED, job
        result = get_result.sync(job.id, client=client)
        assert isinstance(result, AllotmentResult), result
        first = result.allotments[0]
        seat = get_student.sync(job.id, first.student, client=client)
        assert seat.center == first.center, seat
    print(json.dumps(result.to_dict()))


if __name__ == "__main__":
    main(*sys.argv[1:])
