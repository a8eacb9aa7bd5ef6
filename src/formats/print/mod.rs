//! The papers that a center needs on exam day, and the rows of the admit cards.

mod archive;
mod printout;
mod sheets;

pub use archive::ZIP_MEDIA_TYPE;
pub use printout::{PrintJob, Printout};
pub use sheets::{policy, style_source};
