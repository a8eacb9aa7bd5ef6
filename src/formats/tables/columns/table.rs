//! A sheet with its header found, from which a reader takes the columns that it wants.

use std::cell::Cell;

use super::field::Field;
use super::header_row::{Column, HeaderRow};
use super::meaning::{Meaning, Sureness};
use super::settings::TableSettings;
use crate::draft::{Basis, CellAddress, ColumnReading, FaultCode, TableReading};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, RowCursor, Sheet, SheetRow, column_letters, numbers};
use crate::formats::tables::kind::SheetKind;
use crate::support::wording::{clipped, quoted};

/// What a [`ColumnReading`] says of a column that no reader took.
pub const IGNORED: &str = "ignored";
/// Likewise, if its cells are kept.
const KEPT: &str = "kept";
/// As long as any header, so that a preview gives each as the option `column` needs it.
const MAX_SHOWN_CHARS: usize = 300;
const PREVIEWED_ROWS: usize = 5;

pub struct Table<'s> {
    pub sheet: &'s Sheet,
    pub kind: SheetKind,
    separator: u8,
    header_row: u32,
    pub columns: Vec<Column>,
    /// The first rows below the header.
    pub sample: Vec<SheetRow>,
    /// Whether a row that reads as a total is refused.
    pub may_have_totals: bool,
    /// Columns whose cells would fit a field that no header gives.
    pub doubts: Vec<(usize, Field)>,
    /// The number of its last row, once it has been read.
    pub last_row: Cell<u32>,
    is_preview: bool,
}

impl<'s> Table<'s> {
    /// `None` if no row near the top gives any field of `kind`.
    pub fn find(sheet: &'s Sheet, kind: SheetKind, settings: &TableSettings) -> Option<Self> {
        let header = HeaderRow::find(sheet, kind, settings)?;
        Some(Self {
            sheet,
            kind,
            separator: header.separator,
            header_row: header.number,
            columns: header.columns,
            sample: header.sample,
            may_have_totals: true,
            doubts: Vec::new(),
            last_row: Cell::new(0),
            is_preview: settings.is_preview,
        })
    }

    pub fn header(&self, column: usize) -> &str {
        &self.columns[column].header
    }

    /// The places of the columns that pass a test.
    pub fn columns_where(&self, is_wanted: impl Fn(usize, &Column) -> bool) -> Vec<usize> {
        let all = 0..self.columns.len();
        all.filter(|&at| is_wanted(at, &self.columns[at])).collect()
    }

    /// How sure the surest column is to hold `field`.
    pub fn sureness_of(&self, field: Field) -> Option<Sureness> {
        let columns = self.columns.iter();
        columns.filter_map(|column| column.sureness_of(field)).max()
    }

    pub fn has(&self, field: Field) -> bool {
        self.sureness_of(field).is_some()
    }

    /// Whether its headers show a student's choices, in any shape but a matrix.
    pub fn has_choices(&self) -> bool {
        let fields = [Field::Choice(1), Field::Choices, Field::Rank];
        fields.into_iter().any(|field| self.has(field))
    }

    /// The columns that are the surest to hold `field`.
    pub fn surest(&self, field: Field) -> Vec<usize> {
        let Some(best) = self.sureness_of(field) else {
            return Vec::new();
        };
        self.columns_where(|_, column| column.sureness_of(field) == Some(best))
    }

    /// The column that holds `field`, which now counts as read. Two such columns are a fault.
    pub fn take(&mut self, field: Field, findings: &mut Findings) -> Option<usize> {
        let found = self.surest(field);
        if let [first, second, ..] = found[..] {
            self.report_header(self.two_columns(field, first, second), findings);
        }
        let column = *found.first()?;
        self.read_as(column, field);
        Some(column)
    }

    /// [`Self::take`], where a second such column is no fault.
    pub fn take_first(&mut self, field: Field) -> Option<usize> {
        let column = *self.surest(field).first()?;
        self.read_as(column, field);
        Some(column)
    }

    fn two_columns(&self, field: Field, first: usize, second: usize) -> Flaw {
        let one = quoted(self.header(first));
        let other = quoted(self.header(second));
        let cure = if one == other {
            "Rename or remove one of them.".to_owned()
        } else {
            format!("Say which with --column {}.", self.mapping(first, field))
        };
        let letters = column_letters(first);
        let message =
            format!("Both {one} in column {letters} and {other} could be the {field}. {cure}");
        Flaw::at(second, FaultCode::AmbiguousColumn, message)
    }

    /// [`Self::take`], where no column is a fault too. `example` is a header that would do.
    pub fn require(
        &mut self,
        field: Field,
        example: &str,
        findings: &mut Findings,
    ) -> Option<usize> {
        let found = self.take(field, findings);
        if found.is_none() {
            let message = format!(
                "No column holds the {field}. Head one \"{example}\", or name yours with --column \
                 \"HEADER={field}\".{}",
                self.offer(field)
            );
            self.report_header(Flaw::of_row(FaultCode::MissingColumn, message), findings);
        }
        found
    }

    /// [`Self::require`] for the id. The user may have said that it stands in several columns.
    pub fn require_id(&mut self, example: &str, findings: &mut Findings) -> Option<Vec<usize>> {
        let field = Field::id_of(self.kind);
        if self.sureness_of(field) != Some(Sureness::Mapped) {
            return Some(vec![self.require(field, example, findings)?]);
        }
        let columns = self.surest(field);
        for &column in &columns {
            self.read_as(column, field);
        }
        Some(columns)
    }

