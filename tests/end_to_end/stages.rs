//! The city first and the seat later, and what a portal's key gets of each.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};

use crate::postgres::Database;
use crate::support::{
    EXAM, NAMED, Reply, Server, assert_contains, assert_lacks, field, folder, generated_zone,
    new_key, read, run,
};

fn publish(server: &Server, job: &str, query: &str) -> Reply {
    server.post(&format!("{job}/publish?{query}"), "")
}

fn lookup(server: &Server, student: &str) -> Value {
    server
        .get(&format!("/zones/west/students/{student}"))
        .json()
}

#[test]
fn a_season() {
    goes_from_cities_to_seats(&Server::start(""));
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_season_on_postgres() {
    let database = Database::create();
    goes_from_cities_to_seats(&Server::start(&format!("--database {}", database.address)));
}

fn goes_from_cities_to_seats(server: &Server) {
    let first = server.submit("wait=120&name=First", EXAM);
    let early = server.revise(&first, json!({}));
    let published = publish(server, &first, "reveal=city").json();
    assert_eq!(published["publication"]["reveal"], "city");
    assert_eq!(published["name"], "First");
    let mut slip = lookup(server, "2003");
    slip.as_object_mut().unwrap().remove("publication");
    let sittings = json!([
        {"paper": "Maths", "shift": "FN", "shift_name": "7 February, 09:00"},
        {"paper": "Statistics", "shift": "AN", "shift_name": "7 February, 14:00"},
    ]);
    let expected = json!({"student": "2003", "class": 2, "center": null, "city": "Kochi",
        "preference": 1, "sittings": sittings, "explanation": [], "job": published["id"]});
    assert_eq!(slip, expected);
    // It was made before the announcement, and so is not bound by it.
    publish(server, &early, "").assert_problem(409, "base_not_in_force");

    let closing = json!({"close_centers": ["K1"]}).to_string();
    let short = server.post(&format!("{first}/revise?wait=120"), &closing);
    assert_eq!(short.json()["error"]["code"], "not_enough_seats");
    let with_seats = format!("{}/add-seats?wait=120", short.header("location"));
    let with_seats = server.post(&with_seats, "").header("location").to_owned();
    let later = server.revise(&with_seats, json!({}));
    let cautions = server.get(&format!("{later}/cautions")).json();
    assert_eq!(field(&cautions["items"], "code"), ["seats_added"]);

    let hall = json!({"id": "extra-1", "name": "Hill School"});
    let last = server.revise(&later, json!({"centers": [hall]}));
    let moves = server.get(&format!("{last}/moves?against=in_force")).json();
    assert_eq!(moves["items"], json!([]));
    let rival = server.revise(&first, json!({}));
    assert_eq!(publish(server, &last, "").json()["cautions"], json!([]));
    let card = lookup(server, "2003");
    assert_eq!(card["center_name"], "Hill School");
    assert_eq!(field(&card["sittings"], "shift"), ["FN", "AN"]);
    assert_eq!(card["moved"], Value::Null);
    let reissued = |papers| server.get(&format!("{last}/print/{papers}?reissue=true"));
    assert_eq!(reissued("admit-cards").text.lines().count(), 1 + 12);
    assert_lacks(&reissued("city-slips").text, "2003");

    publish(server, &rival, "").assert_problem(409, "base_not_in_force");
    publish(server, &last, "reveal=city").assert_problem(409, "seats_revealed");
    let after = server.get(&server.revise(&last, json!({}))).json();
    assert_eq!(after["summary"]["kept"], 12);
    let history = server.get("/zones/west/publications").json();
    assert_eq!(
        field(&history["items"], "reveal"),
        [Value::Null, json!("city")]
    );
}

#[test]
fn a_draft_that_deals_anew_is_outdated_once_the_seats_are_out() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    publish(&server, &first, "reveal=city");
    let cautions_of_first = || server.get(&format!("{first}/cautions")).json()["items"].take();
    assert_eq!(cautions_of_first(), json!([]));
    let draft = server.revise(&first, json!({}));
    let cautions = cautions_of_first();
    assert_contains(&cautions.to_string(), draft.trim_start_matches("/jobs/"));
    assert_eq!(server.publish(&first).json()["cautions"], cautions);
    assert_eq!(cautions_of_first(), json!([]));
    assert_eq!(lookup(&server, "A1")["center"], "K1");
    let cautions = server.get(&format!("{draft}/cautions")).json();
    assert_eq!(field(&cautions["items"], "code"), ["not_in_force"]);
    server
        .publish(&draft)
        .assert_problem(409, "base_not_in_force");
}

