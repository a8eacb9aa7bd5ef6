//! Ordinary files that would give a wrong allotment, if nothing were said.

use rust_xlsxwriter::{Format, Formula};

use super::kerala::*;
use super::*;
use crate::formats::print::{Archive, Size};

const ONE_PUPIL: &str = "Roll No,Class,Choice 1\n71,1,Kochi";

#[test]
fn a_center_that_is_switched_off_has_no_seats() {
    for (header, off, on) in [
        ("Active", "0", "1"),
        ("is_enabled", "f", "t"),
        ("Status", "Not available", "Open"),
        ("Closed", "Yes", ""),
    ] {
        let centers = format!("Code,City,Seats,{header}\nK1,Kochi,2,{off}\nK2,Kochi,3,{on}");
        let read = accepted(ONE_PUPIL, &centers, &[]);
        assert_eq!(centers_of(&read), ["K1 Kochi 0", "K2 Kochi 3"]);
        assert_warns(&read, &[header, "\"K1\""]);
        let kept = accepted(
            ONE_PUPIL,
            &centers,
            &[("column", &format!("{header}=ignore"))],
        );
        assert_eq!(centers_of(&kept)[0], "K1 Kochi 2");
    }
}

#[test]
fn a_student_who_withdrew_is_left_out_with_all_their_rows() {
    let whole = "Roll No,Status,Choice 1\n70,CANCELLED,Kochi\n71,Cancelled,Kannur\n71,Paid,Kochi";
    let by_row = "Roll No,Status,City,Rank\n70,,Kochi,1\n70,Withdrawn,Kannur,2\n71,,Kochi,1";
    for students in [whole, by_row] {
        let read = accepted(students, HALLS, &[]);
        assert_eq!(students_of(&read), ["71 1: Kochi=1"]);
        assert_warns(&read, &["\"Status\"", "\"70\""]);
    }
}

#[test]
fn a_mark_that_is_not_sure_keeps_its_row_and_draws_a_warning() {
    for (header, cell) in [
        ("Remarks", "Withdrawn"),
        ("Status", "May cancel"),
        ("Status", "0"),
        ("Approved", "No"),
    ] {
        let students = format!("Roll No,Class,{header},Choice 1\n70,1,{cell},Kochi\n71,1,1,Kochi");
        let read = accepted(&students, HALLS, &[]);
        assert_eq!(read.zone.students.len(), 2);
        assert_warns(&read, &[header, "\"70\"", "were kept"]);
    }
}

#[test]
fn a_mark_in_most_rows_counts_only_on_request() {
    let closed: String = (0..10).map(|id| format!("{id},Closed,Kochi\n")).collect();
    let students = format!("Roll No,Status,Choice 1\n{closed}71,Open,Kochi");
    let read = accepted(&students, HALLS, &[]);
    assert_eq!(read.zone.students.len(), 11);
    assert_warns(&read, &["10 rows", "Status:Closed=out"]);
    let told = accepted(&students, HALLS, &[("column", "Status=active")]);
    assert_eq!(students_of(&told), ["71 1: Kochi=1"]);
}

#[test]
fn a_header_says_which_end_is_best() {
    for (remark, ratings) in [
        ("1 = best", [3, 1]),
        ("lower is better", [3, 1]),
        ("1-3, 3 is the worst", [3, 1]),
        ("1 = poor, 5 = best", [1, 3]),
        ("out of 5", [1, 3]),
    ] {
        let centers = format!("Code,City,Seats,\"Rating ({remark})\"\nA,Kochi,1,1\nB,Kochi,1,3");
        let zone = accepted(ONE_PUPIL, &centers, &[]).zone;
        assert_eq!(
            [0, 1].map(|at| zone.centers[at].rating),
            ratings,
            "{remark}"
        );
    }
    let students = "Roll No,Priority (3 = highest),Choice 1\n71,3,Kochi\n72,1,Kochi";
    let expected = ["71 1: Kochi=1", "72 3: Kochi=1"];
    assert_eq!(students_of(&accepted(students, HALLS, &[])), expected);
}

#[test]
fn a_second_column_may_be_the_true_seats_or_id() {
    let centers = "Board Code,School,City,Capacity,Seats for Exams\nK1,Fort,Kochi,60,30";
    let read = accepted(ONE_PUPIL, centers, &[]);
    assert_warns(&read, &["Seats for Exams=capacity"]);
    assert_warns(&read, &["Board Code=center"]);
}

#[test]
fn a_class_may_be_the_year_at_school() {
    for students in [
        "Roll No,Class,Choice 1\n71,10,Kochi\n72,8,Kochi",
        "Roll No,Class,Div,Choice 1\n71,2,B,Kochi",
    ] {
        assert_warns(&accepted(students, HALLS, &[]), &["year at school"]);
        let confirmed = accepted(students, HALLS, &[("column", "Class=class")]);
        assert!(!warnings(&confirmed).contains("year at school"));
    }
}

