//! Columns of scores and times, as spreadsheets and forms save them.

use rust_xlsxwriter::{ExcelDateTime, Format};

use super::{
    Read, file, places, read_book, read_into, read_pair, saved, unsaved_workbook, warnings, whole,
};
use crate::draft::{Draft, Limits};
use crate::formats::export::write_problem_workbook;
use crate::testing::solve;
use crate::zone::Zone;

const CENTERS: &str = "Center,City,Seats\nK1,Kochi,9\n";
const BY_SCORE: (&str, &str) = ("priority_by", "highest_score");
const BY_TIME: (&str, &str) = ("priority_by", "earliest_time");

fn read_column(header: &str, cells: &[&str], options: &[(&str, &str)]) -> Read {
    let mut text = format!("Roll No,{header},Choice 1\n");
    for (id, cell) in cells.iter().enumerate() {
        text += &format!("S{id},\"{cell}\",Kochi\n");
    }
    read_pair(text, CENTERS, options)
}

/// Each student's.
fn standings(zone: &Zone) -> Vec<String> {
    let of = |&class| zone.standing(class).unwrap().to_string();
    zone.students.classes.iter().map(of).collect()
}

#[test]
fn times_in_each_spelling() {
    let local = "2026-03-04T15:15:30";
    let instant = "2026-03-04T09:45:30Z";
    for (cell, expected) in [
        ("2026-03-04 15:15:30", local),
        ("2026-03-04T15:15:30.1234567", "2026-03-04T15:15:30.123456"),
        ("2026/3/4 3:15:30 PM", local),
        ("04-Mar-26 15:15:30", local),
        ("Wednesday, March 4, 2026 at 3:15:30\u{202f}p.m.", local),
        ("4th Sept 2026", "2026-09-04T00:00:00"),
        ("June 4, 2026 12:05 AM", "2026-06-04T00:05:00"),
        ("04/04/2026 12:05 pm", "2026-04-04T12:05:00"),
        ("२०२६-०३-०४ १५:१५:३०", local),
        ("2026-03-04T09:45:30Z", instant),
        ("2026-03-04 04:45:30-05", instant),
        ("2026-03-04 15:15:30 IST", instant),
        ("2026/03/04 3:15:30 PM GMT+5:30", instant),
        (
            "Wed Mar 04 2026 15:15:30 GMT+0530 (India Standard Time)",
            instant,
        ),
    ] {
        let accepted = read_column("Timestamp", &[cell], &[BY_TIME]).unwrap();
        assert_eq!(standings(&accepted.zone), [expected], "{cell}");
        assert_eq!(warnings(&accepted), "", "{cell}");
    }
}

#[test]
fn what_is_no_time_is_refused_at_its_cell() {
    for cell in [
        "15:30.4",
        "10:15:30",
        "46085.635",
        "2026-02-30",
        "2026-03-04 25:00",
        "2026-03-04 13:00 PM",
        "2026-03-04 10:15 CST",
        "2026-03-04 10:15 +é5é",
        "2026-03-04 10:15Z",
        "31/31/2026",
        "March 2026",
        "late",
    ] {
        let read = read_column("Applied On", &["2026-03-04", cell], &[BY_TIME]);
        assert_eq!(places(read), ["invalid_standing s.csv B3"], "{cell}");
    }
    let read = read_column("Time", &["2026-03-04", ""], &[BY_TIME]);
    assert_eq!(places(read), ["missing_field s.csv B3"]);
}

