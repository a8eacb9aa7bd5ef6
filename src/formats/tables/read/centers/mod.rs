//! Tables of centers, and of their rooms.

mod accommodation;
mod cities;
mod gather;
mod rooms;
mod row;
mod seats;

use foldhash::{HashMap, HashSet};

use self::cities::{Aliases, CenterCities};
pub use self::cities::{alias_numbers, full_name};
use self::gather::{GatheredCenters, UNNAMED_ROOM};
use self::row::{CenterCells, CenterColumns, CenterVocabulary};
use super::kept_columns::KeptColumns;
use super::origins::{EntryRows, ListTables, RowAddress};
use super::planned::PlannedTable;
use super::position_columns::PositionColumns;
use super::regions;
use super::vocabulary::{Vocabulary, shifts_in_words};
use super::walk::{Stop, each_row};
use crate::draft::{DeclaredList, Draft, Refusal};
use crate::formats::tables::fields::exam_headers::looks_like_shift;
use crate::formats::tables::{Findings, SheetKind, SheetRow};
use crate::support::wording::{counted, listed};
use crate::zone::{Owner, Position, loose_key};

/// A center's position is said to be `of` this where it also places the center's city.
pub const OF_CITY: &str = "city";

/// What is noted from row to row, for the draft and the warnings.
#[derive(Default)]
struct RowNotes {
    gathered: GatheredCenters,
    aliases: Aliases,
    /// Those of each city's centers.
    positions: HashMap<String, Vec<Position>>,
    /// The schools whose codes centers have, if the tables have no other column for them.
    housed_by_code: Option<HashSet<String>>,
    /// The rooms that rows only count, and their seats.
    counted_rooms: u64,
    counted_seats: u64,
    rated: u64,
    unrated: u64,
    with_blank_seats: u64,
    has_row_per_shift: bool,
    lacks_facilities: bool,
}

/// `has_rooms` says that there is a table of rooms, and `has_facility_list` one of facilities.
pub fn read(
    list: &mut ListTables,
    has_rooms: bool,
    has_facility_list: bool,
    regions: Vocabulary,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut vocabulary = CenterVocabulary {
        shifts: Vocabulary::of(DeclaredList::Shifts, draft),
        facilities: Vocabulary::open(DeclaredList::Facilities),
    };
    vocabulary.facilities.is_open = !has_facility_list;
    let mut notes = RowNotes::default();
    for (table, index) in list.tables.iter().zip(0..) {
        let columns = CenterColumns::of(table, has_rooms, draft, findings);
        if let Err(stop) = admit_headers(&columns, table, vocabulary, draft) {
            table.report_header(stop.flaw()?, findings);
            continue;
        }
        notes.has_row_per_shift |= columns.seats.has_row_per_shift();
        notes.lacks_facilities |= columns.facilities.is_empty() && !columns.is_partial();
        let mut kept = KeptColumns::of(table, Owner::Centers, draft);
        if columns.rooms.name.is_some() || columns.repeats_center_seats() {
            kept.leave_out_what_differs(table, findings);
        }
        each_row(table, findings, |row| {
            let mut center = columns.read(row, vocabulary, draft)?;
            kept.read(row, &center.id, draft)?;
            let city = match center.city.as_str() {
                "" => draft.inherited_city(&center.id).unwrap_or_default(),
                city => city,
            };
            regions::read(table, row, city, regions, draft)?;
            if table.is_marked_out(row) {
                center.close();
            }
            notes.note(&center, row, table, &columns, draft);
            let origin = RowAddress::new(index, row);
            if columns.has_several_rows() {
                return notes.gathered.add(center, &columns, origin, draft);
            }
            notes.submit(&center, origin, &mut list.entries, draft)
        })?;
        kept.warn(table, findings);
    }
    std::mem::take(&mut notes.aliases).submit(draft);
    for (city, centers) in notes.positions.drain() {
        draft.locate_city(&city, centers);
    }
    // A center with a flawed row would seem to lack that row's shift.
    if findings.is_clean() {
        notes.submit_gathered(list, draft, findings)?;
    }
    notes.warn(list.kind, draft, findings);
    if vocabulary.shifts.is_open && !list.tables.is_empty() {
        warn_of_shifts(notes.has_row_per_shift, draft, findings);
    }
    if notes.lacks_facilities && !has_rooms {
        warn_of_facilities(draft, findings);
    }
    Ok(())
}

/// The cities, shifts and facilities that head columns exist even if no row has any of them.
fn admit_headers(
    columns: &CenterColumns,
    table: &PlannedTable,
    vocabulary: CenterVocabulary,
    draft: &mut Draft,
) -> Result<(), Stop> {
    if let CenterCities::Matrix(cities) = &columns.cities {
        for (_, city) in cities {
            draft.admit_city(city)?;
        }
    }
    for (column, facility) in &columns.facilities.marks {
        vocabulary.facilities.place(facility, *column, draft)?;
    }
    columns.seats.admit_shifts(table, vocabulary.shifts, draft)
}

/// One center of a city is enough, so a row that has no position is no fault.
fn position_for_city(table: &PlannedTable, row: &SheetRow) -> Option<Position> {
    let mut places = table.places.iter().filter(|it| it.field.is_of_position());
    places.find(|place| place.of.as_deref() == Some(OF_CITY))?;
    let position = PositionColumns::of(table).read(row).ok()?;
    Some(Position {
        latitude: position.latitude.real()?,
        longitude: position.longitude.real()?,
    })
}

