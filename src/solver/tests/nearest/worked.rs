//! Cases whose answers are worked by hand.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::rules;
use crate::testing::{place, solve, zone};

fn center(id: &str, capacity: u32, steps: u32) -> Value {
    let mut center = json!({"id": id, "city": "C", "capacity": capacity});
    place(&mut center, steps);
    center
}

/// Each school is so many steps north, and has so many students.
fn problem(centers: Vec<Value>, schools: &[(&str, u32, u32)]) -> Value {
    let (mut rows, mut students) = (Vec::new(), Vec::new());
    for &(id, steps, size) in schools {
        let mut school = json!({"id": id});
        place(&mut school, steps);
        rows.push(school);
        for number in 0..size {
            let student = format!("{id}{number}");
            let class = 1 + number % 2;
            students
                .push(json!({"id": student, "class": class, "school": id, "preferences": ["C"]}));
        }
    }
    json!({
        "schools": rows,
        "centers": centers,
        "students": students,
        "options": {"within_city": "nearest"},
    })
}

/// As in `A in X: 3`.
fn batches(problem: &Value) -> Vec<String> {
    let zone = zone(problem);
    let batches = rules::Batches::new(&zone, solve(&zone).unwrap().best()).all;
    let in_words = |batch: &rules::Batch| {
        let (school, center) = (zone.school(batch.school), zone.center(batch.center));
        format!("{} in {}: {}", school.id, center.id, batch.students)
    };
    batches.iter().map(in_words).collect()
}

#[test]
fn distances_are_those_of_the_great_circle() {
    // A degree of a meridian is πR/180. From 0° N 1° E, the pole and the meridian 91° E are a
    // quarter turn away. At 60° N, a quarter turn of longitude spans acos(3/4).
    for (home, center, meters) in [
        ([27.0, 85.0], [28.0, 85.0], 111_195),
        ([0.0, 1.0], [90.0, 0.0], 10_007_557),
        ([0.0, 1.0], [45.0, 91.0], 10_007_557),
        ([60.0, 0.0], [60.0, 90.0], 4_604_546),
        ([0.0, 179.5], [0.0, -179.5], 111_195),
    ] {
        let zone = zone(&json!({
            "centers": [{
                "id": "X", "city": "C", "capacity": 1,
                "latitude": center[0], "longitude": center[1],
            }],
            "students": [
                {"id": "1", "preferences": ["C"], "latitude": home[0], "longitude": home[1]},
            ],
            "options": {"within_city": "nearest"},
        }));
        let run = solve(&zone).unwrap();
        let score = rules::check(&zone, run.best()).summary;
        assert_eq!(run.progress.last().unwrap().proof.meters_bound, meters);
        assert_eq!(score.nearness.unwrap().weighted_meters, meters);
        assert_eq!(score.trips.unwrap().longest_km.0, meters as f64 / 1000.0);
    }
}

#[test]
fn of_two_neighbors_the_smaller_school_travels_on() {
    let centers = vec![center("X", 9, 0), center("Y", 9, 1), center("Z", 9, 5)];
    let mut problem = problem(centers, &[("A", 0, 6), ("B", 1, 4)]);
    problem["centers"][0]["school"] = json!("A");
    problem["centers"][1]["school"] = json!("B");
    assert_eq!(batches(&problem), ["A in Y: 6", "B in X: 4"]);
    problem["options"]["mutual_hosting"] = json!("avoid");
    assert_eq!(batches(&problem), ["A in Y: 6", "B in Z: 4"]);
}

#[test]
fn a_handful_gets_company() {
    let centers = vec![center("X", 100, 1), center("Y", 100, 2)];
    let mut problem = problem(centers, &[("A", 0, 103)]);
    assert_eq!(batches(&problem), ["A in X: 100", "A in Y: 3"]);
    problem["schools"][0]["min_per_center"] = json!(20);
    assert_eq!(batches(&problem), ["A in X: 83", "A in Y: 20"]);
}

#[test]
fn the_seed_decides_among_centers_that_are_near_enough() {
    let centers = [("X", 1), ("Y", 2), ("Z", 9)].map(|(id, steps)| center(id, 9, steps));
    let mut problem = problem(centers.into(), &[("A", 0, 1)]);
    let drawn = |problem: &mut Value| -> BTreeSet<String> {
        let with_seed = |seed: u32| {
            problem["options"]["seed"] = json!(seed);
            batches(problem).concat()
        };
        (0..20).map(with_seed).collect()
    };
    assert_eq!(Vec::from_iter(drawn(&mut problem)), ["A in X: 1"]);
    problem["options"]["near_enough_km"] = json!(3);
    assert_eq!(
        Vec::from_iter(drawn(&mut problem)),
        ["A in X: 1", "A in Y: 1"]
    );
}

#[test]
fn shifts_are_even_and_neighbors_are_of_different_schools() {
    let mut problem = problem(vec![center("X", 100, 1)], &[("A", 0, 30), ("B", 0, 30)]);
    problem["shifts"] = json!([{"id": "1"}, {"id": "2"}, {"id": "3"}]);
    for school in 0..2 {
        problem["schools"][school]["max_per_center"] = json!(10);
    }
    let zone = zone(&problem);
    let run = solve(&zone).unwrap();
    let mut seats = BTreeMap::new();
    let mut by_class = BTreeMap::new();
    for student in zone.students.iter() {
        let sitting = run.best().sittings.of(student.index)[0];
        seats.insert((sitting.shift, sitting.seat), student.school);
        *by_class.entry((student.class, sitting.shift)).or_insert(0) += 1;
    }
    assert_eq!(Vec::from_iter(by_class.into_values()), [10; 6]);
    for (&(shift, seat), school) in &seats {
        assert_ne!(seats.get(&(shift, seat + 1)), Some(school));
    }
}

#[test]
fn whole_batches_move_to_make_the_shifts_even() {
    // No school can be split, and 40 + 20 = 30 + 30 is the one even way to share them out.
    let schools = [("A", 0, 40), ("B", 0, 30), ("C", 0, 30), ("D", 0, 20)];
    let mut problem = problem(vec![center("X", 100, 1)], &schools);
    problem["shifts"] = json!([{"id": "1"}, {"id": "2"}]);
    for school in 0..schools.len() {
        problem["schools"][school]["min_per_center"] = json!(40);
    }
    let zone = zone(&problem);
    let mut by_shift = [0, 0];
    for batch in rules::Batches::new(&zone, solve(&zone).unwrap().best()).all {
        assert!(!batch.is_small);
        by_shift[batch.shift] += batch.students;
    }
    assert_eq!(by_shift, [60, 60]);
}
