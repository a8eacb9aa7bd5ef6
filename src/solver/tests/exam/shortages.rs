//! A shortage names the shift, the paper or the need that is short.

use serde_json::{Value, json};

use crate::testing::{revised, solve, zone};
use crate::zone::{Failure, FailureCode};

/// Everyone is of class 1 and lists Kochi alone. Each entry is a count and those students' fields.
fn failure(centers: Value, students: &[(usize, Value)]) -> Failure {
    let mut rows = Vec::new();
    for (count, fields) in students {
        for _ in 0..*count {
            let mut row = fields.clone();
            row["id"] = json!(rows.len().to_string());
            row["class"] = json!(1);
            row["preferences"] = json!(["Kochi"]);
            rows.push(row);
        }
    }
    let zone = zone(&json!({
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [
            {"id": "Maths", "shifts": ["FN"]},
            {"id": "Art", "shifts": ["AN"]},
            {"id": "Law"},
        ],
        "facilities": ["ramp"],
        "centers": centers,
        "students": rows,
    }));
    let failure = solve(&zone).err().unwrap();
    assert_eq!(failure.code, FailureCode::NotEnoughSeats);
    failure
}

#[test]
fn one_shift_is_short_though_the_day_is_not() {
    let centers = json!([{"id": "K1", "city": "Kochi", "capacity": 3}]);
    let students = [
        (5, json!({"papers": ["Maths"]})),
        (1, json!({"papers": ["Law"]})),
    ];
    let failure = failure(centers, &students);
    let expected = json!([{
        "cities": ["Kochi"], "shifts": ["FN"], "papers": ["Maths"],
        "students": 5, "seats": 3, "seats_missing": 2,
    }]);
    assert_eq!(json!(failure.shortages), expected);
    let sentence = r#"5 students of "Maths" listed only "Kochi", with 3 seats for them in the"#;
    assert!(failure.message.contains(sentence), "{}", failure.message);
}

#[test]
fn a_need_is_short_though_seats_are_not() {
    let centers = json!([
        {"id": "K1", "city": "Kochi", "capacity": 50},
        {"id": "K2", "city": "Kochi", "capacity": 1, "facilities": ["ramp"]},
    ]);
    let failure = failure(
        centers,
        &[(3, json!({"papers": ["Law"], "needs": ["ramp"]}))],
    );
    let expected = json!([{
        "cities": ["Kochi"], "shifts": ["FN", "AN"], "papers": ["Law"], "needs": ["ramp"],
        "students": 3, "seats": 2, "seats_missing": 1,
    }]);
    assert_eq!(json!(failure.shortages), expected);
}

#[test]
fn two_papers_find_no_center_with_both_shifts() {
    let centers = json!([
        {"id": "K1", "city": "Kochi", "capacity": {"FN": 9}},
        {"id": "K2", "city": "Kochi", "capacity": {"AN": 9}},
    ]);
    let failure = failure(centers, &[(2, json!({"papers": ["Maths", "Art"]}))]);
    assert_eq!(*failure.cities, ["Kochi"]);
    for words in ["one center", "2 students", r#""Art" and "Maths""#] {
        assert!(failure.message.contains(words), "{}", failure.message);
    }
}

#[test]
fn a_student_with_two_papers_is_one_student_who_needs_two_seats() {
    let student = |id: u32| json!({"id": id, "class": 1, "preferences": ["Kochi"]});
    let problem = json!({
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [{"id": "Maths"}, {"id": "Physics"}],
        "centers": [{"id": "K1", "city": "Kochi", "capacity": 1}],
        "students": [student(1), student(2)],
    });
    let message = solve(&zone(&problem)).err().unwrap().message;
    let expected = r#"2 students of "Maths" and "Physics" listed only "Kochi" and need 4 seats"#;
    assert!(message.contains(expected), "{message}");
}

#[test]
fn a_shortage_names_the_tag_that_keeps_students_out() {
    let problem = json!({
        "tags": ["woman"],
        "centers": [{"id": "K1", "capacity": 1}, {"id": "K2", "capacity": 5, "only_for": "woman"}],
        "students": [{"id": 1}, {"id": 2}, {"id": 3, "tags": ["woman"]}],
    });
    let failure = solve(&zone(&problem)).err().unwrap();
    assert_eq!(failure.shortages[0].without_tags, ["woman"]);
    assert_eq!(
        (failure.shortages[0].students, failure.seats_missing),
        (2, Some(1))
    );
}

#[test]
fn a_pin_into_a_full_center_says_who_would_have_to_leave() {
    let parent = zone(&json!({
        "shifts": [{"id": "FN"}],
        "centers": [
            {"id": "K1", "city": "Kochi", "capacity": 1},
            {"id": "T1", "city": "Thrissur", "capacity": 1},
        ],
        "students": [
            {"id": "Asha", "class": 1, "preferences": ["Kochi"]},
            {"id": "Bala", "class": 1, "preferences": ["Thrissur"]},
        ],
    }));
    let changes = json!({"students": [{"id": "Bala", "pinned_center": "K1"}]});
    let revision = revised(&parent, solve(&parent).unwrap().best(), &changes).unwrap();
    let message = solve(&revision).err().unwrap().message;
    let expected = r#"1 student would have to leave "K1": "Asha"."#;
    assert!(message.contains(expected), "{message}");
}
