//! The dictionary's entries for shifts, papers, needs and barred centers.

use super::entry::Spelling::*;
use super::entry::{FieldEntry, OF_EXAM, USUAL};
use super::field::Field;
use super::words::{EXAM, SHIFT_NOUN, VENUE};
use crate::formats::tables::kind::SheetKind::*;

const PAPER_NOUN: &str = "paper subject पेपर प्रश्नपत्र विषय";
const ACCESS: &str = "accessible accessibility access wheelchair wheelchairaccess \
                      wheelchairaccessible barrierfree stepfree pwdfriendly pwbdfriendly \
                      pwdaccess disabledaccess";
const BARRED: &str = "barred excluded forbidden";

pub const PAPER: FieldEntry = FieldEntry {
    name: "paper",
    kinds: &[Students, Papers, Allotments],
    spellings: &[
        Plain(&[EXAM, "paper", "? s", "? id code codes"]),
        Likely(&[
            EXAM,
            PAPER_NOUN,
            "? s",
            "? id code codes name opted applied",
        ]),
        PlainAsId(&["id code"]),
        LikelyAsId(&["name"]),
    ],
    can_spill: true,
    ..OF_EXAM
};

pub const SHIFT: FieldEntry = FieldEntry {
    name: "shift",
    kinds: &[
        Centers,
        Rooms,
        Students,
        Shifts,
        Papers,
        CloseCenters,
        CloseShifts,
        Allotments,
        Batches,
    ],
    spellings: &[
        Plain(&[EXAM, "shift", "? s", "? id code no"]),
        Likely(&[EXAM, SHIFT_NOUN, "? s", "? id code no"]),
        Likely(&["heldin"]),
        PlainAsId(&["id code"]),
    ],
    can_spill: true,
    ..OF_EXAM
};

pub const NUMBERED_PAPER: FieldEntry = FieldEntry {
    name: "paper",
    kinds: &[Students],
    spellings: &[Numbered(
        Field::NumberedPaper,
        &[EXAM, PAPER_NOUN, "? id code"],
    )],
    is_mappable: false,
    can_spill: true,
    ..OF_EXAM
};

pub const NUMBERED_SHIFT: FieldEntry = FieldEntry {
    name: "shift",
    kinds: &[Centers, Rooms, Students],
    spellings: &[Numbered(
        Field::NumberedShift,
        &[EXAM, "? paper", SHIFT_NOUN, "? paper"],
    )],
    is_mappable: false,
    ..OF_EXAM
};

// The exam's own shifts and papers head these three, so their readers find them.
pub const SEATS_IN_SHIFT: FieldEntry = FieldEntry {
    name: "seats_in_shift",
    kinds: &[Centers, Rooms],
    can_spill: true,
    ..OF_EXAM
};

pub const PAPER_IN_SHIFT: FieldEntry = FieldEntry {
    name: "paper_in_shift",
    kinds: &[Students],
    ..OF_EXAM
};

pub const WRITES_PAPER: FieldEntry = FieldEntry {
    name: "writes_paper",
    kinds: &[Students],
    ..OF_EXAM
};

pub const FACILITIES: FieldEntry = FieldEntry {
    name: "facilities",
    kinds: &[Centers, Rooms, Facilities],
    spellings: &[
        Plain(&[
            "? center",
            "facilities facility सुविधाएं",
            "? available name id",
        ]),
        LikelyAsId(&["id name"]),
    ],
    ..OF_EXAM
};

pub const HAS_FACILITY: FieldEntry = FieldEntry {
    name: "has_facility",
    kinds: &[Centers, Rooms],
    spellings: &[Plain(&["? is has", ACCESS, "? center venue"])],
    ..OF_EXAM
};

pub const NEEDS: FieldEntry = FieldEntry {
    name: "needs",
    kinds: &[Students],
    spellings: &[
        Plain(&["? special access", "needs need"]),
        Plain(&["facilities facility", "needed required"]),
    ],
    ..OF_EXAM
};

pub const NEEDS_FACILITY: FieldEntry = FieldEntry {
    name: "needs_facility",
    kinds: &[Students],
    spellings: &[Plain(&[
        "? needs need requires require",
        "? a an",
        ACCESS,
        "? center venue seat user",
        "? needed required",
    ])],
    ..OF_EXAM
};

pub const BARRED_CENTERS: FieldEntry = FieldEntry {
    name: "barred_centers",
    kinds: &[Students, Schools],
    spellings: &[
        Plain(&[BARRED, VENUE, "? s", "? id code ids codes"]),
        Numbered(|_| Field::BarredCenters, &[BARRED, VENUE, "? id code"]),
    ],
    is_suggested: true,
    ..USUAL
};

pub const BARRED_SHIFTS: FieldEntry = FieldEntry {
    name: "barred_shifts",
    kinds: &[Students],
    spellings: &[Plain(&[BARRED, SHIFT_NOUN, "? s"])],
    ..OF_EXAM
};
