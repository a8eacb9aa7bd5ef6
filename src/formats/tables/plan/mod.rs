//! How tables are to be read, as plain data that a user can see, correct and keep.
//!
//! What a user's plan leaves out is open, and `decide` fills it in.

mod columns;
mod mappings;
mod settings;
mod text;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use self::columns::{ColumnFormat, ColumnPlan, Combine, IN, OUT};
pub use self::mappings::by_key;
pub use self::settings::{OnRepeat, TableSettings};
use super::SheetKind;

/// The only version of a plan so far.
const VERSION: u32 = 1;

/// How the tables of a problem are read. allot decides whatever it leaves out.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ReadingPlan {
    pub version: u32,
    /// The form's fields that say how tables are read, such as `class_order`.
    #[schema(value_type = Object)]
    pub settings: BTreeMap<String, serde_json::Value>,
    pub tables: Vec<TablePlan>,
}

impl Default for ReadingPlan {
    fn default() -> Self {
        Self {
            version: VERSION,
            settings: BTreeMap::new(),
            tables: Vec::new(),
        }
    }
}

/// Where one table stands, and what its columns hold.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct TablePlan {
    /// What it lists, or `ignore` for a sheet that is not read.
    #[serde(with = "text::list")]
    #[schema(value_type = String, example = "students")]
    pub list: Option<SheetKind>,
    /// What its file is given as: `workbook`, `students`, or `students 2` for a second such file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// Between the cells of a text file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<char>,
    /// Empty for a table with no header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header_rows: Option<Vec<u32>>,
    /// The first row that is read, where that is not the one after the header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_row: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<TableShape>,
    /// A column that has no entry here is not read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<Vec<ColumnPlan>>,
}

/// What one row stands for. Only `row_per_paper` is a choice: the others follow from the columns.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub enum TableShape {
    #[serde(rename = "row_per_id")]
    Id,
    #[serde(rename = "row_per_choice")]
    Choice,
    #[serde(rename = "row_per_paper")]
    Paper,
    #[serde(rename = "row_per_room")]
    Room,
    #[serde(rename = "row_per_shift")]
    Shift,
}

impl TablePlan {
    pub fn entries(&self) -> &[ColumnPlan] {
        self.columns.as_deref().unwrap_or_default()
    }
}
