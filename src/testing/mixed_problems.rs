//! Random problems that mix every feature, as JSON.

use std::ops::RangeInclusive;

use fastrand::Rng;
use serde_json::{Value, json};

use super::exam_problems::{random_exam_problem, some_of};
use super::problems::{Shape, random_problem, read, revised, revised_under_cities};
use super::school_problems::{STEPS, place, rows, with_schools};
use crate::draft::{FaultCode, Refusal};
use crate::zone::{Allotment, Zone};

const TAGS: [&str; 2] = ["woman", "blind"];
/// None lies within a rounding of a whole number of steps.
const KILOMETERS: [f64; 3] = [1.5, 4.0, 7.0];
/// What a draw may be refused for. Any other fault is the generator's, or the reader's.
const LIKELY_FAULTS: [FaultCode; 2] = [FaultCode::TooManyPins, FaultCode::UnmetNeed];

type Feature = fn(&mut Value, &mut Rng);

/// Small enough for an exhaustive search. Centers are `E0`, `E1` and so on, their rooms `R0`, the
/// cities `C0`, the students `S0`, the shifts `H0`, the papers `P0`, the schools `K0` and the
/// regions `G0`.
pub fn mixed_problem(seed: u64) -> Value {
    mixed_problem_of(seed, 3..=5)
}

/// `None` where the draw has too many pins, or a student whom no seat of their cities suits.
pub fn mixed_zone(seed: u64) -> Option<Zone> {
    accepted_draw(&mixed_problem(seed))
}

/// As [`mixed_zone`], for a draw that may have been changed.
pub fn accepted_draw(problem: &Value) -> Option<Zone> {
    match read(problem.to_string().as_bytes()) {
        Ok(accepted) => Some(accepted.zone),
        Err(refusal) if is_likely(&refusal) => None,
        Err(refusal) => panic!("{refusal:?} in {problem}"),
    }
}

fn is_likely(refusal: &Refusal) -> bool {
    let Refusal::Invalid(faults) = refusal else {
        return false;
    };
    faults
        .shown
        .iter()
        .all(|it| LIKELY_FAULTS.contains(&it.code))
}

/// Each feature is in some of the draws, whichever others are.
pub fn mixed_problem_of(seed: u64, students: RangeInclusive<usize>) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let cities = rng.usize(1..=3);
    let shape = Shape {
        cities,
        centers: cities + rng.usize(0..=2),
        students: rng.usize(students),
        classes: 4,
        seats: 0.7 + 1.2 * rng.f64(),
        choices: 1..=3,
    };
    let mut problem = if rng.f64() < 0.8 {
        random_exam_problem(rng, &shape)
    } else {
        random_problem(rng, &shape)
    };
    if rng.f64() < 0.5 {
        problem = with_schools(problem, rng.usize(2..=3), 2, rng);
    }
    for city in rows(&mut problem, "cities") {
        place(city, rng.u32(..STEPS));
    }
    problem["options"] = json!({"seed": seed});
    let features: [(f64, Feature); 11] = [
        (0.75, add_rooms),
        (0.6, add_tags),
        (0.5, bar_shifts),
        (0.3, pin_students),
        (0.15, give_standings),
        (0.7, allow_shortage),
        (0.7, seat_by_distance),
        (0.15, hold_back),
        (0.25, even_loads),
        (0.25, lower_alpha),
        (0.4, add_regions),
    ];
    for (share, add) in features {
        if rng.f64() < share {
            add(&mut problem, rng);
        }
    }
    problem
}

/// The names in a list that the problem declares, if it does.
fn declared(problem: &Value, list: &str) -> Vec<Value> {
    let entries = problem[list].as_array().into_iter().flatten();
    let name = |entry: &Value| entry.get("id").unwrap_or(entry).clone();
    entries.map(name).collect()
}

/// A center keeps its own capacity in some draws, which may then lie below its rooms' sum.
fn add_rooms(problem: &mut Value, rng: &mut Rng) {
    let shifts = declared(problem, "shifts");
    let facilities = declared(problem, "facilities");
    let most_seats = 1 + rows(problem, "students").len() as u32 / 5;
    let mut rooms = Vec::new();
    for center in rows(problem, "centers") {
        if rng.f64() < 0.25 {
            continue;
        }
        for at in 0..rng.usize(1..=3) {
            let mut room = json!({"id": format!("R{at}"), "center": center["id"]});
            room["capacity"] = json!(rng.u32(1..=most_seats));
            if !shifts.is_empty() && rng.f64() < 0.3 {
                let seats = |id: &Value| (id.as_str().unwrap().to_owned(), rng.u32(..=most_seats));
                room["capacity"] = shifts.iter().map(seats).collect();
            }
            if !facilities.is_empty() {
                room["facilities"] = json!(some_of(&facilities, 0.4, rng));
            }
            rooms.push(room);
        }
        if !facilities.is_empty() {
            center["facilities"] = json!(some_of(&facilities, 0.2, rng));
        }
        if rng.bool() {
            center.as_object_mut().unwrap().remove("capacity");
        }
    }
    if !rooms.is_empty() {
        problem["rooms"] = json!(rooms);
    }
}

fn add_tags(problem: &mut Value, rng: &mut Rng) {
    problem["tags"] = json!(TAGS);
    for (list, share) in [("centers", 0.1), ("rooms", 0.25)] {
        if problem.get(list).is_none() {
            continue;
        }
        for row in rows(problem, list) {
            row["only_for"] = match some_of(&TAGS, share, rng)[..] {
                [tag] if rng.bool() => json!(tag),
                ref tags => json!(tags),
            };
        }
    }
    for student in rows(problem, "students") {
        student["tags"] = json!(some_of(&TAGS, 0.4, rng));
    }
}

