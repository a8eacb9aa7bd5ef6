//! What a plan says of one column.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::draft::Basis;
use crate::formats::tables::Field;
use crate::formats::tables::grid::column_at;
use crate::support::wording::quoted;

/// What a word can mean in a column that says whether a row takes part.
pub const IN: &str = "in";
pub const OUT: &str = "out";

/// One use of a column. A column with two fields has two of these.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ColumnPlan {
    /// Its letters. They count only where it has no header, or shares its header with another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub header: String,
    /// As the option `column` names it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>, example = "student")]
    pub field: Option<Field>,
    /// The city, shift, paper, facility or tag that the column is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub of: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<ColumnFormat>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub combine: Option<Combine>,
    /// What a cell with this text is read as: `in` or `out` in a column `active` or `withdrawn`,
    /// and other text elsewhere. Null marks a word that allot asks about.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub words: BTreeMap<String, Option<String>>,
    /// Whether its cells are stored with the job, for lists and printed papers.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keep: bool,
    /// Its turn among the columns that are joined.
    #[serde(skip)]
    pub turn: usize,
    #[serde(skip)]
    pub basis: Option<Basis>,
}

/// How a column's numbers or dates are meant.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ColumnFormat {
    HighestIsBest,
    LowestIsBest,
    DecimalPoint,
    DecimalComma,
    DayFirst,
    MonthFirst,
    LongitudeFirst,
}

/// How the columns of one field make one value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Combine {
    Add,
    Multiply,
    Join,
}

impl ColumnPlan {
    /// The place that its letters give.
    pub fn at(&self) -> Option<usize> {
        column_at(self.column.as_ref()?)
    }

    /// The field that it is read as, if any.
    pub fn read_as(&self) -> Option<Field> {
        self.field.filter(|&field| field != Field::Ignore)
    }

    /// Its header, or else its letters.
    pub fn label(&self) -> String {
        match &self.column {
            Some(letters) if self.header.is_empty() => format!("column {letters}"),
            Some(_) | None => self.header.clone(),
        }
    }

    /// Refuses details that do not go with its field.
    pub fn check(&self) -> Result<(), String> {
        use ColumnFormat::*;
        use Field::*;
        let Some(field) = self.read_as() else {
            return Ok(());
        };
        let fits = |format| match format {
            HighestIsBest | LowestIsBest => matches!(field, Class | Rating | Rank | RankOfCity),
            DecimalPoint | DecimalComma => field == Score,
            DayFirst | MonthFirst => field == Time,
            LongitudeFirst => field == Position,
        };
        if !self.format.is_none_or(fits) {
            return Err(format!("A {field} cannot have that format. Leave it out."));
        }
        if self
            .combine
            .is_some_and(|it| (it == Combine::Join) == field.is_count())
        {
            return Err(
                "Only seats, rooms and students can be added or multiplied, and only \
                        other fields joined."
                    .into(),
            );
        }
        let mut meanings = self.words.values().flatten();
        match meanings.find(|it| field.is_mark() && ![IN, OUT].contains(&it.as_str())) {
            Some(other) => Err(format!("A word means {}. Give in or out.", quoted(other))),
            None => Ok(()),
        }
    }
}
