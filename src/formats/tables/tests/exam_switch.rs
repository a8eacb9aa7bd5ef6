//! The tables of a single sitting keep their meaning, whatever other columns and sheets they have.

use super::*;

/// `table` with one more column.
fn with_column(table: &str, header: &str, cell: &str) -> String {
    let mut lines = table.lines();
    let mut text = format!("{},{header}\n", lines.next().unwrap());
    for line in lines {
        text += &format!("{line},{cell}\n");
    }
    text
}

#[track_caller]
fn assert_is_ignored(read: Read, hint: &str) {
    let accepted = assert_is_example(read);
    assert!(accepted.zone.exam.is_single_sitting());
    let warnings = warnings(&accepted);
    assert!(warnings.contains(hint), "{warnings}");
}

#[test]
fn a_column_of_an_exam_is_ignored_and_the_warning_has_the_switch() {
    for (headers, cells, listed) in [
        ("Paper", "Maths", r#""Paper""#),
        ("Paper 2", "Maths", r#""Paper 2""#),
        ("Paper,Shift", "Maths,FN", r#""Paper" and "Shift""#),
        ("Paper FN", "Maths", r#""Paper FN""#),
        ("Needs", "None", r#""Needs""#),
        ("Wheelchair", "No", r#""Wheelchair""#),
    ] {
        let read = read_pair(with_column(STUDENTS, headers, cells), CENTERS, &[]);
        assert_is_ignored(read, &format!("To have {listed} read, pass --exam"));
    }
    for header in ["Shift", "Seats FN", "Facilities", "Accessible"] {
        let read = read_pair(STUDENTS, with_column(CENTERS, header, "1"), &[]);
        assert_is_ignored(read, &format!("To have \"{header}\" read, pass --exam"));
    }
}

#[test]
fn a_disability_is_no_need_until_the_user_says_so() {
    let centers = with_column(CENTERS, "Accessible", "Yes");
    let read = read_pair(with_column(STUDENTS, "PwD", "Yes"), centers, &[]);
    assert_is_ignored(read, "--column \"PwD=needs_facility\"");
}

#[test]
fn a_sheet_of_an_exam_is_read_once_the_options_say_so() {
    let mut sheets = vec![
        ("Students", STUDENTS),
        ("Centers", CENTERS),
        ("Shifts", "Shift\nFN\nAN"),
    ];
    assert_is_ignored(
        read_book(workbook(&sheets)),
        "To have \"Shifts\" read, pass --exam",
    );
    sheets.push(("Options", "Option,Value\nExam,Yes"));
    assert_eq!(
        read_book(workbook(&sheets)).unwrap().zone.exam.shifts.len(),
        2
    );
}

#[test]
fn an_option_or_a_mapping_has_the_columns_read() {
    let students = with_column(STUDENTS, "Paper,Shift", "Maths,FN");
    for option in [("exam", "true"), ("column", "Paper=papers")] {
        let exam = read_pair(&students, CENTERS, &[option]).unwrap().zone.exam;
        assert_eq!(exam.papers[0].id, "Maths");
        assert_eq!(exam.shifts[0].id, "FN");
    }
}

#[test]
fn barred_centers_need_no_switch() {
    let students = with_column(STUDENTS, "Barred Centers", "Center 4; Center 1");
    let zone = read_pair(students, CENTERS, &[]).unwrap().zone;
    let barred = zone.exam.profiles[0].barred_centers.iter();
    let barred: Vec<&str> = barred.map(|&at| zone.center(at).id.as_str()).collect();
    assert_eq!(barred, ["Center 1", "Center 4"]);
}

#[test]
fn a_total_beside_the_shifts_seats_is_no_shift() {
    let centers = with_column(EXAM_CENTERS, "Total Seats,Seats Reserved", "9,1");
    let zone = read_pair(EXAM_STUDENTS, centers, &[("exam", "yes")])
        .unwrap()
        .zone;
    assert_eq!(
        zone.signed_hash(),
        testing::zone(&testing::exam_example()).signed_hash()
    );
}
