//! Seat plans: everyone is seated with them, and their bound never passes the least total.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::rules;
use crate::solver::{self, Event};
use crate::testing::{
    Shape, each_seating, is_valid, listed_seats, no_hurry, optimum, pin_some, random_problem,
    revised, solve, tiny_problem, value, zone,
};
use crate::zone::{Center, CenterIx, CityIx, Failure, Hold, SeatPlan, Zone};

/// Each form that the failure took on the way, the last one too. Empty if the zone is solved.
pub fn failures(zone: &Zone) -> Vec<Failure> {
    let mut failures = Vec::new();
    let ending = solver::solve(zone, no_hurry(), &mut |event| {
        if let Event::Failing(failure) = event {
            failures.push(failure);
        }
    });
    failures.extend(ending.err());
    failures
}

/// Solves the zone with the failure's seats, and returns it with them.
#[track_caller]
pub fn assert_cures(zone: &Zone, failure: &Failure, case: &str) -> Zone {
    let rows = &failure.extra_seats;
    let total: u64 = rows.iter().map(|row| row.seats).sum();
    assert_eq!(plan_of(failure).seats, total, "{case}");
    assert!(rows.is_sorted_by(|a, b| a.seats >= b.seats), "{case}");
    let mut enlarged = zone.clone();
    enlarged.add_seats(rows);
    assert_eq!(seats_of(&enlarged), seats_of(zone) + total, "{case}");
    let Ok(run) = solve(&enlarged) else {
        panic!("{rows:?} is no cure: {case}");
    };
    let verdict = rules::check(&enlarged, run.best());
    assert!(verdict.valid, "{verdict:?}: {case}");
    enlarged
}

#[track_caller]
pub fn plan_of(failure: &Failure) -> SeatPlan {
    **failure.seat_plan.as_ref().unwrap()
}

fn seats_of(zone: &Zone) -> u64 {
    let centers = zone.centers.iter();
    centers.flat_map(|center| zone.seats_of(center)).sum()
}

/// The zone with one center in each city that has room for all, so that only rule 5 binds.
fn boundless(zone: &Zone) -> Zone {
    let mut boundless = zone.clone();
    boundless.centers.clear();
    for city in (0..zone.cities.len() as u32).map(CityIx) {
        boundless.centers.push(Center {
            city,
            capacity: u32::MAX,
            ..zone.centers[0].clone()
        });
    }
    for student in zone.students.iter() {
        let in_its_city = |center| CenterIx(zone.center(center).city.0);
        let hold = match student.hold {
            Hold::Free | Hold::Announced(_) => student.hold,
            Hold::Pinned(center) => Hold::Pinned(in_its_city(center)),
            Hold::Kept(center) => Hold::Kept(in_its_city(center)),
        };
        boundless.students.set_hold(student.index, hold);
    }
    boundless
}

/// At this `alpha` the centers are the objective's last digits.
const ALPHA: f64 = 1000.0;

fn penalty_of(objective: f64) -> u64 {
    (objective / ALPHA) as u64
}

/// The fewest seats to add, and then the least penalty, by trying every choice of cities.
fn least(zone: &Zone) -> (u64, u64) {
    let mut own = vec![0; zone.cities.len()];
    for center in &zone.centers {
        own[center.city.at()] += u64::from(center.capacity);
    }
    let boundless = boundless(zone);
    let options = listed_seats(&boundless, false);
    let mut least = (u64::MAX, u64::MAX);
    each_seating(&boundless, &options, &mut Vec::new(), &mut |seats| {
        let mut added = 0;
        for (city, &own) in own.iter().enumerate() {
            let load = seats.iter().flatten().filter(|it| it.at() == city).count();
            added += (load as u64).saturating_sub(own);
        }
        let found = (added, penalty_of(value(&boundless, seats).1));
        if found < least && is_valid(&boundless, seats) {
            least = found;
        }
    });
    least
}

/// Returns whether the zone needs more seats than it lacks by count. `None` if it needs none.
fn assert_is_least(mut zone: Zone, case: &str) -> Option<bool> {
    zone.options.alpha = Some(ALPHA);
    let failures = failures(&zone);
    let last = failures.last()?;
    let (seats, penalty) = least(&zone);
    for early in failures.iter().filter(|it| it.seat_plan.is_some()) {
        assert!(plan_of(early).lower_bound <= seats, "{case}");
    }
    let first = failures.iter().find(|it| it.seat_plan.is_some());
    assert_cures(&zone, first.unwrap(), case);

    assert_eq!(plan_of(last).seats, seats, "{case}");
    assert_eq!(plan_of(last).lower_bound, seats, "{case}");
    let (_, objective) = optimum(&assert_cures(&zone, last, case)).unwrap();
    assert_eq!(penalty_of(objective), penalty, "{case}");
    Some(last.seats_missing.unwrap_or(0) < seats)
}