#[test]
fn a_rerun_allows_the_moves_of_a_revision_that_failed() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    publish(&server, &first, "reveal=city");
    let shrink = json!({"centers": [{"id": "K1", "capacity": 1}]}).to_string();
    let short = server.post(&format!("{first}/revise?wait=120"), &shrink);
    let rerun = format!(
        "{}/rerun?wait=120&allow_moves=true",
        short.header("location")
    );
    let job = server.post(&rerun, "").header("location").to_owned();
    let published = publish(&server, &job, "reveal=city").json();
    assert_eq!(
        field(&published["cautions"], "code"),
        ["announcement_broken"]
    );
    let moves = server.get(&format!("{job}/moves")).json();
    assert_eq!(field(&moves["items"], "reason"), ["city_shrank"]);
    assert_lacks(&lookup(&server, "A2").to_string(), "North Hall");
}

#[test]
fn a_lookup_key_gets_only_the_columns_that_are_published() {
    let folder = Arc::new(folder(&[]));
    let board = new_key(&folder, "board");
    let portal = new_key(&folder, "portal --access lookup");
    let server = Server::start_in(folder.clone(), "--keys-file keys.json");
    let send = |key: &str, method, path: &str, body: &str| {
        server.send(method, path, &[("authorization", key)], body.as_bytes())
    };
    let solved = send(&board, "POST", "/zones/west/solve?wait=120", NAMED);
    let job = solved.header("location");
    let columns_after = |query: &str, key: &str| {
        let published = send(&board, "POST", &format!("{job}/publish?{query}"), "");
        assert_eq!(published.status, 200, "{}", published.text);
        let answer = send(key, "GET", "/zones/west/students/A1", "").json();
        json!([answer["columns"], answer["center_columns"]])
    };
    let (name, address) = (
        json!({"name": "Asha"}),
        json!({"address": "1 Harbour Road"}),
    );
    let both = "reveal=city&columns=NAME,address";
    assert_eq!(columns_after(both, &portal), json!([name, null]));
    assert_eq!(columns_after("", &portal), json!([null, null]));
    assert_eq!(columns_after("", &board), json!([name, address]));
    assert_eq!(
        columns_after("columns=address", &portal),
        json!([null, address])
    );

    let misspelt = send(&board, "POST", &format!("{job}/publish?columns=nam"), "");
    misspelt.assert_problem(400, "invalid_request");
    let by_job = send(&portal, "GET", &format!("{job}/students/A1"), "");
    by_job.assert_problem(403, "forbidden");
}

