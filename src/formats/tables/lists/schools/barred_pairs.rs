//! Tables with a school and a center in each row, where that school's students may not sit.

use crate::draft::{Draft, FaultCode, Refusal, Value};
use crate::formats::tables::columns::Field;
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow};
use crate::formats::tables::lists::position_columns::school_in;
use crate::formats::tables::lists::walk::each_row;
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::support::wording::counted;
use crate::zone::WarningCode;

pub fn read(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut favored = 0;
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let schools = table.require(Field::School, "School Code", findings);
        let centers = table.require(Field::Center, "Center Code", findings);
        let preferences = table.take(Field::Preference, findings);
        let (Some(schools), Some(centers)) = (schools, centers) else {
            continue;
        };
        each_row(table, findings, |row| {
            if let Some(column) = preferences
                && !is_against(row, column)?
            {
                favored += 1;
                return Ok(());
            }
            let Some(school) = school_in(row, Some(schools), draft)? else {
                let message = "The row names no school. Give one in every row.";
                return Err(Flaw::at(schools, FaultCode::MissingField, message).into());
            };
            let pointer = list.entries.add(RowAddress::new(index, row));
            draft.bar(pointer, &school, &row.id(centers)?);
            Ok(())
        })?;
    }
    if favored > 0 {
        let rows = counted(favored, "row");
        let message = format!(
            "Only a preference below 0 bars a center, so allot passed over {rows} of the barred \
             pairs."
        );
        findings.warn(WarningCode::Assumed, message);
    }
    Ok(())
}

/// Some boards keep the pairs that they favor in the same table, with a number for each.
fn is_against(row: &SheetRow, column: usize) -> Result<bool, Flaw> {
    let text = row.text(column)?.replace('−', "-");
    let Some(preference) = Value::Text(text.into()).real() else {
        let message = "The preference is not a number. Give one below 0 to bar the center.";
        return Err(Flaw::at(column, FaultCode::WrongType, message));
    };
    Ok(preference < 0.0)
}
