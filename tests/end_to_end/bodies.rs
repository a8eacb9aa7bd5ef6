//! The forms that a posted body may take, and the memory that it is given.

use std::io::Read;

use crate::support::{
    ENDLESS, EXAMPLE, STUDENTS, Server, assert_contains, eventually, gzipped, until_true,
};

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

#[test]
fn a_gzipped_file_needs_no_header() {
    let server = Server::start("--workers 0");
    let post = |body: &[u8]| server.send("POST", "/zones/west/solve", &[], body);
    let book = gzipped(include_bytes!("../workbooks/example.xlsx"));
    assert_eq!(post(&book).status, 202);
    assert_eq!(post(&gzipped(EXAMPLE)).status, 202);
    post(&gzipped(gzipped(EXAMPLE))).assert_problem(400, "malformed_body");
}

#[test]
fn a_bare_csv_file_is_told_to_come_in_a_form() {
    let reply = Server::start("").send("POST", SOLVE, &[], STUDENTS.as_bytes());
    reply.assert_problem(400, "malformed_body");
    assert_contains(&reply.text, "-F students=@");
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
fn a_body_that_unpacks_to_more_than_the_memory_is_refused() {
    let server = Server::start(&format!("{LITTLE_MEMORY} --max-body-bytes 1073741824"));
    let body = gzipped(EXAMPLE.to_owned() + &" ".repeat(40_000_000));
    let bare = server.send("POST", SOLVE, &[], &body);
    let in_form = server.form(SOLVE, &[], &[("problem", "zone.json.gz", &body)]);
    for reply in [bare, in_form] {
        reply.assert_problem(413, "too_large");
        assert_contains(&reply.text, "--max-memory-bytes");
    }
}

#[test]
fn json_in_a_form_is_not_refused_for_what_a_table_would_take() {
    let server = Server::start(&format!("{LITTLE_MEMORY} --max-body-bytes 20000000"));
    let padded = EXAMPLE.to_owned() + &" ".repeat(15_000_000);
    let reply = server.form(SOLVE, &[], &[("problem", "zone", padded.as_bytes())]);
    assert_eq!(reply.json()["status"], "succeeded");
}

#[test]
fn bodies_of_unknown_length_that_each_need_most_of_the_budget_all_get_in() {
    let server = Server::start(&format!("{LITTLE_MEMORY} --workers 0"));
    let body = gzipped(EXAMPLE.to_owned() + &" ".repeat(10_000_000));
    let post = || server.send("POST", "/zones/west/solve", &[], &body).status;
    let statuses = std::thread::scope(|scope| {
        let posts = [(); 4].map(|()| scope.spawn(post));
        posts.map(|post| post.join().unwrap())
    });
    assert_eq!(statuses, [202; 4]);
}

#[test]
fn a_result_that_is_larger_than_the_memory_is_not_loaded() {
    let mut students = "Student,Class,Choice 1,Address\n".to_owned();
    for number in 0..25_000 {
        students += &format!("S{number},1,Kochi,{number:x>1000}\n");
    }
    let parts: [(_, _, &[u8]); 2] = [
        ("students", "s.csv", students.as_bytes()),
        ("centers", "c.csv", b"Center,City,Capacity\nK,Kochi,25000"),
    ];
    let first = Server::start("");
    let posted = first.form(&format!("{SOLVE}&keep=Address"), &[], &parts);
    assert_eq!(posted.status, 200, "{}", posted.text);
    let folder = first.folder.clone();
    drop(first);
    let small = Server::start_in(folder, &format!("{LITTLE_MEMORY} --workers 0"));
    let reply = small.get(&format!("{}/allotments", posted.header("location")));
    reply.assert_problem(503, "unavailable");
    assert_contains(&reply.text, "--max-memory-bytes");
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
