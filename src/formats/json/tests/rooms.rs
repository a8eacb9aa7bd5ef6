//! Rooms, tags, barred shifts and limits on trips: what is read, and their faults.

use serde_json::{Value, json};

use crate::draft::Refusal;
use crate::formats::json::write_problem;
use crate::formats::packed::{pack_zone, unpack_zone};
use crate::support::wording::code;
use crate::testing::{example, read, with, zone};
use crate::zone::{Center, StudentIx};

fn problem() -> Value {
    json!({
        "rooms": [
            {"id": "G1", "center": "X", "capacity": 2, "facilities": ["ramp"]},
            {"id": "G2", "center": "X", "capacity": {"FN": 3}, "only_for": "woman"},
            {"id": "G1", "centre": "Y", "capacity": 9},
        ],
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "facilities": ["ramp"],
        "tags": ["woman"],
        "schools": [{"id": "A", "latitude": 27.1, "longitude": 85, "max_trip_km": 12}],
        "centers": [
            {"id": "X", "city": "C", "latitude": 27.2, "longitude": 85},
            {
                "id": "Y", "city": "C", "capacity": {"FN": 4, "AN": 20}, "only_for": ["Woman"],
                "latitude": 27.3, "longitude": 85,
            },
        ],
        "students": [
            {"id": "1", "class": 1, "preferences": ["C"], "school": "A", "needs": "ramp"},
            {
                "id": "2", "class": 1, "preferences": ["C"], "school": "A",
                "tags": "woman", "barred_shifts": ["FN"], "max_trip_km": 7.001,
            },
        ],
        "options": {"within_city": "nearest", "max_trip_km": 30},
    })
}

pub fn changed(mut problem: Value, pointer: &str, value: Value) -> Value {
    let (row, key) = pointer.rsplit_once('/').unwrap();
    problem.pointer_mut(row).unwrap()[key] = value;
    problem
}

/// Each as its code and its pointer.
pub fn faults(problem: &Value) -> Vec<String> {
    let Err(Refusal::Invalid(faults)) = read(problem.to_string().as_bytes()) else {
        return Vec::new();
    };
    let faults = faults.shown.iter();
    Vec::from_iter(faults.map(|it| format!("{} {}", code(&it.code), it.pointer)))
}

pub fn warnings(problem: &Value) -> String {
    let accepted = read(problem.to_string().as_bytes()).unwrap();
    String::from_iter(accepted.warnings.into_iter().map(|it| it.message))
}

#[test]
fn a_center_has_the_lesser_of_its_own_seats_and_its_rooms() {
    let zone = zone(&problem());
    let seats = |center: &Center| [center.seats(0), center.seats(1)];
    assert_eq!(
        Vec::from_iter(zone.centers.iter().map(seats)),
        [[5, 2], [4, 9]]
    );
    let limit = |student| zone.max_trip_meters(&zone.students.get(StudentIx(student)));
    assert_eq!([limit(0), limit(1)], [Some(12_000), Some(7_001)]);
    assert_eq!(warnings(&problem()), "");
}

#[test]
fn it_reads_back_as_written_and_as_packed() {
    for hold_back in [0, 1] {
        let zone = zone(&changed(problem(), "/options/hold_back", json!(hold_back)));
        let mut written = Vec::new();
        write_problem(&zone, &mut written).unwrap();
        assert_eq!(read(&written).unwrap().zone, zone);
        assert_eq!(unpack_zone(&pack_zone(&zone).unwrap()).unwrap(), zone);
    }
}

#[test]
fn each_fault_has_its_code_and_place() {
    for (pointer, value, expected) in [
        ("/rooms/1/center", json!("Z"), "unknown_center"),
        ("/rooms/1/id", json!("G1"), "duplicate_id"),
        ("/rooms/1/id", json!(null), "missing_field"),
        ("/rooms/1/capacity", json!(null), "missing_field"),
        ("/rooms/1/capacity", json!(-1), "invalid_capacity"),
        ("/rooms/1/capacity/EV", json!(1), "unknown_shift"),
        ("/rooms/1/facilities", json!("lift"), "unknown_facility"),
        ("/rooms/1/only_for", json!("man"), "unknown_tag"),
        ("/centers/0/only_for", json!("man"), "unknown_tag"),
        ("/students/0/tags", json!("man"), "unknown_tag"),
        ("/students/0/barred_shifts", json!("EV"), "unknown_shift"),
        (
            "/students/0/barred_shifts",
            json!(["FN", "AN"]),
            "no_timetable",
        ),
        ("/students/0/max_trip_km", json!(0), "invalid_limit"),
        ("/schools/0/max_trip_km", json!("far"), "invalid_limit"),
    ] {
        let found = faults(&changed(problem(), pointer, value));
        assert_eq!(found, [format!("{expected} {pointer}")]);
    }
    let roomless = changed(problem(), "/rooms", json!([]));
    assert_eq!(faults(&roomless), ["missing_field /centers/0/capacity"]);
}

