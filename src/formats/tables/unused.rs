//! What was given and came to no use. Each is the sign of a slip that would change the problem.

use std::ptr;

use super::decide::sheet_names::{is_guide, kind_named};
use super::fields::Meaning;
use super::fields::exam_headers::is_of_exam;
use super::plan::by_key;
use super::read::{IGNORED, ListTables, PlannedTable};
use super::{Field, Files, Findings, Flag, FlagOffer, Sheet, SheetKind, TableSettings};
use crate::draft::{Basis, CellAddress, FaultCode};
use crate::support::wording::{listed, quoted, suggestion};
use crate::zone::{WarningCode, loose_key};

/// Comparing names is slow, and a sheet can have thousands of columns.
const MAX_HINTED_COLUMNS: usize = 50;
const SCHOOLS_HINT: &str = " To have the schools read, set schools to yes in the sheet Options.";
/// A misspelt header of one of these would draw no fault, so a warning has to suggest it.
const OPTIONAL_HEADERS: &str = "pinned center,send to,rating,only for,latitude,longitude,\
                                barred centers,max per center,min per center,max trip km";

pub fn tell(
    files: &Files,
    lists: &[ListTables],
    settings: &TableSettings,
    findings: &mut Findings,
) {
    let tables: Vec<&PlannedTable> = lists.iter().flat_map(|list| &list.tables).collect();
    let is_missing = |list: &ListTables| list.kind.is_required() && list.tables.is_empty();
    if !(settings.are_shared || (findings.is_stuck && lists.iter().any(is_missing))) {
        refuse_mappings(settings, &tables, findings);
    }
    warn_of_columns(settings, &tables, findings);
    let passed_over = settings
        .tables
        .iter()
        .filter_map(|table| files.sheet_of(table));
    let spoken_for: Vec<&Sheet> = tables
        .iter()
        .map(|it| it.sheet)
        .chain(passed_over)
        .collect();
    let is_unread =
        |sheet: &&Sheet| !spoken_for.iter().any(|&it| ptr::eq(it, *sheet)) && !sheet.is_empty;
    let unread = files
        .sheets()
        .filter(is_unread)
        .filter_map(|it| it.name.as_deref());
    warn_of_sheets(
        unread.filter(|name| !is_guide(name)).collect(),
        settings,
        findings,
    );
}

/// An option that fits no header is misspelt, and its column would be passed over.
fn refuse_mappings(settings: &TableSettings, tables: &[&PlannedTable], findings: &mut Findings) {
    let mappings = &settings.mappings;
    let columns: Vec<_> = tables.iter().map(|table| by_key(&table.labels())).collect();
    let mut unmet = Vec::new();
    for mapping in &mappings.columns {
        if columns.iter().all(|it| mapping.columns(it).0.is_empty()) {
            unmet.push((&mapping.header, "--column"));
        }
    }
    for word in &mappings.words {
        if !columns
            .iter()
            .any(|it| it.contains_key(&loose_key(&word.header)))
        {
            unmet.push((&word.header, "--word"));
        }
    }
    for (header, flag) in unmet {
        let headers = tables.iter().flat_map(|it| &it.headers).map(String::as_str);
        let hint = suggestion(header, headers);
        let message = format!(
            "No column is headed {}.{hint} Correct {flag}.",
            quoted(header)
        );
        let code = FaultCode::InvalidOption;
        findings.list_fault(SheetKind::Options, code, CellAddress::default(), message);
    }
}

/// Names the columns that were passed over, and the optional field that each may have meant.
fn warn_of_columns(settings: &TableSettings, tables: &[&PlannedTable], findings: &mut Findings) {
    let columns = findings
        .readings
        .iter()
        .flat_map(|reading| &reading.columns);
    let mut names =
        Vec::from_iter(columns.filter(|it| it.read_as == IGNORED).map(
            |it| match it.header.as_str() {
                "" => format!("column {}", it.column),
                header => header.to_owned(),
            },
        ));
    let mut seen = foldhash::HashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    if names.is_empty() {
        return;
    }
    let all = listed(names.iter().map(String::as_str));
    let mut message = format!("These columns were ignored and are not stored: {all}.");
    for name in names.iter().take(MAX_HINTED_COLUMNS) {
        if !OPTIONAL_HEADERS
            .split(',')
            .any(|it| it == name.to_lowercase())
        {
            message += &suggestion(name, OPTIONAL_HEADERS.split(','));
        }
    }
    for offer in uses_of_ignored(settings, tables) {
        findings.advise(SheetKind::Students, &message, offer);
    }
    findings.warn(WarningCode::IgnoredColumns, message);
}

/// How to have those of the ignored columns read that allot has a use for.
fn uses_of_ignored(settings: &TableSettings, tables: &[&PlannedTable]) -> Vec<FlagOffer> {
    let mut of_exam = Vec::new();
    let mut offers = Vec::new();
    for table in tables.iter().filter(|it| {
        it.kind.is_required() || matches!(it.kind, SheetKind::Rooms | SheetKind::Cities)
    }) {
        let is_unspoken = |at: &usize| {
            let mut entries = table.entries[at].iter();
            entries.all(|it| it.read_as().is_none() && !it.keep && it.basis != Some(Basis::Option))
        };
        for at in table
            .entries
            .keys()
            .copied()
            .filter(is_unspoken)
            .take(MAX_HINTED_COLUMNS)
        {
            let header = table.header(at);
            if !settings.is_exam && is_of_exam(header, table.kind) && !of_exam.contains(&header) {
                of_exam.push(header);
            }
            let (lead, field) = match Meaning::field_of(header, table.kind) {
                Some(Field::Disability) => {
                    let lead = format!("To have {} ask for an accessible center,", quoted(header));
                    (lead, Field::NeedsFacility)
                }
                Some(Field::Latitude) if table.kind == SheetKind::Centers => (
                    "To have the cities placed by their centers,".into(),
                    Field::Latitude,
                ),
                Some(Field::Region | Field::RegionName) => {
                    let lead = format!("To have {} give the cities' regions,", quoted(header));
                    (lead, Field::Region)
                }
                Some(_) | None => continue,
            };
            offers.push(FlagOffer::new(lead, vec![table.flag(at, field)]));
        }
    }
    offers.splice(..0, exam_offer(of_exam));
    offers
}

fn exam_offer(names: Vec<&str>) -> Option<FlagOffer> {
    let lead = (!names.is_empty()).then(|| format!("To have {} read,", listed(names)))?;
    Some(FlagOffer::new(lead, vec![Flag::switch("exam")]))
}

fn warn_of_sheets(mut names: Vec<&str>, settings: &TableSettings, findings: &mut Findings) {
    if names.is_empty() {
        return;
    }
    let all = listed(names.iter().copied());
    let mut message = format!("These sheets were ignored and are not stored: {all}.");
    let as_exam = true;
    if names
        .iter()
        .any(|name| kind_named(name, as_exam) == Some(SheetKind::Schools))
    {
        message += SCHOOLS_HINT;
        // A school exam needs no cities or choices. A refusal has no warnings to say why it was
        // taken for another.
        findings.add_hint(FaultCode::MissingColumn, SCHOOLS_HINT);
    }
    names.retain(|name| kind_named(name, as_exam).is_some_and(SheetKind::is_of_exam));
    if let Some(offer) = exam_offer(names).filter(|_| !settings.is_exam) {
        findings.advise(SheetKind::Shifts, &message, offer);
    }
    findings.warn(WarningCode::IgnoredSheets, message);
}
