//! Closing, changing and adding rooms, on worked cases.

use super::*;
use crate::zone::StudentIx;

/// K has two rooms of two seats, of which G1 has a ramp. Everyone would rather sit there than in T.
/// The woman a and the man b need the ramp, so c and d sit in G2.
fn two_rooms() -> Value {
    let student =
        |(id, class)| json!({"id": id, "class": class, "preferences": ["Kochi", "Thrissur"]});
    let mut problem = json!({
        "facilities": ["ramp"],
        "tags": ["woman"],
        "centers": [
            {"id": "K", "city": "Kochi"},
            {"id": "T", "city": "Thrissur", "capacity": 9, "facilities": "ramp"},
        ],
        "rooms": [
            {"id": "G1", "center": "K", "capacity": 2, "facilities": "ramp"},
            {"id": "G2", "center": "K", "capacity": 2},
        ],
        "students": ([("a", 1), ("b", 2), ("c", 3), ("d", 4)].map(student)),
    });
    problem["students"][0]["tags"] = json!("woman");
    problem["students"][0]["needs"] = json!("ramp");
    problem["students"][1]["needs"] = json!("ramp");
    problem
}

/// The room of each student's first sitting, with `-` for none.
fn rooms(outcome: &Outcome) -> String {
    let mut ids = Vec::new();
    for (center, student) in outcome.allotment.centers().zip(0..) {
        let room = outcome.allotment.sittings.of(StudentIx(student))[0].room;
        ids.push(room.map_or("-", |room| &outcome.zone.room(center.unwrap(), room).id));
    }
    ids.join(" ")
}

fn messages(outcome: &Outcome) -> Vec<&str> {
    let changes = outcome.zone.notes.changes.iter();
    changes.map(|change| change.message.as_str()).collect()
}

#[test]
fn those_of_a_closed_room_go_to_a_new_one() {
    let changes = json!({
        "close_rooms": [{"center": "K", "room": "G2"}],
        "rooms": [{"id": "G3", "center": "K", "capacity": 2}],
    });
    let parent = first(&two_rooms());
    let revised = revision(&parent, changes);
    assert_eq!(rooms(&revised), "G1 G1 G3 G3");
    let closed = MoveReason::RoomClosed;
    assert_eq!(reasons(&revised), [("c", closed), ("d", closed)]);
    let expected = [
        r#"Closed 1 room: "G2" in "K"."#,
        r#"Added 1 room: "G3" in "K"."#,
    ];
    assert_eq!(messages(&revised), expected);

    let moves = revised.moves_since(Some(&parent)).unwrap();
    let row = json!(moves.rows().next().unwrap());
    assert_eq!(row["reason"], "room_closed");
    assert_eq!(row["from_sittings"][0]["room"], "G2");
    assert_eq!(row["to_sittings"][0]["room"], "G3");
}

