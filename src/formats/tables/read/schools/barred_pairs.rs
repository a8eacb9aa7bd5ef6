//! Tables with a school and a center in each row, where that school's students may not sit.

use std::collections::BTreeSet;

use crate::draft::{Draft, FaultCode, Refusal, Value};
use crate::formats::tables::read::origins::ListTables;
use crate::formats::tables::{Field, Findings, Flaw, SheetRow};
use crate::support::wording::{counted, listed};

pub fn read(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut favored = 0;
    let mut strangers = Strangers::default();
    list.each_row(findings, |table, row, pointer| {
        if let Some(column) = table.column(Field::Preference)
            && !is_against(row, column)?
        {
            favored += 1;
            return Ok(());
        }
        let centers = table.column(Field::Center).unwrap_or_default();
        let (school, center) = (row.id(table.id)?, row.id(centers)?);
        for (column, code) in [(table.id, &school), (centers, &center)] {
            if code.is_empty() {
                let message = "The pair lacks a code. Give a school and a center in every row.";
                return Err(Flaw::at(column, FaultCode::MissingField, message).into());
            }
        }
        match draft.school_meant(&school).map(str::to_owned) {
            Some(school) if draft.knows_center(&center) => {
                draft.bar(pointer.next(), &school, &center)?;
            }
            Some(_) => strangers.add(&center),
            None => strangers.add(&school),
        }
        Ok(())
    })?;
    strangers.warn(findings);
    if favored > 0 {
        let rows = counted(favored, "row");
        let message = format!(
            "Only a preference below 0 bars a center, so allot passed over {rows} of the barred \
             pairs."
        );
        findings.assume(message);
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
            findings.suspect(message);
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