    /// Has a column count as read, whatever its header means.
    pub fn read_as(&mut self, column: usize, field: Field) {
        let read_as = &mut self.columns[column].read_as;
        // A column that is both the id and another field counts as the id.
        if *read_as != Some(Field::id_of(self.kind)) {
            *read_as = Some(field);
        }
    }

    /// Has the columns that are headed as `field` count as unknown.
    pub fn forget(&mut self, field: Field) {
        for column in &mut self.columns {
            if column.field() == Some(field) {
                column.meaning = None;
            }
        }
    }

    /// The first column that a reader took for such a field.
    pub fn column_read_as(&self, is_wanted: impl Fn(Field) -> bool) -> Option<usize> {
        let mut columns = self.columns.iter();
        columns.position(|column| column.read_as.is_some_and(&is_wanted))
    }

    /// `"Roll No=student"`.
    pub fn mapping(&self, column: usize, field: Field) -> String {
        quoted(&format!("{}={field}", self.header(column)))
    }

    /// In a matrix, the column of ids can be the first and have no header.
    pub fn name_first_column(&mut self) {
        let field = Field::id_of(self.kind);
        let is_filled = |&at: &usize| self.sample.iter().any(|row| row.is_filled(at));
        let Some(first) = (0..self.columns.len()).find(is_filled) else {
            return;
        };
        // A column that only numbers the rows is not anyone's id.
        let is_number = |row: &SheetRow| numbers::count(&row.shown(first)).is_ok();
        let only_numbers = self.sample.iter().all(is_number);
        if !self.has(field) && !self.columns[first].has_header() && !only_numbers {
            let sureness = Sureness::Likely;
            self.columns[first].meaning = Some(Meaning { field, sureness });
        }
    }

    /// Whether the column has neither a header nor a reader.
    pub fn is_unheaded(&self, column: usize) -> bool {
        let column = self.columns.get(column);
        column.is_none_or(|column| !column.has_header() && column.read_as.is_none())
    }

    /// All the sheet's rows, from its first.
    pub fn rows(&self) -> RowCursor<'s> {
        self.sheet.rows(self.separator)
    }

    /// Whether the row is below the header, and is not the header again, as printed lists have it
    /// on each page.
    #[inline]
    pub fn is_in_body(&self, row: &SheetRow) -> bool {
        let differs =
            |(at, column): (usize, &Column)| column.has_header() && row.shown(at) != column.header;
        row.number > self.header_row && self.columns.iter().enumerate().any(differs)
    }

    /// Shows `look` every row of the body, as far as they can be read.
    pub fn scan(&self, mut look: impl FnMut(&SheetRow)) {
        let mut rows = self.rows();
        while let Ok(Some(row)) = rows.advance() {
            if self.is_in_body(row) {
                look(row);
            }
        }
    }

    pub fn address(&self, row: u32, column: Option<usize>) -> CellAddress {
        let mut address = self.sheet.address();
        address.row = Some(row);
        address.column = column.map(column_letters);
        if let Some(column) = column.and_then(|at| self.columns.get(at))
            && column.has_header()
        {
            address.header = Some(column.header.clone());
        }
        address
    }

    pub fn report_header(&self, flaw: Flaw, findings: &mut Findings) {
        let cell = self.address(self.header_row, flaw.column);
        findings.list_fault(self.kind, flaw.code, cell, flaw.message);
    }

    pub fn report_row(&self, row: u32, flaw: Flaw, findings: &mut Findings) {
        let cell = || self.address(row, flaw.column);
        findings.row_fault(self.kind, flaw.code, cell, flaw.message);
    }

    /// How the table was understood. `unheaded` are the columns with values and no header.
    pub fn reading(&self, rows: u64, unheaded: &[usize]) -> TableReading {
        let mut shown = self.columns_where(|at, _| !self.is_unheaded(at));
        shown.extend(unheaded);
        shown.sort_unstable();
        let mut reading = TableReading {
            file: self.sheet.file.clone(),
            sheet: self.sheet.name.clone(),
            holds: self.kind.name().into(),
            header_row: self.header_row,
            rows,
            columns: shown.iter().map(|&at| self.column_reading(at)).collect(),
            first_rows: Vec::new(),
            fields: Vec::new(),
        };
        if self.is_preview {
            reading.fields = Field::menu(self.kind);
            for row in self.sample.iter().take(PREVIEWED_ROWS) {
                let cells = shown
                    .iter()
                    .map(|&at| clipped(&row.legible(at), MAX_SHOWN_CHARS));
                reading.first_rows.push(cells.collect());
            }
        }
        reading
    }

    fn column_reading(&self, at: usize) -> ColumnReading {
        let column = self.columns.get(at);
        let header = column.map_or("", |column| &column.header);
        let field = column.and_then(|column| column.read_as);
        let kept = column.is_some_and(|column| column.is_kept);
        let unread = if kept { KEPT } else { IGNORED };
        let read_as = field.map_or(unread.into(), |field| field.to_string());
        let basis = match column
            .and_then(|column| column.meaning)
            .map(|it| it.sureness)
        {
            Some(Sureness::Mapped) => Basis::Option,
            Some(Sureness::Guessed) => Basis::Cells,
            Some(Sureness::Plain | Sureness::Likely) | None => Basis::Header,
        };
        ColumnReading {
            column: column_letters(at),
            header: clipped(header, MAX_SHOWN_CHARS),
            read_as,
            basis: field.map(|_| basis),
            kept,
        }
    }
}
