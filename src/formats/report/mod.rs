//! The report that an officer signs: one HTML file with no script, and with no student in it.

mod bars;
mod bounding_box;
mod canvas;
mod charts;
mod document;
mod exam;
mod legend;
mod map;
mod numbers;
mod options;
mod projection;
mod received;
mod regions;
mod revision;
mod scale_bar;
mod school_map;
mod sections;
mod trips;
mod what_if;

pub use charts::Chart;
pub use document::{policy, write};
