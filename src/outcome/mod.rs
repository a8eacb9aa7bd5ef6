//! A solved zone, and the views of it that every format shares.

mod corrected_cards;
mod disclosure;
mod exam_rows;
mod move_rows;
mod moves;
mod options_row;
mod origin;
mod overview;
mod raw_object;
mod result_hash;
mod room_rows;
mod rows;
mod selection;
mod sight;
mod sitting_rows;
mod solved_zone;

pub use disclosure::{Disclosure, Reveal};
pub use exam_rows::{facility_rows, paper_rows, shift_rows, tag_rows};
pub use move_rows::{MoveCounts, MoveKind, MoveRow};
pub use moves::{Move, Moves};
pub use options_row::OptionsRow;
pub use origin::{Origin, Publication, PublicationState};
pub use overview::Overview;
pub use raw_object::RawObject;
pub use room_rows::{RoomCounts, RoomTally, room_in_words};
pub use rows::{AllotmentRow, Desk, StudentAnswer, Terms, UnallottedRow};
pub use selection::{Filters, RollLine, Selection};
pub use sight::Sight;
pub use sitting_rows::{SittingRow, SittingRows};
pub use solved_zone::Outcome;
