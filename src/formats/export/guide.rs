//! The sheet "Read me" of a problem's workbook: a sheet, a column of it, and what to enter there.

pub const GUIDE: &[[&str; 3]] = &[
    [
        "Students",
        "Roll No",
        "Each student's own id, such as 0012345. The column is text, so zeros and digits stay.",
    ],
    [
        "Students",
        "Class",
        "A whole number. 1 has the highest priority.",
    ],
    [
        "Students",
        "Score or Time",
        "To go by marks or by time of application, head the column Class so, and set priority_by.",
    ],
    [
        "Students",
        "Pinned Center",
        "Optional. The code of a center that this student must get.",
    ],
    [
        "Students",
        "Choice 1, 2, ...",
        "The student's cities, best first. Add columns for more choices.",
    ],
    [
        "Centers",
        "Center Code",
        "Each center's own id. Center Name is optional.",
    ],
    [
        "Centers",
        "City",
        "As the students' choices spell it. Case and spacing do not matter.",
    ],
    ["Centers", "Seats", "A whole number, 0 or more."],
    [
        "Centers",
        "Rating",
        "Optional. A whole number from 1. A city's higher-rated centers fill first.",
    ],
    [
        "Centers",
        "Room",
        "Optional. Add this column, and give each center a row for each room, with its seats.",
    ],
    [
        "Centers",
        "Only For",
        "Optional. Add it for seats that are only for some, such as Women, and give the students a \
         column Gender or Tags.",
    ],
    [
        "Cities",
        "Latitude, Longitude",
        "Optional. In degrees, such as 18.52 and 73.86, for the map and nearest_city.",
    ],
    [
        "Options",
        "on_shortage",
        "If seats run short: fail, leave_unallotted or nearest_city.",
    ],
    [
        "Options",
        "max_distance_km",
        "Optional. For nearest_city: the farthest seat from a student's best city.",
    ],
    [
        "Options",
        "alpha",
        "Optional. What a point of penalty is worth in centers. If empty, choices come first.",
    ],
    [
        "Options",
        "time_limit_seconds",
        "After this, the best allotment so far is taken.",
    ],
    [
        "Options",
        "seed",
        "Any whole number. It draws the lottery between students who are alike.",
    ],
    [
        "Options",
        "seed_from",
        "Optional. A public number, from which and the problem's hash the seed is drawn.",
    ],
    [
        "Options",
        "hold_back",
        "Optional. Seats that each center keeps free for late changes: 5%, or a number.",
    ],
    [
        "Options",
        "keep",
        "Optional. Add this row to keep columns of your own for printing, as in Name, Address.",
    ],
    [
        "Options",
        "title, instructions",
        "Optional. Add these rows for the printed papers: the exam's title, and each instruction.",
    ],
    [
        "Options",
        "priority_by",
        "Optional. Who comes first: highest_score, lowest_score, earliest_time or latest_time.",
    ],
    [
        "Options",
        "model, number_of_classes",
        "Leave them as they are, unless the lowest class has no student.",
    ],
];

pub const EXAM_GUIDE: &[[&str; 3]] = &[
    [
        "Options",
        "exam",
        "Yes has the sheets and columns below read. For a single sitting, leave them empty.",
    ],
    [
        "Shifts",
        "Shift, Name",
        "Each sitting's own id, such as FN, and if you like its day and time.",
    ],
    [
        "Papers",
        "Paper, Shifts",
        "Each paper and the shifts that it is held in, such as FN; AN, or All.",
    ],
    [
        "Facilities",
        "Facility",
        "Each thing that a student can need of a center, such as accessible.",
    ],
    [
        "Students",
        "Papers",
        "The papers that the student writes, with ; between them.",
    ],
    [
        "Students",
        "Needs",
        "Optional. The facilities that the student's center must have.",
    ],
    [
        "Students",
        "Barred Centers",
        "Optional. The codes of centers that this student must not get.",
    ],
    [
        "Centers",
        "Facilities",
        "Optional. The facilities that the center has, with ; between them.",
    ],
    [
        "Centers",
        "Seats by shift",
        "Seats holds in every shift. If they differ, use columns such as Seats FN, Seats AN.",
    ],
    [
        "Centers",
        "Shift",
        "Or add this column, and give each center a row for each of its shifts.",
    ],
];
