//! Which sheets hold a list, where their header is, and what each header means.
//!
//! A new column is a variant of [`Field`], its entry in `dictionary`, and the lines in its list's
//! reader that take it.

pub mod catalog;
mod dictionary;
mod entry;
mod evidence;
mod exam_entries;
pub mod exam_headers;
mod field;
mod form_rows;
mod header_row;
pub mod meaning;
mod room_entries;
pub mod scale;
mod school_entries;
mod school_sheets;
mod settings;
pub mod sheet_names;
mod table;
pub mod words;

pub use evidence::{Clue, offer_of};
pub use field::Field;
pub use header_row::{Column, MAX_COLUMNS};
pub use meaning::{Meaning, Sureness};
pub use settings::{OnRepeat, TableSettings};
pub use table::{IGNORED, Table};
