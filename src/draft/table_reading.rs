//! How the tables of a problem were understood.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// One table of the input.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct TableReading {
    #[schema(example = "zone.xlsx")]
    pub file: String,
    /// Only in a preview: what the file was given as, which a plan calls it by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// What it lists.
    #[schema(example = "students")]
    pub holds: String,
    /// 0 for a table with no header.
    pub header_row: u32,
    /// The rows below the header that are not empty.
    pub rows: u64,
    /// What came of rows or columns that were added up or merged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(example = "12 rows make 4 centers, with 300 seats in all.")]
    pub totals: Option<String>,
    pub columns: Vec<ColumnReading>,
    /// Only in a preview: the first rows, each with a cell for each of `columns`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub first_rows: Vec<Vec<String>>,
    /// Only in a preview: what the option `column` can make of a column of this table.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fields: Vec<String>,
    /// Only in a preview of students: the headers that printouts would take for the name, if kept.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub name_columns: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ColumnReading {
    #[schema(example = "B")]
    pub column: String,
    #[schema(example = "Roll No")]
    pub header: String,
    /// A field as the option `column` names it, or `ignored`.
    #[schema(example = "student")]
    pub read_as: String,
    /// Left out for a column that is ignored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub basis: Option<Basis>,
    /// Present on a column that `keep` names. Its `read_as` is `kept`, unless it is a field too.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub kept: bool,
}

/// Why a column was read as it was, from the surest down: a plan or the option `column` says so,
/// its header does, or allot guessed by its cells.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Basis {
    Option,
    Header,
    Cells,
}
