//! One column while its meaning is being decided.

use super::switches::Switches;
use crate::formats::tables::fields::{Meaning, Sureness};
use crate::formats::tables::{ColumnPlan, Field, SheetKind};
use crate::zone::loose_key;

pub struct Column {
    /// Empty where there is none that could be one.
    pub header: String,
    pub meaning: Option<Meaning>,
    /// What the plan says of it, and the options that edit the plan.
    pub stated: Vec<ColumnPlan>,
    /// What it has been taken for so far.
    pub uses: Vec<ColumnPlan>,
    /// Whether its cells are kept as they are, beside any use as a field.
    pub is_kept: bool,
}

impl Column {
    /// The columns under these headers. `labels` has a name for those without one too.
    pub fn all(
        headers: &[String],
        labels: &[String],
        kind: SheetKind,
        switches: Switches,
    ) -> Vec<Self> {
        let settings = switches.settings;
        let flagged = settings.mappings.of_columns(labels, kind);
        let column = |(header, flagged): (&String, Vec<ColumnPlan>)| {
            let sureness = Sureness::Flagged;
            let field = flagged.last().and_then(|entry| entry.field);
            let mut column = Self {
                header: header.clone(),
                meaning: field.map(|field| Meaning { field, sureness }),
                stated: flagged,
                uses: Vec::new(),
                is_kept: false,
            };
            let known = settings.known_headers.get(&(kind, loose_key(header)));
            column.state(known.cloned().unwrap_or_default(), kind, switches);
            column
        };
        let mut columns: Vec<Self> = headers.iter().zip(flagged).map(column).collect();
        // In a table that the plan was not made for, a plain header wins over one of the plan's.
        let plain: Vec<Field> = columns
            .iter()
            .filter(|it| it.is_plain())
            .filter_map(Self::field)
            .collect();
        for column in columns
            .iter_mut()
            .filter(|it| it.is_stated() && !it.is_flagged())
        {
            if column
                .field()
                .is_some_and(|it| it != Field::Ignore && plain.contains(&it))
            {
                column.state(Vec::new(), kind, switches);
            }
        }
        columns
    }

    /// Takes what a plan says of it. An option wins, but keeps the plan's details for its field.
    pub fn state(&mut self, planned: Vec<ColumnPlan>, kind: SheetKind, switches: Switches) {
        self.is_kept = planned.iter().any(|entry| entry.keep);
        if self.is_flagged() {
            for own in self.stated.iter_mut().filter(|it| it.combine.is_none()) {
                if let Some(same) = planned.iter().find(|it| it.field == own.field) {
                    own.clone_from(same);
                    own.combine = None;
                }
            }
            return;
        }
        let sureness = Sureness::Planned;
        self.meaning = match planned.iter().rev().find_map(|entry| entry.field) {
            Some(field) => Some(Meaning { field, sureness }),
            None => switches.meaning(&self.header, kind),
        };
        self.stated = planned;
    }

    pub fn has_header(&self) -> bool {
        !self.header.is_empty()
    }

    /// The field that its header means, or the last that the user gave it.
    pub fn field(&self) -> Option<Field> {
        Some(self.meaning?.field)
    }

    /// How surely it holds `field`, if at all.
    pub fn sureness_of(&self, field: Field) -> Option<Sureness> {
        let meaning = self.meaning?;
        let is_also = self.is_stated() && self.stated.iter().any(|it| it.field == Some(field));
        (meaning.field == field || is_also).then_some(meaning.sureness)
    }

    pub fn means(&self, field: Field) -> bool {
        self.sureness_of(field).is_some()
    }

    /// Whether the user said what it holds, in a plan or by an option.
    pub fn is_stated(&self) -> bool {
        self.meaning
            .is_some_and(|it| it.sureness >= Sureness::Planned)
    }

    pub fn is_flagged(&self) -> bool {
        self.meaning
            .is_some_and(|it| it.sureness == Sureness::Flagged)
    }

    /// Whether its header alone gave it a meaning, beyond doubt.
    pub fn is_plain(&self) -> bool {
        self.meaning
            .is_some_and(|it| it.sureness == Sureness::Plain)
    }

    /// The details that the user gave for this field, or for whichever allot decides on.
    pub fn details(&self, field: Field) -> Option<&ColumnPlan> {
        let entries = || self.stated.iter();
        let own = entries().find(|entry| entry.field == Some(field));
        own.or_else(|| entries().find(|entry| entry.field.is_none()))
    }

    /// The city, shift, paper or facility that the user said it is about.
    pub fn stated_subject(&self, field: Field) -> Option<&str> {
        self.details(field)?.of.as_deref()
    }

    pub fn is_taken(&self) -> bool {
        !self.uses.is_empty()
    }

    pub fn is_taken_as(&self, field: Field) -> bool {
        self.uses.iter().any(|entry| entry.field == Some(field))
    }

    /// Whether it has a header that means no field, and has not been taken.
    pub fn is_unknown(&self) -> bool {
        self.has_header() && self.meaning.is_none() && !self.is_taken()
    }

    /// Its place, if it is a numbered choice.
    pub fn choice_place(&self) -> Option<u32> {
        let Field::Choice(place) = self.field()? else {
            return None;
        };
        Some(place)
    }

    pub fn is_numbered_shift(&self) -> bool {
        matches!(self.field(), Some(Field::NumberedShift(_)))
    }
}
