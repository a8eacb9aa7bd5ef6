//! The checker on exams, against worked cases and against the rules read naively.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{broken_rules, judged};
use crate::rules::check;
use crate::rules::kinds::Kind;
use crate::testing::zone;
use crate::testing::{Naive, Place, accepted_draw, hold_some, mixed_problem_of, random_exam};
use crate::zone::{Allotment, CenterIx, Exam, Paper, PaperIx, Profile, Sitting, SmallSet, Zone};

/// Most students have some center, with a timetable that is possible and any rooms.
fn random_places(zone: &Zone, rng: &mut Rng) -> Vec<Option<Place>> {
    let naive = Naive::nobody(zone);
    let mut places = Vec::new();
    for student in zone.students.iter() {
        let center = CenterIx(rng.u32(..zone.centers.len() as u32));
        let place = rng.choice(naive.ways_in(&student, center, |_| true));
        places.push(place.filter(|_| rng.f64() < 0.8));
    }
    places
}

/// Returns the rules that are broken.
fn compare(naive: &Naive, seed: u64) -> Vec<u8> {
    let broken: Vec<u8> = (1..=6).filter(|&rule| naive.breaks(rule)).collect();
    let verdict = check(naive.zone, &naive.allotment());
    assert_eq!(broken_rules(&verdict), broken, "seed {seed}: {verdict:?}");
    broken
}

/// Each rule was seen both to break and to hold.
fn assert_all_rules_matter(verdicts: &[Vec<u8>]) {
    for rule in 1..=6 {
        let times = verdicts.iter().filter(|it| it.contains(&rule)).count();
        assert!(
            (100..verdicts.len() - 100).contains(&times),
            "rule {rule}: {times}"
        );
    }
}

#[test]
fn the_checker_agrees_with_the_rules_read_naively() {
    let mut verdicts = Vec::new();
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(!seed);
        let mut zone = random_exam(seed, rng.usize(2..=12));
        let mut places = random_places(&zone, rng);
        hold_some(&mut zone, &places, rng);
        // It breaks rule 1 if they are pinned or kept.
        if rng.bool() {
            places[0] = None;
        }
        let zone = &zone;
        verdicts.push(compare(&Naive { zone, places }, seed));
    }
    assert_all_rules_matter(&verdicts);
}

#[test]
fn it_agrees_with_them_where_every_feature_is_mixed() {
    let mut verdicts = Vec::new();
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(!seed);
        let Some(zone) = &accepted_draw(&mixed_problem_of(seed, 2..=12)) else {
            continue;
        };
        let places = random_places(zone, rng);
        verdicts.push(compare(&Naive { zone, places }, seed));
        // One fault among seats that suit, so that no other hides it.
        let mut naive = Naive::seated_at_random(zone, rng);
        let moved = rng.usize(..zone.students.len());
        naive.places[moved] = random_places(zone, rng).swap_remove(moved);
        verdicts.push(compare(&naive, seed));
    }
    assert_all_rules_matter(&verdicts);
}

#[test]
fn papers_fit_unless_some_of_them_have_too_few_shifts_between_them() {
    let rng = &mut Rng::with_seed(1);
    let mut times_fitting = 0;
    for _ in 0..3000 {
        let count = rng.usize(1..=7);
        let mut paper = |_| Paper {
            id: String::new(),
            shifts: SmallSet(rng.u128(..256) & rng.u128(..256)),
        };
        let exam = Exam {
            papers: (0..count).map(&mut paper).collect(),
            ..Exam::default()
        };
        let open = SmallSet(rng.u128(..256) | rng.u128(..256));
        // Hall's theorem.
        let fits = (0..1 << count).map(SmallSet).all(|some| {
            let shifts = some
                .iter()
                .flat_map(|at| (exam.papers[at].shifts & open).iter());
            shifts.collect::<SmallSet>().len() >= some.len()
        });
        let profile = Profile {
            papers: exam.all_papers().collect(),
            ..Profile::default()
        };
        assert_eq!(Kind::new(&exam, &profile).fits(open), fits);
        times_fitting += u32::from(fits);
    }
    assert!((500..2500).contains(&times_fitting), "{times_fitting}");
}

fn two_papers() -> Value {
    json!({
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [{"id": "Maths", "shifts": ["FN"]}, {"id": "English"}, {"id": "Art"}],
        "centers": [{"id": "K1", "city": "Kochi", "capacity": 2}],
        "students": [
            {"id": "71", "class": 1, "preferences": ["Kochi"], "papers": ["Maths", "English"]},
            {"id": "72", "class": 1, "preferences": ["Kochi"], "papers": ["English"]},
        ],
    })
}

