//! The dictionary's entries for schools.

use super::entry::Spelling::{Likely, Plain, PlainAsId};
use super::entry::{FieldEntry, USUAL};
use super::words::VENUE;
use crate::formats::tables::kind::SheetKind::{BarredPairs, Batches, Centers, Schools, Students};

const INSTITUTION: &str = "school college institution institute inst विद्यालय";
const STUDENTS: &str = "students student candidates examinees pupils";

pub const SCHOOL: FieldEntry = FieldEntry {
    name: "school",
    kinds: &[Schools, BarredPairs, Batches, Centers, Students],
    spellings: &[
        Plain(&["? host own home", INSTITUTION, "id no num code कोड"]),
        Plain(&["host own home housedin in at", INSTITUTION]),
        Plain(&["scode udise udisecode emis emiscode"]),
        PlainAsId(&["id code"]),
        Likely(&["? nameof nameofthe", INSTITUTION, "? name"]),
    ],
    ..USUAL
};

pub const STUDENT_COUNT: FieldEntry = FieldEntry {
    name: "students",
    kinds: &[Schools, Batches],
    spellings: &[
        Plain(&["? total", "? noof", STUDENTS, "? count"]),
        Likely(&["count strength enrolment enrollment total"]),
        Likely(&["? students", "allocation allocated allotted"]),
    ],
    can_spill: true,
    ..USUAL
};

pub const MAX_PER_CENTER: FieldEntry = FieldEntry {
    name: "max_per_center",
    kinds: &[Schools],
    spellings: &[Plain(&[
        "max maximum most",
        "? students",
        "per ina inone",
        VENUE,
    ])],
    is_suggested: true,
    ..USUAL
};

pub const MIN_PER_CENTER: FieldEntry = FieldEntry {
    name: "min_per_center",
    kinds: &[Schools],
    spellings: &[Plain(&[
        "min minimum least",
        "? students",
        "per ina inone",
        VENUE,
    ])],
    is_suggested: true,
    ..USUAL
};

pub const MAX_TRIP_KM: FieldEntry = FieldEntry {
    name: "max_trip_km",
    kinds: &[Schools, Students],
    spellings: &[Plain(&["max maximum longest", "trip", "? km inkm"])],
    is_suggested: true,
    ..USUAL
};

pub const PREFERENCE: FieldEntry = FieldEntry {
    name: "preference",
    kinds: &[BarredPairs],
    spellings: &[Plain(&["pref preference"])],
    ..USUAL
};
