//! Tables of options, with a name and a value in each row.

use super::origins::ListTables;
use super::planned::PlannedTable;
use super::walk::walk;
use crate::draft::{
    DeclaredList, Draft, Fault, FaultCode, Refusal, RequestName, Value, set_option,
};
use crate::formats::tables::{Field, Findings, Flaw, TableSettings, words};
use crate::zone::{OptionName, Options};

const NUMBER_OF_CLASSES: &str = "number_of_classes";
/// Has the sheet of that name read, beside one of students.
const SCHOOLS: &str = "schools";
/// Each of these two declares one name, and may stand in any number of rows.
const TAG: &str = "tag";
const REGION: &str = "region";
/// Those of [`TableSettings`] that a sheet can give.
const SETTINGS: [&str; 7] = [
    "exam",
    "priority_by",
    "date_order",
    "on_repeat",
    "higher_is_better",
    "max_per_center",
    "min_per_center",
];
/// They stand among the solver's options only in a table.
const OTHER_NAMES: [&str; 5] = [NUMBER_OF_CLASSES, SCHOOLS, TAG, REGION, "revised_problem"];

pub fn read(
    list: &mut ListTables,
    settings: &mut TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let flags = settings.clone();
    // They may stand in any number of rows.
    let mut instructions = Vec::new();
    for table in &list.tables {
        each_option(table, findings, |name, text| {
            if name == RequestName::Instructions.name() {
                instructions.push(text.to_owned());
                return Ok(());
            }
            set(settings, draft, name, text)
        })?;
    }
    if !instructions.is_empty() {
        let lines = Value::Text(instructions.join("\n").into());
        draft.request(RequestName::Instructions, &lines);
    }
    // A flag wins over the sheet, and the sheet over JSON. A plan does not repeat the sheet.
    settings.given = flags.given;
    settings.date_order = flags.date_order.or(settings.date_order);
    settings.on_repeat = flags.on_repeat.or(settings.on_repeat);
    settings.max_per_center = flags.max_per_center.or(settings.max_per_center);
    settings.min_per_center = flags.min_per_center.or(settings.min_per_center);
    settings.higher_is_better |= flags.higher_is_better;
    if let Some(by) = flags.priority_by.or(settings.priority_by) {
        draft.set_priority_by(by);
    }
    settings.priority_by = draft.priority_by();
    Ok(())
}

fn set(
    settings: &mut TableSettings,
    draft: &mut Draft,
    name: &str,
    text: &str,
) -> Result<(), Box<Fault>> {
    if SETTINGS.contains(&name) {
        let fault = |message| Fault::new(FaultCode::InvalidOption, String::new(), message);
        return Ok(settings.set(name, text).map_err(fault)?);
    }
    let value = Value::Text(text.into());
    if let Ok(request) = name.parse() {
        draft.request(request, &value);
        return Ok(());
    }
    if name == SCHOOLS {
        let message = format!("{SCHOOLS} is {value}. Give yes or no.");
        let fault = Fault::new(FaultCode::InvalidOption, String::new(), message);
        settings.has_schools = value.yes_or_no().ok_or(fault)?;
        return Ok(());
    }
    if name == TAG {
        return declare(DeclaredList::Tags, text, draft);
    }
    if name == REGION {
        return declare(DeclaredList::Regions, text, draft);
    }
    if name == NUMBER_OF_CLASSES {
        draft.number_of_classes(&value);
        return Ok(());
    }
    // A trial first, since the draft could not tell its fault by a cell.
    set_option(&mut Options::default(), name, &value)?;
    draft.option(name, &value);
    Ok(())
}

fn declare(list: DeclaredList, name: &str, draft: &mut Draft) -> Result<(), Box<Fault>> {
    let max_bytes = draft.limits().id_bytes;
    if name.len() <= max_bytes && draft.mention(list, name).is_ok() {
        return Ok(());
    }
    let (most, names) = (list.max(), list.key());
    let message = format!("Give at most {most} {names}, of at most {max_bytes} bytes each.");
    Err(Fault::new(FaultCode::InvalidOption, String::new(), message).into())
}

/// Gives `set` each option that has a value, by its name in JSON if it has one.
pub fn each_option(
    table: &PlannedTable,
    findings: &mut Findings,
    mut set: impl FnMut(&str, &str) -> Result<(), Box<Fault>>,
) -> Result<(), Refusal> {
    let values = table.column(Field::Value).unwrap_or_default();
    // The reading is dropped: these columns need no explaining, and a third one with notes draws
    // no warning.
    walk(table, findings, &mut |row| {
        let name = row.text(table.id)?;
        let text = row.text(values)?;
        if !text.is_empty() {
            let outcome = set(json_name(&name), &text);
            outcome.map_err(|fault| Flaw::at(values, fault.code, fault.message))?;
        }
        Ok(())
    })?;
    Ok(())
}

/// `on_shortage` for "On shortage". An unknown name stays as it is.
fn json_name(written: &str) -> &str {
    let key = words::key(written);
    let mut known = OptionName::NAMES
        .iter()
        .chain(&SETTINGS)
        .chain(RequestName::NAMES)
        .chain(&OTHER_NAMES)
        .copied();
    known
        .find(|name| words::key(name) == key)
        .unwrap_or(written)
}
