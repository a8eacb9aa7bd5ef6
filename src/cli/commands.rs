//! The list of commands, and which function runs each.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use super::batches::{BatchesFlags, batches};
use super::check::{CheckFlags, check};
use super::copy::{CopyFlags, copy};
use super::explain::{ExplainFlags, explain};
use super::hash::{HashFlags, hash};
use super::key::{KeyCommand, new_key};
use super::moves::{MovesFlags, moves};
use super::output::Output;
use super::plan::{PlanFlags, plan};
use super::print::{PrintFlags, print};
use super::revise::{ReviseFlags, revise};
use super::roll::{RollFlags, roll};
use super::samples::{GenerateFlags, TemplateFlags, generate, template};
use super::serve::serve;
use super::serve_flags::{Role, ServeFlags};
use super::solve::{SolveFlags, solve};
use super::terminal;
use super::trouble::Trouble;
use super::verify::{VerifyFlags, verify};
use super::what_if::{WhatIfFlags, what_if};
use crate::formats::tables::{WORKBOOK_COMMAND, run_workbook_child};
use crate::http::openapi_yaml;
use crate::jobs::solver_process::{CHILD_COMMAND, run_child};

/// Gives every exam candidate a center.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done, 1 no allotment or a broken rule, 2 bad input."
)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service
    Serve(ServeFlags),
    /// Solve the jobs in a PostgreSQL store, and answer no API
    Worker(ServeFlags),
    /// Copy a store, even while it is in use, into a new file or an empty database
    Copy(CopyFlags),
    /// Make keys for the service
    #[command(subcommand)]
    Key(KeyCommand),
    /// Say how tables would be read, as a plan to correct and to give back with --plan
    Plan(PlanFlags),
    /// Solve a zone, with no server
    Solve(SolveFlags),
    /// Judge an allotment by the rules, and score it
    Check(CheckFlags),
    /// Say what holds of an audit file or a saved log: hashes, rules, lottery and optimum
    Verify(VerifyFlags),
    /// Print a problem's hash, to announce before its seed is drawn
    Hash(HashFlags),
    /// Say why a student did not get a better city
    Explain(ExplainFlags),
    /// Apply late changes to a result, moving nobody who does not have to
    Revise(ReviseFlags),
    /// List the students of one center, city, region or class
    Roll(RollFlags),
    /// List how many of each school sit in each center
    Batches(BatchesFlags),
    /// List the students whose seats differ from those of an earlier result, and why
    Moves(MovesFlags),
    /// Write attendance sheets, door lists, city slips and admit cards
    Print(PrintFlags),
    /// Say what more seats would gain in each full city, and which centers are unused
    WhatIf(WhatIfFlags),
    /// Write a workbook to fill in
    Template(TemplateFlags),
    /// Write a lifelike zone of any size
    Generate(GenerateFlags),
    /// Print the OpenAPI document
    Openapi,
    #[command(name = CHILD_COMMAND, hide = true)]
    SolverProcess { max_bytes: Option<u64> },
    #[command(name = WORKBOOK_COMMAND, hide = true)]
    WorkbookProcess,
}

/// Runs the `allot` command on this process's arguments.
pub fn run() -> ExitCode {
    let Err(trouble) = dispatch(CommandLine::parse().command) else {
        return ExitCode::SUCCESS;
    };
    // If standard error is closed, the exit status is all that can be said.
    _ = terminal::trouble(&trouble, &mut io::stderr());
    trouble.exit_code()
}

fn dispatch(command: Command) -> Result<(), Trouble> {
    match command {
        Command::Serve(flags) => serve(&flags, Role::Server),
        Command::Worker(flags) => serve(&flags, Role::Worker),
        Command::Copy(flags) => copy(&flags),
        Command::Key(KeyCommand::New(flags)) => new_key(flags),
        Command::Plan(flags) => plan(&flags),
        Command::Solve(flags) => solve(&flags),
        Command::Check(flags) => check(&flags),
        Command::Verify(flags) => verify(&flags),
        Command::Hash(flags) => hash(&flags),
        Command::Explain(flags) => explain(&flags),
        Command::Revise(flags) => revise(&flags),
        Command::Roll(flags) => roll(&flags),
        Command::Batches(flags) => batches(&flags),
        Command::Moves(flags) => moves(&flags),
        Command::Print(flags) => print(&flags),
        Command::WhatIf(flags) => what_if(&flags),
        Command::Template(flags) => template(&flags),
        Command::Generate(flags) => generate(&flags),
        Command::Openapi => print_spec(),
        Command::SolverProcess { max_bytes } => run_child(max_bytes).map_err(Trouble::system),
        Command::WorkbookProcess => run_workbook_child().map_err(Trouble::system),
    }
}

fn print_spec() -> Result<(), Trouble> {
    let yaml = openapi_yaml().map_err(Trouble::System)?;
    Output::Standard.write(|out| out.write_all(yaml.as_bytes()))
}
