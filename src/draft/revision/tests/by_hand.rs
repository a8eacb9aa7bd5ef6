//! Moving one student, changing seats and sending a city's students elsewhere.

use super::*;
use crate::outcome::{MoveCounts, MoveKind};
use crate::zone::{CenterIx, Hold, StudentIx};

fn changes(outcome: &Outcome) -> Vec<&str> {
    let changes = outcome.zone.notes.changes.iter();
    changes.map(|change| change.message.as_str()).collect()
}

#[test]
fn a_pin_into_a_full_center_displaces_its_last_student() {
    let pin = json!({"students": [{"id": "d", "pinned_center": "K"}]});
    let revised = revision(&first(&ladder()), pin);
    assert_eq!(centers(&revised), "K N T K");
    let expected = [
        ("b", MoveReason::Displaced),
        ("d", MoveReason::PlacedByBoard),
    ];
    assert_eq!(reasons(&revised), expected);
    assert_eq!(changes(&revised), ["Set the center of 1 student."]);
    let moved = revised.student("B").unwrap().moved.unwrap();
    assert_eq!((moved.from, moved.from_name), ("K", Some("North Hall")));
}

#[test]
fn a_row_with_no_city_changes_only_what_it_gives() {
    let shrunk = json!({"centers": [{"id": "K", "capacity": 1}]});
    let revised = revision(&first(&ladder()), shrunk);
    let center = &revised.zone.centers[0];
    assert_eq!((center.capacity, center.rating), (1, 3));
    assert_eq!(reasons(&revised), [("b", MoveReason::CenterShrank)]);
    let expected = r#"Changed the seats of 1 center: "K" (North Hall) from 2 to 1."#;
    assert_eq!(changes(&revised), [expected]);

    let unknown = json!({"centers": [{"id": "X", "capacity": 1}]});
    assert_eq!(fault(&revised, unknown).1, "/centers/0/city");
}

#[test]
fn such_a_row_leaves_the_other_shifts_and_the_facilities() {
    let parent = first(&testing::exam_example());
    let before = &parent.zone.centers[0];
    let changes = json!({"centers": [{"id": before.id, "capacity": {"an": 9}}]});
    let revised = revision(&parent, changes);
    let center = &revised.zone.centers[0];
    assert_eq!((center.seats(0), center.seats(1)), (before.seats(0), 9));
    assert!(!before.facilities.is_empty());
    assert_eq!(center.facilities, before.facilities);
}

#[test]
fn new_cards_lost_seats_and_withdrawals_are_counted_apart() {
    let parent = first(&ladder());
    let revised = revision(
        &parent,
        json!({
            "close_centers": ["K"],
            "centers": [{"id": "N", "capacity": 1}],
            "remove_students": ["d"],
            "options": {"on_shortage": "leave_unallotted"},
        }),
    );
    // The seat that d leaves goes to the higher of the two who lose theirs.
    assert_eq!(centers(&revised), "N - T");
    let expected = MoveCounts {
        new_cards: 1,
        lost_seats: 1,
        withdrawn: 1,
        ..MoveCounts::default()
    };
    assert_eq!(revised.moves().unwrap().counts(), expected);
    let against_parent = revised.moves_since(Some(&parent)).unwrap();
    assert_eq!(against_parent.counts(), expected);
    let last = against_parent.rows().last().unwrap();
    assert_eq!((last.student, last.kind), ("d", MoveKind::Withdrawn));
    assert_eq!(last.from_city, Some("Kannur"));
}

