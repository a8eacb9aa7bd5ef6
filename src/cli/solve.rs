//! `allot solve`, and the part of it that `allot revise` shares.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use tokio_util::sync::CancellationToken;

use super::files::TableFlags;
use super::flags::{LimitFlags, is_standard_stream};
use super::option_flags::OptionFlags;
use super::output::{Output, format_of, keep_apart};
use super::signals::Signals;
use super::terminal::{self, ProgressLine};
use super::trouble::Trouble;
use crate::draft::{Accepted, Draft};
use crate::formats::Format;
use crate::formats::audit::{Audit, Ending};
use crate::formats::json::write_problem;
use crate::formats::packed::pack_zone;
use crate::jobs::solver_process::{Solved, supervise};
use crate::support::wording::code;
use crate::zone::{Failure, OnShortage, OptionName, Overrides, Zone, seats_added};

/// What a shell reports of a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ResultFormat {
    Json,
    /// A summary to read
    Text,
    Csv,
    Tsv,
    Xlsx,
    /// The report, which lists no students
    Html,
}

impl ResultFormat {
    fn of_file(self) -> Option<Format> {
        match self {
            Self::Text => None,
            Self::Json => Some(Format::Json),
            Self::Csv => Some(Format::Csv),
            Self::Tsv => Some(Format::Tsv),
            Self::Xlsx => Some(Format::Xlsx),
            Self::Html => Some(Format::Html),
        }
    }
}

/// What is written of a result.
#[derive(Clone, Copy, PartialEq)]
pub enum ResultDelivery {
    TextSummary,
    Whole(Format),
}

#[derive(Args)]
pub struct ResultFlags {
    /// Write the result to this file instead of standard output, in the format of its extension
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// By default text on a terminal, and JSON anywhere else
    #[arg(long, value_name = "F")]
    format: Option<ResultFormat>,
    /// If not everyone can be seated, add the seats of the seat plan and solve with them
    #[arg(long, conflicts_with = "on_shortage")]
    add_seats: bool,
    /// Also write the zone as it was solved, in JSON. After changes or added seats, check, explain
    /// and the next revision need it
    #[arg(long, value_name = "FILE")]
    pub revised_problem: Option<PathBuf>,
    /// Also write a ZIP from which anyone can verify the result, with allot verify
    #[arg(long, value_name = "FILE")]
    audit: Option<PathBuf>,
    #[command(flatten)]
    pub tables: TableFlags,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    pub limits: LimitFlags,
}

impl ResultFlags {
    /// The options that win over those of the files.
    pub fn overrides(&self) -> Overrides {
        let mut overrides = self.options.overrides();
        if self.add_seats {
            let name = OptionName::OnShortage.name().to_owned();
            overrides.push((name, code(&OnShortage::Fail)));
        }
        overrides
    }

    /// Refuses a `--revised-problem` that is not JSON, or would replace the result or an input.
    pub fn check_revised_problem(&self, inputs: &[&Path]) -> Result<(), Trouble> {
        let revised_problem = self.revised_problem.as_deref();
        keep_apart(revised_problem, inputs)?;
        keep_apart(revised_problem, self.output.as_deref().as_slice())?;
        format_of(revised_problem, None, &[Format::Json])?;
        Ok(())
    }

    /// Refuses an `--audit` that would replace an input or another output.
    pub fn check_audit(&self, inputs: &[&Path]) -> Result<(), Trouble> {
        let audit = self.audit.as_deref();
        if audit.is_some_and(is_standard_stream) {
            return Err(Trouble::usage(
                "--audit writes a ZIP. Give it a file's name.",
            ));
        }
        keep_apart(audit, inputs)?;
        keep_apart(audit, self.output.as_deref().as_slice())?;
        keep_apart(audit, self.revised_problem.as_deref().as_slice())
    }

    /// By `--format`, the output's extension, and whether a person is looking.
    pub fn delivery(&self) -> Result<ResultDelivery, Trouble> {
        let output = self.output.as_deref();
        let flag = self.format.and_then(ResultFormat::of_file);
        let wants_text = self.format == Some(ResultFormat::Text);
        let is_on_terminal = output.is_none_or(is_standard_stream) && io::stdout().is_terminal();
        Ok(match format_of(output, flag, &Format::ALL)? {
            None | Some(Format::Json) if wants_text => ResultDelivery::TextSummary,
            Some(format) => ResultDelivery::Whole(format),
            None if is_on_terminal => ResultDelivery::TextSummary,
            None => ResultDelivery::Whole(Format::Json),
        })
    }
}

#[derive(Args)]
pub struct SolveFlags {
    /// The zone in JSON or a workbook, gzipped or not; - for standard input; not needed with
    /// --students and --centers
    problem: Option<PathBuf>,
    #[command(flatten)]
    result: ResultFlags,
}

