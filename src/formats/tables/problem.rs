//! A problem, or the changes of a revision, from its tables.

use super::columns::catalog::{self, Holding};
use super::columns::exam_headers::has_shift_seats;
use super::columns::{Field, Table, TableSettings};
use super::exam_switch::centers_show_exam;
use super::findings::{Findings, condense};
use super::grid::{File, OpenedFile, Opener, Sheet};
use super::kind::SheetKind;
use super::lists::schools::{Counts, Rolls, SchoolCities, SchoolNotes};
use super::lists::{closures, read_list, removals};
use super::origins::{ListTables, locate};
use super::{damage, repeats, unused};
use crate::draft::{Accepted, DeclaredList, Draft, FaultCode, Refusal, TableReading, Value};

/// The tables of one problem, not yet opened.
#[derive(Default)]
pub struct Tables {
    /// A file with any of the tables in it.
    pub whole: Option<File>,
    /// Files that each hold one kind, and take the place of that kind in `whole`.
    pub parts: Vec<(SheetKind, File)>,
    /// What a revision removes, where it is named one by one and not in a table.
    pub removals: Vec<(SheetKind, String)>,
    /// Each center and shift that a revision closes, on top of those in any list.
    pub closed_shifts: Vec<(String, String)>,
    /// Likewise, each center and room.
    pub closed_rooms: Vec<(String, String)>,
    pub settings: TableSettings,
}

impl Tables {
    /// Whether the list with this key in JSON is given apart from the whole problem.
    pub fn gives(&self, list: &str) -> bool {
        self.parts.iter().any(|(kind, _)| kind.name() == list)
            || self.removals.iter().any(|(kind, _)| kind.name() == list)
    }

    /// `has_json` says that the draft has had a JSON problem, which answers for the lists that no
    /// table gives.
    pub fn read(self, mut draft: Draft, has_json: bool) -> Result<Accepted, Refusal> {
        let mut settings = self.settings;
        let mut findings = Findings::default();
        let mut opener = Opener::new(
            draft.limits().body_bytes,
            settings.workbook_reader,
            settings.encoding,
        );
        let files = ProblemFiles::open(self.whole, self.parts, &mut opener)?;
        findings.warnings = opener.warnings;
        if let Some(classes) = settings.implied_classes() {
            draft.number_of_classes(&Value::Count(classes.into()));
        }

        settings.has_rooms = files.show_rooms(&settings);
        settings.is_exam = settings.is_exam || draft.declares_exam() || files.show_exam(&settings);

        let mut lists: Vec<ListTables> = Vec::new();
        let mut notes = SchoolNotes::default();
        if let Some(before) = draft.zone_before().filter(|zone| !zone.schools.is_empty()) {
            notes.cities = SchoolCities::shown_in(before);
        }
        for kind in SheetKind::OF_REVISION {
            if kind.is_removal() && !draft.is_revision() {
                continue;
            }
            if kind == SheetKind::Schools {
                notes.counts = files.switch_schools(&mut settings, &draft, has_json);
            }
            if kind == SheetKind::Centers {
                // Schools that could not be read must not have the centers asked for cities.
                let are_unread = settings.has_schools && !findings.is_clean();
                settings.has_schools = draft.has_schools() || are_unread;
                settings.has_homes = draft.has_schools() || draft.reads_homes();
                settings.has_facility_list = !draft.declared(DeclaredList::Facilities).is_empty();
                settings.is_one_city =
                    !draft.is_revision() && notes.counts.is_some() && notes.cities.is_empty();
            }
            let are_counted = kind == SheetKind::Students && notes.counts.is_some();
            let is_given_otherwise = draft.is_revision() || has_json || are_counted;
            let is_needed = kind.is_required() && !is_given_otherwise;
            let tables = files.tables(kind, is_needed, &settings, &mut findings);
            let mut list = ListTables::new(kind, tables);
            let mut students = Vec::new();
            if kind == SheetKind::Centers {
                students = files.peek(SheetKind::Students, &settings);
            }
            read_list(
                &mut list,
                &students,
                &mut notes,
                &mut settings,
                &mut draft,
                &mut findings,
            )?;
            if kind == SheetKind::Centers {
                notes.cities.settle(&draft, &mut findings);
            }
            damage::warn(&list, &mut findings);
            removals::read_named(&list, &self.removals, &mut draft)?;
            if kind == SheetKind::CloseShifts {
                closures::read_named(&list, &self.removals, &self.closed_shifts, &mut draft)?;
            }
            if kind == SheetKind::CloseRooms {
                closures::read_named(&list, &self.removals, &self.closed_rooms, &mut draft)?;
            }
            lists.push(list);
        }
        let schools = lists.iter().find(|list| list.kind == SheetKind::Schools);
        if let Some((counts, schools)) = notes.counts.zip(schools) {
            if !draft.is_revision() {
                refuse_empty_lists(&lists, &mut findings);
            }
            let rolls = Rolls::new(&draft, &removals::students(&lists, &self.removals));
            counts.submit(schools, &notes.cities, rolls, &mut draft, &mut findings)?;
        }
        draft.fill_school_limits(settings.min_per_center, settings.max_per_center);
        if let Some(classes) = &settings.number_of_classes {
            draft.number_of_classes(&Value::Text(classes.into()));
        }

        if let Some(whole) = &files.whole {
            unused::refuse_file(whole, &lists, &settings, &mut findings);
        }
        unused::hint_at_schools(files.sheets(), &lists, &mut findings);
        unused::refuse_mappings(&settings, &lists, &mut findings);
        unused::warn_of_columns(&settings, &mut findings);
        unused::warn_of_sheets(files.sheets(), &lists, &settings, &mut findings);
        finish(draft, &lists, findings)
    }
}

