//! Zones that are too large to search, against a linear program with no reduction.

use std::collections::BTreeMap;

use fastrand::Rng;
use good_lp::{Expression, variable};
use serde_json::{Value, json};

use super::checked_run;
use crate::rules;
use crate::solver::cbc::{Effort, Milp};
use crate::testing::{Naive, Shape, no_hurry, random_problem, solve, with, with_schools, zone};
use crate::zone::{CenterIx, Zone};

/// The fewest students beyond their limit, and then the fewest weighted meters, with no excess. It
/// is for one city and one shift.
fn least(zone: &Zone) -> [u64; 2] {
    let beyond = least_with(zone, None);
    [beyond, least_with(zone, Some(beyond))]
}

/// The first of the two, or the second where the first is given.
fn least_with(zone: &Zone, most_beyond: Option<u64>) -> u64 {
    let nobody = Naive::nobody(zone);
    let mut milp = Milp::default();
    let (mut beyond, mut all_meters) = (Expression::default(), Expression::default());
    let mut by_center = vec![Expression::default(); zone.centers.len()];
    let mut by_batch = vec![by_center.clone(); zone.schools.len()];
    let mut by_room: BTreeMap<(usize, usize), Expression> = BTreeMap::new();
    for student in zone.students.iter() {
        let mut seats = Expression::default();
        for (at, center) in zone.centers.iter().enumerate() {
            let home = student.position.unwrap();
            let meters = home.meters_to(center.position.unwrap());
            for seat in nobody.seats_of(CenterIx(at as u32)) {
                if !nobody.suits_seat(&student, seat) {
                    continue;
                }
                let sits = milp.variables.add(variable().min(0));
                all_meters += f64::from(zone.weight(student.class) * meters) * sits;
                if nobody
                    .longest_trip(&student)
                    .is_some_and(|most| most < meters.into())
                {
                    beyond += sits;
                }
                seats += sits;
                by_center[at] += sits;
                if let Some(room) = seat.room {
                    *by_room.entry((at, room.at())).or_default() += sits;
                }
                if let Some(school) = student.school {
                    by_batch[school.at()][at] += sits;
                }
            }
        }
        milp.rows.push(seats.eq(1));
    }
    for (seated, center) in by_center.into_iter().zip(&zone.centers) {
        milp.rows.push(seated.leq(center.capacity));
    }
    for ((center, room), seated) in by_room {
        let seats = zone.centers[center].rooms[room].capacity.seats(0);
        milp.rows.push(seated.leq(seats));
    }
    for (batches, school) in by_batch.into_iter().zip(&zone.schools) {
        let most = school.max_per_center.unwrap();
        milp.rows.extend(batches.into_iter().map(|it| it.leq(most)));
    }
    match most_beyond {
        Some(most) => {
            milp.rows.push(beyond.leq(most as f64));
            milp.objective = all_meters;
        }
        None => milp.objective = beyond,
    }
    let effort = Effort {
        deadline: no_hurry(),
        max_branches: None,
    };
    let answer = milp.solve(None, effort);
    assert!(answer.solution.is_some());
    answer.bound as u64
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
    let beyond = nearness.beyond_max_trip.unwrap_or(0);
    assert_eq!([beyond, nearness.weighted_meters], least(zone));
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
fn so_they_do_with_the_fewest_beyond_their_limit() {
    for (students, schools) in [(900, 0), (400, 8)] {
        let mut problem = scattered(4, students, schools);
        let unlimited = zone(&problem);
        let shortest = solve(&unlimited).unwrap().best().clone();
        problem["options"]["max_trip_km"] = json!(9);
        for student in problem["students"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .step_by(4)
        {
            student["max_trip_km"] = json!(4);
        }
        let zone = zone(&problem);
        assert_reaches_the_linear_program(&zone);
        let without_regard = rules::check(&zone, &shortest).summary.nearness.unwrap();
        assert!(without_regard.beyond_max_trip > Some(least_with(&zone, None)));
    }
}

#[test]
fn so_they_do_in_rooms_under_their_centers_limit() {
    // Every other student is a woman, and so is every other school's whole roll. So the
    // students of a batch are alike.
    for (students, schools) in [(600, 0), (400, 8)] {
        let mut problem = scattered(6, students, schools);
        let mut rooms = Vec::new();
        for center in problem["centers"].as_array().unwrap() {
            let seats = center["capacity"].as_u64().unwrap() * 2 / 3;
            let center = &center["id"];
            rooms.push(json!({"id": "A", "center": center, "capacity": seats}));
            rooms
                .push(json!({"id": "W", "center": center, "capacity": seats, "only_for": "woman"}));
        }
        for student in problem["students"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .step_by(2)
        {
            student["tags"] = json!(["woman"]);
        }
        problem["rooms"] = json!(rooms);
        problem["tags"] = json!(["woman"]);
        assert_reaches_the_linear_program(&zone(&problem));
    }
}

#[test]
fn the_first_allotment_has_near_seats() {
    let mut problem = scattered(5, 900, 0);
    for center in problem["centers"].as_array_mut().unwrap() {
        center["capacity"] = json!(900);
    }
    // No center fills, so everyone belongs in their nearest.
    let zone = zone(&problem);
    let first = &solve(&zone).unwrap().allotments[0];
    for student in zone.students.iter() {
        let meters = |center| zone.meters_from_home(&student, center);
        let nearest = (0..zone.centers.len() as u32)
            .map(CenterIx)
            .map(meters)
            .min();
        assert_eq!(first.center_of(student.index).map(meters), nearest);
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
