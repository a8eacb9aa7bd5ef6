//! A valid problem and its allotment, as plain typed data.

mod allotment;
mod announcement;
pub mod certificate;
mod draw;
mod exam;
mod excerpt;
mod failure;
mod generate;
mod generate_exam;
mod hashes;
mod held_seats;
mod hold_back;
mod homes;
mod index;
mod loose_index;
mod matching;
mod move_reason;
mod name_columns;
mod names;
mod nearby;
mod notes;
mod options;
mod own_columns;
mod position;
mod problem;
mod record;
mod region;
mod room;
mod scale;
mod school;
mod seat_plan;
mod shift_table;
mod small_set;
mod standing;
mod student_search;
mod students;
mod suiting;
mod timetable;
mod unit_vector;
mod warning;

pub use allotment::{Allotment, Proof, Sitting, Sittings, WantOfSeats, WeightGap};
pub use draw::drawn_seed;
pub use exam::{Exam, Paper, Profile, Shift};
pub use failure::{Collision, Failure, FailureCode, Shortage};
pub use generate::{Recipe, generate};
pub use generate_exam::{ExamRecipe, spread_over_shifts};
pub use hold_back::HoldBack;
pub use index::{CenterIx, CityIx, PaperIx, ProfileIx, RegionIx, RoomIx, SchoolIx, StudentIx};
pub use loose_index::{LooseIndex, folded};
pub use matching::{Matching, is_same_record};
pub use move_reason::MoveReason;
pub use name_columns::NameColumns;
pub use names::{NameIndex, Names, canonical, loose_key};
pub use nearby::Nearby;
pub use notes::{Change, ChangeCode, EarlierMove, Letterhead, Notes, Turnover};
pub use options::{
    DistanceFrom, Formulation, MutualHosting, OnShortage, OptionName, Options, Overrides,
    WithinCity,
};
pub use own_columns::{Corrections, OwnCells, OwnColumn, OwnColumns, Owner};
pub use position::{Position, whole_meters};
pub use problem::{Announcement, Center, City, Region, Zone};
pub use record::{
    CenterField, CityField, Datum, PaperField, Ranks, RecordField, RegionField, RoomField,
    SchoolField, ShiftField, StudentField,
};
pub use room::{Capacity, Room};
pub use scale::{PriorityBy, Scale};
pub use school::School;
pub use seat_plan::{
    Annex, ExtraSeats, SeatPlan, ShiftSeats, halls_missing, seats_added, seats_in_words,
};
pub use shift_table::ShiftTable;
pub use small_set::SmallSet;
pub use standing::Standing;
pub use student_search::StudentSearch;
pub use students::{Choice, Hold, Student, Students};
pub use suiting::PinnedRooms;
pub use timetable::{match_papers, timetable_within};
pub use unit_vector::UnitVector;
pub use warning::{Warning, WarningCode};
