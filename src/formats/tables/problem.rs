//! A problem, or the changes of a revision, from its tables.

use super::decide::{DecidedList, DecidedTables, decide};
use super::findings::{Advice, condense};
use super::grid::File;
use super::read::{ListTables, NamedRemovals, Reader, locate};
use super::{Files, Findings, Flag, Preview, ReadingPlan, SheetKind, TablePlan, TableSettings};
use super::{advice, misspelt_regions, nonsense, repeats, unused};
use crate::draft::{Accepted, Draft, Faults, Refusal, TableReading};

/// Flags are tried on this much of each sheet.
const TRIED_BYTES: usize = 1 << 20;

/// The tables of one problem, not yet opened.
#[derive(Clone, Default)]
pub struct Tables {
    /// A file with any of the tables in it.
    pub whole: Option<File>,
    /// Files that each hold one kind, and take the place of that kind in `whole`.
    pub parts: Vec<(SheetKind, File)>,
    pub removals: NamedRemovals,
    pub settings: TableSettings,
}

impl Tables {
    /// Whether the list with this key in JSON is given apart from the whole problem.
    pub fn gives(&self, list: &str) -> bool {
        self.parts.iter().any(|(kind, _)| kind.name() == list)
            || self
                .removals
                .lines
                .iter()
                .any(|(kind, _)| kind.name() == list)
    }

    /// `has_json` says that the draft has had a JSON problem, which answers for the lists that no
    /// table gives.
    pub fn read(self, draft: Draft, has_json: bool) -> Result<Accepted, Refusal> {
        self.read_with_plan(draft, has_json)?.0
    }

    /// Reads as [`Self::read`] does, and tells only how.
    pub fn preview(mut self, draft: Draft, has_json: bool) -> Result<Preview, Refusal> {
        self.settings.is_preview = true;
        let (outcome, plan, files) = self.read_with_plan(draft, has_json)?;
        Ok(Preview::of(outcome)?.with_plan(plan, &files))
    }

    pub(super) fn read_with_plan(
        self,
        mut draft: Draft,
        has_json: bool,
    ) -> Result<(Result<Accepted, Refusal>, ReadingPlan, Files), Refusal> {
        let max_bytes = draft.limits().body_bytes;
        let request = ReadRequest {
            files: Files::open(
                self.whole,
                self.parts,
                &self.settings,
                max_bytes,
                &mut draft.footprint,
            )?,
            removals: self.removals,
            has_json,
            is_trial: false,
        };
        let (outcome, plan) = request.read(&self.settings, draft)?;
        Ok((outcome, plan, request.files))
    }
}

struct ReadRequest {
    files: Files,
    removals: NamedRemovals,
    has_json: bool,
    /// Whether it only tries some flags.
    is_trial: bool,
}

/// What came of deciding and reading once.
struct ReadAttempt {
    /// A trial that is spared the last checks may end with no zone, and no fault.
    outcome: Result<Accepted, Faults>,
    plan: ReadingPlan,
    advice: Vec<Advice>,
    mostly_flawed: Vec<SheetKind>,
}

impl ReadRequest {
    fn read(
        &self,
        settings: &TableSettings,
        draft: Draft,
    ) -> Result<(Result<Accepted, Refusal>, ReadingPlan), Refusal> {
        // JSON by itself may be large, and leaves nothing to decide.
        let blank = if self.files.is_empty() && self.has_json && !draft.is_revision() {
            Draft::new(draft.limits(), Vec::new())
        } else {
            draft.clone()
        };
        let ReadAttempt {
            mut outcome,
            plan,
            advice,
            ..
        } = self.attempt(settings, &blank, draft)?;
        let trial = std::cell::LazyCell::new(|| Self {
            files: self.files.starts(TRIED_BYTES),
            removals: NamedRemovals::default(),
            has_json: self.has_json,
            is_trial: true,
        });
        advice::give(advice, &mut outcome, |flags: &[Flag]| {
            let mut settings = settings.clone();
            for flag in flags {
                settings.set(flag.name, &flag.text).ok()?;
            }
            let tried = trial.attempt(&settings, &blank, blank.clone()).ok()?;
            let faults = tried.outcome.err().unwrap_or_default();
            Some((faults, tried.mostly_flawed))
        });
        Ok((outcome.map_err(Refusal::Invalid), plan))
    }

