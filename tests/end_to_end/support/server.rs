//! A server on a free port of loopback, which ends with its test.

use std::fs::File;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::time::Duration;

use rustix::process::Signal;
use serde_json::Value;
use tempfile::TempDir;

use super::checks::{PATIENCE, eventually, until_true};
use super::command::{allot, folder, read, signal};
use super::reply::Reply;

/// Longer than any `wait` that a test asks for.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(180);

pub struct Server {
    pub process: Child,
    pub folder: Arc<TempDir>,
    pub address: String,
}

impl Server {
    pub fn start(flags: &str) -> Self {
        Self::start_in(Arc::new(folder(&[])), flags)
    }

    pub fn start_in(folder: Arc<TempDir>, flags: &str) -> Self {
        Self::launch(folder, &format!("serve {flags}"))
    }

    /// `line` is a whole command, which may be a worker's.
    pub fn launch(folder: Arc<TempDir>, line: &str) -> Self {
        let command = allot(folder.path(), line);
        Self::spawn(folder, command)
    }

    pub fn spawn(folder: Arc<TempDir>, mut command: Command) -> Self {
        let log = File::create(folder.path().join("log")).unwrap();
        let process = command
            .env("ALLOT_LISTEN", "127.0.0.1:0")
            .stderr(log)
            .spawn()
            .unwrap();
        let mut server = Self {
            process,
            folder,
            address: String::new(),
        };
        server.address = eventually("the server's address", || server.logged_address());
        server
    }

    fn logged_address(&mut self) -> Option<String> {
        assert_eq!(self.process.try_wait().unwrap(), None, "{}", self.log());
        let log = self.log();
        let (_, rest) = log.split_once("listening on http://")?;
        let (address, _) = rest.split_once([' ', '"'])?;
        Some(address.to_owned())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn log(&self) -> String {
        read(&self.folder, "log")
    }

    /// Any text in the files of its SQLite store, erased or not.
    pub fn stored_text(&self) -> String {
        read(&self.folder, "allot.db") + &read(&self.folder, "allot.db-wal")
    }

    pub fn end(&mut self, how: Signal) -> ExitStatus {
        signal(self.process.id(), how);
        self.process.wait().unwrap()
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .timeout_global(Some(REQUEST_TIMEOUT))
            .build()
            .new_agent();
        let mut request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("http://{}{path}", self.address));
        for &(name, value) in headers {
            request = request.header(name, value);
        }
        Reply::read(agent.run(request.body(body).unwrap()).unwrap())
    }

    /// Sends these bytes, and returns all that comes back until the server closes the connection.
    pub fn raw(&self, request: &str) -> String {
        let mut answer = String::new();
        _ = self.hold(request).read_to_string(&mut answer);
        answer
    }

    /// Sends these bytes, and leaves the connection open.
    pub fn hold(&self, request: &str) -> TcpStream {
        let mut socket = TcpStream::connect(&self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket.write_all(request.as_bytes()).unwrap();
        socket
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], b"")
    }

    pub fn get_as(&self, path: &str, accept: &str) -> Reply {
        self.send("GET", path, &[("accept", accept)], b"")
    }

    pub fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, &[], b"")
    }

    pub fn post(&self, path: &str, body: &str) -> Reply {
        let headers = [("content-type", "application/json")];
        self.send("POST", path, &headers, body.as_bytes())
    }

    /// Each part is its name, its file's name or nothing, and its bytes. No two forms have the same
    /// boundary.
    pub fn form(
        &self,
        path: &str,
        headers: &[(&str, &str)],
        parts: &[(&str, &str, &[u8])],
    ) -> Reply {
        let boundary = uuid::Uuid::now_v7();
        let mut body = Vec::new();
        for &(name, file, bytes) in parts {
            let mut head = format!("Content-Disposition: form-data; name=\"{name}\"");
            if !file.is_empty() {
                head += &format!("; filename=\"{file}\"");
            }
            body.extend(format!("--{boundary}\r\n{head}\r\n\r\n").bytes());
            body.extend(bytes);
            body.extend(b"\r\n");
        }
        body.extend(format!("--{boundary}--\r\n").bytes());
        let content_type = format!("multipart/form-data; boundary={boundary}");
        let mut headers = headers.to_vec();
        headers.push(("content-type", &content_type));
        self.send("POST", path, &headers, &body)
    }

    /// Posts a problem, and returns the path of its job.
    pub fn submit(&self, query: &str, problem: &str) -> String {
        let reply = self.post(&format!("/zones/west/solve?{query}"), problem);
        assert!(matches!(reply.status, 200 | 202), "{}", reply.text);
        reply.header("location").to_owned()
    }

    /// Posts changes, waits for the revision's end, and returns its path.
    pub fn revise(&self, job: &str, changes: Value) -> String {
        let reply = self.post(&format!("{job}/revise?wait=120"), &changes.to_string());
        assert_eq!(reply.json()["status"], "succeeded", "{}", reply.text);
        reply.header("location").to_owned()
    }

    /// Waits until every large job's lookups can be answered from the store.
    pub fn until_prepared(&self) {
        until_true("the lookups' preparation", || {
            self.get("/metrics")
                .text
                .contains("allot_lookups_unprepared 0")
        });
    }

    pub fn publish(&self, job: &str) -> Reply {
        self.post(&format!("{job}/publish"), "")
    }

    /// Waits for the job's end, and returns the job.
    pub fn ended(&self, job: &str) -> Value {
        self.get(&format!("{job}?wait=120")).json()
    }

    /// Waits until the job reports something other than `null` at this pointer.
    pub fn until(&self, job: &str, pointer: &str) {
        until_true(pointer, || {
            let job = self.get(job).json();
            job.pointer(pointer).is_some_and(|value| !value.is_null())
        });
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
