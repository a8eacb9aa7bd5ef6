//! `allot check`.

use clap::Args;

use super::flags::AnswerFormat;
use super::judged_flags::JudgedFlags;
use super::output::Output;
use super::terminal;
use super::trouble::Trouble;
use crate::formats::Trusting;

#[derive(Args)]
#[command(override_usage = "allot check [OPTIONS] [PROBLEM] <RESULT>")]
pub struct CheckFlags {
    /// By default text on a terminal, and JSON anywhere else
    #[arg(long, value_name = "F")]
    format: Option<AnswerFormat>,
    /// Test the lottery alone: that among students who are alike, the lower tickets won
    #[arg(long)]
    lottery: bool,
    #[command(flatten)]
    files: JudgedFlags,
}

pub fn check(flags: &CheckFlags) -> Result<(), Trouble> {
    let (problem, result) = flags.files.problem_and_result()?;
    let judged = flags.files.judge(&problem, result, Trusting::Problem)?;
    let format = (flags.format).unwrap_or_else(AnswerFormat::for_standard_output);
    let out = Output::Standard;
    let is_valid = if flags.lottery {
        let verdict = judged.lottery().map_err(Trouble::usage)?;
        match format {
            AnswerFormat::Json => out.write_json(&verdict)?,
            AnswerFormat::Text => out.write(|out| terminal::lottery(&verdict, out))?,
        }
        verdict.valid
    } else {
        let verdict = judged.verdict;
        match format {
            AnswerFormat::Json => out.write_json(&verdict)?,
            AnswerFormat::Text => out.write(|out| terminal::verdict(&verdict, out))?,
        }
        verdict.valid
    };
    if is_valid {
        Ok(())
    } else {
        Err(Trouble::BrokenRules)
    }
}
