//! JSON, read and written as a stream.

mod claims;
mod plain;
mod problem;
mod record;
mod result;
mod stream;
#[cfg(test)]
mod tests;

pub use claims::{read_check, read_result};
pub use problem::{read_beside, read_problem, write_problem};
pub use result::{OptionsRow, write_result};
