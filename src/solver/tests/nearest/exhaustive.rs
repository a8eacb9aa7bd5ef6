//! Tiny zones against a search of every allotment, at each step of the order.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{checked_run, seats_from};
use crate::seats::{CenterSeats, Features};
use crate::testing::{
    Naive, Shape, accepted_draw, exam_optimum, mixed_problem_of, random_exam_problem,
    random_nearest_options, random_problem, read, revised, solve, with, with_schools,
};
use crate::zone::{CenterIx, OnShortage, Zone};

/// In how many zones each step of the order mattered.
#[derive(Debug, Default)]
struct Seen {
    zones: u32,
    /// Those that would have a better optimum but for rule 5.
    held_by_rule_5: u32,
    /// Those whose optimum has some of each of the first four figures left.
    left: [u32; 4],
    /// Those whose first allotment was not yet the optimum.
    lowered: u32,
}

fn tiny(seed: u64, is_exam: bool) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let cities = rng.usize(1..=2);
    let shape = Shape {
        cities,
        centers: cities + rng.usize(1..=2),
        students: rng.usize(4..=if is_exam { 5 } else { 7 }),
        classes: 3,
        seats: 0.7 + 1.3 * rng.f64(),
        choices: 1..=2,
    };
    let problem = if is_exam {
        random_exam_problem(rng, &shape)
    } else {
        random_problem(rng, &shape)
    };
    let problem = with_schools(problem, rng.usize(2..=3), 2, rng);
    let mut problem = with(problem, random_nearest_options(rng));
    if rng.bool() {
        problem["options"]["max_trip_km"] = json!(rng.choice([1.5, 3.0, 5.0]));
        problem["schools"][0]["max_trip_km"] = json!(rng.choice([1.5, 7.0]));
        problem["students"][0]["max_trip_km"] = json!(rng.choice([0.5, 7.0]));
    }
    if seed.is_multiple_of(4) {
        problem["students"][1]["pinned_center"] = json!("E0");
    }
    problem
}

fn accepted(problem: &Value) -> Option<Zone> {
    Some(read(problem.to_string().as_bytes()).ok()?.zone)
}

fn compare(zone: &Zone, seen: &mut Seen, case: &str) {
    let Some(run) = checked_run(zone, case) else {
        return assert_eq!(exam_optimum(zone), None, "{case}");
    };
    let best = Naive::of(zone, run.best());
    assert!(best.is_valid(), "{case}");
    if zone.options.on_shortage != OnShortage::NearestCity {
        assert_eq!(Some(best.value()), exam_optimum(zone), "{case}");
    }
    let least = best.least_nearness(&[1, 2, 3, 5]);
    assert_eq!(best.nearness(), least, "{case}");
    for progress in &run.progress {
        assert!(progress.proof.meters_bound <= least[4], "{case}");
    }
    let proof = run.progress.last().unwrap().proof;
    assert!(proof.optimal && proof.meters_bound == least[4], "{case}");

    seen.zones += 1;
    seen.held_by_rule_5 += u32::from(best.least_nearness(&[1, 2, 3]) < least);
    for (left, figure) in seen.left.iter_mut().zip(least) {
        *left += u32::from(figure > 0);
    }
    let first = Naive::of(zone, &run.allotments[0]).nearness();
    seen.lowered += u32::from(first != least);
}

fn assert_all_steps_matter(seen: &Seen, at_least: u32) {
    let counts = seen.left.iter().chain([&seen.lowered]);
    assert!(counts.min() >= Some(&at_least), "{seen:?}");
}

#[test]
fn one_sitting_reaches_the_optimum() {
    let mut seen = Seen::default();
    for seed in 0..600 {
        let problem = tiny(seed, false);
        if let Some(zone) = accepted(&problem) {
            compare(&zone, &mut seen, &format!("seed {seed}: {problem}"));
        }
    }
    assert_all_steps_matter(&seen, 3);
}

#[test]
fn an_exam_reaches_the_optimum() {
    let mut seen = Seen::default();
    for seed in 0..500 {
        let problem = tiny(seed, true);
        if let Some(zone) = accepted(&problem) {
            compare(&zone, &mut seen, &format!("seed {seed}: {problem}"));
        }
    }
    assert_all_steps_matter(&seen, 3);
}

