//! What an earlier release stored still opens, whole. The files in `tests/stores` never change.

use std::fs;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::support::{Server, folder};

/// `expected` holds what the release that wrote the store answered. Fields may be added, but none may change.
#[track_caller]
fn assert_holds(now: &Value, expected: &Value) {
    match (now, expected) {
        (Value::Object(_), Value::Object(fields)) => {
            fields.iter().for_each(|(key, value)| assert_holds(&now[key], value))
        }
        (Value::Array(items), Value::Array(old)) if items.len() == old.len() => {
            items.iter().zip(old).for_each(|(item, old)| assert_holds(item, old))
        }
        _ => assert_eq!(now, expected),
    }
}

#[test]
fn version_1() {
    let folder = folder(&[]);
    fs::write(folder.path().join("allot.db"), include_bytes!("../stores/v1.db")).unwrap();
    let server = Server::start_in(Arc::new(folder), "");
    let answers: Value = serde_json::from_str(include_str!("../stores/v1.json")).unwrap();
    for (path, expected) in answers.as_object().unwrap() {
        assert_holds(&server.get(path).json(), expected);
    }
    // The zone "waiting" holds the paper's example, queued with an alpha of 1000.
    let waiting = server.get("/jobs?zone=waiting").json();
    let ended = server.ended(&format!("/jobs/{}", waiting["items"][0]["id"].as_str().unwrap()));
    assert_eq!(ended["summary"]["objective"], json!(11_004));
}
