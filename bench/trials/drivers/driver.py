"""The story of trials/clients.py, through the generated package `openapi_client` alone."""

import sys
from pathlib import Path

from openapi_client import ApiClient, Changes, Configuration, Job, JobsApi, Problem, ResultsApi, Status, ZonesApi


def polled(client: ApiClient, job: Job) -> Job:
    while job.status in (Status.QUEUED, Status.RUNNING):
        job = JobsApi(client).get_job(job.id, wait=1)
    assert job.status == Status.SUCCEEDED, job
    return job


def main(address: str, key: str, zone: str, problem_file: str, changes_file: str, zip_file: str) -> None:
    client = ApiClient(Configuration(host=address, access_token=key))
    problem = Problem.from_json(Path(problem_file).read_text())
    posted = ZonesApi(client).solve(zone, problem, on_shortage="leave_unallotted", idempotency_key="problem")
    first = polled(client, posted)
    changes = Changes.from_json(Path(changes_file).read_text())
    second = polled(client, JobsApi(client).revise(first.id, changes, idempotency_key="changes"))
    results = ResultsApi(client)
    student = results.get_result(second.id).allotments[0].student
    Path(zip_file).write_bytes(results.get_printout(second.id, "all"))
    print(first.id, second.id, results.get_student(second.id, student).center, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
