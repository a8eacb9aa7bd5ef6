//! Schools with counts, barred pairs, and students with positions.

use fastrand::Rng;

use super::*;
use crate::formats::export::write_problem_workbook;
use crate::formats::tables::read_result;
use crate::testing::{Shape, random_exam_problem, with, with_schools};
use crate::zone::{CenterIx, Hold, WithinCity};

const SCHOOLS: &str = "Code,Students,Lat,Long\nA,2,27.1,85\nB,1,27.2,85\n";
const HALLS: &str = "Code,Seats,Lat,Long\nA,5,27.1,85\nX,5,27.3,85\n";

fn read_tables(tables: &[(SheetKind, &str)], options: &[(&str, &str)]) -> Read {
    let part = |&(kind, text): &(SheetKind, &str)| (kind, file(kind.name(), text));
    read_parts(tables.iter().map(part).collect(), options)
}

fn read_board(schools: &str, centers: &str) -> Read {
    read_tables(
        &[(SheetKind::Schools, schools), (SheetKind::Centers, centers)],
        &[],
    )
}

fn read_roll(schools: &str, centers: &str, students: &str) -> Read {
    let tables = [
        (SheetKind::Schools, schools),
        (SheetKind::Centers, centers),
        (SheetKind::Students, students),
    ];
    read_tables(&tables, &[])
}

fn revise(parent: &Zone, changes: Tables) -> Read {
    let run = testing::solve(parent).unwrap();
    let draft = Draft::revising(parent, run.best(), Limits::DEFAULT, Overrides::new())?;
    read_into(changes, draft)
}

fn ids(zone: &Zone) -> Vec<&str> {
    zone.students.ids().iter().collect()
}

fn board_as_json() -> Value {
    let student =
        |id, school| json!({"id": id, "class": 1, "preferences": ["All"], "school": school});
    json!({
        "schools": [
            {"id": "A", "latitude": 27.1, "longitude": 85},
            {"id": "B", "latitude": 27.2, "longitude": 85},
        ],
        "centers": [
            {
                "id": "A", "city": "All", "capacity": 5,
                "latitude": 27.1, "longitude": 85, "school": "A",
            },
            {"id": "X", "city": "All", "capacity": 5, "latitude": 27.3, "longitude": 85},
        ],
        "students": [student("A-1", "A"), student("A-2", "A"), student("B-1", "B")],
        "options": {"within_city": "nearest"},
    })
}

#[test]
fn two_tables_are_enough_however_they_are_headed() {
    let expected = testing::zone(&board_as_json());
    for (schools, centers) in [
        (SCHOOLS, HALLS),
        (
            "scode\tcount\tlat\tlong\nA\t2\t27.1\t85\nB\t1\t27.2\t85\n",
            "cscode\tcapacity\tlat\tlong\nA\t5\t27.1\t85\nX\t5\t27.3\t85\n",
        ),
        // A center's place must not keep a school from it.
        (
            "School,No. of Students,Latitude,Longitude\nA,2,27.1 N,85 E\nB,1,27.2 N,85 E\n",
            "Centre Code,Place,School Code,Seats,Lat,Long\n\
             A,Patan,A,5,27.1,85\nX,Thimi,,5,27.3,85\n",
        ),
    ] {
        assert_eq!(
            read_board(schools, centers).unwrap().zone,
            expected,
            "{schools}"
        );
    }
    let book = workbook(&[("Schools", SCHOOLS), ("Centers", HALLS)]);
    let accepted = read_book(book).unwrap();
    assert_eq!(accepted.zone, expected);
    assert!(warnings(&accepted).contains("which holds for 1 center"));
}

#[test]
fn rows_of_students_need_only_a_school() {
    let tables = [
        (SheetKind::Schools, "Code,Lat,Long\nA,27.1,85\nB,27.2,85\n"),
        (SheetKind::Centers, HALLS),
        (SheetKind::Students, "Roll No,School\nA-1,A\nA-2,A\nB-1,B\n"),
    ];
    let zone = read_tables(&tables, &[]).unwrap().zone;
    assert_eq!(zone, testing::zone(&board_as_json()));
    let by_rating = read_tables(&tables, &[("within_city", "rating")]).unwrap();
    assert_eq!(by_rating.zone.options.within_city, WithinCity::Rating);
}

