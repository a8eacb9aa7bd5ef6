//! One job in force, and what every other says of itself.

use serde_json::{Value, json};

use crate::postgres::Database;
use crate::support::{NAMED, Server, assert_contains, assert_lacks, field, until_true};

fn id(job: &str) -> &str {
    job.strip_prefix("/jobs/").unwrap()
}

fn flood() -> Value {
    json!({"close_centers": ["K1"]})
}

fn hall() -> Value {
    json!({"centers": [{"id": "K2", "city": "Kochi", "capacity": 2}]})
}

fn state(server: &Server, job: &str) -> Value {
    server.get(job).json()["publication"]["state"].clone()
}

fn seat_in_force(server: &Server) -> Value {
    server.get("/zones/west/students/a1").json()["center"].clone()
}

fn on_postgres(database: &Database, flags: &str) -> Server {
    Server::start(&format!("--database {} {flags}", database.address))
}

#[test]
fn a_flood() {
    goes_through_a_flood(&Server::start(""));
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_flood_on_postgres() {
    goes_through_a_flood(&on_postgres(&Database::create(), ""));
}

fn goes_through_a_flood(server: &Server) {
    let first = server.submit("wait=120", NAMED);
    let lookup = server.get("/zones/west/students/A1");
    lookup.assert_problem(404, "not_found");
    assert_eq!(server.publish(&first).status, 200);
    assert_eq!(server.publish(&first).status, 200);
    assert_eq!(seat_in_force(server), "K1");

    let flooded = server.revise(&first, flood());
    assert_eq!(server.get(&flooded).json()["warnings"], json!([]));
    let mended = server.revise(&flooded, hall());
    let job = server.get(&mended).json();
    assert_eq!(field(&job["warnings"], "code"), ["not_in_force"]);
    assert_eq!(
        field(&job["changes"], "code"),
        ["centers_closed", "centers_added"]
    );
    assert_eq!(job["base"], id(&first));
    assert_eq!(job["publication"]["state"], "draft");
    assert_eq!(seat_in_force(server), "K1");

    assert_eq!(server.publish(&mended).status, 200);
    let seat = server.get("/zones/west/students/A1").json();
    assert_eq!((&seat["center"], &seat["job"]), (&json!("K2"), &job["id"]));
    assert_eq!(seat["moved"]["reason"], "center_closed");
    let old = server.get(&format!("{first}/students/A1")).json();
    assert_eq!(old["publication"]["replaced_by"], job["id"]);
    let moves = server
        .get(&format!("{mended}/moves?against=in_force"))
        .json();
    assert_eq!(moves["against"], id(&first));
    assert_eq!(field(&moves["items"], "from"), ["K1", "K1"]);

    // Each of these would put students back into the flooded center, or into far cities.
    let stale = server.revise(&first, json!({}));
    assert_contains(&server.get(&stale).text, "not_in_force");
    let rerun = server.post(&format!("{first}/rerun?wait=120"), "");
    assert_eq!(field(&rerun.json()["warnings"], "code"), ["not_in_force"]);
    let rerun = rerun.header("location").to_owned();
    for job in [&stale, &flooded, &first, &rerun] {
        server.publish(job).assert_problem(409, "base_not_in_force");
    }
    assert_eq!(server.delete(&rerun).status, 204);
    let insisted = server.post(&format!("{stale}/publish?insist=true"), "");
    assert_eq!(insisted.json()["publication"]["state"], "in_force");
    let zones = server.get("/zones").json();
    assert_eq!(zones["items"][0]["job_in_force"], id(&stale));
    let jobs = server.get("/jobs").json();
    let states = field(&Value::from(field(&jobs["items"], "publication")), "state");
    assert_eq!(states, ["in_force", "replaced", "draft", "replaced"]);

    server.delete(&stale).assert_problem(409, "in_force");
    let withdraw = |job: &str| server.post(&format!("{job}/withdraw"), "");
    withdraw(&first).assert_problem(409, "not_in_force");
    assert_eq!(withdraw(&stale).json()["publication"]["state"], "withdrawn");
    assert_eq!(server.get("/zones/west/students/A1").status, 404);
    assert_eq!(server.delete(&stale).status, 204);
    let history = server.get("/zones/west/publications").json();
    assert_eq!(history["in_force"], Value::Null);
    let terms = field(&history["items"], "job");
    assert_eq!(terms, [id(&stale), id(&mended), id(&first)]);
}

#[test]
fn a_chain_of_drafts_is_judged_by_the_published_job_that_it_goes_back_to() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    let early = server.revise(&server.revise(&first, json!({})), json!({}));
    assert_eq!(server.publish(&first).status, 200);
    let from_early = server.revise(&early, json!({}));
    assert_eq!(server.get(&from_early).json()["base"], id(&first));
    assert_eq!(server.publish(&early).status, 200);

    let before_flood = server.revise(&early, json!({}));
    let flooded = server.revise(&early, flood());
    assert_eq!(server.publish(&flooded).status, 200);
    let stale = server.revise(&before_flood, json!({}));
    assert_eq!(server.post(&format!("{flooded}/withdraw"), "").status, 200);
    let refused = server.publish(&stale);
    refused.assert_problem(409, "base_not_in_force");
    assert_eq!(server.publish(&server.revise(&flooded, hall())).status, 200);
}

#[test]
fn a_rerun_of_the_job_in_force_may_replace_it() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    server.publish(&first);
    let rerun = server.post(&format!("{first}/rerun?wait=120&seed=1"), "");
    assert_eq!(rerun.json()["warnings"], json!([]));
    let revised = server.revise(rerun.header("location"), flood());
    assert_eq!(server.get(&revised).json()["base"], Value::Null);
    assert_eq!(server.publish(&revised).status, 200);
}

