//! `allot explain`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::flags::{AnswerFormat, RevealFlag};
use super::judged_flags::{AgainstFlag, JudgedFlags};
use super::output::Output;
use super::terminal;
use super::trouble::Trouble;
use crate::outcome::{Disclosure, Reveal, StudentAnswer};
use crate::support::wording::quoted;

#[derive(Args)]
#[command(override_usage = "allot explain [OPTIONS] [PROBLEM] <RESULT> <STUDENT>")]
pub struct ExplainFlags {
    /// By default text on a terminal, and JSON anywhere else
    #[arg(long, value_name = "F")]
    format: Option<AnswerFormat>,
    /// With city, what a portal gets while only cities are published, in JSON
    #[arg(long, value_name = "WHAT", default_value = "seat")]
    reveal: RevealFlag,
    #[command(flatten)]
    against: AgainstFlag,
    #[command(flatten)]
    files: JudgedFlags,
    /// The student's id
    #[arg(help_heading = None)]
    student: Option<PathBuf>,
}

pub fn explain(flags: &ExplainFlags) -> Result<(), Trouble> {
    let files = &flags.files;
    let given = [&files.problem, &files.result, &flags.student];
    let (problem, [result, student]) = files.tables.arguments(&given, ["RESULT", "STUDENT"])?;
    // The reasons rest on the rules, and would be false of an allotment that breaks one.
    let outcome = files.valid_outcome(&problem, result, "it has no reasons to give")?;
    let student = student.to_string_lossy();
    let earlier = flags.against.outcome(files)?;
    let moves = outcome.moves_since(earlier.as_ref());
    let Some(answer) = outcome.student_since(&student, moves) else {
        return Err(Trouble::Usage(format!(
            "The zone has no student {}. Give the id as it is in the problem.",
            quoted(&student)
        )));
    };
    if flags.reveal == RevealFlag::City {
        return write_city(&answer, flags.format);
    }
    match flags
        .format
        .unwrap_or_else(AnswerFormat::for_standard_output)
    {
        AnswerFormat::Json => Output::Standard.write_json(&answer),
        AnswerFormat::Text => Output::Standard.write(|out| terminal::explanation(&answer, out)),
    }
}

fn write_city(answer: &StudentAnswer, format: Option<AnswerFormat>) -> Result<(), Trouble> {
    if let Some(AnswerFormat::Text) = format {
        return Err(Trouble::usage(
            "--reveal city gives JSON. For a paper, run allot print city-slips.",
        ));
    }
    let disclosure = Disclosure {
        reveal: Reveal::City,
        columns: None,
    };
    Output::Standard.write(|out| {
        out.write_all(&disclosure.applied_to(serde_json::to_vec(answer)?)?)?;
        writeln!(out)
    })
}