#[test]
fn a_tiny_zone_gets_the_fewest_seats_and_then_the_least_penalty() {
    let mut endings = Vec::new();
    for seed in 40_000..42_000 {
        let mut problem = tiny_problem(seed);
        if seed % 3 == 0 {
            problem = pin_some(problem, seed);
        }
        let case = format!("seed {seed}: {problem}");
        endings.extend(assert_is_least(zone(&problem), &case));
    }
    let for_priority = endings.iter().filter(|&&it| it).count();
    assert!(endings.len() > 500 && for_priority > 100, "{endings:?}");
}

#[test]
fn a_revision_gets_seats_where_kept_students_hold_all_the_others() {
    let mut failed = 0;
    for seed in 42_000..42_600 {
        let problem = tiny_problem(seed);
        let parent = zone(&problem);
        let Ok(run) = solve(&parent) else { continue };
        let changes = json!({"close_centers": ["E0"]});
        let zone = revised(&parent, run.best(), &changes).unwrap();
        let case = format!("seed {seed}: {problem}");
        failed += assert_is_least(zone, &case).iter().count();
    }
    assert!(failed > 50, "{failed}");
}

#[test]
fn the_seats_of_a_crowded_zone_may_go_to_any_center_of_their_city() {
    let mut failed = 0;
    for seed in 0..12 {
        let shape = Shape {
            cities: 6,
            centers: 14,
            students: 300,
            classes: 8,
            seats: 1.05,
            choices: 2..=3,
        };
        let mut zone = zone(&random_problem(&mut Rng::with_seed(seed), &shape));
        let Err(failure) = solve(&zone) else { continue };
        failed += 1;
        let plan = plan_of(&failure);
        assert!(plan.lower_bound <= plan.seats, "seed {seed}");
        for extra in &failure.extra_seats {
            let is_there = |center: &&mut Center| zone.cities[center.city.at()].id == extra.city;
            let center = zone.centers.iter_mut().find(is_there).unwrap();
            center.capacity += extra.seats as u32;
        }
        let verdict = rules::check(&zone, solve(&zone).unwrap().best());
        assert!(verdict.valid, "seed {seed}");
    }
    assert!(failed > 6, "{failed}");
}

fn students(lists: &[(u32, &[&str])]) -> Value {
    let mut students = Vec::new();
    for (class, cities) in lists {
        students.push(json!({"id": students.len(), "class": class, "preferences": cities}));
    }
    students.into()
}

#[test]
fn a_seat_is_added_where_it_lets_the_fewest_others_in() {
    // A seat in A would let the last student in only after the three of class 1. B needs one.
    let zone = zone(&json!({
        "centers": [
            {"id": "extra-1", "city": "A", "capacity": 0},
            {"id": "b", "city": "B", "capacity": 0},
            {"id": "c", "city": "C", "capacity": 3},
        ],
        "students": students(&[
            (1, &["A", "C"]), (1, &["A", "C"]), (1, &["A", "C"]), (2, &["A", "B"]),
        ]),
    }));
    let failure = json!(solve(&zone).err().unwrap());
    assert_eq!(
        failure["extra_seats"],
        json!([{"city": "B", "seats": 1, "center": "extra-2"}])
    );
    assert_eq!(failure["seat_plan"], json!({"seats": 1, "lower_bound": 1}));
}

#[test]
fn a_message_names_the_largest_cities_and_counts_the_rest() {
    let cities = ["A", "B", "C", "D", "E", "F", "G"];
    let mut lists: Vec<(u32, &[&str])> = vec![(1, &cities)];
    for at in 0..cities.len() {
        lists.extend(std::iter::repeat_n((1, &cities[at..=at]), at + 1));
    }
    let zone = zone(&json!({
        "cities": cities.map(|id| json!({"id": id})),
        "centers": [],
        "students": students(&lists),
    }));
    let message = solve(&zone).err().unwrap().message;
    let plan = r#"add 29 seats: 7 in "G", 6 in "F", 5 in "E", 4 in "D", 3 in "C" and 4 in 2 other"#;
    assert!(message.contains(plan), "{message}");
    assert!(message.contains("only a set of 7 cities"), "{message}");
}
