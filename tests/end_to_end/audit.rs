//! What an auditor gets from a service. `tests/audit` has forged and damaged audit files.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::postgres::Database;
use crate::support::{
    EXAM, NAMED, Server, assert_contains, assert_lacks, field, folder, new_key, run, write,
};

/// The lines of `allot verify` on the job's audit file, in which nothing may fail.
pub fn verified(server: &Server, job: &str) -> String {
    let folder = folder(&[]);
    write(
        &folder,
        "audit.zip",
        server.get(&format!("{job}/audit")).bytes,
    );
    let ran = run(&folder, "verify audit.zip");
    assert_contains(&(ran.out.clone() + &ran.err), "Verified: nothing fails.");
    ran.out
}

fn log(server: &Server) -> Value {
    server.get("/zones/west/log").json()
}

#[test]
fn a_season_is_logged_and_its_hashes_agree() {
    log_a_season(&Server::start(""));
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_season_is_logged_on_postgres() {
    let database = Database::create();
    log_a_season(&Server::start(&format!("--database {}", database.address)));
}

fn log_a_season(server: &Server) {
    let announced = server.post("/zones/west/hash", NAMED).json()["problem_hash"].clone();
    let trial = server.submit("wait=120&seed=18446744073709551615", NAMED);
    let drawn = server.post(&format!("{trial}/rerun?wait=120&seed=0&seed_from=3+17"), "");
    let drawn = drawn.header("location");
    server.delete(&trial);
    server.publish(drawn);
    server.publish(drawn);
    server.delete(drawn).assert_problem(409, "in_force");
    let revision = server.revise(drawn, json!({"close_centers": ["T1"]}));
    server.post(&format!("{drawn}/withdraw"), "");

    let log = log(server);
    let actions = [
        "withdrawal",
        "revision",
        "publication",
        "erasure",
        "post",
        "post",
    ];
    assert_eq!(field(&log["items"], "action"), actions);
    let [_, revised, published, erased, _, posted] = &log["items"].as_array().unwrap()[..] else {
        panic!("{log}");
    };
    assert_eq!(erased["seed"], "18446744073709551615");
    assert_eq!(posted["problem_hash"], announced);
    assert_eq!(published["seed_from"], "3 17");
    assert_eq!(revised["seed"], published["seed"]);
    assert_ne!(erased["result_hash"], published["result_hash"]);
    assert_lacks(&log.to_string(), "A1");

    let lines = verified(server, drawn);
    let report = server.get(&format!("{drawn}/result?format=html")).text;
    let term = &server.get("/zones/west/publications").json()["items"][0];
    for name in ["problem_hash", "result_hash"] {
        assert_eq!(term[name], published[name]);
        assert_contains(&lines, term[name].as_str().unwrap());
        assert_contains(&report, term[name].as_str().unwrap());
    }
    assert_contains(&lines, "holds      Seed");
    assert_contains(&lines, "holds      Optimum");
    let hash = revised["problem_hash"].as_str().unwrap();
    assert_contains(&verified(server, &revision), hash);
}

#[test]
fn a_failure_and_a_revision_under_announced_cities_are_verified() {
    let server = Server::start("");
    let short = json!({
        "centers": [{"id": "K", "capacity": 1}],
        "students": [{"id": 1}, {"id": 2}],
    });
    let failed = server.submit("wait=120", &short.to_string());
    assert_contains(&verified(&server, &failed), "holds      Failure");

    let job = server.submit("wait=120&on_shortage=leave_unallotted", EXAM);
    server.post(&format!("{job}/publish?reveal=city"), "");
    let changes = json!({"close_centers": ["K1"], "allow_moves": true});
    let revision = server.revise(&job, changes);
    server.post(&format!("{revision}/publish?reveal=city"), "");
    let lines = verified(&server, &revision);
    assert_contains(&lines, "Announced cities");
    let hash = log(&server)["items"][0]["problem_hash"].clone();
    assert_contains(&lines, hash.as_str().unwrap());
}

#[test]
fn an_entry_names_its_key() {
    let folder = Arc::new(folder(&[]));
    let bearer = new_key(&folder, "registrar");
    let server = Server::start_in(folder, "--keys-file keys.json");
    let ask = |method, path: &str, body: &str| {
        server.send(method, path, &[("authorization", &bearer)], body.as_bytes())
    };
    let posted = ask("POST", "/zones/west/solve?wait=120", EXAM);
    let job = posted.header("location");
    for step in ["rerun", "publish", "withdraw"] {
        ask("POST", &format!("{job}/{step}"), "");
    }
    ask("DELETE", job, "");
    let log = ask("GET", "/zones/west/log", "").json();
    assert_eq!(field(&log["items"], "key"), ["registrar"; 5]);
}

#[test]
fn an_edited_or_removed_entry_is_named() {
    let server = Server::start("");
    for seed in 1..=4 {
        server.submit(&format!("seed={seed}"), EXAM);
    }
    let folder = folder(&[]);
    let verify = |saved: String, flags: &str, status, words: &str| {
        write(&folder, "log.json", saved);
        let ran = run(&folder, format!("verify log.json {flags}").trim());
        ran.assert_status(status);
        assert_contains(&(ran.out + &ran.err), words);
    };
    let honest = log(&server);
    let kept = format!("--last-hash {}", honest["last_hash"].as_str().unwrap());
    let newer = server.get("/zones/west/log?limit=3").text;
    let older = server.get("/zones/west/log?cursor=1").text;
    verify(newer.clone() + &older, &kept, 0, "It is that of entry 4.");
    verify(newer.clone() + &newer + &older, "", 0, "from entry 1 to 4");
    verify(format!("\u{feff}{honest}"), "", 0, "from entry 1 to 4");
    verify(newer, "", 1, "Entry 1 is missing.");
    let earlier = format!(
        "--last-hash {}",
        honest["items"][1]["hash"].as_str().unwrap()
    );
    verify(
        honest.to_string(),
        &earlier,
        0,
        "3. It does not fix the entries after",
    );
    verify(honest.to_string(), "--last-hash 0435f67cf005", 2, "all 64");

    let forged = |forge: fn(&mut Vec<Value>)| {
        let mut log = honest.clone();
        forge(log["items"].as_array_mut().unwrap());
        log
    };
    let edited = forged(|items| items[2]["seed"] = json!("7"));
    verify(edited.to_string(), "", 1, "Entry 2 has been edited.");
    verify(edited.to_string(), &kept, 1, "not shown  Kept hash");
    let thinned = forged(|items| _ = items.remove(1));
    verify(thinned.to_string(), "", 1, "Entry 3 is missing.");
    let mut cut = forged(|items| _ = items.remove(0));
    verify(cut.to_string(), "", 1, "not the one that last_hash names");
    cut["last_hash"] = cut["items"][0]["hash"].clone();
    verify(cut.to_string(), "", 0, "could have been written anew");
    verify(cut.to_string(), &kept, 1, "written anew or cut short");
    for other in [EXAM, r#"{"items": [], "next_cursor": null}"#] {
        verify(other.into(), "", 2, "neither an audit file nor a saved log");
    }
}

#[test]
fn a_seed_is_drawn_only_for_the_announced_problem() {
    let server = Server::start("");
    let refused = server.post("/zones/west/solve?seed=5&seed_from=7", EXAM);
    refused.assert_problem(422, "invalid_problem");
    assert_eq!(refused.json()["errors"][0]["pointer"], "/options/seed");

    let other = "0".repeat(64);
    let job = server.submit(&format!("seed_from=7&announced_hash={other}"), EXAM);
    let warnings = field(&server.ended(&job)["warnings"], "code");
    assert!(
        warnings.contains(&json!("not_as_announced")),
        "{warnings:?}"
    );
}

/// With seed 0, "14" has a lower ticket than "7".
#[test]
fn a_check_can_test_the_lottery_alone() {
    let server = Server::start("");
    let student = |id| json!({"id": id, "preferences": ["A", "B"]});
    let center = |id| json!({"id": id, "city": id, "capacity": 1});
    let problem = json!({"centers": (["A", "B"].map(center)), "students": ([14, 7].map(student))});
    let check = |route, [winner, loser]: [u32; 2]| {
        let rows = json!([{"student": winner, "center": "A"}, {"student": loser, "center": "B"}]);
        let body = json!({"problem": problem, "allotments": rows}).to_string();
        server.post(&format!("/zones/west/{route}"), &body).json()
    };
    assert_eq!(check("check/lottery", [14, 7])["valid"], true);
    assert_eq!(check("check", [7, 14])["valid"], true);
    assert_eq!(
        check("check/lottery", [7, 14])["violations"][0]["student"],
        "14"
    );
}
