//! Connections and streamed bodies, with bounds on how many and how slow clients may be.

mod allowance;
pub mod decoding;
pub mod download;
mod limiter;
mod server;
pub mod upload;

pub use self::limiter::{Limiter, Pass};
pub use self::server::serve;
