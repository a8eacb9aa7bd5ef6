//! Students who are given only as their school's count. Those of `S1` are `S1-1`, `S1-2` and so on.

use crate::draft::{
    Draft, FaultCode, GivenStanding, Listing, PositionRow, Refusal, Removal, RowPointer,
    StudentRow, Value,
};
use crate::formats::tables::columns::{Field, Sureness, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::zone::{ProfileIx, RecordField, StudentField};

/// The city of all centers, where nobody names one.
pub const SOLE_CITY: &str = "All";

struct Count {
    school: String,
    students: u64,
    city: Option<String>,
    origin: RowAddress,
}

#[derive(Default)]
pub struct Counts {
    all: Vec<Count>,
}

/// A school's "Place" or "Location" is its address, and would keep its students from the next one.
pub fn take_city(table: &mut Table, findings: &mut Findings) -> Option<usize> {
    if table.sureness_of(Field::City) < Some(Sureness::Plain) {
        return None;
    }
    table.take(Field::City, findings)
}

impl Counts {
    pub fn name_no_city(&self) -> bool {
        self.all.iter().all(|count| count.city.is_none())
    }

    pub fn add(&mut self, school: &str, students: u64, city: Option<&str>, origin: RowAddress) {
        self.all.push(Count {
            school: school.to_owned(),
            students,
            city: city.map(str::to_owned),
            origin,
        });
    }

    /// Gives the draft the students, once it has the centers. `schools` is the list that gave them.
    pub fn submit(
        &self,
        schools: &ListTables,
        draft: &mut Draft,
        findings: &mut Findings,
    ) -> Result<(), Refusal> {
        // A school that stands twice would have each of its students refused too.
        if !findings.is_clean() || !draft.faults().is_empty() {
            return Ok(());
        }
        let all = self.all.iter().map(|count| count.students);
        if all.fold(0, u64::saturating_add) > draft.limits().students as u64 {
            return Err(Refusal::too_many("students", draft.limits().students));
        }
        for count in &self.all {
            let table = &schools.tables[count.origin.table as usize];
            match count.city(table, draft) {
                Ok(city) => count.submit(&city, draft)?,
                Err(flaw) => table.report_row(count.origin.row, flaw, findings),
            }
        }
        Ok(())
    }
}

impl Count {
    fn city(&self, table: &Table, draft: &Draft) -> Result<String, Flaw> {
        let (code, message) = match (&self.city, draft.sole_city()) {
            (Some(city), _) if draft.knows_city(city) => return Ok(city.clone()),
            (Some(city), _) if !city.is_empty() => {
                (FaultCode::UnknownCity, draft.unknown_city(city))
            }
            (_, Some(city)) => return Ok(city.to_owned()),
            (_, None) => (
                FaultCode::MissingField,
                "The zone has several cities. Give the school's, in a column \"City\".".to_owned(),
            ),
        };
        Err(Flaw {
            code,
            column: table.column_read_as(|field| field == Field::City),
            message,
        })
    }

    fn id(&self, number: u64) -> String {
        format!("{}-{number}", self.school)
    }

    /// In a revision, it adds those who are new and withdraws those beyond the count.
    fn submit(&self, city: &str, draft: &mut Draft) -> Result<(), Refusal> {
        for number in 1..=self.students {
            let id = self.id(number);
            if draft.had_student(&id) {
                continue;
            }
            let choice = (Value::Text(city.into()), Value::Absent);
            draft.student(StudentRow {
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
        }
        for number in self.students + 1.. {
            let id = self.id(number);
            if !draft.had_student(&id) {
                break;
            }
            let list = SheetKind::Schools.name();
            let at = RowPointer { list, row: 0 };
            draft.remove(
                Removal::Student,
                at,
                &Value::Text(id.into()),
                &Value::Absent,
            )?;
        }
        Ok(())
    }
}
