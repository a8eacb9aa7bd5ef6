//! The problems that tests post and solve.

use std::io::Write;
use std::sync::LazyLock;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use super::command::{folder, run};

pub const EXAMPLE: &str = include_str!("../../../examples/paper-example.json");
pub const CHANGES: &str = include_str!("../../../examples/changes.json");
pub const STUDENTS: &str = include_str!("../../../examples/tables/students.csv");
pub const CENTERS: &str = include_str!("../../../examples/tables/centers.csv");
pub const EXAM: &str = include_str!("../../../examples/exam.json");
/// Four students with names. A1 and A2 sit in K1, A3 in T1, and A4 in N1.
pub const NAMED: &str = include_str!("../../../examples/exam-day/zone.json");
pub const EMPTY: &str = r#"{"centers": [], "students": []}"#;

pub const ENDLESS_STUDENTS: usize = 120_000;

/// Has an allotment at once, and no proof within any test's time.
pub static ENDLESS: LazyLock<String> = LazyLock::new(|| {
    let flags = format!("--students {ENDLESS_STUDENTS} --classes 30 --spare 0.4");
    generated(&flags, json!({"alpha": 0.0005}))
});

/// The model of Reddy and Goel at its largest, which hands over nothing until CBC returns.
pub static SILENT: LazyLock<String> = LazyLock::new(|| {
    let flags = "--students 49 --spare 0.3 --skew 0.6";
    generated(flags, json!({"model": "paper"}))
});

fn generated(flags: &str, options: Value) -> String {
    let mut problem = run(&folder(&[]), &format!("generate {flags}")).json();
    // With equal ratings, their constraint 3.2 forbids nothing.
    for center in problem["centers"].as_array_mut().unwrap() {
        center["rating"] = json!(1);
    }
    problem["options"] = options;
    problem.to_string()
}

/// Its students are S0000001 and so on.
pub fn generated_zone(students: usize) -> String {
    run(&folder(&[]), &format!("generate --students {students}")).out
}

pub fn example() -> Value {
    serde_json::from_str(EXAMPLE).unwrap()
}

pub fn gzipped(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}
