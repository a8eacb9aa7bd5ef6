//! Which of a file's sheets hold the table of a kind.

use super::exam_headers::has_shift_seats;
use super::field::Field;
use super::school_sheets;
use super::settings::TableSettings;
use super::sheet_names::{is_guide, kind_named, kind_of_file, removal_named};
use super::table::Table;
use crate::draft::FaultCode;
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{OpenedFile, Sheet};
use crate::formats::tables::kind::SheetKind;
use crate::support::wording::{listed, quoted};
use crate::zone::WarningCode;

/// Where a header fits two of these, the earlier wins: a center's row can have a class or a
/// position too.
const RIVAL_KINDS: [SheetKind; 3] = [SheetKind::Centers, SheetKind::Students, SheetKind::Cities];

/// What the user said that a file holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    /// The kind that is looked for, so one of its sheets must be it.
    ThisKind,
    AnyKinds,
}

/// The sheets of `kind`: by name, else by header, else the only one that it can be.
pub fn sheets<'s>(
    file: &'s OpenedFile,
    kind: SheetKind,
    holding: Holding,
    settings: &TableSettings,
    findings: &mut Findings,
) -> Vec<&'s Sheet> {
    let filled = || file.sheets.iter().filter(|sheet| !sheet.is_empty());
    let is_named_so = |sheet: &&Sheet| kind_by_name(sheet, settings) == Some(kind);
    let mut found: Vec<&Sheet> = filled().filter(is_named_so).collect();
    // Only of students and centers is another sheet likely to be a late part of the same list.
    if !found.is_empty() && !kind.is_required() {
        return found;
    }

    let is_misnamed = holding == Holding::ThisKind && found.is_empty();
    let is_candidate = |sheet: &&Sheet| {
        !sheet.is_hidden
            && !sheet.name.as_deref().is_some_and(is_guide)
            && (is_misnamed || kind_by_name(sheet, settings).is_none())
    };
    let mut others: Vec<&Sheet> = filled().filter(is_candidate).collect();
    if is_misnamed && others.len() == 1 {
        return others;
    }
    let is_sure = |sheet: &&Sheet| {
        is_of_kind_by_header(sheet, kind, settings) || is_file_of_kind(sheet, kind, settings)
    };
    if is_misnamed && !others.iter().any(is_sure) {
        // The user has said that one of them is, so any known header is sign enough.
        others.retain(|sheet| has_known_header(sheet, kind, settings));
    } else {
        others.retain(is_sure);
    }
    if others.is_empty() {
        return found;
    }
    found.extend(others);
    if let [_, .., last] = found[..] {
        let message = ambiguity(&found, kind);
        findings.list_fault(kind, FaultCode::AmbiguousSheet, last.address(), message);
        return Vec::new();
    }
    if kind == SheetKind::BarredPairs && holding == Holding::AnyKinds {
        warn_of_unnamed_pairs(found[0], settings, findings);
    }
    found
}

/// The same header would do for pairs that belong together.
fn warn_of_unnamed_pairs(sheet: &Sheet, settings: &TableSettings, findings: &mut Findings) {
    if kind_of_file(sheet, settings.is_exam).is_none() {
        let message = format!(
            "By its header, {} was read as centers that are barred to schools. To confirm that, \
             name it \"Barred pairs\".",
            quoted(sheet.name.as_ref().unwrap_or(&sheet.file))
        );
        findings.warn(WarningCode::Assumed, message);
    }
}

fn ambiguity(sheets: &[&Sheet], kind: SheetKind) -> String {
    let list = kind.name();
    let names = listed(sheets.iter().filter_map(|sheet| sheet.name.as_deref()));
    format!(
        "The sheets {names} could each be the {list}. Name those to be read \"{list}\", \
         \"{list} 2\" and so on, and hide or delete the others."
    )
}

