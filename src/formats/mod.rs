//! Problems and results as bytes. Nothing here decides what is valid.

pub mod json;
pub mod packed;
mod rows;
mod text;

pub use rows::{AllotmentRow, MoveRow, Outcome, StudentAnswer, UnallottedRow};
