//! Results and problems as files for people: CSV and workbooks.

mod batches;
mod cards;
mod cell_value;
mod guide;
mod list;
mod moves;
mod problem;
mod result;
mod rooms;
mod seats;
mod separated;
mod sheets;
mod shifts;
mod sitting_columns;
#[cfg(test)]
mod tests;

pub use batches::BatchList;
pub use cards::write_cards;
pub use list::ListFormat;
pub use moves::MoveList;
pub use problem::write_problem_workbook;
pub use result::{write_result_workbook, write_roll_workbook};
pub use rooms::RoomList;
pub use separated::write_separated;