/// The files of [`Tables`], opened.
#[derive(Default)]
struct ProblemFiles {
    whole: Option<OpenedFile>,
    parts: Vec<(SheetKind, OpenedFile)>,
}

impl ProblemFiles {
    fn open(
        whole: Option<File>,
        parts: Vec<(SheetKind, File)>,
        opener: &mut Opener,
    ) -> Result<Self, Refusal> {
        let mut files = Self::default();
        if let Some(file) = whole {
            files.whole = Some(opener.open(file)?);
        }
        for (kind, file) in parts {
            files.parts.push((kind, opener.open(file)?));
        }
        Ok(files)
    }

    fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        let parts = self.parts.iter().map(|(_, file)| file);
        self.whole.iter().chain(parts).flat_map(|file| &file.sheets)
    }

    fn show_exam(&self, settings: &TableSettings) -> bool {
        if self.parts.iter().any(|(kind, _)| kind.is_of_exam()) {
            return true;
        }
        let as_exam = TableSettings {
            is_exam: true,
            ..settings.clone()
        };
        centers_show_exam(&self.peek(SheetKind::Centers, &as_exam))
            || centers_show_exam(&self.peek(SheetKind::Rooms, &as_exam))
    }

    /// Whether a table of rooms is read. A sheet "Rooms" may be the centers themselves, or only be
    /// there for people.
    fn show_rooms(&self, settings: &TableSettings) -> bool {
        if self.parts.iter().any(|(kind, _)| *kind == SheetKind::Rooms) {
            return true;
        }
        let with_rooms = TableSettings {
            has_rooms: true,
            ..settings.clone()
        };
        let lists_rooms = |table: &Table| {
            let has_seats =
                table.has(Field::Capacity) || table.has(Field::RoomSeats) || has_shift_seats(table);
            table.has(Field::Center) && table.has(Field::Room) && has_seats
        };
        self.peek(SheetKind::Rooms, &with_rooms)
            .iter()
            .any(lists_rooms)
            && !self.peek(SheetKind::Centers, &with_rooms).is_empty()
    }

    /// Decides whether tables of schools are read: beside students who choose cities, a sheet
    /// "Schools" may only be there for people. Gives the counts to fill, if they are read too.
    fn switch_schools(
        &self,
        settings: &mut TableSettings,
        draft: &Draft,
        has_json: bool,
    ) -> Option<Counts> {
        let with_schools = TableSettings {
            has_schools: true,
            ..settings.clone()
        };
        let schools = self.peek(SheetKind::Schools, &with_schools);
        let has_part = |kind| self.parts.iter().any(|(held, _)| *held == kind);
        settings.has_schools |=
            draft.has_schools() || has_part(SheetKind::Schools) || has_part(SheetKind::BarredPairs);
        settings.lists_schools = !schools.is_empty();
        if schools.is_empty() {
            return None;
        }
        let has_students = has_json
            || has_part(SheetKind::Students)
            || !self.peek(SheetKind::Students, settings).is_empty()
            || !self.peek(SheetKind::Students, &with_schools).is_empty();
        let has_counts = schools.iter().any(|table| table.has(Field::StudentCount));
        let stand_for_students = has_counts && !has_students && !draft.is_revision();
        settings.has_schools |= draft.seats_by_distance() || stand_for_students;
        // A revision's rows of students do not stand for all of a school's.
        let takes_counts = draft.is_revision() || !has_students;
        (settings.has_schools && takes_counts).then(Counts::default)
    }

    /// The tables of `kind` before their turn. Whatever is wrong with them is found again then.
    fn peek(&self, kind: SheetKind, settings: &TableSettings) -> Vec<Table<'_>> {
        let is_needed = false;
        self.tables(kind, is_needed, settings, &mut Findings::default())
    }

    /// The tables of `kind`: from its own files, or else from the whole.
    fn tables(
        &self,
        kind: SheetKind,
        is_needed: bool,
        settings: &TableSettings,
        findings: &mut Findings,
    ) -> Vec<Table<'_>> {
        // A fault of an earlier list must not hide that this one is missing.
        let was_stuck = std::mem::take(&mut findings.is_stuck);
        let mut sheets = Vec::new();
        for (_, file) in self.parts.iter().filter(|(held, _)| *held == kind) {
            let found = catalog::sheets(file, kind, Holding::ThisKind, settings, findings);
            if found.is_empty() {
                catalog::report_missing(kind, Some(file), findings);
            }
            sheets.extend(found);
        }
        if let Some(whole) = &self.whole
            && sheets.is_empty()
            && !findings.is_stuck
        {
            sheets = catalog::sheets(whole, kind, Holding::AnyKinds, settings, findings);
        }
        if sheets.is_empty() && is_needed {
            catalog::report_missing(kind, self.whole.as_ref(), findings);
        }
        let tables = catalog::tables(&sheets, kind, settings, findings);
        findings.is_stuck |= was_stuck;
        tables
    }
}

