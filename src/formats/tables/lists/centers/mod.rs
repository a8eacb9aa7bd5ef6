//! Tables of centers, and of their rooms.

mod cities;
mod doubts;
mod gather;
mod hosts;
mod link;
mod offer;
mod positions;
mod rooms;
mod row;
mod seats;
mod towns;
mod wishes;

use foldhash::HashMap;

use self::cities::CenterCities;
use self::gather::{Gathered, GatheredCenter, UNNAMED_ROOM};
use self::hosts::Hosts;
use self::row::{CenterCells, CenterColumns, CenterVocabulary};
use super::kept_columns::KeptColumns;
use super::marked_rows;
use super::vocabulary::{Vocabulary, shifts_in_words};
use super::walk::{Stop, each_row};
use crate::draft::{DeclaredList, Draft, Owner, Refusal};
use crate::formats::tables::columns::exam_headers::looks_like_shift;
use crate::formats::tables::columns::{Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::origins::{EntryRows, ListTables, RowAddress};
use crate::support::wording::{counted, listed};
use crate::zone::{Position, WarningCode, loose_key};

pub fn read(
    list: &mut ListTables,
    students: &[Table],
    settings: &TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let vocabulary = CenterVocabulary {
        shifts: Vocabulary::of(DeclaredList::Shifts, draft),
        facilities: if settings.has_facility_list {
            Vocabulary::closed(DeclaredList::Facilities)
        } else {
            Vocabulary::open(DeclaredList::Facilities)
        },
    };
    let mut submitted = Submitted::default();
    let mut gathered = Gathered::default();
    let mut has_row_per_shift = false;
    let mut lacks_facilities = false;
    let mut with_blank_seats = 0;
    let mut positions: HashMap<String, Vec<Position>> = HashMap::default();
    let mut housed_by_code = None;
    let mut aliases = Vec::new();
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let Some(columns) = CenterColumns::find(table, students, settings, draft, findings) else {
            continue;
        };
        match admit_headers(&columns, table, vocabulary, draft) {
            Ok(()) => {}
            Err(Stop::Flaw(flaw)) => {
                table.report_header(flaw, findings);
                continue;
            }
            Err(Stop::Refusal(refusal)) => return Err(refusal),
        }
        has_row_per_shift |= columns.seats.has_row_per_shift();
        lacks_facilities |= columns.facilities.is_empty() && !columns.is_partial();
        let mut kept = KeptColumns::find(table, Owner::Centers, draft);
        if columns.rooms.name.is_some() {
            kept.leave_out_what_differs(table, &columns.id_parts, findings);
        }
        let closed = marked_rows::find(table, columns.rooms.name.unwrap_or(columns.id()), findings);
        doubts::warn(table, columns.id(), findings);
        let keeps_blanks = columns.is_partial() && draft.is_revision();
        each_row(table, findings, |row| {
            let mut center = columns.read(row, table, vocabulary, draft)?;
            kept.read(row, &center.id, draft)?;
            if closed.contains(&row.number) {
                center.close();
            }
            if let Hosts::SameCode = columns.hosts {
                let housed = housed_by_code.get_or_insert_with(foldhash::HashSet::default);
                housed.extend(center.school.clone());
            }
            with_blank_seats += u64::from(
                !keeps_blanks && !center.offer.seats.is_unsaid() && columns.seats.has_blank(row),
            );
            if let Some(position) = columns.positions.as_ref().and_then(|it| it.read(row)) {
                positions
                    .entry(loose_key(&center.city))
                    .or_default()
                    .push(position);
            }
            let origin = RowAddress::new(index, row);
            if columns.has_several_rows() {
                return gathered.add(center, &columns, origin, draft);
            }
            submitted.add(&center, origin, &mut list.entries, draft)
        })?;
        kept.warn(table, findings);
        aliases.extend(columns.towns.aliases);
    }
    for (alias, city) in aliases {
        draft.alias_city(&alias, &city);
    }
    for (city, centers) in positions {
        draft.locate_city(&city, centers);
    }
    // A center with a flawed row would seem to lack that row's shift.
    if findings.is_clean() {
        submit_gathered(gathered, &mut submitted, list, draft, findings)?;
    }
    if let Some(housed) = housed_by_code.filter(|it| !it.is_empty() || !draft.is_revision()) {
        hosts::warn(housed.len() as u64, findings);
    }
    submitted.warn_of_ratings(findings);
    if with_blank_seats > 0 {
        let noun = if list.kind == SheetKind::Rooms {
            "room"
        } else {
            "center"
        };
        let centers = counted(with_blank_seats, noun);
        let message = format!("{centers} with no number for a shift got no seats in that shift.");
        findings.warn(WarningCode::Assumed, message);
    }
    if vocabulary.shifts.is_open && !list.tables.is_empty() {
        warn_of_shifts(has_row_per_shift, draft, findings);
    }
    if lacks_facilities && !settings.has_rooms {
        warn_of_facilities(draft, findings);
    }
    Ok(())
}

