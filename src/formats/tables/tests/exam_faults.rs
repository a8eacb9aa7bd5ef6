//! What is wrong in the tables of an exam is refused, at its cell and with its cure.

use super::*;

const ROW_PER_SHIFT: &str = "\
Center,City,Shift,Seats,Rating,Accessible
K1,Kochi,FN,2,2,Yes
K1,Kochi,AN,2,2,Yes
K2,Kochi,FN,2,1,No
T1,Thrissur,All,4,1,Yes
";

#[track_caller]
fn assert_first(read: Read, expected: &str, words: &str) {
    let fault = faults(read).shown.remove(0);
    assert!(fault.message.contains(words), "{}", fault.message);
    assert_eq!(place(fault), expected);
}

fn students_with(right: &str, wrong: &str) -> Read {
    read_pair(EXAM_STUDENTS.replacen(right, wrong, 1), EXAM_CENTERS, &[])
}

fn centers_with(centers: &str, right: &str, wrong: &str) -> Read {
    read_pair(EXAM_STUDENTS, centers.replacen(right, wrong, 1), &[])
}

fn with_papers(students: &str, papers: &str) -> Read {
    let parts = vec![
        (SheetKind::Students, file("s.csv", students)),
        (SheetKind::Centers, file("c.csv", EXAM_CENTERS)),
        (SheetKind::Papers, file("p.csv", papers)),
    ];
    read_parts(parts, &[])
}

#[test]
fn unknown_names() {
    let read = students_with("Statistics,AN", "Statistics,EV");
    assert_first(read, "unknown_shift s.csv H4", "\"FN\" and \"AN\"");
    assert_first(
        students_with("No,K2", "No,K2;K9"),
        "unknown_center s.csv J9",
        "\"K9\"",
    );
    let read = centers_with(EXAM_CENTERS, "Accessible", "Remarks");
    assert_first(read, "unknown_facility s.csv I2", "column \"Accessible\"");
    let read = with_papers(EXAM_STUDENTS, "Paper\nMaths\nEnglish\nStatistic\n");
    assert_first(read, "unknown_paper s.csv G4", "mean \"Statistic\"");
    let read = with_papers(EXAM_STUDENTS, "Paper,Shifts\nMaths,FN; EV\n");
    assert_first(read, "unknown_shift p.csv B2", "\"EV\"");
}

#[test]
fn a_paper_in_two_shifts_is_not_guessed_to_be_held_in_both() {
    let read = students_with(
        "2006,2,Thrissur,Kochi,Maths,FN",
        "2006,2,Thrissur,Kochi,Maths,AN",
    );
    assert_first(read, "ambiguous_cell s.csv F7", "row 2 has it in \"FN\"");
    let read = with_papers(
        EXAM_STUDENTS,
        "Paper,Shifts\nMaths,All\nEnglish,\nStatistics,\n",
    );
    assert_first(
        read,
        "ambiguous_cell s.csv F2",
        "the list of papers has it in",
    );
}

#[test]
fn students_whom_no_seat_could_serve() {
    let clashing = EXAM_STUDENTS.replace("Statistics,AN", "Statistics,FN");
    let read = read_pair(clashing, EXAM_CENTERS, &[]);
    assert_first(read, "clashing_papers s.csv E4", "held only in \"FN\"");
    let read = read_pair(EXAM_STUDENTS, EXAM_CENTERS.replace("Yes", "No"), &[]);
    assert_first(read, "unmet_need s.csv I2", "\"Kochi\" and \"Thrissur\"");
}

#[test]
fn cells_of_students() {
    assert_first(
        students_with("English,Any", ","),
        "missing_field s.csv E3",
        "no paper",
    );
    assert_first(
        students_with(",Yes,", ",Ramp,"),
        "ambiguous_cell s.csv I2",
        "Yes or No",
    );
    let read = students_with("Maths,FN,,", "Maths;English,FN,,");
    assert_first(read, "ambiguous_cell s.csv F2", "a shift for each");
    assert_first(
        students_with("Maths,FN,,", "Maths,FN,Maths,"),
        "duplicate_id s.csv E2",
        "twice",
    );
}

