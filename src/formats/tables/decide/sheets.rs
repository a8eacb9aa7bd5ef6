//! Which sheets hold the tables of a kind.

use std::ptr;

use super::header_row::likely_separator;
use super::sheet_names::{is_guide, kind_of_file};
use super::survey::Survey;
use super::switches::Switches;
use super::{binding, sheet_kinds};
use crate::draft::FaultCode;
use crate::formats::tables::grid::OpenedFile;
use crate::formats::tables::table::Frame;
use crate::formats::tables::{Files, Findings, Flag, FlagOffer, Sheet, SheetKind};
use crate::support::wording::listed;

/// A message offers the flags of no more sheets than this.
const MAX_OFFERED_SHEETS: usize = 3;

/// Where a sheet of some kind is looked for.
struct SheetSearch<'s, 'f> {
    files: &'s Files,
    kind: SheetKind,
    switches: Switches<'s>,
    findings: &'f mut Findings,
}

/// The tables of `kind`: those that the plan places, then those in its own files, or else those in
/// the file with all tables.
pub fn find<'s>(
    files: &'s Files,
    kind: SheetKind,
    mut switches: Switches<'s>,
    findings: &mut Findings,
) -> Vec<Survey<'s>> {
    // A table of schools is read even if it has no rows.
    switches.has_schools |= switches.reads_schools && kind == SheetKind::Schools;
    let mut found: Vec<(&Sheet, Option<Survey>)> = Vec::new();
    let mut is_stated = false;
    for plan in binding::stated_tables(files, kind, switches.settings) {
        is_stated |= !switches.is_revision || files.sheet_of(plan).is_some();
        if let Some(sheet) = files.sheet_of(plan)
            && !found.iter().any(|&(known, _)| ptr::eq(known, sheet))
        {
            found.push((sheet, binding::survey(sheet, kind, plan, switches)));
        }
    }
    let mut search = SheetSearch {
        files,
        kind,
        switches,
        findings,
    };
    let mut sheets = Vec::new();
    for file in files.parts_of(kind) {
        let is_settled =
            is_stated && free_sheets(file, files, switches).len() < filled(file).count();
        let is_missed = is_stated && found.is_empty();
        if is_settled || is_missed {
            search.ask_about_named(file);
        } else {
            sheets.extend(search.in_own_file(file));
        }
    }
    if let Some(whole) = files.whole.as_ref().filter(|_| !files.has_part(kind)) {
        if is_stated {
            search.ask_about_named(whole);
        } else {
            sheets = search.in_whole(whole);
        }
    }
    for sheet in sheets {
        found.push((sheet, Survey::find(sheet, kind, switches)));
    }
    let mut tables = Vec::new();
    for (sheet, table) in found {
        let mut table = table.unwrap_or_else(|| search.refuse_headerless(sheet));
        binding::bind(&mut table);
        tables.push(table);
    }
    if !switches.is_revision {
        binding::refuse_missing_tables(files, kind, switches.settings, findings);
    }
    tables
}

/// The tables of `kind` before their turn. Whatever is wrong with them is found again then.
pub fn peek<'s>(files: &'s Files, kind: SheetKind, switches: Switches<'s>) -> Vec<Survey<'s>> {
    find(files, kind, switches, &mut Findings::default())
}

fn filled(file: &OpenedFile) -> impl Iterator<Item = &Sheet> {
    file.sheets.iter().filter(|sheet| !sheet.is_empty)
}

/// Those that have something in them, and that the plan does not speak of.
fn free_sheets<'s>(file: &'s OpenedFile, files: &Files, switches: Switches) -> Vec<&'s Sheet> {
    let stated = switches.settings.tables.iter();
    let placed: Vec<&Sheet> = stated.filter_map(|table| files.sheet_of(table)).collect();
    let is_free = |sheet: &&Sheet| !placed.iter().any(|&it| ptr::eq(it, *sheet));
    filled(file).filter(is_free).collect()
}

/// Those of them that could be a list with no name to say so.
fn visible_sheets<'s>(file: &'s OpenedFile, files: &Files, switches: Switches) -> Vec<&'s Sheet> {
    let mut sheets = free_sheets(file, files, switches);
    sheets.retain(|sheet| !sheet.is_hidden && !sheet.name.as_deref().is_some_and(is_guide));
    sheets
}

