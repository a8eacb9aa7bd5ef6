//! The `allot` command: flags, exit codes and terminal output.

mod batches;
mod check;
mod commands;
mod copy;
mod explain;
mod files;
mod flags;
mod hash;
mod judged_flags;
mod key;
mod logs;
mod moves;
mod option_flags;
mod output;
mod plan;
mod print;
mod revise;
mod roll;
mod samples;
mod selection_flags;
mod serve;
mod serve_flags;
mod signals;
mod solve;
mod terminal;
mod trouble;
mod verify;
mod what_if;

pub use commands::run;
