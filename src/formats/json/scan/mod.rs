//! From bytes to keys, values and rows. It knows nothing of problems or results.

mod buffer;
mod general;
mod plain;
mod spans;
mod stream;

pub use buffer::{Entries, Member, Record, value};
pub use stream::Stream;
