//! What was given and came to no use. Each is the sign of a slip that would change the problem.

use foldhash::HashSet;

use super::columns::exam_headers::is_of_exam;
use super::columns::meaning::Meaning;
use super::columns::sheet_names::{is_guide, kind_named};
use super::columns::{Field, IGNORED, Table, TableSettings};
use super::findings::Findings;
use super::grid::{OpenedFile, Sheet};
use super::kind::SheetKind;
use super::lists::refuse_unpinned_centers;
use super::origins::ListTables;
use crate::draft::{CellAddress, FaultCode, TableReading};
use crate::support::wording::{listed, quoted, suggestion};
use crate::zone::{WarningCode, Zone, loose_key};

/// Comparing names is slow, and a sheet can have thousands of columns.
const MAX_HINTED_COLUMNS: usize = 50;
const MAX_HINTED_CITIES: usize = 8;
const SCHOOLS_HINT: &str = " To have the schools read, set schools to yes in the sheet Options.";

fn is_read(sheet: &Sheet, lists: &[ListTables]) -> bool {
    let mut tables = lists.iter().flat_map(|list| &list.tables);
    tables.any(|table| table.sheet.file == sheet.file && table.sheet.name == sheet.name)
}

/// Refuses a file of which no sheet was read, unless another fault explains that.
pub fn refuse_file(
    file: &OpenedFile,
    lists: &[ListTables],
    settings: &TableSettings,
    findings: &mut Findings,
) {
    if !findings.is_clean() || file.sheets.iter().any(|sheet| is_read(sheet, lists)) {
        return;
    }
    for sheet in &file.sheets {
        if let Some(table) = Table::find(sheet, SheetKind::Students, settings) {
            refuse_unpinned_centers(&table, findings);
        }
    }
    if !findings.is_clean() {
        return;
    }
    let message = "The file holds no table that is known. Name each sheet for its list: Students, \
                   Centers, Rooms, Cities, Schools, Barred pairs, Remove students, Close centers, \
                   Close cities, Close shifts or Close rooms. A CSV file of what is to go needs \
                   such a name too, as in remove-students.csv.";
    let code = FaultCode::MissingTable;
    findings.list_fault(SheetKind::Students, code, file.address(), message.into());
}

/// A mapping that fits no header is misspelt, and its column would be passed over.
pub fn refuse_mappings(settings: &TableSettings, lists: &[ListTables], findings: &mut Findings) {
    let is_missing = |list: &ListTables| list.kind.is_required() && list.tables.is_empty();
    if settings.are_shared || (findings.is_stuck && lists.iter().any(is_missing)) {
        return;
    }
    let tables = lists.iter().flat_map(|list| &list.tables);
    let columns = tables.flat_map(|table| &table.columns);
    let headers: Vec<&str> = columns.map(|column| column.header.as_str()).collect();
    let keys: HashSet<String> = headers.iter().copied().map(loose_key).collect();
    for mapping in &settings.mappings {
        if keys.contains(&mapping.key) {
            continue;
        }
        let message = format!(
            "No column is headed {}.{} Correct --column.",
            quoted(&mapping.header),
            suggestion(&mapping.header, headers.iter().copied())
        );
        let code = FaultCode::InvalidOption;
        findings.list_fault(SheetKind::Options, code, CellAddress::default(), message);
    }
}

/// Names the columns that were passed over, and the optional field that each may have meant.
pub fn warn_of_columns(settings: &TableSettings, findings: &mut Findings) {
    let names = ignored_columns(&findings.readings);
    if names.is_empty() {
        return;
    }
    let optional = Field::suggested_headers();
    let mut hints = String::new();
    for name in names.iter().take(MAX_HINTED_COLUMNS) {
        if !optional.contains(&name.to_lowercase()) {
            hints += &suggestion(name, optional.iter().map(String::as_str));
        }
    }
    hints += &usage_hints(&findings.readings, settings);
    let names = listed(names.iter().map(String::as_str));
    let message = format!("These columns were ignored and are not stored: {names}.{hints}");
    findings.warn(WarningCode::IgnoredColumns, message);
}