fn submit_gathered(
    gathered: Gathered,
    submitted: &mut Submitted,
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut with_unnamed_room = 0;
    for mut center in gathered.centers {
        with_unnamed_room += u64::from(center.settle());
        let GatheredCenter {
            cells,
            origin,
            rooms,
            ..
        } = center;
        if list.kind == SheetKind::Centers {
            match submitted.add(&cells, origin, &mut list.entries, draft) {
                Ok(()) => {}
                Err(Stop::Flaw(flaw)) => {
                    list.tables[origin.table as usize].report_row(origin.row, flaw, findings);
                }
                Err(Stop::Refusal(refusal)) => return Err(refusal),
            }
        }
        for room in rooms {
            let pointer = list.entries.add(room.origin());
            room.offer
                .submit_as_room(&cells.id, &room.id, pointer, draft)?;
        }
    }
    if with_unnamed_room > 0 {
        let centers = counted(with_unnamed_room, "center");
        let message = format!(
            "In {centers} with rooms, a row has seats and names no room. They were taken as the \
             room \"{UNNAMED_ROOM}\"."
        );
        findings.warn(WarningCode::Assumed, message);
    }
    Ok(())
}

/// The cities, shifts and facilities that head columns exist even if no row has any of them.
fn admit_headers(
    columns: &CenterColumns,
    table: &Table,
    vocabulary: CenterVocabulary,
    draft: &mut Draft,
) -> Result<(), Stop> {
    if let CenterCities::Matrix(cities) = &columns.cities {
        for &city in cities {
            draft.admit_city(table.header(city))?;
        }
    }
    for mark in &columns.facilities.marks {
        vocabulary
            .facilities
            .place(&mark.facility, mark.column, draft)?;
    }
    columns.seats.admit_shifts(vocabulary.shifts, draft)
}

/// The centers that the draft has been given.
#[derive(Default)]
struct Submitted {
    rated: u64,
    unrated: u64,
}

impl Submitted {
    fn add(
        &mut self,
        center: &CenterCells,
        origin: RowAddress,
        entries: &mut EntryRows,
        draft: &mut Draft,
    ) -> Result<(), Stop> {
        // A row with no city changes only what it gives.
        if center.city.is_empty() {
            return Ok(center.submit(entries.add(origin), draft)?);
        }
        center
            .offer
            .seats
            .refuse_dropped_shifts(&center.id, draft)?;
        match center.rating {
            Some(_) => self.rated += 1,
            None => self.unrated += 1,
        }
        Ok(center.submit(entries.add(origin), draft)?)
    }

    fn warn_of_ratings(&self, findings: &mut Findings) {
        if self.rated > 0 && self.unrated > 0 {
            let centers = counted(self.unrated, "center");
            let message = format!("{centers} with an empty rating got the lowest, 1.");
            findings.warn(WarningCode::Assumed, message);
        }
    }
}

/// A misspelt cell would be a shift of its own, and "Seats Lab" may be no shift at all.
fn warn_of_shifts(are_from_cells: bool, draft: &Draft, findings: &mut Findings) {
    let shifts = draft.declared(DeclaredList::Shifts);
    if are_from_cells || !shifts.iter().all(|shift| looks_like_shift(shift)) {
        let message = format!(
            "No table lists the shifts, so they were taken from the centers: {}.",
            shifts_in_words(draft.all_shifts(), draft)
        );
        findings.warn(WarningCode::Assumed, message);
    }
}

fn warn_of_facilities(draft: &Draft, findings: &mut Findings) {
    let facilities = draft.declared(DeclaredList::Facilities);
    if !facilities.is_empty() {
        let message = format!(
            "A table of centers has no column for facilities, so its centers are without {}. Head \
             one \"Facilities\".",
            listed(facilities.iter().map(String::as_str))
        );
        findings.warn(WarningCode::Assumed, message);
    }
}
