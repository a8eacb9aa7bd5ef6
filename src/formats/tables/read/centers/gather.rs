//! Centers that have a row for each shift, or for each room.

use foldhash::HashMap;

use super::accommodation::Accommodation;
use super::row::{CenterCells, CenterColumns};
use super::seats::StatedSeats;
use crate::draft::{Draft, FaultCode, Refusal};
use crate::formats::tables::Flaw;
use crate::formats::tables::read::origins::RowAddress;
use crate::formats::tables::read::vocabulary::shifts_in_words;
use crate::formats::tables::read::walk::Stop;
use crate::support::wording::quoted;
use crate::zone::{SmallSet, canonical, loose_key};

/// For the seats of a row that names no room, among rows that do.
pub const UNNAMED_ROOM: &str = "Unnamed";

/// A room with its key and its seats.
const GATHERED_ROW_BYTES: usize = 500;

pub struct GatheredCenter {
    /// Its seats and facilities are among the `rooms`, as the one with no id, until
    /// [`Self::settle`].
    pub cells: CenterCells,
    /// Its first row.
    pub origin: RowAddress,
    pub rooms: Vec<GatheredRoom>,
    /// Each room's place, by its [`loose_key`].
    by_key: HashMap<String, usize>,
}

pub struct GatheredRoom {
    pub id: String,
    pub accommodation: Accommodation,
    /// Those that have given seats. There is at least one.
    rows: Vec<SeatsRow>,
}

struct SeatsRow {
    /// `None` for all.
    shifts: Option<SmallSet>,
    origin: RowAddress,
}

#[derive(Default)]
pub struct GatheredCenters {
    pub centers: Vec<GatheredCenter>,
    by_id: HashMap<String, usize>,
    pub rows: u64,
}

impl GatheredCenters {
    pub fn add(
        &mut self,
        mut cells: CenterCells,
        columns: &CenterColumns,
        origin: RowAddress,
        draft: &mut Draft,
    ) -> Result<(), Stop> {
        draft.footprint.add(GATHERED_ROW_BYTES)?;
        self.rows += 1;
        let accommodation = std::mem::replace(
            &mut cells.accommodation,
            Accommodation::of_seats(StatedSeats::Same(None)),
        );
        let shifts = accommodation.seats.shifts();
        let room = GatheredRoom {
            id: std::mem::take(&mut cells.room),
            accommodation,
            rows: vec![SeatsRow { shifts, origin }],
        };
        let id = canonical(&cells.id).into_owned();
        if let Some(&known) = self.by_id.get(&id) {
            let center = &mut self.centers[known];
            center.agree_with(&cells, columns, origin)?;
            if columns.repeats_center_seats() {
                return Ok(());
            }
            return Ok(center.add_room(room, columns, draft)?);
        }
        let max_centers = draft.limits().centers;
        if self.centers.len() >= max_centers {
            return Err(Refusal::too_many("centers", max_centers).into());
        }
        self.by_id.insert(id, self.centers.len());
        self.centers.push(GatheredCenter {
            cells,
            origin,
            by_key: [(loose_key(&room.id), 0)].into_iter().collect(),
            rooms: vec![room],
        });
        Ok(())
    }
}

impl GatheredCenter {
    /// Those of its rows added up, as far as the center's own allow.
    pub fn seats(&self) -> u64 {
        let rooms = self
            .rooms
            .iter()
            .map(|room| room.accommodation.seats.total());
        let each = rooms.fold(0, u64::saturating_add);
        let sum = each.saturating_mul(self.cells.room_count.unwrap_or(1));
        match self.cells.center_seats {
            Some(own) if sum == 0 || own < sum => own,
            Some(_) | None => sum,
        }
    }

    /// One row is enough to give the rating or the name.
    fn agree_with(
        &mut self,
        other: &CenterCells,
        columns: &CenterColumns,
        origin: RowAddress,
    ) -> Result<(), Flaw> {
        let cells = &mut self.cells;
        let (column, what) = if loose_key(&cells.city) != loose_key(&other.city) {
            (columns.cities.column(), "another city")
        } else if !agree(&mut cells.rating, &other.rating) {
            (columns.rating.map(|scale| scale.column), "another rating")
        } else if !agree(&mut cells.name, &other.name) {
            (columns.name, "another name")
        } else if !agree(&mut cells.room_count, &other.room_count) {
            (columns.rooms.count, "another count of rooms")
        } else if !agree(&mut cells.center_seats, &other.center_seats) {
            (columns.rooms.center_seats, "another capacity")
        } else if !agree(&mut cells.school, &other.school) {
            (None, "another school")
        } else if cells.position.is_absent() {
            cells.position = other.position.clone();
            return Ok(());
        } else if !other.position.is_absent() && cells.position != other.position {
            (columns.own_position.column(), "another position")
        } else {
            return Ok(());
        };
        let subject = format!("The center {}", quoted(&cells.id));
        let row = row_in_words(self.origin, origin);
        Err(disagreement(&subject, what, column, &row))
    }

