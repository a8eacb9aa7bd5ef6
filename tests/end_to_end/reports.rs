//! The report, and the routes that the page is made of.

use serde_json::json;

use crate::support::{
    CENTERS, EMPTY, EXAMPLE, STUDENTS, Server, assert_contains, assert_lacks, folder, run,
};

/// A name that neither HTML nor SVG can hold as it is.
const CITY_A: &str = "A<&\u{1}";

/// Worked out in Python, by hashlib and json alone, from the example's 19 entries. They are
/// `["classes",4]` and such as `["city","City 1",null]`, `["center","Center 1","City 1",1,1]` and
/// `["student","Student 1",1,[[1,"City 1"],[2,"City 2"],[3,"City 3"]],null]`.
const EXAMPLE_HASH: &str = "345a535f2adbb71d47fd3996987fa265dc92e3d2d33a22f74e2ecd1bbff2496a";

/// Three students want A's one seat. Class 1 gets it, and B takes the one who listed it.
fn short_zone() -> String {
    let problem = json!({
        "cities": [
            {"id": CITY_A, "latitude": 10, "longitude": 70},
            {"id": "B", "latitude": 11, "longitude": 70},
        ],
        "centers": [
            {"id": "EB", "city": "B", "capacity": 2},
            {"id": "EA", "city": CITY_A, "capacity": 1},
            {"id": "EC", "city": "B", "capacity": 1},
        ],
        "students": [
            {"id": "Roll-1", "class": 1, "preferences": [CITY_A]},
            {"id": "Roll-2", "class": 2, "preferences": [CITY_A, "B"]},
            {"id": "Roll-3", "class": 2, "preferences": [CITY_A]},
        ],
    });
    problem.to_string()
}

/// The short zone fails, and is run again with leave for a student to go without a seat. Returns
/// the second job.
fn rerun_short_zone(server: &Server) -> String {
    let failed = server.submit("wait=120", &short_zone());
    let rerun = format!("{failed}/rerun?on_shortage=leave_unallotted&wait=120");
    server.post(&rerun, "").header("location").to_owned()
}

#[test]
fn a_failed_job_is_run_again_with_other_options() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let failed = server.get("/jobs?status=failed").json();
    assert_eq!(failed["items"][0]["error"]["code"], "not_enough_seats");
    assert_eq!(server.get(&job).json()["status"], "succeeded");
}

#[test]
fn a_rerun_refuses_options_that_do_not_fit() {
    let server = Server::start("");
    let failed = server.submit("wait=120", &short_zone());
    let refused = server.post(&format!("{failed}/rerun?alpha=0"), "");
    refused.assert_problem(422, "invalid_problem");

    let unplaced = server.submit("", EXAMPLE);
    let refused = server.post(&format!("{unplaced}/rerun?on_shortage=nearest_city"), "");
    assert_eq!(refused.json()["errors"][0]["code"], "missing_position");
}

#[test]
fn the_overview_sums_up_and_names_no_student() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let reply = server.get(&format!("{job}/overview"));
    assert_lacks(&reply.text, "Roll-");
    let overview = reply.json();
    let transfer = json!({"from": CITY_A, "to": "B", "students": 1});
    assert_eq!(overview["transfers"], json!([transfer]));
    assert_eq!(overview["cities"][0]["first_choice"], 3);
    assert_eq!(overview["centers_offered"], 3);
}

#[test]
fn the_unallotted_are_listed_with_their_reasons() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let page = server.get(&format!("{job}/unallotted")).json();
    let student = json!({"student": "Roll-3", "reason": "cities_full"});
    assert_eq!(page, json!({"items": [student], "next_cursor": null}));
}

#[test]
fn a_revision_lists_its_moves() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let changes = r#"{"close_centers": ["EB"]}"#;
    let posted = server.post(&format!("{job}/revise?wait=120"), changes);
    let revision = posted.header("location");
    let moves = server.get(&format!("{revision}/moves")).json();
    let moved = json!({
        "student": "Roll-2", "from": "EB", "to": "EC", "from_city": "B", "to_city": "B",
        "kind": "new_card", "reason": "center_closed",
        "message": "Your earlier center, EB, was closed.",
    });
    assert_eq!(moves["items"], json!([moved]));
}

#[test]
fn a_chart_has_the_width_asked_for_and_escapes_names() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let chart = server.get(&format!("{job}/charts/demand?width=300")).text;
    assert_contains(&chart, "width=\"300\"");
    assert_contains(&chart, "3 for 1 seat");
    assert_contains(&chart, "A&lt;&amp;\\u{1}");
}

#[test]
fn the_report_holds_no_student_and_nothing_that_runs() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let report = server.get_as(&format!("{job}/result"), "text/html");
    let policy = report.header("content-security-policy");
    assert!(policy.starts_with("default-src 'none'"), "{policy}");
    for text in ["Roll-", "<script", "A<&"] {
        assert_lacks(&report.text, text);
    }
}

#[test]
fn the_report_has_the_figures_the_charts_and_the_verdict() {
    let server = Server::start("");
    let job = rerun_short_zone(&server);
    let report = server.get_as(&format!("{job}/result"), "text/html").text;
    for text in ["33.3%", "Lifted for 1", "leave_unallotted", "<li>EC "] {
        assert_contains(&report, text);
    }
    assert_eq!(report.matches("<svg").count(), 4);
    assert_eq!(report.matches("Holds").count(), 5);
}

#[test]
fn a_client_that_would_take_anything_gets_json() {
    let server = Server::start("");
    let job = server.submit("wait=120", EXAMPLE);
    let as_java_asks = "text/html, */*; q=.2";
    let result = server.get_as(&format!("{job}/result"), as_java_asks);
    assert_eq!(result.header("content-type"), "application/json");
}

/// The hash in the report of the problem that `arguments` name among `files`.
fn reported_hash(arguments: &str, files: &[(&str, &str)]) -> String {
    let ran = run(&folder(files), &format!("solve {arguments} --format html"));
    ran.assert_status(0);
    let (_, rest) = ran.out.split_once("(SHA-256)</th><td><code>").unwrap();
    let (hash, _) = rest.split_once("</code>").unwrap();
    hash.to_owned()
}

#[test]
fn the_reports_hash_follows_its_definition() {
    assert_eq!(
        reported_hash("a.json", &[("a.json", EXAMPLE)]),
        EXAMPLE_HASH
    );
}

#[test]
fn the_reports_hash_is_the_same_in_any_format_and_order() {
    let mut rows: Vec<&str> = STUDENTS.lines().collect();
    rows[1..].reverse();
    let students = rows.join("\n");
    let files = [("s.csv", students.as_str()), ("c.csv", CENTERS)];
    let hash = reported_hash("--students s.csv --centers c.csv", &files);
    assert_eq!(hash, EXAMPLE_HASH);
}

#[test]
fn another_problem_has_another_hash() {
    let one_more_seat = EXAMPLE.replacen("\"capacity\": 3", "\"capacity\": 4", 1);
    for problem in [&one_more_seat, EMPTY] {
        assert_ne!(
            reported_hash("a.json", &[("a.json", problem)]),
            EXAMPLE_HASH
        );
    }
}
