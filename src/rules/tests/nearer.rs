//! Schools in the checker, and each reason for a farther center against the seats.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;

use super::{broken_rules, in_centers};
use crate::outcome::Outcome;
use crate::rules::nearer::NearerCode;
use crate::rules::{Summary, check};
use crate::testing::{
    Naive, Place, Shape, pin_some, random_nearest_options, random_problem, solve, with,
    with_schools, zone,
};
use crate::zone::{CenterIx, Proof, Student};

#[test]
fn ones_own_school_breaks_rule_3_and_ratings_count_only_by_rating() {
    let center = |id, rating| {
        json!({
            "id": id, "city": "C", "capacity": 1, "rating": rating, "latitude": 27, "longitude": 85,
        })
    };
    let mut problem = json!({
        "schools": [{"id": "A"}],
        "centers": [center("X", 1), center("Y", 1), center("Z", 2)],
        "students": [{"id": "1", "class": 1, "preferences": ["C"], "school": "A"}],
    });
    problem["centers"][0]["school"] = json!("A");
    assert_eq!(
        broken_rules(&check(&zone(&problem), &in_centers(&[2]))),
        [4]
    );
    let zone = zone(&with(problem, json!({"within_city": "nearest"})));
    assert!(check(&zone, &in_centers(&[2])).valid);
    let verdict = check(&zone, &in_centers(&[1]));
    assert_eq!(broken_rules(&verdict), [3]);
    assert!(verdict.violations[0].message.contains("their own school"));
}

#[test]
fn distances_show_no_gap_while_a_limit_might_be_kept_better() {
    let center = |id| json!({"id": id, "city": "C", "capacity": 2, "latitude": 1, "longitude": 1});
    let student = |id| json!({"id": id, "class": 1, "preferences": ["C"], "school": "A"});
    let zone = zone(&json!({
        "schools": [{"id": "A", "max_per_center": 1}],
        "centers": [center("X"), center("Y")],
        "students": [student("1"), student("2")],
        "options": {"within_city": "nearest"},
    }));
    for (seats, is_open) in [([1, 1], true), ([1, 2], false)] {
        let score = check(&zone, &in_centers(&seats)).summary;
        let summary = Summary::new(&zone, score, Proof::default()).unwrap();
        assert_eq!(summary.weighted_meters_gap.is_none(), is_open);
    }
}

/// Whether the reason is borne out by what happens if the student moves to the center.
fn is_true(code: NearerCode, now: &Naive, student: &Student, center: CenterIx) -> bool {
    let mut moved = now.clone();
    moved.places[student.index.at()] = Some(Place::new(center, vec![0]));
    let (before, after) = (now.nearness(), moved.nearness());
    let host = now.zone.center(center).school;
    let schoolmates = |seats: &Naive, center| {
        let there = seats.sitting_in(center, 0);
        there
            .iter()
            .filter(|it| it.school == student.school)
            .count() as u32
    };
    let school = student.school.map(|it| now.zone.school(it));
    match code {
        NearerCode::Pinned | NearerCode::Kept => !student.is_free(),
        NearerCode::OwnSchool => host == student.school,
        NearerCode::Barred | NearerCode::LacksFacility => moved.breaks(3),
        NearerCode::NoSeats | NearerCode::CenterFull => moved.breaks(2),
        NearerCode::NearEnough => after[4] == before[4],
        NearerCode::MaxPerCenter => {
            Some(schoolmates(&moved, center)) > school.unwrap().max_per_center
        }
        NearerCode::MutualHosting => after[2] > 0,
        NearerCode::MinPerCenter => after[3] > 0,
        NearerCode::WouldPassOverHigherClass => moved.breaks(5),
        // The allotment is optimal, so nobody can simply move nearer.
        NearerCode::SeatFree => false,
    }
}

#[test]
fn each_reason_for_a_farther_center_is_true() {
    let mut seen = BTreeSet::new();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            cities: 1,
            centers: 4,
            students: 8,
            classes: 2,
            seats: 1.6,
            choices: 1..=1,
        };
        let problem = with_schools(random_problem(rng, &shape), 2, 2, rng);
        let mut problem = with(problem, random_nearest_options(rng));
        problem["options"]["on_shortage"] = json!("leave_unallotted");
        if seed % 5 == 0 {
            problem = pin_some(problem, seed);
        }
        let zone = zone(&problem);
        let outcome = Outcome::new(zone.clone(), solve(&zone).unwrap().best().clone());
        let now = Naive::of(&zone, &outcome.allotment);
        for student in zone.students.iter() {
            let answer = outcome.student(zone.students.id(student.index)).unwrap();
            for nearer in answer.nearer_centers {
                let center = zone.centers_by_id()[&nearer.center];
                let case = format!("{:?} for {}: {problem}", nearer.code, answer.student);
                assert!(is_true(nearer.code, &now, &student, center), "{case}");
                let meters = zone.meters_from_home(&student, center).unwrap();
                let distance = f64::from(meters) / 1000.0;
                assert!(distance < answer.terms.distance_km.unwrap().0, "{case}");
                let shown = student.position.is_none().then_some(distance);
                assert_eq!(json!(nearer)["distance_km"].as_f64(), shown, "{case}");
                seen.insert(nearer.code);
            }
        }
    }
    assert!(seen.len() >= 9, "{seen:?}");
}

#[test]
fn a_center_with_seats_in_reserve_is_not_called_full() {
    // X is nearer and has two seats, of which one is held back. So one of the two sits in Y.
    let center = |id, latitude| {
        json!({
            "id": id, "city": "C", "capacity": 2, "latitude": latitude, "longitude": 85,
        })
    };
    let student = |id| json!({"id": id, "preferences": ["C"], "latitude": 27, "longitude": 85});
    let zone = zone(&json!({
        "centers": [center("X", 27.1), center("Y", 27.2)],
        "students": [student("1"), student("2")],
        "options": {"within_city": "nearest", "hold_back": 1},
    }));
    let outcome = Outcome::new(zone, in_centers(&[1, 2]));
    let expected = json!([{
        "center": "X",
        "code": "center_full",
        "message": "X has no open seat for you. The board keeps the rest in reserve.",
    }]);
    assert_eq!(
        json!(outcome.student("2").unwrap().nearer_centers),
        expected
    );
}
