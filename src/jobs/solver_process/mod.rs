//! Each solve is a process of its own, because CBC cannot be interrupted, runs one model at a time
//! in a process, and can abort.
//!
//! The `supervisor` writes one of the `frames` with the packed zone, and keeps the pipe open. The
//! `child` answers with frames until its last one. Then `verify` checks the last allotment.

mod child;
mod frames;
mod supervisor;
mod verify;

pub use self::child::{CHILD_COMMAND, run_child};
pub use self::supervisor::{MemoryLimit, supervise};
pub use self::verify::Solved;
