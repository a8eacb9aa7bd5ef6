//! Keys, and what stands in for them where there are none.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::support::{
    EXAMPLE, Reply, Server, assert_lacks, folder, new_key, read, run, until_true, write,
};

const PUBLIC_PATHS: [&str; 4] = ["/healthz", "/readyz", "/about", "/openapi.yaml"];

pub fn ask(server: &Server, key: &str, method: &str, path: &str) -> Reply {
    let body = if method == "POST" { EXAMPLE } else { "" };
    server.send(method, path, &[("authorization", key)], body.as_bytes())
}

pub struct Operation {
    pub method: String,
    pub pattern: &'static str,
}

/// They come from the spec, so that a new route cannot be left unguarded.
pub fn guarded_operations() -> Vec<Operation> {
    let mut pattern = "";
    let mut operations = Vec::new();
    for line in include_str!("../../openapi.yaml").lines() {
        let key = line.trim_end_matches(':');
        if key.starts_with("  /") {
            pattern = key.trim();
        } else if matches!(key, "    get" | "    post" | "    patch" | "    delete") {
            let method = key.trim().to_uppercase();
            operations.push(Operation { method, pattern });
        }
    }
    operations.retain(|operation| !PUBLIC_PATHS.contains(&operation.pattern));
    assert!(operations.len() >= 15);
    operations
}

/// A path within the zone "north".
fn filled(pattern: &str, job_id: &str) -> String {
    pattern
        .replace("{id}", job_id)
        .replace("{zone}", "north")
        .replace("{chart}", "map")
        .replace("{printout}", "all")
        .replace("{name}", "example.json")
        .replace("{student}", "Student%201")
}

/// A server with four keys, and one job in the zone "north".
struct Guarded {
    server: Server,
    job: Value,
    north: String,
    south: String,
    north_reader: String,
    all_zones: String,
}

impl Guarded {
    fn start() -> Self {
        let folder = Arc::new(folder(&[]));
        let north = new_key(&folder, "north --zones north");
        let south = new_key(&folder, "south --zones south,east");
        let north_reader = new_key(&folder, "portal --zones north --access read");
        let all_zones = new_key(&folder, "all");
        let server = Server::start_in(folder, "--keys-file keys.json --log trace");
        let job = ask(&server, &north, "POST", "/zones/north/solve?wait=120").json();
        Self {
            server,
            job,
            north,
            south,
            north_reader,
            all_zones,
        }
    }

    /// Fills `pattern` in for the one job.
    fn ask(&self, key: &str, method: &str, pattern: &str) -> Reply {
        let path = filled(pattern, self.job["id"].as_str().unwrap());
        ask(&self.server, key, method, &path)
    }

    /// Whatever was asked must not have made, changed or erased a job.
    fn assert_job_is_untouched(&self) {
        let jobs = self.ask(&self.all_zones, "GET", "/jobs").json();
        assert_eq!(jobs["items"], json!([self.job]));
    }
}

#[test]
fn only_the_probes_and_the_docs_answer_without_a_key() {
    let guarded = Guarded::start();
    for Operation { method, pattern } in guarded_operations() {
        for key in ["", "Bearer wrong", "Basic bm9ydGg="] {
            let reply = guarded.ask(key, &method, pattern);
            reply.assert_problem(401, "unauthorized");
        }
    }
    assert_eq!(guarded.server.get("/readyz").status, 200);
    guarded.assert_job_is_untouched();
}

#[test]
fn a_key_reaches_only_its_own_zones() {
    let guarded = Guarded::start();
    let south = &guarded.south;
    for Operation { method, pattern } in guarded_operations() {
        let reply = guarded.ask(south, &method, pattern);
        if pattern == "/jobs" || pattern == "/zones" {
            assert_eq!(reply.json(), json!({"items": [], "next_cursor": null}));
        } else if pattern == "/samples/{name}" {
            assert_eq!(reply.text, EXAMPLE);
        } else if pattern == "/preview" {
            // It is of no zone, unless it names a job.
            let id = guarded.job["id"].as_str().unwrap();
            let of_job = guarded.ask(south, &method, &format!("/preview?revises={id}"));
            of_job.assert_problem(404, "not_found");
        } else if pattern.contains("{id}") {
            let of_no_job = ask(&guarded.server, south, &method, &filled(pattern, "none"));
            assert_eq!(reply.text, of_no_job.text);
        } else {
            reply.assert_problem(403, "forbidden");
        }
    }
    let listed = guarded.ask(south, "GET", "/jobs?zone=north").json();
    assert_eq!(listed["items"], json!([]));
    let metrics = guarded.ask(&guarded.all_zones, "GET", "/metrics");
    assert_eq!(metrics.status, 200);
    guarded.assert_job_is_untouched();
}

