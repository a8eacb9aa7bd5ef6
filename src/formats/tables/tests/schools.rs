//! Schools with counts, barred pairs, and students with positions.

use fastrand::Rng;

use super::*;
use crate::formats::export::write_problem_workbook;
use crate::testing::{Shape, random_exam_problem, with, with_schools};
use crate::zone::{Hold, WithinCity};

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
    for (pair, expected) in [
        ("Z,X", "unknown_school barred_pairs A2"),
        ("A,Z", "unknown_center barred_pairs B2"),
    ] {
        let pairs = format!("School,Center\n{pair}\n");
        let tables = [
            (SheetKind::Schools, SCHOOLS),
            (SheetKind::Centers, HALLS),
            (SheetKind::BarredPairs, &pairs),
        ];
        assert_eq!(cell(read_tables(&tables, &[])), expected);
    }
}

#[test]
fn a_new_count_adds_or_withdraws_the_last_students() {
    let parent = read_board(SCHOOLS, HALLS).unwrap().zone;
    let run = testing::solve(&parent).unwrap();
    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Overrides::new()).unwrap();
    let changes = Tables {
        parts: vec![(SheetKind::Schools, file("s", "Code,Students\nA,1\nB,2\n"))],
        ..Tables::default()
    };
    let zone = read_into(changes, draft).unwrap().zone;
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
    let run = testing::solve(&parent).unwrap();
    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Overrides::new()).unwrap();
    let changes = Tables {
        parts: vec![(
            SheetKind::Students,
            file("s", "Roll No,Class\nA-1,2\nLate,1\n"),
        )],
        ..Tables::default()
    };
    let students = read_into(changes, draft).unwrap().zone.students;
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
