//! Revisions while only cities are out, on worked cases and against exhaustive search.

use super::*;
use crate::formats::json::write_problem;
use crate::formats::packed::{pack_allotment, pack_zone, unpack_allotment, unpack_zone};
use crate::rules::Summary;
use crate::testing::{Naive, accepted_draw, mixed_problem};
use crate::zone::{Failure, FailureCode, Notes, OnShortage, PaperIx, StudentIx};

fn announced(parent: &Outcome, changes: &Value) -> Result<Zone, Refusal> {
    testing::revised_under_cities(&parent.zone, &parent.allotment, changes)
}

/// Every allotment on the way must pass the checker, and the last must agree with its proof.
fn attempt(zone: &Zone) -> Result<(Outcome, Summary), Failure> {
    let run = solve(zone)?;
    let mut last = None;
    for allotment in &run.allotments {
        let packed = pack_allotment(allotment).unwrap();
        let outcome = Outcome::new(zone.clone(), unpack_allotment(&packed).unwrap());
        let verdict = check(&outcome.zone, &outcome.allotment);
        assert!(verdict.valid, "{:?}", verdict.violations);
        last = Some((outcome, verdict.summary));
    }
    let (outcome, score) = last.unwrap();
    let summary = Summary::new(&outcome.zone, score, run.progress.last().unwrap().proof).unwrap();
    assert!(summary.optimal);
    Ok((outcome, summary))
}

fn redealt(parent: &Outcome, changes: Value) -> Outcome {
    attempt(&announced(parent, &changes).unwrap()).unwrap().0
}

#[test]
fn a_better_center_goes_to_the_higher_class_and_is_no_move() {
    let hall = json!({"id": "K2", "city": "Kochi", "capacity": 1, "rating": 9});
    let outcome = redealt(&first(&ladder()), json!({"centers": [hall]}));
    // Kochi now has a seat for c too, who was told Thrissur.
    assert_eq!(centers(&outcome), "K2 K T N");
    assert_eq!(reasons(&outcome), []);
    let answer = outcome.student("a").unwrap();
    assert!(answer.terms.announced && answer.moved.is_none());
}

#[test]
fn a_city_that_shrinks_fails_with_a_seat_plan_or_gives_up_its_last() {
    let parent = first(&ladder());
    let mut changes = json!({"centers": [{"id": "K", "capacity": 1}]});
    for mode in ["fail", "leave_unallotted"] {
        changes["options"] = json!({"on_shortage": mode});
        let mut zone = announced(&parent, &changes).unwrap();
        let failure = attempt(&zone).err().unwrap();
        assert_eq!(failure.code, FailureCode::NotEnoughSeats);
        assert_eq!(failure.seat_plan.as_ref().unwrap().seats, 1);
        assert!(failure.message.contains("allow_moves"));
        zone.add_seats(&failure.extra_seats);
        assert_eq!(centers(&attempt(&zone).unwrap().0), "K extra-1 T N");
    }
    changes["allow_moves"] = json!(true);
    let outcome = redealt(&parent, changes);
    // b would come before c in Thrissur, had c not been told of it.
    assert_eq!(centers(&outcome), "K N T N");
    assert_eq!(reasons(&outcome), [("b", MoveReason::CityShrank)]);
}

#[test]
fn a_late_student_takes_no_announced_seat_whatever_their_class() {
    let late = json!({"id": "e", "class": 1, "preferences": ["Thrissur"]});
    let changes = json!({"students": [late], "options": {"on_shortage": "leave_unallotted"}});
    assert_eq!(centers(&redealt(&first(&ladder()), changes)), "K K T N -");
}

#[test]
fn new_choices_and_moving_up_give_another_city_and_a_new_class_does_not() {
    let parent = first(&ladder());
    let students = json!([{"id": "a", "preferences": ["Kannur"]}, {"id": "d", "class": 1}]);
    let outcome = redealt(&parent, json!({"students": students}));
    assert_eq!(centers(&outcome), "N K T N");
    assert_eq!(reasons(&outcome), [("a", MoveReason::RecordChanged)]);

    let outcome = redealt(&parent, json!({"remove_students": ["c"], "move_up": true}));
    assert_eq!(centers(&outcome), "K K T");
    assert_eq!(reasons(&outcome), [("d", MoveReason::MovedUp)]);
}

#[test]
fn the_checker_catches_another_city() {
    let mut outcome = redealt(&first(&ladder()), json!({}));
    let kannur = outcome.allotment.center_of(StudentIx(3)).unwrap();
    outcome.allotment.assign(StudentIx(2), kannur);
    let verdict = check(&outcome.zone, &outcome.allotment);
    let told = r#"Student "c" was told that they sit in "Thrissur", and does not."#;
    assert_eq!(verdict.violations[0].message, told);
}

/// A student's city, and each paper with its shift.
type Told<'z> = (&'z str, Vec<(PaperIx, u32)>);

fn told(outcome: &Outcome, student: usize) -> Option<Told<'_>> {
    let (zone, student) = (&outcome.zone, StudentIx(student as u32));
    if student.at() >= zone.students.len() {
        return None;
    }
    let city = zone.center(outcome.allotment.center_of(student)?).city;
    let sittings = outcome.allotment.sittings.of(student).iter();
    let sittings = sittings.filter(|_| zone.exam.has_shifts());
    let shifts = sittings.map(|it| (it.paper, it.shift)).collect();
    Some((&zone.city(city).id, shifts))
}

