//! The solver's side of the pipe.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use rustix::process::{Signal, getpid, kill_process};

use super::frames::{FrameHeader, HEADER_BYTES, Tag};
use crate::formats::packed::{pack_allotment, unpack_zone};
use crate::solver::{self, Event};
use crate::support::subprocess::cap_memory;
use crate::zone::Zone;
use crate::zone::certificate::MAX_CERTIFICATE_BYTES;

/// The hidden subcommand that runs [`run_child`].
pub const CHILD_COMMAND: &str = "solver-process";

/// The parent kills this process at the time limit. So the solver stops earlier by this share of
/// the limit, for CBC to hand over what it has.
const HANDOVER_SHARE: f64 = 0.05;
const MAX_HANDOVER_SECONDS: f64 = 3.0;

/// Solves the zone that comes on standard input, within `max_bytes` of memory.
pub fn run_child(max_bytes: Option<u64>) -> Result<(), Box<dyn Error>> {
    let started = Instant::now();
    if let Some(max_bytes) = max_bytes {
        cap_memory(max_bytes)?;
    }
    let mut pipe = take_standard_output()?;
    let zone = read_zone()?;
    std::thread::spawn(die_with_parent);

    let deadline = started + solving_time(zone.options.time_limit_seconds);
    let solved = solver::solve(&zone, deadline, &mut |event| {
        if send_event(&mut pipe, event).is_err() {
            die();
        }
    });
    match solved {
        Ok(()) => send(&mut pipe, Tag::Done, &[])?,
        Err(failure) => send(&mut pipe, Tag::Failure, &serde_json::to_vec(&failure)?)?,
    }
    Ok(())
}

/// Leaves `/dev/null` in its place, since CBC prints there even when told not to.
fn take_standard_output() -> io::Result<File> {
    let pipe = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    rustix::stdio::dup2_stdout(File::options().write(true).open("/dev/null")?)?;
    Ok(pipe)
}

fn read_zone() -> Result<Zone, Box<dyn Error>> {
    let mut header = [0; HEADER_BYTES];
    io::stdin().read_exact(&mut header)?;
    let mut packed = match FrameHeader::decode(header) {
        Some(header) if header.tag == Tag::Zone => vec![0; header.length],
        _ => return Err("this command is for allot's own use".into()),
    };
    io::stdin().read_exact(&mut packed)?;
    Ok(unpack_zone(&packed)?)
}

fn solving_time(limit_seconds: f64) -> Duration {
    let handover_seconds = (HANDOVER_SHARE * limit_seconds).min(MAX_HANDOVER_SECONDS);
    Duration::from_secs_f64(limit_seconds - handover_seconds)
}

fn send_event(pipe: &mut File, event: Event) -> Result<(), Box<dyn Error>> {
    match event {
        Event::Allotment(allotment) => send(pipe, Tag::Allotment, &pack_allotment(&allotment)?)?,
        Event::Progress(progress) => send(pipe, Tag::Progress, &postcard::to_stdvec(&progress)?)?,
        Event::Failing(failure) => send(pipe, Tag::Failing, &serde_json::to_vec(&failure)?)?,
        Event::Certificate(certificate) => {
            let json = serde_json::to_vec(&certificate)?;
            if json.len() <= MAX_CERTIFICATE_BYTES {
                send(pipe, Tag::Certificate, &json)?;
            }
        }
    }
    Ok(())
}

fn send(pipe: &mut File, tag: Tag, payload: &[u8]) -> io::Result<()> {
    pipe.write_all(&FrameHeader::encode(tag, payload))?;
    pipe.write_all(payload)
}

/// The pipe closes when the parent dies, however it dies.
fn die_with_parent() {
    _ = io::copy(&mut io::stdin(), &mut io::sink());
    die();
}

/// Unlike an exit, this runs none of CBC's destructors while CBC is still at work.
fn die() {
    _ = kill_process(getpid(), Signal::KILL);
}
