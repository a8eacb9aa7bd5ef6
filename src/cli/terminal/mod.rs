//! What a person reads on a terminal.

mod findings;
mod notices;
mod progress;
mod results;
mod what_if;

pub use findings::{findings, lottery};
pub use notices::{tables, trouble, warnings};
pub use progress::ProgressLine;
pub use results::{explanation, move_counts, summary, verdict};
pub use what_if::what_if;
