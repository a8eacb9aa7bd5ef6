//! The columns that give a center's rooms: one that names a room in each row, or one that counts
//! them.

use super::seats::{SeatColumns, WANTED_SEATS};
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::columns::exam_headers::has_shift_seats;
use crate::formats::tables::columns::{Field, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::lists::totals::refuse_total;

/// A larger count is more likely the seats, in the wrong column.
const MAX_COUNTED_ROOMS: u64 = 1000;
const WANTED_ROOMS: &str = "a count of rooms. Give a whole number.";

#[derive(Default)]
pub struct RoomColumns {
    pub name: Option<usize>,
    pub count: Option<usize>,
    /// The capacity of the whole center, where another column has the seats of a room.
    pub center_seats: Option<usize>,
    /// Whether every row must name a room.
    is_required: bool,
}

impl RoomColumns {
    /// With the columns of the seats, which are a room's in a row that names or counts any. `None`
    /// if the rows cannot be read.
    pub fn find(
        table: &mut Table,
        settings: &TableSettings,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Option<(Self, SeatColumns)> {
        let mut rooms = Self {
            is_required: table.kind == SheetKind::Rooms,
            ..Self::default()
        };
        if rooms.is_required {
            rooms.name = Some(table.require(Field::Room, "Room", findings)?);
        } else if !settings.has_rooms {
            rooms.name = take_unread(table, Field::Room);
        }
        let are_counted = table.has(Field::RoomCount) && !settings.has_rooms;
        // Seats that the table gives shift by shift say more than those of a room.
        let has_shift_seats = (settings.is_exam && has_shift_seats(table))
            || (table.has(Field::Capacity) && table.has(Field::Shift));
        if !table.has(Field::RoomSeats) || has_shift_seats || !(rooms.name.is_some() || are_counted)
        {
            table.forget(Field::RoomSeats);
            return Some((rooms, SeatColumns::find(table, settings, draft, findings)?));
        }
        if rooms.name.is_none() {
            rooms.count = table.take(Field::RoomCount, findings);
        }
        if !rooms.is_required {
            rooms.center_seats = table.take(Field::Capacity, findings);
        }
        let seats = table.take(Field::RoomSeats, findings)?;
        Some((rooms, SeatColumns::in_one_column(seats, table, findings)))
    }

    /// Empty in a row that is about the center as a whole.
    pub fn name(&self, row: &SheetRow) -> Result<String, Flaw> {
        let Some(column) = self.name else {
            return Ok(String::new());
        };
        refuse_total(row, column)?;
        let name = row.id(column)?;
        if self.is_required && name.is_empty() {
            let message = "The row names no room. Give one in every row, or delete the row.";
            return Err(Flaw::at(column, FaultCode::MissingField, message));
        }
        let is_none = !self.is_required && name != "0" && cell::is_placeholder(&name);
        Ok(if is_none {
            String::new()
        } else {
            name.into_owned()
        })
    }

    pub fn count(&self, row: &SheetRow) -> Result<Option<u64>, Flaw> {
        let Some(column) = self.count else {
            return Ok(None);
        };
        let count = row.count(column, FaultCode::InvalidCapacity, WANTED_ROOMS)?;
        if count > Some(MAX_COUNTED_ROOMS) {
            let message = format!(
                "The center has more than {MAX_COUNTED_ROOMS} rooms. Correct the count, or give \
                 each room a row."
            );
            return Err(Flaw::at(column, FaultCode::InvalidCapacity, message));
        }
        Ok(count)
    }

    pub fn center_seats(&self, row: &SheetRow) -> Result<Option<u64>, Flaw> {
        match self.center_seats {
            Some(column) => row.count(column, FaultCode::InvalidCapacity, WANTED_SEATS),
            None => Ok(None),
        }
    }
}

/// The first of the surest columns for `field` that no reader has taken.
fn take_unread(table: &mut Table, field: Field) -> Option<usize> {
    let mut columns = table.surest(field).into_iter();
    let column = columns.find(|&at| table.columns[at].read_as.is_none())?;
    table.read_as(column, field);
    Some(column)
}
