//! The dictionary's entries for rooms, and for seats that are only for some.

use super::entry::Spelling::Plain;
use super::entry::{FieldEntry, USUAL};
use crate::formats::tables::kind::SheetKind::{
    Allotments, Centers, CloseCenters, CloseRooms, Rooms, Students,
};

const ROOM_NOUN: &str = "room lab hall";
const SEATS: &str = "seats capacity seatingcapacity";

pub const ROOM: FieldEntry = FieldEntry {
    name: "room",
    kinds: &[Centers, Rooms, CloseCenters, CloseRooms, Allotments],
    spellings: &[
        Plain(&[ROOM_NOUN, "? no name"]),
        Plain(&["room", "id code"]),
    ],
    ..USUAL
};

pub const ROOM_COUNT: FieldEntry = FieldEntry {
    name: "room_count",
    kinds: &[Centers],
    spellings: &[
        Plain(&["? total", "? noof", ROOM_NOUN, "s"]),
        Plain(&[ROOM_NOUN, "count"]),
    ],
    ..USUAL
};

pub const ROOM_SEATS: FieldEntry = FieldEntry {
    name: "room_seats",
    kinds: &[Centers, Rooms],
    spellings: &[
        Plain(&["? noof", SEATS, "? per each ineach ofeach", ROOM_NOUN]),
        Plain(&[ROOM_NOUN, SEATS]),
    ],
    can_spill: true,
    ..USUAL
};

pub const ONLY_FOR: FieldEntry = FieldEntry {
    name: "only_for",
    kinds: &[Centers, Rooms],
    spellings: &[Plain(&["onlyfor"])],
    is_suggested: true,
    ..USUAL
};

pub const TAGS: FieldEntry = FieldEntry {
    name: "tags",
    kinds: &[Students],
    spellings: &[Plain(&["tags tag"])],
    ..USUAL
};
