//! XLSX, XLS and ODS files as sheets of text.
//!
//! A few bytes of a workbook can ask for gigabytes of cells, in more ways than a check could list.
//! So each is read in a process of its own, under a cap on memory and time.

mod answer;
mod csv_text;
pub mod id_format;
mod process;
mod properties;
pub mod sheets;
mod values;

pub use answer::{WorkbookAnswer, WorkbookError};
pub use process::{WORKBOOK_COMMAND, WorkbookReader, memory_to_read, run_workbook_child};
pub use properties::COMPOUND_FILE;
