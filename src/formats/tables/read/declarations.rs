//! Tables of cities, of shifts, of papers and of facilities.

use super::origins::ListTables;
use super::position_columns::PositionColumns;
use super::regions;
use super::vocabulary::Vocabulary;
use crate::draft::{CityRow, DeclaredList, Draft, FaultCode, Refusal, ShiftRow, Value};
use crate::formats::tables::{Field, Findings, Flaw};
use crate::zone::SmallSet;

type Read = Result<(), Refusal>;

pub fn read_cities(
    list: &mut ListTables,
    regions: Vocabulary,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Read {
    list.each_row(findings, |table, row, pointer| {
        let city = CityRow {
            id: row.value(table.id)?,
            position: PositionColumns::of(table).read(row)?,
            region: Value::Absent,
        };
        draft.city(pointer.next(), &city)?;
        regions::read(
            table,
            row,
            city.id.name().unwrap_or_default(),
            regions,
            draft,
        )
    })
}

pub fn read_shifts(list: &mut ListTables, draft: &mut Draft, findings: &mut Findings) -> Read {
    list.each_row(findings, |table, row, pointer| {
        let shift = ShiftRow {
            id: Value::Text(row.id(table.id)?),
            name: row.value_in(table.column(Field::Name))?,
        };
        Ok(draft.shift(pointer.next(), &shift)?)
    })
}

pub fn read_facilities(list: &mut ListTables, draft: &mut Draft, findings: &mut Findings) -> Read {
    list.each_row(findings, |table, row, pointer| {
        let id = Value::Text(row.id(table.id)?);
        Ok(draft.facility(pointer.next(), &id)?)
    })
}

/// A paper may have a row for each of its shifts.
pub fn read_papers(list: &mut ListTables, draft: &mut Draft, findings: &mut Findings) -> Read {
    let papers = Vocabulary::open(DeclaredList::Papers);
    let shifts = Vocabulary::of(DeclaredList::Shifts, draft);
    let mut held_in: foldhash::HashMap<usize, SmallSet> = foldhash::HashMap::default();
    list.each_row(findings, |table, row, _| {
        let id = row.id(table.id)?;
        if id.is_empty() {
            let message = "The row names no paper. Give one in every row, or delete the row.";
            return Err(Flaw::at(table.id, FaultCode::MissingField, message).into());
        }
        let paper = papers.place(&id, table.id, draft)?;
        let Some(column) = table.column(Field::Shift) else {
            return Ok(());
        };
        let named = shifts.set_in(row, column, draft)?;
        if !named.is_empty() {
            let held = held_in.entry(paper).or_default();
            *held = *held | named;
            draft.hold_paper(paper, *held);
        }
        Ok(())
    })
}
