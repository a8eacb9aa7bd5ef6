//! The lottery's check passes whatever the solver reports, and no swap of twins.

use serde_json::{Value, json};

use crate::outcome::Outcome;
use crate::rules::{check, check_lottery};
use crate::testing::{
    self, accepted_draw, mixed_problem_with_twins, mixed_revision, solve, with, zone,
};
use crate::zone::{Allotment, CenterIx, StudentIx, Zone};

/// With seed 0, their tickets rise in this order; see `solver/tests/lottery.rs`.
const BY_TICKET: [u32; 4] = [14, 7, 0, 11];

fn four_alike() -> Zone {
    let student = |id| json!({"id": id, "class": 1, "preferences": ["A", "B"]});
    zone(&json!({
        "centers": [
            {"id": "good", "city": "A", "capacity": 1, "rating": 2},
            {"id": "plain", "city": "A", "capacity": 1},
            {"id": "far", "city": "B", "capacity": 1},
        ],
        "students": (BY_TICKET.map(student)),
        "options": {"on_shortage": "leave_unallotted"},
    }))
}

#[test]
fn an_upset_names_the_two_who_were_swapped() {
    let zone = four_alike();
    let upsets = |centers: [u32; 4]| {
        let allotment = super::in_centers(&centers);
        assert!(check(&zone, &allotment).valid);
        let violations = check_lottery(&zone, &allotment).violations.into_iter();
        Vec::from_iter(violations.map(|it| format!("{} {}", it.student, it.other_student)))
    };
    assert_eq!(upsets([1, 2, 3, 0]), [""; 0]);
    assert_eq!(upsets([2, 1, 3, 0]), ["14 7"]);
    assert_eq!(upsets([1, 3, 2, 0]), ["7 0"]);
    assert_eq!(upsets([1, 0, 3, 2]), ["7 11"]);
}

/// Each allotment that the solver reports, since a job may be stopped at any. Returns the last.
fn assert_fair(zone: &Zone, seed: u64, contests: &mut u64) -> Option<Allotment> {
    let run = solve(zone).ok()?;
    for allotment in &run.allotments {
        let outcome = Outcome::new(zone.clone(), allotment.clone());
        let verdict = check_lottery(&outcome.zone, allotment);
        assert!(verdict.valid, "seed {seed}: {:?}", verdict.violations);
        *contests += verdict.contests;
    }
    run.allotments.last().cloned()
}

#[test]
fn no_solve_or_revision_goes_against_the_tickets() {
    let (mut first, mut revised) = (0, 0);
    for seed in 0..250 {
        let problem = mixed_problem_with_twins(seed);
        let Some(zone) = accepted_draw(&problem) else {
            continue;
        };
        if let Some(seats) = assert_fair(&zone, seed, &mut first)
            && let Some(revision) = mixed_revision(seed, &zone, &seats)
        {
            assert_fair(&revision, seed, &mut revised);
        }
    }
    assert!(first > 200 && revised > 20, "{first} {revised}");
}

/// Evening the shifts frees a better seat here, and rule 4 moves one of the four who write only P
/// into it.
#[test]
fn even_shifts_do_not_go_against_the_tickets() {
    let center = |id, rating, [f, a, e]: [u32; 3], facilities: &[&str]| {
        let capacity = json!({"F": f, "A": a, "E": e});
        json!({"id": id, "capacity": capacity, "rating": rating, "facilities": facilities})
    };
    let mut students = vec![json!({"id": "S1", "class": 1, "papers": ["R"], "needs": ["ramp"]})];
    for (class, papers, ids) in [
        (1, json!(["R"]), "S10"),
        (1, json!(["Q"]), "S6 S7 S9 S26 S29"),
        (2, json!(["P"]), "S2 S3 S8 S27"),
        (2, json!(["P", "Q"]), "S0 S4 S5 S12"),
    ] {
        let student = |id| json!({"id": id, "class": class, "papers": papers});
        students.extend(ids.split(' ').map(student));
    }
    let mut zone = zone(&json!({
        "shifts": [{"id": "F"}, {"id": "A"}, {"id": "E"}],
        "papers": [{"id": "P", "shifts": ["F"]}, {"id": "Q", "shifts": ["F", "A"]}, {"id": "R"}],
        "facilities": ["ramp"],
        "centers": [
            center("E0", 1, [4, 0, 4], &["ramp"]),
            center("E1", 2, [4, 4, 1], &[]),
            center("E2", 3, [4, 0, 0], &["ramp"]),
            center("E3", 2, [1, 3, 1], &[]),
        ],
        "students": students,
        "options": {"on_shortage": "leave_unallotted"},
    }));
    for seed in 0..20 {
        zone.options.seed = seed;
        assert_fair(&zone, seed, &mut 0).unwrap();
    }
}

#[test]
fn the_equations_of_reddy_and_goel_draw_no_lottery() {
    let zone = zone(&with(testing::example(), json!({"model": "paper"})));
    let verdict = check_lottery(&zone, &super::in_centers(&super::EXAMPLE_OPTIMUM));
    assert!(verdict.valid && !verdict.drawn);
}

fn are_twins(problem: &Value, one: usize, other: usize) -> bool {
    let mut row = problem["students"][one].clone();
    row["id"] = problem["students"][other]["id"].clone();
    row == problem["students"][other]
}

#[test]
fn a_swap_of_twins_with_different_ranks_is_caught() {
    let mut swaps = 0;
    for seed in 0..100 {
        let problem = mixed_problem_with_twins(seed);
        let Some(zone) = accepted_draw(&problem) else {
            continue;
        };
        let Ok(run) = solve(&zone) else { continue };
        let centers: Vec<Option<CenterIx>> = run.best().centers().collect();
        let rank = |at: usize| {
            let student = zone.students.get(StudentIx(at as u32));
            student.rank_of(zone.center(centers[at]?).city)
        };
        for one in 0..centers.len() {
            for other in 0..one {
                if are_twins(&problem, one, other) && rank(one) != rank(other) {
                    let mut swapped = centers.clone();
                    swapped.swap(one, other);
                    let verdict = check_lottery(&zone, &swapped.into_iter().collect());
                    assert!(!verdict.valid, "seed {seed}");
                    swaps += 1;
                }
            }
        }
    }
    assert!(swaps > 100, "{swaps}");
}
