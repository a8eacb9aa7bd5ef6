//! Moving one student, changing seats and sending a city's students elsewhere.

use super::*;
use crate::outcome::{MoveCounts, MoveKind};
use crate::zone::Hold;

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
        displaced: 0,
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