#[test]
fn day_and_month_are_never_ordered_in_silence() {
    let open = ["03/04/2026", "04/03/2026"];
    let faults = places(read_column("Date", &open, &[BY_TIME]));
    assert_eq!(
        faults,
        ["ambiguous_cell s.csv B2", "ambiguous_cell s.csv B3"]
    );
    for (order, classes) in [("day_first", [2, 1]), ("month_first", [1, 2])] {
        let accepted = read_column("Date", &open, &[BY_TIME, ("date_order", order)]).unwrap();
        assert_eq!(accepted.zone.students.classes, classes);
        assert_eq!(warnings(&accepted), "");
    }

    let accepted = read_column("Date", &[open[0], open[1], "3/25/26"], &[BY_TIME]).unwrap();
    assert_eq!(accepted.zone.students.classes, [1, 3, 2]);
    assert!(warnings(&accepted).contains(r#"month_first, as "3/25/26" in row 4"#));

    let both = read_column("Date", &["25.03.2026", "03.25.2026"], &[BY_TIME]);
    assert_eq!(places(both), ["invalid_standing s.csv B3"]);
}

#[test]
fn scores_in_each_spelling() {
    let read = |cells: &[&str]| {
        let accepted = read_column("Marks (out of 2000)", cells, &[BY_SCORE]).unwrap();
        (standings(&accepted.zone).join(" "), warnings(&accepted))
    };
    let silent = |scores: &str| (scores.to_owned(), String::new());
    let points = ["1,234", "87.50", "0", "−3.25", "90 %", ".5"];
    assert_eq!(read(&points), silent("1234 87.5 0 -3.25 90 0.5"));
    assert_eq!(read(&["1.234", "87,125", "9,5"]), silent("1234 87.125 9.5"));
    let (scores, warning) = read(&["987", "1.234"]);
    assert_eq!(scores, "987 1.234");
    assert!(warning.contains(r#""1.234" was read as 1.234"#));

    for cell in ["AB", "87,5", "1.23E+11", "1234567890123456", "inf", "8/10"] {
        let read = read_column("Score", &["87.5", cell], &[BY_SCORE]);
        assert_eq!(places(read), ["invalid_standing s.csv B3"], "{cell}");
    }
}

#[test]
fn a_column_is_read_only_with_its_direction() {
    assert_eq!(
        places(read_column("Marks", &["7"], &[])),
        ["missing_column s.csv 1"]
    );
    assert_eq!(
        places(read_column("Marks", &["7"], &[BY_TIME])),
        ["missing_column s.csv 1"]
    );

    let students = "Roll No,Class,Marks,Timestamp,Choice 1\n\
                    A,1,10,2026-03-05,Kochi\nB,2,30,2026-03-06,Kochi\nC,3,20,2026-03-04,Kochi\n";
    let read = |options| read_pair(students, CENTERS, options);
    let classes = |options| read(options).unwrap().zone.students.classes;
    assert_eq!(classes(&[]), [1, 2, 3]);
    assert_eq!(classes(&[BY_SCORE]), [3, 1, 2]);
    assert_eq!(classes(&[BY_TIME]), [2, 3, 1]);
    assert_eq!(
        places(read(&[("column", "Marks=score")])),
        ["invalid_option s.csv C1"]
    );
}

#[test]
fn a_students_rows_must_agree_in_their_score() {
    let centers = "Center,City,Seats\nK1,Kochi,9\nG1,Goa,9\n";
    let students = "Roll No,Score,City,Rank\nA,7.5,Kochi,1\nA,,Goa,2\nB,8,Goa,1\n";
    let accepted = read_pair(students, centers, &[BY_SCORE]).unwrap();
    assert_eq!(standings(&accepted.zone), ["7.5", "8"]);
    let read = read_pair(format!("{students}B,9,Kochi,2\n"), centers, &[BY_SCORE]);
    assert_eq!(places(read), ["ambiguous_cell s.csv B5"]);
}

/// The first student's time is a date cell.
fn read_date_cell(cell: &str, second: &str) -> Read {
    let students = format!("Roll No,Timestamp,Choice 1\nA,,Kochi\nB,{second},Kochi");
    let mut book = unsaved_workbook(&[
        ("Students", &students),
        ("Centers", CENTERS),
        ("Options", "Option,Value\nPriority by,earliest_time"),
    ]);
    let time = ExcelDateTime::parse_from_str(cell).unwrap();
    let format = Format::new().set_num_format("m/d/yyyy h:mm");
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet
        .write_datetime_with_format(1, 1, time, &format)
        .unwrap();
    read_book(saved(&mut book))
}

#[test]
fn date_cells_keep_what_their_format_hides() {
    let accepted = read_date_cell("2026-03-04 10:15:30.25", "2026-03-04 10:15").unwrap();
    let expected = ["2026-03-04T10:15:30.25", "2026-03-04T10:15:00"];
    assert_eq!(standings(&accepted.zone), expected);

    let half_converted = read_date_cell("2026-04-03", "25/03/2026");
    assert_eq!(places(half_converted), ["ambiguous_cell book Students B3"]);
    let no_day = read_date_cell("10:15:30", "2026-03-04");
    assert_eq!(places(no_day), ["invalid_standing book Students B2"]);
}

#[test]
fn a_workbook_that_allot_wrote_reads_back() {
    for (header, cells, by) in [
        ("Score", ["8.125", "-0.000001", "99.9999871"], BY_SCORE),
        (
            "Time",
            [
                "2026-03-04 10:15:30.5Z",
                "1969-01-01 0:00Z",
                "2026-03-04 1:00+01",
            ],
            BY_TIME,
        ),
    ] {
        let zone = read_column(header, &cells, &[by]).unwrap().zone;
        let mut book = Vec::new();
        write_problem_workbook(&zone, &mut book).unwrap();
        let accepted = read_book(book).unwrap();
        assert_eq!(warnings(&accepted), "");
        assert_eq!(accepted.zone, zone);
    }
}

#[test]
fn a_late_student_needs_no_flag() {
    let parent = read_column("Marks", &["90", "80"], &[BY_SCORE])
        .unwrap()
        .zone;
    let run = solve(&parent).unwrap();
    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Vec::new()).unwrap();
    let late = file("late.csv", "Roll No,Marks,Choice 1\nL,85.5,Kochi\n");
    let revision = read_into(whole(late), draft).unwrap().zone;
    assert_eq!(revision.students.classes, [1, 3, 2]);
}
