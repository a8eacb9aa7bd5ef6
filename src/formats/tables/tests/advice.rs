//! A message suggests only the flags that help.

use super::kerala::*;
use super::*;

const ONE_PUPIL: &str = "Roll No,Choice 1\n71,Kochi";

fn first_message(read: Read) -> String {
    faults(read).shown.remove(0).message
}

#[test]
fn a_postal_code_is_not_offered_as_the_seats() {
    let centers = "Code,City,PIN,Area,Desks\nK1,Kochi,682001,682001,2";
    let message = first_message(read_pair(ONE_PUPIL, centers, &[]));
    assert!(
        message.ends_with("pass --column \"Desks=capacity\"."),
        "{message}"
    );
}

#[test]
fn a_column_whose_cells_would_be_refused_is_not_offered() {
    // Both hold the centers' own names, but only one tells them apart.
    let centers = "Wing,Ref,City,Seats\nA,K1,Kochi,2\nA,K2,Kochi,2";
    let message = first_message(read_pair(ONE_PUPIL, centers, &[]));
    assert!(
        message.ends_with("to pass --column \"Ref=center\"."),
        "{message}"
    );
}

#[test]
fn seats_by_gender_are_no_shifts() {
    let centers = "Center,City,Boys Seats,Girls Seats\nK1,Kochi,2,3\n";
    for options in [&[][..], &[("exam", "yes")]] {
        let message = first_message(read_pair(ONE_PUPIL, centers, options));
        assert!(
            message.contains("\"Boys Seats+Girls Seats=capacity\""),
            "{message}"
        );
        assert!(!message.contains("--exam"), "{message}");
    }
    let by_day = "Center,City,Seats Mon,Seats Tue\nK1,Kochi,2,3\n";
    assert_refuses(read_pair(ONE_PUPIL, by_day, &[]), &["pass --exam"]);
    let read = accepted(ONE_PUPIL, by_day, &[("exam", "yes")]);
    assert_eq!(read.zone.centers[0].shift_capacities, [2, 3]);
}

#[test]
fn rows_with_other_papers_are_no_repeats() {
    let centers = "Code,City,Seats FN,Seats AN\nK1,Kochi,5,5";
    let rows = |paper| {
        (0..120)
            .map(|id| format!("{id},Kochi,{paper}\n"))
            .collect::<String>()
    };
    let students = format!("Roll No,Choice 1,Paper\n{}{}", rows("Maths"), rows("Art"));
    let message = first_message(read_pair(&students, centers, &[]));
    assert!(message.ends_with("pass --row-per-paper."), "{message}");
    assert!(!message.contains("--on-repeat"), "{message}");
    let read = accepted(&students, centers, &[("row_per_paper", "true")]);
    assert_eq!(read.zone.students.len(), 120);
}

#[test]
fn the_switch_is_not_offered_where_it_brings_a_refusal() {
    let with_paper = |paper| {
        accepted(
            &format!("Roll No,Choice 1,Paper\n71,Kochi,{paper}"),
            HALLS,
            &[],
        )
    };
    assert!(warnings(&with_paper("Maths")).contains("pass --exam"));
    assert!(!warnings(&with_paper("Yes")).contains("--exam"));
}

#[test]
fn of_sheets_with_unknown_names_only_the_right_ones_are_offered() {
    let students = "Your roll number?,Your first choice of city?\n71,Kochi\n72,Kannur";
    let centers = "Hall Ref,Area,Max Cand\nK1,Kochi,2\nN1,Kannur,2";
    let book = workbook(&[("One", students), ("Two", centers)]);
    let flags = r#"to pass --sheet "Two=centers" --sheet "One=students"."#;
    assert_refuses(read_book(book), &[flags]);
}