/// Each is a paper, a shift and a seat.
fn sittings(numbers: &[[u32; 3]]) -> Vec<Sitting> {
    let sitting = |&[paper, shift, seat]: &[u32; 3]| Sitting {
        paper: PaperIx(paper),
        shift,
        seat,
        room: None,
    };
    numbers.iter().map(sitting).collect()
}

/// With these sittings for student 71. Student 72 has seat 1 in the afternoon.
fn messages(zone: &Zone, numbers: &[[u32; 3]]) -> Vec<String> {
    let mut allotment: Allotment = [Some(CenterIx(0)); 2].into_iter().collect();
    allotment.sittings.push(&sittings(numbers));
    allotment.sittings.push(&sittings(&[[1, 1, 1]]));
    let violations = check(zone, &allotment).violations.into_iter();
    violations
        .map(|it| format!("{}: {}", it.rule, it.message))
        .collect()
}

#[test]
fn each_fault_of_a_timetable_breaks_rule_1() {
    let zone = zone(&two_papers());
    let cases: [(&[[u32; 3]], &str); 5] = [
        (&[[0, 0, 1]], r#"has no shift for "English""#),
        (
            &[[0, 0, 1], [1, 0, 2]],
            r#"writes two papers in shift "FN""#,
        ),
        (&[[1, 0, 1], [1, 1, 2]], r#"writes "English" twice"#),
        (
            &[[0, 0, 1], [2, 1, 2]],
            r#"writes "Art", which is not one of their papers"#,
        ),
        (
            &[[1, 0, 1], [0, 1, 2]],
            r#"writes "Maths" in shift "AN", where it is not held"#,
        ),
    ];
    for (numbers, fault) in cases {
        assert_eq!(
            messages(&zone, numbers),
            [format!("1: Student \"71\" {fault}.")]
        );
    }
}

#[test]
fn a_seat_number_may_be_missing_or_large_but_not_shared() {
    let zone = zone(&two_papers());
    assert!(messages(&zone, &[[0, 0, 0], [1, 1, 0]]).is_empty());
    assert!(messages(&zone, &[[0, 0, 1], [1, 1, 900]]).is_empty());
    let shared = r#"2: Students "71" and "72" both have seat 1 of "K1" in shift "AN"."#;
    assert_eq!(messages(&zone, &[[0, 0, 1], [1, 1, 1]]), [shared]);
}

#[test]
fn a_kept_sitting_must_stay() {
    let mut zone = zone(&two_papers());
    zone.kept_sittings.push(&sittings(&[[0, 0, 1], [1, 1, 2]]));
    assert!(messages(&zone, &[[1, 1, 2], [0, 0, 1]]).is_empty());
    let lost = r#"1: Student "71" does not keep seat 1 in shift "FN" for "Maths"."#;
    assert_eq!(messages(&zone, &[[0, 0, 2], [1, 1, 2]]), [lost]);
}

#[test]
fn a_list_may_leave_out_what_follows_from_the_problem() {
    // Maths is held only in FN, only English of 71's papers in AN, and 72 writes one paper.
    let rows = [
        ["71", "K1", "", "an", "2"],
        ["72", "K1", "", "AN", "1.0"],
        ["71", "K1", "maths", "", ""],
    ];
    let (outcome, verdict) = judged(&two_papers(), &rows);
    assert!(verdict.valid, "{verdict:?}");
    assert_eq!(
        outcome.allotment.sittings.all,
        sittings(&[[0, 0, 0], [1, 1, 2], [1, 1, 1]])
    );
}

#[test]
fn a_row_that_cannot_be_made_out_is_a_violation() {
    let mut problem = two_papers();
    let second = json!({"id": "K2", "city": "Kochi", "capacity": 2});
    problem["centers"].as_array_mut().unwrap().push(second);
    let cases = [
        (
            ["71", "K1", "Latin", "FN", ""],
            r#"writes "Latin", which is not a paper"#,
        ),
        (
            ["71", "K1", "Maths", "Night", ""],
            r#"sits in "Night", which is not a shift"#,
        ),
        (["71", "K1", "", "FN", ""], "does not say which paper"),
        (["71", "K1", "Maths", "FN", "A-4"], r#"has the seat "A-4""#),
        (
            ["71", "K2", "Maths", "FN", ""],
            r#"sits in both "K1" and "K2""#,
        ),
        (["71", "", "Maths", "FN", ""], "is named more than once"),
    ];
    for (row, words) in cases {
        let rows = [
            ["72", "K1", "", "AN", ""],
            ["71", "K1", "English", "AN", ""],
            row,
        ];
        let message = &judged(&problem, &rows).1.violations[0].message;
        assert!(message.contains(words), "{message}");
    }
}
