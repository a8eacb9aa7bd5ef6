//! Small inputs that become large zones. Each is refused by a server that has no memory for what it
//! becomes, though every limit on its rows allows it.

use std::fmt::Write;

use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};

use crate::support::{Reply, Server, assert_contains};

/// 64 MiB, and no other limit is lowered to fit.
const FLAGS: &str = "--max-memory-bytes 67108864 --max-students 5000000 \
                     --max-body-bytes 1073741824 --workers 0";
const SOLVE: &str = "/zones/west/solve";
const ONE_CENTER: &[u8] = b"Center,City,Capacity\nK,Kochi,9000000";
const ONE_STUDENT: &[u8] = b"Student,Class,Choice 1\nS1,1,Kochi";

fn table(header: &str, rows: usize, row: fn(usize) -> String) -> String {
    let mut text = format!("{header}\n");
    for number in 0..rows {
        writeln!(text, "{}", row(number)).unwrap();
    }
    text
}

#[track_caller]
fn assert_beyond_memory(reply: Reply) {
    reply.assert_problem(413, "too_large");
    assert_contains(&reply.text, "--max-memory-bytes");
}

#[test]
fn counts_of_students_are_reserved_for_on_every_route_that_reads_them() {
    let server = Server::start(FLAGS);
    let post = |path: &str, schools: usize| {
        let schools = table("School,Students", schools, |it| format!("S{it},1000"));
        let mut parts = vec![
            ("schools", "s.csv", schools.as_bytes()),
            ("centers", "c.csv", ONE_CENTER),
        ];
        if path.ends_with("check") {
            parts.push(("allotments", "a.csv", b"School,Center,Students\nS0,K,1000"));
        }
        server.form(path, &[], &parts)
    };
    // These are more than small work may take, and fit the budget.
    let accepted = post(SOLVE, 120);
    assert_eq!(accepted.status, 202, "{}", accepted.text);
    for path in [SOLVE, "/preview", "/zones/west/check", "/zones/west/hash"] {
        assert_beyond_memory(post(path, 1200));
    }
}

#[test]
fn counts_of_rooms_are_reserved_for() {
    let header = "Center,City,Rooms,Seats per room";
    let centers = table(header, 900, |it| format!("K{it},Kochi,1000,24"));
    let parts = [
        ("students", "s.csv", ONE_STUDENT),
        ("centers", "c.csv", centers.as_bytes()),
    ];
    assert_beyond_memory(Server::start(FLAGS).form(SOLVE, &[], &parts));
}

#[test]
fn a_schools_bars_are_reserved_for_in_each_student_who_has_others_too() {
    let ids = || 0..3000;
    let center = |id| json!({"id": id, "city": "Kochi", "capacity": 9});
    let student = |id| {
        json!({"id": id, "preferences": ["Kochi"], "school": "S",
               "barred_centers": [id]})
    };
    let problem = json!({
        "schools": [{"id": "S", "barred_centers": Value::from_iter(ids())}],
        "centers": Value::from_iter(ids().map(center)),
        "students": Value::from_iter(ids().map(student)),
    });
    assert_beyond_memory(Server::start(FLAGS).post(SOLVE, &problem.to_string()));
}

#[test]
fn a_text_that_a_workbook_shares_is_reserved_for_in_each_cell() {
    let workbook = |rows: u32| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        let header = ["Student", "Choice 1", "Remark"];
        sheet.write_row(0, 0, header).unwrap();
        let remark = "x".repeat(30_000);
        for row in 1..=rows {
            let cells = [&format!("S{row}"), "Kochi", &remark];
            sheet.write_row(row, 0, cells).unwrap();
        }
        workbook.save_to_buffer().unwrap()
    };
    let server = Server::start(FLAGS);
    let post = |students: Vec<u8>| {
        let parts = [
            ("students", "s.xlsx", &students[..]),
            ("centers", "c.csv", ONE_CENTER),
        ];
        server.form(SOLVE, &[], &parts)
    };
    let accepted = post(workbook(50));
    assert_eq!(accepted.status, 202, "{}", accepted.text);
    assert_beyond_memory(post(workbook(3000)));
}
