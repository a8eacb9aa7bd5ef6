//! allot gives every exam candidate a center: the proven optimum, with a reason for every seat.
//!
//! Its interfaces are the HTTP API and the `allot` command. See the README for both.

mod cli;
mod draft;
mod formats;
mod http;
mod jobs;
mod outcome;
mod rules;
mod seats;
mod solver;
mod support;
#[cfg(test)]
mod testing;
mod zone;

pub use cli::run;
