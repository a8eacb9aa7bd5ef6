//! The papers that students' rows name, and what those rows say of each paper's shifts.

use std::collections::BTreeMap;

use crate::draft::{DeclaredList, Draft, FaultCode, Refusal};
use crate::formats::tables::read::planned::{FieldPlace, PlannedTable};
use crate::formats::tables::read::vocabulary::{EVERY_SHIFT, Vocabulary, is_yes, shifts_in_words};
use crate::formats::tables::read::walk::Stop;
use crate::formats::tables::{Field, Findings, Flaw, SheetRow, cell};
use crate::support::wording::{listed, quoted};
use crate::zone::{SmallSet, loose_key};

/// A warning lists the papers of no more sets of shifts than this.
const MAX_SHOWN_GROUPS: usize = 10;

/// A column that gives some of a student's papers.
pub struct PaperColumn {
    pub column: usize,
    pub shape: PaperCell,
}

pub enum PaperCell {
    /// The cell names papers, and another may name their shifts.
    Names { shift_column: Option<usize> },
    /// The cell names the paper that is written in this shift.
    InShift(String),
    /// The cell is a yes or a no for this paper.
    Mark(String),
}

impl PaperColumn {
    pub fn all(table: &PlannedTable) -> Vec<Self> {
        let mut columns = Vec::new();
        for FieldPlace {
            field, column, of, ..
        } in &table.places
        {
            let names = |shift| PaperCell::Names {
                shift_column: table.column(shift),
            };
            let shape = match *field {
                Field::Paper => names(Field::Shift),
                Field::NumberedPaper(number) => names(Field::NumberedShift(number)),
                Field::PaperInShift => PaperCell::InShift(of.clone().unwrap_or_default()),
                Field::WritesPaper => PaperCell::Mark(of.clone().unwrap_or_default()),
                _ => continue,
            };
            let column = *column;
            columns.push(Self { column, shape });
        }
        columns
    }
}

/// What a row says of the shifts that a paper is held in.
#[derive(Clone, Copy)]
struct StatedShifts {
    shifts: SmallSet,
    row: u32,
    column: usize,
}

struct NamedPaper {
    id: String,
    first_statement: Option<StatedShifts>,
}

pub struct NamedPapers {
    papers: Vocabulary,
    shifts: Vocabulary,
    /// By their loose keys, so that the order of the rows does not decide that of the papers.
    all: BTreeMap<String, NamedPaper>,
}

impl NamedPapers {
    pub fn new(draft: &Draft) -> Self {
        Self {
            papers: Vocabulary::of(DeclaredList::Papers, draft),
            shifts: Vocabulary::of(DeclaredList::Shifts, draft),
            all: BTreeMap::new(),
        }
    }

    /// The papers that one of a row's columns gives.
    pub fn read(
        &mut self,
        row: &SheetRow,
        PaperColumn { column, shape }: &PaperColumn,
        draft: &mut Draft,
    ) -> Result<Vec<String>, Stop> {
        let column = *column;
        let names = match shape {
            PaperCell::Mark(paper) if is_yes(row, column)? => vec![paper.clone()],
            PaperCell::Mark(_) => Vec::new(),
            PaperCell::Names { .. } | PaperCell::InShift(_) => self.names(row, column, draft)?,
        };
        if names.is_empty() {
            if let PaperCell::Names {
                shift_column: Some(at),
            } = shape
                && !self.shifts.names_in(row, *at, draft)?.is_empty()
            {
                let message = "The row gives this paper a shift, but no name. Fill it in, or \
                               empty the shift's cell.";
                return Err(Flaw::at(column, FaultCode::MissingField, message).into());
            }
            return Ok(names);
        }
        let (held_in, shift_column) = match shape {
            PaperCell::Names {
                shift_column: Some(at),
            } => (self.shifts_of_each(names.len(), row, *at, draft)?, *at),
            PaperCell::InShift(shift) => {
                let shift = SmallSet::EMPTY.with(self.shifts.place(shift, column, draft)?);
                (vec![shift; names.len()], column)
            }
            PaperCell::Names { shift_column: None } | PaperCell::Mark(_) => (Vec::new(), column),
        };
        for (at, name) in names.iter().enumerate() {
            let statement = held_in.get(at).map(|&shifts| StatedShifts {
                shifts,
                row: row.number,
                column: shift_column,
            });
            self.note(name, column, statement, draft)?;
        }
        Ok(names)
    }

    fn names(&self, row: &SheetRow, column: usize, draft: &Draft) -> Result<Vec<String>, Flaw> {
        if self.papers.is_open && cell::is_one_of(&row.shown(column), &["yes", "true"]) {
            let message = "This column should name a paper. Write its name in place of the yes.";
            return Err(Flaw::at(column, FaultCode::UnknownPaper, message));
        }
        self.papers.names_in(row, column, draft)
    }

