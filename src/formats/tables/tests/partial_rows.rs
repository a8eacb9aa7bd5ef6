//! In a revision, a row with no class or no choices changes only what it gives.

use super::*;

/// The record of the student at this place, in a zone.
fn record(zone: &Zone, place: usize) -> Value {
    let student = zone.students.iter().nth(place).unwrap();
    let members = zone.student_record(student);
    Value::from_iter(members.map(|(field, datum)| (field.key(), as_json(datum))))
}

/// The first student is pinned, and the second is not.
fn parent() -> Zone {
    let mut problem = testing::exam_example();
    problem["students"][0]["pinned_center"] = problem["centers"][0]["id"].clone();
    testing::zone(&problem)
}

/// Changes the student at `place` by a table and by JSON. Only `key` may differ afterwards.
#[track_caller]
fn assert_changes_only(place: usize, (header, cell): (&str, &str), key: &str, value: Value) {
    let parent = parent();
    let run = testing::solve(&parent).unwrap();
    let mut expected = record(&parent, place);
    assert_ne!(expected[key], value);
    expected[key] = value.clone();
    let id = parent.students.ids().get(place);

    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Overrides::new()).unwrap();
    let changes = Tables {
        parts: vec![(
            SheetKind::Students,
            file("late.csv", format!("Roll No,{header}\n{id},{cell}")),
        )],
        ..Tables::default()
    };
    let by_table = read_into(changes, draft).unwrap();
    assert_eq!(warnings(&by_table), "");
    assert_eq!(record(&by_table.zone, place), expected);

    let changes = json!({"students": [{"id": id, key: value}]});
    let by_json = testing::revised(&parent, run.best(), &changes).unwrap();
    assert_eq!(record(&by_json, place), expected);
}

#[test]
fn each_field_can_change_by_itself() {
    for place in [0, 1] {
        assert_changes_only(
            place,
            ("Choice 1", "Thrissur"),
            "preferences",
            json!({"Thrissur": 1}),
        );
        assert_changes_only(place, ("Pinned Center", "T1"), "pinned_center", json!("T1"));
        assert_changes_only(place, ("Class", "3"), "class", json!(3));
        assert_changes_only(
            place,
            ("Barred Centers", "T1"),
            "barred_centers",
            json!(["T1"]),
        );
    }
}

#[test]
fn a_whole_row_still_replaces_the_old_one() {
    let parent = parent();
    let run = testing::solve(&parent).unwrap();
    let mut row = record(&parent, 0);
    row["pinned_center"] = Value::Null;
    let revised = testing::revised(&parent, run.best(), &json!({"students": [row]}));
    assert_eq!(record(&revised.unwrap(), 0), row);
}

#[test]
fn a_new_student_needs_a_class_and_a_withdrawal_its_own_list() {
    let new = read_changes(file("late.csv", "Roll No,Choice 1\nStudent 9,City 1"));
    assert_eq!(places(new), ["missing_field late.csv 2"]);
    let marked = "Roll No,Class,Status,Choice 1\nStudent 1,1,Withdrawn,City 1";
    let withdrawn = read_changes(file("late.csv", marked));
    assert_eq!(places(withdrawn), ["conflicting_change late.csv 2"]);
}

#[test]
fn in_json_either_every_student_has_a_class_or_none() {
    let student = |id| json!({"id": id, "preferences": ["A"]});
    let centers = json!([{"id": "a", "city": "A", "capacity": 3}]);
    let mut problem = json!({"centers": centers, "students": [student(1), student(2)]});
    let parent = testing::zone(&problem);
    assert_eq!(parent.classes, 1);
    let run = testing::solve(&parent).unwrap();
    let late = testing::revised(&parent, run.best(), &json!({"students": [student(3)]}));
    assert_eq!(late.unwrap().students.len(), 3);

    problem["students"][0]["class"] = json!(2);
    let faults = faults(testing::read(problem.to_string().as_bytes()));
    assert_eq!(faults.shown[0].pointer, "/students/1/class");
}

/// The seats by shift, the facilities and the rating of a center, after one file of changes.
fn center_after(name: &str, text: &str) -> String {
    let parent = testing::zone(&json!({
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "facilities": ["accessible", "scribe"],
        "centers": [{
            "id": "K", "city": "Kochi", "capacity": {"FN": 2, "AN": 0},
            "facilities": ["accessible", "scribe"],
        }],
        "students": [{"id": "a", "preferences": ["Kochi"]}],
    }));
    let run = testing::solve(&parent).unwrap();
    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Overrides::new()).unwrap();
    let zone = read_into(whole(file(name, text)), draft).unwrap().zone;
    let center = &zone.centers[0];
    let facilities = Vec::from_iter(zone.exam.facility_ids(center.facilities)).join("+");
    format!(
        "{} {} {facilities} {}",
        center.seats(0),
        center.seats(1),
        center.rating
    )
}

#[test]
fn a_centers_row_changes_only_what_it_gives() {
    for (text, expected) in [
        (
            "Center Code,Seats FN,Seats AN\nK,,7",
            "2 7 accessible+scribe 1",
        ),
        ("Center Code,Seats\nK,5", "5 0 accessible+scribe 1"),
        ("Center Code,Seats,Accessible\nK,2,No", "2 0 scribe 1"),
        ("Center Code,Accessible,Scribe\nK,No,No", "2 0  1"),
        ("Center Code,Rating\nK,4", "2 0 accessible+scribe 4"),
    ] {
        assert_eq!(center_after("centers.csv", text), expected, "{text}");
    }
}

#[test]
fn a_list_of_pins_is_known_by_its_header() {
    let pins = file("moves.csv", "Roll No,Pinned Center\nStudent 1,Center 6");
    let zone = read_changes(pins).unwrap().zone;
    assert_eq!(record(&zone, 0)["pinned_center"], "Center 6");
}
