//! A sheet with its header found, and the walk over the rows below it.

use super::headers::{self, Field, Sureness};
use super::report::Report;
use super::sheet::{Flaw, Row, Sheet, letters};
use super::{Kind, Settings, cell};
use crate::zone::{ColumnReading, FaultCode, Refusal, Spot, TableReading, clipped, quoted};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A header is looked for in this many rows, and bytes.
const HEAD_ROWS: usize = 100;
const HEAD_BYTES: usize = 1 << 18;
const MOST_HEADER_BYTES: usize = 300;
const MOST_COLUMNS: usize = 16_384;

pub struct Column {
    pub header: String,
    pub meaning: Option<(Field, Sureness)>,
    /// What the reader took it for.
    pub read_as: Option<Field>,
}

pub struct Table<'s> {
    pub sheet: &'s Sheet,
    pub kind: Kind,
    separator: u8,
    pub header_row: u32,
    pub columns: Vec<Column>,
    /// The first rows below the header.
    pub sample: Vec<Row>,
    pub may_have_totals: bool,
}

/// Why a row was not read.
pub enum Stop {
    Flaw(Flaw),
    Refusal(Refusal),
}

impl From<Flaw> for Stop {
    fn from(flaw: Flaw) -> Self {
        Self::Flaw(flaw)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refusal(refusal)
    }
}

fn columns(row: &Row, kind: Kind, settings: &Settings) -> Vec<Column> {
    let column = |at: usize| {
        let header = Some(row.shown(at)).filter(|text| text.len() <= MOST_HEADER_BYTES && cell::damage(text).is_none());
        let header = header.unwrap_or_default().into_owned();
        let mapped = || settings.field(&header, kind).map(|field| (field, Sureness::Mapped));
        let meaning = if header.is_empty() { None } else { mapped().or_else(|| headers::meaning(&header, kind)) };
        Column { header, meaning, read_as: None }
    };
    (0..row.cells.len().min(MOST_COLUMNS)).map(column).collect()
}

/// How much a row looks like a header. Cells such as "City 2" stand in students' rows too, so choices count once.
fn likeness(columns: &[Column], kind: Kind) -> (bool, usize) {
    let mut fields = Vec::new();
    for (field, _) in columns.iter().filter_map(|column| column.meaning) {
        let field = if let Field::Choice(_) = field { Field::Choices } else { field };
        fields.extend((field != Field::Ignore && !fields.contains(&field)).then_some(field));
    }
    (fields.len() > 1 && fields.contains(&Field::id_of(kind)), fields.len())
}

impl<'s> Table<'s> {
    /// Takes the separator and the first row that give the most fields of `kind`, or `None` if none gives any.
    pub fn find(sheet: &'s Sheet, kind: Kind, settings: &Settings) -> Option<Self> {
        let mut best: Option<(_, Self)> = None;
        for &separator in sheet.separator.as_ref().map_or(SEPARATORS.as_slice(), std::slice::from_ref) {
            let (mut rows, mut head) = (sheet.rows(separator), Vec::new());
            while head.len() < HEAD_ROWS && rows.bytes_read() < HEAD_BYTES && matches!(rows.advance(), Ok(true)) {
                head.push(rows.row.clone());
            }
            for (at, row) in head.iter().enumerate() {
                let columns = columns(row, kind, settings);
                let width = columns.iter().filter(|column| !column.header.is_empty()).count();
                // Of a title "Students" and a header "Student, Pune, Goa", the second is the header.
                let score = (likeness(&columns, kind), width > 1);
                if score.0.1 > 0 && best.as_ref().is_none_or(|(best, _)| score > *best) {
                    let (header_row, sample) = (row.number, head[at + 1..].to_vec());
                    best = Some((
                        score,
                        Self { sheet, kind, separator, header_row, columns, sample, may_have_totals: true },
                    ));
                }
            }
        }
        best.map(|(_, table)| table)
    }

    /// The columns that are the surest to hold `field`.
    pub fn surest(&self, field: Field) -> Vec<usize> {
        let sureness = |column: &Column| column.meaning.filter(|meaning| meaning.0 == field).map(|meaning| meaning.1);
        let Some(best) = self.columns.iter().filter_map(sureness).max() else { return Vec::new() };
        (0..self.columns.len()).filter(|&at| sureness(&self.columns[at]) == Some(best)).collect()
    }

