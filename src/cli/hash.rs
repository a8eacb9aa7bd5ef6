//! `allot hash`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::files::TableFlags;
use super::flags::LimitFlags;
use super::option_flags::OptionFlags;
use super::output::Output;
use super::terminal;
use super::trouble::Trouble;
use crate::draft::Draft;

#[derive(Args)]
pub struct HashFlags {
    /// The zone in JSON or a workbook; not needed with --students and --centers
    problem: Option<PathBuf>,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn hash(flags: &HashFlags) -> Result<(), Trouble> {
    let (problem, []) = flags.tables.arguments(&[&flags.problem], [])?;
    let accepted = problem.read(Draft::new(flags.limits.limits(), flags.options.overrides()))?;
    _ = terminal::tables(&accepted.tables, &mut io::stderr());
    _ = terminal::warnings(&accepted.warnings, &mut io::stderr());
    Output::Standard.write(|out| writeln!(out, "{}", accepted.zone.signed_hash()))
}
