//! What the tests of several folders share.

mod exam_example;
mod exam_oracle;
mod exam_problems;
mod exam_search;
mod mixed_problems;
mod oracle;
#[path = "../../tests/end_to_end/postgres.rs"]
pub mod postgres;
mod problems;
mod run;
mod school_problems;

pub use exam_example::*;
pub use exam_oracle::*;
pub use exam_problems::*;
pub use exam_search::*;
pub use mixed_problems::*;
pub use oracle::*;
pub use problems::*;
pub use run::*;
pub use school_problems::*;
