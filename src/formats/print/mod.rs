//! The papers that a center needs on exam day, and those that a candidate brings.

mod archive;
mod cards;
mod document;
mod lookup_card;
mod printout;
mod sheets;

pub use archive::{Archive, Size, ZIP_MEDIA_TYPE};
pub use document::{policy, style_source};
pub use lookup_card::card_of_lookup;
pub use printout::{NoCard, PrintJob, Printout, card_holder};
