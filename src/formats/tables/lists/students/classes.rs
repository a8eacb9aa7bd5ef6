//! A student's class: a number, one of the board's labels, one of Reddy and Goel's four, or the
//! score or time that it follows from.

use super::class_doubts::{follow_labels, pass_over_empty, warn_of_school_years};
use super::standings::StandingColumn;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::columns::meaning::Meaning;
use crate::formats::tables::columns::scale::{End, Scale};
use crate::formats::tables::columns::{Field, Sureness, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::cell::{self, Gender};
use crate::formats::tables::grid::{Flaw, SheetRow};
use crate::support::wording::quoted;
use crate::zone::{Standing, loose_key};

const WANTED_CLASS: &str = "a class number. Give a whole number from 1, or the order of your \
                            labels with --class-order, the highest priority first.";

/// What a row says of a student's priority.
#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    Class(u64),
    Standing(Standing),
}

/// Where a table gives classes, and how.
pub enum ClassColumns<'s> {
    Numbers {
        column: usize,
        scale: Scale,
    },
    Labels {
        column: usize,
        classes: &'s foldhash::HashMap<String, u32>,
    },
    ReddyGoel {
        gender: usize,
        disability: usize,
        /// A column of classes for those whom the other two do not place.
        fallback: Option<usize>,
    },
    Standings(StandingColumn),
}

impl<'s> ClassColumns<'s> {
    /// `None` if the table says nothing of classes.
    pub fn find(
        table: &mut Table,
        settings: &'s TableSettings,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Option<Self> {
        if let Some(by) = settings.priority_by {
            return StandingColumn::find(table, by, settings, findings).map(Self::Standings);
        }
        refuse_standings(table, findings);
        if settings.reddy_goel_classes {
            return Self::find_reddy_goel(table, findings);
        }
        pass_over_empty(table);
        let classes = &settings.class_labels;
        if !classes.is_empty() {
            follow_labels(table, settings, findings);
            let column = table.take(Field::Class, findings)?;
            return Some(Self::Labels { column, classes });
        }
        let column = table.take(Field::Class, findings)?;
        if !draft.is_revision() {
            warn_of_school_years(table, column, findings);
        }
        let scale = Scale::of(table, column, End::Low, draft, findings);
        Some(Self::Numbers { column, scale })
    }

    fn find_reddy_goel(table: &mut Table, findings: &mut Findings) -> Option<Self> {
        if !table.has(Field::Gender) && !table.has(Field::Disability) {
            return None;
        }
        // Beside gender and disability, a "Category" is something else than the class.
        let fallback = match table.sureness_of(Field::Class) {
            Some(Sureness::Plain | Sureness::Mapped) => table.take(Field::Class, findings),
            Some(Sureness::Likely | Sureness::Guessed) | None => None,
        };
        let gender = table.require(Field::Gender, "Gender", findings);
        let disability = match disability_as_need(table) {
            Some(column) => Some(column),
            None => table.require(Field::Disability, "PwD", findings),
        };
        Some(Self::ReddyGoel {
            gender: gender?,
            disability: disability?,
            fallback,
        })
    }

    /// The column to blame for a class that is missing.
    pub fn main_column(&self) -> usize {
        match *self {
            Self::Numbers { column, .. } | Self::Labels { column, .. } => column,
            Self::ReddyGoel { gender, .. } => gender,
            Self::Standings(StandingColumn { column, .. }) => column,
        }
    }

    /// What its cells hold, in a word.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Numbers { .. } | Self::Labels { .. } | Self::ReddyGoel { .. } => "class",
            Self::Standings(standings) => standings.noun(),
        }
    }

    /// `None` if the row gives no class.
    #[inline]
    pub fn read(&self, row: &SheetRow) -> Result<Option<Priority>, Flaw> {
        let class = match *self {
            Self::Numbers { column, scale } => class_number(row, column)?.map(|it| scale.apply(it)),
            Self::Labels { column, classes } => labelled_class(row, column, classes)?,
            Self::ReddyGoel {
                gender,
                disability,
                fallback,
            } => {
                let class = reddy_goel_class(row, gender, disability);
                if class.is_err()
                    && let Some(column) = fallback
                    && let Ok(Some(given)) = class_number(row, column)
                {
                    return Ok(Some(Priority::Class(given)));
                }
                class?
            }
            Self::Standings(ref standings) => {
                return Ok(standings.read(row)?.map(Priority::Standing));
            }
        };
        Ok(class.map(Priority::Class))
    }
}

/// A column that the user has mapped to a score or a time says nothing without its direction.
fn refuse_standings(table: &Table, findings: &mut Findings) {
    let mapped = table.columns_where(|_, column| column.field().is_some_and(Field::is_standing));
    if let Some(&column) = mapped.first() {
        let message = "Nothing says who comes first in this column. Say it with --priority-by: \
                       highest_score, lowest_score, earliest_time or latest_time.";
        table.report_header(
            Flaw::at(column, FaultCode::InvalidOption, message),
            findings,
        );
    }
}

/// A column "PwD" that the user has made a need gives the class too.
fn disability_as_need(table: &Table) -> Option<usize> {
    if table.has(Field::Disability) {
        return None;
    }
    let is_disability = |&at: &usize| {
        let meaning = Meaning::of(table.header(at), table.kind);
        meaning.is_some_and(|meaning| meaning.field == Field::Disability)
    };
    table
        .surest(Field::NeedsFacility)
        .into_iter()
        .find(is_disability)
}

#[inline]
fn class_number(row: &SheetRow, column: usize) -> Result<Option<u64>, Flaw> {
    row.count(column, FaultCode::InvalidClass, WANTED_CLASS)
}

fn labelled_class(
    row: &SheetRow,
    column: usize,
    classes: &foldhash::HashMap<String, u32>,
) -> Result<Option<u64>, Flaw> {
    let label = row.text(column)?;
    if let Some(&class) = classes.get(&loose_key(&label)) {
        return Ok(Some(class.into()));
    }
    if label.is_empty() {
        return Ok(None);
    }
    let label = quoted(&label);
    let message = format!("{label} is not in --class-order. Add it there, or correct it.");
    Err(Flaw::at(column, FaultCode::InvalidClass, message))
}

fn reddy_goel_class(
    row: &SheetRow,
    gender_column: usize,
    disability_column: usize,
) -> Result<Option<u64>, Flaw> {
    let gender = row.text(gender_column)?;
    let disability = row.text(disability_column)?;
    if gender.is_empty() {
        return Ok(None);
    }
    let gender = read_gender(&gender, gender_column)?;
    let has_disability = read_disability(&disability, disability_column)?;
    Ok(Some(match gender {
        Gender::Woman if has_disability => 1,
        Gender::Man if has_disability => 2,
        Gender::Woman => 3,
        Gender::Man => 4,
    }))
}

fn read_gender(text: &str, column: usize) -> Result<Gender, Flaw> {
    Gender::named(text).ok_or_else(|| {
        let message = format!(
            "The paper's four classes have none for {}. Give this student a class from 1 to 4 in \
             a column \"Class\", which the others may leave empty.",
            quoted(text)
        );
        Flaw::at(column, FaultCode::InvalidClass, message)
    })
}

fn read_disability(text: &str, column: usize) -> Result<bool, Flaw> {
    if cell::is_disability(text) {
        return Ok(true);
    }
    cell::yes_or_no(text).ok_or_else(|| {
        let text = quoted(text);
        let message = format!("{text} is neither a yes nor a no. Write Yes or No.");
        Flaw::at(column, FaultCode::InvalidClass, message)
    })
}
