//! The formats of a result, and which writer each has.

use std::io::{self, Write};

use serde::Deserialize;
use strum::{EnumCount, EnumString, IntoStaticStr, VariantArray};
use utoipa::ToSchema;

use super::export::{ListFormat, write_result_workbook, write_roll_workbook, write_separated};
use super::json::write_result;
use super::report;
use crate::outcome::{Origin, Outcome, Selection};
use crate::rules::Summary;

// Each converts to and from the extension of its files.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Deserialize,
    ToSchema,
    EnumCount,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Format {
    Json,
    Csv,
    Tsv,
    Xlsx,
    Html,
}

impl Format {
    pub const ALL: [Self; Self::COUNT] = *Self::VARIANTS.first_chunk().unwrap();

    pub fn extension(self) -> &'static str {
        self.into()
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Format::Json => "application/json",
            Format::Csv => "text/csv; charset=utf-8",
            Format::Tsv => "text/tab-separated-values; charset=utf-8",
            Format::Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            Format::Html => "text/html; charset=utf-8",
        }
    }

    /// `None` unless some of the students can be listed in it.
    pub fn of_lists(self) -> Option<ListFormat> {
        match self {
            Format::Csv => Some(ListFormat::CSV),
            Format::Tsv => Some(ListFormat::Separated(b'\t')),
            Format::Xlsx => Some(ListFormat::Workbook),
            Format::Json | Format::Html => None,
        }
    }

    pub fn has_rolls(self) -> bool {
        self.of_lists().is_some()
    }

    pub fn write_result(
        self,
        outcome: &Outcome,
        summary: &Summary,
        origin: Option<&Origin>,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        let publication = origin.and_then(|origin| origin.publication.as_ref());
        match self {
            Format::Json => write_result(outcome, summary, publication, out),
            Format::Csv | Format::Tsv => {
                self.write_roll(outcome, Selection::default(), origin, out)
            }
            Format::Xlsx => write_result_workbook(outcome, summary, origin, out),
            Format::Html => report::write(outcome, summary, origin, out),
        }
    }

    /// In CSV, unless this is another format that [`Format::has_rolls`].
    pub fn write_roll(
        self,
        outcome: &Outcome,
        selection: Selection,
        origin: Option<&Origin>,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        match self.of_lists().unwrap_or(ListFormat::CSV) {
            ListFormat::Workbook => write_roll_workbook(outcome, selection, origin, out),
            ListFormat::Separated(by) => write_separated(outcome, selection, origin, by, out),
        }
    }
}