#[test]
fn a_room_gives_up_its_last_students_and_those_whom_it_no_longer_suits() {
    let parent = first(&two_rooms());
    let shrunk = json!({"rooms": [{"id": "G1", "center": "K", "capacity": 1}]});
    let revised = revision(&parent, shrunk);
    assert_eq!(rooms(&revised), "G1 - G2 G2");
    assert_eq!(reasons(&revised), [("b", MoveReason::RoomShrank)]);

    let reserved = json!({"rooms": [{"id": "G2", "center": "K", "only_for": "woman"}]});
    let revised = revision(&parent, reserved);
    let unsuitable = MoveReason::RoomUnsuitable;
    assert_eq!(reasons(&revised), [("c", unsuitable), ("d", unsuitable)]);
    assert_eq!(messages(&revised), [r#"Changed 1 room: "G2" in "K"."#]);
}

#[test]
fn a_pin_displaces_the_last_student_of_the_rooms_that_suit_it() {
    let late = json!({"id": "e", "class": 4, "pinned_center": "K", "needs": "ramp"});
    let revised = revision(&first(&two_rooms()), json!({"students": [late]}));
    assert_eq!(rooms(&revised), "G1 - G2 G2 G1");
}

#[test]
fn a_partial_row_keeps_tags_barred_shifts_and_only_for() {
    let mut problem = two_rooms();
    problem["shifts"] = json!([{"id": "FN"}, {"id": "AN"}]);
    problem["students"][0]["barred_shifts"] = json!("FN");
    problem["centers"][1]["only_for"] = json!("woman");
    let parent = first(&problem);
    let changes = json!({
        "students": [{"id": "a", "class": 1}],
        "centers": [{"id": "K", "rating": 1}, {"id": "T", "capacity": 9}],
    });
    let revised = revision(&parent, changes);
    assert_eq!(revised.zone.fingerprint(), parent.zone.fingerprint());
    assert_eq!(reasons(&revised), []);
}

#[test]
fn a_zones_first_rooms_leave_everyone_in_their_center() {
    let rooms_of_k = ["G1", "G2"].map(|id| json!({"id": id, "center": "K", "capacity": 1}));
    let revised = revision(&first(&ladder()), json!({"rooms": rooms_of_k}));
    assert_eq!(centers(&revised), "K K T N");
    assert!(["G1 G2 - -", "G2 G1 - -"].contains(&rooms(&revised).as_str()));
    let expected = ["a", "b", "c", "d"].map(|id| (id, MoveReason::RoomsAdded));
    assert_eq!(reasons(&revised), expected);

    let too_few = json!({"rooms": [rooms_of_k[0]]});
    assert_eq!(centers(&revision(&first(&ladder()), too_few)), "K N T N");
}

#[test]
fn a_centers_first_rooms_leave_its_students_their_shifts() {
    let parent = first(&testing::exam_example());
    let room = json!({"id": "G1", "center": parent.zone.centers[0].id, "capacity": 99});
    let revised = revision(&parent, json!({"rooms": [room]}));
    let shifts = |outcome: &Outcome| {
        let sittings = outcome.allotment.sittings.all.iter();
        Vec::from_iter(sittings.map(|sitting| sitting.shift))
    };
    assert_eq!(centers(&revised), centers(&parent));
    assert_eq!(shifts(&revised), shifts(&parent));
    assert!(rooms(&revised).contains("G1"));
}

#[test]
fn a_closure_that_cannot_be_made_is_refused() {
    let parent = first(&two_rooms());
    let closing = |center, room| json!({"close_rooms": [{"center": center, "room": room}]});
    let mut torn = closing("K", "G1");
    torn["rooms"] = json!([{"id": "G1", "center": "K", "capacity": 3}]);
    for (changes, code, pointer) in [
        (closing("X", "G1"), FaultCode::UnknownCenter, "/center"),
        (closing("K", "G9"), FaultCode::UnknownRoom, "/room"),
        (closing("T", "G1"), FaultCode::UnknownRoom, "/room"),
        (torn, FaultCode::ConflictingChange, ""),
    ] {
        let found = fault(&parent, changes);
        assert_eq!(
            (found.0, found.1),
            (code, format!("/close_rooms/0{pointer}"))
        );
    }
}

#[test]
fn a_room_that_its_centers_capacity_leaves_unused_is_warned_of() {
    let mut problem = two_rooms();
    problem["centers"][0]["capacity"] = json!(4);
    let parent = first(&problem);
    let draft = Draft::revising(&parent.zone, &parent.allotment, Limits::DEFAULT, Vec::new());
    let changes = json!({"rooms": [{"id": "G3", "center": "K", "capacity": 2}]}).to_string();
    let accepted = read_problem(changes.as_bytes(), draft.unwrap()).unwrap();
    assert_eq!(accepted.zone.centers[0].capacity, 4);
    assert!(accepted.warnings[0].message.contains("raise that capacity"));
}