/// A center closes or shrinks, another may open, and a student may come late.
fn random_changes(problem: &Value, rng: &mut Rng) -> Value {
    let mut any = |list: &str| {
        rng.choice(problem[list].as_array().unwrap())
            .unwrap()
            .clone()
    };
    let (closed, mut twin, mut late) = (any("centers"), any("centers"), any("students"));
    let mut changes = json!({"close_centers": [closed["id"]], "centers": [], "students": []});
    if rng.bool() {
        changes["close_centers"] = json!([]);
    }
    if rng.bool() {
        twin["id"] = json!("New");
        twin["rating"] = json!(rng.u32(1..=3));
        twin["capacity"] = json!(rng.u32(1..=3));
        changes["centers"] = json!([twin]);
    }
    if rng.bool() {
        late["id"] = json!("Late");
        late["pinned_center"] = Value::Null;
        changes["students"] = json!([late]);
    }
    changes
}

/// The revised problem as a board could state it by hand, with no announcement.
fn restated(zone: &Zone, parent: &Outcome) -> Option<Zone> {
    let mut json = Vec::new();
    write_problem(zone, &mut json).unwrap();
    let mut problem: Value = serde_json::from_slice(&json).unwrap();
    let students = problem["students"].as_array_mut().unwrap();
    for (place, student) in students.iter_mut().enumerate() {
        let class = zone.students.classes[place];
        student["standing"] = Value::Null;
        student["class"] = json!(class + zone.classes);
        let Some((city, sittings)) = told(parent, place) else {
            continue;
        };
        student["class"] = json!(class);
        student["preferences"] = json!([city]);
        let shifts = zone.exam.shifts.iter().zip(0..);
        let others = shifts.filter(|(_, shift)| sittings.iter().all(|it| it.1 != *shift));
        student["barred_shifts"] = others.map(|(shift, _)| shift.id.as_str()).collect();
    }
    problem["priority_by"] = Value::Null;
    problem["number_of_classes"] = json!(2 * zone.classes);
    problem["options"]["hold_back"] = Value::Null;
    accepted_draw(&problem)
}

/// The least unallotted weight and objective, without the penalty of the announced.
fn optimum(restated: &Zone, parent: &Outcome) -> Option<(u32, f64)> {
    let mut places = Naive::nobody(restated).listed_places();
    for (student, places) in places.iter_mut().enumerate() {
        places.retain(|place| place.is_some() || told(parent, student).is_none());
    }
    let mut best = None;
    Naive::each_seating(restated, &places, &mut |seating| {
        if best.is_none_or(|best| seating.value() < best) && seating.is_valid() {
            best = Some(seating.value());
        }
    });
    best
}

#[test]
fn mixed_zones_keep_their_announcements_and_agree_with_the_search() {
    let (mut compared, mut failed, mut moved) = (0, 0, 0);
    for seed in 0..500 {
        let problem = mixed_problem(seed);
        let solved = |zone: Zone| attempt(&zone).ok();
        let Some((parent, _)) = accepted_draw(&problem).and_then(solved) else {
            continue;
        };
        let mut changes = random_changes(&problem, &mut Rng::with_seed(seed));
        let Ok(zone) = announced(&parent, &changes) else {
            continue;
        };
        let stored = unpack_zone(&pack_zone(&zone).unwrap()).unwrap();
        let notes = Notes::default();
        assert_eq!(
            stored,
            Zone {
                notes,
                ..zone.clone()
            },
            "seed {seed}"
        );

        let goes_outside = zone.options.on_shortage == OnShortage::NearestCity;
        let restated = restated(&zone, &parent).filter(|_| !goes_outside);
        let best = restated.as_ref().and_then(|it| optimum(it, &parent));
        let failure = match attempt(&zone) {
            Ok((outcome, summary)) => {
                for student in 0..parent.zone.students.len() {
                    let before = told(&parent, student);
                    let is_kept = before.is_none() || before == told(&outcome, student);
                    assert!(is_kept, "seed {seed}");
                }
                if let Some(restated) = &restated {
                    let got = Naive::of(restated, &outcome.allotment);
                    assert!(got.is_valid() && Some(got.value()) == best, "seed {seed}");
                    assert_eq!(summary.score.unallotted_weight, u64::from(got.value().0));
                    compared += 1;
                }
                continue;
            }
            Err(failure) => failure,
        };
        assert_eq!(best, None, "seed {seed}");
        let mut enlarged = zone.clone();
        enlarged.add_seats(&failure.extra_seats);
        assert!(attempt(&enlarged).is_ok(), "seed {seed}");
        failed += 1;

        changes["allow_moves"] = json!(true);
        changes["options"] = json!({"on_shortage": "leave_unallotted"});
        let (outcome, _) = attempt(&announced(&parent, &changes).unwrap()).unwrap();
        let students = (0..parent.zone.students.len()).filter(|&it| told(&parent, it).is_some());
        let differ = students.filter(|&it| told(&parent, it) != told(&outcome, it));
        let differ: Vec<StudentIx> = differ.map(|it| StudentIx(it as u32)).collect();
        assert_eq!(differ, outcome.allotment.released, "seed {seed}");
        moved += differ.len();
    }
    let counts = [compared, failed, moved];
    assert!(compared > 100 && failed > 15 && moved > 15, "{counts:?}");
}
