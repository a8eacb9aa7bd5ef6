//! Zones that are too large to search, against a linear program with no reduction.

use fastrand::Rng;
use good_lp::{Expression, variable};
use serde_json::{Value, json};

use super::checked_run;
use crate::rules;
use crate::solver::cbc::{Effort, Milp};
use crate::testing::{Naive, Shape, no_hurry, random_problem, solve, with, with_schools, zone};
use crate::zone::Zone;

/// The fewest weighted meters with no excess, for one city and one sitting.
fn least_meters(zone: &Zone) -> Option<u64> {
    let mut milp = Milp::default();
    let mut by_center = vec![Expression::default(); zone.centers.len()];
    let mut by_batch = vec![by_center.clone(); zone.schools.len()];
    for student in zone.students.iter() {
        let mut seats = Expression::default();
        for (at, center) in zone.centers.iter().enumerate() {
            if center.school.is_some() && center.school == student.school {
                continue;
            }
            let sits = milp.variables.add(variable().min(0));
            let meters = student
                .position
                .unwrap()
                .meters_to(center.position.unwrap());
            milp.objective += f64::from(zone.weight(student.class) * meters) * sits;
            seats += sits;
            by_center[at] += sits;
            if let Some(school) = student.school {
                by_batch[school.at()][at] += sits;
            }
        }
        milp.rows.push(seats.eq(1));
    }
    for (seated, center) in by_center.into_iter().zip(&zone.centers) {
        milp.rows.push(seated.leq(center.capacity));
    }
    for (batches, school) in by_batch.into_iter().zip(&zone.schools) {
        let most = school.max_per_center.unwrap();
        milp.rows.extend(batches.into_iter().map(|it| it.leq(most)));
    }
    let effort = Effort {
        deadline: no_hurry(),
        max_branches: None,
    };
    let answer = milp.solve(None, effort);
    answer.solution.map(|_| answer.bound as u64)
}

/// One city with few seats to spare, whose students live to one side of its centers.
fn scattered(seed: u64, students: u32, schools: u32) -> Value {
    const CENTERS: u32 = 20;
    let rng = &mut Rng::with_seed(seed);
    let mut row = |id: String, north: f64, at: u32| {
        let mut row = json!({
            "id": id,
            "latitude": 27.0 + north * rng.f64(),
            "longitude": 85.0 + 0.2 * rng.f64(),
        });
        if schools > 0 {
            row["school"] = json!(format!("K{}", at % schools));
        }
        row
    };
    let mut problem = json!({"options": {"within_city": "nearest"}});
    let center = |at| {
        let mut center = row(format!("E{at}"), 0.3, at);
        center["city"] = json!("C");
        center["capacity"] = json!(students / CENTERS + at % 2);
        center
    };
    problem["centers"] = (0..CENTERS).map(center).collect();
    let student = |at| {
        let mut student = row(format!("S{at}"), 0.15, at);
        student["class"] = json!(1 + at % 3);
        student["preferences"] = json!(["C"]);
        student
    };
    problem["students"] = (0..students).map(student).collect();
    let school = |at| json!({"id": format!("K{at}"), "max_per_center": 4});
    problem["schools"] = (0..schools).map(school).collect();
    problem
}

fn assert_reaches_the_linear_program(zone: &Zone) {
    let run = solve(zone).unwrap();
    let verdict = rules::check(zone, run.best());
    let nearness = verdict.summary.nearness.unwrap();
    assert!(verdict.valid);
    assert_eq!(nearness.over_max_per_center, 0);
    assert_eq!(Some(nearness.weighted_meters), least_meters(zone));
    assert!(run.progress.last().unwrap().proof.optimal);
}

#[test]
fn students_with_their_own_positions_get_the_least_distance() {
    // Enough for a sample, and each has more centers than arcs.
    for seed in 0..3 {
        assert_reaches_the_linear_program(&zone(&scattered(seed, 900, 0)));
    }
}

#[test]
fn so_they_do_within_their_schools_limits() {
    for seed in 0..3 {
        assert_reaches_the_linear_program(&zone(&scattered(seed, 400, 8)));
    }
}

#[test]
fn the_first_round_alone_ends_most_mutual_pairs_and_small_batches() {
    let (mut before, mut after) = ([0; 4], [0; 4]);
    for seed in 0..4 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            cities: 1,
            centers: 6,
            students: 60,
            classes: 1,
            seats: 2.0,
            choices: 1..=1,
        };
        let mut problem = with_schools(random_problem(rng, &shape), 5, 5, rng);
        for school in problem["schools"].as_array_mut().unwrap() {
            school["max_per_center"] = Value::Null;
        }
        let options = json!({"within_city": "nearest", "mutual_hosting": "avoid"});
        let zone = zone(&with(problem, options));
        let run = checked_run(&zone, &format!("seed {seed}")).unwrap();
        for step in 1..3 {
            before[step] += Naive::of(&zone, &run.allotments[0]).nearness()[step + 1];
            after[step] += Naive::of(&zone, &run.allotments[1]).nearness()[step + 1];
        }
    }
    let fell = |step: usize| before[step] > 0 && 2 * after[step] < before[step];
    assert!(fell(1) && fell(2), "{before:?} {after:?}");
}
