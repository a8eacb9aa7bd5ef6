//! An allotment in a table that is to be checked: one of our exports, or a board's own list.

use std::borrow::Cow;

use super::options::each_option;
use super::planned::PlannedTable;
use super::schools::count_in;
use super::walk::each_row;
use crate::draft::footprint::{Footprint, SMALL_ROW_BYTES};
use crate::draft::{FaultCode, Limits, Refusal};
use crate::formats::result_file::ResultFile;
use crate::formats::tables::grid::marks;
use crate::formats::tables::own_lists::{COLUMNS, has_own_headers, unguarded};
use crate::formats::tables::{Field, Findings, Flaw, SheetKind, SheetRow, cell, numbers};
use crate::rules::{Carried, MAX_SITTINGS, Proposal, WrittenBatch, WrittenSitting};

/// Reads who sits where, or the options that the file says it was made with.
pub fn read_result_table(
    table: &mut PlannedTable,
    limits: Limits,
    footprint: &mut Footprint,
    result: &mut ResultFile,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    match table.kind {
        SheetKind::Options => each_option(table, findings, |name, text| {
            result.note(name, text);
            Ok(())
        }),
        SheetKind::Batches => {
            read_batches(table, limits, footprint, &mut result.proposal, findings)
        }
        _ => read_seats(table, limits, result, findings),
    }
}

fn read_seats(
    table: &mut PlannedTable,
    limits: Limits,
    result: &mut ResultFile,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let columns = AllotmentColumns::of(table);
    table.may_have_totals = columns.author == Author::Other;
    each_row(table, findings, |row| {
        // With a row for each sitting, the rows do not count the students.
        if columns.has_sittings() {
            if result.proposal.len() >= MAX_SITTINGS {
                return Err(Refusal::too_many("sittings", MAX_SITTINGS).into());
            }
        } else if result.proposal.len() - result.proposal.sitting_count() >= limits.students {
            return Err(Refusal::too_many("students", limits.students).into());
        }
        Ok(columns.read(row, result)?)
    })
}

/// For a list that only counts each school's students in each center.
fn read_batches(
    table: &PlannedTable,
    limits: Limits,
    footprint: &mut Footprint,
    proposal: &mut Proposal,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    each_row(table, findings, |row| {
        if proposal.batch_count() >= limits.students {
            return Err(Refusal::too_many("students", limits.students).into());
        }
        footprint.add(SMALL_ROW_BYTES)?;
        let name = |field| match table.column(field) {
            Some(column) => Ok::<_, Flaw>(unguarded(&row.id(column)?).to_owned()),
            None => Ok(String::new()),
        };
        let school = name(Field::School)?;
        if school.is_empty() {
            let message = "The row names no school. Write it out in every row.";
            return Err(Flaw::at(table.id, FaultCode::MissingField, message).into());
        }
        let students = count_in(row, table.column(Field::StudentCount), FaultCode::WrongType)?;
        proposal.push_batch(WrittenBatch {
            school,
            center: name(Field::Center)?,
            shift: name(Field::Shift)?,
            students: students.unwrap_or(0),
        });
        Ok(())
    })
}

/// Who wrote a list. What we wrote is exact, so an id with a space at its end or the look of
/// 1E+15 is meant.
#[derive(Clone, Copy, PartialEq)]
enum Author {
    OurTextFile,
    OurWorkbook,
    Other,
}

impl Author {
    fn of(table: &PlannedTable) -> Self {
        if !has_own_headers(&table.headers) {
            return Self::Other;
        }
        if !table.sheet.is_text_file() {
            return Self::OurWorkbook;
        }
        // Our own headers have no spaces, so whatever put some there has put them in the rows too.
        let first_line = table.sheet.text.lines().next().unwrap_or_default();
        let own_headers = first_line.split(&COLUMNS[COLUMNS.len() - 1]).next();
        if own_headers.unwrap_or_default().contains(' ') {
            Self::Other
        } else {
            Self::OurTextFile
        }
    }

    #[inline]
    fn id(self, row: &SheetRow, column: usize) -> Result<Cow<'_, str>, Flaw> {
        let raw = row.raw(column);
        // An id that we would have guarded, or that has a mark, has been through a spreadsheet.
        match self {
            Self::OurTextFile if !numbers::is_scientific(raw) => Ok(unguarded(raw).into()),
            Self::OurWorkbook if !raw.starts_with(marks::MARK) => Ok(raw.into()),
            Self::OurTextFile | Self::OurWorkbook | Self::Other => row.id(column),
        }
    }
}

struct AllotmentColumns {
    student: usize,
    /// `None` in the sheet of those who have no seat.
    center: Option<usize>,
    status: Option<usize>,
    solved_with: Option<usize>,
    paper: Option<usize>,
    shift: Option<usize>,
    room: Option<usize>,
    seat: Option<usize>,
    author: Author,
}

impl AllotmentColumns {
    fn of(table: &PlannedTable) -> Self {
        Self {
            student: table.id,
            center: table.column(Field::Center),
            status: table.column(Field::Status),
            solved_with: table.column(Field::SolvedWith),
            paper: table.column(Field::Paper),
            shift: table.column(Field::Shift),
            room: table.column(Field::Room),
            seat: table.column(Field::Seat),
            author: Author::of(table),
        }
    }

    fn has_sittings(&self) -> bool {
        let columns = [self.paper, self.shift, self.room, self.seat];
        columns.iter().any(Option::is_some)
    }

    fn read(&self, row: &SheetRow, result: &mut ResultFile) -> Result<(), Flaw> {
        let student = self.author.id(row, self.student)?;
        let center = self.center(row)?;
        if student.is_empty() {
            let message = "The row has no student's id. Give one, or delete the row.";
            return Err(Flaw::at(self.student, FaultCode::MissingField, message));
        }
        let carried = match self.status.map(|at| row.shown(at)).as_deref() {
            Some("kept") => Carried::Seat,
            Some("announced") => Carried::City,
            Some(_) | None => Carried::Nothing,
        };
        result.proposal.push(&student, center.as_deref(), carried);
        if self.has_sittings() {
            result.proposal.push_sitting(WrittenSitting {
                paper: &self.label(row, self.paper),
                shift: &self.label(row, self.shift),
                room: &self.label(row, self.room),
                seat: &self.label(row, self.seat),
            });
        }
        if let Some(column) = self.solved_with {
            for option in row.raw(column).split_whitespace() {
                if let Some((name, text)) = option.split_once('=') {
                    result.note(name, text);
                }
            }
        }
        Ok(())
    }

    /// `None` if the student has no seat.
    fn center<'r>(&self, row: &'r SheetRow) -> Result<Option<Cow<'r, str>>, Flaw> {
        let Some(column) = self.center else {
            return Ok(None);
        };
        let id = self.author.id(row, column)?;
        if id.is_empty() || self.says_none(&id) {
            return Ok(None);
        }
        Ok(Some(id))
    }

    fn says_none(&self, text: &str) -> bool {
        self.author == Author::Other && cell::is_unsaid(text)
    }

    /// A damaged cell is no fault here, since it counts only if the problem has shifts or rooms.
    fn label<'r>(&self, row: &'r SheetRow, column: Option<usize>) -> Cow<'r, str> {
        let Some(column) = column else {
            return "".into();
        };
        let text = self
            .author
            .id(row, column)
            .unwrap_or_else(|_| row.shown(column));
        if self.says_none(&text) {
            "".into()
        } else {
            text
        }
    }
}
