//! The summary and the tallies of the example.

use serde_json::json;

use super::{EXAMPLE_OPTIMUM, in_centers};
use crate::rules::trips::Nearness;
use crate::rules::{Figure, Score, Summary, Tallies};
use crate::testing::{example, zone};
use crate::zone::{Proof, WantOfSeats};

/// Beside the example's optimum, which scores 664 and seats everyone.
fn is_accepted(proof: Proof) -> bool {
    let zone = zone(&example());
    let score = Score::new(&zone, &in_centers(&EXAMPLE_OPTIMUM));
    Summary::new(&zone, score, proof).is_some()
}

fn bound_of(objective_bound: f64) -> Proof {
    Proof {
        objective_bound,
        ..Proof::default()
    }
}

fn optimum_of(objective: f64) -> Proof {
    Proof {
        optimal: true,
        ..bound_of(objective)
    }
}

#[test]
fn a_proof_that_fits_the_score_is_accepted() {
    assert!(is_accepted(optimum_of(664.0)));
    assert!(is_accepted(bound_of(600.0)));
}

#[test]
fn a_proof_that_contradicts_the_score_is_refused() {
    let someone_has_no_seat = Proof {
        unallotted_weight_bound: 1,
        ..bound_of(600.0)
    };
    assert!(!is_accepted(optimum_of(663.0)));
    assert!(!is_accepted(bound_of(665.0)));
    assert!(!is_accepted(someone_has_no_seat));
}

#[test]
fn tallies_count_the_example() {
    let zone = zone(&example());
    let tallies = Tallies::new(&zone, &in_centers(&EXAMPLE_OPTIMUM));
    // Students 1, 2, 4 and 5 rank City 1 first. 7 and 8 rank it second, and get their first.
    let city = json!({
        "city": "City 1",
        "capacity": 1,
        "first_choice": 4,
        "allotted": 1,
        "turned_away": 3,
        "cutoffs": [{
            "rank": 1,
            "seated": {"students": 1, "highest_class": 1, "lowest_class": 1},
            "turned_away": {"students": 3, "highest_class": 2, "lowest_class": 3},
        }],
    });
    assert_eq!(json!(tallies.cities[0]), city);
    let class = json!({
        "class": 3,
        "students": 2,
        "by_preference": {"3": 2},
        "outside_list": 0,
        "unallotted": 0,
    });
    assert_eq!(json!(tallies.classes.rows(&zone, usize::MAX).nth(2)), class);
}

/// Three students of weight 4 in all have no seat, and `students` must go without.
fn with_three_out(weight_is_proven: bool, students: u64, is_exact: bool) -> Option<Summary> {
    let zone = zone(&example());
    let score = Score {
        unallotted: 3,
        unallotted_weight: 4,
        ..Score::default()
    };
    let proof = Proof {
        unallotted_weight_bound: if weight_is_proven { 4 } else { 3 },
        want_of_seats: Some(WantOfSeats { students, is_exact }),
        ..Proof::default()
    };
    Summary::new(&zone, score, proof)
}

#[test]
fn the_unallotted_are_split_only_as_surely_as_is_proven() {
    let warning = |summary: Option<Summary>| {
        summary
            .unwrap()
            .warnings(&crate::testing::zone(&crate::testing::example()))
            .remove(0)
            .message
    };
    let exact = "3 students got no seat, 2 for want of seats and 1 for the order of priority.";
    let bounded = "at least 2 for want of seats and at most 1 for the order of priority.";
    assert!(warning(with_three_out(true, 2, true)).starts_with(exact));
    assert!(warning(with_three_out(true, 2, false)).contains(bounded));
    assert!(warning(with_three_out(false, 2, true)).contains(bounded));
    assert!(warning(with_three_out(false, 3, false)).contains("all for want of seats."));
    assert!(with_three_out(true, 4, true).is_none());
}

#[test]
fn the_weight_has_a_gap_of_its_own() {
    let gap = |is_proven| json!(with_three_out(is_proven, 2, true))["unallotted_weight_gap"].take();
    assert_eq!(gap(false), 0.25);
    assert_eq!(gap(true), 0);
}

#[test]
fn the_weightiest_unproven_figure_is_the_one_that_is_named() {
    let said = |summary: &Summary| summary.unproven().unwrap().on_terminal();
    let mut summary = with_three_out(false, 2, true).unwrap();
    summary.score.nearness = Some(Nearness {
        beyond_max_trip: None,
        over_max_per_center: 1,
        mutual_pairs: 0,
        small_batches: 0,
        weighted_meters: 2000,
    });
    summary.weighted_meters_bound = Some(1500);
    summary.lower_bound.0 = 4.5;
    summary.gap.0 = 0.1;
    assert!(said(&summary).ends_with("weight is 4 and its bound 3, a gap of 25.000%."));

    summary.unallotted_weight_bound = 4;
    assert!(said(&summary).ends_with(": the schools' limits might be kept better."));

    summary.weighted_meters_gap = Some(Figure(0.25));
    assert!(said(&summary).ends_with("the bound is 4.5, a gap of 10.000%."));

    summary.gap.0 = 0.0;
    assert!(said(&summary).ends_with("1,500 weighted meters, a gap of 25.000%."));

    summary.optimal = true;
    assert_eq!(summary.unproven(), None);
}
