//! What is ambiguous or damaged is refused, at its cell.

use super::*;

#[track_caller]
fn assert_students(students: &str, first_fault: &str) {
    let places = places(read_pair(students, CENTERS, &[]));
    assert_eq!(places[0], first_fault, "{students}");
}

#[track_caller]
fn assert_centers(centers: &str, first_fault: &str) {
    let places = places(read_pair(STUDENTS, centers, &[]));
    assert_eq!(places[0], first_fault, "{centers}");
}

/// The example's students with one slip.
fn with(right: &str, wrong: &str) -> String {
    STUDENTS.replacen(right, wrong, 1)
}

#[test]
fn damaged_cells() {
    assert_students(&with("Student 3", "1.23E+15"), "damaged_cell s.csv A4");
    assert_students(&with("City 4", "#N/A"), "damaged_cell s.csv D3");
    assert_students(&with("City 4", "????"), "damaged_cell s.csv D3");
}

#[test]
fn empty_lines_count_as_rows() {
    let students = with("City 4", "Cty 4").replace('\n', "\r\n\r\n");
    assert_students(&students, "unknown_city s.csv D5");
}

#[test]
fn what_stands_twice() {
    assert_students(&with("City 4", "city  1"), "duplicate_city s.csv D3");
    assert_students(&with("Student 8", "Student 2"), "duplicate_id s.csv A9");
}

#[test]
fn classes() {
    let with_class = |class: &str| with("Student 3,2", &format!("Student 3,{class}"));
    assert_students(&with_class("OBC"), "invalid_class s.csv B4");
    assert_students(&with_class("0"), "invalid_class s.csv B4");
    assert_students(&with_class(""), "missing_field s.csv B4");
}

#[test]
fn a_student_with_no_choices() {
    let students = with(",City 1,City 2,City 3", "");
    assert_students(&students, "no_preferences s.csv C2");
}

#[test]
fn a_separator_too_many() {
    assert_students(&with("Student 3", "Student, 3"), "broken_row s.csv F4");
    let centers = format!("{CENTERS}\nCode,City,Seats,Rating,Name\n");
    assert_centers(&centers, "broken_row c.csv E9");
}

#[test]
fn a_quote_that_is_never_closed() {
    let named = students("id,Name,class,choices", |id, class, cities| {
        format!("{id},N,{class},{}", cities[0])
    });
    let open = named.replacen("2,N", "2,\"N", 1);
    assert_students(&open, "broken_row s.csv 3");
    let with_later_quotes = open.replacen("5,N", "5,\"N\"", 1);
    assert_students(&with_later_quotes, "broken_row s.csv 3");
}

#[test]
fn totals() {
    assert_students(&format!("{STUDENTS}Total,8"), "total_row s.csv A10");
    for (total, expected) in [
        (",Grand Total,10,", "total_row c.csv B8"),
        ("City 3 Total,City 3,4,", "total_row c.csv A8"),
        ("6,Total,10,", "total_row c.csv B8"),
    ] {
        assert_centers(&format!("{CENTERS}{total}"), expected);
    }
}

#[test]
fn a_row_that_numbers_the_columns() {
    let centers = CENTERS.replacen('\n', "\n1,2,3,4\n", 1);
    assert_centers(&centers, "total_row c.csv 2");
}

#[test]
fn two_columns_for_one_field() {
    let two_ids = "id,class,Choice 1,Registration Number\nA,1,City 1,77";
    assert_students(two_ids, "ambiguous_column s.csv D1");
    let one_still_empty = with("Choice 3", "Choice 3,Registration Number");
    assert_is_example(read_pair(one_still_empty, CENTERS, &[]));
    let two_cities = "id,class,City,Preferred City,Rank\nA,1,City 1,City 2,1";
    assert_students(two_cities, "ambiguous_column s.csv D1");
}

#[test]
fn choices_that_would_be_passed_over() {
    for (headers, expected) in [
        ("Choice 1,Choice 2,Choise 3", "ambiguous_column s.csv E1"),
        ("Preferences,,", "ambiguous_column s.csv D2"),
        ("choice_0,choice_1,choice_2", "ambiguous_column s.csv C1"),
        (",Choice 1,Choice 2", "ambiguous_column s.csv C1"),
    ] {
        assert_students(&with("Choice 1,Choice 2,Choice 3", headers), expected);
    }
    let with_a_slip = with("Choice 3", "Last Choice").replacen("City 3", "Cty 3", 1);
    assert_students(&with_a_slip, "ambiguous_column s.csv E1");
    let matrix = matrix_of_students().replacen("City 4", "Citty 4", 1);
    assert_students(&matrix, "unknown_city s.csv F1");
}

#[test]
fn missing_columns() {
    assert_students(&with("Choice 2", "Other"), "missing_column s.csv 1");
    assert_students(&with("Class", "Std"), "missing_column s.csv 1");
    let (_header, rows) = STUDENTS.split_once('\n').unwrap();
    assert_students(rows, "missing_column s.csv 1");
}

