//! Small tools that know nothing of exams.

pub mod hash;
pub mod memory;
pub mod parallel;
pub mod subprocess;
pub mod wording;
