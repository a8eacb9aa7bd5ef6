//! What another release stored still opens, whole. The files in `tests/stores` never change.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};

use crate::audit::verified;
use crate::postgres::{Database, execute};
use crate::support::{EXAM, EXAMPLE, Server, assert_contains, field, folder};

const VERSION_4: &[u8] = include_bytes!("../stores/v4.db");

#[test]
fn version_1() {
    let server = on_sqlite(include_bytes!("../stores/v1.db"));
    assert_whole(&server, include_str!("../stores/v1.json"));
}

#[test]
fn version_3() {
    let server = on_sqlite(include_bytes!("../stores/v3.db"));
    assert_whole(&server, include_str!("../stores/v3.json"));
    assert_knows_its_request(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_3_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v3-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v3-postgres.json"));
    assert_knows_its_request(&server);
}

#[test]
fn version_4() {
    let server = on_sqlite(VERSION_4);
    assert_whole(&server, include_str!("../stores/v4.json"));
    assert_knows_its_request(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_4_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v4-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v4-postgres.json"));
    assert_knows_its_request(&server);
}

#[test]
fn version_5() {
    let server = on_sqlite(include_bytes!("../stores/v5.db"));
    assert_whole(&server, include_str!("../stores/v5.json"));
    assert_knows_its_request(&server);
    assert_goes_on_with_its_exams(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_5_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v5-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v5-postgres.json"));
    assert_knows_its_request(&server);
    assert_goes_on_with_its_exams(&server);
}

#[test]
fn version_6() {
    let server = on_sqlite(include_bytes!("../stores/v6.db"));
    assert_whole(&server, include_str!("../stores/v6.json"));
    assert_goes_on_with_its_scores_and_plans(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_6_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v6-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v6-postgres.json"));
    assert_goes_on_with_its_scores_and_plans(&server);
}

#[test]
fn version_7() {
    let server = on_sqlite(include_bytes!("../stores/v7.db"));
    assert_whole(&server, include_str!("../stores/v7.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_7_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v7-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v7-postgres.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
fn version_8() {
    let server = on_sqlite(include_bytes!("../stores/v8.db"));
    assert_whole(&server, include_str!("../stores/v8.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_8_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v8-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v8-postgres.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
fn version_9() {
    let server = on_sqlite(include_bytes!("../stores/v9.db"));
    assert_whole(&server, include_str!("../stores/v9.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_9_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v9-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v9-postgres.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
fn version_10() {
    let server = on_sqlite(include_bytes!("../stores/v10.db"));
    assert_whole(&server, include_str!("../stores/v10.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_10_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v10-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v10-postgres.json"));
    assert_goes_on_with_its_publications(&server);
}

#[test]
fn version_11() {
    let server = on_sqlite(include_bytes!("../stores/v11.db"));
    assert_whole(&server, include_str!("../stores/v11.json"));
    assert_goes_on_with_its_rooms(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_11_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v11-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v11-postgres.json"));
    assert_goes_on_with_its_rooms(&server);
}

#[test]
fn version_12() {
    let server = on_sqlite(include_bytes!("../stores/v12.db"));
    assert_whole(&server, include_str!("../stores/v12.json"));
    assert_goes_on_with_its_cities(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_12_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v12-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v12-postgres.json"));
    assert_goes_on_with_its_cities(&server);
}

#[test]
fn version_13() {
    let server = on_sqlite(include_bytes!("../stores/v13.db"));
    assert_whole(&server, include_str!("../stores/v13.json"));
    assert_goes_on_with_its_log(&server);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn version_13_on_postgres() {
    let database = Database::create();
    let server = on_postgres(&database, include_str!("../stores/v13-postgres.sql"));
    assert_whole(&server, include_str!("../stores/v13-postgres.json"));
    assert_goes_on_with_its_log(&server);
}

#[test]
fn jobs_from_before_certificates_are_verified_and_published_with_their_hashes() {
    for store in [
        &include_bytes!("../stores/v1.db")[..],
        include_bytes!("../stores/v5.db"),
        include_bytes!("../stores/v11.db"),
    ] {
        let server = on_sqlite(store);
        let jobs = server.get("/jobs?status=succeeded").json();
        let mut old = jobs["items"].as_array().unwrap().clone();
        old.retain(|job| job["summary"]["certified"].is_null());
        for job in &old {
            assert_contains(&verified(&server, &path_of(job)), "earlier release");
        }
        let unpublished = old
            .iter()
            .find(|job| job["publication"]["state"] != "in_force");
        let job = unpublished.unwrap();
        server.post(&format!("{}/publish?insist=true", path_of(job)), "");
        let log = server.get(&format!("/zones/{}/log", job["zone"].as_str().unwrap()));
        let hash = log.json()["items"][0]["result_hash"].clone();
        assert_contains(&verified(&server, &path_of(job)), hash.as_str().unwrap());
    }
}

#[test]
fn fields_and_codes_of_a_later_release_reach_the_client() {
    let warnings = json!([{"code": "later", "message": "A warning.", "shift": 2}]);
    let error = json!({"code": "later", "message": "A failure.", "shifts": ["morning"]});
    let progress = json!({"stage": "later", "objective": 7, "lower_bound": 6, "step": 2});
    let server = on_edited_store(&format!(
        "UPDATE jobs SET warnings = '{warnings}';
         UPDATE jobs SET error = '{error}' WHERE zone = 'short';
         UPDATE jobs SET summary = json_set(summary, '$.shifts_used', 3) WHERE zone = 'keyed';
         UPDATE jobs SET tables = json_set(tables, '$[0].shift', 2) WHERE tables <> '[]'"
    ));
    assert_eq!(server.get("/jobs").status, 200);
    assert_eq!(first_job(&server, "short")["error"], error);
    assert_eq!(first_job(&server, "tables")["tables"][0]["shift"], 2);
    let keyed = first_job(&server, "keyed");
    assert_eq!(keyed["warnings"], warnings);
    assert_eq!(keyed["summary"]["shifts_used"], 3);
    let result = server.get(&format!("{}/result", path_of(&keyed))).json();
    assert_eq!(result["summary"]["objective"], 664);

    // A worker adds to the warnings, and must keep those that it does not know.
    let waiting = path_of(&first_job(&server, "waiting"));
    assert_eq!(server.ended(&waiting)["warnings"], warnings);
    edit(
        &server.path("allot.db"),
        &format!(
            "UPDATE jobs SET status = 'running', lease_until = NULL, progress = '{progress}'
             WHERE zone = 'waiting'"
        ),
    );
    assert_eq!(server.get(&waiting).json()["progress"], progress);
}

#[test]
fn a_result_in_a_later_packed_version_is_worth_a_retry() {
    let server = on_edited_store("UPDATE blobs SET bytes = x'ff' WHERE kind = 'allotment'");
    let job = path_of(&first_job(&server, "keyed"));
    let refused = server.get(&format!("{job}/result"));
    refused.assert_problem(503, "unavailable");
    assert!(refused.text.contains("newer release"), "{}", refused.text);
    assert_ne!(refused.header("retry-after"), "");
}

fn on_sqlite(store: &[u8]) -> Server {
    let folder = folder(&[]);
    fs::write(folder.path().join("allot.db"), store).unwrap();
    Server::start_in(Arc::new(folder), "")
}

fn on_postgres(database: &Database, dump: &str) -> Server {
    execute(&database.address, dump);
    Server::start(&format!("--database {}", database.address))
}

/// Starts on a store of version 4 that `statements` have changed, as a later release might.
fn on_edited_store(statements: &str) -> Server {
    let folder = folder(&[]);
    let store = folder.path().join("allot.db");
    fs::write(&store, VERSION_4).unwrap();
    edit(&store, statements);
    Server::start_in(Arc::new(folder), "")
}

#[tokio::main(flavor = "current_thread")]
pub async fn edit(store: &Path, statements: &str) {
    let address = format!("sqlite://{}", store.display());
    let mut connection = SqliteConnection::connect(&address).await.unwrap();
    let statements = sqlx::raw_sql(AssertSqlSafe(statements));
    statements.execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

fn first_job(server: &Server, zone: &str) -> Value {
    let newest_first = server.get(&format!("/jobs?zone={zone}")).json();
    let jobs = newest_first["items"].as_array().unwrap();
    jobs.last().unwrap().clone()
}

fn path_of(job: &Value) -> String {
    format!("/jobs/{}", job["id"].as_str().unwrap())
}

/// `answers` holds, by path, what the release that wrote the store answered.
pub fn assert_whole(server: &Server, answers: &str) {
    let answers: Value = serde_json::from_str(answers).unwrap();
    for (path, expected) in answers.as_object().unwrap() {
        assert_holds(&server.get(path).json(), expected);
    }
    // The zone "waiting" holds the paper's example, queued with an alpha of 1000.
    let ended = server.ended(&path_of(&first_job(server, "waiting")));
    assert_eq!(ended["summary"]["objective"], 11_004);
}

/// Fields may be added, but none may change.
#[track_caller]
fn assert_holds(now: &Value, expected: &Value) {
    match (now, expected) {
        (Value::Object(_), Value::Object(fields)) => {
            for (key, value) in fields {
                assert_holds(&now[key], value);
            }
        }
        (Value::Array(items), Value::Array(old_items)) if items.len() == old_items.len() => {
            for (item, old_item) in items.iter().zip(old_items) {
                assert_holds(item, old_item);
            }
        }
        _ => assert_eq!(now, expected),
    }
}

/// The example was posted to the zone "keyed" with the key "k". A retry after an upgrade is still
/// a retry.
fn assert_knows_its_request(server: &Server) {
    let first = server.get("/zones/keyed").json();
    let headers = [("idempotency-key", "k")];
    let retry = server.send("POST", "/zones/keyed/solve", &headers, EXAMPLE.as_bytes());
    assert_eq!(retry.json(), first);
}

/// The example of an exam is queued in the zone "waiting-exam". It was also posted to "exam" with
/// the key "k", where the latest job is a revision that closed a shift.
fn assert_goes_on_with_its_exams(server: &Server) {
    let ended = server.ended(&path_of(&first_job(server, "waiting-exam")));
    assert_eq!(ended["summary"]["preference_penalty"], 2);

    let headers = [("idempotency-key", "k")];
    let retry = server.send("POST", "/zones/exam/solve", &headers, EXAM.as_bytes());
    assert_eq!(retry.json(), first_job(server, "exam"));

    let revision = path_of(&server.get("/zones/exam").json());
    let again = server.post(&format!("{revision}/revise?wait=120&seed=7"), "{}");
    let sittings = |job: &str| {
        let page = server.get(&format!("{job}/allotments")).json();
        field(&page["items"], "sittings")
    };
    assert_eq!(sittings(again.header("location")), sittings(&revision));
}

/// In the zone "scores", Kochi has two seats for students with 71.5, 88 and 88. The zone "short"
/// has one seat for two students.
fn assert_goes_on_with_its_scores_and_plans(server: &Server) {
    let scores = path_of(&first_job(server, "scores"));
    let late = json!({
        "remove_students": ["Dev"],
        "students": [{"id": "Late", "standing": 80, "preferences": ["Kochi"]}],
    });
    let revision = server.post(&format!("{scores}/revise?wait=120"), &late.to_string());
    let seat = server.get(&format!("{}/students/Late", revision.header("location")));
    assert_eq!(seat.json()["class"], 2);

    let short = path_of(&first_job(server, "short"));
    let larger = server.post(&format!("{short}/add-seats?wait=120"), "");
    assert_eq!(larger.json()["summary"]["allotted"], 2);
}

/// The zone "published" has been through the flood of `examples/exam-day`. In the zone "held", the
/// same problem has one of K1's two seats held back.
fn assert_goes_on_with_its_publications(server: &Server) {
    let replaced = path_of(&first_job(server, "published"));
    server
        .publish(&replaced)
        .assert_problem(409, "base_not_in_force");
    let in_force = path_of(&server.get("/zones/published").json());
    let revision = server.revise(&in_force, json!({"close_centers": ["T1"]}));
    assert_eq!(server.publish(&revision).status, 200);
    let seat = server.get("/zones/published/students/A3").json();
    assert_eq!(seat["columns"]["name"], "சித்ரா");

    let held = path_of(&first_job(server, "held"));
    let pin = json!({"students": [{"id": "A4", "pinned_center": "K1"}]});
    let moves = server.get(&format!("{}/moves", server.revise(&held, pin)));
    assert_eq!(field(&moves.json()["items"], "student"), ["A4"]);
}

/// `v11-problem.json` is queued in the zone "waiting-rooms". It was also posted to "rooms" with the
/// key "k", where the job in force has the room G3 in place of G1. K1 has three seats for the three
/// men, so the one woman goes 5.6 km to K2, beyond her limit of 5.
fn assert_goes_on_with_its_rooms(server: &Server) {
    let ended = server.ended(&path_of(&first_job(server, "waiting-rooms")));
    assert_eq!(ended["summary"]["allotted"], 4);
    assert_eq!(ended["summary"]["nearness"]["beyond_max_trip"], 1);

    let problem = include_bytes!("../stores/v11-problem.json");
    let headers = [("idempotency-key", "k")];
    let retry = server.send("POST", "/zones/rooms/solve", &headers, problem);
    assert_eq!(retry.json()["id"], first_job(server, "rooms")["id"]);

    let in_force = path_of(&server.get("/zones/rooms").json());
    let closing = json!({"close_rooms": [{"center": "K2", "room": "W1"}]});
    let moves = server.get(&format!("{}/moves", server.revise(&in_force, closing)));
    assert_eq!(field(&moves.json()["items"], "student"), ["A4"]);
}

/// In the zone "cities", A1 and A2 were told Kochi, which is in the region "south". The latest
/// job is queued: a revision that leaves Kochi one seat, and allows moves. It keeps to regions, so
/// A2 passes over the free seats of the north.
fn assert_goes_on_with_its_cities(server: &Server) {
    let latest = server.get("/jobs?zone=cities").json()["items"][0].clone();
    let revision = path_of(&latest);
    assert_eq!(server.ended(&revision)["summary"]["announced"], 1);
    let moves = server.get(&format!("{revision}/moves")).json();
    assert_eq!(field(&moves["items"], "to_city"), ["Thrissur"]);
    assert_eq!(server.publish(&revision).status, 200);
    let card = server.get(&format!("{revision}/print/admit-cards?format=html"));
    assert!(card.text.contains("June exam"));
}

/// In the zone "drawn", a trial of the example of an exam was erased, and a job with `seed_from`
/// was published.
fn assert_goes_on_with_its_log(server: &Server) {
    let before = server.get("/zones/drawn/log").json();
    let job = path_of(&first_job(server, "drawn"));
    let lines = verified(server, &job);
    assert_contains(&lines, "holds      Seed");
    assert_contains(&lines, "holds      Optimum");
    assert_contains(&lines, before["items"][0]["result_hash"].as_str().unwrap());

    server.post(&format!("{job}/withdraw"), "");
    let after = server.get("/zones/drawn/log").json();
    assert_eq!(after["items"][0]["previous"], before["last_hash"]);
}