#[test]
fn rows_of_one_student_that_disagree() {
    let two_classes = "id,class,city,rank\nA,1,City 1,1\nA,2,City 2,2";
    assert_students(two_classes, "ambiguous_cell s.csv B3");
    let two_ranks = "id,class,city,rank\nA,1,City 1,1\nB,1,City 1,1\nA,,City 1,2";
    assert_students(two_ranks, "duplicate_city s.csv C4");
}

#[test]
fn files_that_are_no_table() {
    assert_students("{\"students\": []}", "unreadable_file s.csv");
    assert_students("\n", "missing_table s.csv");
}

#[test]
fn two_encodings_in_one_file() {
    let mixed = [with("Student 1", "é").as_bytes(), b"\xe9,1,City 1\n"].concat();
    let read = read_pair(mixed, CENTERS, &[]);
    assert_eq!(places(read), ["unreadable_file s.csv 10"]);
}

#[test]
fn a_mapping_that_fits_no_header() {
    let read = read_pair(STUDENTS, CENTERS, &[("column", "Rol No=id")]);
    assert_eq!(places(read), ["invalid_option"]);
}

#[test]
fn cells_of_centers() {
    for (right, wrong, expected) in [
        (",3,", ",1.200,", "invalid_capacity c.csv C3"),
        (",3,1", ",3,0", "invalid_rating c.csv D3"),
        ("5,City 3", "5,", "missing_field c.csv B6"),
        ("5,City 3", "5,-do-", "missing_field c.csv B6"),
    ] {
        assert_centers(&CENTERS.replacen(right, wrong, 1), expected);
    }
}

#[test]
fn seats_that_spill_into_the_next_column() {
    let centers = "Code,City,Seats,\nE,City 1,1,200";
    assert_centers(centers, "ambiguous_column c.csv D2");
}

#[test]
fn a_center_in_two_cities() {
    let centers = MATRIX_OF_CENTERS.replacen("2,0,1", "2,1,1", 1);
    assert_centers(&centers, "ambiguous_cell c.csv C3");
}

#[test]
fn workbooks_that_cannot_be_opened() {
    let cut_short = fixture("example.xlsx")[..3000].to_vec();
    for book in [fixture("locked.xlsx"), cut_short] {
        assert_eq!(places(read_book(book)), ["unreadable_file book"]);
    }
}

#[test]
fn a_formula_with_no_value() {
    let read = read_book(fixture("uncalculated.xlsx"));
    assert_eq!(places(read), ["damaged_cell book Exam Centres C3"]);
}

#[test]
fn ids_that_may_have_lost_digits_in_a_workbook() {
    for name in ["padded.xls", "padded.ods"] {
        let read = read_book(fixture(name));
        assert_eq!(places(read)[0], "damaged_cell book Sheet1 B4");
    }
    let rounded = with("Student 2", "1234567890123450");
    let read = read_book(workbook(&[("A", &rounded), ("B", CENTERS)]));
    assert_eq!(places(read), ["damaged_cell book A A3"]);
}

#[test]
fn two_sheets_that_could_be_the_students() {
    let unnamed = workbook(&[("A", STUDENTS), ("B", CENTERS), ("C", STUDENTS)]);
    assert_eq!(places(read_book(unnamed)), ["ambiguous_sheet book C"]);
    let late = workbook(&[
        ("Students", STUDENTS),
        ("Centers", CENTERS),
        ("Late", STUDENTS),
    ]);
    assert_eq!(places(read_book(late)), ["ambiguous_sheet book Late"]);
}

#[test]
fn a_workbook_with_no_centers() {
    let read = read_book(workbook(&[("A", STUDENTS)]));
    assert_eq!(places(read), ["missing_table book"]);
}

#[track_caller]
fn assert_says(fault: &Fault, words: &str) {
    assert!(fault.message.contains(words), "{}", fault.message);
}

#[test]
fn one_slip_in_many_rows_leaves_room_for_another() {
    let misspelt = |number| format!("S{number},1,Cty 1\n");
    let rows: String = (0..500).map(misspelt).collect();
    let students = format!("id,class,choices\n{rows}A,1,City 1\nA,1,City 1\n");
    let faults = faults(read_pair(students, CENTERS, &[]));
    assert_eq!(faults.total, 501);
    assert_eq!(faults.shown.len(), 2);
    assert_says(&faults.shown[0], "Did you mean \"City 1\"?");
    assert_says(&faults.shown[0], "499 more rows");
    assert_says(&faults.shown[1], "already at row 502.");
}

#[test]
fn a_row_in_another_sheet_is_named_with_it() {
    let changes = workbook(&[
        ("Centers", "Code,City,Seats\nCenter 2,City 2,9"),
        ("Close centers", "Code\nCenter 2"),
    ]);
    let faults = faults(read_changes(file("book", changes)));
    assert_says(&faults.shown[0], "which row 2 of \"Centers\" gives seats");
}

#[test]
fn an_id_that_looks_like_a_pointer_stays_as_it_is() {
    let row = "a /students/0,1,City 1\n";
    let faults = faults(read_pair(
        format!("id,class,choices\n{row}{row}"),
        CENTERS,
        &[],
    ));
    assert_says(&faults.shown[0], "\"a /students/0\" is already at row 2.");
}
