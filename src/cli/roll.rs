//! `allot roll`.

use std::path::PathBuf;

use clap::Args;

use super::judged_flags::JudgedFlags;
use super::output::{Output, list_format_of};
use super::selection_flags::{SeatFlags, select};
use super::trouble::Trouble;
use crate::outcome::Filters;

#[derive(Args)]
#[command(override_usage = "allot roll [OPTIONS] [PROBLEM] <RESULT>")]
pub struct RollFlags {
    #[command(flatten)]
    place: SeatFlags,
    /// Only those of this class
    #[arg(long, value_name = "N")]
    class: Option<u32>,
    /// Only those who sit farther from home than their max_trip_km
    #[arg(long)]
    beyond_max_trip: bool,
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
    let filters = Filters {
        class: flags.class,
        beyond_max_trip: flags.beyond_max_trip,
        ..flags.place.filters()
    };
    let selection = select(&outcome, filters)?;
    Output::open(output)?.write(|out| format.write_roll(&outcome, selection, None, out))
}
