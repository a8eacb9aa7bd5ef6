//! Tables of schools, and of the pairs of a school and a center that are barred.

pub mod barred_pairs;
mod cities;
mod counts;
mod rolls;

use std::borrow::Cow;

pub use self::cities::SchoolCities;
pub use self::counts::Counts;
pub use self::rolls::Rolls;
use super::marked_rows;
use super::name_cell::split_names;
use super::position_columns::{PositionColumns, kilometers_as_value, max_trip_km};
use super::walk::each_row;
use crate::draft::{Draft, FaultCode, Items, Listing, Refusal, SchoolRow, Value};
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::zone::{RecordField, SchoolField, WarningCode};

pub const WANTED_COUNT: &str = "a number of students. Give a whole number.";

/// What tables of schools say that the draft does not keep.
#[derive(Default)]
pub struct SchoolNotes {
    /// `None` where a table has a row for each student.
    pub counts: Option<Counts>,
    pub cities: SchoolCities,
}

pub fn read(
    list: &mut ListTables,
    notes: &mut SchoolNotes,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut has_positions = false;
    let was_clean = findings.is_clean();
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let takes_counts = notes.counts.is_some();
        let Some(columns) = SchoolColumns::find(table, takes_counts, draft, findings) else {
            continue;
        };
        has_positions |= columns.position.latitude.is_some();
        let withdrawn = marked_rows::find(table, columns.id, findings);
        each_row(table, findings, |row| {
            let origin = RowAddress::new(index, row);
            let school = columns.read(row, draft)?;
            // The school exists even if its count is flawed, or each row that names it would be
            // too.
            draft.school(list.entries.add(origin), &school)?;
            let Some(id) = school.id.name() else {
                return Ok(());
            };
            if let Some(city) = columns.city(row)? {
                notes.cities.add(id, &city);
            }
            let Some(counts) = &mut notes.counts else {
                return Ok(());
            };
            if withdrawn.contains(&row.number) {
                counts.add(id, 0, origin);
            } else if let Some(students) = columns.count(row, draft.is_revision())? {
                counts.add(id, students, origin);
            }
            Ok(())
        })?;
    }
    if was_clean && !findings.is_clean() {
        draft.miss_a_school();
    }
    if has_positions && !draft.is_revision() && draft.assume_nearest() {
        let message = "The schools have positions, so each student gets a seat near home. To \
                       confirm that, set within_city to nearest.";
        findings.warn(WarningCode::Assumed, message.into());
    }
    Ok(())
}

struct SchoolColumns {
    id: usize,
    name: Option<usize>,
    count: Option<usize>,
    city: Option<usize>,
    position: PositionColumns,
    max_per_center: Option<usize>,
    min_per_center: Option<usize>,
    max_trip_km: Option<usize>,
    barred_centers: Option<usize>,
}

impl SchoolColumns {
    /// `None` if the rows cannot be read.
    fn find(
        table: &mut Table,
        takes_counts: bool,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Option<Self> {
        // With no code, the name is the id.
        let id = if table.has(Field::School) || !table.has(Field::Name) {
            table.require(Field::School, "School Code", findings)?
        } else {
            let name = table.take(Field::Name, findings)?;
            table.read_as(name, Field::School);
            name
        };
        let mut count = None;
        if takes_counts && (!draft.is_revision() || table.has(Field::StudentCount)) {
            count = table.require(Field::StudentCount, "Students", findings);
        }
        let columns = Self {
            id,
            name: table.take(Field::Name, findings).filter(|&name| name != id),
            count,
            city: cities::take_column(table, findings),
            position: PositionColumns::find(table, findings),
            max_per_center: table.take(Field::MaxPerCenter, findings),
            min_per_center: table.take(Field::MinPerCenter, findings),
            max_trip_km: table.take(Field::MaxTripKm, findings),
            barred_centers: table.take(Field::BarredCenters, findings),
        };
        (!findings.is_stuck).then_some(columns)
    }

    fn read<'r>(&self, row: &'r SheetRow, draft: &Draft) -> Result<SchoolRow<'r>, Flaw> {
        let mut id = row.id(self.id)?;
        if id != "0" && (cell::is_placeholder(&id) || cell::is_ditto(&id)) {
            let message = "The school has no code. Write it out in every row.";
            return Err(Flaw::at(self.id, FaultCode::MissingField, message));
        }
        if draft.is_revision()
            && let Some(known) = draft.school_meant(&id)
        {
            id = known.to_owned().into();
        }
        let limit = |column: Option<usize>| match column {
            Some(column) => {
                let limit = row.count(column, FaultCode::InvalidLimit, WANTED_COUNT)?;
                Ok(limit.map_or(Value::Absent, Value::Count))
            }
            None => Ok(Value::Absent),
        };
        Ok(SchoolRow {
            max_trip_km: kilometers_as_value(max_trip_km(row, self.max_trip_km)?),
            id: Value::Text(id),
            name: self.name.map_or(Ok(Value::Absent), |it| row.value(it))?,
            position: self.position.read(row)?,
            max_per_center: limit(self.max_per_center)?,
            min_per_center: limit(self.min_per_center)?,
            barred_centers: self.barred_centers(row)?,
            barred_key: SchoolField::BarredCenters.key(),
        })
    }

    fn barred_centers(&self, row: &SheetRow) -> Result<Items<'static>, Flaw> {
        let text = self.barred_centers.map(|it| row.id(it)).transpose()?;
        let Some(text) = text.filter(|text| !cell::is_placeholder(text)) else {
            return Ok(Listing::default());
        };
        // The centers are not read yet, so no name can be told to hold a separator.
        let names = split_names(&text, &|_| false, |_| false).unwrap_or_default();
        let named = names.into_iter().filter(|name| !name.is_empty());
        let item = |name: &str| (Value::Text(name.to_owned().into()), Value::Absent);
        Ok(Listing::List(named.map(item).collect()))
    }

    fn city<'r>(&self, row: &'r SheetRow) -> Result<Option<Cow<'r, str>>, Flaw> {
        let city = self.city.map(|column| row.text(column)).transpose()?;
        Ok(city.filter(|city| !city.is_empty()))
    }

    /// In a revision, a blank count is no change.
    fn count(&self, row: &SheetRow, is_revision: bool) -> Result<Option<u64>, Flaw> {
        let Some(column) = self.count else {
            return Ok(None);
        };
        let count = row.count(column, FaultCode::WrongType, WANTED_COUNT)?;
        if count.is_none() && !is_revision {
            let message = "The school has no count of students. Fill it in, with 0 for none.";
            return Err(Flaw::at(column, FaultCode::MissingField, message));
        }
        Ok(count)
    }
}
