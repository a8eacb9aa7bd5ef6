//! JSON, read and written as a stream.

mod keys;
mod own_cells;
mod read_problem;
mod read_result;
mod scan;
#[cfg(test)]
mod tests;
mod write_problem;
mod write_result;

pub use read_problem::{read_beside, read_problem};
pub use read_result::{read_check, read_result, read_stated_result};
pub use scan::Stream;
pub use write_problem::{write_bare_problem, write_problem};
pub use write_result::{write_list, write_result};
