//! A center's or a room's seats: one number, a column for each shift, or a row for each shift.

use crate::draft::{DeclaredList, Draft, FaultCode, Items, Listing, Value};
use crate::formats::tables::grid::column_letters;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::vocabulary::{Vocabulary, shifts_in_words};
use crate::formats::tables::read::walk::Stop;
use crate::formats::tables::{Field, Flaw, SheetRow, numbers};
use crate::support::wording::quoted;
use crate::zone::SmallSet;

pub const WANTED_SEATS: &str = "a count of seats. Give a whole number.";

#[derive(Clone)]
pub enum StatedSeats {
    /// In every shift.
    Same(Option<u64>),
    /// Some shifts, and the seats in each of them.
    ByShift(Vec<(SmallSet, u64)>),
}

impl StatedSeats {
    pub fn close(&mut self) {
        match self {
            Self::Same(seats) => *seats = Some(0),
            Self::ByShift(parts) => parts.iter_mut().for_each(|(_, seats)| *seats = 0),
        }
    }

    pub fn is_unsaid(&self) -> bool {
        matches!(self, Self::Same(None))
    }

    /// In all the shifts that it speaks of. Those that are the same in each count once.
    pub fn total(&self) -> u64 {
        match self {
            Self::Same(seats) => seats.unwrap_or(0),
            Self::ByShift(parts) => parts.iter().fold(0, |sum, it| sum.saturating_add(it.1)),
        }
    }

    /// Adds those of a row for other shifts.
    pub fn add(&mut self, other: Self) {
        if let (Self::ByShift(own), Self::ByShift(more)) = (self, other) {
            own.extend(more);
        }
    }

    /// The shifts that it speaks of. `None` for all.
    pub fn shifts(&self) -> Option<SmallSet> {
        let Self::ByShift(parts) = self else {
            return None;
        };
        Some(parts.iter().flat_map(|(shifts, _)| shifts.iter()).collect())
    }

    pub fn as_capacity(&self, draft: &Draft) -> Items<'static> {
        let parts = match self {
            Self::Same(seats) => {
                return Listing::Neither(seats.map_or(Value::Absent, Value::Count));
            }
            Self::ByShift(parts) => parts,
        };
        let ids = draft.declared(DeclaredList::Shifts);
        let seats_in = |shift: usize| {
            let part = parts.iter().find(|(shifts, _)| shifts.contains(shift));
            part.map(|&(_, seats)| seats)
        };
        // "All" in an exam that names no shift is its one sitting.
        if ids.is_empty() {
            return Listing::Neither(Value::Count(seats_in(0).unwrap_or(0)));
        }
        let mut entries = Vec::new();
        for (shift, id) in ids.iter().enumerate() {
            if let Some(seats) = seats_in(shift) {
                entries.push((Value::Text(id.clone().into()), Value::Count(seats)));
            }
        }
        Listing::Map(entries)
    }

    /// A revision's rows replace a center whole, so a shift that they leave out would close.
    pub fn refuse_dropped_shifts(&self, center: &str, draft: &Draft) -> Result<(), Flaw> {
        let Self::ByShift(parts) = self else {
            return Ok(());
        };
        let mut dropped = draft.inherited_shifts(center);
        for &(shifts, _) in parts {
            dropped = dropped.minus(shifts);
        }
        if dropped.is_empty() {
            return Ok(());
        }
        let message = format!(
            "The center {} has seats in {}, which these changes leave out. Give its seats in \
             every shift, with 0 for one that closes.",
            quoted(center),
            shifts_in_words(dropped, draft)
        );
        Err(Flaw::of_row(FaultCode::MissingField, message))
    }
}

pub enum SeatColumns {
    Same(usize),
    /// Each column, and its shift.
    ColumnPerShift(Vec<(usize, String)>),
    RowPerShift {
        shift: usize,
        seats: usize,
    },
    /// A revision's table changes other things, or a table of rooms has the seats.
    Elsewhere,
}

