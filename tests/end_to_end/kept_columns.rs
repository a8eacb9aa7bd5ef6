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
