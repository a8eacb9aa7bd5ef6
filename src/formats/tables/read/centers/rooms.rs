//! The columns that give a center's rooms: one that names a room in each row, or one that counts
//! them.

use super::seats::WANTED_SEATS;
use crate::draft::FaultCode;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::totals::refuse_total;
use crate::formats::tables::{Field, Flaw, SheetKind, SheetRow, cell};

/// A larger count is more likely the seats, in the wrong column.
const MAX_COUNTED_ROOMS: u64 = 1000;
const WANTED_ROOMS: &str = "a count of rooms. Give a whole number.";

pub struct RoomColumns {
    pub name: Option<usize>,
    pub count: Option<usize>,
    /// The capacity of the whole center, where another column has the seats of a room.
    pub center_seats: Option<usize>,
    /// Whether every row must name a room.
    is_required: bool,
}

impl RoomColumns {
    pub fn of(table: &PlannedTable) -> Self {
        let beside_room_seats = table
            .column(Field::RoomSeats)
            .and(table.column(Field::Capacity));
        Self {
            name: table.column(Field::Room),
            count: table.column(Field::RoomCount),
            center_seats: table.column(Field::CenterSeats).or(beside_room_seats),
            is_required: table.kind == SheetKind::Rooms,
        }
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
        let is_none = !self.is_required && cell::is_unsaid(&name);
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
