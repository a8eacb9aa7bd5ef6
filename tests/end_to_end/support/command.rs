//! Running the binary in a folder of its own.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

use super::checks::assert_contains;

/// A folder that holds these files, each a name and its text.
pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        write(&folder, name, text);
    }
    folder
}

pub fn write(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) {
    fs::write(folder.path().join(name), content).unwrap();
}

/// Of a file that is not text, the parts that are.
pub fn read(folder: &TempDir, name: &str) -> String {
    let bytes = fs::read(folder.path().join(name)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// `line` is split at spaces; `_` within a student's id stands for one.
pub fn allot(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_allot"));
    command.current_dir(folder).env_clear();
    for word in line.split_whitespace() {
        command.arg(word.replace("Student_", "Student "));
    }
    command
}

pub fn run(folder: &TempDir, line: &str) -> Ran {
    allot(folder.path(), line).output().unwrap().into()
}

/// Adds a key to `keys.json`, and returns the value of its `Authorization` header.
pub fn new_key(folder: &TempDir, flags: &str) -> String {
    let ran = run(folder, &format!("key new {flags} --keys-file keys.json"));
    format!("Bearer {}", ran.out.trim())
}

pub fn signal(process: u32, signal: Signal) {
    kill_process(Pid::from_raw(process as i32).unwrap(), signal).unwrap();
}

/// A command that has ended.
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_str(&self.out) {
            Ok(json) => json,
            Err(_) => panic!("{} {}", self.out, self.err),
        }
    }

    #[track_caller]
    pub fn assert_status(&self, status: i32) {
        assert_eq!(self.status, status, "{}", self.err);
    }

    /// It must have exited for bad input, with these words.
    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        self.assert_status(2);
        assert_contains(&self.err, words);
    }
}
