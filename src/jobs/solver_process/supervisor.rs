//! The parent's side of the pipe, which keeps the deadline.

use std::io;
use std::process::Stdio;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::process::{Child, ChildStdout, Command};
use tokio_util::sync::CancellationToken;

use super::child::CHILD_COMMAND;
use super::frames::{FrameHeader, HEADER_BYTES, Tag};
use super::verify::{Solved, verify, verify_failure};
use crate::jobs::tasks::blocking;
use crate::solver::{Progress, Stage};
use crate::support::subprocess;
use crate::zone::{
    Failure, FailureCode, Formulation, OnShortage, Options, Warning, WarningCode, Zone,
};

/// How long a stop waits for the first allotment.
const STOP_PATIENCE: Duration = Duration::from_secs(10);
const MEMORY_PAUSE: Duration = Duration::from_millis(20);

pub struct MemoryLimit<'a> {
    /// The solver aborts where it would need more.
    pub max_bytes: u64,
    /// It is asked over and over, with the id of the solver's process, whether that may go on.
    pub allows: &'a mut (dyn FnMut(u32) -> bool + Send),
}

enum SolverExit {
    Done,
    Failed(Failure),
    OutOfTime,
    Stopped,
    /// How it ended, in words that follow "The solver".
    Crashed(String),
}

/// What the child has said so far.
struct Conversation<'r> {
    packed_allotment: Option<Vec<u8>>,
    certificate: Option<Vec<u8>>,
    progress: Progress,
    failure: Option<Failure>,
    /// Cancelled once a failure has come, or an allotment and the progress that is true of it.
    has_answer: CancellationToken,
    report: &'r (dyn Fn(Progress) + Sync),
}

/// Solves `zone`, which is also given packed, within any `memory`. `stop` asks for the best
/// allotment so far. Dropping the future kills the solver.
pub async fn supervise(
    zone: Zone,
    packed_zone: Vec<u8>,
    memory: Option<MemoryLimit<'_>>,
    stop: &CancellationToken,
    report: impl Fn(Progress) + Sync,
) -> Result<Solved, Failure> {
    let max_bytes = memory.as_ref().map(|memory| memory.max_bytes);
    let child =
        spawn(max_bytes).map_err(|error| crashed(&format!("could not be started: {error}")))?;
    let mut conversation = Conversation {
        packed_allotment: None,
        certificate: None,
        progress: Progress::default(),
        failure: None,
        has_answer: CancellationToken::new(),
        report: &report,
    };
    let time_limit = Duration::from_secs_f64(zone.options.time_limit_seconds);
    let exit = conversation
        .run(child, packed_zone, time_limit, memory, stop)
        .await;
    conversation.conclude(zone, exit).await
}

fn spawn(max_bytes: Option<u64>) -> io::Result<Child> {
    let mut command = Command::from(subprocess::command(CHILD_COMMAND)?);
    if let Some(max_bytes) = max_bytes {
        command.arg(max_bytes.to_string());
        // Its last words would not be in the log's format, and a panic's could name a student.
        command.stderr(Stdio::null());
    }
    // A group of its own keeps a terminal's Ctrl-C from reaching it.
    command.process_group(0).kill_on_drop(true).spawn()
}

