//! The first step: it looks at the files, and fills in what the user's plan leaves open. Every
//! guess is made here, and whatever cannot be settled is a question for the user.
//!
//! A student's columns are known by the cities, shifts and papers that they name. So the lists
//! before the students are read on the way, into a draft that is then thrown away.

mod allotments;
mod binding;
mod centers;
mod column;
mod evidence;
mod header_row;
mod marks;
mod positions;
mod scale;
mod schools;
mod shared;
mod sheet_kinds;
pub mod sheet_names;
mod sheets;
mod signs;
mod small_lists;
mod students;
mod survey;
mod switches;

pub use self::allotments::decide_result;
pub use self::header_row::likely_separator;
use self::survey::Survey;
use self::switches::Switches;
use super::grid::OpenedFile;
use super::read::Reader;
use super::{Files, Findings, SheetKind, TablePlan, TableSettings};
use crate::draft::{Draft, FaultCode, Refusal};

/// The plan of one list, and what is to be said about it. It is read only if that is no fault.
pub struct DecidedList {
    pub kind: SheetKind,
    pub tables: Vec<TablePlan>,
    pub findings: Findings,
}

pub struct DecidedTables {
    /// In the order of reading.
    pub lists: Vec<DecidedList>,
    /// The user's, with those of the sheet Options, and with `is_exam` settled.
    pub settings: TableSettings,
}

/// `draft` is a copy of the one to be filled. `has_json` says that it has had a JSON problem,
/// which answers for the lists that no table gives.
pub fn decide(
    files: &Files,
    given: &TableSettings,
    draft: Draft,
    has_json: bool,
) -> Result<DecidedTables, Refusal> {
    let mut trial = Reader::new(files, given.clone(), draft);
    let mut findings = Findings::default();
    let kind = SheetKind::Options;
    let mut switches = Switches::plain(given);
    switches.is_revision = trial.draft.is_revision();
    let mut options = sheets::find(files, kind, switches, &mut findings);
    for table in &mut options {
        small_lists::decide(table, &trial.draft);
    }
    let mut lists = vec![settle(kind, options, findings, &mut trial)?];

    let settings = trial.settings.clone();
    let switches = signs::switches(files, &settings, &trial.draft, has_json);
    trial.settings.is_exam = switches.is_exam;
    trial.has_rooms = switches.has_rooms;
    let is_revision = switches.is_revision;
    for kind in SheetKind::OF_REVISION {
        if kind == SheetKind::Options || (kind.is_removal() && !is_revision) {
            continue;
        }
        let mut findings = Findings::default();
        let mut tables = sheets::find(files, kind, switches, &mut findings);
        let are_counted = kind == SheetKind::Students && switches.takes_counts;
        if tables.is_empty() && kind.is_required() && !(is_revision || has_json || are_counted) {
            sheets::report_missing(files, kind, switches, &mut findings);
        }
        let draft = &mut trial.draft;
        match kind {
            SheetKind::Centers | SheetKind::Rooms => {
                centers::decide(&mut tables, files, &trial.school_cities, draft);
            }
            SheetKind::Students => {
                let is_stuck = trial.findings.is_stuck || findings.is_stuck;
                students::decide(&mut tables, &trial.school_cities, is_stuck, draft);
            }
            SheetKind::Schools => schools::decide(&mut tables, files, draft),
            _ => {
                for table in &mut tables {
                    small_lists::decide(table, draft);
                }
            }
        }
        lists.push(settle(kind, tables, findings, &mut trial)?);
    }
    if let Some(whole) = &files.whole
        && trial.findings.is_clean()
        && !lists
            .iter()
            .flat_map(|list| &list.tables)
            .any(|it| it.file.as_ref() == Some(&whole.part))
        && let Some(last) = lists.last_mut()
    {
        refuse_unknown_file(whole, switches, &mut last.findings);
    }
    let settings = trial.settings;
    Ok(DecidedTables { lists, settings })
}

/// Turns the surveyed tables into plans. If a later list may depend on their rows, it reads them
/// into the draft that is thrown away.
fn settle(
    kind: SheetKind,
    surveys: Vec<Survey>,
    mut findings: Findings,
    trial: &mut Reader,
) -> Result<DecidedList, Refusal> {
    let mut tables = Vec::new();
    for mut survey in surveys {
        binding::review(&mut survey);
        tables.push(survey.plan());
        findings.absorb(survey.findings);
    }
    trial.findings.absorb(findings.clone());
    if kind != SheetKind::Students && !kind.is_removal() {
        trial.read(kind, &tables)?;
    }
    Ok(DecidedList {
        kind,
        tables,
        findings,
    })
}

/// For a file of which no sheet is read.
fn refuse_unknown_file(file: &OpenedFile, switches: Switches, findings: &mut Findings) {
    let kind = SheetKind::Students;
    for sheet in &file.sheets {
        if let Some(mut table) = Survey::find(sheet, kind, switches) {
            students::refuse_unpinned_centers(&mut table);
            findings.absorb(table.findings);
        }
    }
    if findings.is_clean() {
        let message = "The file holds no table that is known. Name each sheet for its list: \
                       Students, Centers, Rooms, Cities, Schools, Barred pairs, Remove students, \
                       Close centers, Close cities, Close shifts or Close rooms. A CSV file of \
                       what is to go needs such a name too, as in remove-students.csv.";
        findings.list_fault(
            kind,
            FaultCode::MissingTable,
            file.address(),
            message.into(),
        );
    }
}
