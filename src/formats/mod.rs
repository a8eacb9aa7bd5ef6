//! Problems and results as bytes. Nothing here decides what is valid.

pub mod export;
pub mod input;
pub mod json;
pub mod packed;
mod rows;
pub mod samples;
mod selection;
pub mod tables;
mod text;

pub use input::ResultFile;
pub use rows::{AllotmentRow, MoveRow, Outcome, StudentAnswer, UnallottedRow};
pub use selection::Selection;

/// A code as the JSON spells it.
pub fn code(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default().replace('"', "")
}
