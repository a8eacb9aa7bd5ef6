//! A revision keeps whom it can, and solves the rest to the optimum.

use fastrand::Rng;
use serde_json::{Value, json};

use super::assert_reaches;
use crate::draft::{Draft, Limits, Refusal};
use crate::formats::json::read_problem;
use crate::outcome::Outcome;
use crate::testing::{example, optimum, seats, solve, tiny_problem, with, zone};
use crate::zone::{Hold, Student, Zone};

fn solved(zone: Zone) -> Outcome {
    let allotment = solve(&zone).unwrap().best().clone();
    Outcome::new(zone, allotment)
}

fn revised(parent: &Outcome, changes: &Value) -> Result<Zone, Refusal> {
    let draft = Draft::revising(&parent.zone, &parent.allotment, Limits::DEFAULT, Vec::new())?;
    Ok(read_problem(changes.to_string().as_bytes(), draft)?.zone)
}

/// A change of each kind. S0 goes, S1 changes, and S2 is sent again as it was.
fn random_changes(problem: &Value, rng: &mut Rng) -> Value {
    let mut shrunk = problem["centers"][0].clone();
    shrunk["capacity"] = json!(rng.u32(0..=2));
    json!({
        "centers": [shrunk, {"id": "new", "city": "C1", "capacity": rng.u32(0..=2)}],
        "students": [
            {"id": "late", "class": 2, "preferences": ["C0", "C1"]},
            {"id": "S1", "class": 1, "preferences": {"C1": 9}},
            problem["students"][2],
        ],
        "remove_students": ["S0"],
        "close_centers": if rng.bool() { json!(["E1"]) } else { json!([]) },
    })
}

/// A tiny zone, solved, and the zone that random changes make of it.
struct Case {
    parent: Outcome,
    zone: Zone,
    name: String,
}

fn cases() -> impl Iterator<Item = Case> {
    (0..1000).map(|seed| {
        let options = json!({"on_shortage": "leave_unallotted"});
        let problem = with(tiny_problem(seed), options);
        let changes = random_changes(&problem, &mut Rng::with_seed(seed));
        let parent = solved(zone(&problem));
        Case {
            zone: revised(&parent, &changes).unwrap(),
            parent,
            name: format!("seed {seed}: {problem} {changes}"),
        }
    })
}

#[test]
fn students_keep_their_order_and_the_new_come_last() {
    for Case { parent, zone, name } in cases() {
        let mut expected: Vec<&str> = parent.zone.students.ids().iter().skip(1).collect();
        expected.push("late");
        let ids: Vec<&str> = zone.students.ids().iter().collect();
        assert_eq!(ids, expected, "{name}");
    }
}

#[test]
fn nobody_moves_who_need_not() {
    let mut displaced = 0;
    for Case { parent, zone, name } in cases() {
        // From S2 on: the revision begins with S1, and the parent with S0.
        let seats_before = seats(&parent.allotment).into_iter().skip(2);
        let unchanged: Vec<_> = zone.students.iter().skip(1).zip(seats_before).collect();
        let turn = |student: &Student| (student.class, zone.students.ticket(student.index, 0));
        for (student, before) in &unchanged {
            let Some(center) = *before else {
                assert!(student.is_free(), "{name}");
                continue;
            };
            let neighbors = unchanged.iter().filter(|(_, seat)| seat == before);
            let ahead = neighbors.filter(|(other, _)| turn(other) < turn(student));
            if ahead.count() < zone.center(center).capacity as usize {
                assert_eq!(student.hold, Hold::Kept(center), "{name}");
            } else {
                assert_eq!(student.hold, Hold::Free, "{name}");
                displaced += 1;
            }
        }
    }
    assert!(displaced > 300, "{displaced}");
}

#[test]
fn those_who_are_not_kept_get_the_optimum() {
    // Fewer cases, since each is searched in full.
    for Case { zone, name, .. } in cases().take(300) {
        let run = solve(&zone).unwrap();
        assert_reaches(&zone, &run, optimum(&zone).unwrap(), &name);
    }
}

fn closing_city_4(parent: &Outcome) -> Outcome {
    solved(revised(parent, &json!({"close_cities": ["City 4"]})).unwrap())
}

#[test]
fn moves_list_only_the_cards_that_change() {
    // City 4 holds two students. Every list that has it also has City 3, where two seats are free.
    let parent = solved(zone(&example()));
    let in_city_4: Vec<String> = (1..=8)
        .map(|number| format!("Student {number}"))
        .filter(|id| parent.student(id).unwrap().city == Some("City 4"))
        .collect();
    let revision = closing_city_4(&parent);
    let moves: Vec<_> = revision.moves().unwrap().rows().collect();
    let moved: Vec<&str> = moves.iter().map(|row| row.student).collect();
    assert_eq!(moved, in_city_4);
    assert_eq!(moves.len(), 2);
    for row in &moves {
        assert_eq!(row.from, Some("Center 3"));
        assert!(row.to.is_some());
    }
}

#[test]
fn a_revision_that_changes_nothing_has_no_moves() {
    let parent = closing_city_4(&solved(zone(&example())));
    let revision = solved(revised(&parent, &json!({})).unwrap());
    assert_eq!(revision.moves().unwrap().rows().count(), 0);
}

#[test]
fn faulty_changes_are_refused_with_their_places() {
    let mut problem = example();
    problem["students"][0]["pinned_center"] = json!("Center 1");
    let changes = json!({
        "centers": [
            {"id": "Center 2", "city": "City 1", "capacity": 3},
            {"id": "Center 4", "city": "City 3", "capacity": 5},
        ],
        "students": [{"id": "Student 2", "class": 1, "preferences": ["Cty 2"]}],
        "remove_students": ["Student 2", "Student 9"],
        "close_centers": ["Center 4", "Center 7", "Center 1"],
        "close_cities": ["City 9"],
    });
    let Err(Refusal::Invalid(faults)) = revised(&solved(zone(&problem)), &changes) else {
        panic!("accepted")
    };
    let mut found: Vec<String> = faults
        .shown
        .iter()
        .map(|fault| format!("{} {:?}", fault.pointer, fault.code))
        .collect();
    found.sort();
    let expected = [
        "/centers/0/city ConflictingChange",
        "/close_centers/0 ConflictingChange",
        "/close_centers/1 UnknownCenter",
        "/close_centers/2 TooManyPins",
        "/close_cities/0 UnknownCity",
        "/remove_students/0 ConflictingChange",
        "/remove_students/1 UnknownStudent",
        "/students/0/preferences/0 UnknownCity",
    ];
    assert_eq!(found, expected);
}
