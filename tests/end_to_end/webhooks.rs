//! The service's posts to a listener of the test's own.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use hmac::{Hmac, KeyInit, Mac};
use rustix::process::Signal;
use serde_json::{Value, json};
use sha2::Sha256;

use crate::support::{
    EXAMPLE, Server, allot, assert_contains, assert_lacks, eventually, folder, run, until_true,
};

const SECRET: &[u8] = b"twenty-four bytes of key";

/// What must stay the same when a webhook is tried again.
#[derive(Debug, PartialEq)]
struct Delivered {
    request_line: String,
    id: String,
    body: Value,
}

struct Request {
    line: String,
    headers: HashMap<String, String>,
    body: Vec<u8>,
}

impl Request {
    fn read(socket: &TcpStream) -> Self {
        let mut reader = BufReader::new(socket);
        let mut lines = reader.by_ref().lines().map(Result::unwrap);
        let line = lines.next().unwrap();
        let mut headers = HashMap::new();
        for header in lines.take_while(|line| !line.is_empty()) {
            let (name, value) = header.split_once(": ").unwrap();
            headers.insert(name.to_owned(), value.to_owned());
        }
        let mut body = vec![0; headers["content-length"].parse().unwrap()];
        reader.read_exact(&mut body).unwrap();
        Self {
            line,
            headers,
            body,
        }
    }

    fn is_signed_with(&self, secret: &[u8]) -> bool {
        let id = &self.headers["webhook-id"];
        let timestamp = &self.headers["webhook-timestamp"];
        let mut mac = Hmac::<Sha256>::new_from_slice(secret).unwrap();
        mac.update(format!("{id}.{timestamp}.").as_bytes());
        mac.update(&self.body);
        let expected = format!("v1,{}", BASE64.encode(mac.finalize().into_bytes()));
        let mut signatures = self.headers["webhook-signature"].split(' ');
        signatures.any(|signature| signature == expected)
    }
}

/// Takes one request, checks its signature and answers it.
fn receive(listener: &TcpListener, answer: &str) -> Delivered {
    let (mut socket, _) = eventually("a webhook", || listener.accept().ok());
    let request = Request::read(&socket);
    let response = format!("HTTP/1.1 {answer}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
    socket.write_all(response.as_bytes()).unwrap();
    assert!(request.is_signed_with(SECRET));
    Delivered {
        request_line: request.line,
        id: request.headers["webhook-id"].clone(),
        body: serde_json::from_slice(&request.body).unwrap(),
    }
}

/// Its address holds a token, which must stay out of the log.
fn listener_and_flag() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap();
    let flag = format!("--webhook-url http://{address}/hook?token=t0ken");
    (listener, flag)
}

#[test]
fn a_webhook_needs_a_secret() {
    let (_listener, flag) = listener_and_flag();
    let ran = run(&folder(&[]), &format!("serve {flag}"));
    ran.assert_refused("needs a --webhook-secret");
}

#[test]
fn a_webhook_is_signed_follows_no_redirect_and_outlives_a_restart() {
    let (listener, flag) = listener_and_flag();
    let secret = BASE64.encode(SECRET);
    let flags = format!("{flag} --webhook-secret whsec_{secret} --log trace");
    let mut server = Server::start(&flags);
    let job = server.ended(&server.submit("", EXAMPLE));

    let first = receive(&listener, "307 Temporary Redirect\r\nLocation: /elsewhere");
    let event = json!({"type": "job.succeeded", "timestamp": job["finished_at"], "data": job});
    assert_eq!(first.body, event);
    until_true("the failure", || {
        server.log().contains("will be tried again")
    });
    assert_lacks(&server.log(), "t0ken");
    server.end(Signal::KILL);

    let server = Server::start_in(server.folder.clone(), &flags);
    assert_eq!(receive(&listener, "204 No Content"), first);
    until_true("the count", || {
        let metrics = server.get("/metrics").text;
        metrics.contains("outcome=\"delivered\"} 1")
    });
}

#[test]
fn a_receiver_can_ask_for_a_pause_or_for_no_more_tries() {
    let (listener, flag) = listener_and_flag();
    let server = Server::start(&format!(
        "{flag} --webhook-secret {}",
        BASE64.encode(SECRET)
    ));
    assert_contains(&server.get("/metrics").text, "outcome=\"given_up\"} 0");
    for (answer, logged) in [
        ("429 Too Many Requests\r\nRetry-After: 3600", "seconds=3600"),
        (
            "503 Unavailable\r\nRetry-After: Fri, 01 Jan 2100 00:00:00 GMT",
            "seconds=86400",
        ),
        ("410 Gone", "given up"),
    ] {
        server.submit("", EXAMPLE);
        receive(&listener, answer);
        until_true(logged, || server.log().contains(logged));
    }
}

#[test]
fn each_address_may_have_its_own_secrets() {
    let (own, own_flag) = listener_and_flag();
    let (other, other_flag) = listener_and_flag();
    let [secret, retired] = [SECRET, &[7; 24]].map(|it| BASE64.encode(it));
    let folder = folder(&[]);
    let mut command = allot(folder.path(), &format!("serve {own_flag} {other_flag}"));
    command.env(
        "ALLOT_WEBHOOK_SECRET",
        format!("{retired} {secret},{retired}"),
    );
    let server = Server::spawn(folder.into(), command);
    server.submit("", EXAMPLE);
    let signatures = |listener: &TcpListener| {
        let (socket, _) = eventually("a webhook", || listener.accept().ok());
        let request = Request::read(&socket);
        (
            request.is_signed_with(SECRET),
            request.is_signed_with(&[7; 24]),
        )
    };
    assert_eq!(signatures(&own), (true, true));
    assert_eq!(signatures(&other), (false, true));
}

#[test]
fn a_password_in_the_address_is_decoded() {
    let (listener, flag) = listener_and_flag();
    let flag = flag.replace("://", "://board:p%40ss%2F@");
    let secret = BASE64.encode(SECRET);
    let server = Server::start(&format!("{flag} --webhook-secret whsec_{secret}"));
    server.submit("", EXAMPLE);
    let (socket, _) = eventually("a webhook", || listener.accept().ok());
    let expected = format!("Basic {}", BASE64.encode("board:p@ss/"));
    assert_eq!(Request::read(&socket).headers["authorization"], expected);
}
