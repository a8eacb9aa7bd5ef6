//! A table with its plan: which column a reader finds each field in.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Deref;

use super::derived::Derived;
use crate::draft::{CellAddress, ColumnReading, TableReading};
use crate::formats::tables::grid::column_letters;
use crate::formats::tables::plan::OUT;
use crate::formats::tables::table::Frame;
use crate::formats::tables::{
    ColumnFormat, ColumnPlan, DateOrder, Field, Files, Findings, Flaw, SheetKind, SheetRow, Table,
    TablePlan, TableSettings, TableShape,
};
use crate::support::wording::clipped;

/// What a [`ColumnReading`] says of a column that is not read.
pub const IGNORED: &str = "ignored";
/// Likewise, if its cells are kept.
const KEPT: &str = "kept";
/// As long as any header, so that a preview gives each as the option `column` needs it.
const MAX_SHOWN_CHARS: usize = 300;
const PREVIEWED_ROWS: usize = 5;

/// One field's place in a row.
pub struct FieldPlace {
    pub field: Field,
    /// It may be that of a derived cell.
    pub column: usize,
    pub of: Option<String>,
    pub format: Option<ColumnFormat>,
    /// For a field whose reader looks its words up itself.
    pub words: BTreeMap<String, Option<String>>,
}

pub struct PlannedTable<'s> {
    table: Table<'s>,
    pub shape: TableShape,
    /// The column that names its rows.
    pub id: usize,
    /// By column.
    pub entries: BTreeMap<usize, Vec<ColumnPlan>>,
    pub places: Vec<FieldPlace>,
    pub derived: Vec<Derived>,
    /// Each column that marks rows, and its words for those that are out.
    marks: Vec<(usize, foldhash::HashSet<String>)>,
    /// Whether a row that reads as a total is refused.
    pub may_have_totals: bool,
    /// The number of its last row, once it has been read.
    pub last_row: Cell<u32>,
    date_order: Option<DateOrder>,
    is_preview: bool,
}

impl<'s> Deref for PlannedTable<'s> {
    type Target = Table<'s>;

    fn deref(&self) -> &Table<'s> {
        &self.table
    }
}

impl<'s> PlannedTable<'s> {
    /// `None` only for a plan that leaves something open.
    pub fn new(files: &'s Files, plan: &TablePlan, settings: &TableSettings) -> Option<Self> {
        let sheet = files.sheet_of(plan)?;
        let frame = Frame::of(plan, sheet, b',')?;
        let mut table = Self {
            table: Table::new(sheet, plan.list?, frame, settings.is_exam),
            shape: plan.shape?,
            id: 0,
            entries: BTreeMap::new(),
            places: Vec::new(),
            derived: Vec::new(),
            marks: Vec::new(),
            may_have_totals: true,
            last_row: Cell::new(0),
            date_order: settings.date_order,
            is_preview: settings.is_preview,
        };
        for entry in plan.entries() {
            let at = entry.at()?;
            table.entries.entry(at).or_default().push(entry.clone());
            if let Some(field) = entry.read_as() {
                table.place(at, field, entry);
            }
        }
        table.id = table.column(Field::id_of(table.kind)).unwrap_or(0);
        Some(table)
    }

    fn place(&mut self, at: usize, field: Field, entry: &ColumnPlan) {
        if field.is_mark() {
            let out = entry
                .words
                .iter()
                .filter(|(_, it)| it.as_deref() == Some(OUT));
            self.marks
                .push((at, out.map(|(word, _)| word.clone()).collect()));
            self.marks.retain(|(_, words)| !words.is_empty());
            return;
        }
        let is_of_same =
            |it: &&mut Derived| it.field == field && it.of == entry.of && it.combine.is_some();
        if let Some(whole) = self
            .derived
            .iter_mut()
            .find(is_of_same)
            .filter(|_| entry.combine.is_some())
        {
            return whole.add(at, entry);
        }
        let has_own_words = field == Field::City && self.kind == SheetKind::Centers;
        let mut column = at;
        if entry.combine.is_some() || !(entry.words.is_empty() || has_own_words) {
            column = SheetRow::FIRST_DERIVED + self.derived.len();
            self.derived.push(Derived::new(at, field, entry));
        }
        self.places.push(FieldPlace {
            field,
            column,
            of: entry.of.clone(),
            format: entry.format,
            words: entry.words.clone(),
        });
    }

    pub fn all(&self, field: Field) -> impl Iterator<Item = &FieldPlace> {
        self.places.iter().filter(move |it| it.field == field)
    }

    pub fn find(&self, field: Field) -> Option<&FieldPlace> {
        self.all(field).next()
    }

    pub fn column(&self, field: Field) -> Option<usize> {
        Some(self.find(field)?.column)
    }

