"""A zone of made-up students with names, as a board's two spreadsheets.

Its seats follow from the rules. Students 1 to 540 want Kochi, which has room for them all. The first 476 are of class 1,
so they fill K1, the better-rated center, and the other 64 sit in K2. Students 541 to 700 want Thrissur, and sit in T1.
"""

import csv

STUDENT_COUNT = 700
IN_KOCHI = 540
IN_K1 = 476

CENTERS = [
    ["Center Code", "Center Name", "City", "Seats", "Rating", "Address"],
    ["K1", "Riverside College", "Kochi", IN_K1, 2, "1 Ferry Road"],
    ["K2", "Harbour School", "Kochi", 64, 1, "2 Dock Street"],
    ["T1", "Town Hall", "Thrissur", 700, 1, "3 Temple Square"],
]
INDIAN_NAMES = {
    "Devanagari": "प्रिया श्रीवास्तव",
    "Tamil": "கார்த்திக் சுப்பிரமணியன்",
    "Bengali": "সৌম্য চট্টোপাধ্যায়",
    "Urdu": "عائشہ صدیقی",
}
GIVEN_NAMES = ["Anil", "Divya", "Farhan", "Gita", "Joseph", "Lakshmi", "Meera"]
FAMILY_NAMES = ["Das", "Iyer", "Khan", "Menon", "Nair", "Rao", "Singh", "Thomas", "Varma"]


def roll_number(number):
    return f"S{number:05}"


def names(first_names):
    """Each student's name by their roll number. The list begins with `first_names`."""
    found = {}
    for number in range(1, STUDENT_COUNT + 1):
        usual = f"{GIVEN_NAMES[number % len(GIVEN_NAMES)]} {FAMILY_NAMES[number % len(FAMILY_NAMES)]}"
        found[roll_number(number)] = first_names[number - 1] if number <= len(first_names) else usual
    return found


def write(folder, name_of):
    students = [["Roll No", "Name", "Phone", "Class", "Choice 1", "Choice 2"]]
    for number, (roll, name) in enumerate(name_of.items(), start=1):
        choices = ["Kochi", "Thrissur"] if number <= IN_KOCHI else ["Thrissur", "Kochi"]
        students.append([roll, name, f"555-{number:04}", 1 if number <= IN_K1 else 2, *choices])
    for file_name, table in [("students.csv", students), ("centers.csv", CENTERS)]:
        with (folder / file_name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(table)
