//! A student's class: a number, one of the board's labels, one of Reddy and Goel's four, or the
//! score or time that it follows from.

use super::standings::StandingColumn;
use crate::draft::FaultCode;
use crate::formats::tables::cell::{self, Gender};
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::scale::ScaleColumn;
use crate::formats::tables::{ColumnFormat, Field, Findings, Flaw, SheetRow, TableSettings};
use crate::support::wording::quoted;
use crate::zone::{Standing, loose_key};

const WANTED_CLASS: &str = "a class number. Give a whole number from 1, or the order of your \
                            labels with --class-order, the highest priority first.";

/// What a row says of a student's priority.
#[derive(Clone, Copy, PartialEq)]
pub enum StatedPriority {
    Class(u64),
    Standing(Standing),
}

/// Where a table gives classes, and how.
pub enum ClassColumns<'s> {
    Numbers(ScaleColumn),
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
    pub fn of(
        table: &PlannedTable,
        settings: &'s TableSettings,
        findings: &mut Findings,
    ) -> Option<Self> {
        if let Some(standings) = StandingColumn::of(table) {
            return Some(Self::Standings(standings));
        }
        let class = table.find(Field::Class);
        if let Some((gender, disability)) = table
            .column(Field::Gender)
            .zip(table.column(Field::Disability))
        {
            return Some(Self::ReddyGoel {
                gender,
                disability,
                fallback: class.map(|class| class.column),
            });
        }
        let (column, classes) = (class?.column, &settings.class_labels);
        if classes.is_empty() {
            let reversed = ColumnFormat::HighestIsBest;
            return Some(Self::Numbers(ScaleColumn::of(
                table, class?, reversed, findings,
            )));
        }
        Some(Self::Labels { column, classes })
    }

    /// The column to blame for a class that is missing.
    pub fn main_column(&self) -> usize {
        match *self {
            Self::Numbers(ScaleColumn { column, .. }) | Self::Labels { column, .. } => column,
            Self::ReddyGoel { gender, .. } => gender,
            Self::Standings(StandingColumn { column, .. }) => column,
        }
    }

    /// What its cells hold, in a word.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Numbers(_) | Self::Labels { .. } | Self::ReddyGoel { .. } => "class",
            Self::Standings(standings) => standings.noun(),
        }
    }

    /// `None` if the row gives no class.
    #[inline]
    pub fn read(&self, row: &SheetRow) -> Result<Option<StatedPriority>, Flaw> {
        let class = match *self {
            Self::Numbers(scale) => class_number(row, scale.column)?.map(|it| scale.apply(it)),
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
                    return Ok(Some(StatedPriority::Class(given)));
                }
                class?
            }
            Self::Standings(ref standings) => {
                return Ok(standings.read(row)?.map(StatedPriority::Standing));
            }
        };
        Ok(class.map(StatedPriority::Class))
    }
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
