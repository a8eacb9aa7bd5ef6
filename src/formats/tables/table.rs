//! A sheet whose header has been placed: its headers, its first rows, and a walk over the rest.

use std::borrow::Cow;

use super::fields::{Field, Meaning, hints_at_choice};
use super::findings::{Findings, Flag};
use super::grid::times::{WrittenTime, serial_moment};
use super::grid::{Flaw, MAX_COLUMNS, Sheet, SheetRow, cell, column_letters, marks, numbers};
use super::kind::SheetKind;
use super::plan::TablePlan;
use super::words::{only_place, words};
use crate::draft::CellAddress;
use crate::support::wording::listed;

/// A longer cell is prose.
const MAX_HEADER_BYTES: usize = 300;
/// A cell such as "2" or "IInd" says nothing without the header above it.
const MAX_BARE_PLACE_BYTES: usize = 4;
/// SurveyMonkey has these under a question that has one answer.
const ANSWER_LABELS: &[&str] = &["response", "open-ended response"];

/// Where a table stands in its sheet.
#[derive(Clone, PartialEq)]
pub struct Frame {
    pub separator: u8,
    pub header_rows: Vec<u32>,
    pub first_row: u32,
}

impl Frame {
    pub fn under(header_rows: Vec<u32>, separator: u8) -> Self {
        Self {
            separator,
            first_row: header_rows.last().map_or(1, |row| row.saturating_add(1)),
            header_rows,
        }
    }

    /// `None` if the plan leaves the header's rows open. `separator` counts where neither it nor
    /// the sheet has one.
    pub fn of(plan: &TablePlan, sheet: &Sheet, separator: u8) -> Option<Self> {
        let stated = sheet.separator.or(plan.separator.map(|it| it as u8));
        let mut frame = Self::under(plan.header_rows.clone()?, stated.unwrap_or(separator));
        frame.first_row = plan.first_row.unwrap_or(frame.first_row);
        Some(frame)
    }

    /// The last row of the header, or 0 if there is none.
    pub fn header_row(&self) -> u32 {
        self.header_rows.last().copied().unwrap_or(0)
    }
}

pub struct Table<'s> {
    pub sheet: &'s Sheet,
    pub kind: SheetKind,
    pub frame: Frame,
    /// Each is empty where its column has none.
    pub headers: Vec<String>,
    /// The first rows below the header.
    pub sample: Vec<SheetRow>,
}

impl<'s> Table<'s> {
    /// `is_exam` says whether a wide header "Seats" or "Paper" is divided into shifts.
    pub fn new(sheet: &'s Sheet, kind: SheetKind, frame: Frame, is_exam: bool) -> Self {
        let mut rows = sheet.rows(frame.separator);
        let mut headers = Vec::new();
        let mut sample = Vec::new();
        while let Ok(Some(row)) = rows.advance() {
            if row.number >= frame.first_row {
                sample.push(row.clone());
                sample.extend(rows.next_rows());
                break;
            }
            if frame.header_rows.contains(&row.number) {
                headers = divided(&headers, row, kind, is_exam);
            }
        }
        if frame.header_rows.is_empty() {
            let widest = sample.iter().map(SheetRow::width).max().unwrap_or(0);
            headers.resize(widest.min(MAX_COLUMNS), String::new());
        }
        Self {
            sheet,
            kind,
            frame,
            headers,
            sample,
        }
    }

    pub fn header(&self, column: usize) -> &str {
        self.headers.get(column).map_or("", String::as_str)
    }

    /// What messages and the option `column` call it.
    pub fn label(&self, column: usize) -> String {
        match self.header(column) {
            "" => format!("column {}", column_letters(column)),
            header => header.to_owned(),
        }
    }

    pub fn labels(&self) -> Vec<String> {
        (0..self.headers.len()).map(|at| self.label(at)).collect()
    }

    /// `"A", "B" and "C"`.
    pub fn listed(&self, columns: &[usize]) -> String {
        let labels: Vec<String> = columns.iter().map(|&at| self.label(at)).collect();
        listed(labels.iter().map(String::as_str))
    }

    /// The flag that gives a column this field.
    pub fn flag(&self, column: usize, field: Field) -> Flag {
        Flag::new("column", format!("{}={field}", self.label(column)))
    }

    /// Whether the row is below the header, and is not the header again, as printed lists have it
    /// on each page.
    #[inline]
    pub fn is_in_body(&self, row: &SheetRow) -> bool {
        let differs =
            |(at, header): (usize, &String)| !header.is_empty() && row.shown(at) != *header;
        row.number >= self.frame.first_row
            && (self.headers.iter().enumerate().any(differs)
                || self.headers.iter().all(String::is_empty))
    }

