//! Tables with a school and a center in each row, where that school's students may not sit.

use std::collections::BTreeSet;

use crate::draft::{Draft, FaultCode, Refusal, Value};
use crate::formats::tables::columns::Field;
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow};
use crate::formats::tables::lists::walk::each_row;
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::support::wording::{counted, listed};
use crate::zone::WarningCode;

pub fn read(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut favored = 0;
    let mut strangers = Strangers::default();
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
            let (school, center) = (row.id(schools)?, row.id(centers)?);
            for (column, code) in [(schools, &school), (centers, &center)] {
                if code.is_empty() {
                    let message = "The pair lacks a code. Give a school and a center in every row.";
                    return Err(Flaw::at(column, FaultCode::MissingField, message).into());
                }
            }
            let known_school = draft.school_meant(&school).map(str::to_owned);
            match known_school {
                Some(school) if draft.knows_center(&center) => {
                    let pointer = list.entries.add(RowAddress::new(index, row));
                    draft.bar(pointer, &school, &center);
                }
                Some(_) => strangers.add(&center),
                None => strangers.add(&school),
            }
            Ok(())
        })?;
    }
    strangers.warn(findings);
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

/// Pairs with a code that the zone lacks. A board may keep one table for all its zones.
#[derive(Default)]
struct Strangers {
    pairs: u64,
    codes: BTreeSet<String>,
}

impl Strangers {
    fn add(&mut self, code: &str) {
        self.pairs += 1;
        self.codes.insert(code.to_owned());
    }

    fn warn(&self, findings: &mut Findings) {
        if self.pairs > 0 {
            let message = format!(
                "allot passed over {} whose school or center is not in the zone: {}. If one is \
                 misspelt, correct it.",
                counted(self.pairs, "barred pair"),
                listed(self.codes.iter().map(String::as_str))
            );
            findings.warn(WarningCode::Suspect, message);
        }
    }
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
