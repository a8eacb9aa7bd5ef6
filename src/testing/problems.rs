//! Problems for tests, as JSON.

use std::ops::RangeInclusive;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::draft::{Accepted, Draft, Limits, Refusal};
use crate::formats::json::read_problem;
use crate::zone::{Allotment, Zone};

/// They tie often, and leave gaps.
const RATINGS: [u32; 4] = [1, 2, 2, 7];
/// The share of students who give ranks of their own, with ties and gaps.
const RANKING_SHARE: f64 = 0.2;
const PINNED_SHARE: f64 = 0.25;

pub fn read(bytes: &[u8]) -> Result<Accepted, Refusal> {
    read_problem(bytes, Draft::new(Limits::DEFAULT, Vec::new()))
}

pub fn zone(problem: &Value) -> Zone {
    match read(problem.to_string().as_bytes()) {
        Ok(accepted) => accepted.zone,
        Err(refusal) => panic!("{refusal:?} in {problem}"),
    }
}

pub fn revised(parent: &Zone, allotment: &Allotment, changes: &Value) -> Result<Zone, Refusal> {
    let draft = Draft::revising(parent, allotment, Limits::DEFAULT, Vec::new())?;
    Ok(read_problem(changes.to_string().as_bytes(), draft)?.zone)
}

/// [`revised`], while only the parent's cities are out.
pub fn revised_under_cities(
    parent: &Zone,
    allotment: &Allotment,
    changes: &Value,
) -> Result<Zone, Refusal> {
    let mut draft = Draft::revising(parent, allotment, Limits::DEFAULT, Vec::new())?;
    draft.keep_only_cities();
    Ok(read_problem(changes.to_string().as_bytes(), draft)?.zone)
}

pub fn example() -> Value {
    serde_json::from_str(include_str!("../../examples/paper-example.json")).unwrap()
}

pub fn with(mut problem: Value, options: Value) -> Value {
    problem["options"] = options;
    problem
}

/// The size of a random problem.
pub struct Shape {
    pub cities: usize,
    pub centers: usize,
    pub students: usize,
    pub classes: u32,
    /// Seats for each student.
    pub seats: f64,
    pub choices: RangeInclusive<usize>,
}

/// Demand leans toward the first cities, and some centers have no seats.
pub fn random_problem(rng: &mut Rng, shape: &Shape) -> Value {
    let centers: Vec<Value> = (0..shape.centers)
        .map(|at| random_center(at, rng, shape))
        .collect();
    let cities: Vec<Value> = (0..shape.cities).map(|at| random_city(at, rng)).collect();
    let students: Vec<Value> = (0..shape.students)
        .map(|at| random_student(at, rng, shape))
        .collect();
    json!({
        "number_of_classes": shape.classes,
        "cities": cities,
        "centers": centers,
        "students": students,
    })
}

fn random_center(at: usize, rng: &mut Rng, shape: &Shape) -> Value {
    let mean_capacity = shape.seats * shape.students as f64 / shape.centers as f64;
    // Every city has one center at least.
    let city = if at < shape.cities {
        at
    } else {
        rng.usize(..shape.cities)
    };
    json!({
        "id": format!("E{at}"),
        "city": format!("C{city}"),
        "capacity": (mean_capacity * 2.0 * rng.f64()).round(),
        "rating": RATINGS[rng.usize(..RATINGS.len())],
    })
}

fn random_city(at: usize, rng: &mut Rng) -> Value {
    json!({
        "id": format!("C{at}"),
        "latitude": 10.0 + 3.0 * rng.f64(),
        "longitude": 70.0 + 3.0 * rng.f64(),
    })
}

fn random_student(at: usize, rng: &mut Rng, shape: &Shape) -> Value {
    let mut cities: Vec<usize> = (0..shape.cities).collect();
    cities.sort_by_cached_key(|&city| 100 * city + rng.usize(..200 * shape.cities));
    cities.truncate(rng.usize(shape.choices.clone()));
    let names = cities.into_iter().map(|city| format!("C{city}"));
    let preferences: Value = if rng.f64() < RANKING_SHARE {
        names.map(|city| (city, rng.u32(1..=4))).collect()
    } else {
        names.collect()
    };
    json!({
        "id": format!("S{at}"),
        "class": rng.u32(1..=shape.classes),
        "preferences": preferences,
    })
}

/// Small enough for an exhaustive search.
pub fn tiny_problem(seed: u64) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let cities = rng.usize(2..=4);
    let shape = Shape {
        cities,
        centers: cities + rng.usize(0..=2),
        students: rng.usize(3..=7),
        classes: 4,
        seats: 1.1 + 0.7 * rng.f64(),
        choices: 1..=4,
    };
    random_problem(rng, &shape)
}

/// Pins some students, where the center has a seat left.
pub fn pin_some(mut problem: Value, seed: u64) -> Value {
    let rng = &mut Rng::with_seed(!seed);
    let capacity = |center: &Value| center["capacity"].as_f64().unwrap();
    let mut free: Vec<f64> = problem["centers"]
        .as_array()
        .unwrap()
        .iter()
        .map(capacity)
        .collect();
    for student in problem["students"].as_array_mut().unwrap() {
        let center = rng.usize(..free.len());
        if rng.f64() < PINNED_SHARE && free[center] >= 1.0 {
            free[center] -= 1.0;
            student["pinned_center"] = json!(format!("E{center}"));
        }
    }
    problem
}
