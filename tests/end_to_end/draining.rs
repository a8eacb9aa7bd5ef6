//! A server that is told to stop, or whose database stops taking writes.

use std::io::{Read, Write};
use std::net::TcpStream;

use rustix::process::Signal;

use crate::postgres::{Database, execute};
use crate::support::{EXAMPLE, Server, assert_contains, assert_lacks, signal, until_true};

#[test]
fn a_replica_takes_requests_while_it_lingers() {
    let mut server = Server::start("--workers 0 --linger-seconds 600 --drain-seconds 600");
    signal(server.process.id(), Signal::TERM);
    until_true("the drain", || server.get("/readyz").status == 503);
    let posted = server.post("/zones/west/solve", EXAMPLE);
    assert_eq!((posted.status, posted.header("connection")), (202, "close"));
    assert!(server.end(Signal::TERM).success());
}

#[test]
fn a_replica_lingers_no_longer_than_it_drains() {
    let mut server = Server::start("--linger-seconds 600 --drain-seconds 0");
    signal(server.process.id(), Signal::TERM);
    until_true("the end", || server.process.try_wait().unwrap().is_some());
}

#[test]
fn an_upload_that_has_begun_is_finished_after_the_listener_has_closed() {
    let mut server = Server::start("--workers 0 --drain-seconds 600");
    let (start, rest) = EXAMPLE.split_at(20);
    let length = EXAMPLE.len();
    let mut upload = server.hold(&format!(
        "POST /zones/west/solve HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n\
         {start}"
    ));
    signal(server.process.id(), Signal::TERM);
    until_true("the close", || TcpStream::connect(&server.address).is_err());
    // That is longer than the least time that open requests get.
    std::thread::sleep(std::time::Duration::from_secs(5));
    upload.write_all(rest.as_bytes()).unwrap();
    let mut answer = String::new();
    upload.read_to_string(&mut answer).unwrap();
    assert_contains(&answer, "202 Accepted");
    assert!(server.process.wait().unwrap().success());
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_server_is_not_ready_while_its_database_takes_no_writes() {
    let database = Database::create();
    let address = format!("{}&sslpassword=s3cret", database.address);
    let server = Server::start(&format!("--database {address}"));
    let job = server.submit("wait=120", EXAMPLE);
    let set_read_only = |switch: &str| {
        let statements = format!(
            "COMMIT; BEGIN READ WRITE;
             DO $$ BEGIN EXECUTE format(
                 'ALTER DATABASE %I SET default_transaction_read_only = {switch}',
                 current_database()); END $$;
             COMMIT"
        );
        execute(&database.address, &statements);
    };
    set_read_only("on");
    execute(
        &database.address,
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
         WHERE datname = current_database() AND pid <> pg_backend_pid()",
    );
    until_true("the probe", || server.get("/readyz").status == 503);
    until_true("the result", || {
        server.get(&format!("{job}/result")).status == 200
    });

    set_read_only("off");
    until_true("a post", || {
        server.post("/zones/west/solve", EXAMPLE).status == 202
    });
    assert_eq!(server.get("/readyz").status, 200);
    assert_lacks(&server.log(), "s3cret");
}
