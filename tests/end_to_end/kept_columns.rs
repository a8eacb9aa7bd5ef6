//! The board's own columns: where they go, and where they never do.

use serde_json::{Value, json};

use crate::support::{NAMED, Server, assert_contains, assert_lacks, field, folder, read, run};

const STUDENTS: &str = "\
Roll No,Name,\"Address, home\",City,Phone,Class,Choice 1
007,Zarina Quell,\"=HYPERLINK(1)\",Oldtown,5550001,1,Kochi
008,<b>आशा</b>,,Newtown,5550002,2,Kochi
";
const CENTERS: &str = "Center Code,Name,City,Seats,Gate\nK1,North Hall,Kochi,3,East\n";

fn post_tables(server: &Server, keep: &str) -> Value {
    let parts = [
        ("students", "s.csv", STUDENTS.as_bytes()),
        ("centers", "c.csv", CENTERS.as_bytes()),
        ("keep", "", keep.as_bytes()),
    ];
    server
        .form("/zones/west/solve?wait=120", &[], &parts)
        .json()
}

fn path_of(job: &Value) -> String {
    format!("/jobs/{}", job["id"].as_str().unwrap())
}

#[test]
fn they_reach_lists_and_lookups_as_text() {
    let server = Server::start("");
    let job = post_tables(&server, r#"name,"Address, home",students:City,Gate"#);
    let warning = job["warnings"][0]["message"].as_str().unwrap();
    assert_contains(warning, r#"are not stored: "Phone"."#);
    let job = path_of(&job);
    let expected = json!({"Name": "<b>आशा</b>", "City": "Newtown"});
    let seat = server.get(&format!("{job}/students/008")).json();
    assert_eq!(seat["columns"], expected);
    assert_eq!(seat["center_columns"], json!({"Gate": "East"}));
    assert_eq!(seat["center_name"], "North Hall");
    for list in ["allotments", "roll"] {
        let page = server.get(&format!("{job}/{list}")).json();
        assert_eq!(page["items"][1]["columns"], expected);
    }
    let result = server.get(&format!("{job}/result")).json();
    assert_eq!(result["allotments"][1]["columns"], expected);

    let csv = server.get(&format!("{job}/result?format=csv")).text;
    assert_contains(&csv, "reason,Name,\"Address, home\",student_City\r\n");
    assert_contains(&csv, ",Zarina Quell,'=HYPERLINK(1),Oldtown\r\n");
    let sheet = server.get(&format!("{job}/print/attendance")).text;
    assert_contains(&sheet, "&lt;b&gt;आशा&lt;/b&gt;");
}

#[test]
fn they_are_stored_only_on_request_and_erased_with_the_job() {
    let server = Server::start("--log trace");
    post_tables(&server, "");
    assert_lacks(&server.stored_text(), "Zarina");

    let job = post_tables(&server, "Name");
    assert_contains(&server.stored_text(), "Zarina");
    assert_lacks(&server.stored_text(), "5550001");
    let path = path_of(&job);
    let revision = server.revise(&path, json!({"remove_students": ["007"]}));
    // A webhook's body is the job.
    for public in [
        &path,
        &revision,
        "/metrics",
        &format!("{path}/result?format=html"),
    ] {
        assert_lacks(&server.get(public).text, "Zarina");
    }
    server.get(&format!("{path}/students/007"));
    assert_eq!(server.delete(&path).status, 204);
    assert_lacks(&server.stored_text(), "Zarina");
    assert_lacks(&server.log(), "Zarina");
}

#[test]
fn a_help_desk_finds_students_by_parts_of_a_name() {
    let server = Server::start("--log trace");
    let student = |id: &str, given: &str, family: &str| {
        json!({"id": id, "First Name": given, "Surname": family,
               "Father's Name": "Vikram"})
    };
    let problem = json!({
        "keep": ["First Name", "Surname", "Father's Name"],
        "centers": [{"id": "K1", "city": "Kochi", "capacity": 9}],
        "students": [
            student("A1", "Meera", "Nair"),
            student("A2", "Rene\u{301}e", "Quell"),
            student("B1", "Sameer", "NAIR"),
            student("B2", "कमल", "राव"),
            student("B3", "कोमल", "राव"),
        ],
    });
    let job = server.submit("wait=120", &problem.to_string());
    let search = |text: &str| {
        let escaped: String = text.bytes().map(|byte| format!("%{byte:02X}")).collect();
        server.get(&format!("{job}/students?search={escaped}"))
    };
    for (text, expected) in [
        ("nair, MEERA", &["A1"][..]),
        (" meer  nair", &["A1", "B1"]),
        ("REN\u{c9}E", &["A2"]),
        ("renee quell", &["A2"]),
        ("राव कमल", &["B2"]),
        ("b1", &["B1"]),
        ("nair a1", &["A1"]),
        ("Vikram", &[]),
    ] {
        let found = search(text).json();
        assert_eq!(field(&found["items"], "student"), expected, "{text}");
    }
    for text in ["", " , ", &"x".repeat(201)] {
        assert_eq!(search(text).status, 400);
    }

    let path = format!("{job}/students?search=Nair&limit=1");
    let first = server.get(&path).json();
    assert_eq!(first["items"][0]["city"], "Kochi");
    assert_eq!(first["items"][0]["columns"]["First Name"], "Meera");
    let cursor = first["next_cursor"].as_str().unwrap();
    let second = server.get(&format!("{path}&cursor={cursor}")).json();
    assert_eq!(field(&second["items"], "student"), ["B1"]);
    assert_eq!(second["next_cursor"], Value::Null);
    assert_lacks(&server.log(), "Nair");
}

#[test]
fn a_revision_keeps_them_and_a_correction_moves_nobody() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    let late = json!({"id": "A5", "Name": 5, "class": 4, "preferences": ["Kannur"]});
    let changes = json!({"remove_students": ["A1"], "students": [late]});
    let second = server.revise(&first, changes);
    let correction = [("students", "s.csv", "Roll No,Name\nA3,Chitra\n".as_bytes())];
    let third = server
        .form(&format!("{second}/revise?wait=120"), &[], &correction)
        .json();
    assert_eq!(field(&third["changes"], "code"), ["columns_changed"]);

    let rerun = server.post(&format!("{}/rerun?wait=120&seed=3", path_of(&third)), "");
    let job = rerun.header("location");
    let rows = server.get(&format!("{job}/allotments")).json();
    let names = field(&Value::from(field(&rows["items"], "columns")), "name");
    assert_eq!(names, ["बाला", "Chitra", "ദേവ്", "5"]);
    assert_eq!(
        server.get(&format!("{job}/moves")).json()["items"],
        json!([])
    );
}

#[test]
fn a_request_that_cannot_be_met_is_refused() {
    let server = Server::start("");
    let misspelt = post_tables(&server, "Nmae");
    let message = misspelt["errors"][0]["message"].as_str().unwrap();
    assert_contains(message, r#"Did you mean "Name"?"#);

    let rows = r#""centers": [{"id": "K", "city": "C", "capacity": 1}],
                  "students": [{"id": 1, "preferences": ["C"], "name": ["Zarina"]}]"#;
    for (problem, pointer) in [
        (format!(r#"{{{rows}, "keep": ["name"]}}"#), "/keep"),
        (format!(r#"{{"keep": "name", {rows}}}"#), "/students/0/name"),
    ] {
        let refused = server.post("/zones/west/solve", &problem);
        assert_eq!(field(&refused.json()["errors"], "pointer"), [pointer]);
        assert_lacks(&refused.text, "Zarina");
    }
}

#[test]
fn a_retry_with_other_names_is_another_request() {
    let server = Server::start("");
    let headers = [("idempotency-key", "k")];
    let post = |body: &str| server.send("POST", "/zones/west/solve", &headers, body.as_bytes());
    assert_eq!(post(NAMED).json()["id"], post(NAMED).json()["id"]);
    post(&NAMED.replace("Asha", "Esha")).assert_problem(422, "idempotency_key_reused");
}

#[test]
fn the_commands_carry_them_through_files() {
    let students = STUDENTS.replace("Phone", "Student");
    let folder = folder(&[
        ("s.csv", &students),
        ("c.csv", CENTERS),
        ("none.json", "{}"),
    ]);
    let tables = "--students s.csv --centers c.csv --column Student=ignore";
    let keep = "--keep Name,Student,City,Gate";
    for list in ["r.csv", "r.xlsx"] {
        let line = format!("solve {tables} {keep} -o {list} --revised-problem z.json");
        run(&folder, &line).assert_status(0);
        assert_eq!(
            run(&folder, &format!("check z.json {list}")).json()["valid"],
            true
        );
    }
    let line = "revise z.json r.csv none.json -o r2.csv --revised-problem z2.json";
    run(&folder, line).assert_status(0);
    assert_contains(&read(&folder, "r2.csv"), "Zarina Quell");
    let seat = run(&folder, "explain z2.json r2.csv 007").json();
    assert_eq!(seat["columns"]["Student"], "5550001");
}

#[test]
fn their_limit_holds_for_a_job_with_all_that_it_inherits() {
    let rows = |headers: std::ops::Range<u32>| {
        let keep = Vec::from_iter(headers.map(|number| format!("Note {number}")));
        let mut student = json!({"id": "S1", "preferences": ["Kochi"]});
        for header in &keep {
            student[header] = json!("text");
        }
        let centers = json!([{"id": "K1", "city": "Kochi", "capacity": 1}]);
        let keep = json!(keep);
        format!(r#"{{"keep": {keep}, "centers": {centers}, "students": [{student}]}}"#)
    };
    let server = Server::start("");
    let job = server.submit("wait=120", &rows(0..30));
    let revise = |headers| server.post(&format!("{job}/revise"), &rows(headers));
    assert_eq!(revise(0..32).status, 202);
    let refused = revise(30..40);
    refused.assert_problem(422, "invalid_problem");
    assert_eq!(field(&refused.json()["errors"], "pointer"), ["/keep"]);
}