/// For a problem whose students are the schools' counts, which is nothing without either list.
fn refuse_empty_lists(lists: &[ListTables], findings: &mut Findings) {
    for list in lists {
        let is_needed = matches!(list.kind, SheetKind::Schools | SheetKind::Centers);
        if let Some(table) = list.tables.first()
            && is_needed
            && list.entries.count() == 0
            && findings.is_clean()
        {
            let name = list.kind.name();
            let message = format!("The table has a header, but no {name}. Give a row for each.");
            let cell = table.sheet.address();
            findings.list_fault(list.kind, FaultCode::MissingTable, cell, message);
        }
    }
}

fn finish(draft: Draft, lists: &[ListTables], mut findings: Findings) -> Result<Accepted, Refusal> {
    let drafted = if findings.is_clean() {
        draft.finish()
    } else {
        // Without the flawed rows, the checks of the whole zone would find faults that it does not
        // have.
        Err(Refusal::Invalid(draft.take_row_faults()))
    };
    match drafted {
        Ok(mut accepted) => {
            unused::warn_of_seats(&accepted.zone, lists, &mut findings);
            accepted.warnings.extend(findings.warnings);
            accepted.tables = findings.readings;
            Ok(accepted)
        }
        Err(Refusal::Invalid(of_draft)) => {
            add_unread(lists, &mut findings.readings);
            let mut faults = findings.into_faults(of_draft);
            for fault in &mut faults.shown {
                locate(fault, lists);
            }
            repeats::explain(&mut faults.shown, lists);
            if !faults.tables.is_empty() {
                condense(&mut faults);
            }
            Err(Refusal::Invalid(faults))
        }
        Err(refusal @ (Refusal::Malformed(_) | Refusal::TooLarge(_))) => Err(refusal),
    }
}

/// How far the tables were understood whose rows were never read.
fn add_unread(lists: &[ListTables], readings: &mut Vec<TableReading>) {
    let shown = lists.iter().filter(|list| list.kind != SheetKind::Options);
    for table in shown.flat_map(|list| &list.tables) {
        let is_its = |it: &TableReading| {
            let sheet = table.sheet;
            it.holds == table.kind.name() && it.file == sheet.file && it.sheet == sheet.name
        };
        if !readings.iter().any(is_its) {
            let mut rows = 0;
            table.scan(|_| rows += 1);
            readings.push(table.reading(rows, &[]));
        }
    }
}