    /// The shifts of each of a cell's papers, or nothing if the row does not say.
    fn shifts_of_each(
        &self,
        papers: usize,
        row: &SheetRow,
        column: usize,
        draft: &mut Draft,
    ) -> Result<Vec<SmallSet>, Stop> {
        let entries = self.shifts.entries_in(row, column, draft)?;
        if entries.is_empty() || entries.len() == papers {
            return Ok(entries);
        }
        if papers == 1 {
            return Ok(vec![self.shifts.set_in(row, column, draft)?]);
        }
        // "Both" beside two papers speaks of the student, and not of either paper.
        if entries == [EVERY_SHIFT] {
            return Ok(Vec::new());
        }
        let message = format!(
            "The row has {papers} papers. Give a shift for each, in the same order, or none."
        );
        Err(Flaw::at(column, FaultCode::AmbiguousCell, message).into())
    }

    fn note(
        &mut self,
        name: &str,
        column: usize,
        statement: Option<StatedShifts>,
        draft: &Draft,
    ) -> Result<(), Flaw> {
        let place = self.papers.judge(name, column, draft)?;
        let paper = self.all.entry(loose_key(name)).or_insert(NamedPaper {
            id: name.to_owned(),
            first_statement: None,
        });
        let Some(statement) = statement else {
            return Ok(());
        };
        let (known, source) = match place.and_then(|place| draft.stated_shifts(place)) {
            Some(shifts) => (shifts, "the list of papers".to_owned()),
            None => {
                let first = paper.first_statement.get_or_insert(statement);
                (first.shifts, format!("row {}", first.row))
            }
        };
        if known & draft.all_shifts() == statement.shifts & draft.all_shifts() {
            return Ok(());
        }
        // To hold it in both would move students out of the shift that their row gives them.
        let message = format!(
            "This has the paper {} in {}, and {source} has it in {}. If allot is to choose \
             between shifts, name them all in each of the paper's rows, as in \"FN; AN\". If each \
             student's shift is fixed, give the paper another name in each shift.",
            quoted(name),
            shifts_in_words(statement.shifts, draft),
            shifts_in_words(known, draft)
        );
        let column = statement.column;
        Err(Flaw::at(column, FaultCode::AmbiguousCell, message))
    }

    /// Gives the draft the papers, and says what was assumed about them.
    pub fn submit(self, draft: &mut Draft, findings: &mut Findings) -> Result<(), Refusal> {
        for paper in self.all.values() {
            let place = draft.mention(DeclaredList::Papers, &paper.id)?;
            if let Some(statement) = paper.first_statement {
                draft.hold_paper(place, statement.shifts);
            }
        }
        if self.papers.is_open && !self.all.is_empty() {
            let message = format!(
                "No table lists the papers, so they were taken from the students: {}.",
                timetable_in_words(draft)
            );
            findings.assume(message);
        }
        warn_of_unstated_shifts(draft, findings);
        Ok(())
    }
}

/// `"MA" and "PH" in "FN"; "CY" in "AN"`.
fn timetable_in_words(draft: &Draft) -> String {
    let mut groups: BTreeMap<SmallSet, Vec<&str>> = BTreeMap::new();
    for (place, id) in draft.declared(DeclaredList::Papers).iter().enumerate() {
        let shifts = draft.stated_shifts(place).unwrap_or(EVERY_SHIFT);
        groups
            .entry(shifts & draft.all_shifts())
            .or_default()
            .push(id);
    }
    let mut parts = Vec::new();
    for (&shifts, papers) in groups.iter().take(MAX_SHOWN_GROUPS) {
        let papers = listed(papers.iter().copied());
        if draft.declared(DeclaredList::Shifts).is_empty() {
            parts.push(papers);
        } else {
            parts.push(format!("{papers} in {}", shifts_in_words(shifts, draft)));
        }
    }
    if groups.len() > MAX_SHOWN_GROUPS {
        parts.push("and more".into());
    }
    parts.join("; ")
}

fn warn_of_unstated_shifts(draft: &Draft, findings: &mut Findings) {
    let mut unstated = Vec::new();
    for (place, id) in draft.declared(DeclaredList::Papers).iter().enumerate() {
        if draft.stated_shifts(place).is_none() {
            unstated.push(id.as_str());
        }
    }
    if !unstated.is_empty() && draft.all_shifts().len() > 1 {
        let message = format!(
            "No table gives a shift for {}, so each was taken to be held in every shift. If one is \
             not, put a column \"Shift\" beside \"Paper\", or \"Shift 1\" beside \"Paper 1\".",
            listed(unstated)
        );
        findings.assume(message);
    }
}
