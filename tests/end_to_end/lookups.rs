//! Lookups in a large job, which the store answers with no result in memory.

use std::sync::Arc;

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::postgres::{Database, execute};
use crate::stored::edit;
use crate::support::{Server, assert_contains, folder, generated_zone, until_true};

const STUDENTS: usize = 2500;
const NO_CACHE: &str = "--max-cache-bytes 0";
/// A result can then never be loaded again.
const SPOIL_ALLOTMENTS: &str = "DELETE FROM blobs WHERE kind = 'allotment'";

fn answers(server: &Server, under: &str) -> Vec<Value> {
    let ask = |number| server.get(&format!("{under}/students/s{number:07}")).json();
    (1..=STUDENTS).step_by(23).map(ask).collect()
}

#[test]
fn they_need_no_result_and_are_erased_with_the_job() {
    let folder = Arc::new(folder(&[]));
    let start = || Server::start_in(folder.clone(), NO_CACHE);
    let server = need_no_result(start, |sql| edit(&folder.path().join("allot.db"), sql));
    // It fails unless the count is 0.
    edit(
        &server.path("allot.db"),
        "CREATE TABLE counts (left_over CHECK (left_over = 0));
         INSERT INTO counts SELECT COUNT(*) FROM blobs",
    );
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn they_need_no_result_on_postgres() {
    let database = Database::create();
    let start = || Server::start(&format!("--database {} {NO_CACHE}", database.address));
    need_no_result(start, |sql| execute(&database.address, sql));
}

fn need_no_result(start: impl Fn() -> Server, execute: impl Fn(&str)) -> Server {
    let mut server = start();
    let first = server.submit("wait=120&title=JAM", &generated_zone(STUDENTS));
    let options = json!({"on_shortage": "leave_unallotted"});
    let job = server.revise(
        &first,
        json!({"close_centers": ["E0001"], "options": options}),
    );
    server.publish(&job);
    let from_memory = answers(&server, &job);
    assert!(from_memory.iter().any(|it| it["moved"].is_object()));
    let card = server.get(&format!(
        "{job}/print/admit-cards?format=html&student=S0000001"
    ));
    assert_contains(&card.text, "JAM");
    server.until_prepared();
    server.end(Signal::KILL);

    execute(SPOIL_ALLOTMENTS);
    let server = start();
    assert_eq!(
        server.get("/zones/west/students/S0000001/card").text,
        card.text
    );
    assert_eq!(answers(&server, &job), from_memory);
    assert_eq!(answers(&server, "/zones/west"), from_memory);
    let stranger = server.get(&format!("{job}/students/S9999999"));
    stranger.assert_problem(404, "not_found");

    server.post(&format!("{job}/withdraw"), "");
    for job in [&first, &job] {
        let student = format!("{job}/students/S0000001");
        assert_eq!(server.get(&student).status, 200);
        assert_eq!(server.delete(job).status, 204);
        server.get(&student).assert_problem(404, "not_found");
    }
    server
}

fn with_a_job_of_an_earlier_release() -> (Server, String) {
    let mut server = Server::start(NO_CACHE);
    let job = server.submit("wait=120", &generated_zone(STUDENTS));
    server.until_prepared();
    server.end(Signal::KILL);
    let as_it_was = "DELETE FROM blobs WHERE kind = 'answers';
                     UPDATE jobs SET answer_parts = NULL, result_bytes = NULL";
    edit(&server.path("allot.db"), as_it_was);
    (Server::start_in(server.folder.clone(), NO_CACHE), job)
}

fn until_it_prepares(server: &Server) {
    until_true("the preparation", || {
        server.log().contains("lookups prepared")
    });
}

#[test]
fn a_job_of_an_earlier_release_is_prepared_once_it_is_published() {
    let (server, job) = with_a_job_of_an_earlier_release();
    server.publish(&job);
    until_it_prepares(&server);
}

#[test]
fn a_job_of_an_earlier_release_is_prepared_once_it_is_asked_for() {
    let (mut server, job) = with_a_job_of_an_earlier_release();
    let loaded = answers(&server, &job);
    until_it_prepares(&server);
    server.end(Signal::KILL);
    edit(&server.path("allot.db"), SPOIL_ALLOTMENTS);
    let server = Server::start_in(server.folder.clone(), NO_CACHE);
    assert_eq!(answers(&server, &job), loaded);
}