#[test]
fn a_third_table_bars_pairs_but_not_those_that_it_favors() {
    let pairs = "School Code,Center Code,Pref\nB,X,-5\nB,A,1\n";
    let tables = [
        (SheetKind::Schools, SCHOOLS),
        (SheetKind::Centers, HALLS),
        (SheetKind::BarredPairs, pairs),
    ];
    let mut expected = board_as_json();
    expected["schools"][1]["barred_centers"] = json!(["X"]);
    assert_eq!(
        read_tables(&tables, &[]).unwrap().zone,
        testing::zone(&expected)
    );
}

#[test]
fn each_fault_is_at_its_cell() {
    let cell = |read: Read| {
        let fault = faults(read).shown.remove(0);
        let (row, column) = (fault.cell.row.unwrap(), fault.cell.column.unwrap());
        format!(
            "{} {} {column}{row}",
            code(&fault.code),
            fault.cell.file.unwrap()
        )
    };
    let with_school = |row: &str| cell(read_board(&format!("{SCHOOLS}{row}\n"), HALLS));
    assert_eq!(with_school("C,many,27,85"), "wrong_type schools B4");
    assert_eq!(with_school("C,,27,85"), "missing_field schools B4");
    assert_eq!(with_school("C,1,127,85"), "invalid_position schools C4");
    assert_eq!(with_school("A,1,27,85"), "duplicate_id schools A4");
    let unplaced = read_board(SCHOOLS, &format!("{HALLS}Y,5,,\n"));
    assert_eq!(cell(unplaced), "missing_position centers C4");
}

#[test]
fn pairs_of_other_zones_are_passed_over_with_a_warning() {
    let tables = [
        (SheetKind::Schools, SCHOOLS),
        (SheetKind::Centers, HALLS),
        (SheetKind::BarredPairs, "School,Center\nY,Z\nA,W\nV,X\n"),
    ];
    let accepted = read_tables(&tables, &[]).unwrap();
    assert_eq!(accepted.zone, testing::zone(&board_as_json()));
    let expected = r#"3 barred pairs whose school or center is not in the zone: "V", "W" and "Y""#;
    assert!(warnings(&accepted).contains(expected));
}

#[test]
fn limits_for_all_schools_fill_the_rows_that_have_none() {
    let schools = "Code,Students,Max per Center,Min per Center\nA,1,,\nB,1,2,\nC,1,,9\n";
    let tables = [(SheetKind::Schools, schools), (SheetKind::Centers, HALLS)];
    let limits = [("max_per_center", "5"), ("min_per_center", "3")];
    let schools = read_tables(&tables, &limits).unwrap().zone.schools;
    let read = schools
        .iter()
        .map(|it| it.min_per_center.zip(it.max_per_center).unwrap());
    assert_eq!(Vec::from_iter(read), [(3, 5), (2, 2), (9, 9)]);
}

#[test]
fn a_school_is_known_by_its_name_and_in_any_case() {
    let schools = "Code,School Name,Lat,Long\nA,Hillside,27.1,85\nB,Lakeview,27.2,85\n";
    let hosted = "Code,Seats,Lat,Long,Host School\nX,5,27.1,85,Hillside\n";
    for (centers, students) in [
        (hosted, "Roll No,Name of School\n1,lakeview\n"),
        (hosted, "Roll No,Institute\n1,b\n"),
        (
            "Code,Seats,Lat,Long\na,5,27.1,85\n",
            "Roll No,Inst Code\n1,B\n",
        ),
    ] {
        let zone = read_roll(schools, centers, students).unwrap().zone;
        assert_eq!(zone.school_id(zone.centers[0].school), Some("A"));
        assert_eq!(zone.school_id(zone.students.schools[0]), Some("B"));
    }
}

