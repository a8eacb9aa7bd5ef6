//! Work that can abort or take any amount of memory runs in another process of this same program.

use std::io;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

/// Runs a hidden subcommand, with pipes to its input and from its output.
pub fn command(subcommand: &str) -> io::Result<Command> {
    let name = std::env::current_exe()?;
    let program = if cfg!(target_os = "linux") {
        // This path stays the running program even after an upgrade has replaced its file.
        PathBuf::from("/proc/self/exe")
    } else {
        name.clone()
    };
    let mut command = Command::new(program);
    command.arg0(name).arg(subcommand);
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    Ok(command)
}

/// Lowers one of this process's limits. One that is already lower stays.
pub fn limit(resource: Resource, wanted: u64) -> io::Result<()> {
    let present = getrlimit(resource).current.unwrap_or(u64::MAX);
    let lower = Some(present.min(wanted));
    let limit = Rlimit {
        current: lower,
        maximum: lower,
    };
    Ok(setrlimit(resource, limit)?)
}

/// From here on, this process aborts where it would need more. It leaves no core file, which
/// would hold students.
pub fn cap_memory(bytes: u64) -> io::Result<()> {
    // If the system runs out first, it is to end this process and not the server.
    _ = std::fs::write("/proc/self/oom_score_adj", "1000");
    limit(Resource::Core, 0)?;
    limit(Resource::Data, bytes)
}
