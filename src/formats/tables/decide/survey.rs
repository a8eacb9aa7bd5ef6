//! A table whose columns are being given their fields. It ends as the table's plan.

use std::ops::Deref;

use super::column::Column;
use super::switches::Switches;
use crate::draft::{Basis, FaultCode};
use crate::formats::tables::fields::exam_headers::{is_of_exam, is_seats_of_shift};
use crate::formats::tables::fields::{Meaning, Sureness};
use crate::formats::tables::grid::column_letters;
use crate::formats::tables::table::Frame;
use crate::formats::tables::{
    ColumnPlan, Combine, Field, Findings, Flag, FlagOffer, Flaw, Table, TablePlan, TableShape,
};
use crate::support::wording::quoted;

/// A message offers the flags of no more columns than this.
const MAX_OFFERED: usize = 4;

pub struct Survey<'s> {
    table: Table<'s>,
    pub switches: Switches<'s>,
    /// What the user's plan says of this very table.
    pub stated: Option<&'s TablePlan>,
    /// Whether that plan is for other headers. Any further fault would only follow from that.
    pub is_unfit: bool,
    pub columns: Vec<Column>,
    pub shape: TableShape,
    /// The flags for columns whose cells would fit a field that no header gives.
    pub candidates: Vec<(Field, Vec<Flag>)>,
    pub findings: Findings,
}

impl<'s> Deref for Survey<'s> {
    type Target = Table<'s>;

    fn deref(&self) -> &Table<'s> {
        &self.table
    }
}

