//! The columns that say when and where in their center a student sits.

use super::cell_value::CellValue;
use crate::formats::tables::own_lists::ROOM_COLUMN;
use crate::outcome::{Outcome, RollLine};
use crate::zone::Zone;

#[derive(Clone, Copy)]
enum Column {
    Shift,
    ShiftName,
    Room,
    Seat,
    Paper,
}

/// Those that one zone has.
pub struct SittingColumns(Vec<Column>);

impl SittingColumns {
    pub fn of_lists(zone: &Zone) -> Self {
        Self::new(zone, &[Column::Shift])
    }

    pub fn of_cards(zone: &Zone) -> Self {
        Self::new(zone, &[Column::Shift, Column::ShiftName])
    }

    fn new(zone: &Zone, of_shift: &[Column]) -> Self {
        let exam = &zone.exam;
        let mut columns = Vec::new();
        if exam.has_shifts() {
            columns.extend(of_shift);
        }
        if zone.has_rooms() {
            columns.push(Column::Room);
        }
        if zone.has_sittings() {
            columns.push(Column::Seat);
        }
        if exam.has_shifts() && !exam.papers.is_empty() {
            columns.push(Column::Paper);
        }
        Self(columns)
    }

    pub fn headers(&self) -> Vec<&'static str> {
        let header = |column: &Column| match column {
            Column::Shift => "shift",
            Column::ShiftName => "shift_name",
            Column::Room => ROOM_COLUMN,
            Column::Seat => "seat",
            Column::Paper => "paper",
        };
        self.0.iter().map(header).collect()
    }

    /// They are empty for a line with no sitting.
    #[inline]
    pub fn cells<'z>(
        &self,
        outcome: &'z Outcome,
        line: RollLine,
    ) -> impl Iterator<Item = CellValue<'z>> {
        let exam = &outcome.zone.exam;
        self.0.iter().map(move |column| {
            let Some(sitting) = line.sitting else {
                return CellValue::Empty;
            };
            let shift = || &exam.shifts[sitting.shift as usize];
            match column {
                Column::Shift => CellValue::Text(&shift().id),
                Column::ShiftName => CellValue::text_if_any(shift().name.as_deref()),
                Column::Room => CellValue::text_if_any(line.room(outcome)),
                Column::Seat => CellValue::count_if_any(line.seat()),
                Column::Paper => CellValue::text_if_any(exam.paper_id(sitting.paper)),
            }
        })
    }
}