    pub fn has(&self, field: Field) -> bool {
        !self.surest(field).is_empty()
    }

    /// The column that holds `field`, which now counts as read.
    pub fn take(&mut self, field: Field, report: &mut Report) -> Option<usize> {
        let found = self.surest(field);
        if let [first, second, ..] = found[..] {
            let [one, other] = [first, second].map(|at| quoted(&self.columns[at].header));
            let cure = match one == other {
                true => "Rename or remove one of them.".to_owned(),
                false => format!("Say which with --column {}.", self.mapping(first, field)),
            };
            let message = format!("Both {one} in column {} and {other} could be the {field}. {cure}", letters(first));
            report.header(self, Flaw::at(second, FaultCode::AmbiguousColumn, message));
        }
        found.first().map(|&at| self.read_as(at, field))
    }

    pub fn read_as(&mut self, column: usize, field: Field) -> usize {
        self.columns[column].read_as = Some(field);
        column
    }

    /// `"Roll No=student"`.
    pub fn mapping(&self, column: usize, field: Field) -> String {
        quoted(&format!("{}={field}", self.columns[column].header))
    }

    pub fn require(&mut self, field: Field, example: &str, report: &mut Report) -> Option<usize> {
        let found = self.take(field, report);
        if found.is_none() {
            let message = format!(
                "No column holds the {field}. Head one \"{example}\", or name yours with --column \"HEADER={field}\"."
            );
            report.header(self, Flaw::of_row(FaultCode::MissingColumn, message));
        }
        found
    }

    /// In the paper's matrices, the column of ids is the first and has no header.
    pub fn name_first_column(&mut self) {
        let id = Field::id_of(self.kind);
        let has_text = |at: &usize| self.sample.iter().any(|row| !row.shown(*at).is_empty());
        let first = (0..self.columns.len()).find(has_text).filter(|&at| self.columns[at].header.is_empty());
        // A column that only numbers the rows is not anyone's id.
        let first = first.filter(|&at| self.sample.iter().any(|row| cell::count(&row.shown(at)).is_err()));
        if let Some(first) = first.filter(|_| !self.has(id)) {
            self.columns[first].meaning = Some((id, Sureness::Likely));
        }
    }

    pub fn column_of(&self, is_wanted: impl Fn(Field) -> bool) -> Option<usize> {
        self.columns.iter().position(|column| column.read_as.is_some_and(&is_wanted))
    }

    pub fn spot(&self, row: u32, column: Option<usize>) -> Spot {
        let header = column.and_then(|at| self.columns.get(at)).map(|column| column.header.clone());
        let header = header.filter(|header| !header.is_empty());
        Spot { row: Some(row), column: column.map(letters), header, ..self.sheet.spot() }
    }

    /// Shows `look` every row below the header, as far as they can be read.
    pub fn scan(&self, mut look: impl FnMut(&Row)) {
        let mut rows = self.sheet.rows(self.separator);
        while let Ok(true) = rows.advance() {
            if rows.row.number > self.header_row && !self.repeats_header(&rows.row) {
                look(&rows.row);
            }
        }
    }

