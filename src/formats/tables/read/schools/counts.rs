//! Students who are given only as their school's count. Those of `S1` are `S1-1`, `S1-2` and so on.

use super::cities::SchoolCities;
use super::rolls::{Roll, Rolls, counted_id};
use crate::draft::{
    Draft, FaultCode, GivenStanding, Listing, PositionRow, Refusal, Removal, RowPointer,
    StudentRow, Value,
};
use crate::formats::tables::read::origins::{ListTables, RowAddress};
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::removals::NamedRemovals;
use crate::formats::tables::{Field, Findings, SheetKind};
use crate::support::wording::listed;
use crate::zone::{ProfileIx, RecordField, StudentField};

struct SchoolCount {
    school: String,
    students: u64,
    origin: RowAddress,
}

#[derive(Default)]
pub struct SchoolCounts {
    all: Vec<SchoolCount>,
}

impl SchoolCounts {
    pub fn add(&mut self, school: &str, students: u64, origin: RowAddress) {
        self.all.push(SchoolCount {
            school: school.to_owned(),
            students,
            origin,
        });
    }

    /// Brings each school to its count, once the draft has the rows of all `lists`.
    pub fn submit(
        &self,
        lists: &[ListTables],
        cities: &SchoolCities,
        named: &NamedRemovals,
        draft: &mut Draft,
        findings: &mut Findings,
    ) -> Result<(), Refusal> {
        let has_counts = |table: &PlannedTable| table.find(Field::StudentCount).is_some();
        let is_of_schools = |list: &&ListTables| list.kind == SheetKind::Schools;
        let Some(schools) = lists.iter().find(is_of_schools) else {
            return Ok(());
        };
        if !draft.is_revision() && schools.tables.iter().any(has_counts) {
            refuse_empty_lists(lists, findings);
        }
        // A school that stands twice would have each of its students refused too.
        if self.all.is_empty() || !findings.is_clean() || !draft.faults().is_empty() {
            return Ok(());
        }
        let all = self.all.iter().map(|count| count.students);
        if all.fold(0, u64::saturating_add) > draft.limits().students as u64 {
            return Err(Refusal::too_many("students", draft.limits().students));
        }
        let mut rolls = Rolls::new(draft, &named.students(lists));
        let mut unmet = Vec::new();
        for count in &self.all {
            let (roll, is_counted) = rolls.take(&count.school);
            let with_own_ids = roll.size - roll.numbers.len() as u64;
            if count.students == roll.size {
                continue;
            }
            if !is_counted || count.students < with_own_ids {
                unmet.push(count.school.as_str());
            } else if count.students < roll.size {
                count.withdraw_surplus(&roll, draft)?;
            } else {
                let table = &schools.tables[count.origin.table as usize];
                let column = table.column(Field::City);
                match cities.require(&count.school, column, draft) {
                    Ok(city) => count.add_missing(&roll, &city, draft)?,
                    Err(flaw) => table.report_row(count.origin.row, flaw, findings),
                }
            }
        }
        if !unmet.is_empty() {
            let message = format!(
                "These schools have students with ids of their own, so their counts were not \
                 read: {}. Add or withdraw such students by their ids.",
                listed(unmet)
            );
            findings.suspect(message);
        }
        Ok(())
    }
}

/// A problem whose students are the schools' counts is nothing without either list.
fn refuse_empty_lists(lists: &[ListTables], findings: &mut Findings) {
    for list in lists
        .iter()
        .filter(|it| matches!(it.kind, SheetKind::Schools | SheetKind::Centers))
    {
        if let Some(table) = list.tables.first()
            && list.entries.count() == 0
            && findings.is_clean()
        {
            let name = list.kind.name();
            let message = format!("The table has a header, but no {name}. Give a row for each.");
            findings.list_fault(
                list.kind,
                FaultCode::MissingTable,
                table.sheet.address(),
                message,
            );
        }
    }
}

impl SchoolCount {
    /// A gap in the numbers stays, since it is a student who withdrew.
    fn add_missing(&self, roll: &Roll, city: &str, draft: &mut Draft) -> Result<(), Refusal> {
        let mut size = roll.size;
        let mut number = roll.highest_number;
        while size < self.students {
            number += 1;
            let id = counted_id(&self.school, number);
            // They may have moved to another school.
            if draft.had_student(&id) {
                continue;
            }
            let choice = (Value::Text(city.into()), Value::Absent);
            draft.student(StudentRow {
                max_trip_km: Default::default(),
                id: Value::Text(id.into()),
                class: Value::Count(1),
                standing: GivenStanding::Absent,
                preferences: Listing::List(std::iter::once(choice)),
                pinned_center: Value::Absent,
                pin_key: StudentField::PinnedCenter.key(),
                profile: ProfileIx(0),
                school: Value::Text(self.school.as_str().into()),
                position: PositionRow::default(),
            })?;
            size += 1;
        }
        Ok(())
    }

    fn withdraw_surplus(&self, roll: &Roll, draft: &mut Draft) -> Result<(), Refusal> {
        let list = SheetKind::Schools.name();
        let at = RowPointer { list, row: 0 };
        let surplus = (roll.size - self.students) as usize;
        for &number in roll.numbers.iter().rev().take(surplus) {
            let id = Value::Text(counted_id(&self.school, number).into());
            draft.remove(Removal::Student, at, &id, &Value::Absent)?;
        }
        Ok(())
    }
}