#[test]
fn a_student_whom_no_seat_is_for_is_refused() {
    // Student 1 has no tag, and needs the ramp of G1.
    let reserved = changed(problem(), "/rooms/0/only_for", json!("woman"));
    assert_eq!(faults(&reserved), ["unmet_need /students/0/needs"]);
    let needless = changed(reserved, "/students/0/needs", json!(null));
    assert_eq!(faults(&needless), ["unmet_need /students/0/tags"]);
    let pinned = changed(needless, "/students/0/pinned_center", json!("X"));
    assert_eq!(faults(&pinned), [""; 0]);
}

#[test]
fn pins_must_fit_into_the_rooms_that_suit_them() {
    // X has 7 seats, of which the 4 in G1 are for a student with no tag.
    let pins = |count: u32| {
        let student = |id| json!({"id": id, "class": 1, "pinned_center": "X"});
        changed(problem(), "/students", (0..count).map(student).collect())
    };
    assert_eq!(faults(&pins(4)), [""; 0]);
    assert_eq!(
        faults(&pins(5)),
        ["too_many_pins /students/4/pinned_center"]
    );
}

#[test]
fn seats_too_varied_to_count_are_refused() {
    // Each room is for another subset of eight tags.
    let varied = |rooms: u32| {
        let room = |id: u32| {
            let tags = Vec::from_iter((0..8).filter(|tag| id >> tag & 1 == 1));
            json!({"id": id, "center": "X", "capacity": 1, "only_for": tags})
        };
        json!({
            "tags": [0, 1, 2, 3, 4, 5, 6, 7],
            "centers": [{"id": "X"}],
            "rooms": Vec::from_iter((1..=rooms).map(room)),
            "students": [],
        })
    };
    assert_eq!(faults(&varied(128)), [""; 0]);
    let (of_center, of_zone) = (
        "too_many_kinds_of_seat /centers/0",
        "too_many_kinds_of_seat /tags",
    );
    assert_eq!(faults(&varied(129)), [of_center, of_zone]);
    let two_shifts = |rooms| changed(varied(rooms), "/shifts", json!([{"id": 1}, {"id": 2}]));
    assert_eq!(faults(&two_shifts(64)), [""; 0]);
    assert_eq!(faults(&two_shifts(65)), [of_center]);
}

#[test]
fn the_papers_model_has_neither_rooms_nor_tags() {
    let plain = with(example(), json!({"model": "paper"}));
    let room = json!([{"id": 1, "center": plain["centers"][0]["id"], "capacity": 1}]);
    for (list, rows) in [("/rooms", room), ("/tags", json!(["woman"]))] {
        let found = faults(&changed(plain.clone(), list, rows));
        assert_eq!(found, ["paper_model_unsupported /options/model"]);
    }
}

#[test]
fn a_boards_own_keys_of_these_names_change_nothing() {
    for (row, key) in [
        ("students", "tags"),
        ("students", "barred_shifts"),
        ("students", "max_trip_km"),
        ("centers", "only_for"),
    ] {
        let pointer = format!("/{row}/0/{key}");
        let ignored = changed(example(), &pointer, json!({"any": "thing"}));
        assert_eq!(zone(&ignored), zone(&example()));
        assert!(warnings(&ignored).contains(&format!("To have \"{key}\" read")));

        let rows = changed(example(), &pointer, json!("a, b")).to_string();
        let kept = format!("{{\"keep\": [\"{key}\"], {}", &rows[1..]);
        let accepted = read(kept.as_bytes()).unwrap();
        assert!(accepted.warnings.is_empty(), "{key}");
        assert_eq!(accepted.zone.fingerprint(), zone(&example()).fingerprint());
        let notes = accepted.zone.notes;
        let mut columns = notes
            .student_columns
            .0
            .iter()
            .chain(&notes.center_columns.0);
        assert_eq!(columns.next().unwrap().cell(0), "a, b");
    }
}

#[test]
fn an_option_with_no_effect_is_warned_of() {
    let under = |options| warnings(&with(problem(), options));
    assert_eq!(
        under(json!({})),
        "Only within_city nearest heeds max_trip_km."
    );
    assert_eq!(
        under(json!({"within_city": "nearest", "max_distance_km": 2})),
        "Only on_shortage nearest_city heeds max_distance_km. To limit the trip from home to a \
         center, set max_trip_km."
    );
    assert_eq!(
        under(json!({"within_city": "nearest", "distance_from": "home"})),
        "Only on_shortage nearest_city heeds distance_from."
    );
}

#[test]
fn a_tag_that_seats_are_for_and_nobody_has_is_warned_of() {
    let untagged = changed(problem(), "/students/1/tags", json!(null));
    assert!(warnings(&untagged).contains(r#"only for "woman", which no student has"#));
}

#[test]
fn homes_are_read_where_distance_counts_from_them() {
    let mut problem = with(example(), json!({"distance_from": "home"}));
    problem["students"][0]["latitude"] = json!(27);
    problem["students"][0]["longitude"] = json!(85);
    assert!(zone(&problem).students.get(StudentIx(0)).position.is_some());
}
