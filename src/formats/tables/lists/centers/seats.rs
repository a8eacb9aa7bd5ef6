//! A center's or a room's seats: one number, a column for each shift, or a row for each shift.

use super::doubts;
use crate::draft::{DeclaredList, Draft, FaultCode, Items, Listing, Value};
use crate::formats::tables::columns::exam_headers::{
    is_numbered_shift, looks_like_shift, seats_label,
};
use crate::formats::tables::columns::{Column, Field, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, column_letters, numbers};
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::lists::vocabulary::{Vocabulary, find_shift, shifts_in_words};
use crate::formats::tables::lists::walk::Stop;
use crate::support::wording::{listed, quoted};
use crate::zone::SmallSet;

pub const WANTED_SEATS: &str = "a count of seats. Give a whole number.";

#[derive(Clone)]
pub enum Seats {
    /// In every shift.
    Same(Option<u64>),
    /// Some shifts, and the seats in each of them.
    ByShift(Vec<(SmallSet, u64)>),
}

impl Seats {
    pub fn close(&mut self) {
        match self {
            Self::Same(seats) => *seats = Some(0),
            Self::ByShift(parts) => parts.iter_mut().for_each(|(_, seats)| *seats = 0),
        }
    }

    pub fn is_unsaid(&self) -> bool {
        matches!(self, Self::Same(None))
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

/// The column of one shift's seats.
pub struct ShiftColumn {
    column: usize,
    shift: String,
}

pub enum SeatColumns {
    Same(usize),
    ColumnPerShift(Vec<ShiftColumn>),
    RowPerShift {
        shift: usize,
        seats: usize,
    },
    /// A revision's table changes other things, or a table of rooms has the seats.
    Elsewhere,
}

impl SeatColumns {
    pub fn find(
        table: &mut Table,
        settings: &TableSettings,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Option<Self> {
        let by_shift = shift_columns(table, draft);
        if settings.is_exam && !by_shift.is_empty() {
            for shift in &by_shift {
                table.read_as(shift.column, Field::SeatsInShift);
            }
            return Some(Self::ColumnPerShift(by_shift));
        }
        if !table.has(Field::Capacity) && by_shift.len() > 1 {
            let headers = listed(by_shift.iter().map(|shift| table.header(shift.column)));
            let message = format!(
                "No column holds the capacity. If {headers} are the seats of each shift, pass \
                 --exam. If not, head one \"Seats\", or name it with --column \"HEADER=capacity\"."
            );
            table.report_header(Flaw::of_row(FaultCode::MissingColumn, message), findings);
            return None;
        }
        if settings.has_rooms && table.kind == SheetKind::Centers && !table.has(Field::Capacity) {
            return Some(Self::Elsewhere);
        }
        table.infer(&doubts::SEATS, findings);
        if changes_only_details(table, draft) {
            return Some(Self::Elsewhere);
        }
        let seats = table.require(Field::Capacity, "Seats", findings)?;
        Some(Self::in_one_column(seats, table, findings))
    }

    pub fn in_one_column(seats: usize, table: &mut Table, findings: &mut Findings) -> Self {
        match table.take(Field::Shift, findings) {
            Some(shift) => Self::RowPerShift { shift, seats },
            None => Self::Same(seats),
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
            Self::ColumnPerShift(shifts) => shifts.iter().map(|shift| shift.column).collect(),
            Self::Elsewhere => Vec::new(),
        }
    }

    /// Whether the row leaves the seats of some shift unsaid.
    pub fn has_blank(&self, row: &SheetRow) -> bool {
        let Self::ColumnPerShift(shifts) = self else {
            return false;
        };
        let is_blank = |shift: &ShiftColumn| numbers::count(&row.shown(shift.column)).is_err();
        shifts.iter().any(is_blank)
    }

    /// Has the shifts that head columns exist.
    pub fn admit_shifts(&self, shifts: Vocabulary, draft: &mut Draft) -> Result<(), Stop> {
        let Self::ColumnPerShift(columns) = self else {
            return Ok(());
        };
        let mut places = Vec::new();
        for ShiftColumn { column, shift } in columns {
            let place = shifts.place(shift, *column, draft)?;
            if let Some(first) = places.iter().position(|&earlier| earlier == place) {
                let message = format!(
                    "Both this column and column {} hold the seats of {}. Remove one, or give each \
                     shift its own name.",
                    column_letters(columns[first].column),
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
    ) -> Result<Seats, Stop> {
        let count = |column| row.count(column, FaultCode::InvalidCapacity, WANTED_SEATS);
        let missing =
            |column, message| Err(Flaw::at(column, FaultCode::MissingField, message).into());
        match self {
            Self::Elsewhere => Ok(Seats::Same(None)),
            Self::Same(column) => Ok(Seats::Same(count(*column)?)),
            Self::ColumnPerShift(columns) => {
                if !is_partial && !columns.iter().any(|shift| row.is_filled(shift.column)) {
                    let message = "The center has no seats in any shift. Fill them in, or write 0.";
                    return missing(columns[0].column, message);
                }
                let mut parts = Vec::new();
                for ShiftColumn { column, shift } in columns {
                    let shift = SmallSet::EMPTY.with(shifts.place(shift, *column, draft)?);
                    match count(*column)? {
                        None if is_partial => {}
                        seats => parts.push((shift, seats.unwrap_or(0))),
                    }
                }
                Ok(Seats::ByShift(parts))
            }
            Self::RowPerShift { shift, seats } => {
                let named = shifts.set_in(row, *shift, draft)?;
                if named.is_empty() {
                    return missing(*shift, "The row names no shift. Give one, or write All.");
                }
                let Some(count) = count(*seats)? else {
                    return missing(*seats, "The row has no seats. Fill them in, or write 0.");
                };
                Ok(Seats::ByShift(vec![(named, count)]))
            }
        }
    }
}

fn changes_only_details(table: &Table, draft: &Draft) -> bool {
    const DETAILS: [Field; 5] = [
        Field::Name,
        Field::Rating,
        Field::Facilities,
        Field::HasFacility,
        Field::OnlyFor,
    ];
    const WANT_SEATS: [Field; 3] = [Field::Capacity, Field::City, Field::Shift];
    let has = |field| table.has(field);
    let has_details = draft.keeps_columns() || DETAILS.into_iter().any(has);
    draft.is_revision() && has_details && !WANT_SEATS.into_iter().any(has)
}

/// The columns that surely hold the seats of a shift; or else, where no one column is the capacity,
/// all that speak of seats.
fn shift_columns(table: &Table, draft: &Draft) -> Vec<ShiftColumn> {
    let mut sure = Vec::new();
    let mut possible = Vec::new();
    for (at, column) in table.columns.iter().enumerate() {
        let header = column.header.as_str();
        let label = seats_label(header);
        let found = ShiftColumn {
            column: at,
            shift: label.unwrap_or(header).to_owned(),
        };
        if column.is_mapped() {
            if column.field() == Some(Field::SeatsInShift) {
                sure.push(found);
            }
        } else if let Some(label) = label {
            if looks_like_shift(label) || find_shift(label, draft).is_some() {
                sure.push(found);
            } else {
                possible.push(found);
            }
        } else if is_headed_by_shift(column, draft) && !table.has(Field::Capacity) {
            // Beside a capacity, it may hold a 1 for "open in this shift".
            sure.push(found);
        }
    }
    if sure.is_empty() && table.surest(Field::Capacity).len() != 1 {
        return possible;
    }
    sure
}

fn is_headed_by_shift(column: &Column, draft: &Draft) -> bool {
    is_numbered_shift(column)
        || (column.is_unknown() && find_shift(&column.header, draft).is_some())
}
