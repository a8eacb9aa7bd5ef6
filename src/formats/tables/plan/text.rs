//! A plan as the JSON that a person edits.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{ReadingPlan, TablePlan, VERSION};
use crate::formats::tables::{Field, SheetKind};
use crate::support::wording::{printable, quoted, suggestion};

/// Twice the sheets of a workbook.
const MAX_TABLES: usize = 400;
const MAX_HEADER_ROWS: usize = 4;

impl ReadingPlan {
    /// The text of a plan's file, which an editor or a shell on Windows may have saved.
    pub fn decode(bytes: &[u8]) -> String {
        encoding_rs::UTF_8.decode(bytes).0.into_owned()
    }

    /// An error says what is wrong, where, and the cure.
    pub fn parse(text: &str) -> Result<Self, String> {
        // serde would take a list for the keys in their order.
        let object = serde_json::from_str::<serde_json::Map<_, _>>(text);
        let mut plan: Self = object
            .and_then(|_| serde_json::from_str(text))
            .map_err(|error| {
                let error = printable(&error.to_string());
                format!(
                    "The plan cannot be read: {error}. Correct it, or make one with allot plan."
                )
            })?;
        if plan.version != VERSION || plan.tables.len() > MAX_TABLES {
            return Err(format!(
                "This release reads plans of version {VERSION}, with up to {MAX_TABLES} tables. \
                 Make one with allot plan."
            ));
        }
        for (table, number) in plan.tables.iter_mut().zip(1..) {
            let wrong = |why| format!("Table {number} of the plan is wrong. {why}");
            table.check().map_err(wrong)?;
            for (turn, column) in table.columns.iter_mut().flatten().enumerate() {
                column.turn = turn;
            }
        }
        Ok(plan)
    }

    /// With a line for each column.
    pub fn to_text(&self) -> String {
        let table = |table: &TablePlan| {
            let columns = None;
            let mut text = json(&TablePlan {
                columns,
                ..table.clone()
            });
            if let Some(columns) = &table.columns {
                let lines: Vec<String> = columns.iter().map(json).collect();
                text.pop();
                text += &format!(",\"columns\":[\n    {}\n  ]}}", lines.join(",\n    "));
            }
            text
        };
        let tables: Vec<String> = self.tables.iter().map(table).collect();
        format!(
            "{{\"version\":{},\"settings\":{},\"tables\":[\n  {}\n]}}\n",
            self.version,
            json(&self.settings),
            tables.join(",\n  ")
        )
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

impl TablePlan {
    fn check(&self) -> Result<(), String> {
        let header_rows = self.header_rows.as_deref().unwrap_or_default();
        let rows = [&[0], header_rows, self.first_row.as_slice()].concat();
        if header_rows.len() > MAX_HEADER_ROWS || !rows.is_sorted_by(|a, b| a < b) {
            return Err(format!(
                "Give up to {MAX_HEADER_ROWS} header_rows in rising order from 1, and any \
                 first_row after them."
            ));
        }
        let is_separator = |it: char| it.is_ascii() && !"\0\"\r\n".contains(it);
        if !self.separator.is_none_or(is_separator) {
            return Err("Give a separator such as \",\", \";\" or \"\\t\".".into());
        }
        for column in self.entries() {
            let wrong = |why| format!("See its column {}. {why}", quoted(&column.label()));
            if column.at().is_none() && (column.column.is_some() || column.header.is_empty()) {
                return Err(wrong(
                    "Give its header, or its letters as \"column\".".into(),
                ));
            }
            column.check().map_err(wrong)?;
            if let Some((field, kind)) = column.field.zip(self.list)
                && !field.belongs_to(kind)
            {
                let fields = Field::menu(kind).join(", ");
                let list = kind.name();
                return Err(wrong(format!(
                    "The {list} have no {field}. Give one of {fields}."
                )));
            }
        }
        Ok(())
    }
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
        Self::named(&String::deserialize(text)?).map_err(as_clause)
    }
}

/// serde puts the line and the column after it.
fn as_clause<E: Error>(sentence: String) -> E {
    E::custom(sentence.trim_end_matches('.'))
}

/// What a table lists. `None` is for a sheet that is not read.
pub mod list {
    use super::*;

    const IGNORE: &str = "ignore";

    pub fn named(name: &str) -> Result<Option<SheetKind>, String> {
        let name = name.trim().to_lowercase().replace("centre", "center");
        let names = SheetKind::OF_REVISION.map(SheetKind::name);
        if name == IGNORE || names.contains(&name.as_str()) {
            return Ok(SheetKind::named(&name));
        }
        Err(format!(
            "There is no list {}.{} Give {IGNORE}, or one of {}.",
            quoted(&name),
            suggestion(&name, names),
            names.join(", ")
        ))
    }

    pub fn serialize<S: Serializer>(list: &Option<SheetKind>, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(list.map_or(IGNORE, SheetKind::name))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(text: D) -> Result<Option<SheetKind>, D::Error> {
        named(&String::deserialize(text)?).map_err(as_clause)
    }
}
