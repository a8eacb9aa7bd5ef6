//! What the commands that read a result share: a problem, and a result for it.

use std::path::{Path, PathBuf};

use clap::{ArgAction, Args};

use super::files::{ProblemFiles, TableFlags, read_earlier};
use super::flags::LimitFlags;
use super::option_flags::OptionFlags;
use super::output::keep_apart;
use super::trouble::Trouble;
use crate::formats::{Judged, Trusting};
use crate::outcome::Outcome;

#[derive(Args)]
pub struct JudgedFlags {
    /// The zone in JSON or a workbook; not needed with --students and --centers
    pub problem: Option<PathBuf>,
    /// A result in any format, or any list with "student" and "center"
    pub result: Option<PathBuf>,
    #[command(flatten)]
    pub tables: TableFlags,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl JudgedFlags {
    /// For a command that takes no further argument.
    pub fn problem_and_result(&self) -> Result<(ProblemFiles<'_>, &Path), Trouble> {
        let given = [&self.problem, &self.result];
        let (problem, [result]) = self.tables.arguments(&given, ["RESULT"])?;
        Ok((problem, result))
    }

    /// [`Self::valid_outcome`], for a command that writes `output`, which must replace no input.
    pub fn outcome_for(
        &self,
        output: Option<&Path>,
        other_inputs: &[PathBuf],
        consequence: &str,
    ) -> Result<Outcome, Trouble> {
        let (problem, result) = self.problem_and_result()?;
        let mut inputs = problem.paths();
        inputs.push(result);
        inputs.extend(other_inputs.iter().map(PathBuf::as_path));
        keep_apart(output, &inputs)?;
        self.valid_outcome(&problem, result, consequence)
    }

    pub fn judge(
        &self,
        problem: &ProblemFiles,
        result: &Path,
        trusting: Trusting,
    ) -> Result<Judged, Trouble> {
        let limits = self.limits.limits();
        problem.judge(result, limits, trusting, self.options.overrides())
    }

    /// Refuses a result that breaks a rule. `consequence` says what then is not done.
    pub fn valid_outcome(
        &self,
        problem: &ProblemFiles,
        result: &Path,
        consequence: &str,
    ) -> Result<Outcome, Trouble> {
        let Judged {
            outcome, verdict, ..
        } = self.judge(problem, result, Trusting::Result)?;
        if let Some(violation) = verdict.violations.first() {
            return Err(Trouble::System(format!(
                "{} breaks rule {}, so {consequence}. Run allot check on it.",
                result.display(),
                violation.rule
            )));
        }
        Ok(outcome)
    }
}

/// The earlier allotment that a result is compared with.
#[derive(Args)]
pub struct AgainstFlag {
    /// The earlier zone, in JSON or a workbook, and the result whose admit cards are out
    #[arg(long, num_args = 2, value_names = ["PROBLEM", "RESULT"], action = ArgAction::Set)]
    pub against: Vec<PathBuf>,
}

impl AgainstFlag {
    pub fn outcome(&self, files: &JudgedFlags) -> Result<Option<Outcome>, Trouble> {
        read_earlier(&self.against, files.limits.limits())
    }
}
