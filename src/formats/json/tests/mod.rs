mod exam_revisions;
mod exams;
mod faults;
mod forms;
mod no_choices;
mod regions;
mod rooms;
mod schools;
mod standings;
mod streaming;

use serde_json::{Value, json};

use crate::testing::{example, with};

const EXAMPLE: &str = include_str!("../../../../examples/paper-example.json");

/// The example with the JSON text `json` at `pointer`.
fn example_with(pointer: &str, json: &str) -> String {
    let mut problem = with(example(), json!({}));
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    match problem.pointer_mut(parent).unwrap() {
        Value::Array(items) => items[key.parse::<usize>().unwrap()] = json!("HERE"),
        object => object[key] = json!("HERE"),
    }
    problem.to_string().replace("\"HERE\"", json)
}
