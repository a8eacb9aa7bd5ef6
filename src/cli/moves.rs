//! `allot moves`.

use std::io;
use std::path::PathBuf;

use clap::Args;

use super::judged_flags::{AgainstFlag, JudgedFlags};
use super::output::{Output, list_format_of};
use super::terminal;
use super::trouble::Trouble;
use crate::formats::export::{ListFormat, MoveList};

#[derive(Args)]
#[command(
    override_usage = "allot moves [OPTIONS] [PROBLEM] <RESULT> --against <PROBLEM> <RESULT>",
    mut_arg("against", |flag| flag.required(true))
)]
pub struct MovesFlags {
    #[command(flatten)]
    against: AgainstFlag,
    /// Write to this .csv, .tsv or .xlsx file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: JudgedFlags,
}

pub fn moves(flags: &MovesFlags) -> Result<(), Trouble> {
    let MovesFlags { against, files, .. } = flags;
    let output = flags.output.as_deref();
    let format = list_format_of(output)?.of_lists();
    let outcome = files.outcome_for(output, &against.against, "no moves are listed")?;
    let earlier = against.outcome(files)?;
    let Some(moves) = outcome.moves_since(earlier.as_ref()) else {
        return Err(Trouble::usage("Give --against PROBLEM RESULT."));
    };
    let list = MoveList::new(&outcome.zone, moves.rows(), None);
    Output::open(output)?.write(|out| list.write(format.unwrap_or(ListFormat::CSV), out))?;
    _ = terminal::move_counts(moves.counts(), &mut io::stderr());
    Ok(())
}
