//! `even_loads` evens the centers out, and costs nothing.

use fastrand::Rng;
use serde_json::json;

use crate::rules;
use crate::testing::{
    Naive, Shape, centers, pin_some, random_exam, random_problem, solve, with, zone,
};
use crate::zone::{Allotment, CenterIx, Zone};

fn load(allotment: &Allotment, center: CenterIx) -> u32 {
    allotment.centers().filter(|&it| it == Some(center)).count() as u32
}

fn loads(capacities: &[u32], students: u32) -> Vec<u32> {
    let center = |(at, seats)| json!({"id": format!("E{at}"), "city": "C", "capacity": seats});
    let student = |at| json!({"id": at, "class": 1, "preferences": ["C"]});
    let zone = zone(&json!({
        "centers": Vec::from_iter(capacities.iter().enumerate().map(center)),
        "students": Vec::from_iter((0..students).map(student)),
        "options": {"even_loads": true},
    }));
    let run = solve(&zone).unwrap();
    centers(&zone).map(|it| load(run.best(), it)).collect()
}

#[test]
fn centers_in_use_fill_in_proportion_and_no_other_opens() {
    assert_eq!(loads(&[100, 100], 102), [51, 51]);
    assert_eq!(loads(&[300, 100, 50], 320), [240, 80, 0]);
}

/// The allotment with even loads, which must be valid and as good. It also says whether anyone
/// moved.
fn evened(mut zone: Zone, case: &str) -> (Zone, Allotment, bool) {
    let plain = solve(&zone).unwrap().best().clone();
    zone.options.even_loads = true;
    let even = solve(&zone).unwrap().best().clone();
    assert!(Naive::of(&zone, &even).is_valid(), "{case}");
    assert!(rules::check(&zone, &even).valid, "{case}");
    let value = |allotment| Naive::of(&zone, allotment).value();
    assert_eq!(value(&even), value(&plain), "{case}");
    let has_moved = even != plain;
    (zone, even, has_moved)
}

#[test]
fn in_one_sitting_no_two_equal_centers_are_a_student_apart() {
    let mut moved = 0;
    for seed in 0..200 {
        let shape = Shape {
            cities: 2,
            centers: 9,
            students: 40,
            classes: 3,
            seats: 1.5,
            choices: 1..=2,
        };
        let mut problem = random_problem(&mut Rng::with_seed(seed), &shape);
        let has_pins = seed % 4 == 0;
        if has_pins {
            problem = pin_some(problem, seed);
        }
        let problem = with(problem, json!({"on_shortage": "leave_unallotted"}));
        let (zone, even, has_moved) = evened(zone(&problem), &format!("seed {seed}"));
        moved += u32::from(has_moved);
        for one in centers(&zone).filter(|_| !has_pins) {
            for other in centers(&zone).filter(|&it| load(&even, it) > 0) {
                let (fuller, emptier) = (zone.center(one), zone.center(other));
                if (fuller.city, fuller.rating) == (emptier.city, emptier.rating) {
                    let less_one = load(&even, one).saturating_sub(1) * emptier.capacity;
                    let more_one = (load(&even, other) + 1) * fuller.capacity;
                    assert!(less_one <= more_one, "seed {seed}");
                }
            }
        }
    }
    assert!(moved > 30, "{moved}");
}

#[test]
fn in_an_exam_every_rule_still_holds() {
    let mut moved = 0;
    for seed in 0..120 {
        let (.., has_moved) = evened(random_exam(seed, 9), &format!("seed {seed}"));
        moved += u32::from(has_moved);
    }
    assert!(moved > 2, "{moved}");
}
