//! What a sheet lists, by its name or by its header.

use super::sheet_names::{kind_named, kind_of_file, removal_named};
use super::survey::Survey;
use super::switches::Switches;
use crate::formats::tables::{Field, Sheet, SheetKind};

/// Where a header fits two of these, the earlier wins: a center's row can have a class or a
/// position too.
const RIVAL_KINDS: [SheetKind; 3] = [SheetKind::Centers, SheetKind::Students, SheetKind::Cities];

pub fn by_name(sheet: &Sheet, switches: Switches) -> Option<SheetKind> {
    let Some(name) = &sheet.name else {
        return removal_named(sheet.file.rsplit('/').next()?, switches.is_exam);
    };
    match kind_named(name, switches.is_exam)? {
        kind if kind.is_of_schools() && !switches.has_schools => None,
        SheetKind::Rooms if !switches.has_rooms => None,
        // "Options" are choices to some boards.
        SheetKind::Options if is_by_header(sheet, SheetKind::Students, switches) => {
            Some(SheetKind::Students)
        }
        kind => Some(kind),
    }
}

/// Whether its header shows `kind`. A text file called `students.csv` needs only ids, as when it
/// corrects names.
pub fn is_surely(sheet: &Sheet, kind: SheetKind, switches: Switches) -> bool {
    let is_rival = |rival| is_by_header(sheet, rival, switches);
    is_by_header(sheet, kind, switches)
        || (kind.is_required()
            && kind_of_file(sheet, switches.is_exam) == Some(kind)
            && has_known_header(sheet, kind, switches)
            && !RIVAL_KINDS.into_iter().any(is_rival))
}

/// Whether neither its name nor its header shows any kind.
pub fn is_unknown(sheet: &Sheet, switches: Switches) -> bool {
    let kinds = [
        &RIVAL_KINDS[..],
        &[SheetKind::Schools, SheetKind::BarredPairs],
    ]
    .concat();
    by_name(sheet, switches).is_none()
        && !kinds
            .into_iter()
            .any(|it| is_by_header(sheet, it, switches))
}

pub fn has_known_header(sheet: &Sheet, kind: SheetKind, switches: Switches) -> bool {
    let table = Survey::find(sheet, kind, switches);
    table.is_some_and(|table| table.has(Field::id_of(kind)) || table.has(Field::Capacity))
}

fn is_by_header(sheet: &Sheet, kind: SheetKind, switches: Switches) -> bool {
    if let Some(shown) = kind_of_schools(sheet, switches) {
        return shown == kind;
    }
    let fits = |kind| Survey::find(sheet, kind, switches).is_some_and(|it| shows_its_kind(&it));
    if RIVAL_KINDS.contains(&kind) {
        RIVAL_KINDS.into_iter().find(|&rival| fits(rival)) == Some(kind)
    } else {
        kind == SheetKind::Allotments && fits(kind)
    }
}

/// Whether the header alone shows that the table is of the kind as which it was surveyed.
fn shows_its_kind(table: &Survey) -> bool {
    let has = |field| table.has(field);
    match table.kind {
        SheetKind::Students => {
            let chooses = table.has_choices();
            let is_classed = has(Field::Class) || has(Field::Gender);
            let is_placed = has(Field::School) || has(Field::Pin);
            (has(Field::Student) && (chooses || is_classed || is_placed)) || (chooses && is_classed)
        }
        SheetKind::Centers => {
            let has_seats = has(Field::Capacity)
                || (has(Field::RoomCount) && has(Field::RoomSeats))
                || (table.switches.is_exam && table.has_shift_seats());
            has_seats && (has(Field::Center) || has(Field::Name) || !has(Field::City))
        }
        SheetKind::Cities => {
            let has_position = has(Field::Latitude) && has(Field::Longitude);
            has(Field::City) && (has_position || has(Field::Region))
        }
        _ => has(Field::Student) && has(Field::Center),
    }
}

/// Tells schools and barred pairs from students and centers, whose headers they share.
fn kind_of_schools(sheet: &Sheet, switches: Switches) -> Option<SheetKind> {
    let named = kind_of_file(sheet, switches.is_exam);
    if !switches.has_schools || named.is_some_and(|kind| !kind.is_of_schools()) {
        return None;
    }
    let find = |kind| Survey::find(sheet, kind, switches);
    let schools = find(SheetKind::Schools)?;
    let centers = find(SheetKind::Centers);
    let has_seats = |it: &Survey| it.has_plainly(Field::Capacity) || it.has_shift_seats();
    let lists_students = find(SheetKind::Students).is_some_and(|it| it.has(Field::Student))
        && !schools.has_plainly(Field::StudentCount);
    if centers.as_ref().is_some_and(has_seats) || lists_students {
        return None;
    }
    if named.is_some() {
        return named;
    }
    if find(SheetKind::BarredPairs).is_some_and(|pairs| starts_with_pair(&pairs)) {
        // With counts, it says where students sit.
        return (!schools.has(Field::StudentCount)).then_some(SheetKind::BarredPairs);
    }
    let may_be_centers =
        centers.is_some_and(|it| it.has_plainly(Field::Center) || it.has(Field::Capacity));
    let own_fields = [
        Field::StudentCount,
        Field::MaxPerCenter,
        Field::MinPerCenter,
    ];
    let has_own_field = own_fields.into_iter().any(|it| schools.has_plainly(it));
    let has_id = schools.has(Field::School) || schools.has(Field::Name);
    let is_shown =
        (has_id && has_own_field) || (schools.has_plainly(Field::School) && !may_be_centers);
    is_shown.then_some(SheetKind::Schools)
}

/// With the center first, it may be a list of centers and the schools that house them.
fn starts_with_pair(table: &Survey) -> bool {
    let first = |field| table.surest(field).first().copied();
    let pair = first(Field::School).zip(first(Field::Center));
    pair.is_some_and(|(school, center)| school < center)
}