    /// Shows `look` every row of the body, as far as they can be read.
    pub fn scan(&self, mut look: impl FnMut(&mut SheetRow)) {
        let mut rows = self.sheet.rows(self.frame.separator);
        while let Ok(Some(row)) = rows.advance() {
            if self.is_in_body(row) {
                look(row);
            }
        }
    }

    /// What the first rows say in a column, less blanks and placeholders.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = Cow<'_, str>> {
        let all = self.sample.iter().map(move |row| row.shown(column));
        all.filter(|text| !cell::is_placeholder(text))
    }

    /// Whether more than half of those cells pass a test.
    pub fn mostly(&self, column: usize, passes: impl Fn(&str) -> bool) -> bool {
        let passing = self.cells(column).filter(|text| passes(text)).count();
        2 * passing > self.cells(column).count()
    }

    /// The numbers in the first rows, if the column holds some and nothing else.
    pub fn counts(&self, column: usize) -> Option<Vec<u64>> {
        let counts = self.cells(column).map(|text| numbers::count(&text).ok());
        let counts: Vec<u64> = counts.collect::<Option<_>>()?;
        (!counts.is_empty()).then_some(counts)
    }

    pub fn distinct_cells(&self, column: usize) -> usize {
        foldhash::HashSet::from_iter(self.cells(column)).len()
    }

    /// Whether it holds dates with a time of day, as a form records them.
    pub fn holds_moments(&self, column: usize) -> bool {
        let Some(first) = self.sample.iter().find(|row| row.is_filled(column)) else {
            return false;
        };
        if let Some(date) = marks::date(first.raw(column)) {
            return date.contains('T') && !date.contains("T00:00:00");
        }
        let text = first.shown(column);
        (text.contains(':') && WrittenTime::new(&text).is_some()) || serial_moment(&text).is_some()
    }

    /// Row 0 is for the header of a table that has none.
    pub fn address(&self, row: u32, column: Option<usize>) -> CellAddress {
        let header = column.map(|at| self.header(at).to_owned());
        CellAddress {
            row: Some(row).filter(|&row| row > 0),
            column: column.map(column_letters),
            header: header.filter(|header| !header.is_empty()),
            ..self.sheet.address()
        }
    }

    pub fn report_header(&self, flaw: Flaw, findings: &mut Findings) {
        let cell = self.address(self.frame.header_row(), flaw.column);
        findings.list_fault(self.kind, flaw.code, cell, flaw.message);
    }
}

/// The row's cells, of which those are empty that cannot be headers.
pub fn as_headers(row: &SheetRow) -> Vec<String> {
    let header = |at: usize| {
        let text = row.shown(at);
        let can_be_one = text.len() <= MAX_HEADER_BYTES && cell::damage(&text).is_none();
        if can_be_one {
            text.into()
        } else {
            String::new()
        }
    };
    (0..row.width().min(MAX_COLUMNS)).map(header).collect()
}

pub fn is_answer_label(text: &str) -> bool {
    cell::is_one_of(text, ANSWER_LABELS)
}

/// Whether a cell under a header says something that the header does not.
pub fn adds_to(header: &str, below: &str) -> bool {
    !below.is_empty() && below != header && !is_answer_label(below)
}

/// The headers `above`, as the next row of the header divides them.
fn divided(above: &[String], row: &SheetRow, kind: SheetKind, is_exam: bool) -> Vec<String> {
    let mut parts = as_headers(row);
    if above.is_empty() {
        return parts;
    }
    parts.resize(parts.len().max(above.len()), String::new());
    let field = |header: &str| Meaning::field_of(header, kind);
    let mut wide = "";
    for (at, part) in parts.iter_mut().enumerate() {
        let own = above.get(at).map_or("", String::as_str);
        if !own.is_empty() {
            wide = own;
        }
        let is_shift = is_exam && field(part) != Some(Field::Capacity);
        if !adds_to(own, part) {
            *part = own.to_owned();
        } else if is_shift && field(wide) == Some(Field::Capacity) {
            *part = format!("Seats {part}");
        } else if is_shift && field(wide) == Some(Field::Paper) {
            *part = format!("Paper {part}");
        } else if part.len() <= MAX_BARE_PLACE_BYTES
            && hints_at_choice(wide)
            && let Some(place) = only_place(&words(part))
        {
            *part = format!("Choice {place}");
        }
    }
    parts
}