#[test]
fn a_caller_is_told_of_a_flood_after_later_revisions() {
    let server = Server::start("");
    let flooded = server.revise(&server.submit("wait=120", NAMED), flood());
    server.publish(&server.revise(&server.revise(&flooded, hall()), json!({})));
    let moved = &server.get("/zones/west/students/A1").json()["moved"];
    assert_eq!(
        moved["message"],
        "Your earlier center, North Hall, was closed."
    );
}

#[test]
fn a_zone_that_never_publishes_says_nothing_of_it() {
    let server = Server::start("");
    let other = server.post("/zones/east/solve?wait=120", NAMED);
    server.publish(other.header("location"));
    let first = server.submit("wait=120", NAMED);
    let second = server.revise(&server.revise(&first, flood()), hall());
    for path in [
        "",
        "/result",
        "/result?format=csv",
        "/overview",
        "/students/A1",
    ] {
        let text = server.get(&format!("{second}{path}")).text;
        assert_lacks(&text, "publication");
        assert_lacks(&text, "in_force");
    }
    assert_eq!(
        server.get(&format!("{second}/moves")).json()["items"],
        json!([])
    );
}

#[test]
fn every_file_of_a_job_that_is_not_in_force_says_so() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    server.publish(&first);
    let second = server.revise(&first, flood());
    server.publish(&second);
    let third = server.revise(&second, json!({"close_centers": ["T1"]}));
    for path in [
        "result",
        "result?format=csv",
        "result?format=html",
        "result?format=tsv&center=N1",
        "print/attendance",
        "print/door-list",
        "print/admit-cards",
    ] {
        let file = |job: &str| server.get(&format!("{job}/{path}"));
        let replaced = file(&first);
        assert_contains(&replaced.text, "replaced by");
        assert_contains(&replaced.text, id(&second));
        let short_id = &first[first.len() - 8..];
        let name = replaced.header("content-disposition");
        assert_contains(name, &format!("-replaced-{short_id}."));
        assert_contains(&file(&third).text, "draft");
        assert_lacks(&file(&second).text, "draft");
        assert_lacks(&file(&second).text, "replaced");
    }
    for list in ["allotments", "roll", "unallotted", "moves"] {
        let page = server.get(&format!("{first}/{list}")).json();
        assert_eq!(page["publication"]["replaced_by"], id(&second));
    }
    assert_contains(
        &server.get(&format!("{third}/moves?format=csv")).text,
        "draft",
    );
}

#[test]
fn moves_are_against_a_job_of_the_same_zone_only() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    let other = server.post("/zones/east/solve?wait=120", NAMED);
    let against = id(other.header("location"));
    for path in ["moves", "print/admit-cards"] {
        let refused = server.get(&format!("{first}/{path}?against={against}"));
        refused.assert_problem(404, "not_found");
    }
}

#[test]
fn retention_spares_the_job_in_force() {
    spares_the_job_in_force(&Server::start(SHORT_RETENTION));
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn retention_spares_the_job_in_force_on_postgres() {
    spares_the_job_in_force(&on_postgres(&Database::create(), SHORT_RETENTION));
}

/// About four seconds.
const SHORT_RETENTION: &str = "--retention-days 0.00005";

fn spares_the_job_in_force(server: &Server) {
    let first = server.submit("wait=120", NAMED);
    assert_eq!(server.publish(&first).status, 200);
    let later = server.submit("wait=120", NAMED);
    until_true("the later job's erasure", || {
        server.get(&later).status == 404
    });
    assert_eq!(state(server, &first), "in_force");

    let second = server.revise(&first, flood());
    assert_eq!(server.publish(&second).status, 200);
    until_true("the first job's erasure", || {
        server.get(&first).status == 404
    });
    let moves = server
        .get(&format!("{second}/moves?against=in_force"))
        .json();
    assert_eq!(moves["counts"]["new_cards"], 2);
}

#[test]
fn of_revisions_that_race_one_is_published() {
    let server = Server::start("");
    one_wins_each_race([&server, &server]);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn of_revisions_that_race_on_two_replicas_one_is_published() {
    let database = Database::create();
    one_wins_each_race([&on_postgres(&database, ""), &on_postgres(&database, "")]);
}

fn one_wins_each_race(replicas: [&Server; 2]) {
    const ROUNDS: usize = 5;
    let mut in_force = replicas[0].submit("wait=120", NAMED);
    replicas[0].publish(&in_force);
    for _ in 0..ROUNDS {
        let rivals =
            [0, 1, 0, 1].map(|at| (replicas[at], replicas[at].revise(&in_force, json!({}))));
        let start = std::sync::Barrier::new(rivals.len());
        let statuses = std::thread::scope(|scope| {
            let runs = rivals.each_ref().map(|(replica, job)| {
                scope.spawn(|| {
                    start.wait();
                    replica.publish(job).status
                })
            });
            runs.map(|run| run.join().unwrap())
        });
        let winner = statuses.iter().position(|&status| status == 200).unwrap();
        assert_eq!(statuses.iter().filter(|&&it| it == 409).count(), 3);
        in_force = rivals[winner].1.clone();
        for replica in replicas {
            let answering = || replica.get("/zones/west/students/A1").json()["job"].clone();
            until_true("the winner's answer", || answering() == id(&in_force));
        }
    }
    let history = replicas[1].get("/zones/west/publications").json();
    assert_eq!(field(&history["items"], "job").len(), ROUNDS + 1);
}