impl RowNotes {
    fn note(
        &mut self,
        center: &CenterCells,
        row: &SheetRow,
        table: &PlannedTable,
        columns: &CenterColumns,
        draft: &Draft,
    ) {
        self.aliases.note(table, row, &center.city);
        if columns.is_housed_by_code {
            self.housed_by_code
                .get_or_insert_default()
                .extend(center.school.clone());
        }
        let keeps_blanks =
            (columns.is_partial() && draft.is_revision()) || center.accommodation.seats.is_unsaid();
        self.with_blank_seats += u64::from(!keeps_blanks && columns.seats.has_blank(row));
        if let Some(position) = position_for_city(table, row) {
            self.positions
                .entry(loose_key(&center.city))
                .or_default()
                .push(position);
        }
    }

    fn submit(
        &mut self,
        center: &CenterCells,
        origin: RowAddress,
        entries: &mut EntryRows,
        draft: &mut Draft,
    ) -> Result<(), Stop> {
        // A row with no city changes only what it gives.
        if !center.city.is_empty() {
            center
                .accommodation
                .seats
                .refuse_dropped_shifts(&center.id, draft)?;
            self.rated += u64::from(center.rating.is_some());
            self.unrated += u64::from(center.rating.is_none());
        }
        if let Some(rooms) = center.room_count {
            self.counted_rooms = self.counted_rooms.saturating_add(rooms);
            let seats = center.accommodation.seats.total().saturating_mul(rooms);
            self.counted_seats = self.counted_seats.saturating_add(seats);
        }
        Ok(center.submit(entries.add(origin), draft)?)
    }

    fn submit_gathered(
        &mut self,
        list: &mut ListTables,
        draft: &mut Draft,
        findings: &mut Findings,
    ) -> Result<(), Refusal> {
        let GatheredCenters { centers, rows, .. } = std::mem::take(&mut self.gathered);
        if rows > centers.len() as u64 {
            let seats = centers
                .iter()
                .map(|it| it.seats())
                .fold(0, u64::saturating_add);
            let (centers, seats) = (
                counted(centers.len() as u64, "center"),
                counted(seats, "seat"),
            );
            findings.note_totals(
                list.kind,
                &format!("{rows} rows make {centers}, with {seats} in all."),
            );
        }
        let mut with_unnamed_room = 0;
        for mut center in centers {
            with_unnamed_room += u64::from(center.settle());
            let origin = center.origin;
            if list.kind == SheetKind::Centers
                && let Err(stop) = self.submit(&center.cells, origin, &mut list.entries, draft)
            {
                list.tables[origin.table as usize].report_row(origin.row, stop.flaw()?, findings);
            }
            for room in center.rooms {
                let pointer = list.entries.add(room.origin());
                room.accommodation
                    .submit_as_room(&center.cells.id, &room.id, pointer, draft)?;
            }
        }
        if with_unnamed_room > 0 {
            let centers = counted(with_unnamed_room, "center");
            findings.assume(format!(
                "In {centers} with rooms, a row has seats and names no room. They were taken as \
                 the room \"{UNNAMED_ROOM}\"."
            ));
        }
        Ok(())
    }

    fn warn(&self, kind: SheetKind, draft: &Draft, findings: &mut Findings) {
        if self.counted_rooms > 0 {
            let (rooms, seats) = (
                counted(self.counted_rooms, "room"),
                counted(self.counted_seats, "seat"),
            );
            findings.note_totals(
                kind,
                &format!("The counts give {rooms}, with {seats} in all."),
            );
        }
        match self.housed_by_code.as_ref().map(HashSet::len) {
            Some(0) if !draft.is_revision() => findings.assume(
                "No center has the code of a school, so students may sit in their own. To prevent \
                 that, give the centers a column \"Host School\".",
            ),
            Some(housed @ 1..) => findings.assume(format!(
                "A center with the code of a school was taken to be in that school, which holds \
                 for {}. To say otherwise, give the centers a column \"Host School\".",
                counted(housed as u64, "center")
            )),
            Some(_) | None => {}
        }
        if self.rated > 0 && self.unrated > 0 {
            let centers = counted(self.unrated, "center");
            findings.assume(format!("{centers} with an empty rating got the lowest, 1."));
        }
        if self.with_blank_seats > 0 {
            let noun = if kind == SheetKind::Rooms {
                "room"
            } else {
                "center"
            };
            let rows = counted(self.with_blank_seats, noun);
            findings.assume(format!(
                "{rows} with no number for a shift got no seats in that shift."
            ));
        }
    }
}

/// A misspelt cell would be a shift of its own, and "Seats Lab" may be no shift at all.
fn warn_of_shifts(are_from_cells: bool, draft: &Draft, findings: &mut Findings) {
    let shifts = draft.declared(DeclaredList::Shifts);
    if are_from_cells || !shifts.iter().all(|shift| looks_like_shift(shift)) {
        findings.assume(format!(
            "No table lists the shifts, so they were taken from the centers: {}.",
            shifts_in_words(draft.all_shifts(), draft)
        ));
    }
}

fn warn_of_facilities(draft: &Draft, findings: &mut Findings) {
    let facilities = draft.declared(DeclaredList::Facilities);
    if !facilities.is_empty() {
        findings.assume(format!(
            "A table of centers has no column for facilities, so its centers are without {}. Head \
             one \"Facilities\".",
            listed(facilities.iter().map(String::as_str))
        ));
    }
}
