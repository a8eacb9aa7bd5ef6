//! A city's region, in the city's own row or beside its centers.

use super::planned::PlannedTable;
use super::vocabulary::Vocabulary;
use super::walk::Stop;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::{Field, Flaw, SheetRow, cell};

/// An empty cell says nothing, since one row of a city is enough.
pub fn read(
    table: &PlannedTable,
    row: &SheetRow,
    city: &str,
    regions: Vocabulary,
    draft: &mut Draft,
) -> Result<(), Stop> {
    let Some(column) = table.column(Field::Region) else {
        return Ok(());
    };
    let region = row.id(column)?;
    if cell::is_unsaid(&region) {
        return Ok(());
    }
    if cell::is_ditto(&region) {
        let message = "The row names no region. Write it out, or leave the cell empty.";
        return Err(Flaw::at(column, FaultCode::MissingField, message).into());
    }
    let place = regions.place(&region, column, draft)?;
    let name = row.value_in(table.column(Field::RegionName))?;
    if let Some(name) = name.name() {
        draft.name_region(place, name);
    }
    let conflict = |message| Flaw::at(column, FaultCode::ConflictingRegion, message);
    Ok(draft.put_in_region(city, &region).map_err(conflict)?)
}