#[test]
fn a_shift_with_no_paper_is_not_passed_over() {
    let read = read_pair(
        "Roll No,Class,Choice 1,Shift\na,1,Kochi,FN\n",
        EXAM_CENTERS,
        &[],
    );
    assert_first(read, "ambiguous_column s.csv D1", "\"Shift=ignore\"");
}

#[test]
fn a_students_rows_that_disagree() {
    let students = "Roll No,Class,City,Rank,Paper\na,1,Kochi,1,MA\na,1,Thrissur,2,MS\n";
    assert_first(
        read_pair(students, EXAM_CENTERS, &[]),
        "ambiguous_cell s.csv E3",
        "row 2",
    );
}

#[test]
fn a_centers_rows_that_disagree() {
    for (wrong, place, words) in [
        (
            "K1,Kochi,FN,2,2,Yes",
            "duplicate_id c.csv C3",
            "for \"FN\" in row 2",
        ),
        (
            "K1,Kochi,All,2,2,Yes",
            "duplicate_id c.csv C3",
            "for \"FN\" in row 2",
        ),
        (
            "K1,Thrissur,AN,2,2,Yes",
            "ambiguous_cell c.csv B3",
            "another city",
        ),
        (
            "K1,Kochi,AN,2,3,Yes",
            "ambiguous_cell c.csv E3",
            "another rating",
        ),
        (
            "K1,Kochi,AN,2,2,No",
            "ambiguous_cell c.csv F3",
            "other facilities",
        ),
        ("K1,Kochi,,2,2,Yes", "missing_field c.csv C3", "no shift"),
        ("K1,Kochi,AN,,2,Yes", "missing_field c.csv D3", "no seats"),
    ] {
        assert_first(
            centers_with(ROW_PER_SHIFT, "K1,Kochi,AN,2,2,Yes", wrong),
            place,
            words,
        );
    }
}

#[test]
fn columns_of_seats() {
    for (right, wrong, place, words) in [
        (
            "Seats AN",
            "FN seats",
            "ambiguous_column c.csv E1",
            "column D",
        ),
        (
            "Rating",
            "Wheelchair",
            "ambiguous_column c.csv G1",
            "column F",
        ),
        ("2,0,1", ",,1", "missing_field c.csv D3", "any shift"),
        ("2,0,1", "2,few,1", "invalid_capacity c.csv E3", "\"few\""),
    ] {
        assert_first(centers_with(EXAM_CENTERS, right, wrong), place, words);
    }
}

#[test]
fn changes_never_close_more_than_they_say() {
    let read = |name, text| read_exam_changes(whole(file(name, text)));
    let one_shift = read("c.csv", "Center Code,City,Shift,Seats\nK1,Kochi,FN,9\n");
    assert_first(one_shift, "missing_field c.csv 2", "has seats in \"AN\"");
    let misnamed = read("closed.csv", "Center,Shift\nK1,FN\n");
    assert_first(
        misnamed,
        "ambiguous_column closed.csv B1",
        "\"Close shifts\"",
    );
    let unknown = read("close-shifts.csv", "Center,Shift\nK9,FN\n");
    assert_first(unknown, "unknown_center close-shifts.csv A2", "\"K9\"");
}

#[test]
fn changes_that_leave_out_a_column_are_told_what_that_means() {
    let read = |text| read_exam_changes(whole(file("new.csv", text))).unwrap();
    let student = read("Roll No,Class,Choice 1,Paper\n2001,1,Kochi,Maths\n");
    assert!(warnings(&student).contains("none of them needs \"accessible\""));
    let center = read("Center Code,City,Seats\nK1,Kochi,9\n");
    assert!(warnings(&center).contains("without \"accessible\""));
}

#[test]
fn a_shift_whose_paper_is_lost() {
    assert_first(
        students_with("Statistics,AN", ",AN"),
        "missing_field s.csv G4",
        "no name",
    );
    assert_first(
        students_with("Paper 2", "Remarks"),
        "ambiguous_column s.csv H1",
        "no paper",
    );
}

#[test]
fn two_students_with_one_id_are_not_one_with_two_papers() {
    assert_first(
        students_with("2004", "2001"),
        "ambiguous_cell s.csv B5",
        "another class",
    );
}