pub fn solve(SolveFlags { problem, result }: &SolveFlags) -> Result<(), Trouble> {
    let (problem, []) = result.tables.arguments(&[problem], [])?;
    keep_apart(result.output.as_deref(), &problem.paths())?;
    result.check_revised_problem(&problem.paths())?;
    result.check_audit(&problem.paths())?;
    let delivery = result.delivery()?;
    let draft = Draft::new(result.limits.limits(), result.overrides());
    solve_and_write(problem.read(draft)?, result, delivery)
}

pub fn solve_and_write(
    accepted: Accepted,
    flags: &ResultFlags,
    delivery: ResultDelivery,
) -> Result<(), Trouble> {
    let open = |path: &PathBuf| Output::open(Some(path));
    let problem_output = flags.revised_problem.as_ref().map(open).transpose()?;
    let audit_output = flags.audit.as_ref().map(open).transpose()?;
    let output = Output::open(flags.output.as_deref())?;
    let stated_centers = accepted.zone.centers.len();
    let is_standard = matches!(output, Output::Standard);
    _ = terminal::tables(&accepted.tables, &mut io::stderr());
    _ = terminal::warnings(&accepted.warnings, &mut io::stderr());
    // Its one thread goes on listening for signals while the result is written.
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_all()
        .build()?;
    // A failure does not hand its zone back.
    let mut audited_zone = audit_output.as_ref().map(|_| accepted.zone.clone());
    let solving = run_solver(accepted.zone, flags.add_seats, audited_zone.as_mut());
    let solved = match runtime.block_on(solving)? {
        Ok(solved) => solved,
        Err(failure) => {
            if let (Some(output), Some(zone)) = (audit_output, &audited_zone) {
                let audit = Audit {
                    ending: Ending::Failed(zone, &failure),
                    certificate: failure.certificate.as_deref(),
                };
                output.write(|out| audit.write(out))?;
            }
            if is_standard && delivery == ResultDelivery::Whole(Format::Json) {
                output.write_json(&serde_json::json!({ "error": failure }))?;
            }
            return Err(Trouble::Failed(failure.into()));
        }
    };
    deliver(&solved, delivery, output)?;
    if let Some(output) = audit_output {
        let audit = Audit {
            ending: Ending::Solved(&solved.outcome, &solved.summary),
            certificate: solved.certificate.as_deref(),
        };
        output.write(|out| audit.write(out))?;
    }
    if let Some(problem_output) = problem_output {
        problem_output.write(|out| write_problem(&solved.outcome.zone, out))?;
    }
    if !is_standard && io::stdout().is_terminal() {
        deliver(&solved, ResultDelivery::TextSummary, Output::Standard)?;
    }
    _ = terminal::warnings(&solved.warnings, &mut io::stderr());
    let zone = &solved.outcome.zone;
    let has_changed = zone.previous.is_some() || zone.centers.len() > stated_centers;
    if has_changed && flags.revised_problem.is_none() {
        _ = writeln!(
            io::stderr(),
            "note: to check, explain or revise this result, you need the file that \
             --revised-problem writes."
        );
    }
    Ok(())
}

fn deliver(solved: &Solved, delivery: ResultDelivery, output: Output) -> Result<(), Trouble> {
    output.write(|out| match delivery {
        ResultDelivery::TextSummary => terminal::summary(&solved.outcome, &solved.summary, out),
        ResultDelivery::Whole(format) => {
            format.write_result(&solved.outcome, &solved.summary, None, out)
        }
    })
}

/// Ctrl-C or SIGTERM asks for the best allotment so far, and a second one gives up. Any seats that
/// are added go into `copy` too.
async fn run_solver(
    zone: Zone,
    adds_seats: bool,
    copy: Option<&mut Zone>,
) -> io::Result<Result<Solved, Failure>> {
    let mut signals = Signals::new()?;
    let stop = CancellationToken::new();
    let stopper = stop.clone();
    tokio::spawn(async move {
        signals.next().await;
        stopper.cancel();
        signals.next().await;
        std::process::exit(INTERRUPTED_STATUS);
    });
    if !adds_seats {
        return solve_once(zone, &stop).await;
    }
    let failure = match solve_once(zone.clone(), &stop).await? {
        Err(failure) if failure.seat_plan.is_some() && !stop.is_cancelled() => failure,
        ended => return Ok(ended),
    };
    let mut enlarged = zone;
    enlarged.add_seats(&failure.extra_seats);
    if let Some(copy) = copy {
        copy.add_seats(&failure.extra_seats);
    }
    let mut ended = solve_once(enlarged, &stop).await?;
    if let Ok(solved) = &mut ended {
        solved.warnings.insert(0, seats_added(&failure.extra_seats));
    }
    Ok(ended)
}

async fn solve_once(zone: Zone, stop: &CancellationToken) -> io::Result<Result<Solved, Failure>> {
    let packed = pack_zone(&zone).map_err(io::Error::other)?;
    let memory = None;
    let line = ProgressLine::new();
    let solving = supervise(zone, packed, memory, stop, |progress| {
        line.show(progress.into());
    });
    Ok(solving.await)
}
