//! An allotment that only counts each school's students in each center.

use super::schools::WANTED_COUNT;
use super::walk::each_row;
use crate::draft::{FaultCode, Limits, Refusal};
use crate::formats::tables::columns::words::has_word;
use crate::formats::tables::columns::{Field, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::own_lists::unguarded;
use crate::rules::{Proposal, WrittenBatch};

/// The same sheet as a list by school and center, if its header can be that of one.
pub fn find<'s>(allotments: &Table<'s>, settings: &TableSettings) -> Option<Table<'s>> {
    let table = Table::find(allotments.sheet, SheetKind::Batches, settings)?;
    let counts = table.surest(Field::StudentCount);
    let is_count = |&at: &usize| counts.contains(&at) && table.counts(at).is_some();
    let names_students = !allotments.surest(Field::Student).iter().all(is_count);
    let has_pairs = table.has(Field::School) && table.has(Field::Center);
    (has_pairs && !counts.is_empty() && !names_students).then_some(table)
}

pub fn read(
    table: &mut Table,
    limits: Limits,
    proposal: &mut Proposal,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let schools = take_codes(table, Field::School);
    let centers = take_codes(table, Field::Center);
    let counts = table.take(Field::StudentCount, findings);
    let shifts = table.take(Field::Shift, findings);
    let (Some(schools), Some(centers), Some(counts)) = (schools, centers, counts) else {
        return Ok(());
    };
    each_row(table, findings, |row| {
        if proposal.batch_count() >= limits.students {
            return Err(Refusal::too_many("students", limits.students).into());
        }
        let name = |column| Ok::<_, Flaw>(unguarded(&row.id(column)?).to_owned());
        let school = name(schools)?;
        if school.is_empty() {
            let message = "The row names no school. Write it out in every row.";
            return Err(Flaw::at(schools, FaultCode::MissingField, message).into());
        }
        let students = row.count(counts, FaultCode::WrongType, WANTED_COUNT)?;
        proposal.push_batch(WrittenBatch {
            school,
            center: name(centers)?,
            shift: shifts.map(name).transpose()?.unwrap_or_default(),
            students: students.unwrap_or(0),
        });
        Ok(())
    })
}

/// A column of names may stand beside that of the codes.
fn take_codes(table: &mut Table, field: Field) -> Option<usize> {
    let has_names = |&at: &usize| has_word(table.header(at), &["name"]);
    let column = table.surest(field).into_iter().min_by_key(has_names)?;
    table.read_as(column, field);
    Some(column)
}
