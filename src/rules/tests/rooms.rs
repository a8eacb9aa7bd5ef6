//! Rooms, tags and barred shifts in a board's own list, and in the rows of a result.

use serde_json::{Value, json};

use super::broken_rules;
use crate::draft::{Draft, Limits};
use crate::formats::json::{read_check, read_result, write_result};
use crate::outcome::{Outcome, facility_rows, tag_rows};
use crate::rules::{Summary, Verdict, check};
use crate::testing::zone;
use crate::zone::Proof;

/// K1's rooms are alike. K2 has a room for women, and one with a ramp. K3 has no rooms.
fn problem() -> Value {
    let student = |id| json!({"id": id, "class": 1, "preferences": ["Kochi"]});
    let mut problem = json!({
        "facilities": ["ramp"],
        "tags": ["woman"],
        "centers": [
            {"id": "K1", "city": "Kochi"},
            {"id": "K2", "city": "Kochi"},
            {"id": "K3", "city": "Kochi", "capacity": 2, "only_for": "woman"},
        ],
        "rooms": [
            {"id": "1", "center": "K1", "capacity": 1},
            {"id": "2", "center": "K1", "capacity": 1},
            {"id": "W", "center": "K2", "capacity": 2, "only_for": "woman"},
            {"id": "G", "center": "K2", "capacity": 2, "facilities": ["ramp"]},
        ],
        "students": [student("asha"), student("bala"), student("dev")],
    });
    problem["students"][0]["tags"] = json!(["woman"]);
    problem["students"][2]["needs"] = json!(["ramp"]);
    problem
}

fn judged(problem: &Value, rows: Value) -> (Outcome, Verdict) {
    let body = json!({"problem": problem, "allotments": rows}).to_string();
    let draft = Draft::new(Limits::DEFAULT, Vec::new());
    let (mut zone, proposal) = read_check(body.as_bytes(), draft, Draft::finish).unwrap();
    let is_revision = false;
    let (allotment, verdict) = proposal.judge(&mut zone, is_revision);
    (Outcome::new(zone, allotment), verdict)
}

/// The center and the room of Asha, Bala and Dev.
fn rows(seats: [[&str; 2]; 3]) -> Value {
    let mut rows = Vec::new();
    for (id, [center, room]) in ["asha", "bala", "dev"].into_iter().zip(seats) {
        rows.push(json!({"student": id, "center": center, "room": room}));
    }
    json!(rows)
}

fn messages(problem: &Value, rows: Value) -> Vec<String> {
    let violations = judged(problem, rows).1.violations.into_iter();
    violations
        .map(|it| format!("{}: {}", it.rule, it.message))
        .collect()
}

#[test]
fn a_list_needs_rooms_only_where_they_differ() {
    let seats = rows([["K1", ""], ["K1", "2"], ["K2", "G"]]);
    let (outcome, verdict) = judged(&problem(), seats);
    assert!(verdict.valid, "{verdict:?}");
    // The solver has no such leeway.
    assert_eq!(broken_rules(&check(&outcome.zone, &outcome.allotment)), [2]);

    let asked = "2: Center \"K2\" has 2 students in none of its rooms, such as \"asha\". Its rooms \
                 differ in their facilities or in whom they are for. Give the room of each.";
    let seats = rows([["K2", ""], ["K1", ""], ["K2", ""]]);
    assert_eq!(messages(&problem(), seats), [asked]);
}

#[test]
fn a_violation_names_the_room_and_what_is_wrong_with_it() {
    let cases = [
        (
            [["K1", "1"], ["K1", "1"], ["K2", "G"]],
            r#"2: The room "1" of "K1" holds 2 students, and its capacity is 1."#,
        ),
        (
            [["K1", "9"], ["K1", "1"], ["K2", "G"]],
            r#"2: Student "asha" sits in "9", which is not a room of "K1"."#,
        ),
        (
            [["K1", "1"], ["K2", "W"], ["K2", "G"]],
            r#"3: Student "bala" sits in room "W" of "K2", which is only for "woman"."#,
        ),
        (
            [["K3", "passed over"], ["K3", ""], ["K2", "G"]],
            r#"3: Student "bala" sits in "K3", which is only for "woman"."#,
        ),
        (
            [["K2", "W"], ["K2", "G"], ["K1", "1"]],
            r#"3: Student "dev" sits in "K1", which lacks their need for "ramp"."#,
        ),
    ];
    for (seats, message) in cases {
        assert_eq!(messages(&problem(), rows(seats)), [message]);
    }
}

#[test]
fn a_pin_gives_no_barred_shift_and_no_room_of_others_while_one_would_do() {
    let mut problem = problem();
    problem["shifts"] = json!([{"id": "FN"}, {"id": "AN"}]);
    problem["students"] = json!([
        {"id": "bala", "class": 1, "pinned_center": "K2", "barred_shifts": ["AN"]},
    ]);
    let told = |shift, room| {
        let sittings = json!([{"shift": shift, "room": room}]);
        messages(
            &problem,
            json!([{"student": "bala", "center": "K2", "sittings": sittings}]),
        )
    };
    assert!(told("FN", "G").is_empty());
    let barred = r#"3: Student "bala" sits in shift "AN", which is barred to them."#;
    assert_eq!(told("AN", "G"), [barred]);
    let for_others = r#"3: Student "bala" sits in room "W" of "K2", which is only for "woman"."#;
    assert_eq!(told("FN", "W"), [for_others]);
}

