//! `allot check` and `allot explain`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::files::{self, Output, Trusting};
use super::flags::{Format, LimitFlags, OptionFlags};
use super::{Trouble, terminal};
use crate::formats::Outcome;
use crate::rules::Verdict;
use crate::zone::quoted;

#[derive(Args)]
pub struct CheckFlags {
    /// The zone in JSON
    problem: PathBuf,
    /// A result, or any JSON object with "allotments": [{"student": ..., "center": ...}]
    result: PathBuf,
    /// By default text on a terminal, and JSON anywhere else
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
pub struct ExplainFlags {
    #[command(flatten)]
    files: CheckFlags,
    /// The student's id
    #[arg(help_heading = None)]
    student: String,
}

impl CheckFlags {
    fn read(&self, trusting: Trusting) -> Result<(Outcome, Verdict), Trouble> {
        files::read_outcome(&self.problem, &self.result, self.limits.limits(), trusting, self.options.overrides())
    }

    fn format(&self) -> Format {
        self.format.unwrap_or_else(Format::for_standard_output)
    }
}

pub fn check(flags: &CheckFlags) -> Result<(), Trouble> {
    let (_, verdict) = flags.read(Trusting::Problem)?;
    match flags.format() {
        Format::Json => Output::Standard.write_json(&verdict)?,
        Format::Text => Output::Standard.write(|out| terminal::verdict(&verdict, out))?,
    }
    if verdict.valid { Ok(()) } else { Err(Trouble::BrokenRules) }
}

pub fn explain(flags: &ExplainFlags) -> Result<(), Trouble> {
    let (outcome, verdict) = flags.files.read(Trusting::Result)?;
    // The reasons rest on the rules, and would be false of an allotment that breaks one.
    if let Some(violation) = verdict.violations.first() {
        let (result, rule) = (flags.files.result.display(), violation.rule);
        return Err(Trouble::System(format!(
            "{result} breaks rule {rule}, so it has no reasons to give. Run allot check on it."
        )));
    }
    let missing = || {
        Trouble::Usage(format!(
            "The zone has no student {}. Give the id as it is in the problem.",
            quoted(&flags.student)
        ))
    };
    let answer = outcome.student(&flags.student).ok_or_else(missing)?;
    match flags.files.format() {
        Format::Json => Output::Standard.write_json(&answer),
        Format::Text => Output::Standard.write(|out| terminal::explanation(&answer, out)),
    }
}

/// Refuses a result that breaks rule 1 or 2, as one of another zone would.
pub fn require_match(verdict: &Verdict, result: &Path) -> Result<(), Trouble> {
    let Some(violation) = verdict.violations.iter().find(|violation| violation.rule <= 2) else { return Ok(()) };
    Err(Trouble::Usage(format!(
        "{} is not a result of this problem. {} Give the problem that it was made from.",
        result.display(),
        violation.message
    )))
}
