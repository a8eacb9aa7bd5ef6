//! How tables would be read, with all that a person needs to correct it.

use serde::Serialize;
use utoipa::ToSchema;

use super::decide::likely_separator;
use super::{Files, ReadingPlan, Sheet, SheetKind, SheetRow};
use crate::draft::{Accepted, Fault, Faults, Refusal, TableReading};
use crate::support::wording::clipped;
use crate::zone::{NameColumns, Warning};

const SHOWN_ROWS: usize = 8;
const SHOWN_CELLS: usize = 60;
const SHOWN_CHARS: usize = 100;

#[derive(Default, Serialize, ToSchema)]
pub struct Preview {
    /// Each with its `first_rows` and its `fields`.
    pub tables: Vec<TableReading>,
    /// What the job would warn of.
    pub warnings: Vec<Warning>,
    /// The faults for which the same form would be refused.
    pub errors: Vec<Fault>,
    /// The whole plan by which the tables were read. Null if they could not be opened, or if an
    /// option or the given plan is invalid.
    pub plan: Option<ReadingPlan>,
    /// Every sheet or text file that has something in it, be it read or not.
    sheets: Vec<SheetPreview>,
    /// What a plan's table can list.
    lists: Vec<&'static str>,
    /// How many faults there are, with those that are not shown.
    #[serde(skip)]
    fault_count: u64,
}

#[derive(Serialize, ToSchema)]
struct SheetPreview {
    /// What its file was given as, which a plan calls it by.
    file: String,
    /// The file's own name.
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<String>,
    first_rows: Vec<RowPreview>,
}

#[derive(Serialize, ToSchema)]
struct RowPreview {
    row: u32,
    cells: Vec<String>,
}

impl Preview {
    pub fn of(read: Result<Accepted, Refusal>) -> Result<Self, Refusal> {
        let mut preview = Self {
            lists: SheetKind::OF_REVISION.map(SheetKind::name).into(),
            ..Self::default()
        };
        match read {
            Ok(accepted) => {
                (preview.tables, preview.warnings) = (accepted.tables, accepted.warnings)
            }
            Err(Refusal::Invalid(Faults {
                tables,
                shown,
                total,
                ..
            })) => {
                (preview.tables, preview.errors, preview.fault_count) = (tables, shown, total);
            }
            Err(refusal @ (Refusal::Malformed(_) | Refusal::TooLarge(_))) => return Err(refusal),
        }
        for table in &mut preview.tables {
            if table.holds == SheetKind::Students.name() {
                table.name_columns = name_columns(table);
            }
        }
        Ok(preview)
    }

    pub fn into_faults(self) -> Faults {
        let mut faults = Faults::default();
        (faults.tables, faults.shown, faults.total) = (self.tables, self.errors, self.fault_count);
        faults
    }

    pub(super) fn with_plan(mut self, plan: ReadingPlan, files: &Files) -> Self {
        self.plan = Some(plan);
        self.sheets = files
            .sheets()
            .filter(|it| !it.is_empty)
            .map(sheet_preview)
            .collect();
        self
    }
}

fn name_columns(table: &TableReading) -> Vec<String> {
    let headers = Vec::from_iter(table.columns.iter().map(|it| it.header.as_str()));
    let places = NameColumns::places_among(&headers);
    places.iter().map(|&it| headers[it].to_owned()).collect()
}

fn sheet_preview(sheet: &Sheet) -> SheetPreview {
    let row_preview = |row: &SheetRow| {
        let cells =
            (0..row.width().min(SHOWN_CELLS)).map(|at| clipped(&row.legible(at), SHOWN_CHARS));
        RowPreview {
            row: row.number,
            cells: cells.collect(),
        }
    };
    let rows = sheet.top_rows(likely_separator(sheet));
    SheetPreview {
        file: sheet.part.clone(),
        name: sheet.file.clone(),
        sheet: sheet.name.clone(),
        first_rows: rows.iter().take(SHOWN_ROWS).map(row_preview).collect(),
    }
}
