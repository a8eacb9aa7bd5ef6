//! The tallies, rolls and moves of a small exam.

use serde_json::{Value, json};

use super::judged;
use crate::outcome::{Filters, Outcome, Selection, Sight};

fn student(id: &str, class: u32, papers: &[&str]) -> Value {
    json!({"id": id, "class": class, "preferences": ["Kochi"], "papers": papers})
}

fn problem() -> Value {
    json!({
        "shifts": [{"id": "FN", "name": "Morning"}, {"id": "AN"}, {"id": "EV"}],
        "papers": [{"id": "Maths", "shifts": ["FN"]}, {"id": "English"}],
        "centers": [
            {"id": "K1", "city": "Kochi", "capacity": {"FN": 3, "AN": 2}},
            {"id": "K2", "city": "Kochi", "capacity": 1},
        ],
        "students": [
            student("a", 1, &["English"]),
            student("b", 1, &["Maths", "English"]),
            student("c", 2, &["English"]),
            student("d", 2, &["English"]),
        ],
    })
}

const ROWS: [[&str; 5]; 5] = [
    ["a", "K2", "English", "FN", "1"],
    ["b", "K1", "Maths", "FN", "2"],
    ["b", "K1", "English", "AN", "1"],
    ["c", "K1", "English", "FN", "1"],
    ["d", "K1", "English", "FN", "3"],
];

fn outcome() -> Outcome {
    judged(&problem(), &ROWS).0
}

#[test]
fn tallies_count_students_once_and_seats_by_shift() {
    let outcome = outcome();
    let center = json!({
        "center": "K1", "city": "Kochi", "rating": 1,
        "capacity": 5, "allotted": 3, "seats_taken": 4,
        "shifts": [
            {"shift": "FN", "capacity": 3, "allotted": 3},
            {"shift": "AN", "capacity": 2, "allotted": 1},
            {"shift": "EV", "capacity": 0, "allotted": 0},
        ],
    });
    assert_eq!(json!(outcome.tallies().centers[0]), center);
    let city = &outcome.tallies().cities[0];
    assert_eq!(
        [city.capacity, city.allotted, city.taken(), city.wanted()],
        [8, 4, 5, 5]
    );
    assert_eq!(
        json!(city.shifts[0]),
        json!({"shift": "FN", "capacity": 4, "allotted": 4})
    );
}

#[test]
fn each_shift_of_a_paper_stands_beside_its_share() {
    // English has 3, 1 and 0 students against a share of 4/3. Class 2 has 2, 0 and 0 against 2/3.
    let spreads = json!(outcome().tallies().even_shifts);
    assert_eq!(spreads.as_array().unwrap().len(), 1);
    assert_eq!(spreads[0]["largest_departure"], 1.67);
    assert_eq!(spreads[0]["largest_class_departure"], 1.33);
    let forenoon = json!({
        "shift": "FN", "students": 3, "share": 1.33,
        "classes": [
            {"class": 1, "students": 1, "share": 0.67},
            {"class": 2, "students": 2, "share": 0.67},
        ],
    });
    assert_eq!(spreads[0]["shifts"][0], forenoon);
}

#[test]
fn thousands_of_classes_are_counted_in_twenty_bands() {
    // Each band has 151 classes, but for the last.
    let mut problem = problem();
    problem["students"][3]["class"] = json!(3001);
    let spreads = json!(judged(&problem, &ROWS).0.tallies().even_shifts);
    let bands = json!([
        {"class": 1, "last_class": 151, "students": 2, "share": 1},
        {"class": 2870, "last_class": 3001, "students": 1, "share": 0.33},
    ]);
    assert_eq!(spreads[0]["shifts"][0]["classes"], bands);
}

#[test]
fn a_roll_goes_by_center_shift_and_seat() {
    let outcome = outcome();
    let zone = &outcome.zone;
    let select = |center, shift| {
        let filters = Filters {
            center,
            shift,
            ..Filters::default()
        };
        Selection::new(&outcome, filters, &Sight::All)
    };
    let roll = |center, shift| -> String {
        let lines = select(center, shift).unwrap().lines(&outcome);
        lines.map(|line| zone.students.id(line.student)).collect()
    };
    assert_eq!(roll(None, None), "abbcd");
    assert_eq!(roll(Some("K1"), None), "cbdb");
    assert_eq!(roll(Some("K1"), Some("fn")), "cbd");
    assert_eq!(roll(None, Some("FN")), "cbda");
    assert_eq!(roll(None, Some("EV")), "");
    let error = select(None, Some("Night")).err().unwrap();
    assert!(
        error.contains(r#"Its shifts are "FN", "AN" and "EV"."#),
        "{error}"
    );
}

#[test]
fn a_new_shift_or_seat_number_is_a_move() {
    let mut rows = ROWS;
    rows[2] = ["b", "K1", "English", "AN", "2"];
    rows[4] = ["d", "K1", "English", "AN", "3"];
    let (mut revised, _) = judged(&problem(), &rows);
    revised.zone.previous = Some(outcome().allotment);
    let moves: Vec<_> = revised.moves().unwrap().rows().collect();
    assert_eq!(
        moves.iter().map(|row| row.student).collect::<String>(),
        "bd"
    );
    let expected = json!({
        "student": "d", "from": "K1", "to": "K1",
        "from_sittings": [{"paper": "English", "shift": "FN", "seat": 3}],
        "to_sittings": [{"paper": "English", "shift": "AN", "seat": 3}],
        "from_city": "Kochi", "to_city": "Kochi", "kind": "new_card", "reason": "solved_again",
        "message": "Your seat had to be given anew after a late change.",
    });
    assert_eq!(json!(moves[1]), expected);
}
