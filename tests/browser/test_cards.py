"""City slips and admit cards, as Chromium prints them."""

import json
import re
import subprocess
from pathlib import Path

EXAM = Path(__file__).resolve().parents[2] / "examples" / "exam.json"
MARKUP = "<img src=x onerror=alert(1)>"
#: Nearly as long as instructions can be.
INSTRUCTIONS = [f"{number}. " + "Bring this card and a pen. " * 7 for number in range(1, 15)] + [MARKUP]


def test_each_student_gets_one_page(page, service, tmp_path):
    problem = {"keep": ["name"], "title": "Entrance Test", "instructions": "\n".join(INSTRUCTIONS)}
    problem |= json.loads(EXAM.read_text())
    for student in problem["students"]:
        student["name"] = "लक्ष्मीबाई त्र्यंबकेश्वरकर " * 4
    job = service.start().post(problem).replace("/#/", "/")
    pdf = tmp_path / "papers.pdf"
    for printout in ["city-slips", "admit-cards"]:
        page.goto(f"{job}/print/{printout}?format=html")
        page.pdf(path=pdf, prefer_css_page_size=True)
        text = subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True, text=True).stdout
        papers = text.split("\f")[:-1]
        heads = [re.match(r"Entrance Test\s+.*: (\d+)", paper)[1] for paper in papers]
        assert heads == [student["id"] for student in problem["students"]]
        assert all(MARKUP in paper for paper in papers)