#[test]
fn the_address_of_a_center_can_be_published_without_that_of_a_student() {
    let folder = Arc::new(folder(&[]));
    let board = new_key(&folder, "board");
    let portal = new_key(&folder, "portal --access lookup");
    let server = Server::start_in(folder.clone(), "--keys-file keys.json");
    let send = |key: &str, method, path: &str, body: &str| {
        server.send(method, path, &[("authorization", key)], body.as_bytes())
    };
    let problem = NAMED.replace(r#""Asha""#, r#""Asha", "address": "9 Home Street""#);
    let solved = send(&board, "POST", "/zones/west/solve?wait=120", &problem);
    let publish = |columns: &str| {
        let path = format!("{}/publish?columns={columns}", solved.header("location"));
        send(&board, "POST", &path, "")
    };
    for (columns, expected) in [
        ("centres:Address", [false, true]),
        ("students:address", [true, false]),
        ("students:address,centers:address", [true, true]),
    ] {
        assert_eq!(publish(columns).status, 200);
        for path in ["/zones/west/students/A1", "/zones/west/students/A1/card"] {
            let text = send(&portal, "GET", path, "").text;
            let shown = ["Home Street", "Harbour Road"].map(|it| text.contains(it));
            assert_eq!(shown, expected, "{columns} at {path}");
        }
    }
    publish("address").assert_problem(400, "invalid_request");
    publish("centers:name").assert_problem(400, "invalid_request");
}

#[test]
fn no_distance_and_no_nearer_center_betrays_a_seat() {
    let server = Server::start("");
    let center = |id, latitude| {
        json!({"id": id, "city": "Pune", "capacity": 1,
               "latitude": latitude, "longitude": 73})
    };
    let student = |id| {
        json!({"id": id, "preferences": ["Nashik", "Pune"], "latitude": 18,
        "longitude": 73, "barred_centers": ["HALL-BARRED"]})
    };
    let mut barred = center("HALL-BARRED", 20.0);
    barred["city"] = json!("Nashik");
    let problem = json!({
        "centers": [center("HALL-NEAR", 18.1), center("HALL-FAR", 18.2), barred],
        "students": [student("a"), student("b")],
        "options": {"within_city": "nearest", "max_trip_km": 15},
    });
    let job = server.submit("wait=120", &problem.to_string());
    publish(&server, &job, "reveal=city");
    let [mut a, mut b] = ["a", "b"].map(|student| lookup(&server, student));
    assert_eq!(a["explanation"][0]["code"], "no_center_suits");
    assert_lacks(&a.to_string(), "HALL");
    // They sit in different centers, and nothing but their ids tells them apart.
    a["student"].take();
    b["student"].take();
    assert_eq!(a, b);
}

#[test]
fn no_answer_mixes_two_publications() {
    let server = Server::start("");
    // Large enough for its answers to be prepared in the store.
    let first = server.submit("wait=120", &generated_zone(20_000));
    publish(&server, &first, "reveal=city");
    let second = server.revise(&first, json!({}));
    server.until_prepared();
    let is_published = AtomicBool::new(false);
    let ask_until_published = || loop {
        let is_last = is_published.load(Ordering::SeqCst);
        let answer = lookup(&server, "S0000007");
        let is_second = second.ends_with(answer["job"].as_str().unwrap());
        assert_eq!(answer["publication"]["state"], "in_force");
        assert_eq!(answer["publication"]["reveal"].is_null(), is_second);
        assert_eq!(answer["center"].is_string(), is_second);
        if is_last {
            assert!(is_second);
            return;
        }
    };
    std::thread::scope(|threads| {
        for _ in 0..4 {
            threads.spawn(ask_until_published);
        }
        server.publish(&second);
        is_published.store(true, Ordering::SeqCst);
    });
}

#[test]
fn a_job_is_named_and_renamed() {
    let server = Server::start("");
    let job = server.submit("wait=120&name=%20Round%201", NAMED);
    assert_eq!(server.get("/jobs").json()["items"][0]["name"], "Round 1");
    let rename = |body: Value| server.send("PATCH", &job, &[], body.to_string().as_bytes());
    assert_eq!(rename(json!({"name": "<b>पुणे"})).json()["name"], "<b>पुणे");
    rename(json!({"name": "a\u{0}b"})).assert_problem(400, "invalid_request");
    rename(json!({"title": "a"})).assert_problem(400, "malformed_body");
    assert_eq!(rename(json!({"name": null})).json()["name"], Value::Null);
}

#[test]
fn the_commands_do_the_same() {
    let changes = json!({"centers": [{"id": "K1", "capacity": 1}]}).to_string();
    let folder = folder(&[("zone.json", NAMED), ("changes.json", &changes)]);
    run(&folder, "solve zone.json -o first.json").assert_status(0);
    let slip = run(&folder, "explain zone.json first.json A1 --reveal city").json();
    assert_eq!(
        json!([slip["city"], slip["center"]]),
        json!(["Kochi", null])
    );

    let revise = "revise zone.json first.json changes.json --announced city";
    assert_contains(&run(&folder, revise).err, "allow_moves");
    for result in ["second.json", "second.csv", "second.xlsx"] {
        let flags = format!("--allow-moves -o {result} --revised-problem revised.json");
        run(&folder, &format!("{revise} {flags}")).assert_status(0);
        // A2 is turned away by Thrissur, which keeps the lower A3: only the announcement allows it.
        let verdict = run(&folder, &format!("check revised.json {result}")).json();
        assert_eq!(verdict["valid"], true, "{verdict}");
        assert_eq!(verdict["summary"]["announced"], 3);
    }
    assert_contains(&read(&folder, "second.json"), "city_shrank");
}