/// A student is left a shift for each of their papers, though not always in any center.
fn bar_shifts(problem: &mut Value, rng: &mut Rng) {
    let shifts = declared(problem, "shifts");
    if shifts.is_empty() {
        return;
    }
    let papers = problem["papers"].as_array().cloned().unwrap_or_default();
    for student in rows(problem, "students") {
        let mut spared = Vec::new();
        let written = student["papers"].as_array().cloned().unwrap_or_default();
        for (paper, own_shift) in papers.iter().zip(&shifts) {
            if written.len() > 1 && written.contains(&paper["id"]) {
                spared.push(own_shift.clone());
            } else if written.contains(&paper["id"]) {
                spared.extend(rng.choice(paper["shifts"].as_array().unwrap()).cloned());
            }
        }
        if spared.is_empty() {
            spared.extend(rng.choice(&shifts).cloned());
        }
        let mut barred = some_of(&shifts, 0.4, rng);
        barred.retain(|shift| !spared.contains(shift));
        student["barred_shifts"] = json!(barred);
    }
}

/// Whether or not there is room.
fn pin_students(problem: &mut Value, rng: &mut Rng) {
    let centers = declared(problem, "centers");
    for student in rows(problem, "students") {
        if rng.f64() < 0.3 {
            student["pinned_center"] = rng.choice(&centers).unwrap().clone();
        }
    }
}

fn give_standings(problem: &mut Value, rng: &mut Rng) {
    problem.as_object_mut().unwrap().remove("number_of_classes");
    problem["priority_by"] = json!(["highest_score", "lowest_score"][rng.usize(..2)]);
    for student in rows(problem, "students") {
        student.as_object_mut().unwrap().remove("class");
        student["standing"] = json!(50.5 + f64::from(rng.u32(..6)));
    }
}

fn allow_shortage(problem: &mut Value, rng: &mut Rng) {
    if rng.f64() < 0.1 {
        problem["students"][0]["preferences"] = json!([]);
    }
    let options = &mut problem["options"];
    if rng.f64() < 0.6 {
        options["on_shortage"] = json!("leave_unallotted");
        return;
    }
    options["on_shortage"] = json!("nearest_city");
    if rng.bool() {
        options["max_distance_km"] = json!(rng.choice(KILOMETERS));
    }
    if rng.bool() {
        options["distance_from"] = json!("home");
    }
}

/// Only a problem with schools has positions for its centers.
fn seat_by_distance(problem: &mut Value, rng: &mut Rng) {
    if problem.get("schools").is_none() {
        return;
    }
    let options = &mut problem["options"];
    options["within_city"] = json!("nearest");
    if rng.f64() < 0.7 {
        options["mutual_hosting"] = json!("avoid");
    }
    if rng.f64() < 0.2 {
        options["near_enough_km"] = json!(3.5);
    }
    if rng.f64() < 0.4 {
        options["max_trip_km"] = json!(rng.choice(KILOMETERS));
    }
    for list in ["schools", "students"] {
        for row in rows(problem, list) {
            if rng.f64() < 0.15 {
                row["max_trip_km"] = json!(rng.choice(KILOMETERS));
            }
        }
    }
}

fn hold_back(problem: &mut Value, rng: &mut Rng) {
    problem["options"]["hold_back"] = json!(["1", "25%"][rng.usize(..2)]);
}

fn even_loads(problem: &mut Value, _: &mut Rng) {
    problem["options"]["even_loads"] = json!(true);
}

fn lower_alpha(problem: &mut Value, rng: &mut Rng) {
    problem["options"]["alpha"] = json!(rng.choice([0.01, 0.2, 1.0]));
}

fn add_regions(problem: &mut Value, rng: &mut Rng) {
    problem["regions"] = json!([{"id": "G0", "name": "First"}, {"id": "G1"}]);
    let first = rng.usize(..2);
    for (place, city) in rows(problem, "cities").iter_mut().enumerate() {
        city["region"] = json!(["G0", "G1"][(first + place) % 2]);
    }
    problem["options"]["keep_to_region"] = json!(rng.f64() < 0.8);
}

/// A draw in which each student has twins, so that tickets must decide. It is too large for an
/// exhaustive search.
pub fn mixed_problem_with_twins(seed: u64) -> Value {
    let mut problem = mixed_problem_of(seed, 12..=18);
    let rng = &mut Rng::with_seed(seed);
    let students = rows(&mut problem, "students");
    for at in 5..students.len() {
        let id = students[at]["id"].clone();
        students[at] = students[rng.usize(..5)].clone();
        students[at]["id"] = id;
    }
    problem
}

/// A revision of such a draw that frees some of its students, and adds a few. One in three keeps
/// only cities.
pub fn mixed_revision(seed: u64, parent: &Zone, seats: &Allotment) -> Option<Zone> {
    let problem = mixed_problem_with_twins(seed);
    let late = |number: u32| {
        let mut student = problem["students"][1].clone();
        student["id"] = json!(format!("late {number}"));
        student
    };
    let mut changes = json!({"students": ([1, 2, 3].map(late)), "move_up": seed.is_multiple_of(4)});
    match problem["shifts"].get(0) {
        Some(shift) if seed.is_multiple_of(2) => {
            changes["close_shifts"] = json!([{"center": "E0", "shift": shift["id"]}]);
        }
        _ if seed.is_multiple_of(3) => changes["relocate"] = json!([{"center": "E0", "to": "C1"}]),
        _ => changes["close_centers"] = json!(["E0"]),
    }
    if seed % 3 != 1 {
        return revised(parent, seats, &changes).ok();
    }
    changes["allow_moves"] = json!(!seed.is_multiple_of(5));
    revised_under_cities(parent, seats, &changes).ok()
}
