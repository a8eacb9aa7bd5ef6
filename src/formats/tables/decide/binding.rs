//! Lays the user's plan over the files, which may be another year's.

use super::header_row::{find_frame, likely_separator};
use super::survey::Survey;
use super::switches::Switches;
use crate::draft::FaultCode;
use crate::formats::tables::fields::{Meaning, Sureness};
use crate::formats::tables::plan::{IN, OUT, by_key};
use crate::formats::tables::table::Frame;
use crate::formats::tables::{
    ColumnPlan, Field, Files, Findings, Flaw, Sheet, SheetKind, TablePlan, TableSettings, words,
};
use crate::support::wording::{listed, quoted, suggestion};
use crate::zone::loose_key;

/// More entries than this for one column are a slip, and would each cost time in every row.
const MAX_USES: usize = 4;
/// More columns than this that are missing are told in one fault.
const MAX_TOLD_APART: usize = 3;

/// The plan's tables of `kind`. A list's own file takes the place of any other.
pub fn stated_tables<'s>(
    files: &Files,
    kind: SheetKind,
    settings: &'s TableSettings,
) -> impl Iterator<Item = &'s TablePlan> {
    let is_in_own_file = move |table: &TablePlan| {
        let part = table
            .file
            .as_ref()
            .or(files.file_of(table).map(|it| &it.part));
        let is_a_list_s = |part: &String| files.parts.iter().any(|(_, file)| file.part == *part);
        part.is_some_and(|part| part.starts_with(kind.name()) || is_a_list_s(part))
    };
    let own = settings
        .tables
        .iter()
        .filter(move |it| it.list == Some(kind));
    own.filter(move |table| !files.has_part(kind) || is_in_own_file(table))
}

pub fn refuse_missing_tables(
    files: &Files,
    kind: SheetKind,
    settings: &TableSettings,
    findings: &mut Findings,
) {
    let list = kind.name();
    for table in stated_tables(files, kind, settings).filter(|it| files.sheet_of(it).is_none()) {
        let file = files.file_of(table);
        let sheets = file.iter().flat_map(|file| &file.sheets);
        let names: Vec<&str> = sheets.filter_map(|it| it.name.as_deref()).collect();
        let message = match (file, &table.sheet) {
            (None, _) => format!(
                "The plan has the {list} in a file that is given as {}, and there is none. Give \
                 it, or take that table out of the plan.",
                quoted(table.file.as_deref().unwrap_or(list))
            ),
            (Some(_), Some(sheet)) => format!(
                "The {list} are to be read from the sheet {}, which this file lacks.{} Rename the \
                 sheet, or name another in the plan or with --sheet.",
                quoted(sheet),
                suggestion(sheet, names)
            ),
            (Some(_), None) => format!(
                "The plan does not say which sheet has the {list}. Name one of {} as its \
                 \"sheet\".",
                listed(names)
            ),
        };
        let cell = file.map(|file| file.address()).unwrap_or_default();
        findings.list_fault(kind, FaultCode::MissingTable, cell, message);
    }
}

/// The table that a plan places. `None` if it leaves the header open, and there is none.
pub fn survey<'s>(
    sheet: &'s Sheet,
    kind: SheetKind,
    plan: &'s TablePlan,
    switches: Switches<'s>,
) -> Option<Survey<'s>> {
    let in_frame = |frame| Survey::in_frame(sheet, kind, frame, switches);
    let found = || match sheet.separator.or(plan.separator.map(|it| it as u8)) {
        Some(known) if plan.header_rows.is_none() => {
            find_frame(sheet, kind, &[known], switches).map(in_frame)
        }
        Some(_) | None => Survey::find(sheet, kind, switches),
    };
    let mut table = Frame::of(plan, sheet, likely_separator(sheet))
        .map(in_frame)
        .or_else(found)?;
    // A title more, or another separator, is no reason to make a new plan.
    let fits = |table: &Survey| place_entries(table, plan).1.is_empty();
    if !fits(&table)
        && let Some(moved) = found().filter(fits)
    {
        table = moved;
        table.findings.assume(format!(
            "The header of {} is not where the plan has it, or has another separator. It was read \
             from row {}.",
            sheet.title(),
            table.frame.header_row()
        ));
    }
    table.stated = Some(plan);
    Some(table)
}

/// The plan's entries for each column, and those that are read but find none.
fn place_entries<'p>(
    table: &Survey,
    plan: &'p TablePlan,
) -> (Vec<Vec<ColumnPlan>>, Vec<&'p ColumnPlan>) {
    let columns = by_key(&table.headers);
    let respelt = by_key(&Vec::from_iter(
        table.headers.iter().map(|it| words::key(it)),
    ));
    let mut placed = vec![Vec::new(); table.columns.len()];
    let mut missing = Vec::new();
    // Where columns share a header, the plan's letters tell which of them an entry means.
    let mut letters: foldhash::HashMap<String, Vec<Option<usize>>> = Default::default();
    for entry in plan.entries() {
        let key = loose_key(&entry.header);
        let alike = columns.get(&key).or_else(|| respelt.get(&words::key(&key)));
        let is_meant = |&at: &usize| {
            at < placed.len() && (entry.read_as().is_some() || table.header(at).is_empty())
        };
        let place = match alike.map(Vec::as_slice) {
            _ if key.is_empty() => entry.at().filter(is_meant),
            Some([only]) => Some(*only),
            Some(alike) if alike.iter().any(|&at| entry.at() == Some(at)) => entry.at(),
            Some(alike) => {
                let seen = letters.entry(key).or_default();
                if !seen.contains(&entry.at()) {
                    seen.push(entry.at());
                }
                let nth = seen.iter().position(|&it| it == entry.at());
                nth.and_then(|nth| alike.get(nth).copied())
            }
            None => None,
        };
        match place {
            Some(at) if placed[at].len() < MAX_USES => placed[at].push(entry.clone()),
            _ if entry.read_as().is_some() || entry.keep => missing.push(entry),
            _ => {}
        }
    }
    (placed, missing)
}