#[test]
fn a_closed_citys_students_go_to_the_named_one() {
    let mut problem = ladder();
    // With room in Thrissur, they would go there by their own choices.
    problem["centers"][1]["capacity"] = json!(9);
    let send = json!({"relocate": [{"city": "kochi", "to": "Kannur"}]});
    let revised = revision(&first(&problem), send);
    assert_eq!(centers(&revised), "N N T T");
    assert_eq!(reasons(&revised)[0], ("a", MoveReason::CenterClosed));
    assert_eq!(changes(&revised)[1], r#"Sent 2 students to "Kannur"."#);

    let again = json!({"relocate": [{"center": "N", "to": "Thrissur"}]});
    assert_eq!(centers(&revision(&revised, again)), "T T T T");
}

#[test]
fn a_relocation_that_cannot_be_made_is_refused() {
    let parent = first(&ladder());
    let sending = |row: Value| fault(&parent, json!({"relocate": [row]}));
    let (code, pointer, message) = sending(json!({"city": "Kochi", "to": "Thrissur"}));
    assert_eq!(
        (code, &*pointer),
        (FaultCode::TooManyPins, "/relocate/0/to")
    );
    assert!(message.contains("room for 0 of the 2"), "{message}");
    let misspelt = sending(json!({"city": "Kochi", "to": "Kanur"}));
    assert_eq!(misspelt.0, FaultCode::UnknownCity);
    assert_eq!(sending(json!({"city": "Kochi"})).0, FaultCode::MissingField);
    let both = ["Kannur", "Thrissur"].map(|to| json!({"city": "Kochi", "to": to}));
    let torn = fault(&parent, json!({"relocate": both}));
    assert_eq!(
        (torn.0, &*torn.1),
        (FaultCode::ConflictingChange, "/relocate/1/to")
    );
}

#[test]
fn a_relocation_takes_only_free_seats_that_suit() {
    let mut sent = 0;
    for seed in 0..300 {
        let parent = first(&random(seed));
        let changes = json!({
            "centers": [{"id": "new", "city": "C1", "capacity": 5}],
            "relocate": [{"city": "C0", "to": "C1"}],
        });
        let Ok(zone) = testing::revised(&parent.zone, &parent.allotment, &changes) else {
            continue;
        };
        let revised = solved(zone);
        let zone = &revised.zone;
        let city = |center| zone.city(zone.center(center).city).id.as_str();
        for student in zone.students.iter() {
            let before = parent.allotment.center_of(student.index);
            match (before, student.hold) {
                (Some(before), Hold::Pinned(center)) => {
                    assert_eq!((city(before), city(center)), ("C0", "C1"), "seed {seed}");
                    let profile = zone.profile(&student);
                    assert!(profile.needs.is_subset(zone.center(center).facilities));
                    assert!(!profile.barred_centers.contains(&center));
                    sent += 1;
                }
                (_, hold) => assert_eq!(hold.center(), before, "seed {seed}"),
            }
        }
    }
    assert!(sent > 300, "{sent}");
}

#[test]
fn a_card_is_corrected_when_anything_else_on_it_changes() {
    let mut problem = testing::exam_example();
    problem["keep"] = json!(["phone"]);
    problem["students"][0]["columns"] = json!({"phone": "1"});
    let parent = first(&problem);
    let zone = &parent.zone;
    let corrected = |changes: Value| -> Vec<StudentIx> {
        let revised = revision(&parent, changes);
        assert_eq!(revised.move_count(), Some(0));
        let moves = revised.moves_since(Some(&parent)).unwrap();
        let students = (0..zone.students.len() as u32).map(StudentIx);
        let is_corrected = |&it: &StudentIx| {
            moves
                .of(it)
                .is_some_and(|it| it.kind == MoveKind::CorrectedCard)
        };
        let students: Vec<StudentIx> = students.filter(is_corrected).collect();
        assert_eq!(moves.counts().corrected_cards, students.len() as u64);
        students
    };
    let those = |holds: &dyn Fn(StudentIx) -> bool| -> Vec<StudentIx> {
        let students = zone.students.iter().map(|student| student.index);
        let students: Vec<StudentIx> = students.filter(|&it| holds(it)).collect();
        assert!((1..zone.students.len()).contains(&students.len()));
        students
    };
    assert_eq!(corrected(json!({})), []);

    let new_phone = json!({"id": zone.students.id(StudentIx(0)), "columns": {"phone": "2"}});
    assert_eq!(corrected(json!({"students": [new_phone]})), [StudentIx(0)]);

    let renamed = json!({"centers": [{"id": zone.centers[0].id, "name": "Annex"}]});
    let sit_there = those(&|it| parent.allotment.center_of(it) == Some(CenterIx(0)));
    assert_eq!(corrected(renamed), sit_there);

    let put_off = json!({"shifts": [{"id": zone.exam.shifts[1].id, "name": "A week later"}]});
    let sit_then = those(&|it| {
        parent
            .allotment
            .sittings
            .of(it)
            .iter()
            .any(|it| it.shift == 1)
    });
    assert_eq!(corrected(put_off), sit_then);
}

/// A revision as the service makes it.
fn next(parent: &Outcome, changes: Value) -> Outcome {
    let mut zone = testing::revised(&parent.zone, &parent.allotment, &changes).unwrap();
    parent.pass_moves_to(&mut zone);
    solved(zone)
}

#[test]
fn a_student_hears_of_their_last_move_after_later_revisions() {
    let moved = |outcome: &Outcome, id| {
        let moved = outcome.student(id).unwrap().moved;
        moved.map(|it| (it.from.to_owned(), it.reason))
    };
    let flooded = next(&first(&ladder()), json!({"close_centers": ["K"]}));
    // With a gone, b has another place in the list.
    let later = next(
        &next(&flooded, json!({"remove_students": ["a"]})),
        json!({}),
    );
    assert_eq!(
        moved(&later, "b"),
        Some(("K".into(), MoveReason::CenterClosed))
    );
    assert_eq!(moved(&later, "c"), None);

    let last = next(
        &later,
        json!({"students": [{"id": "b", "pinned_center": "T"}]}),
    );
    assert_eq!(
        moved(&last, "b"),
        Some(("N".into(), MoveReason::PlacedByBoard))
    );
}

#[test]
fn a_student_who_gets_a_seat_again_still_hears_why_they_lost_one() {
    let flood = json!({
        "close_centers": ["K"],
        "centers": [{"id": "N", "capacity": 1}],
        "options": {"on_shortage": "leave_unallotted"},
    });
    let flooded = next(&first(&ladder()), flood);
    let message = |outcome: &Outcome| outcome.student("a").unwrap().moved.unwrap().message;
    let closed = "Your earlier center, North Hall, was closed.";
    let unseated = format!("{closed} No other seat has been found for you.");
    assert_eq!(message(&next(&flooded, json!({}))), unseated);
    let hall = json!({"centers": [{"id": "N", "capacity": 3}]});
    assert_eq!(message(&next(&flooded, hall)), closed);
}

/// Hill's two students live beside its own hall H, and sit in the farther F.
fn school_exam() -> Value {
    let student = |id| json!({"id": id, "class": 1, "preferences": ["C"], "school": "Hill"});
    let center = |id, latitude| {
        let mut center = json!({"id": id, "latitude": latitude, "longitude": 85});
        center["city"] = json!("C");
        center["capacity"] = json!(2);
        center
    };
    let mut problem = json!({
        "schools": [{"id": "Hill", "latitude": 27.0, "longitude": 85}],
        "centers": [center("H", 27.0), center("F", 27.1), center("G", 27.2)],
        "students": [student("a"), student("b")],
        "options": {"within_city": "nearest"},
    });
    problem["centers"][0]["school"] = json!("Hill");
    problem
}

#[test]
fn a_whole_row_keeps_its_school_and_its_position() {
    let changes = json!({
        "close_centers": ["F"],
        "centers": [{"id": "H", "city": "C", "capacity": 9, "name": "Hall"}],
        "students": [{"id": "a", "class": 1, "preferences": ["C"]}],
    });
    let revised = revision(&first(&school_exam()), changes);
    assert_eq!(centers(&revised), "G G");
    assert_eq!(
        self::changes(&revised)[2],
        r#"Changed the details of 1 center: "H" (Hall)."#
    );
}

#[test]
fn a_new_bar_is_given_as_the_reason() {
    let barred = json!({"schools": [{"id": "Hill", "barred_centers": ["F"]}]});
    let revised = revision(&first(&school_exam()), barred);
    assert_eq!(reasons(&revised)[0], ("a", MoveReason::CenterUnsuitable));
}

#[test]
fn changes_that_look_like_slips_are_warned_of() {
    let parent = first(&school_exam());
    let warnings = |student: Value| {
        let draft = Draft::revising(&parent.zone, &parent.allotment, Limits::DEFAULT, Vec::new());
        let changes = json!({"students": [student]}).to_string();
        let accepted = read_problem(changes.as_bytes(), draft.unwrap()).unwrap();
        String::from_iter(accepted.warnings.into_iter().map(|it| it.message))
    };
    let late = |id| json!({"id": id, "class": 1, "preferences": ["C"], "school": "Hill"});
    assert!(warnings(late("A")).contains(r#"in the zone twice: "a""#));
    assert_eq!(warnings(late("c")), "");
    let moved_to = |center| json!({"id": "b", "pinned_center": center});
    assert!(warnings(moved_to("H")).contains(r#"their own school: "b""#));
    assert_eq!(warnings(moved_to("G")), "");

    let message = fault(&parent, json!({"remove_students": ["B"]})).2;
    assert!(message.contains(r#"Did you mean "b"?"#), "{message}");
}
