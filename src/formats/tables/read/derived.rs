//! A cell that a plan makes of others: by its own words, or by adding, multiplying or joining.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::draft::FaultCode;
use crate::formats::tables::grid::marks;
use crate::formats::tables::grid::times::WrittenTime;
use crate::formats::tables::{
    ColumnPlan, Combine, DateOrder, Field, Flaw, SheetKind, SheetRow, cell, numbers,
};
use crate::support::wording::quoted;
use crate::zone::loose_key;

pub const EVERY_SHIFT_WORDS: &[&str] = &["all", "any", "both", "either", "all shifts", "any shift"];
pub const SHIFT_SEPARATORS: [char; 4] = [';', ',', '|', '/'];

struct SourceColumn {
    column: usize,
    /// By each word's [`loose_key`].
    words: HashMap<String, String>,
}

pub struct Derived {
    pub field: Field,
    pub of: Option<String>,
    pub combine: Option<Combine>,
    sources: Vec<SourceColumn>,
}

impl Derived {
    pub fn new(column: usize, field: Field, entry: &ColumnPlan) -> Self {
        let mut derived = Self {
            field,
            of: entry.of.clone(),
            combine: entry.combine,
            sources: Vec::new(),
        };
        derived.add(column, entry);
        derived
    }

    pub fn add(&mut self, column: usize, entry: &ColumnPlan) {
        let known =
            |(word, meaning): (&String, &Option<String>)| Some((loose_key(word), meaning.clone()?));
        let words = entry.words.iter().filter_map(known).collect();
        self.sources.push(SourceColumn { column, words });
    }

    pub fn first_column(&self) -> usize {
        self.sources[0].column
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.sources.iter().map(|source| source.column)
    }

    pub fn cell(&self, row: &SheetRow, order: Option<DateOrder>) -> Result<String, Flaw> {
        match self.combine {
            Some(Combine::Join) => self.joined(row, order),
            Some(how) => self.computed(row, how),
            None => {
                let source = &self.sources[0];
                Ok(source
                    .word(row)
                    .unwrap_or(row.raw(source.column))
                    .to_owned())
            }
        }
    }

    /// An id is empty if any of its parts is.
    fn joined(&self, row: &SheetRow, order: Option<DateOrder>) -> Result<String, Flaw> {
        let mut parts: Vec<Cow<str>> = Vec::new();
        for source in &self.sources {
            let date = marks::date(row.raw(source.column)).filter(|_| !self.is_id());
            parts.push(match (source.word(row), date) {
                (Some(word), _) => word.into(),
                (None, Some(date)) => marks::as_typed(date).into(),
                (None, None) => row.id(source.column)?,
            });
        }
        let blank = parts.iter().position(|it| it.is_empty());
        if let Some(blank) =
            blank.filter(|_| !self.is_id() && parts.iter().any(|it| !it.is_empty()))
        {
            let message = format!(
                "This part of the {} is empty. Write it out in every row.",
                self.field
            );
            return Err(Flaw::at(
                self.sources[blank].column,
                FaultCode::MissingField,
                message,
            ));
        }
        let Some((last, first)) = parts.split_last().filter(|_| blank.is_none()) else {
            return Ok(String::new());
        };
        if self.field != Field::Shift {
            return Ok(parts.join(if self.is_id() { "-" } else { " " }));
        }
        if cell::is_one_of(last, EVERY_SHIFT_WORDS) {
            let last = quoted(last);
            let message = format!("{last} is no shift of one day. Name them, as in \"FN; AN\".");
            let column = self.sources[first.len()].column;
            return Err(Flaw::at(column, FaultCode::AmbiguousCell, message));
        }
        // A day must not hold the marks that part the shifts in a cell.
        let day = first.join(" ");
        let day =
            WrittenTime::new(&day).map_or(day.replace(SHIFT_SEPARATORS, "-"), |it| it.day(order));
        let shifts = last
            .split(SHIFT_SEPARATORS)
            .map(|it| format!("{day} {}", it.trim()));
        Ok(shifts.collect::<Vec<String>>().join("; "))
    }

    fn is_id(&self) -> bool {
        [SheetKind::Students, SheetKind::Centers, SheetKind::Schools]
            .map(Field::id_of)
            .contains(&self.field)
    }

    /// A blank adds nothing, and leaves a product blank.
    fn computed(&self, row: &SheetRow, how: Combine) -> Result<String, Flaw> {
        let mut counts = Vec::new();
        for source in &self.sources {
            let text = source
                .word(row)
                .map_or_else(|| row.text(source.column), |it| Ok(it.into()))?;
            match numbers::count(&text) {
                Ok(count) => counts.push(count),
                Err(_) if cell::is_placeholder(&text) => {}
                Err(_) => {
                    let message = format!("{} is not a count. Give a whole number.", quoted(&text));
                    return Err(Flaw::at(source.column, FaultCode::WrongType, message));
                }
            }
        }
        let count = match how {
            Combine::Multiply if counts.len() < self.sources.len() => None,
            Combine::Multiply => counts.into_iter().reduce(u64::saturating_mul),
            Combine::Add | Combine::Join => counts.into_iter().reduce(u64::saturating_add),
        };
        Ok(count.map(|it| it.to_string()).unwrap_or_default())
    }
}

impl SourceColumn {
    /// What the plan has in place of the row's cell.
    fn word(&self, row: &SheetRow) -> Option<&str> {
        if self.words.is_empty() {
            return None;
        }
        Some(self.words.get(&loose_key(&row.legible(self.column)))?)
    }
}
