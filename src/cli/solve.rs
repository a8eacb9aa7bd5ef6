//! `allot solve` and `allot revise`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use tokio_util::sync::CancellationToken;

use super::files::{self, Output, Trusting};
use super::flags::{Format, LimitFlags, OptionFlags};
use super::signals::Signals;
use super::{Trouble, judge, terminal};
use crate::formats::json::{read_problem, write_problem, write_result};
use crate::formats::packed::pack;
use crate::jobs::process::{Solved, supervise};
use crate::zone::{Accepted, Draft, Failure, Overrides, Zone};

#[derive(Args)]
struct ResultFlags {
    /// Write the result to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// By default text on a terminal, and JSON anywhere else
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
pub struct SolveFlags {
    /// The zone in JSON, gzipped or not; - for standard input
    problem: PathBuf,
    #[command(flatten)]
    result: ResultFlags,
}

#[derive(Args)]
pub struct ReviseFlags {
    /// The zone as it was solved
    problem: PathBuf,
    /// Its result
    #[arg(value_name = "RESULT")]
    parent: PathBuf,
    /// The changes in JSON
    changes: PathBuf,
    /// Also write the revised zone, which check, explain and the next revision need
    #[arg(long, value_name = "FILE")]
    revised_problem: Option<PathBuf>,
    #[command(flatten)]
    result: ResultFlags,
}

pub fn solve(flags: &SolveFlags) -> Result<(), Trouble> {
    files::keep_apart(flags.result.output.as_deref(), &[&flags.problem])?;
    let draft = Draft::new(flags.result.limits.limits(), flags.result.options.overrides());
    run(files::read(&flags.problem, |source| read_problem(source, draft))?, &flags.result, None)
}

pub fn revise(flags: &ReviseFlags) -> Result<(), Trouble> {
    let (output, revised_problem) = (flags.result.output.as_deref(), flags.revised_problem.as_deref());
    files::keep_apart(output, &[&flags.problem, &flags.changes])?;
    files::keep_apart(revised_problem, &[&flags.parent, &flags.changes, output.unwrap_or(&flags.parent)])?;
    let limits = flags.result.limits.limits();
    let (parent, verdict) =
        files::read_outcome(&flags.problem, &flags.parent, limits, Trusting::Result, Overrides::new())?;
    // A board may have changed seats by hand since, so only what makes the seats meaningless is refused.
    judge::require_match(&verdict, &flags.parent)?;
    let accepted = files::read(&flags.changes, |source| {
        read_problem(
            source,
            Draft::revising(&parent.zone, &parent.allotment, limits, flags.result.options.overrides())?,
        )
    })?;
    drop(parent);
    run(accepted, &flags.result, revised_problem.map(|path| Output::open(Some(path))).transpose()?)?;
    if revised_problem.is_none() {
        _ = writeln!(
            io::stderr(),
            "note: to check, explain or revise this result, you need the file that --revised-problem writes."
        );
    }
    Ok(())
}

fn run(accepted: Accepted, flags: &ResultFlags, revised_problem: Option<Output>) -> Result<(), Trouble> {
    let output = Output::open(flags.output.as_deref())?;
    let is_standard = matches!(output, Output::Standard);
    let format = flags.format.unwrap_or(if is_standard { Format::for_standard_output() } else { Format::Json });
    _ = terminal::warnings(&accepted.warnings, &mut io::stderr());
    // Its one thread goes on listening for signals while the result is written.
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
    let solved = match runtime.block_on(run_solver(accepted.zone))? {
        Ok(solved) => solved,
        Err(failure) => {
            if is_standard && format == Format::Json {
                output.write_json(&serde_json::json!({ "error": failure }))?;
            }
            return Err(Trouble::Failed(failure.into()));
        }
    };
    output.write(|out| match format {
        Format::Json => write_result(&solved.outcome, &solved.summary, out),
        Format::Text => terminal::summary(&solved.outcome, &solved.summary, out),
    })?;
    revised_problem.map_or(Ok(()), |output| output.write(|out| write_problem(&solved.outcome.zone, out)))?;
    if !is_standard && Format::for_standard_output() == Format::Text {
        Output::Standard.write(|out| terminal::summary(&solved.outcome, &solved.summary, out))?;
    }
    _ = terminal::warnings(&solved.warnings, &mut io::stderr());
    Ok(())
}

/// Ctrl-C or SIGTERM asks for the best allotment so far, and a second one gives up.
async fn run_solver(zone: Zone) -> io::Result<Result<Solved, Failure>> {
    let (mut signals, stop) = (Signals::new()?, CancellationToken::new());
    let stopper = stop.clone();
    tokio::spawn(async move {
        signals.next().await;
        stopper.cancel();
        signals.next().await;
        std::process::exit(130);
    });
    let packed = pack(&zone).map_err(io::Error::other)?;
    let bar = terminal::Bar::new();
    Ok(supervise(zone, packed, &stop, |progress| bar.show(progress.into())).await)
}