/// How to have those of the ignored columns read that allot has a use for.
fn usage_hints(readings: &[TableReading], settings: &TableSettings) -> String {
    let mut of_exam = Vec::new();
    let mut disability = None;
    let mut latitude = None;
    for kind in [SheetKind::Centers, SheetKind::Rooms, SheetKind::Students] {
        let tables = readings.iter().filter(|table| table.holds == kind.name());
        let columns = tables.flat_map(|table| &table.columns);
        let ignored = columns.filter(|column| column.read_as == IGNORED);
        for column in ignored.take(MAX_HINTED_COLUMNS) {
            let header = column.header.as_str();
            if !settings.mapped_fields(header, kind).is_empty() || of_exam.contains(&header) {
                continue;
            }
            if is_of_exam(header, kind) {
                of_exam.push(header);
            }
            match Meaning::of(header, kind).map(|meaning| meaning.field) {
                Some(Field::Disability) => disability = Some(header),
                Some(Field::Latitude) if kind == SheetKind::Centers => latitude = Some(header),
                Some(_) | None => {}
            }
        }
    }
    let mut hints = String::new();
    if !settings.is_exam && !of_exam.is_empty() {
        hints += &switch_hint(of_exam);
    }
    if let Some(header) = disability {
        let mapping = quoted(&format!("{header}={}", Field::NeedsFacility));
        hints += &format!(
            " To have {} ask for an accessible center, pass --column {mapping}.",
            quoted(header)
        );
    }
    if let Some(header) = latitude {
        let mapping = quoted(&format!("{header}={}", Field::Latitude));
        hints += &format!(" To have the cities placed by their centers, pass --column {mapping}.");
    }
    hints
}

fn switch_hint(names: Vec<&str>) -> String {
    format!(
        " To have {} read, pass --exam, or set exam to yes in the sheet Options.",
        listed(names)
    )
}

/// Each name once, in the order of reading.
fn ignored_columns(readings: &[TableReading]) -> Vec<String> {
    let mut names = Vec::new();
    let mut seen = HashSet::default();
    for column in readings.iter().flat_map(|reading| &reading.columns) {
        if column.read_as != IGNORED {
            continue;
        }
        let name = if column.header.is_empty() {
            format!("column {}", column.column)
        } else {
            column.header.clone()
        };
        if seen.insert(name.clone()) {
            names.push(name);
        }
    }
    names
}

fn names_schools(sheet_name: &str) -> bool {
    let as_exam = true;
    kind_named(sheet_name, as_exam) == Some(SheetKind::Schools)
}

/// A school exam needs no cities or choices. A refusal has no warnings to say why it was taken for
/// another.
pub fn hint_at_schools<'s>(
    sheets: impl Iterator<Item = &'s Sheet>,
    lists: &[ListTables],
    findings: &mut Findings,
) {
    let mut unread = sheets.filter(|sheet| !is_read(sheet, lists));
    if unread.any(|sheet| sheet.name.as_deref().is_some_and(names_schools)) {
        findings.add_hint(FaultCode::MissingColumn, SCHOOLS_HINT);
    }
}

pub fn warn_of_sheets<'s>(
    sheets: impl Iterator<Item = &'s Sheet>,
    lists: &[ListTables],
    settings: &TableSettings,
    findings: &mut Findings,
) {
    let mut names = Vec::new();
    for sheet in sheets {
        if let Some(name) = sheet.name.as_deref()
            && !is_read(sheet, lists)
            && !sheet.is_empty()
            && !is_guide(name)
        {
            names.push(name);
        }
    }
    if names.is_empty() {
        return;
    }
    let mut message = format!(
        "These sheets were ignored and are not stored: {}.",
        listed(names.iter().copied())
    );
    let as_exam = true;
    if names.iter().copied().any(names_schools) {
        message += SCHOOLS_HINT;
    }
    names.retain(|name| kind_named(name, as_exam).is_some_and(SheetKind::is_of_exam));
    if !settings.is_exam && !names.is_empty() {
        message += &switch_hint(names);
    }
    findings.warn(WarningCode::IgnoredSheets, message);
}

/// A center whose city is misspelt stands in a city of its own, where nobody asks for its seats.
pub fn warn_of_seats(zone: &Zone, lists: &[ListTables], findings: &mut Findings) {
    let gave_centers =
        |list: &ListTables| list.kind == SheetKind::Centers && list.entries.count() > 0;
    if zone.previous.is_some() || !lists.iter().any(gave_centers) {
        return;
    }
    let mut is_idle = vec![false; zone.cities.len()];
    for center in &zone.centers {
        is_idle[center.city.at()] |= center.capacity > 0;
    }
    for choice in zone.students.iter().flat_map(|student| student.choices) {
        is_idle[choice.city.at()] = false;
    }
    let named = |is_wanted: bool| {
        let cities = zone.cities.iter().zip(&is_idle);
        cities
            .filter(move |&(_, &it)| it == is_wanted)
            .map(|(city, _)| city.id.as_str())
    };
    if named(true).next().is_none() {
        return;
    }
    let mut message = format!(
        "These cities have seats, but no student lists them: {}. See that they are spelt right.",
        listed(named(true))
    );
    for name in named(true).take(MAX_HINTED_CITIES) {
        let hint = suggestion(name, named(false));
        if !hint.is_empty() {
            let centers = zone
                .centers
                .iter()
                .filter(|it| zone.city(it.city).id == name);
            let centers = listed(centers.map(|center| center.id.as_str()));
            message += &format!(" {} is the city of {centers}.{hint}", quoted(name));
        }
    }
    findings.warn(WarningCode::UnlistedCity, message);
}
