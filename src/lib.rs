//! allot gives every exam candidate a center: the proven optimum, with a reason for every seat.
//!
//! Its interfaces are the HTTP API and the `allot` command. See the README for both.

mod child;
mod cli;
mod formats;
mod http;
mod jobs;
mod parallel;
mod rules;
mod solver;
#[cfg(test)]
mod testing;
mod zone;

pub use cli::run;
