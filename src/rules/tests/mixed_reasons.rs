//! Every reason, and each clause of its message, must be true of the seats.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};
use strum::VariantArray;

use super::case::Case;
use super::judged;
use super::truths::Truths;
use crate::outcome::Outcome;
use crate::rules::UnallottedReason;
use crate::rules::reason::ReasonCode;
use crate::testing::{
    Naive, Shape, accepted_draw, hold_some, listed_rank, mixed_problem_of, pin_some, random_exam,
    random_problem, solve, with, zone,
};
use crate::zone::{Hold, Zone};

fn bear_out_no_seat(cases: &[Case], reason: UnallottedReason) -> bool {
    let is_any_permitted = cases.iter().any(|it| !it.permitted().is_empty());
    let has_no_room = cases.iter().all(Case::has_no_room);
    match reason {
        UnallottedReason::NoPreferences => cases.is_empty(),
        UnallottedReason::CitiesFull => cases.iter().all(Case::is_full),
        UnallottedReason::NoCenterSuits => cases.iter().all(|it| it.suitable_seats().is_empty()),
        UnallottedReason::NoRoom => has_no_room,
        UnallottedReason::WouldPassOverHigherClass => !has_no_room && !is_any_permitted,
        UnallottedReason::SeatFree => is_any_permitted,
    }
}

/// The seats meet rules 1 to 3, and the reasons rest on no other. Returns the codes that are given.
fn assert_answers_are_true(naive: &Naive, seed: u64) -> Vec<ReasonCode> {
    let zone = naive.zone;
    let outcome = Outcome::new(zone.clone(), naive.allotment());
    let mut given = Vec::new();
    for student in zone.students.iter() {
        let answer = outcome.student(zone.students.id(student.index)).unwrap();
        let case = |wanted| Case {
            naive,
            student,
            wanted,
        };
        let cases: Vec<Case> = naive.turned_away(&student).into_iter().map(case).collect();
        let city = naive.place(&student).map(|it| zone.center(it.center).city);
        let got = city.and_then(|city| listed_rank(&student, city));
        let mut ruled_out = student.listed.to_vec();
        ruled_out
            .retain(|it| it.rank < got.unwrap_or(u32::MAX) && !naive.may_go_to(&student, it.city));
        let expected = cases.len() + ruled_out.len();
        assert_eq!(answer.explanation.len(), expected, "seed {seed}");
        for reason in &answer.explanation {
            if ruled_out
                .iter()
                .any(|it| zone.city(it.city).id == reason.city)
            {
                let code = match student.hold {
                    Hold::Pinned(_) => ReasonCode::Pinned,
                    Hold::Free | Hold::Kept(_) | Hold::Announced(_) => ReasonCode::OtherRegion,
                };
                assert_eq!(reason.code, code, "seed {seed}");
                given.push(code);
                continue;
            }
            let is_its_city = |it: &&Case| zone.city(it.wanted.city).id == reason.city;
            let case = *cases.iter().find(is_its_city).unwrap();
            assert!(case.bears_out(reason.code), "seed {seed}: {reason:?}");
            let doubt = Truths::new(case).doubt(&reason.message);
            assert_eq!(doubt, "", "seed {seed}: {reason:?}");
            given.push(reason.code);
        }
        let is_true = match answer.reason {
            Some(reason) => bear_out_no_seat(&cases, reason),
            None => answer.center.is_some(),
        };
        assert!(is_true, "seed {seed}: {:?}", answer.reason);
    }
    given
}

/// No zone of these can give the reasons in `spared`.
fn assert_all_are_given_and_true(zones: impl Iterator<Item = (u64, Zone)>, spared: &[ReasonCode]) {
    let mut given = BTreeSet::from_iter(spared.iter().copied());
    for (seed, mut zone) in zones {
        let rng = &mut Rng::with_seed(!seed);
        let places = Naive::seated_at_random(&zone, rng).places;
        hold_some(&mut zone, &places, rng);
        let zone = &zone;
        let naive = Naive { zone, places };
        // Pins that are seated at random can leave a later one no room.
        if zone
            .students
            .iter()
            .all(|it| it.is_free() || naive.place(&it).is_some())
        {
            given.extend(assert_answers_are_true(&naive, seed));
        }
    }
    assert_eq!(Vec::from_iter(given), ReasonCode::VARIANTS);
}

#[test]
fn every_reason_of_an_exam_is_given_and_is_true() {
    let draw = |seed| (seed, random_exam(seed, 4 + seed as usize % 13));
    assert_all_are_given_and_true((0..500).map(draw), &[ReasonCode::OtherRegion]);
}

#[test]
fn every_reason_is_given_and_is_true_where_every_feature_is_mixed() {
    let draw = |seed| Some((seed, accepted_draw(&mixed_problem_of(seed, 4..=14))?));
    assert_all_are_given_and_true((0..1200).filter_map(draw), &[]);
}

