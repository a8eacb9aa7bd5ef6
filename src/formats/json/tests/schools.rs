//! Schools and positions: when they are read, their faults, and their revisions.

use serde_json::{Value, json};

use crate::draft::Refusal;
use crate::formats::json::write_problem;
use crate::support::wording::code;
use crate::testing::{example, read, revised, solve, zone};
use crate::zone::{CenterIx, Hold, StudentIx};

fn problem() -> Value {
    json!({
        "schools": [{"id": "A", "latitude": 27.1, "longitude": 85, "max_per_centre": 9}],
        "centers": [
            {"id": "X", "city": "C", "capacity": 5, "latitude": 27.2, "longitude": 85},
            {"id": "Y", "city": "C", "capacity": 5, "latitude": 27.3, "longitude": 85},
        ],
        "students": [
            {"id": "1", "class": 1, "preferences": ["C"], "school": "A"},
            {"id": "2", "class": 1, "preferences": ["C"], "latitude": 27.2, "longitude": 85},
        ],
        "options": {"within_city": "nearest"},
    })
}

#[test]
fn without_their_list_or_option_the_fields_change_nothing_whatever_they_hold() {
    let mut problem = example();
    problem["students"][0]["school"] = json!(["no", "name"]);
    problem["students"][1]["latitude"] = json!("north");
    problem["centers"][0]["school"] = json!("A");
    let accepted = read(problem.to_string().as_bytes()).unwrap();
    assert_eq!(accepted.zone, zone(&example()));
    let warning = &accepted.warnings[0].message;
    assert!(warning.contains("a list of schools") && warning.contains("within_city to nearest"));
}

#[test]
fn each_fault_has_its_code_and_place() {
    for (pointer, value, expected) in [
        ("/students/0/school", json!("B"), "unknown_school"),
        ("/centers/0/school", json!("B"), "unknown_school"),
        ("/students/1/latitude", json!(91), "invalid_position"),
        ("/schools/0/longitude", json!(null), "invalid_position"),
        ("/schools/0/min_per_center", json!(10), "invalid_limit"),
        ("/schools/0/min_per_center", json!(0), "invalid_limit"),
        ("/schools/0/barred_centers", json!("Z"), "unknown_center"),
        ("/options/near_enough_km", json!(-1), "invalid_option"),
        ("/options/even_loads", json!("perhaps"), "invalid_option"),
        ("/options/model", json!("paper"), "paper_model_unsupported"),
    ] {
        let mut problem = problem();
        let (row, key) = pointer.rsplit_once('/').unwrap();
        problem.pointer_mut(row).unwrap()[key] = value;
        let Err(Refusal::Invalid(faults)) = read(problem.to_string().as_bytes()) else {
            panic!("{pointer} was accepted");
        };
        let found = faults
            .shown
            .iter()
            .map(|it| (code(&it.code), it.pointer.as_str()));
        assert_eq!(Vec::from_iter(found), [(expected.to_owned(), pointer)]);
    }
}

#[test]
fn a_written_problem_reads_back_and_its_schools_are_in_its_hashes() {
    let mut problem = problem();
    let before = zone(&problem);
    problem["schools"][0]["barred_centers"] = json!(["X"]);
    let barred = zone(&problem);
    let mut written = Vec::new();
    write_problem(&barred, &mut written).unwrap();
    assert_eq!(read(&written).unwrap().zone, barred);
    assert_ne!(barred.fingerprint(), before.fingerprint());
    assert_ne!(barred.signed_hash(), before.signed_hash());
}

#[test]
fn a_revision_moves_a_school_out_of_a_center_that_it_now_bars_or_houses() {
    let parent = zone(&problem());
    let run = solve(&parent).unwrap();
    for changes in [
        json!({"schools": [{"id": "A", "barred_centers": ["X"]}]}),
        json!({"centers": [{"id": "X", "school": "A"}]}),
    ] {
        let zone = revised(&parent, run.best(), &changes).unwrap();
        assert_eq!(zone.students.holds(), [Hold::Free, Hold::Kept(CenterIx(0))]);
        let run = solve(&zone).unwrap();
        assert_eq!(run.best().center_of(StudentIx(0)), Some(CenterIx(1)));
    }
}

#[test]
fn a_row_that_changes_one_field_keeps_the_school_and_the_position() {
    let parent = zone(&problem());
    let run = solve(&parent).unwrap();
    let changes = json!({"students": [{"id": "1", "class": 2}, {"id": "2", "class": 2}]});
    let students = revised(&parent, run.best(), &changes).unwrap().students;
    assert_eq!(students.schools, parent.students.schools);
    assert_eq!(students.positions, parent.students.positions);
}
