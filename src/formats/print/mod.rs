//! The papers that a center needs on exam day, and those that a candidate brings.

mod archive;
mod cards;
mod document;
mod printout;
mod sheets;

pub use archive::{Archive, Size, ZIP_MEDIA_TYPE};
pub use document::{policy, style_source};
pub use printout::{NoCard, PrintJob, Printout, card_holder};