    /// Each column of a field that has one for each city, shift, paper or facility, with that.
    pub fn subjects(&self, field: Field) -> Vec<(usize, String)> {
        let subject = |it: &FieldPlace| (it.column, it.of.clone().unwrap_or_default());
        self.all(field).map(subject).collect()
    }

    /// The first column of such a field.
    pub fn column_where(&self, is_wanted: impl Fn(Field) -> bool) -> Option<usize> {
        Some(self.places.iter().find(|it| is_wanted(it.field))?.column)
    }

    /// The sheet's own column, which for a derived cell is the first that it is made of.
    pub fn source(&self, column: usize) -> usize {
        let derived = self
            .derived
            .get(column.wrapping_sub(SheetRow::FIRST_DERIVED));
        derived.map_or(column, Derived::first_column)
    }

    pub fn header(&self, column: usize) -> &str {
        self.table.header(self.source(column))
    }

    /// The field that a column is shown as. One that is the id and something else is the id.
    pub fn read_as(&self, column: usize) -> Option<&ColumnPlan> {
        let mut uses = self
            .entries
            .get(&column)?
            .iter()
            .filter(|it| it.read_as().is_some());
        let id = uses
            .clone()
            .find(|it| it.field == Some(Field::id_of(self.kind)));
        id.or(uses.next())
    }

    /// Whether the column has neither a header nor a field.
    pub fn is_unheaded(&self, column: usize) -> bool {
        self.header(column).is_empty() && self.read_as(column).is_none()
    }

    /// Whether any word in the plan takes a row out.
    pub fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    #[inline]
    pub fn is_marked_out(&self, row: &SheetRow) -> bool {
        let mut marks = self.marks.iter();
        marks.any(|(at, words)| words.contains(&*row.shown(*at)))
    }

    /// Gives the row its derived cells.
    #[inline]
    pub fn derive(&self, row: &mut SheetRow) -> Result<(), Flaw> {
        row.derived.clear();
        for derived in &self.derived {
            let cell = derived.cell(row, self.date_order)?;
            row.derived.push(cell);
        }
        Ok(())
    }

    /// Shows `look` every row of the body whose cells can be derived.
    pub fn scan(&self, mut look: impl FnMut(&SheetRow)) {
        self.table.scan(|row| {
            if self.derive(row).is_ok() {
                look(row);
            }
        });
    }

    pub fn address(&self, row: u32, column: Option<usize>) -> CellAddress {
        self.table.address(row, column.map(|at| self.source(at)))
    }

    pub fn report_header(&self, mut flaw: Flaw, findings: &mut Findings) {
        flaw.column = flaw.column.map(|at| self.source(at));
        self.table.report_header(flaw, findings);
    }

    pub fn report_row(&self, row: u32, flaw: Flaw, findings: &mut Findings) {
        let cell = || self.address(row, flaw.column);
        findings.row_fault(self.kind, flaw.code, cell, flaw.message);
    }

    /// How the table was understood. `unheaded` are the columns with values and no header.
    pub fn reading(&self, rows: u64, unheaded: &[usize]) -> TableReading {
        let mut shown: Vec<usize> = self.entries.keys().chain(unheaded).copied().collect();
        shown.sort_unstable();
        shown.dedup();
        let mut reading = TableReading {
            file: self.sheet.file.clone(),
            part: self.is_preview.then(|| self.sheet.part.clone()),
            sheet: self.sheet.name.clone(),
            holds: self.kind.name().into(),
            header_row: self.frame.header_row(),
            rows,
            totals: None,
            columns: shown.iter().map(|&at| self.column_reading(at)).collect(),
            first_rows: Vec::new(),
            fields: Vec::new(),
            name_columns: Vec::new(),
        };
        if self.is_preview {
            reading.fields = Field::menu(self.kind);
            for row in self.sample.iter().take(PREVIEWED_ROWS) {
                let cell = |&at: &usize| clipped(&row.legible(at), MAX_SHOWN_CHARS);
                reading.first_rows.push(shown.iter().map(cell).collect());
            }
        }
        reading
    }

    pub fn is_kept(&self, column: usize) -> bool {
        self.entries
            .get(&column)
            .is_some_and(|it| it.iter().any(|entry| entry.keep))
    }

    fn column_reading(&self, at: usize) -> ColumnReading {
        let entry = self.read_as(at);
        let kept = self.is_kept(at);
        let unread = if kept { KEPT } else { IGNORED };
        let field = entry.and_then(|entry| entry.field);
        ColumnReading {
            column: column_letters(at),
            header: clipped(self.header(at), MAX_SHOWN_CHARS),
            read_as: field.map_or(unread.into(), |field| field.to_string()),
            basis: entry.and_then(|entry| entry.basis),
            kept,
        }
    }
}
