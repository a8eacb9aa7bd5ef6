//! The zones that ship with allot.

use super::json::read_problem;
use crate::zone::{Draft, Limits, Overrides, Refusal, Zone};

pub const PAPER_EXAMPLE: &str = include_str!("../../examples/paper-example.json");

/// The zone that a template starts from: the paper's example, or nothing.
pub fn template(with_example: bool) -> Result<Zone, Refusal> {
    let problem = if with_example { PAPER_EXAMPLE } else { r#"{"centers": [], "students": []}"# };
    Ok(read_problem(problem.as_bytes(), Draft::new(Limits::DEFAULT, Overrides::new()))?.zone)
}
