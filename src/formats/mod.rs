//! Problems and results as bytes. A reader refuses only what it cannot read for sure.

pub mod audit;
pub mod export;
mod format;
pub mod input;
pub mod json;
pub mod packed;
pub mod print;
pub mod report;
mod result_file;
pub mod samples;
pub mod tables;
mod text;

pub use format::Format;
pub use result_file::{Judged, Trusting};