impl SeatColumns {
    pub fn of(table: &PlannedTable) -> Self {
        let by_shift = table.subjects(Field::SeatsInShift);
        let seats = table
            .column(Field::RoomSeats)
            .or(table.column(Field::Capacity));
        match (seats, table.column(Field::Shift)) {
            _ if !by_shift.is_empty() => Self::ColumnPerShift(by_shift),
            (Some(seats), Some(shift)) => Self::RowPerShift { shift, seats },
            (Some(seats), None) => Self::Same(seats),
            (None, _) => Self::Elsewhere,
        }
    }

    pub fn has_row_per_shift(&self) -> bool {
        self.shift_column().is_some()
    }

    /// Where each row names its shift.
    pub fn shift_column(&self) -> Option<usize> {
        match *self {
            Self::RowPerShift { shift, .. } => Some(shift),
            Self::Same(_) | Self::ColumnPerShift(_) | Self::Elsewhere => None,
        }
    }

    /// Those that hold counts.
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Same(seats) | Self::RowPerShift { seats, .. } => vec![*seats],
            Self::ColumnPerShift(shifts) => shifts.iter().map(|&(at, _)| at).collect(),
            Self::Elsewhere => Vec::new(),
        }
    }

    /// Whether the row leaves the seats of some shift unsaid.
    pub fn has_blank(&self, row: &SheetRow) -> bool {
        let Self::ColumnPerShift(shifts) = self else {
            return false;
        };
        let is_blank = |(at, _): &(usize, String)| numbers::count(&row.shown(*at)).is_err();
        shifts.iter().any(is_blank)
    }

    /// Has the shifts that head columns exist.
    pub fn admit_shifts(
        &self,
        table: &PlannedTable,
        shifts: Vocabulary,
        draft: &mut Draft,
    ) -> Result<(), Stop> {
        let Self::ColumnPerShift(columns) = self else {
            return Ok(());
        };
        let mut places = Vec::new();
        for (column, shift) in columns {
            let place = shifts.place(shift, *column, draft)?;
            if let Some(first) = places.iter().position(|&earlier| earlier == place) {
                let message = format!(
                    "Both this column and column {} hold the seats of {}. Remove one, or give each \
                     shift its own name.",
                    column_letters(table.source(columns[first].0)),
                    quoted(shift)
                );
                return Err(Flaw::at(*column, FaultCode::AmbiguousColumn, message).into());
            }
            places.push(place);
        }
        Ok(())
    }

    /// In a partial row, a shift with no number keeps its seats.
    pub fn read(
        &self,
        row: &SheetRow,
        is_partial: bool,
        shifts: Vocabulary,
        draft: &mut Draft,
    ) -> Result<StatedSeats, Stop> {
        let count = |column| row.count(column, FaultCode::InvalidCapacity, WANTED_SEATS);
        let missing =
            |column, message| Err(Flaw::at(column, FaultCode::MissingField, message).into());
        match self {
            Self::Elsewhere => Ok(StatedSeats::Same(None)),
            Self::Same(column) => Ok(StatedSeats::Same(count(*column)?)),
            Self::ColumnPerShift(columns) => {
                if !is_partial && !columns.iter().any(|(at, _)| row.is_filled(*at)) {
                    let message = "The center has no seats in any shift. Fill them in, or write 0.";
                    return missing(columns[0].0, message);
                }
                let mut parts = Vec::new();
                for (column, shift) in columns {
                    let shift = SmallSet::EMPTY.with(shifts.place(shift, *column, draft)?);
                    match count(*column)? {
                        None if is_partial => {}
                        seats => parts.push((shift, seats.unwrap_or(0))),
                    }
                }
                Ok(StatedSeats::ByShift(parts))
            }
            Self::RowPerShift { shift, seats } => {
                let named = shifts.set_in(row, *shift, draft)?;
                if named.is_empty() {
                    return missing(*shift, "The row names no shift. Give one, or write All.");
                }
                let Some(count) = count(*seats)? else {
                    return missing(*seats, "The row has no seats. Fill them in, or write 0.");
                };
                Ok(StatedSeats::ByShift(vec![(named, count)]))
            }
        }
    }
}
