//! What the name of a sheet, or of a text file, says that it holds.

use std::path::Path;

use strum::VariantArray;

use crate::formats::tables::words::{EXAM, has_key, has_stem, spells, words};
use crate::formats::tables::{Sheet, SheetKind};

const REMOVAL_STEMS: &str = "withdraw cancel remov delet reject clos";
const GUIDES: &str = "readme instructions notes help";
/// "Students 2" goes on from "Students", but "Students 2026" does not.
const MAX_PART_DIGITS: usize = 2;

/// What people call a sheet of this kind, as one part of a pattern.
fn names(kind: SheetKind) -> Option<&'static str> {
    match kind {
        SheetKind::Students => {
            Some("students student candidates candidate applicants choices preferences")
        }
        SheetKind::Centers => Some("centers center venues"),
        SheetKind::Rooms => Some("rooms room labs"),
        SheetKind::Cities => Some("cities city"),
        SheetKind::Shifts => Some("shifts shift sessions"),
        SheetKind::Papers => Some("papers paper subjects"),
        SheetKind::Facilities => Some("facilities"),
        SheetKind::Schools => Some("schools school colleges"),
        SheetKind::BarredPairs => Some("barredpairs bars"),
        SheetKind::Options => Some("options"),
        SheetKind::Allotments => Some("allotments allotment unallotted"),
        // Only its header tells a list of batches, and any name that speaks of a removal will do.
        _ => None,
    }
}

/// The kind that a sheet's name says it is. A long list goes on in `Students 2`.
pub fn kind_named(name: &str, is_exam: bool) -> Option<SheetKind> {
    let mut words = words(name);
    words.pop_if(|last| last.len() <= MAX_PART_DIGITS && last.parse::<u8>().is_ok());
    let key = words.concat();
    for &kind in SheetKind::VARIANTS {
        if let Some(names) = names(kind)
            && (is_exam || !kind.is_of_exam())
            && spells(&key, &[EXAM, names, "? list"])
        {
            return Some(kind);
        }
    }
    removal_named(name, is_exam)
}

/// The kind that a text file's name says it is.
pub fn kind_of_file(sheet: &Sheet, is_exam: bool) -> Option<SheetKind> {
    if sheet.name.is_some() {
        return None;
    }
    kind_named(Path::new(&sheet.file).file_stem()?.to_str()?, is_exam)
}

/// The kind of removal that a name speaks of, such as "Withdrawn candidates". Its rows must never
/// be added.
pub fn removal_named(name: &str, is_exam: bool) -> Option<SheetKind> {
    if !has_stem(name, REMOVAL_STEMS) {
        return None;
    }
    let kind = if has_stem(name, "student candidate applica") {
        SheetKind::RemoveStudents
    } else if is_exam && has_stem(name, "shift session") {
        SheetKind::CloseShifts
    } else if has_stem(name, "room") {
        SheetKind::CloseRooms
    } else if has_stem(name, "center venue") {
        SheetKind::CloseCenters
    } else if has_stem(name, "city cities") {
        SheetKind::CloseCities
    } else if has_stem(name, "clos") {
        SheetKind::CloseCenters
    } else {
        SheetKind::RemoveStudents
    };
    Some(kind)
}

/// Whether a sheet's name says that it is there to be read by people.
pub fn is_guide(name: &str) -> bool {
    has_key(name, GUIDES)
}
