//! `allot copy`.

use std::io::Write;

use clap::Args;

use super::logs::{LogFormat, start_logs};
use super::output::Output;
use super::signals::Signals;
use super::trouble::Trouble;
use crate::jobs::{CopyError, copy_store};
use crate::support::wording::counted;

/// sqlx would warn of each statement that takes a second.
const WARNINGS: &str = "warn,sqlx=error";

#[derive(Args)]
pub struct CopyFlags {
    /// The store to copy, which may be in use: sqlite://FILE or postgres://USER@HOST/NAME
    #[arg(long, env = "ALLOT_DATABASE", value_name = "URL")]
    #[arg(default_value = "sqlite://allot.db", hide_env_values = true)]
    from: String,
    /// A file that does not exist, or a database with no jobs
    #[arg(long, value_name = "URL")]
    to: String,
}

pub fn copy(flags: &CopyFlags) -> Result<(), Trouble> {
    start_logs(WARNINGS, LogFormat::Text)?;
    let jobs = tokio::runtime::Runtime::new()?.block_on(async {
        let mut signals = Signals::new()?;
        // Dropping the copy removes what there is of it.
        tokio::select! {
            copied = copy_store(&flags.from, &flags.to) => copied.map_err(trouble),
            () = signals.next() => Err(Trouble::system("The copy was stopped, and is not kept.")),
        }
    })?;
    Output::Standard.write(|out| writeln!(out, "Copied {}.", counted(jobs, "job")))
}

fn trouble(error: CopyError) -> Trouble {
    match error {
        CopyError::Failed(_) => Trouble::system(error),
        CopyError::Source(_)
        | CopyError::Target(_)
        | CopyError::NoFile(..)
        | CopyError::NoStore
        | CopyError::NotEmpty => Trouble::usage(error),
    }
}