impl<'s> Survey<'s> {
    pub fn new(table: Table<'s>, switches: Switches<'s>) -> Self {
        Self {
            columns: Column::all(&table.headers, &table.labels(), table.kind, switches),
            table,
            switches,
            stated: None,
            is_unfit: false,
            shape: TableShape::Id,
            candidates: Vec::new(),
            findings: Findings::default(),
        }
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

    pub fn has_plainly(&self, field: Field) -> bool {
        self.sureness_of(field) >= Some(Sureness::Plain)
    }

    /// Whether the user said which column holds `field`.
    pub fn has_stated(&self, field: Field) -> bool {
        self.sureness_of(field) >= Some(Sureness::Planned)
    }

    pub fn has_flagged(&self, field: Field) -> bool {
        self.sureness_of(field) == Some(Sureness::Flagged)
    }

    /// Whether its headers show a student's choices. Those of a matrix do only if they are stated.
    pub fn has_choices(&self) -> bool {
        let fields = [Field::Choice(1), Field::Choices, Field::Rank];
        self.has(Field::RankOfCity) || fields.into_iter().any(|field| self.has(field))
    }

    /// Whether a table of centers seems to have a column of seats for each shift.
    pub fn has_shift_seats(&self) -> bool {
        let is_headed_so = |it: &Column| is_seats_of_shift(&it.header) || it.is_numbered_shift();
        let mut unstated = self.columns.iter().filter(|it| !it.is_stated());
        self.has(Field::SeatsInShift) || unstated.any(is_headed_so)
    }

    /// The columns that are the surest to hold `field`.
    pub fn surest(&self, field: Field) -> Vec<usize> {
        let best = self.sureness_of(field);
        self.columns_where(|_, column| best.is_some() && column.sureness_of(field) == best)
    }

    /// The first column that has been taken for `field`.
    pub fn taken_as(&self, field: Field) -> Option<usize> {
        self.columns.iter().position(|it| it.is_taken_as(field))
    }

    /// Takes a column for `field`, whatever its header means. The caller may add details.
    pub fn use_as(&mut self, at: usize, field: Field) -> &mut ColumnPlan {
        let column = &mut self.columns[at];
        let known = column.uses.iter().position(|it| it.field == Some(field));
        let place = known.unwrap_or(column.uses.len());
        if known.is_none() {
            let mut entry = column.details(field).cloned().unwrap_or_default();
            entry.field = Some(field);
            column.uses.push(entry);
        }
        &mut column.uses[place]
    }

    /// Takes a column that is about one city, shift, paper or facility: by default, `subject`.
    pub fn use_about(&mut self, at: usize, field: Field, subject: &str) {
        let entry = self.use_as(at, field);
        entry.of.get_or_insert_with(|| subject.to_owned());
    }

    /// Takes columns that make one value, in this order.
    pub fn combine(&mut self, columns: &[usize], field: Field, how: Combine) {
        for (turn, &at) in columns.iter().enumerate() {
            let entry = self.use_as(at, field);
            (entry.combine, entry.turn) = (Some(how), turn);
        }
    }

    /// Takes the column that holds `field`. Two such columns are a fault, unless they are combined.
    pub fn take(&mut self, field: Field) -> Option<usize> {
        self.take_as(field, field)
    }

    /// Takes the column that is `headed` as one field for another.
    pub fn take_as(&mut self, headed: Field, field: Field) -> Option<usize> {
        let mut found = self.surest(headed);
        let details = |at: usize| self.columns[at].details(headed);
        let stated = found.iter().find_map(|&at| details(at)?.combine);
        let is_id = field == Field::id_of(self.kind) && self.has_stated(headed);
        if found.len() > 1
            && let Some(how) = stated.or(is_id.then_some(Combine::Join))
        {
            let is_other = |&at: &usize| {
                details(at)
                    .and_then(|it| it.combine)
                    .is_some_and(|it| it != how)
            };
            let other = found.iter().copied().find(is_other);
            found.sort_by_key(|&at| details(at).map(|entry| entry.turn));
            if let Some(at) = other {
                let message =
                    format!("The columns of the {field} are combined in two ways. Keep one.");
                self.refuse(Flaw::at(at, FaultCode::InvalidPlan, message));
            }
            self.combine(&found, field, how);
            return found.first().copied();
        }
        // Roll numbers that are still to be given are no rival of the application numbers.
        if found.len() > 1 && !found.iter().all(|&at| self.is_empty(at)) {
            found.retain(|&at| self.columns[at].is_stated() || !self.is_empty(at));
        }
        if let [first, second, ..] = found[..] {
            self.ask_which(field, first, second);
        }
        let column = *found.first()?;
        self.use_as(column, field);
        Some(column)
    }

    /// Takes the first of the surest columns for `field` that is free. A second one is no fault.
    pub fn take_first(&mut self, field: Field) -> Option<usize> {
        if self.has_stated(field) {
            return self.take(field);
        }
        let mut columns = self.surest(field).into_iter();
        let column = columns.find(|&at| !self.columns[at].is_taken())?;
        self.use_as(column, field);
        Some(column)
    }

    fn ask_which(&mut self, field: Field, first: usize, second: usize) {
        let [one, other] = [first, second].map(|at| quoted(&self.label(at)));
        let letters = column_letters(first);
        let cure = if self.has_stated(field) {
            "Keep one, or have the plan combine them."
        } else {
            "Rename or remove one of them."
        };
        let message =
            format!("Both {one} in column {letters} and {other} could be the {field}. {cure}");
        let mut choices = Vec::from([first, second].map(|at| vec![self.flag(at, field)]));
        if field.is_count() {
            choices.push(vec![self.flag_combined(&self.surest(field), field)]);
        }
        let lead = "To say which,".into();
        let flaw = Flaw::at(second, FaultCode::AmbiguousColumn, message);
        self.ask(flaw, FlagOffer { lead, choices });
    }

    /// [`Self::take`], where no column is a fault too. `example` is a header that would do.
    pub fn require(&mut self, field: Field, example: &str) -> Option<usize> {
        let found = self.take(field);
        if found.is_none() {
            let message = format!(
                "No column holds the {field}. Head one \"{example}\", or name yours with --column \
                 \"HEADER={field}\"."
            );
            self.ask_for(field, message);
        }
        found
    }

    /// Refuses the table for want of `field`, and offers the candidates for it.
    pub fn ask_for(&mut self, field: Field, message: String) {
        let own = self.candidates.iter().filter(|(held, _)| *held == field);
        let choices = own.take(MAX_OFFERED).map(|(_, flags)| flags.clone());
        let offer = FlagOffer::by_cells(choices.collect());
        self.ask(Flaw::of_row(FaultCode::MissingColumn, message), offer);
    }

    /// Has the columns that are headed as `field` count as unknown.
    pub fn forget(&mut self, field: Field) {
        for column in self
            .columns
            .iter_mut()
            .filter(|it| it.field() == Some(field))
        {
            column.meaning = None;
        }
    }

    pub fn refuse(&mut self, flaw: Flaw) {
        if !self.is_unfit {
            self.table.report_header(flaw, &mut self.findings);
        }
    }

    /// A fault that some flags may settle.
    pub fn ask(&mut self, flaw: Flaw, offer: FlagOffer) {
        self.findings.advise(self.table.kind, &flaw.message, offer);
        self.refuse(flaw);
    }

    /// Asks about a column that the user may want to have passed over.
    pub fn ask_to_ignore(&mut self, at: usize, code: FaultCode, message: String) {
        let offer = FlagOffer::new("To pass it over,", vec![self.flag(at, Field::Ignore)]);
        self.ask(Flaw::at(at, code, message), offer);
    }

    /// A warning that some flags may settle. `lead` stands before them.
    pub fn doubt(&mut self, message: String, lead: &str, flags: Vec<Flag>) {
        let offer = FlagOffer::new(lead, flags);
        self.findings.advise(self.table.kind, &message, offer);
        self.findings.suspect(message);
    }

    pub fn plan(&self) -> TablePlan {
        let mut entries = Vec::new();
        for at in 0..self.columns.len() {
            // The parts of one value stand together, in their turn.
            let place = |entry: &ColumnPlan| match entry.field.zip(entry.combine) {
                Some((field, _)) => (self.taken_as(field).unwrap_or(at), entry.turn),
                None => (at, 0),
            };
            entries.extend(self.entries_of(at).into_iter().map(|it| (place(&it), it)));
        }
        entries.sort_by_key(|&(place, _)| place);
        let frame = &self.frame;
        let usual = Frame::under(frame.header_rows.clone(), frame.separator);
        TablePlan {
            list: Some(self.kind),
            file: Some(self.sheet.part.clone()),
            sheet: self.sheet.name.clone(),
            separator: self.sheet.is_text_file().then_some(frame.separator.into()),
            header_rows: Some(frame.header_rows.clone()),
            first_row: (usual != *frame).then_some(frame.first_row),
            shape: Some(self.shape),
            columns: Some(entries.into_iter().map(|(_, entry)| entry).collect()),
        }
    }

    fn entries_of(&self, at: usize) -> Vec<ColumnPlan> {
        let column = &self.columns[at];
        let mut entries = column.uses.clone();
        let is_filled = || self.sample.iter().any(|row| row.is_filled(at));
        if entries.is_empty() && (column.has_header() || is_filled()) {
            let is_open = !column.is_stated() && self.waits_for_an_option(&column.header);
            entries.push(ColumnPlan {
                field: (!is_open).then_some(Field::Ignore),
                ..ColumnPlan::default()
            });
        }
        for entry in &mut entries {
            entry.column = Some(column_letters(at));
            entry.header.clone_from(&column.header);
            entry.keep = column.is_kept;
            entry.basis = Some(match column.meaning.map(|meaning| meaning.sureness) {
                Some(Sureness::Planned | Sureness::Flagged) => Basis::Option,
                Some(Sureness::Guessed) => Basis::Cells,
                Some(Sureness::Plain | Sureness::Likely) | None => Basis::Header,
            });
        }
        entries
    }

    /// Such a column stays open in the plan, so that `--exam` and its like still have it read.
    fn waits_for_an_option(&self, header: &str) -> bool {
        use Field::*;
        let waits = |field: Field| {
            let is_of_class = field.is_standing() || matches!(field, Gender | Disability);
            is_of_class
                || field.is_of_position()
                || field.is_of_region()
                || matches!(field, School | MaxTripKm | Tags)
        };
        (!self.switches.is_exam && is_of_exam(header, self.kind))
            || Meaning::field_of(header, self.kind).is_some_and(waits)
    }
}