    fn add_room(
        &mut self,
        room: GatheredRoom,
        columns: &CenterColumns,
        draft: &Draft,
    ) -> Result<(), Flaw> {
        let place = *self
            .by_key
            .entry(loose_key(&room.id))
            .or_insert(self.rooms.len());
        match self.rooms.get_mut(place) {
            Some(known) => known.add(room, &self.cells.id, columns, draft)?,
            None => self.rooms.push(room),
        }
        Ok(())
    }

    /// For when all rows are in. What those with no room offer is the center's own, unless they
    /// have seats beside other rooms. Then they are a room too, and the answer is true.
    pub fn settle(&mut self) -> bool {
        let Some(place) = self.rooms.iter().position(|room| room.id.is_empty()) else {
            return false;
        };
        if self.rooms.len() > 1 && !self.rooms[place].accommodation.seats.is_unsaid() {
            self.rooms[place].id = UNNAMED_ROOM.into();
            return true;
        }
        self.cells.accommodation = self.rooms.remove(place).accommodation;
        false
    }
}

impl GatheredRoom {
    pub fn origin(&self) -> RowAddress {
        self.rows[0].origin
    }

    /// Takes another row, which must be for other shifts. One row is enough to give the rest.
    fn add(
        &mut self,
        other: Self,
        center: &str,
        columns: &CenterColumns,
        draft: &Draft,
    ) -> Result<(), Flaw> {
        let center = quoted(center);
        let subject = match self.id.as_str() {
            "" => format!("The center {center}"),
            room => format!("The room {} of {center}", quoted(room)),
        };
        let first_row = row_in_words(self.origin(), other.origin());
        let differs = |what, column| Err(disagreement(&subject, what, column, &first_row));
        if !agree(
            &mut self.accommodation.facilities,
            &other.accommodation.facilities,
        ) {
            return differs("other facilities", columns.facilities.columns().next());
        }
        if !agree(
            &mut self.accommodation.only_for,
            &other.accommodation.only_for,
        ) {
            return differs("another only_for", columns.only_for);
        }
        for earlier in &self.rows {
            let row = row_in_words(earlier.origin, other.origin());
            let message = match earlier.shifts.zip(other.accommodation.seats.shifts()) {
                Some((known, added)) if !known.meets(added) => continue,
                Some((known, added)) if columns.seats.has_row_per_shift() => format!(
                    "{subject} already has seats for {} in {row}. Keep one row, or give the shifts \
                     of different days different names.",
                    shifts_in_words(known & added, draft)
                ),
                Some(_) | None => format!(
                    "The center {center} already has this room in {row}. Keep one row, or give \
                     each room its own name."
                ),
            };
            let column = columns.seats.shift_column().or(columns.rooms.name);
            return Err(Flaw::near(column, FaultCode::DuplicateId, message));
        }
        self.rows.extend(other.rows);
        self.accommodation.seats.add(other.accommodation.seats);
        Ok(())
    }
}

fn disagreement(subject: &str, what: &str, column: Option<usize>, row: &str) -> Flaw {
    let message = format!(
        "{subject} has {what} in or near {row}. Keep the right one; only its seats can differ from \
         row to row."
    );
    Flaw::near(column, FaultCode::AmbiguousCell, message)
}

/// Takes `other` where nothing is known yet.
fn agree<T: Clone + PartialEq>(known: &mut Option<T>, other: &Option<T>) -> bool {
    if known.is_none() {
        known.clone_from(other);
    }
    other.is_none() || known == other
}

fn row_in_words(earlier: RowAddress, seen_from: RowAddress) -> String {
    if earlier.table == seen_from.table {
        format!("row {}", earlier.row)
    } else {
        format!("row {} of an earlier table", earlier.row)
    }
}
