//! A row of `shifts`, `papers`, `facilities`, `tags`, `regions` or `close_shifts`.

use strum::{IntoStaticStr, VariantArray};

use crate::draft::exam::{PaperShifts, WrittenClosure, WrittenNames};
use crate::draft::footprint::SMALL_ROW_BYTES;
use crate::draft::{Draft, Given, Items, Refusal, RowPointer, Value};
use crate::zone::{PaperField, RecordField, RegionField, ShiftField};

#[derive(Default)]
pub struct ShiftRow<'a> {
    pub id: Value<'a>,
    pub name: Value<'a>,
}

impl<'a> ShiftRow<'a> {
    pub fn from_fields<Entries>(given: impl Fn(ShiftField) -> Given<'a, Entries>) -> Self {
        Self {
            id: given(ShiftField::Id).value(),
            name: given(ShiftField::Name).value(),
        }
    }
}

pub struct RegionRow<'a> {
    pub id: Value<'a>,
    pub name: Value<'a>,
}

impl<'a> RegionRow<'a> {
    pub fn from_fields<Entries>(given: impl Fn(RegionField) -> Given<'a, Entries>) -> Self {
        Self {
            id: given(RegionField::Id).value(),
            name: given(RegionField::Name).value(),
        }
    }
}

#[derive(Default)]
pub struct PaperRow<'a> {
    pub id: Value<'a>,
    pub shifts: Items<'a>,
}

impl<'a> PaperRow<'a> {
    pub fn from_fields<Entries: Iterator<Item = (Value<'a>, Value<'a>)>>(
        given: impl Fn(PaperField) -> Given<'a, Entries>,
    ) -> Self {
        Self {
            id: given(PaperField::Id).value(),
            shifts: given(PaperField::Shifts).items(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum ClosureField {
    Center,
    Shift,
}

impl RecordField for ClosureField {}

/// One shift of one center, which a revision closes.
pub struct ClosureRow<'a> {
    pub center: Value<'a>,
    pub shift: Value<'a>,
}

impl<'a> ClosureRow<'a> {
    pub fn from_fields<Entries>(given: impl Fn(ClosureField) -> Given<'a, Entries>) -> Self {
        Self {
            center: given(ClosureField::Center).value(),
            shift: given(ClosureField::Shift).value(),
        }
    }
}

/// Puts `entry` at `place`, which may be just past the end.
fn put<T>(list: &mut Vec<T>, place: usize, entry: T) {
    if place < list.len() {
        list[place] = entry;
    } else {
        list.push(entry);
    }
}

impl Draft<'_> {
    pub fn shift(&mut self, at: RowPointer, row: &ShiftRow) -> Result<(), Refusal> {
        let id = self.name(&row.id, "id", || at.field("id"));
        let name = self.label(at, &row.name);
        if let Some(id) = id
            && let Some(place) = self.exam.shifts.declare(id, at, &mut self.faults)?
        {
            put(&mut self.exam.shift_names, place, name);
        }
        Ok(())
    }

    pub fn region(&mut self, at: RowPointer, row: &RegionRow) -> Result<(), Refusal> {
        let id = self.name(&row.id, "id", || at.field("id"));
        let name = self.label(at, &row.name);
        if let Some(id) = id
            && let Some(place) = self.exam.regions.declare(id, at, &mut self.faults)?
        {
            put(&mut self.exam.region_names, place, name);
        }
        Ok(())
    }

    pub fn paper(&mut self, at: RowPointer, row: &PaperRow) -> Result<(), Refusal> {
        if let Some(id) = self.name(&row.id, "id", || at.field("id"))
            && let Some(place) = self.exam.papers.declare(id, at, &mut self.faults)?
        {
            let shifts = PaperShifts::Written(WrittenNames::new(&row.shifts), at);
            put(&mut self.exam.paper_shifts, place, shifts);
        }
        Ok(())
    }

    pub fn facility(&mut self, at: RowPointer, name: &Value) -> Result<(), Refusal> {
        if let Some(name) = self.name(name, "The facility", || at.pointer()) {
            self.exam.facilities.declare(name, at, &mut self.faults)?;
        }
        Ok(())
    }

    pub fn tag(&mut self, at: RowPointer, name: &Value) -> Result<(), Refusal> {
        if let Some(name) = self.name(name, "The tag", || at.pointer()) {
            self.exam.tags.declare(name, at, &mut self.faults)?;
        }
        Ok(())
    }

    pub fn close_shift(&mut self, at: RowPointer, row: &ClosureRow) -> Result<(), Refusal> {
        if at.row >= self.limits.students {
            return Err(Refusal::too_many("students", self.limits.students));
        }
        let center = self.name(&row.center, "center", || at.field("center"));
        let shift = self.name(&row.shift, "shift", || at.field("shift"));
        if let (Some(center), Some(shift)) = (center, shift) {
            self.footprint.add(SMALL_ROW_BYTES)?;
            self.exam.closed_shifts.push(WrittenClosure {
                at,
                center: center.to_owned(),
                part: shift.to_owned(),
            });
        }
        Ok(())
    }
}
