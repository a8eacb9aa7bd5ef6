"""A short errand that needs every process to hear what another has done."""

import json

from trials.client import Client
from trials.trial import require, until

STUDENT = "/zones/published/students/0071"
#: A replica trusts what it has in memory for one second.
NEWS_SECONDS = 3


def publish(office: Client, portal: Client, center: str) -> None:
    """The office solves and publishes a zone whose one center is `center`, and the portal must then name it."""
    problem = {
        "centers": [{"id": center, "city": "Kochi", "capacity": 1}],
        "students": [{"id": "0071", "class": 1, "preferences": ["Kochi"]}],
    }
    job = office.solve(json.dumps(problem).encode(), "published")["id"]
    state = office.ask("POST", f"/jobs/{job}/publish").json()["publication"]["state"]
    require(state == "in_force", f"a published job is {state}")
    until(f"{portal.name} to name the center {center}", lambda: center_in_force(portal) == center, NEWS_SECONDS)


def center_in_force(portal: Client) -> str | None:
    answer = portal.ask("GET", STUDENT)
    return None if answer.status == 404 else str(answer.json()["center"])
