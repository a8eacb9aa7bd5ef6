//! Tables of schools, and of the pairs of a school and a center that are barred.

pub mod barred_pairs;
mod cities;
mod counts;
mod rolls;

pub use self::cities::SchoolCities;
pub use self::counts::SchoolCounts;
use super::name_cell::split_names;
use super::origins::ListTables;
use super::planned::PlannedTable;
use super::position_columns::{PositionColumns, max_trip_km, real_as_value};
use crate::draft::{Draft, FaultCode, Items, Listing, Refusal, SchoolRow, Value};
use crate::formats::tables::{Field, Findings, Flaw, SheetRow, cell};
use crate::zone::{RecordField, SchoolField};

const WANTED_COUNT: &str = "a number of students. Give a whole number.";

/// `counts` and `cities` take what the draft does not keep.
pub fn read(
    list: &mut ListTables,
    counts: &mut SchoolCounts,
    cities: &mut SchoolCities,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let was_clean = findings.is_clean();
    list.each_row(findings, |table, row, pointer| {
        let school = school(table, row, draft)?;
        // The school exists even if its count is flawed, or each row that names it would be too.
        draft.school(pointer.next(), &school)?;
        let Some(id) = school.id.name() else {
            return Ok(());
        };
        if let Some(city) = row.value_in(table.column(Field::City))?.name() {
            cities.add(id, city);
        }
        let column = table.column(Field::StudentCount);
        if table.is_marked_out(row) && (column.is_some() || draft.is_revision()) {
            counts.add(id, 0, pointer.address);
        } else if let Some(students) = count_in(row, column, FaultCode::WrongType)? {
            counts.add(id, students, pointer.address);
        } else if let Some(column) = column.filter(|_| !draft.is_revision()) {
            // In a revision, a blank count is no change.
            let message = "The school has no count of students. Fill it in, with 0 for none.";
            return Err(Flaw::at(column, FaultCode::MissingField, message).into());
        }
        Ok(())
    })?;
    if was_clean && !findings.is_clean() {
        draft.miss_a_school();
    }
    let has_positions = |table| PositionColumns::of(table).column().is_some();
    if list.tables.iter().any(has_positions) && !draft.is_revision() && draft.assume_nearest() {
        findings.assume(
            "The schools have positions, so each student gets a seat near home. To confirm that, \
             set within_city to nearest.",
        );
    }
    Ok(())
}

/// A number of students, in a column that the table may lack.
pub fn count_in(
    row: &SheetRow,
    column: Option<usize>,
    code: FaultCode,
) -> Result<Option<u64>, Flaw> {
    column.map_or(Ok(None), |column| row.count(column, code, WANTED_COUNT))
}

fn school<'r>(
    table: &PlannedTable,
    row: &'r SheetRow,
    draft: &Draft,
) -> Result<SchoolRow<'r>, Flaw> {
    let mut id = row.id(table.id)?;
    if cell::is_unsaid(&id) || cell::is_ditto(&id) {
        let message = "The school has no code. Write it out in every row.";
        return Err(Flaw::at(table.id, FaultCode::MissingField, message));
    }
    if let Some(known) = draft.school_meant(&id).filter(|_| draft.is_revision()) {
        id = known.to_owned().into();
    }
    let limit = |field| {
        let limit = count_in(row, table.column(field), FaultCode::InvalidLimit)?;
        Ok(limit.map_or(Value::Absent, Value::Count))
    };
    Ok(SchoolRow {
        max_trip_km: real_as_value(max_trip_km(row, table.column(Field::MaxTripKm))?),
        id: Value::Text(id),
        name: row.value_in(table.column(Field::Name))?,
        position: PositionColumns::of(table).read(row)?,
        max_per_center: limit(Field::MaxPerCenter)?,
        min_per_center: limit(Field::MinPerCenter)?,
        barred_centers: barred_centers(row, table.column(Field::BarredCenters))?,
        barred_key: SchoolField::BarredCenters.key(),
    })
}

fn barred_centers(row: &SheetRow, column: Option<usize>) -> Result<Items<'static>, Flaw> {
    let text = column.map(|column| row.id(column)).transpose()?;
    let Some(text) = text.filter(|text| !cell::is_placeholder(text)) else {
        return Ok(Listing::default());
    };
    // The centers are not read yet, so no name can be told to hold a separator.
    let names = split_names(&text, &|_| false, |_| false).unwrap_or_default();
    let named = names.into_iter().filter(|name| !name.is_empty());
    let item = |name: &str| (Value::Text(name.to_owned().into()), Value::Absent);
    Ok(Listing::List(named.map(item).collect()))
}
