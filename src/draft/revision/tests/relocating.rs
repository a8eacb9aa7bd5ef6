//! Which centers a relocation chooses, on worked cases.

use super::*;
use crate::zone::{Allotment, CenterIx, Hold};

/// The centers that the students are pinned to, when they are all sent from the center "Old" to
/// the problem's centers, which are in one city. Their classes fall from row to row.
fn relocated(mut problem: Value) -> Result<String, String> {
    let centers = problem["centers"].as_array_mut().unwrap();
    for center in centers.iter_mut() {
        center["city"] = json!("Kannur");
    }
    let old = CenterIx(centers.len() as u32);
    centers.push(json!({
        "id": "Old", "city": "Kochi", "capacity": 1000, "latitude": 10, "longitude": 85,
    }));
    for (student, class) in problem["students"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .zip(1..)
    {
        student["id"] = json!(class);
        student["class"] = json!(class);
        student["preferences"] = json!(["Kochi"]);
    }
    problem["options"]["on_shortage"] = json!("leave_unallotted");
    let parent = testing::zone(&problem);
    let seats: Allotment = parent.students.iter().map(|_| Some(old)).collect();
    let changes = json!({"relocate": [{"city": "Kochi", "to": "Kannur"}]});
    match testing::revised(&parent, &seats, &changes) {
        Ok(zone) => {
            let id = |hold: &Hold| zone.center(hold.center().unwrap()).id.as_str();
            Ok(Vec::from_iter(zone.students.holds().iter().map(id)).join(" "))
        }
        Err(Refusal::Invalid(mut faults)) => Err(faults.shown.remove(0).message),
        Err(other) => panic!("{other:?}"),
    }
}

/// A, B and C have one seat each, and their ratings fall.
fn three_seats(students: Value) -> Value {
    let center = |(id, rating)| json!({"id": id, "capacity": 1, "rating": rating});
    json!({"centers": ([("A", 3), ("B", 2), ("C", 1)].map(center)), "students": students})
}

#[test]
fn the_highest_class_gets_the_best_center() {
    assert_eq!(relocated(three_seats(json!([{}, {}]))).unwrap(), "A B");
}

#[test]
fn earlier_students_make_way_for_one_who_is_barred_from_the_rest() {
    // The third can sit only in A, so the first only in B, and that leaves C for the second.
    let students = json!([{"barred_centers": "C"}, {}, {"barred_centers": ["B", "C"]}]);
    assert_eq!(relocated(three_seats(students)).unwrap(), "B C A");

    let only_a = json!({"barred_centers": ["B", "C"]});
    let refusal = relocated(three_seats(json!([{}, only_a, only_a]))).unwrap_err();
    assert!(refusal.contains("room for 2 of the 3"), "{refusal}");
}

/// Three students of one school, and two halls that lie 1.1 and 11.1 km from it.
fn two_halls(school: Value) -> Value {
    let hall = |(id, at)| json!({"id": id, "capacity": 3, "latitude": at, "longitude": 85});
    let mut problem = json!({
        "schools": [school],
        "centers": ([("Far", 27.1), ("Near", 27.01)].map(hall)),
        "students": [{"school": "S"}, {"school": "S"}, {"school": "S"}],
        "options": {"within_city": "nearest"},
    });
    for (key, value) in [
        ("id", json!("S")),
        ("latitude", json!(27)),
        ("longitude", json!(85)),
    ] {
        problem["schools"][0][key] = value;
    }
    problem
}

#[test]
fn a_schools_limit_is_heeded_unless_that_makes_a_trip_too_long() {
    let centers = |school| relocated(two_halls(school)).unwrap();
    assert_eq!(centers(json!({})), "Near Near Near");
    assert_eq!(centers(json!({"max_per_center": 2})), "Near Near Far");
    assert_eq!(centers(json!({"max_per_center": 1})), "Near Far Near");
    let short_trips = json!({"max_per_center": 2, "max_trip_km": 5});
    assert_eq!(centers(short_trips), "Near Near Near");
}

#[test]
fn the_student_with_the_tighter_limit_gets_the_near_seat() {
    let mut problem = two_halls(json!({}));
    problem["centers"][1]["capacity"] = json!(1);
    problem["students"][2]["max_trip_km"] = json!(5);
    assert_eq!(relocated(problem).unwrap(), "Far Far Near");
}

#[test]
fn a_student_with_two_papers_may_need_two_others_to_make_way() {
    // The first two choose first, for their need. They fill A, and no one move makes room
    // there for the last, who is barred from B.
    let single = |paper| json!({"papers": paper, "needs": "ramp"});
    let double = json!({"barred_centers": "B"});
    let center =
        |(id, rating)| json!({"id": id, "capacity": 1, "rating": rating, "facilities": "ramp"});
    let problem = |students: Value| {
        json!({
            "shifts": [{"id": "FN"}, {"id": "AN"}],
            "papers": [{"id": "M", "shifts": "FN"}, {"id": "S", "shifts": "AN"}],
            "facilities": ["ramp"],
            "centers": ([("A", 2), ("B", 1)].map(center)),
            "students": students,
        })
    };
    let fitting = json!([single("M"), single("S"), double]);
    assert_eq!(relocated(problem(fitting)).unwrap(), "B B A");
    let refusal = relocated(problem(json!([double, double]))).unwrap_err();
    assert!(refusal.contains("they cannot all fit"), "{refusal}");
}
