//! From bytes to cells. Nothing here knows what a column means.

pub mod cell;
mod encoding;
mod file;
pub mod marks;
pub mod numbers;
mod row;
mod sheet;
pub mod times;
pub mod workbook;

pub use file::{File, OpenedFile, Opener, is_workbook};
pub use row::{Flaw, SheetRow};
pub use sheet::{MAX_COLUMNS, Sheet, column_at, column_letters};