    /// Decides, and then reads. `blank` is a copy of the draft before any table is read.
    fn attempt(
        &self,
        given: &TableSettings,
        blank: &Draft,
        draft: Draft,
    ) -> Result<ReadAttempt, Refusal> {
        let DecidedTables { lists, settings } =
            decide(&self.files, given, blank.clone(), self.has_json)?;
        let plan = self.plan(&lists, &settings);

        let mut reader = Reader::new(&self.files, given.clone(), draft);
        reader.settings.is_exam = settings.is_exam;
        reader.has_rooms = plan
            .tables
            .iter()
            .any(|it| it.list == Some(SheetKind::Rooms));
        reader.findings.warnings.clone_from(&self.files.warnings);
        for list in lists {
            reader.findings.absorb(list.findings);
            reader.read(list.kind, &list.tables)?;
        }
        reader.finish(&self.removals, !self.is_trial)?;

        let Reader {
            draft,
            mut findings,
            lists,
            ..
        } = reader;
        unused::tell(&self.files, &lists, &settings, &mut findings);
        let mostly_flawed = findings.mostly_flawed();
        let (outcome, advice) = self.finish(draft, &lists, findings)?;
        Ok(ReadAttempt {
            outcome,
            plan,
            advice,
            mostly_flawed,
        })
    }

    fn plan(&self, lists: &[DecidedList], settings: &TableSettings) -> ReadingPlan {
        let mut plan = ReadingPlan::default();
        plan.settings.clone_from(&settings.given);
        if settings.is_exam {
            plan.settings.insert("exam".into(), true.into());
        }
        plan.tables = lists.iter().flat_map(|it| it.tables.clone()).collect();
        // What the user passed over stays so, though the next search might find it.
        let passed_over = settings.tables.iter().filter(|it| it.list.is_none());
        for sheet in passed_over.filter_map(|table| self.files.sheet_of(table)) {
            plan.tables.push(TablePlan {
                file: Some(sheet.part.clone()),
                sheet: sheet.name.clone(),
                ..TablePlan::default()
            });
        }
        plan
    }

    fn finish(
        &self,
        draft: Draft,
        lists: &[ListTables],
        mut findings: Findings,
    ) -> Result<(Result<Accepted, Faults>, Vec<Advice>), Refusal> {
        // Without the flawed rows, the checks of the whole zone would find faults that it does not
        // have. A trial is spared them where the zone is not only its own few rows.
        let is_large = self.has_json || draft.is_revision();
        let drafted = if !findings.is_clean() || (self.is_trial && is_large) {
            Err(draft.take_row_faults())
        } else {
            match draft.finish() {
                Ok(accepted) => Ok(accepted),
                Err(Refusal::Invalid(faults)) => Err(faults),
                Err(refusal) => return Err(refusal),
            }
        };
        if let Ok(accepted) = &drafted {
            nonsense::check(&accepted.zone, lists, &mut findings);
            misspelt_regions::check(&accepted.zone, &mut findings);
        }
        let mut advice = std::mem::take(&mut findings.advice);
        let of_draft = match drafted {
            Ok(mut accepted) if findings.is_clean() => {
                accepted.warnings.extend(findings.warnings);
                accepted.tables = findings.readings;
                return Ok((Ok(accepted), advice));
            }
            other => other.err().unwrap_or_default(),
        };
        add_unread(lists, &mut findings.readings);
        let mut faults = findings.into_faults(of_draft);
        for fault in &mut faults.shown {
            locate(fault, lists);
        }
        advice.extend(repeats::explain(&faults.shown, lists));
        if !faults.tables.is_empty() {
            condense(&mut faults);
        }
        Ok((Err(faults), advice))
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
