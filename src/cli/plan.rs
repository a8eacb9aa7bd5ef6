//! `allot plan`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::files::TableFlags;
use super::flags::LimitFlags;
use super::option_flags::OptionFlags;
use super::output::{Output, format_of, keep_apart};
use super::terminal;
use super::trouble::Trouble;
use crate::draft::{Draft, Refusal};
use crate::formats::Format;

#[derive(Args)]
pub struct PlanFlags {
    /// The zone in a workbook; not needed with --students and --centers
    problem: Option<PathBuf>,
    /// Write the plan to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

/// The plan is written even if the tables have faults, since it may be the way to mend them.
pub fn plan(flags: &PlanFlags) -> Result<(), Trouble> {
    let (problem, []) = flags.tables.arguments(&[&flags.problem], [])?;
    let output = flags.output.as_deref();
    keep_apart(output, &problem.paths())?;
    format_of(output, None, &[Format::Json])?;
    let draft = Draft::new(flags.limits.limits(), flags.options.overrides());
    let preview = problem.preview(draft)?;
    let text = preview.plan.as_ref().map(|plan| plan.to_text());
    Output::open(output)?.write(|out| out.write_all(text.unwrap_or_default().as_bytes()))?;
    if !preview.errors.is_empty() {
        let refusal = Refusal::Invalid(preview.into_faults());
        return Err(Trouble::Refused(problem.label().to_owned(), refusal));
    }
    _ = terminal::tables(&preview.tables, &mut io::stderr());
    _ = terminal::warnings(&preview.warnings, &mut io::stderr());
    Ok(())
}