/// It starts from cities that were drawn at random, so that far more students have a claim than
/// after a solve.
#[test]
fn rooms_tags_and_barred_shifts_reach_the_optimum_from_any_start() {
    let (mut with_wings, mut held_by_rule_5) = (0, 0);
    for seed in 0..800 {
        let rng = &mut Rng::with_seed(seed);
        let problem = mixed_problem_of(seed, 4..=6);
        let zone = accepted_draw(&problem).filter(|zone| zone.options.seats_by_distance());
        let Some(zone) = zone else { continue };
        let mut starts = (0..5).map(|_| Naive::seated_at_random(&zone, rng));
        let Some(start) = starts.find(|start| !start.breaks(1) && !start.breaks(5)) else {
            continue;
        };
        let case = format!("seed {seed}: {problem}");
        let least = start.least_nearness(&[1, 2, 3, 5]);
        let (last, proof) = seats_from(&start, &case);
        assert_eq!(Naive::of(&zone, &last).nearness(), least, "{case}");
        assert!(proof.optimal && proof.meters_bound == least[4], "{case}");

        let features = Features::new(&zone);
        let wings = |at| CenterSeats::new(&zone, &features, CenterIx(at)).wings.len();
        with_wings += u32::from((0..zone.centers.len() as u32).any(|at| wings(at) > 1));
        held_by_rule_5 += u32::from(start.least_nearness(&[1, 2, 3]) < least);
    }
    assert!(
        with_wings > 25 && held_by_rule_5 > 0,
        "{with_wings} {held_by_rule_5}"
    );
}

#[test]
fn nobody_moves_into_the_seats_that_a_student_with_two_papers_could_claim() {
    let mut seen = Seen::default();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let center = |at| {
            let capacity = json!({"FN": 1, "AN": rng.u32(0..=1)});
            json!({"id": format!("E{at}"), "city": "C", "capacity": capacity})
        };
        let centers: Vec<Value> = (0..3).map(center).collect();
        let mut students = Vec::new();
        for at in 0..6 {
            // The first writes both papers, and is worth less than the two whom they would oust.
            students.push(match at {
                0 => json!({"class": 2}),
                1 | 2 => json!({"class": 1, "papers": ["P"]}),
                _ => json!({"class": 3, "papers": [(["P", "Q"][at % 2])]}),
            });
            students[at]["id"] = json!(at);
            students[at]["preferences"] = json!(["C"]);
        }
        let problem = json!({
            "shifts": [{"id": "FN"}, {"id": "AN"}],
            "papers": [{"id": "P", "shifts": ["FN"]}, {"id": "Q"}],
            "centers": centers,
            "students": students,
            "options": {"within_city": "nearest", "on_shortage": "leave_unallotted"},
            "number_of_classes": 9,
        });
        let mut problem = with_schools(problem, 2, 2, rng);
        for center in problem["centers"].as_array_mut().unwrap() {
            center["school"] = Value::Null;
        }
        if let Some(zone) = accepted(&problem) {
            compare(&zone, &mut seen, &format!("seed {seed}: {problem}"));
        }
    }
    assert!(seen.held_by_rule_5 > 0, "{seen:?}");
}

#[test]
fn a_revision_reaches_the_optimum_around_those_who_stay() {
    let mut seen = Seen::default();
    for seed in 2000..2200 {
        let problem = tiny(seed, seed.is_multiple_of(3));
        let Some(parent) = accepted(&problem) else {
            continue;
        };
        let Ok(run) = solve(&parent) else { continue };
        let mut late = problem["students"][0].clone();
        late["id"] = json!("late");
        let changes = json!({
            "students": [late],
            "schools": [{"id": "K0", "barred_centers": ["E0"]}],
            "centers": [
                {"id": "new", "city": "C0", "capacity": 2, "latitude": 27.05, "longitude": 85},
            ],
        });
        if let Ok(zone) = revised(&parent, run.best(), &changes) {
            compare(&zone, &mut seen, &format!("seed {seed}: {problem}"));
        }
    }
    assert!(seen.zones > 100 && seen.lowered > 3, "{seen:?}");
}

#[test]
fn the_order_of_rows_changes_nothing() {
    let seats_by_id = |problem: &Value| {
        let zone = accepted(problem)?;
        let allotment = solve(&zone).ok()?.best().clone();
        let mut seats = Vec::new();
        for student in zone.students.iter() {
            let center = allotment.center_of(student.index);
            seats.push((
                zone.students.id(student.index).to_owned(),
                center.map(|it| zone.center(it).id.clone()),
                format!("{:?}", allotment.sittings.of(student.index)),
            ));
        }
        seats.sort();
        Some(seats)
    };
    for seed in 3000..3100 {
        let problem = tiny(seed, seed.is_multiple_of(2));
        let mut reversed = problem.clone();
        for list in ["students", "centers", "schools", "cities"] {
            reversed[list].as_array_mut().unwrap().reverse();
        }
        assert_eq!(seats_by_id(&problem), seats_by_id(&reversed), "{problem}");
    }
}
