//! An allotment in a table that is to be checked: one of our exports, or a board's own list.

use std::borrow::Cow;

use super::batches;
use super::options::each_option;
use super::walk::each_row;
use crate::draft::{FaultCode, Faults, Limits, Refusal};
use crate::formats::result_file::ResultFile;
use crate::formats::tables::columns::catalog::{self, Holding};
use crate::formats::tables::columns::{Field, Meaning, Sureness, Table, TableSettings, words};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{File, Flaw, Opener, SheetRow, cell, marks, numbers};
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::own_lists::{COLUMNS, ROOM_COLUMN, is_own_header, unguarded};
use crate::rules::{MAX_SITTINGS, WrittenSitting};

/// A longer "Seat No" is a roll number.
const MAX_SEAT_DIGITS: usize = 4;

/// Reads who sits where, and the options that the file says it was made with.
pub fn read_result(
    file: File,
    limits: Limits,
    settings: &TableSettings,
) -> Result<ResultFile, Refusal> {
    let file = Opener::new(
        limits.body_bytes,
        settings.workbook_reader,
        settings.encoding,
    )
    .open(file)?;
    let mut findings = Findings::default();
    let mut result = ResultFile::default();

    let kind = SheetKind::Allotments;
    let sheets = catalog::sheets(&file, kind, Holding::ThisKind, settings, &mut findings);
    if sheets.is_empty() {
        catalog::report_missing(kind, Some(&file), &mut findings);
    }
    for mut table in catalog::tables(&sheets, kind, settings, &mut findings) {
        if let Some(mut by_school) = batches::find(&table, settings) {
            batches::read(&mut by_school, limits, &mut result.proposal, &mut findings)?;
            // Numbers under "Students" are ids, if the problem turns out to have no schools.
            if !table.has(Field::Student) || !findings.is_clean() {
                continue;
            }
        }
        read_table(&mut table, limits, &mut result, &mut findings)?;
    }

    let kind = SheetKind::Options;
    let sheets = catalog::sheets(&file, kind, Holding::AnyKinds, settings, &mut findings);
    for mut table in catalog::tables(&sheets, kind, settings, &mut findings) {
        each_option(&mut table, &mut findings, |name, text| {
            result.note(name, text);
            Ok(())
        })?;
    }
    findings.into_faults(Faults::default()).or_accept(result)
}

fn read_table(
    table: &mut Table,
    limits: Limits,
    result: &mut ResultFile,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let Some(columns) = AllotmentColumns::find(table, findings) else {
        return Ok(());
    };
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

/// Who wrote a list. What we wrote is exact, so an id with a space at its end or the look of
/// 1E+15 is meant.
#[derive(Clone, Copy, PartialEq)]
enum Author {
    OurTextFile,
    OurWorkbook,
    Other,
}

impl Author {
    fn of(table: &Table) -> Self {
        let [allotted @ .., _reason] = COLUMNS;
        let [student, class, .., reason] = COLUMNS;
        let unallotted = [student, class, reason];
        if !starts_with_headers(table, &allotted) && !starts_with_headers(table, &unallotted) {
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

/// In one of our lists, a column of the board's may have a header such as "Roll No".
fn pass_over_kept_columns(table: &mut Table) {
    if Author::of(table) == Author::Other {
        return;
    }
    for column in &mut table.columns {
        let is_own = is_own_header(&column.header) || words::key(&column.header) == ROOM_COLUMN;
        if !is_own && !column.is_mapped() {
            column.meaning = None;
        }
    }
}

fn starts_with_headers(table: &Table, headers: &[&str]) -> bool {
    let first = table.columns.iter().take(headers.len());
    let keys = first.map(|column| words::key(&column.header));
    keys.eq(headers.iter().copied().map(words::key))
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
    /// `None` if the rows cannot be read.
    fn find(table: &mut Table, findings: &mut Findings) -> Option<Self> {
        pass_over_kept_columns(table);
        tell_seats_from_ids(table);
        let sheet_name = table.sheet.name.as_deref().unwrap_or_default();
        let student = table.require(Field::Student, "Student", findings);
        let center = if sheet_name.to_lowercase().starts_with("unallotted") {
            None
        } else {
            table.require(Field::Center, "Center", findings)
        };
        let status = table.take(Field::Status, findings);
        let solved_with = table.take(Field::SolvedWith, findings);
        if findings.is_stuck {
            return None;
        }
        Some(Self {
            student: student?,
            center,
            status,
            solved_with,
            // A second column is no fault, since the problem may have no shifts.
            paper: table.take_first(Field::Paper),
            shift: table.take_first(Field::Shift),
            room: table.take_first(Field::Room),
            seat: table.take_first(Field::Seat),
            author: Author::of(table),
        })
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
        let is_kept = self.status.is_some_and(|at| row.shown(at) == "kept");
        result.proposal.push(&student, center.as_deref(), is_kept);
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
        self.author == Author::Other && text != "0" && cell::is_placeholder(text)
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

/// Many boards head the roll number "Seat No". Beside a shift or a room, and another column for the
/// student, small numbers under that header are seats.
fn tell_seats_from_ids(table: &mut Table) {
    let ids = table.columns_where(|_, column| column.field() == Some(Field::Student));
    if ids.len() < 2 || !(table.has(Field::Shift) || table.has(Field::Room)) {
        return;
    }
    for at in ids {
        let is_mapped = table.columns[at].sureness_of(Field::Student) == Some(Sureness::Mapped);
        let is_small = |row: &SheetRow| row.shown(at).len() <= MAX_SEAT_DIGITS;
        if words::key(table.header(at)) == "seatno"
            && !is_mapped
            && table.sample.iter().all(is_small)
        {
            table.columns[at].meaning = Some(Meaning {
                field: Field::Seat,
                sureness: Sureness::Plain,
            });
        }
    }
}
