//! How tables were read: before a job, and in a refusal.

use serde_json::{Value, json};

use crate::support::{Server, assert_contains, field, folder, read, run, write};

const STUDENTS: &str = "Roll No,Name,Kochi,Kannur\n71,Asha,2,5\n71,Asha,5,2\n";
const CENTERS: &str = "Code,City,Seats\nK1,Kochi,1\nN1,Kannur,1\n";
const FILES: [(&str, &str); 2] = [("students", STUDENTS), ("centers", CENTERS)];
const PARTS: [(&str, &str, &[u8]); 2] = [
    ("students", "s.csv", STUDENTS.as_bytes()),
    ("centers", "c.csv", CENTERS.as_bytes()),
];

#[test]
fn a_preview_has_the_first_rows_and_makes_no_job() {
    let server = Server::start("");
    let preview = server.form("/preview", &[], &PARTS).json();
    assert_eq!(preview["errors"][0]["code"], "duplicate_id");
    let students = &preview["tables"][1];
    assert_eq!(students["first_rows"][0], json!(["71", "Asha", "2", "5"]));
    assert_eq!(students["fields"][2], "choice1");
    assert_eq!(server.get("/jobs").json()["items"], json!([]));
}

#[test]
fn a_refusal_and_a_job_tell_the_columns_and_no_cell() {
    let server = Server::start("");
    let refusal = server.form("/zones/west/solve", &[], &PARTS);
    let read_as = field(&refusal.json()["tables"][1]["columns"], "read_as");
    assert_eq!(
        json!(read_as),
        json!(["student", "ignored", "rank_of_city", "rank_of_city"])
    );

    let path = "/zones/west/solve?wait=120&on_repeat=first&higher_is_better=true";
    let job = server.form(path, &[], &PARTS);
    let seat = server.get(&format!("{}/students/71", job.header("location")));
    assert_eq!(seat.json()["center"], "N1");
    assert!(!refusal.text.contains("Asha") && !job.text.contains("Asha"));
}

#[test]
fn the_command_prints_the_columns_and_the_flags_to_add() {
    let folder = folder(&FILES);
    let solve = "solve --students students --centers centers";
    let refused = run(&folder, solve);
    refused.assert_status(2);
    assert_contains(&refused.err, "Kannur   rank_of_city");
    assert_contains(&refused.err, "--on-repeat latest");
    let solved = run(
        &folder,
        &format!("{solve} --on-repeat latest --higher-is-better"),
    );
    assert_eq!(solved.json()["allotments"][0]["center"], "K1");
}

const HALLS: &str = "Ref,Area,Rows,Each\nK1,Kochi,1,1\nN1,Kannur,2,3\n";
const PUPILS: &str = "Badge,Name,Go,Else\n71,Asha,Kochi,Kannur\n72,Ravi,Kannur,Kochi\n";

#[test]
fn a_plan_is_written_beside_the_faults_and_then_serves_every_command() {
    let late = "Badge,Name,Go\n73,Mini,Kannur\n";
    let folder = folder(&[("s.csv", PUPILS), ("c.csv", HALLS), ("late.csv", late)]);
    let files = "--students s.csv --centers c.csv";
    run(&folder, &format!("plan {files} -o plan.json")).assert_refused("No column holds");
    let mut plan: Value = serde_json::from_str(&read(&folder, "plan.json")).unwrap();
    let fields = [
        ["center", "city", "capacity", "capacity"],
        ["student", "ignore", "choice1", "choice2"],
    ];
    for (table, fields) in fields.into_iter().enumerate() {
        for (column, field) in fields.into_iter().enumerate() {
            plan["tables"][table]["columns"][column]["field"] = json!(field);
        }
    }
    plan["tables"][0]["columns"][2]["combine"] = json!("multiply");
    plan["tables"][1]["columns"][1]["keep"] = json!(true);
    // PowerShell saves what a command prints in UTF-16.
    let text = format!("\u{feff}{plan}");
    write(
        &folder,
        "plan.json",
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)),
    );

    let files = format!("{files} --plan plan.json");
    let solved = run(&folder, &format!("solve {files} -o result.json"));
    assert_contains(&solved.err, "were multiplied, which gives 7 in all");
    run(&folder, &format!("check {files} result.json")).assert_status(0);
    let roll = run(&folder, &format!("roll {files} result.json --center K1"));
    assert_contains(&roll.out, "Asha");
    let revised = run(&folder, &format!("revise {files} result.json late.csv")).json();
    assert_eq!(
        json!(field(&revised["allotments"], "center")),
        json!(["K1", "N1", "N1"])
    );
}

#[test]
fn a_preview_s_plan_is_taken_back_as_a_part() {
    let server = Server::start("");
    let mut parts = PARTS.to_vec();
    let path = "/preview?on_repeat=first&higher_is_better=true";
    let preview = server.form(path, &[], &parts).json();
    assert_eq!(preview["sheets"][0]["first_rows"][1]["cells"][1], "Asha");
    let plan = preview["plan"].to_string();
    parts.push(("plan", "plan.json", plan.as_bytes()));
    let job = server.form("/zones/west/solve?wait=120", &[], &parts);
    let seat = server.get(&format!("{}/students/71", job.header("location")));
    assert_eq!(seat.json()["center"], "N1");

    let refusal = server.form("/zones/west/solve?plan=%7B", &[], &PARTS);
    refusal.assert_problem(422, "invalid_problem");
    assert_eq!(refusal.json()["errors"][0]["code"], "invalid_plan");
}
