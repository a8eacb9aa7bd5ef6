//! Random exams, as JSON.

use fastrand::Rng;
use serde_json::{Value, json};

use super::problems::{Shape, random_problem, with, zone};
use crate::zone::Zone;

const FACILITIES: [&str; 2] = ["ramp", "scribe"];

pub(super) fn some_of<T: Clone>(all: &[T], share: f64, rng: &mut Rng) -> Vec<T> {
    all.iter().filter(|_| rng.f64() < share).cloned().collect()
}

/// One with few seats, under a mode that allows for that.
pub fn random_exam(seed: u64, students: usize) -> Zone {
    let rng = &mut Rng::with_seed(seed);
    let cities = rng.usize(1..=3);
    let shape = Shape {
        cities,
        centers: cities + rng.usize(1..=3),
        students,
        classes: 4,
        seats: 0.3 + rng.f64(),
        choices: 1..=3,
    };
    let mode = ["leave_unallotted", "nearest_city"][rng.usize(..2)];
    let options = json!({"on_shortage": mode, "seed": seed});
    zone(&with(random_exam_problem(rng, &shape), options))
}

/// Some have no shifts, and some no papers.
pub fn random_exam_problem(rng: &mut Rng, shape: &Shape) -> Value {
    let mut problem = random_problem(rng, shape);
    let shifts: Vec<String> = (0..rng.usize(0..=4)).map(|at| format!("H{at}")).collect();
    let papers = declare(&mut problem, &shifts, rng);
    let ids: Vec<String> = (0..shape.centers).map(|at| format!("E{at}")).collect();
    for center in problem["centers"].as_array_mut().unwrap() {
        center["facilities"] = json!(some_of(&FACILITIES, 0.6, rng));
        if !shifts.is_empty() && rng.bool() {
            let most = center["capacity"].as_f64().unwrap() as u32 + 1;
            center["capacity"] = shifts
                .iter()
                .map(|it| (it.clone(), rng.u32(0..=most)))
                .collect();
        }
    }
    for student in problem["students"].as_array_mut().unwrap() {
        student["needs"] = json!(some_of(&FACILITIES, 0.12, rng));
        student["barred_centers"] = json!(some_of(&ids, 0.12, rng));
        if !papers.is_empty() {
            let mut written = some_of(&papers, 0.3, rng);
            written.push(papers[rng.usize(..papers.len())].clone());
            written.sort();
            written.dedup();
            student["papers"] = json!(written);
        }
    }
    problem
}

/// Returns the papers. Each is held in the shift of its own number, so that none clash.
fn declare(problem: &mut Value, shifts: &[String], rng: &mut Rng) -> Vec<String> {
    problem["facilities"] = json!(FACILITIES);
    if shifts.is_empty() {
        return Vec::new();
    }
    problem["shifts"] = shifts.iter().map(|id| json!({"id": id})).collect();
    let papers: Vec<String> = (0..rng.usize(..=shifts.len()))
        .map(|at| format!("P{at}"))
        .collect();
    let mut declared = Vec::new();
    for (paper, own) in papers.iter().zip(shifts) {
        let held_in: Vec<_> = shifts
            .iter()
            .filter(|&it| it == own || rng.f64() < 0.4)
            .collect();
        declared.push(json!({"id": paper, "shifts": held_in}));
    }
    if !declared.is_empty() {
        problem["papers"] = json!(declared);
    }
    papers
}
