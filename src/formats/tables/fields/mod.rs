//! What a column can hold, and what people head it.

pub mod exam_headers;
mod field;
mod meaning;
pub mod spellings;

pub use field::Field;
pub use meaning::{Meaning, Sureness, hints_at_choice};