/// The result in JSON, which must read back as the same allotment.
fn written(problem: &Value, rows: Value) -> (Outcome, Value) {
    let (outcome, verdict) = judged(problem, rows);
    assert!(verdict.valid, "{verdict:?}");
    let summary = Summary::new(&outcome.zone, verdict.summary, Proof::default()).unwrap();
    let mut text = Vec::new();
    write_result(&outcome, &summary, None, &mut text).unwrap();
    let proposal = read_result(&text[..], Limits::DEFAULT).unwrap().proposal;
    let is_revision = false;
    let (read_back, _) = proposal.judge(&mut zone(problem), is_revision);
    assert_eq!(read_back, outcome.allotment);
    let result = serde_json::from_slice(&text).unwrap();
    (outcome, result)
}

#[test]
fn without_shifts_a_row_has_its_room_and_seat() {
    let mut seats = rows([["K3", ""], ["K2", "G"], ["K2", "G"]]);
    for (at, seat) in [1, 2, 1].into_iter().enumerate() {
        seats[at]["seat"] = json!(seat);
    }
    let (outcome, result) = written(&problem(), seats);
    let expected = json!([
        {"student": "asha", "center": "K3", "city": "Kochi", "preference": 1, "seat": 1},
        {
            "student": "bala", "center": "K2", "city": "Kochi", "preference": 1,
            "room": "G", "seat": 2,
        },
        {
            "student": "dev", "center": "K2", "city": "Kochi", "preference": 1,
            "room": "G", "seat": 1,
        },
    ]);
    assert_eq!(result["allotments"], expected);
    let answer = json!(outcome.student("bala"));
    assert_eq!([&answer["room"], &answer["seat"]], [&json!("G"), &json!(2)]);
    assert_eq!(answer.get("sittings"), None);

    let rooms =
        |at: usize| ["rooms_offered", "rooms_used"].map(|it| result["centers"][at][it].as_u64());
    assert_eq!(rooms(1), [Some(2), Some(1)]);
    assert_eq!(rooms(2), [None, None]);
    let room = json!({
        "center": "K2", "room": "G", "capacity": 2, "allotted": 2, "facilities": ["ramp"],
    });
    assert_eq!(result["rooms"][3], room);
    let ramp = json!([{
        "facility": "ramp", "centers_offered": 1, "rooms_offered": 1,
        "students": 1, "unallotted": 0,
    }]);
    assert_eq!(json!(facility_rows(&outcome)), ramp);
    let women = json!([{
        "tag": "woman", "centers_only_for": 1, "rooms_only_for": 1,
        "students": 1, "unallotted": 0,
    }]);
    assert_eq!(json!(tag_rows(&outcome)), women);
}

#[test]
fn with_shifts_each_sitting_has_its_room() {
    let mut problem = problem();
    problem["shifts"] = json!([{"id": "FN"}, {"id": "AN"}]);
    problem["papers"] = json!([{"id": "Art", "shifts": ["FN"]}, {"id": "Law", "shifts": ["AN"]}]);
    let sittings = json!([
        {"paper": "Art", "shift": "FN", "room": "W", "seat": 1},
        {"paper": "Law", "shift": "AN", "room": "G", "seat": 2},
    ]);
    // The room of a row holds for each of its papers.
    let mut seats = rows([["K2", ""], ["K1", "2"], ["K2", "G"]]);
    seats[0]["sittings"] = sittings.clone();
    let (outcome, result) = written(&problem, seats);
    assert_eq!(result["allotments"][0]["sittings"], sittings);
    assert_eq!(result["allotments"][0].get("room"), None);
    let of_bala = json!([
        {"paper": "Art", "shift": "FN", "room": "2"},
        {"paper": "Law", "shift": "AN", "room": "2"},
    ]);
    assert_eq!(json!(outcome.student("bala"))["sittings"], of_bala);
}

#[test]
fn a_share_is_as_even_as_the_barred_shifts_allow() {
    // Each case has the shifts that are barred to each of six students, and the three shares.
    let cases: [([&[&str]; 6], [f64; 3]); 3] = [
        // The others can make up for the two.
        ([&["C"], &["C"], &[], &[], &[], &[]], [2.0, 2.0, 2.0]),
        // Only one may sit in C.
        (
            [&["C"], &["C"], &["C"], &["C"], &["C"], &[]],
            [2.5, 2.5, 1.0],
        ),
        // Three must sit in A, and the rest are halved.
        (
            [&["B", "C"], &["B", "C"], &["B", "C"], &["C"], &["A"], &[]],
            [3.0, 1.5, 1.5],
        ),
    ];
    for (bars, shares) in cases {
        let (mut students, mut seats) = (Vec::new(), Vec::new());
        for (id, barred) in bars.iter().enumerate() {
            let shift = ["A", "B"].into_iter().find(|it| !barred.contains(it));
            students.push(json!({"id": id, "preferences": ["X"], "barred_shifts": barred}));
            seats.push(json!({"student": id, "center": "X1", "sittings": [{"shift": shift}]}));
        }
        let problem = json!({
            "shifts": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
            "centers": [{"id": "X1", "city": "X", "capacity": 6}],
            "students": students,
        });
        let (outcome, _) = judged(&problem, json!(seats));
        let shifts = &outcome.tallies().even_shifts[0].shifts;
        assert_eq!(Vec::from_iter(shifts.iter().map(|it| it.share.0)), shares);
        assert_eq!(shifts[2].classes[0].share.0, shares[2]);
    }
}
