//! Connections and streamed bodies, with bounds on how many and how slow clients may be.

mod allowance;
pub mod decoding;
pub mod download;
mod gate;
mod server;
pub mod upload;

pub use self::gate::{Gate, Pass};
pub use self::server::serve;