#[test]
fn one_shift_that_is_declared_changes_no_reason() {
    for seed in 0..100 {
        let shape = Shape {
            cities: 4,
            centers: 7,
            students: 25,
            classes: 3,
            seats: 1.1,
            choices: 1..=3,
        };
        let problem = pin_some(random_problem(&mut Rng::with_seed(seed), &shape), seed);
        let alpha = [None, Some(0.1)][seed as usize % 2];
        let mut problem = with(
            problem,
            json!({"on_shortage": "nearest_city", "alpha": alpha}),
        );
        let plain = zone(&problem);
        problem["shifts"] = json!([{"id": "1"}]);
        let with_shift = zone(&problem);
        let seats = solve(&plain).unwrap().best().clone();
        let answers = |zone: &Zone| {
            let outcome = Outcome::new(zone.clone(), Naive::of(zone, &seats).allotment());
            let answers = zone
                .students
                .ids()
                .iter()
                .map(|id| outcome.student(id).unwrap());
            Vec::from_iter(answers.map(|it| json!([it.explanation, it.reason])))
        };
        assert_eq!(answers(&plain), answers(&with_shift), "seed {seed}");
        assert_answers_are_true(&Naive::of(&plain, &seats), seed);
    }
}

/// The code and the message of the last reason that the student `asks` is given.
fn last_reason(problem: &Value, seats: &[[&str; 2]]) -> (ReasonCode, String) {
    let rows = seats
        .iter()
        .map(|&[student, center]| [student, center, "", "", ""]);
    let (outcome, verdict) = judged(problem, &Vec::from_iter(rows));
    assert!(verdict.valid, "{verdict:?}");
    let reason = outcome.student("asks").unwrap().explanation.pop().unwrap();
    (reason.code, reason.message)
}

#[test]
fn a_center_that_a_pin_opened_is_not_called_full() {
    // A2 has four free seats, but by rule 4 the next student of A must sit in A1.
    let problem = json!({
        "centers": [
            {"id": "A1", "city": "A", "capacity": 5, "rating": 2},
            {"id": "A2", "city": "A", "capacity": 5, "rating": 1},
            {"id": "B1", "city": "B", "capacity": 5},
        ],
        "students": [
            {"id": "pinned", "class": 1, "preferences": ["A"], "pinned_center": "A2"},
            {"id": "asks", "class": 1, "preferences": ["A", "B"]},
        ],
    });
    let (code, message) = last_reason(&problem, &[["pinned", "A2"], ["asks", "B1"]]);
    assert_eq!(code, ReasonCode::CenterKeptClosed);
    assert!(!message.contains("full"), "{message}");
}

#[test]
fn a_peer_is_said_to_drop_more_places_and_not_to_end_further_down() {
    // Both rank A first. The other would fall to rank 4, and the one who asks fell to rank 2.
    let mut problem = json!({
        "centers": [
            {"id": "A1", "city": "A", "capacity": 1},
            {"id": "B1", "city": "B", "capacity": 2},
        ],
        "students": [
            {"id": "other", "class": 1, "preferences": {"A": 1, "B": 4}},
            {"id": "asks", "class": 1, "preferences": {"A": 1, "B": 2}},
        ],
    });
    let seats = [["other", "A1"], ["asks", "B1"]];
    let (code, message) = last_reason(&problem, &seats);
    assert_eq!(code, ReasonCode::NextChoiceWorse);
    assert!(message.contains("drop more places"), "{message}");

    // Now the one who asks ends further down, at rank 5, and gave A a worse rank than the other.
    problem["students"][1]["preferences"] = json!({"A": 4, "B": 5});
    let (code, _) = last_reason(&problem, &seats);
    assert_eq!(code, ReasonCode::OthersRankedItHigher);
}

/// What Kochi tells student 2, who has `traits`. Student 1 takes the one afternoon seat there is.
fn told(traits: Value) -> String {
    let mut second = json!({"id": 2, "class": 2, "preferences": ["Kochi"], "papers": ["Art"]});
    for (key, value) in traits.as_object().unwrap() {
        second[key] = value.clone();
    }
    let problem = json!({
        "options": {"on_shortage": "leave_unallotted"},
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [{"id": "Maths", "shifts": ["FN"]}, {"id": "Art", "shifts": ["AN"]}],
        "facilities": ["ramp", "lift", "scribe"],
        "centers": [
            {"id": "K1", "city": "Kochi", "capacity": 1, "facilities": ["ramp"]},
            {"id": "K2", "city": "Kochi", "capacity": {"FN": 1}, "facilities": ["lift"]},
        ],
        "students": [{"id": 1, "class": 1, "preferences": ["Kochi"], "papers": ["Art"]}, second],
    });
    let (outcome, verdict) = judged(&problem, &[["1", "K1", "", "", ""]]);
    assert!(verdict.valid);
    outcome.student("2").unwrap().explanation.remove(0).message
}

#[test]
fn a_sentence_names_the_need_the_bar_or_the_shift() {
    let cases = [
        (
            json!({"needs": ["ramp", "scribe"]}),
            r#"you need "scribe", which none with seats has."#,
        ),
        (
            json!({"needs": ["ramp", "lift"]}),
            r#""lift", which none with seats has together."#,
        ),
        (
            json!({"barred_centers": ["K1", "K2"]}),
            r#"you are barred from "K1" and "K2"."#,
        ),
        (
            json!({"needs": ["ramp"], "barred_centers": ["K1"]}),
            r#"and are barred from "K1""#,
        ),
        (
            json!({"needs": ["lift"]}),
            r#"suits you has seats in shift "AN", in which "Art" is"#,
        ),
        (
            json!({}),
            r#"No center in Kochi has free seats in shift "AN", in which "Art" is held"#,
        ),
        (
            json!({}),
            "the seats that you would need went to students of higher priority.",
        ),
    ];
    for (traits, words) in cases {
        let message = told(traits);
        assert!(message.contains(words), "{message}");
    }
}
