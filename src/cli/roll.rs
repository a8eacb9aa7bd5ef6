//! `allot roll`.

use std::path::PathBuf;

use clap::Args;

use super::judged_flags::JudgedFlags;
use super::output::{Output, list_format_of};
use super::selection_flags::SelectionFlags;
use super::trouble::Trouble;

#[derive(Args)]
#[command(override_usage = "allot roll [OPTIONS] [PROBLEM] <RESULT>")]
pub struct RollFlags {
    #[command(flatten)]
    place: SelectionFlags,
    /// Only those of this class
    #[arg(long, value_name = "N")]
    class: Option<u32>,
    /// Write to this .csv, .tsv or .xlsx file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: JudgedFlags,
}

pub fn roll(flags: &RollFlags) -> Result<(), Trouble> {
    let output = flags.output.as_deref();
    let format = list_format_of(output)?;
    let outcome = flags
        .files
        .outcome_for(output, &[], "no roll is made of it")?;
    let selection = flags.place.selection(&outcome.zone, flags.class)?;
    Output::open(output)?.write(|out| format.write_roll(&outcome, selection, None, out))
}
