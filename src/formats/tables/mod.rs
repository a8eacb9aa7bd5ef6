//! Problems and allotments in CSV files and workbooks, as people keep them.
//!
//! `problem` takes the files through two steps. `decide` looks at them and makes a `plan`, and
//! `read` gives their rows to a draft by that plan. Then `advice` tries each flag that a message
//! could suggest.
//!
//! A new column is a variant of [`Field`] with its spellings, a line in `decide` that takes it, and
//! the lines in `read` that use it.

mod advice;
mod decide;
mod fields;
mod files;
mod findings;
mod grid;
mod kind;
mod misspelt_regions;
mod nonsense;
pub mod own_lists;
mod plan;
mod preview;
mod problem;
mod read;
mod repeats;
mod result;
mod table;
#[cfg(test)]
mod tests;
mod unused;
mod words;

use self::fields::Field;
use self::files::Files;
use self::findings::{Findings, Flag, FlagOffer};
pub use self::grid::times::DateOrder;
pub use self::grid::workbook::{WORKBOOK_COMMAND, run_workbook_child};
pub use self::grid::{File, is_workbook};
use self::grid::{Flaw, Sheet, SheetRow, cell, numbers};
pub use self::kind::SheetKind;
use self::plan::{ColumnFormat, ColumnPlan, Combine, TablePlan, TableShape};
pub use self::plan::{OnRepeat, ReadingPlan, TableSettings};
pub use self::preview::Preview;
pub use self::problem::Tables;
pub use self::result::read_result;
use self::table::Table;
