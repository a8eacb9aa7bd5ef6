"""A made-up exam with two regions and two shifts, as a board's two spreadsheets.

Each city has five centers with 6 seats in each shift. Of the 200 students, 80 want Delhi, which seats 60. The other
three cities are each wanted by 40. Every second choice is Jaipur.
"""

import csv

import made_up_zone

REGIONS = {"North": ["Delhi", "Jaipur"], "South": ["Kochi", "Salem"]}
FIRST_CHOICES = ["Delhi", "Delhi", "Kochi", "Salem", "Jaipur"]
HALLS = ["Central School", "City College", "Polytechnic", "Science Academy", "Town Hall"]
NAMES = dict(list(made_up_zone.names([]).items())[:200])


def write(folder):
    centers = [["Center Code", "Center Name", "City", "Zone", "Seats FN", "Seats AN", "Rating"]]
    for region, cities in REGIONS.items():
        for city in cities:
            for number, hall in enumerate(HALLS, start=1):
                centers.append([f"{city[0]}{number}", hall, city, region, 6, 6, 2 if number == 1 else 1])
    students = [["Roll No", "Name", "Class", "Choice 1", "Choice 2"]]
    for number, (roll, name) in enumerate(NAMES.items(), start=1):
        first = FIRST_CHOICES[number % len(FIRST_CHOICES)]
        students.append([roll, name, 1 + number % 3, first, "" if first == "Jaipur" else "Jaipur"])
    for file_name, table in [("students.csv", students), ("centers.csv", centers)]:
        with (folder / file_name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(table)
