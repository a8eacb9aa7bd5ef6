//! Tables of cities.

use super::position_columns::PositionColumns;
use super::walk::each_row;
use crate::draft::{CityRow, Draft, Refusal};
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow};
use crate::formats::tables::origins::{ListTables, RowAddress};

pub fn read(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let Some(columns) = CityColumns::find(table, findings) else {
            continue;
        };
        each_row(table, findings, |row| {
            let city = columns.read(row)?;
            let pointer = list.entries.add(RowAddress::new(index, row));
            Ok(draft.city(pointer, &city)?)
        })?;
    }
    Ok(())
}

struct CityColumns {
    id: usize,
    position: PositionColumns,
}

impl CityColumns {
    /// `None` if the rows cannot be read.
    fn find(table: &mut Table, findings: &mut Findings) -> Option<Self> {
        let columns = Self {
            id: table.require(Field::City, "City", findings)?,
            position: PositionColumns::find(table, findings),
        };
        if findings.is_stuck {
            return None;
        }
        Some(columns)
    }

    fn read<'r>(&self, row: &'r SheetRow) -> Result<CityRow<'r>, Flaw> {
        Ok(CityRow {
            id: row.value(self.id)?,
            position: self.position.read(row)?,
        })
    }
}