    /// Gives `read` each row below the header, and reports those that it or the table finds flawed.
    pub fn each_row(&self, report: &mut Report, mut read: impl FnMut(&Row) -> Result<(), Stop>) -> Result<(), Refusal> {
        let id = self.column_of(|field| field == Field::id_of(self.kind)).unwrap_or(0);
        let mut unheaded: Vec<usize> = (0..self.columns.len()).filter(|&at| self.is_unheaded(at)).collect();
        let (mut rows, mut count, mut filled) = (self.sheet.rows(self.separator), 0, Vec::new());
        loop {
            match rows.advance() {
                Ok(true) => {}
                Ok(false) => break,
                Err(flaw) => {
                    report.row(self, rows.row.number, flaw);
                    break;
                }
            }
            let row = &rows.row;
            if row.number <= self.header_row || self.repeats_header(row) {
                continue;
            }
            count += 1;
            let before = filled.len();
            filled.extend(unheaded.extract_if(.., |at| *at < row.cells.len() && !row.shown(*at).is_empty()));
            if row.cells.len() > self.columns.len() {
                let beyond = (self.columns.len()..row.cells.len()).find(|&at| !row.shown(at).is_empty());
                // In a text file that is a separator too many, which has pushed every later cell aside.
                if let Some(at) = beyond.filter(|_| self.sheet.name.is_none()) {
                    let message = "The row has more cells than the header. Put a cell that holds the separator in \
                                   quotation marks, or give the column a header.";
                    report.row(self, row.number, Flaw::at(at, FaultCode::BrokenRow, message));
                    continue;
                }
                filled.extend(beyond.filter(|at| filled.len() < MOST_COLUMNS && !filled.contains(at)));
            }
            for &at in filled[before..].iter().filter(|&&at| self.follows_choices(at)) {
                let message = "This column stands next to the choices and has no header. Give it one.";
                report.row(self, row.number, Flaw::at(at, FaultCode::AmbiguousColumn, message));
            }
            let is_total = self.may_have_totals && is_total(&row.shown(id));
            match if is_total { Err(total_row(id).into()) } else { read(row) } {
                Ok(()) => {}
                Err(Stop::Flaw(flaw)) => report.row(self, row.number, mentions_total(row, flaw)),
                Err(Stop::Refusal(refusal)) => return Err(refusal),
            }
        }
        report.tables.push(self.reading(count, &filled));
        Ok(())
    }

    fn is_unheaded(&self, column: usize) -> bool {
        self.columns.get(column).is_none_or(|column| column.header.is_empty() && column.read_as.is_none())
    }

    /// Whether a header that was merged over several choices would leave this column as it is.
    fn follows_choices(&self, column: usize) -> bool {
        let before = self.columns.iter().take(column).rev().find(|column| !column.header.is_empty());
        let is_choice = |field| matches!(field, Field::Choice(_) | Field::Choices | Field::RankOfCity);
        let is_near = column < self.columns.len() + 1 && column > 0;
        is_near && before.and_then(|column| column.read_as).is_some_and(is_choice)
    }

    /// Printed lists have the header again on each page.
    #[inline]
    fn repeats_header(&self, row: &Row) -> bool {
        let mut headed = self.columns.iter().enumerate().filter(|(_, column)| !column.header.is_empty());
        headed.all(|(at, column)| row.shown(at) == column.header)
    }

    fn reading(&self, rows: u64, unheaded: &[usize]) -> TableReading {
        let headed = (0..self.columns.len()).filter(|&at| !self.is_unheaded(at));
        let mut shown: Vec<usize> = headed.chain(unheaded.iter().copied()).collect();
        shown.sort_unstable();
        let column = |at: usize| {
            let column = self.columns.get(at);
            ColumnReading {
                column: letters(at),
                header: column.map_or_else(String::new, |column| clipped(&column.header, 100)),
                read_as: column.and_then(|column| column.read_as).map_or("ignored".into(), |field| field.to_string()),
            }
        };
        TableReading {
            file: self.sheet.file.clone(),
            sheet: self.sheet.name.clone(),
            holds: self.kind.name().into(),
            header_row: self.header_row,
            rows,
            columns: shown.into_iter().map(column).collect(),
        }
    }
}

const TOTALS: [&str; 7] = ["total", "totals", "subtotal", "grandtotal", "sum", "कुल", "योग"];

#[inline]
fn is_total(id: &str) -> bool {
    !id.bytes().any(|byte| byte.is_ascii_digit()) && id.len() < 20 && TOTALS.contains(&headers::key(id).as_str())
}

fn total_row(column: usize) -> Flaw {
    Flaw::at(column, FaultCode::TotalRow, "This row is a total, not an entry of the list. Delete it.")
}

/// A row that lacks a field is better explained by the word "Total" in it.
fn mentions_total(row: &Row, flaw: Flaw) -> Flaw {
    let says_total = |at: &usize| row.raw(*at).len() < 100 && headers::has_word(row.raw(*at), &TOTALS);
    let found = (flaw.code == FaultCode::MissingField).then(|| (0..row.cells.len()).find(says_total));
    found.flatten().map_or(flaw, total_row)
}
