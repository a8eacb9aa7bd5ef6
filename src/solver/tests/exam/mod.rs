//! Zones with shifts, papers, needs and bars.

mod exhaustive;
mod larger;
mod outside_list;
mod seat_plan;
mod seating;
mod shortages;
mod want_of_seats;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::testing::{Shape, random_exam_problem, read, with};
use crate::zone::Zone;

/// Small enough for an exhaustive search.
fn tiny_exam(seed: u64, options: Value) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let cities = rng.usize(1..=3);
    let shape = Shape {
        cities,
        centers: cities + rng.usize(1..=2),
        students: rng.usize(3..=6),
        classes: 4,
        seats: 0.5 + rng.f64(),
        choices: 1..=3,
    };
    with(random_exam_problem(rng, &shape), options)
}

/// Pins some students, whether or not there is room.
fn pin_some(mut problem: Value, seed: u64) -> Value {
    let rng = &mut Rng::with_seed(!seed);
    let centers = problem["centers"].as_array().unwrap().len();
    for student in problem["students"].as_array_mut().unwrap() {
        if rng.f64() < 0.2 {
            student["pinned_center"] = json!(format!("E{}", rng.usize(..centers)));
        }
    }
    problem
}

/// `None` where the draw has a need that no listed city meets, or too many pins.
fn accepted(problem: &Value) -> Option<Zone> {
    Some(read(problem.to_string().as_bytes()).ok()?.zone)
}