/// Gives the columns what the user said of them. A revision's tables have only what changes, so
/// there the plan need not fit.
pub fn bind(table: &mut Survey) {
    let is_revision = table.switches.is_revision;
    if let Some(plan) = table.stated.filter(|plan| plan.columns.is_some()) {
        let (mut placed, mut missing) = place_entries(table, plan);
        let is_replaced =
            |entry: &ColumnPlan| entry.read_as().is_some_and(|it| table.has_flagged(it));
        missing.retain(|entry| !is_revision && !is_replaced(entry));
        let unlisted = table.columns_where(|at, it| placed[at].is_empty() && !it.is_flagged());
        let mut new = unlisted.clone();
        new.retain(|&at| table.columns[at].has_header());
        refuse_missing_columns(table, &missing, &new);
        if !is_revision {
            warn_of_new_columns(table, &new);
            for at in unlisted {
                let field = Some(Field::Ignore);
                placed[at].push(ColumnPlan {
                    field,
                    ..ColumnPlan::default()
                });
            }
        }
        let (kind, switches) = (table.kind, table.switches);
        for (column, entries) in table.columns.iter_mut().zip(placed) {
            column.state(entries, kind, switches);
        }
    }
    add_words(table);
}

/// Those of the option `word`. To say that a word means in or out has its column read.
fn add_words(table: &mut Survey) {
    let columns = by_key(&table.labels());
    let can_mark = Field::Active.belongs_to(table.kind);
    for word in &table.switches.settings.mappings.words {
        for &at in columns.get(&loose_key(&word.header)).into_iter().flatten() {
            let column = &mut table.columns[at];
            let is_unread =
                column.field().is_none_or(|it| it == Field::Ignore) && !column.is_flagged();
            if is_unread && can_mark && [IN, OUT].contains(&word.meaning.as_str()) {
                let (field, sureness) = (Field::Active, Sureness::Likely);
                column.meaning = Some(Meaning { field, sureness });
                column.stated.iter_mut().for_each(|it| it.field = None);
            }
            if column.stated.is_empty() {
                column.stated.push(ColumnPlan::default());
            }
            let key = loose_key(&word.word);
            for ColumnPlan { words, .. } in &mut column.stated {
                words.retain(|known, _| loose_key(known) != key);
                words.insert(word.word.clone(), Some(word.meaning.clone()));
            }
        }
    }
}

fn refuse_missing_columns(table: &mut Survey, missing: &[&ColumnPlan], new: &[usize]) {
    let labels: Vec<String> = missing.iter().map(|entry| entry.label()).collect();
    let told_at_once = if labels.len() > MAX_TOLD_APART {
        labels.len()
    } else {
        1
    };
    for labels in labels.chunks(told_at_once) {
        let mut message = format!(
            "The plan reads {}, which the header of {} lacks.",
            listed(labels.iter().map(String::as_str)),
            table.sheet.title()
        );
        if !new.is_empty() {
            message += &format!(" New in it: {}.", table.listed(new));
        }
        message += " Correct the header in the file or in the plan, or make a new plan.";
        table.refuse(Flaw::of_row(FaultCode::MissingColumn, message));
    }
    table.is_unfit |= !missing.is_empty();
}

fn warn_of_new_columns(table: &mut Survey, new: &[usize]) {
    if new.is_empty() {
        return;
    }
    let message = format!(
        "The plan has no entry for {} of {}, so that was not read. Give each column one, with its \
         field or with ignore.",
        table.listed(new),
        table.sheet.title()
    );
    let as_headed = |&at: &usize| Some(table.flag(at, table.columns[at].field()?));
    let flags = new.iter().filter_map(as_headed).collect();
    table.doubt(message, "To go by the headers,", flags);
}

/// For when the columns have been taken. What the user said must not go unheeded in silence.
pub fn review(table: &mut Survey) {
    let mut idle = Vec::new();
    let mut flaws = Vec::new();
    for (at, column) in table.columns.iter().enumerate() {
        let is_idle = |entry: &ColumnPlan| match entry.read_as() {
            Some(field) => !column.is_taken_as(field) && !table.has_flagged(field),
            None => !column.is_taken() && !entry.words.is_empty(),
        };
        let is_spoken_of = table.stated.is_some() || !column.is_stated();
        if is_spoken_of && !column.is_flagged() && column.stated.iter().any(is_idle) {
            idle.push(at);
        }
        for entry in &column.uses {
            if let Err(why) = entry.check() {
                flaws.push(Flaw::at(at, FaultCode::InvalidPlan, why));
            }
        }
    }
    flaws.into_iter().for_each(|flaw| table.refuse(flaw));
    if !idle.is_empty() && table.findings.is_clean() {
        table.findings.suspect(format!(
            "What was said of {} in {} has no effect beside the other columns and the \
             options. Correct it, or give that column the field ignore.",
            table.listed(&idle),
            table.sheet.title()
        ));
    }
}
