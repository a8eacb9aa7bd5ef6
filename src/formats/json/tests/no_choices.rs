//! A list of students and a list of halls, with no cities and no preferences.

use serde_json::{Value, json};

use super::rooms::{faults, warnings};
use crate::testing::{revised, solve, with, zone};

fn bare() -> Value {
    json!({
        "centers": [{"id": "X", "capacity": 2}, {"id": "Y", "capacity": 2}],
        "students": [{"id": "1", "class": 1}, {"id": "2", "class": 1}],
    })
}

fn in_city(mut problem: Value, city: &str) -> Value {
    for center in problem["centers"].as_array_mut().unwrap() {
        center["city"] = json!(city);
    }
    problem
}

fn listing(mut problem: Value, city: &str) -> Value {
    for student in problem["students"].as_array_mut().unwrap() {
        student["preferences"] = json!([city]);
    }
    problem
}

#[test]
fn it_is_the_problem_in_which_everyone_lists_the_one_city() {
    assert_eq!(zone(&bare()), zone(&listing(in_city(bare(), "All"), "All")));
    let named = in_city(bare(), "Pune");
    assert_eq!(zone(&named), zone(&listing(named.clone(), "Pune")));
    assert!(warnings(&named).starts_with("2 students had no preferences"));
}

#[test]
fn nothing_is_assumed_where_some_rows_say_more() {
    let mut problem = bare();
    problem["centers"][0]["city"] = json!("Pune");
    assert_eq!(faults(&problem)[0], "missing_field /centers/1/city");
    let cityless = listing(bare(), "Pune");
    assert_eq!(faults(&cityless)[0], "missing_field /centers/0/city");
    let mut problem = in_city(bare(), "Pune");
    problem["students"][0]["preferences"] = json!(["Pune"]);
    assert_eq!(faults(&problem), ["no_preferences /students/1/preferences"]);
}

#[test]
fn students_who_are_seated_without_a_list_still_have_none() {
    let mut pinned = in_city(bare(), "Pune");
    pinned["students"] = json!([{"id": "1", "class": 1, "pinned_center": "X"}]);
    let mut anywhere = with(
        in_city(bare(), "Pune"),
        json!({"on_shortage": "nearest_city"}),
    );
    anywhere["cities"] = json!([{"id": "Pune", "latitude": 18.5, "longitude": 73.75}]);
    for problem in [pinned, anywhere] {
        assert_eq!(zone(&problem).students.choices, []);
    }
}

#[test]
fn late_students_and_halls_need_no_city_either() {
    let parent = zone(&bare());
    let run = solve(&parent).unwrap();
    let late = json!({"centers": [{"id": "Z", "capacity": 1}], "students": [{"id": "3"}]});
    let zone = revised(&parent, run.best(), &late).unwrap();
    assert_eq!(zone.cities.len(), 1);
    let seated = solve(&zone).unwrap().best().centers().flatten().count();
    assert_eq!(seated, 3);
}
