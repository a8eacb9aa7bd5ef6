//! The log of a server, a worker or a copy, on standard error.

use std::io::{self, IsTerminal};

use clap::ValueEnum;
use tracing_subscriber::filter::{EnvFilter, LevelFilter, filter_fn};
use tracing_subscriber::prelude::*;

use super::trouble::Trouble;

/// Libraries that use the log crate print what they send and receive, which may be students' ids
/// or secrets. PostgreSQL's notices are only chatter.
const SILENCED_TARGETS: [&str; 5] = ["log", "ureq", "rustls", "multer", "sqlx::postgres::notice"];

#[derive(Clone, Copy, ValueEnum)]
pub enum LogFormat {
    Text,
    Json,
}

/// `directives` are the text of `--log`.
pub fn start_logs(directives: &str, format: LogFormat) -> Result<(), Trouble> {
    let levels = levels(directives)?;
    let not_silenced = filter_fn(|event| {
        let mut silenced = SILENCED_TARGETS.iter();
        !silenced.any(|name| event.target().starts_with(name))
    });
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .with_target(false)
        .log_internal_errors(false);
    let lines = match format {
        LogFormat::Text => lines.with_ansi(io::stderr().is_terminal()).boxed(),
        LogFormat::Json => lines
            .json()
            .flatten_event(true)
            .with_span_list(false)
            .boxed(),
    };
    // The filters are layers of their own. As filters of `lines`, they would drop the line that
    // follows a statement that sqlx did not log.
    tracing_subscriber::registry()
        .with(levels)
        .with(not_silenced)
        .with(lines)
        .init();
    Ok(())
}

fn levels(directives: &str) -> Result<EnvFilter, Trouble> {
    // The filter would take a misspelt level for a module's name, and log nothing.
    for directive in directives.split(',') {
        if !directive.contains('=') && directive.parse::<LevelFilter>().is_err() {
            return Err(Trouble::usage(
                "--log cannot be read. Give error, warn, info, debug or trace.",
            ));
        }
    }
    EnvFilter::try_new(directives)
        .map_err(|error| Trouble::Usage(format!("--log cannot be read: {error}.")))
}
