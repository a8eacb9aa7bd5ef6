//! The audit file and a zone's log, and what anyone can verify from them. `docs/reference/audit.md`
//! has both formats, and `verify.py` is the second verifier, which ships in each audit file.

mod figures;
mod findings;
mod givens;
mod kept;
mod log;
mod manifest;
mod read;
mod seed;
#[cfg(test)]
mod tests;
mod verify;
mod write;

pub use findings::{Findings, Status};
pub use log::{Action, LogEntry, Particulars, verify_log};
pub use read::is_zip;
pub use verify::verify;
pub use write::{Audit, Ending};