impl Conversation<'_> {
    /// Listens to the child until it ends or has to, and then kills it.
    async fn run(
        &mut self,
        mut child: Child,
        packed_zone: Vec<u8>,
        time_limit: Duration,
        memory: Option<MemoryLimit<'_>>,
        stop: &CancellationToken,
    ) -> SolverExit {
        let has_answer = self.has_answer.clone();
        let stopped = async {
            stop.cancelled().await;
            _ = tokio::time::timeout(STOP_PATIENCE, has_answer.cancelled()).await;
        };
        let is_limited = memory.is_some();
        let too_large = outgrows(child.id(), memory);
        let exit = tokio::select! {
            exit = self.exchange(&mut child, packed_zone) => exit,
            () = tokio::time::sleep(time_limit) => Ok(SolverExit::OutOfTime),
            () = too_large => Ok(SolverExit::Crashed("ran out of memory".into())),
            () = stopped => Ok(SolverExit::Stopped),
        };
        _ = child.start_kill();
        match exit {
            Ok(exit) => {
                // Freeing a large process takes a while, and the checker waits for that only where
                // it needs the memory.
                let freeing = tokio::spawn(async move { child.wait().await });
                if is_limited {
                    _ = freeing.await;
                }
                exit
            }
            Err(pipe_error) => match child.wait().await {
                Ok(status) => SolverExit::Crashed(format!("died ({status})")),
                Err(_) => SolverExit::Crashed(format!("died ({pipe_error})")),
            },
        }
    }

    async fn exchange(
        &mut self,
        child: &mut Child,
        packed_zone: Vec<u8>,
    ) -> io::Result<SolverExit> {
        let input = child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        let output = child.stdout.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        let header = FrameHeader::encode(Tag::Zone, &packed_zone);
        input.write_all(&header).await?;
        input.write_all(&packed_zone).await?;
        drop(packed_zone);
        loop {
            let header = read_header(output).await?;
            let payload = read_payload(output, header.length).await?;
            match header.tag {
                Tag::Allotment => self.packed_allotment = Some(payload),
                Tag::Certificate => self.certificate = Some(payload),
                Tag::Progress => self.note_progress(&payload)?,
                Tag::Failing => {
                    self.failure = Some(serde_json::from_slice(&payload)?);
                    self.has_answer.cancel();
                }
                Tag::Failure => return Ok(SolverExit::Failed(serde_json::from_slice(&payload)?)),
                Tag::Done => return Ok(SolverExit::Done),
                Tag::Zone => return Err(io::ErrorKind::InvalidData.into()),
            }
        }
    }

    fn note_progress(&mut self, payload: &[u8]) -> io::Result<()> {
        self.progress = postcard::from_bytes(payload).map_err(io::Error::other)?;
        (self.report)(self.progress);
        if self.packed_allotment.is_some() {
            self.has_answer.cancel();
        }
        Ok(())
    }

    /// Has the last allotment checked, or says why there is none.
    async fn conclude(self, zone: Zone, exit: SolverExit) -> Result<Solved, Failure> {
        let certificate = self.certificate;
        let has_failed = matches!(exit, SolverExit::Failed(_));
        let Some(packed_allotment) = self.packed_allotment.filter(|_| !has_failed) else {
            let so_far = self.failure.filter(|_| !has_failed);
            let failure = so_far.unwrap_or_else(|| why_no_allotment(exit, &zone.options));
            return Err(blocking(move || verify_failure(&zone, failure, certificate)).await);
        };
        (self.report)(Progress {
            stage: Stage::Checking,
            ..self.progress
        });
        let proof = self.progress.proof;
        let check = move || verify(zone, packed_allotment, proof, certificate);
        let mut solved = blocking(check).await?;
        if let SolverExit::Crashed(how) = exit {
            solved.warnings.push(Warning {
                code: WarningCode::SolverCrashed,
                message: format!("The solver {how}. This is the best allotment that it had found."),
            });
        }
        Ok(solved)
    }
}

/// Never ends, unless the process may not go on.
async fn outgrows(process: Option<u32>, memory: Option<MemoryLimit<'_>>) {
    let (Some(process), Some(memory)) = (process, memory) else {
        return std::future::pending().await;
    };
    while (memory.allows)(process) {
        tokio::time::sleep(MEMORY_PAUSE).await;
    }
}

async fn read_header(output: &mut ChildStdout) -> io::Result<FrameHeader> {
    let mut bytes = [0; HEADER_BYTES];
    output.read_exact(&mut bytes).await?;
    FrameHeader::decode(bytes).ok_or_else(|| io::ErrorKind::InvalidData.into())
}

/// The buffer grows as the bytes come, so that a damaged length allocates nothing.
async fn read_payload(output: &mut ChildStdout, length: usize) -> io::Result<Vec<u8>> {
    let mut payload = Vec::new();
    output.take(length as u64).read_to_end(&mut payload).await?;
    if payload.len() < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(payload)
}

fn why_no_allotment(exit: SolverExit, options: &Options) -> Failure {
    match exit {
        SolverExit::Failed(failure) => failure,
        SolverExit::Crashed(how) => crashed(&how),
        SolverExit::Stopped => nothing_found("The job was stopped", options),
        SolverExit::Done | SolverExit::OutOfTime => {
            let why = format!("The limit of {} s ran out", options.time_limit_seconds);
            nothing_found(&why, options)
        }
    }
}

fn crashed(how: &str) -> Failure {
    let message = format!(
        "The solver {how}. Try again, and see that it has enough memory (--max-solver-bytes and \
         --max-memory-bytes)."
    );
    Failure::new(FailureCode::SolverCrashed, message)
}

fn nothing_found(why: &str, options: &Options) -> Failure {
    let other_way = if options.model == Formulation::ReddyGoel {
        ", or use the model compact"
    } else if options.on_shortage == OnShortage::Fail {
        ", or set on_shortage to leave_unallotted, which need not seat everyone"
    } else {
        ""
    };
    let message = format!(
        "{why} with no allotment found and none proven impossible. Allow more time{other_way}."
    );
    Failure::new(FailureCode::TimeLimit, message)
}