#[test]
fn students_with_no_school_and_swapped_positions_draw_warnings() {
    let students = "Roll No,School,Lat,Long\nR1,,85,27.1\nR2,A,27.1,85\n";
    let said = warnings(&read_roll(SCHOOLS, HALLS, students).unwrap());
    assert!(said.contains("1 student had no school"), "{said}");
    assert!(said.contains("1 student had a position far"), "{said}");
    assert!(!said.contains("R1") && !said.contains("schools lie far"));
    let swapped = SCHOOLS.replace("Lat,Long", "Long,Lat");
    let said = warnings(&read_board(&swapped, HALLS).unwrap());
    assert!(
        said.contains(r#"far from the centers: "A" and "B""#),
        "{said}"
    );
}

#[test]
fn a_withdrawn_school_has_no_students() {
    let schools = "Code,Students,Status\nA,2,Withdrawn\nB,1,Active\n";
    assert_eq!(ids(&read_board(schools, HALLS).unwrap().zone), ["B-1"]);
}

#[test]
fn students_take_their_schools_city_where_the_centers_have_cities() {
    let schools = "Code,City,Students\nA,Patan,1\nB,Thimi,1\n";
    let centers = "Code,City,Seats\nX,Patan,5\nY,Thimi,5\n";
    let cities = |read: Read| -> Vec<String> {
        let zone = read.unwrap().zone;
        let chosen = zone.students.choices.iter();
        chosen.map(|it| zone.city(it.city).id.clone()).collect()
    };
    let students = "Roll No,School\n1,B\n2,A\n";
    assert_eq!(
        cities(read_roll(schools, centers, students)),
        ["Thimi", "Patan"]
    );
    assert_eq!(cities(read_board(schools, HALLS)), ["All", "All"]);
    let parent = read_board(schools, centers).unwrap().zone;
    let revised = revise(&parent, whole(file("schools.csv", "Code,Students\nB,2\n")));
    assert_eq!(cities(revised), ["Patan", "Thimi", "Thimi"]);
}

#[test]
fn one_slip_draws_one_fault() {
    let no_schools = read_board("Code,Students\n", HALLS);
    assert_eq!(places(no_schools), ["missing_table schools"]);
    let no_centers = read_board(SCHOOLS, "Code,Seats,Lat,Long\n");
    assert_eq!(places(no_centers), ["missing_table centers"]);
    let schools = "Code,Students,Max per Center\nA,1,many\nB,1,5\n";
    let damaged = read_board(schools, "Code,Seats,Host School\nX,5,A\n");
    assert_eq!(places(damaged), ["invalid_limit schools C2"]);
}

#[test]
fn a_refusal_names_the_likely_cure() {
    let message = |read| faults(read).shown.remove(0).message;
    let students = "Roll No,School\n1,A\n";
    let book = workbook(&[
        ("Schools", SCHOOLS),
        ("Centers", HALLS),
        ("Students", students),
    ]);
    assert!(message(read_book(book)).contains("set schools to yes"));
    let parent = read_board(SCHOOLS, HALLS).unwrap().zone;
    for name in ["students.csv", "moves.csv"] {
        let moves = whole(file(name, "Roll No,Center\nB-1,X\n"));
        assert!(message(revise(&parent, moves)).contains(r#"--column "Center=pinned_center""#));
    }
}

#[test]
fn tables_of_schools_are_told_by_their_names_or_their_headers() {
    let unnamed = workbook(&[("Sheet1", SCHOOLS), ("Sheet2", HALLS)]);
    let parent = read_book(unnamed).unwrap().zone;
    assert_eq!(parent, testing::zone(&board_as_json()));
    let counts = "School Code,School Name,Students\nB,Lakeview,2\n";
    for changes in [
        file("schools.csv", counts),
        file("schools.csv", "Code,Strength\nB,2\n"),
        file("late.csv", counts),
        file("book", workbook(&[("Sheet1", counts)])),
    ] {
        let zone = revise(&parent, whole(changes)).unwrap().zone;
        assert_eq!(ids(&zone), ["A-1", "A-2", "B-1", "B-2"]);
    }
    for name in ["barred-pairs.csv", "late.csv"] {
        let changes = whole(file(name, "School Code,Center Code\nB,X\n"));
        let zone = revise(&parent, changes).unwrap().zone;
        assert_eq!(zone.schools[1].barred_centers, [CenterIx(1)]);
    }
}

#[test]
fn a_count_is_not_read_for_a_school_with_roll_numbers() {
    let parent = read_roll(SCHOOLS, HALLS, "Roll No,School\nR1,A\n")
        .unwrap()
        .zone;
    let changes = whole(file("schools.csv", "Code,Students\nA,2\nB,1\nNew,1\n"));
    let accepted = revise(&parent, changes).unwrap();
    assert_eq!(ids(&accepted.zone), ["R1", "New-1"]);
    let said = warnings(&accepted);
    assert!(said.contains(r#"not read: "A" and "B""#), "{said}");
    assert!(said.contains(r#"adds 1 new school: "New""#), "{said}");
}

#[test]
fn a_count_is_compared_with_the_schools_size_after_withdrawals() {
    let first = read_board("Code,Students\nA,4\n", HALLS).unwrap().zone;
    let withdrawing = |changes: Tables| Tables {
        removals: named(SheetKind::RemoveStudents, "A-2"),
        ..changes
    };
    let second = revise(&first, withdrawing(Tables::default())).unwrap().zone;
    for (count, expected) in [
        (1, &["A-1"][..]),
        (2, &["A-1", "A-3"]),
        (3, &["A-1", "A-3", "A-4"]),
        (4, &["A-1", "A-3", "A-4", "A-5"]),
    ] {
        let changes = || whole(file("schools.csv", format!("Code,Students\na,{count}\n")));
        assert_eq!(ids(&revise(&second, changes()).unwrap().zone), expected);
        let at_once = revise(&first, withdrawing(changes()));
        assert_eq!(ids(&at_once.unwrap().zone), expected);
    }
}

/// The center of each student by a list, and the violations.
fn judge_list(mut zone: Zone, list: &str) -> (Vec<String>, Vec<String>) {
    let settings = TableSettings::default();
    let result = read_result(
        file("list.csv", list),
        Limits::DEFAULT,
        &settings,
        &mut Default::default(),
    )
    .unwrap();
    let is_revision = false;
    let (allotment, verdict) = result.proposal.judge(&mut zone, is_revision);
    let seats = zone
        .students
        .iter()
        .filter_map(|it| allotment.center_of(it.index));
    let centers = seats.map(|center| zone.center(center).id.clone());
    let violations = verdict.violations.into_iter().map(|it| it.message);
    (centers.collect(), violations.collect())
}

#[test]
fn a_list_by_school_and_center_is_dealt_out_in_order() {
    let zone = || {
        read_board(SCHOOLS, &format!("{HALLS}Y,5,27.4,85\n"))
            .unwrap()
            .zone
    };
    for header in ["school,center,students", "scode,cscode,allocation"] {
        let (centers, violations) = judge_list(zone(), &format!("{header}\nA,Y,1\nB,A,1\nA,X,1\n"));
        assert_eq!(centers, ["Y", "X", "A"]);
        assert!(violations.is_empty(), "{violations:?}");
    }
    let named = "school_name,school,center,students\nHill,A,X,2\nLake,B,Y,1\n";
    assert_eq!(judge_list(zone(), named).0, ["X", "X", "Y"]);
    let (_, violations) = judge_list(zone(), "School,Center,Students\nA,X,3\nB,X,1\nZ,X,1\n");
    let expected = [
        r#"School "A" seats 1 more student in "X" than it has."#,
        r#"School "Z" is not in the problem."#,
    ];
    assert_eq!(violations, expected);
}

#[test]
fn a_list_by_shift_counts_a_student_once_for_each_paper() {
    let mut problem = board_as_json();
    problem["shifts"] = json!([{"id": "FN"}, {"id": "AN"}]);
    problem["papers"] = json!([{"id": "P", "shifts": ["FN"]}, {"id": "Q", "shifts": ["AN"]}]);
    for student in 0..3 {
        problem["students"][student]["papers"] = json!(["P", "Q"]);
    }
    let list = "School,Center,Shift,Students\nA,X,AN,2\nA,X,FN,2\nB,A,FN,1\nB,A,AN,1\n";
    let (centers, violations) = judge_list(testing::zone(&problem), list);
    assert_eq!(centers, ["X", "X", "A"]);
    assert!(violations.is_empty(), "{violations:?}");
}

#[test]
fn numbers_under_students_are_ids_where_there_are_no_schools() {
    let zone = read_pair("Roll No,Choices\n7,C\n", "Code,City,Seats\nX,C,1\n", &[]);
    let (centers, violations) = judge_list(zone.unwrap().zone, "Students,School,Center\n7,A,X\n");
    assert_eq!(centers, ["X"]);
    assert!(violations.is_empty(), "{violations:?}");
}

#[test]
fn a_new_count_adds_or_withdraws_the_last_students() {
    let parent = read_board(SCHOOLS, HALLS).unwrap().zone;
    let changes = Tables {
        parts: vec![(SheetKind::Schools, file("s", "Code,Students\nA,1\nB,2\n"))],
        ..Tables::default()
    };
    let zone = revise(&parent, changes).unwrap().zone;
    assert_eq!(
        Vec::from_iter(zone.students.ids().iter()),
        ["A-1", "B-1", "B-2"]
    );
    let are_free = zone.students.holds().iter().map(|&hold| hold == Hold::Free);
    assert_eq!(Vec::from_iter(are_free), [false, false, true]);
    assert_eq!(zone.schools, parent.schools);
}

#[test]
fn a_row_that_gives_only_a_class_keeps_the_school_and_the_city() {
    let parent = read_board(SCHOOLS, HALLS).unwrap().zone;
    let changes = Tables {
        parts: vec![(
            SheetKind::Students,
            file("s", "Roll No,Class\nA-1,2\nLate,1\n"),
        )],
        ..Tables::default()
    };
    let students = revise(&parent, changes).unwrap().zone.students;
    assert_eq!(students.schools, parent.students.schools);
    assert_eq!(
        (&students.classes[..], students.choices.len()),
        (&[2, 1, 1, 1][..], 4)
    );
}

#[test]
fn columns_and_sheets_of_schools_change_no_other_problem() {
    let more =
        |id: &str, class, cities: &[&str]| format!("{id},{class},{},A,27,85", cities.join(";"));
    let students = students("Student,Class,Choices,School,Lat,Long", more);
    let sheets = [
        ("Students", &*students),
        ("Centers", CENTERS),
        ("Schools", SCHOOLS),
    ];
    let accepted = assert_is_example(read_book(workbook(&sheets)));
    assert!(accepted.zone.schools.is_empty());
    assert!(warnings(&accepted).contains("set schools to yes"));
}

#[test]
fn random_zones_go_out_as_workbooks_and_come_back_the_same() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            cities: 2,
            centers: 4,
            students: 12,
            classes: 3,
            seats: 1.0,
            choices: 1..=2,
        };
        let problem = with_schools(random_exam_problem(rng, &shape), 3, 4, rng);
        let way = ["rating", "nearest"][seed as usize % 2];
        let options =
            json!({"on_shortage": "leave_unallotted", "within_city": way, "even_loads": true});
        let zone = testing::zone(&with(problem, options));
        let mut book = Vec::new();
        write_problem_workbook(&zone, &mut book).unwrap();
        let read = read_book(book).unwrap().zone;
        assert_same_records(&read, &zone);
        assert_eq!(
            (&read.schools, &read.options),
            (&zone.schools, &zone.options)
        );
    }
}
