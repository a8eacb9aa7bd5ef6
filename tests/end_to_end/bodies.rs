//! The forms that a posted body may take, and the memory that it is given.

use std::io::Read;

use crate::support::{ENDLESS, EXAMPLE, Server, assert_contains, eventually, gzipped, until_true};

const SOLVE: &str = "/zones/west/solve?wait=120";

#[test]
fn a_gzip_body_may_have_several_members_and_any_case() {
    let server = Server::start("");
    let (start, rest) = EXAMPLE.split_at(100);
    let body = [gzipped(start), gzipped(rest)].concat();
    for encoding in ["gzip", "GZIP", "x-gzip"] {
        let job = server.send("POST", SOLVE, &[("content-encoding", encoding)], &body);
        assert_eq!(job.json()["summary"]["objective"], 664);
    }
    let cut = server.send(
        "POST",
        SOLVE,
        &[("content-encoding", "gzip")],
        &body[..body.len() - 9],
    );
    cut.assert_problem(400, "malformed_body");
}

#[test]
fn a_workbook_may_be_the_whole_body() {
    let server = Server::start("");
    let books: [&[u8]; 3] = [
        include_bytes!("../workbooks/example.xlsx"),
        include_bytes!("../workbooks/example.xls"),
        include_bytes!("../workbooks/example.ods"),
    ];
    for book in books {
        let job = server.send("POST", &format!("{SOLVE}&alpha=1000"), &[], book);
        assert_eq!(job.json()["summary"]["objective"], 11_004);
    }
}

/// It leaves a budget of 24 MiB, of which a body may have half.
const LITTLE_MEMORY: &str = "--max-memory-bytes 67108864";

#[test]
fn a_post_past_the_budget_gets_a_429_and_later_gets_in() {
    let server = Server::start(&format!("{LITTLE_MEMORY} --workers 0"));
    let head = |length: usize| {
        format!("POST {SOLVE} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n")
    };
    let greedy = server.hold(&(head(12_500_000) + "{         "));
    let padded = EXAMPLE.to_owned() + &" ".repeat(6_000_000);
    // Its length is not known before it is unpacked.
    let post = || {
        let encoding = [("content-encoding", "gzip")];
        server.send("POST", "/zones/west/solve", &encoding, &gzipped(&padded))
    };
    let refused = eventually("a refusal", || Some(post()).filter(|it| it.status != 202));
    refused.assert_problem(429, "busy");
    let small = server.send("POST", "/zones/west/solve", &[], EXAMPLE.as_bytes());
    assert_eq!(small.status, 202);
    drop(greedy);
    until_true("the memory", || post().status == 202);

    let mut answer = [0; "HTTP/1.1 413".len()];
    server
        .hold(&head(13_000_000))
        .read_exact(&mut answer)
        .unwrap();
    assert_eq!(&answer, b"HTTP/1.1 413");
}

#[test]
#[cfg(target_os = "linux")]
fn a_solver_that_outgrows_the_memory_is_ended_before_the_server_is() {
    let server = Server::start(&format!("{LITTLE_MEMORY} --max-students 200000"));
    let job = server.ended(&server.submit("", &ENDLESS));
    assert_contains(&job.to_string(), "ran out of memory");
    assert_eq!(server.get("/readyz").status, 200);
}

#[test]
fn a_workbook_is_written_where_the_temporary_folder_is_not_there() {
    let folder = crate::support::folder(&[]);
    let mut command = crate::support::allot(folder.path(), "template -o zone.xlsx");
    assert!(command.env("TMPDIR", "missing").status().unwrap().success());
}
