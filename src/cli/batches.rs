//! `allot batches`.

use std::path::PathBuf;

use clap::Args;

use super::judged_flags::JudgedFlags;
use super::output::{Output, list_format_of};
use super::selection_flags::{SelectionFlags, select};
use super::trouble::Trouble;
use crate::formats::export::{BatchList, ListFormat};

#[derive(Args)]
#[command(override_usage = "allot batches [OPTIONS] [PROBLEM] <RESULT>")]
pub struct BatchesFlags {
    #[command(flatten)]
    place: SelectionFlags,
    /// Write to this .csv, .tsv or .xlsx file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: JudgedFlags,
}

pub fn batches(flags: &BatchesFlags) -> Result<(), Trouble> {
    let output = flags.output.as_deref();
    let format = list_format_of(output)?.of_lists();
    let outcome = flags
        .files
        .outcome_for(output, &[], "no list is made of it")?;
    if outcome.zone.schools.is_empty() {
        let message = "The zone has no schools. For its students by center, use allot roll.";
        return Err(Trouble::Usage(message.into()));
    }
    let selection = select(&outcome, flags.place.filters())?;
    let list = BatchList::new(&outcome, selection, None);
    Output::open(output)?.write(|out| list.write(format.unwrap_or(ListFormat::CSV), out))
}