/// Those of them whose name says that they are of `kind`.
pub fn named<'s>(
    file: &'s OpenedFile,
    files: &Files,
    kind: SheetKind,
    switches: Switches,
) -> Vec<&'s Sheet> {
    let mut sheets = free_sheets(file, files, switches);
    sheets.retain(|sheet| sheet_kinds::by_name(sheet, switches) == Some(kind));
    sheets
}

impl<'s> SheetSearch<'s, '_> {
    fn named(&self, file: &'s OpenedFile) -> Vec<&'s Sheet> {
        named(file, self.files, self.kind, self.switches)
    }

    /// The plan then has a table with no header, for the user to fill in.
    fn refuse_headerless(&mut self, sheet: &'s Sheet) -> Survey<'s> {
        let kind = self.kind;
        let message = format!(
            "No row near the top is a header of {}. Add one, such as \"{}\", name your columns \
             with --column \"HEADER=FIELD\", or give the table its header_rows in a plan.",
            kind.name(),
            kind.example_header()
        );
        let code = FaultCode::MissingColumn;
        self.findings
            .list_fault(kind, code, sheet.address(), message);
        let frame = Frame::under(Vec::new(), likely_separator(sheet));
        let mut table = Survey::in_frame(sheet, kind, frame, self.switches);
        table.is_unfit = true;
        table
    }

    /// Beside the plan's tables, such a sheet may be the rest of the list, or the one they replace.
    fn ask_about_named(&mut self, file: &'s OpenedFile) {
        for sheet in self.named(file) {
            let (list, name) = (self.kind.name(), sheet.title());
            let message =
                format!("{name} is named as the {list} are, but other sheets were given as those.");
            let choices = vec![vec![flag(sheet, list)], vec![flag(sheet, "ignore")]];
            self.ask(
                sheet,
                message,
                "To read it too, or to pass it over,",
                choices,
            );
        }
    }

    fn ask(&mut self, sheet: &Sheet, message: String, lead: &str, choices: Vec<Vec<Flag>>) {
        let lead = lead.into();
        self.findings
            .advise(self.kind, &message, FlagOffer { lead, choices });
        let code = FaultCode::AmbiguousSheet;
        self.findings
            .list_fault(self.kind, code, sheet.address(), message);
    }

    /// The user has said that one of its sheets is the list, so any known header is sign enough.
    fn in_own_file(&mut self, file: &'s OpenedFile) -> Vec<&'s Sheet> {
        if !self.named(file).is_empty() {
            return self.in_whole(file);
        }
        let (kind, switches) = (self.kind, self.switches);
        let mut sheets = visible_sheets(file, self.files, switches);
        if sheets.len() != 1 {
            let is_sure = |sheet: &&Sheet| sheet_kinds::is_surely(sheet, kind, switches);
            if sheets.iter().any(is_sure) {
                sheets.retain(is_sure);
            } else {
                sheets.retain(|sheet| sheet_kinds::has_known_header(sheet, kind, switches));
            }
        }
        if sheets.is_empty() {
            let candidates = visible_sheets(file, self.files, switches);
            refuse_missing(kind, Some(file), &candidates, None, self.findings);
        }
        self.only_one(sheets)
    }

    /// By name, else by header, else the only sheet that is left.
    fn in_whole(&mut self, file: &'s OpenedFile) -> Vec<&'s Sheet> {
        let (kind, switches) = (self.kind, self.switches);
        let named = self.named(file);
        // Only of students and centers is another sheet likely to be a late part of the same list.
        if !named.is_empty() && !kind.is_required() {
            return named;
        }
        let mut others = visible_sheets(file, self.files, switches);
        others.retain(|sheet| sheet_kinds::by_name(sheet, switches).is_none());
        let is_sure = |sheet: &&Sheet| sheet_kinds::is_surely(sheet, kind, switches);
        let sure: Vec<&Sheet> = others.iter().copied().filter(is_sure).collect();
        if sure.is_empty()
            && named.is_empty()
            && kind == SheetKind::Centers
            && switches.needs_centers
        {
            others.retain(|sheet| sheet_kinds::is_unknown(sheet, switches));
            others.retain(|sheet| sheet_kinds::has_known_header(sheet, kind, switches));
            if let [only] = others[..] {
                self.assume(
                    only,
                    "as the centers, since no other sheet can be",
                    "Centers",
                );
                return others;
            }
        }
        if sure.is_empty() {
            return named;
        }
        let found = self.only_one([named, sure].concat());
        if let [only] = found[..]
            && kind == SheetKind::BarredPairs
            && kind_of_file(only, switches.is_exam).is_none()
        {
            // The same header would do for pairs that belong together.
            self.assume(
                only,
                "as centers that are barred to schools",
                "Barred pairs",
            );
        }
        found
    }

    fn assume(&mut self, sheet: &Sheet, how: &str, name: &str) {
        let sheet = sheet.title();
        self.findings.assume(format!(
            "By its header, {sheet} was read {how}. To confirm that, name it \"{name}\"."
        ));
    }

    fn only_one(&mut self, sheets: Vec<&'s Sheet>) -> Vec<&'s Sheet> {
        let [_, .., last] = sheets[..] else {
            return sheets;
        };
        let list = self.kind.name();
        let message = format!(
            "The sheets {} could each be the {list}. Name those to be read \"{list}\", \
             \"{list} 2\" and so on, and hide or delete the others.",
            names_of(&sheets)
        );
        let all: Vec<Flag> = sheets.iter().map(|it| flag(it, list)).collect();
        let each = all
            .iter()
            .take(MAX_OFFERED_SHEETS)
            .map(|it| vec![it.clone()]);
        let choices = [all.clone()].into_iter().chain(each).collect();
        self.ask(last, message, "To read all of them, or only one,", choices);
        Vec::new()
    }
}

fn names_of(sheets: &[&Sheet]) -> String {
    listed(sheets.iter().filter_map(|sheet| sheet.name.as_deref()))
}

fn flag(sheet: &Sheet, list: &str) -> Flag {
    let name = sheet.name.as_deref().unwrap_or_default();
    Flag::new("sheet", format!("{name}={list}"))
}

/// Says that there are no students, or no centers, unless an earlier fault explains that.
pub fn report_missing(files: &Files, kind: SheetKind, switches: Switches, findings: &mut Findings) {
    let whole = files.whole.as_ref();
    let mut left = whole.map_or(Vec::new(), |file| visible_sheets(file, files, switches));
    left.retain(|sheet| sheet.name.is_some() && sheet_kinds::is_unknown(sheet, switches));
    // The students' choices may be needed to make out the centers, and the other way round.
    let other = [SheetKind::Centers, SheetKind::Students]
        .into_iter()
        .find(|&it| it != kind);
    let other = other.filter(|&other| peek(files, other, switches).is_empty());
    if !findings.is_stuck {
        refuse_missing(kind, whole, &left, other, findings);
    }
}

/// `other` is a list that is missing too.
fn refuse_missing(
    kind: SheetKind,
    file: Option<&OpenedFile>,
    candidates: &[&Sheet],
    other: Option<SheetKind>,
    findings: &mut Findings,
) {
    let list = kind.name();
    let mut message = format!("There is no table of {list}. Give it ");
    if file.is_none_or(|file| !file.part.starts_with(list)) {
        message += &format!("as a file of its own (--{}) or ", list.replace('_', "-"));
    } else {
        message += "in this file, and in a workbook ";
    }
    let example = kind.example_header();
    message += &format!("as a sheet named \"{list}\", with a header such as \"{example}\".");
    if !candidates.is_empty() {
        let names = names_of(candidates);
        message += &format!(" If it is among {names}, name it with --sheet \"SHEET={list}\".");
    }
    let candidates = &candidates[..candidates.len().min(MAX_OFFERED_SHEETS)];
    let mut choices = Vec::new();
    for &sheet in candidates {
        let rest = candidates.iter().filter(|&&it| !ptr::eq(it, sheet));
        match other.filter(|_| candidates.len() > 1) {
            Some(other) => {
                choices.extend(rest.map(|it| vec![flag(sheet, list), flag(it, other.name())]))
            }
            None => choices.push(vec![flag(sheet, list)]),
        }
    }
    findings.advise(kind, &message, FlagOffer::by_cells(choices));
    let cell = file.map(OpenedFile::address).unwrap_or_default();
    findings.list_fault(kind, FaultCode::MissingTable, cell, message);
}