#[test]
fn a_misspelt_city_is_told_with_its_center() {
    let centers = "Code,City,Seats\nK1,Kochi,1\nK2,Kohci,1";
    let words = [r#""Kohci" is the city of "K2". Did you mean "Kochi"?"#];
    assert_warns(&accepted(ONE_PUPIL, centers, &[]), &words);
}

fn with_formula_in(sheet: &str, column: u16) -> Read {
    let mut book = unsaved_workbook(&[("Students", PUPILS), ("Centers", HALLS)]);
    let sheet = book.worksheet_from_name(sheet).unwrap();
    sheet
        .write_formula(1, column, Formula::new("=A9").set_result("0"))
        .unwrap();
    let asking = saved(&mut book);
    read_book(rewritten(&asking, "fullCalcOnLoad=\"1\"", ""))
}

/// The archive with some text of its members replaced.
fn rewritten(book: &[u8], old: &str, new: &str) -> Vec<u8> {
    use std::io::{Cursor, Read, Write};
    let mut archive = zip::ZipArchive::new(Cursor::new(book)).unwrap();
    let mut changed = Vec::new();
    let mut out = Archive::new(&mut changed);
    for index in 0..archive.len() {
        let name = archive.name_for_index(index).unwrap().unwrap().into_owned();
        let mut bytes = Vec::new();
        archive
            .by_index(index)
            .unwrap()
            .read_to_end(&mut bytes)
            .unwrap();
        if let Ok(text) = str::from_utf8(&bytes) {
            bytes = text.replace(old, new).into();
        }
        out.add(&name, Size::Usual, |out| out.write_all(&bytes))
            .unwrap();
    }
    out.finish().unwrap();
    changed
}

#[test]
fn a_formula_whose_value_is_zero() {
    assert_eq!(
        places(with_formula_in("Students", 2)),
        ["damaged_cell book Students C2"]
    );
    assert_warns(
        &with_formula_in("Students", 3).unwrap(),
        &["\"Choice 2\"", "formula"],
    );
    assert_warns(
        &with_formula_in("Centers", 2).unwrap(),
        &["\"Seats\"", "formula"],
    );

    let asking = rewritten(
        &fixture("uncalculated.xlsx"),
        "OnLoad=\"1\"",
        "OnLoad=\"true\"",
    );
    assert_eq!(
        places(read_book(asking)),
        ["damaged_cell book Exam Centres C3"]
    );
}

#[test]
fn an_id_s_format_is_read_in_xlsx_and_told_of_in_ods() {
    let mut book = unsaved_workbook(&[("Students", PUPILS), ("Centers", HALLS)]);
    let format = Format::new().set_num_format("\"KL\"General");
    let sheet = book.worksheet_from_name("Students").unwrap();
    sheet.write_number_with_format(1, 0, 71, &format).unwrap();
    let zone = read_book(saved(&mut book)).unwrap().zone;
    assert_eq!(zone.students.ids().get(0), "KL71");

    let padded = r#"number:min-integer-digits="3"/>"#;
    let lettered = r#"number:min-integer-digits="1"/><number:text>/26</number:text>"#;
    let read = read_book(rewritten(&fixture("padded.ods"), padded, lettered));
    assert_warns(&read.unwrap(), &["format", "\"1234567/26\""]);
}

#[test]
fn a_list_that_ends_on_a_spreadsheet_s_last_row() {
    let ending_on = |row: usize| format!("{ONE_PUPIL}{}72,1,Kochi", "\n".repeat(row - 2));
    assert_warns(&accepted(&ending_on(65_536), HALLS, &[]), &["last row"]);
    assert!(!warnings(&accepted(&ending_on(65_537), HALLS, &[])).contains("last row"));
}

#[test]
fn a_position_far_from_all_the_others() {
    let with_kannur_at = |position: &str| {
        let cities = format!("City,Lat,Lon\nKochi,9.9,76.3\nThrissur,10.5,76.2\nKannur,{position}");
        let parts = vec![
            (SheetKind::Students, file("s.csv", PUPILS)),
            (SheetKind::Centers, file("c.csv", HALLS)),
            (SheetKind::Cities, file("p.csv", cities)),
        ];
        read_parts(parts, &[]).unwrap()
    };
    assert_warns(&with_kannur_at("75.4,11.9"), &["\"Kannur\"", "swapped"]);
    assert_warns(&with_kannur_at("11.9,-75.4"), &["\"Kannur\"", "are right"]);
    assert_eq!(warnings(&with_kannur_at("11.9,75.4")), "");
}

#[test]
fn a_suggestion_is_near_and_has_its_rivals() {
    let centers = "Code,City,Seats\nA,Kannur,1\nB,Karur,1\nC,Kollam,1";
    let choosing = |city| {
        read_pair(
            format!("Roll No,Choice 1\n70,Karur\n71,{city}"),
            centers,
            &[],
        )
    };
    assert_refuses(choosing("Kanur"), &[r#"Did you mean "Kannur" or "Karur"?"#]);
    assert_refuses(choosing("Salem"), &[r#""Salem". Correct"#]);
}

#[test]
fn a_refusal_tells_how_each_column_was_read() {
    let faults = faults(read_pair(PUPILS, HALLS.replace("Seats", "Desks"), &[]));
    let columns = faults.tables.iter().flat_map(|table| &table.columns);
    let read_as: Vec<&str> = columns.map(|column| column.read_as.as_str()).collect();
    let expected = "center city ignored student class choice1 choice2";
    assert_eq!(read_as.join(" "), expected);
}

#[test]
fn thousands_of_faults_of_one_kind_are_one() {
    let rows = |row: fn(u32) -> String| (0..3000).map(row).collect::<String>();
    let repeated = rows(|id| format!("{id},1,Kochi\n{id},1,Kochi\n"));
    let unknown = rows(|id| format!("{id},x{id},Kochi\n"));
    for rows in [repeated, unknown] {
        let faults = faults(read_pair(
            format!("Roll No,Class,Choice 1\n{rows}"),
            HALLS,
            &[],
        ));
        assert_eq!((faults.shown.len(), faults.total), (1, 3000));
        assert!(faults.shown[0].message.contains("2999 more rows"));
    }
}
