//! The columns that say when and where in their center a student sits.

use super::cell_value::CellValue;
use crate::formats::tables::own_lists::ROOM_COLUMN;
use crate::outcome::{Outcome, RollLine};
use crate::zone::Zone;

#[derive(Clone, Copy)]
enum SittingColumn {
    Shift,
    ShiftName,
    Room,
    Seat,
    Paper,
}

/// Those that one zone has.
pub struct SittingColumns(Vec<SittingColumn>);

impl SittingColumns {
    pub fn of_lists(zone: &Zone) -> Self {
        Self::new(zone, &[SittingColumn::Shift])
    }

    pub fn of_cards(zone: &Zone) -> Self {
        Self::new(zone, &[SittingColumn::Shift, SittingColumn::ShiftName])
    }

    fn new(zone: &Zone, of_shift: &[SittingColumn]) -> Self {
        let exam = &zone.exam;
        let mut columns = Vec::new();
        if exam.has_shifts() {
            columns.extend(of_shift);
        }
        if zone.has_rooms() {
            columns.push(SittingColumn::Room);
        }
        if zone.has_sittings() {
            columns.push(SittingColumn::Seat);
        }
        if exam.has_shifts() && !exam.papers.is_empty() {
            columns.push(SittingColumn::Paper);
        }
        Self(columns)
    }

    pub fn headers(&self) -> Vec<&'static str> {
        let header = |column: &SittingColumn| match column {
            SittingColumn::Shift => "shift",
            SittingColumn::ShiftName => "shift_name",
            SittingColumn::Room => ROOM_COLUMN,
            SittingColumn::Seat => "seat",
            SittingColumn::Paper => "paper",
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
                SittingColumn::Shift => CellValue::Text(&shift().id),
                SittingColumn::ShiftName => CellValue::text_if_any(shift().name.as_deref()),
                SittingColumn::Room => CellValue::text_if_any(line.room(outcome)),
                SittingColumn::Seat => CellValue::count_if_any(line.seat()),
                SittingColumn::Paper => CellValue::text_if_any(exam.paper_id(sitting.paper)),
            }
        })
    }
}
