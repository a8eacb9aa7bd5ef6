//! Both ends of the pipe to the process that reads a workbook.

use std::io::{self, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{self, Stdio};

use rustix::process::Resource;

use super::answer::{WorkbookAnswer, WorkbookError};
use super::sheets::read_sheets;
use crate::support::subprocess;

/// The hidden subcommand that runs [`run_workbook_child`].
pub const WORKBOOK_COMMAND: &str = "workbook-process";

/// The process needs this much with an empty workbook.
const BASE_MEMORY_BYTES: u64 = 8 << 20;
/// Some formats are loaded whole, at several times their size. That much is allowed for small ones.
const LOADED_FACTOR: u64 = 8;
const MAX_LOADED_BYTES: u64 = 256 << 20;
const MIN_CPU_SECONDS: u64 = 30;
/// A tenth of what a slow core reads.
const BYTES_A_SECOND: u64 = 4 << 20;
/// How the child ends on an I/O error, which is what a failed allocation can become.
const EXIT_ON_ERROR: i32 = 1;

/// How workbooks are read. The default starts this program again, so a program that lacks
/// [`WORKBOOK_COMMAND`] needs another.
#[derive(Clone, Copy, Debug)]
pub struct WorkbookReader {
    pub read: fn(bytes: Vec<u8>, max_bytes: u64) -> WorkbookAnswer,
}

impl Default for WorkbookReader {
    fn default() -> Self {
        // The program of the unit tests has no subcommands.
        if cfg!(test) {
            return Self {
                read: |bytes, max_bytes| read_sheets(&bytes, max_bytes),
            };
        }
        Self {
            read: read_in_child,
        }
    }
}

/// The most that a reading within `max_bytes` takes, in the child and for its answer.
pub fn memory_to_read(max_bytes: u64) -> u64 {
    working_memory(max_bytes).saturating_add(max_bytes)
}

fn working_memory(max_bytes: u64) -> u64 {
    let loaded = max_bytes
        .saturating_mul(LOADED_FACTOR)
        .min(MAX_LOADED_BYTES);
    max_bytes.max(loaded).saturating_add(BASE_MEMORY_BYTES)
}

fn read_in_child(bytes: Vec<u8>, max_bytes: u64) -> WorkbookAnswer {
    let output = run_child(bytes, max_bytes);
    let output = output.map_err(|error| WorkbookError::NoProcess(error.to_string()))?;
    if let Ok(answer) = postcard::from_bytes(&output.stdout) {
        return answer;
    }
    if output.status.signal().is_some() || output.status.code() == Some(EXIT_ON_ERROR) {
        Err(WorkbookError::TooLarge)
    } else {
        Err(WorkbookError::Damaged)
    }
}

fn run_child(bytes: Vec<u8>, max_bytes: u64) -> io::Result<process::Output> {
    let mut command = subprocess::command(WORKBOOK_COMMAND)?;
    let mut child = command.stderr(Stdio::null()).spawn()?;
    if let Some(mut input) = child.stdin.take() {
        // If the child dies before it has read all of this, its status says why.
        _ = input.write_all(&max_bytes.to_le_bytes());
        _ = input.write_all(&bytes);
    }
    drop(bytes);
    child.wait_with_output()
}

/// Takes the limit and the workbook on standard input, and answers on standard output.
pub fn run_workbook_child() -> io::Result<()> {
    let mut limit = [0; size_of::<u64>()];
    io::stdin().read_exact(&mut limit)?;
    let max_bytes = u64::from_le_bytes(limit);
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    bytes.shrink_to_fit();

    subprocess::cap_memory(working_memory(max_bytes).saturating_add(bytes.len() as u64))?;
    subprocess::limit(Resource::Cpu, MIN_CPU_SECONDS + max_bytes / BYTES_A_SECOND)?;

    let answer = read_sheets(&bytes, max_bytes);
    let mut out = postcard::to_io(&answer, io::stdout().lock()).map_err(io::Error::other)?;
    out.flush()
}