#[test]
fn a_key_for_reading_changes_nothing() {
    let guarded = Guarded::start();
    let reader = &guarded.north_reader;
    let student = guarded.ask(reader, "GET", "/jobs/{id}/students/{student}");
    assert_eq!(student.status, 200);
    for Operation { method, pattern } in guarded_operations() {
        if method != "GET" && !pattern.contains("/check") {
            let reply = guarded.ask(reader, &method, pattern);
            reply.assert_problem(403, "forbidden");
        }
    }
    guarded.assert_job_is_untouched();
}

#[test]
fn a_key_is_neither_logged_nor_stored() {
    let guarded = Guarded::start();
    guarded.assert_job_is_untouched();
    let secret = guarded.north.trim_start_matches("Bearer ");
    assert_lacks(&guarded.server.log(), secret);
    assert_lacks(&read(&guarded.server.folder, "keys.json"), secret);
}

#[test]
fn keys_are_reloaded_and_a_broken_file_changes_nothing() {
    // The hash is the published SHA-256 of "abc".
    let hash = "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD";
    let entries = json!([{"name": "old", "sha256": hash, "zones": ["*"], "access": "read"}]);
    let folder = Arc::new(folder(&[("keys.json", &entries.to_string())]));
    let server = Server::start_in(folder.clone(), "--keys-file keys.json");
    let status = |key: &str| ask(&server, key, "GET", "/jobs").status;
    assert_eq!(status("bearer abc"), 200);
    let added = new_key(&folder, "added");
    until_true("the new key", || status(&added) == 200);
    run(&folder, "key new added --keys-file keys.json").assert_status(2);

    let both: Value = serde_json::from_str(&read(&folder, "keys.json")).unwrap();
    write(&folder, "keys.json", "[{");
    let complaint = "the keys stay as they were";
    until_true("the complaint", || server.log().contains(complaint));
    assert_eq!(status("Bearer abc"), 200);
    assert_eq!(status(""), 401);
    run(&folder, "serve --keys-file keys.json").assert_status(2);

    write(&folder, "keys.json", json!([both[1]]).to_string());
    until_true("the withdrawal", || status("Bearer abc") == 401);
    assert_eq!(status(&added), 200);
}

#[test]
fn with_no_keys_another_sites_page_is_refused() {
    let server = Server::start("--allowed-hosts allot.board.example");
    let own = format!("http://{}", server.address);
    for (header, value, status) in [
        ("origin", own.as_str(), 200),
        ("origin", "https://allot.board.example", 200),
        ("origin", "https://other.example", 403),
        ("origin", "http://127.0.0.1:1", 403),
        ("origin", "null", 403),
        ("host", "localhost:8080", 200),
        ("host", "[::1]:8080", 200),
        ("host", "Allot.Board.example", 200),
        ("host", "other.example:8080", 403),
        ("host", "localhost.other.example", 403),
    ] {
        let headers = [(header, value)];
        let solve = "/zones/west/solve?wait=120";
        let posted = server.send("POST", solve, &headers, EXAMPLE.as_bytes());
        assert_eq!(posted.status, status, "{value}");
        let listed = server.send("GET", "/jobs", &headers, b"");
        assert_eq!(listed.status, status, "{value}");
    }
}

#[test]
fn one_zones_key_cannot_take_every_place() {
    let folder = Arc::new(folder(&[]));
    let north = new_key(&folder, "north --zones north");
    let south = new_key(&folder, "south --zones south");
    let server = Server::start_in(folder, "--keys-file keys.json --max-uploads 2");
    let stalled = format!(
        "POST /zones/north/check HTTP/1.1\r\nHost: a\r\nAuthorization: {north}\r\n\
         Content-Length: 9\r\n\r\n{{"
    );
    let _held = [server.hold(&stalled), server.hold(&stalled)];
    until_true("north's refusal", || {
        ask(&server, &north, "POST", "/zones/north/check").status == 429
    });
    let posted = ask(&server, &south, "POST", "/zones/south/solve");
    assert_eq!(posted.status, 202);
}
