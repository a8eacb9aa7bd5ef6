//! What only workbooks have: several sheets, merged cells and number formats.

use std::ops::RangeInclusive;

use super::*;
use crate::draft::ColumnReading;
use crate::zone::WarningCode;

#[test]
fn each_format_tells_how_it_was_read() {
    for name in ["example.xlsx", "example.xls", "example.ods"] {
        let accepted = assert_is_example(read_book(fixture(name)));
        let mut tables = accepted.tables.iter();
        let students = tables.find(|table| table.holds == "students").unwrap();
        let told = |column: &ColumnReading| format!("{} {}", column.column, column.read_as);
        let columns: Vec<String> = students.columns.iter().map(told).collect();
        assert_eq!(
            columns.join(", "),
            "B student, C class, D choice1, E choice2, F choice3, H ignored"
        );
        assert_eq!(students.header_row, 3);
        assert_eq!(students.rows, 8);
        assert_eq!(accepted.warnings.len(), 1);
    }
}

#[test]
fn a_list_goes_on_in_a_numbered_sheet() {
    let header = STUDENTS.lines().next().unwrap();
    let (first_half, second_half) = STUDENTS.split_at(STUDENTS.find("Student 5").unwrap());
    let accepted = assert_is_example(read_book(workbook(&[
        ("Students", first_half),
        ("Withdrawn", STUDENTS),
        ("x", CENTERS),
        ("Students 2", &format!("{header}\n{second_half}")),
    ])));
    assert_eq!(accepted.warnings[0].code, WarningCode::IgnoredSheets);
}

#[test]
fn classes_in_one_sheet_and_choices_in_another() {
    let classes = students("Roll No,Class", |id, class, _| format!("{id},{class}"));
    let choices = rows_of_choices().replace(",Class", ",Other");
    assert_is_example(read_book(workbook(&[
        ("Choices", &choices),
        ("Candidates", &classes),
        ("Centres", MATRIX_OF_CENTERS),
    ])));
}

/// Merges one column over some rows, which count from 0 for the header.
fn merge(book: &mut Workbook, sheet: &str, column: u16, rows: RangeInclusive<u32>, text: &str) {
    let sheet = book.worksheet_from_name(sheet).unwrap();
    let format = &Default::default();
    sheet
        .merge_range(*rows.start(), column, *rows.end(), column, text, format)
        .unwrap();
}

#[test]
fn a_merged_value_is_meant_for_each_row() {
    // Students 4 and 5 share their class and first choice, and centers 4 to 6 their city.
    let mut book = unsaved_workbook(&[("Students", STUDENTS), ("Centers", CENTERS)]);
    merge(&mut book, "Students", 1, 4..=5, "3");
    merge(&mut book, "Students", 2, 4..=5, "City 1");
    merge(&mut book, "Centers", 1, 4..=6, "City 3");
    assert_is_example(read_book(saved(&mut book)));
}

#[test]
fn merged_seats_are_refused() {
    let mut book = unsaved_workbook(&[("Students", STUDENTS), ("Centers", CENTERS)]);
    merge(&mut book, "Centers", 2, 4..=5, "2");
    let refusal = read_book(saved(&mut book)).unwrap_err();
    assert!(format!("{refusal:?}").contains("merged with the one above"));
}

#[test]
fn an_id_keeps_the_zeros_of_its_format() {
    let zone = read_book(fixture("padded.xlsx")).unwrap().zone;
    assert_eq!(zone.students.ids().get(6), "007");
}

#[test]
fn a_number_of_sixteen_digits_is_an_id() {
    let students = STUDENTS.replace("Student 1", "1234567890123456");
    let book = workbook(&[("Students", &students), ("Centers", CENTERS)]);
    let zone = read_book(book).unwrap().zone;
    assert_eq!(zone.students.ids().get(0), "1234567890123456");
}

#[test]
fn a_time_under_a_format_of_hours_is_kept_as_typed() {
    let centers = "Code,City,Seats,Report\nK1,Kochi,1";
    let mut book = unsaved_workbook(&[("Students", "ID,Choice 1\n7,Kochi"), ("Centers", centers)]);
    let hours = rust_xlsxwriter::Format::new().set_num_format("[h]:mm");
    let sheet = book.worksheet_from_name("Centers").unwrap();
    sheet
        .write_number_with_format(1, 3, 9.5 / 24.0, &hours)
        .unwrap();
    let draft = Draft::new(Limits::DEFAULT, vec![("keep".into(), "Report".into())]);
    let tables = whole(file("book", saved(&mut book)));
    let zone = read_into(tables, draft).unwrap().zone;
    assert_eq!(zone.notes.center_columns.0[0].cell(0), "09:30");
}
