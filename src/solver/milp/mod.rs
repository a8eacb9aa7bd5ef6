//! The compact model: what the bounds leave open, as MILPs for CBC.

pub mod cbc;
mod lots;
mod model;
mod pieces;
mod ranges;
pub mod rate;

pub use model::{Goal, improve};
pub use pieces::{Piece, pieces};