fn kind_by_name(sheet: &Sheet, settings: &TableSettings) -> Option<SheetKind> {
    let Some(name) = &sheet.name else {
        let file_name = sheet.file.rsplit('/').next()?;
        return removal_named(file_name, settings.is_exam);
    };
    let kind = kind_named(name, settings.is_exam)?;
    if kind.is_of_schools() && !settings.has_schools {
        return None;
    }
    if kind == SheetKind::Rooms && !settings.has_rooms {
        return None;
    }
    // "Options" are choices to some boards.
    if kind == SheetKind::Options && is_of_kind_by_header(sheet, SheetKind::Students, settings) {
        return Some(SheetKind::Students);
    }
    Some(kind)
}

fn is_of_kind_by_header(sheet: &Sheet, kind: SheetKind, settings: &TableSettings) -> bool {
    if let Some(shown) = school_sheets::kind_shown(sheet, settings) {
        return shown == kind;
    }
    let fits = |kind: SheetKind| {
        let table = Table::find(sheet, kind, settings);
        table.is_some_and(|table| header_shows_kind(&table, settings))
    };
    if RIVAL_KINDS.contains(&kind) {
        RIVAL_KINDS.into_iter().find(|&rival| fits(rival)) == Some(kind)
    } else {
        fits(kind)
    }
}

/// A text file called `students.csv` needs only ids, as when it corrects names.
fn is_file_of_kind(sheet: &Sheet, kind: SheetKind, settings: &TableSettings) -> bool {
    let is_rival = |rival| is_of_kind_by_header(sheet, rival, settings);
    kind.is_required()
        && kind_of_file(sheet, settings.is_exam) == Some(kind)
        && has_known_header(sheet, kind, settings)
        && !RIVAL_KINDS.into_iter().any(is_rival)
}

fn has_known_header(sheet: &Sheet, kind: SheetKind, settings: &TableSettings) -> bool {
    let table = Table::find(sheet, kind, settings);
    table.is_some_and(|table| table.has(Field::id_of(kind)) || table.has(Field::Capacity))
}

/// Whether the header alone shows that the table is of the kind as which it was read.
fn header_shows_kind(table: &Table, settings: &TableSettings) -> bool {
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
                || (settings.is_exam && has_shift_seats(table));
            has_seats && (has(Field::Center) || has(Field::Name) || !has(Field::City))
        }
        SheetKind::Cities => has(Field::City) && has(Field::Latitude) && has(Field::Longitude),
        SheetKind::Allotments => has(Field::Student) && has(Field::Center),
        SheetKind::Rooms
        | SheetKind::Shifts
        | SheetKind::Papers
        | SheetKind::Facilities
        | SheetKind::Schools
        | SheetKind::BarredPairs
        | SheetKind::Batches
        | SheetKind::CloseShifts
        | SheetKind::CloseRooms
        | SheetKind::RemoveStudents
        | SheetKind::CloseCenters
        | SheetKind::CloseCities
        | SheetKind::Options => false,
    }
}

/// Finds each sheet's header. One that has none is a fault.
pub fn tables<'s>(
    sheets: &[&'s Sheet],
    kind: SheetKind,
    settings: &TableSettings,
    findings: &mut Findings,
) -> Vec<Table<'s>> {
    let mut tables = Vec::new();
    for sheet in sheets {
        let Some(table) = Table::find(sheet, kind, settings) else {
            let message = format!(
                "No row near the top is a header of {}. Add one, such as \"{}\", or name your \
                 columns with --column \"HEADER=FIELD\".",
                kind.name(),
                kind.example_header()
            );
            findings.list_fault(kind, FaultCode::MissingColumn, sheet.address(), message);
            continue;
        };
        tables.push(table);
    }
    tables
}

/// Says that `file` has no table of `kind`, unless an earlier fault explains why none was found.
pub fn report_missing(kind: SheetKind, file: Option<&OpenedFile>, findings: &mut Findings) {
    if findings.is_stuck {
        return;
    }
    let list = kind.name();
    let flag = list.replace('_', "-");
    let message = format!(
        "There is no table of {list}. Give it as a file of its own (--{flag}) or as a sheet named \
         \"{list}\", with a header such as \"{}\".",
        kind.example_header()
    );
    let cell = file.map(OpenedFile::address).unwrap_or_default();
    findings.list_fault(kind, FaultCode::MissingTable, cell, message);
}
