//! All that the user said of how tables are to be read: a plan, and the options that edit it.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use foldhash::HashMap;
use serde::Serialize;
use strum::{EnumCount, EnumString, VariantArray, VariantNames};
use utoipa::ToSchema;

use super::mappings::Mappings;
use super::{ColumnPlan, ReadingPlan, TablePlan, text};
use crate::draft::{Draft, FaultCode, Faults, Refusal, Value, one_of};
use crate::formats::tables::grid::workbook::WorkbookReader;
use crate::formats::tables::{DateOrder, Field, SheetKind, cell};
use crate::support::wording::{quoted, suggestion};
use crate::zone::{Overrides, PriorityBy, loose_key};

/// Women and men, each with and without a disability.
const REDDY_GOEL_CLASSES: u32 = 4;
const PLAN: &str = "plan";

/// Each of the [`TableSettings`], as queries and forms spell it.
#[derive(Clone, Copy, EnumCount, EnumString, VariantNames)]
#[strum(serialize_all = "snake_case")]
enum SettingName {
    Plan,
    Sheet,
    Column,
    Word,
    RowPerPaper,
    ClassOrder,
    #[strum(serialize = "paper_classes")]
    ReddyGoelClasses,
    NumberOfClasses,
    PriorityBy,
    DateOrder,
    Exam,
    OnRepeat,
    HigherIsBetter,
    Encoding,
    MaxPerCenter,
    MinPerCenter,
}

impl SettingName {
    /// Whether a plan has it among its `settings`. The others edit its tables.
    fn is_in_plan(self) -> bool {
        use SettingName::*;
        !matches!(self, Plan | Sheet | Column | Word | RowPerPaper)
    }
}

/// Which row counts of a student who has several: by a column of times, or else by their order. A
/// city that a student lists twice then keeps its better place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum OnRepeat {
    First,
    Latest,
}

/// How the tables of one request are to be read.
#[derive(Clone, Debug, Default)]
pub struct TableSettings {
    /// The tables that the user's plan and the option `sheet` place.
    pub tables: Vec<TablePlan>,
    /// What that plan says of each header, by its [`loose_key`]. It holds for any other table of
    /// the same list too.
    pub known_headers: HashMap<(SheetKind, String), Vec<ColumnPlan>>,
    pub mappings: Mappings,
    /// The settings below as a plan has them.
    pub given: BTreeMap<String, serde_json::Value>,
    /// Each label's [`loose_key`], and its class.
    pub class_labels: HashMap<String, u32>,
    /// Whether gender and disability give the classes, as they do for Reddy and Goel.
    pub reddy_goel_classes: bool,
    /// As it was given. The draft judges it.
    pub number_of_classes: Option<String>,
    /// Where a column of scores or times gives the classes.
    pub priority_by: Option<PriorityBy>,
    pub date_order: Option<DateOrder>,
    /// `None` where a repeat is a fault.
    pub on_repeat: Option<OnRepeat>,
    pub has_row_per_paper: bool,
    /// Whether the numbers under the cities are scores, and not ranks.
    pub higher_is_better: bool,
    pub encoding: Option<&'static Encoding>,
    /// For the schools that have none of their own.
    pub max_per_center: Option<u32>,
    pub min_per_center: Option<u32>,
    /// Whether the columns and sheets of shifts, papers and needs are asked for.
    pub is_exam: bool,
    /// Whether the sheet Options asks for the schools.
    pub has_schools: bool,
    /// Whether each table's reading has its first rows, which must never be stored.
    pub is_preview: bool,
    /// Whether other files are read under the same mappings, so that these tables need not use
    /// them all.
    pub are_shared: bool,
    pub workbook_reader: WorkbookReader,
}

impl TableSettings {
    /// The options that [`Self::set`] takes.
    pub const NAMES: [&str; SettingName::COUNT] = *SettingName::VARIANTS.first_chunk().unwrap();

    /// Takes its own options out of `options`.
    pub fn take(options: &mut Overrides) -> Result<Self, Refusal> {
        let mut settings = Self::default();
        let mut faults = Faults::default();
        let own = options.extract_if(.., |(name, _)| Self::NAMES.contains(&name.as_str()));
        let mut own: Overrides = own.collect();
        // The others win over the plan.
        own.sort_by_key(|(name, _)| name != PLAN);
        for (name, text) in own {
            match settings.set(&name, &text) {
                Ok(()) => {}
                Err(why) if name == PLAN => faults.add(FaultCode::InvalidPlan, "/plan".into(), why),
                Err(why) => faults.add(FaultCode::InvalidOption, format!("/options/{name}"), why),
            }
        }
        faults.or_accept(settings)
    }

    /// An error says what is wrong, and the cure.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let Ok(setting) = name.parse() else {
            return Err(format!("There is no option {}.", quoted(name)));
        };
        match setting {
            SettingName::Plan => self.set_plan(ReadingPlan::parse(text)?)?,
            SettingName::Sheet => self.add_sheet(text)?,
            SettingName::Column => self.mappings.add_column(text)?,
            SettingName::Word => self.mappings.add_word(text)?,
            SettingName::RowPerPaper => self.has_row_per_paper = switch(name, text)?,
            SettingName::ClassOrder => self.set_class_order(text)?,
            SettingName::ReddyGoelClasses => self.reddy_goel_classes = switch(name, text)?,
            SettingName::Exam => self.is_exam |= switch(name, text)?,
            SettingName::NumberOfClasses => self.number_of_classes = Some(text.to_owned()),
            SettingName::PriorityBy => self.priority_by = Some(word(name, text)?),
            SettingName::DateOrder => self.date_order = Some(word(name, text)?),
            SettingName::OnRepeat => self.on_repeat = Some(word(name, text)?),
            SettingName::HigherIsBetter => self.higher_is_better = switch(name, text)?,
            SettingName::Encoding => self.encoding = Some(encoding(text)?),
            SettingName::MaxPerCenter => self.max_per_center = batch_size(name, text)?,
            SettingName::MinPerCenter => self.min_per_center = batch_size(name, text)?,
        }
        if setting.is_in_plan() {
            let value = text.parse::<bool>().map_or(text.into(), Into::into);
            self.given.insert(name.to_owned(), value);
        }
        if let (Some(least), Some(most)) = (self.min_per_center, self.max_per_center)
            && least > most
        {
            return Err(Draft::crossed_limits(least, most));
        }
        if self.reddy_goel_classes && !self.class_labels.is_empty() {
            let message = "class_order and paper_classes both say what the classes are. Keep one.";
            return Err(message.into());
        }
        Ok(())
    }

    fn set_plan(&mut self, plan: ReadingPlan) -> Result<(), String> {
        let is_in_plan = |name: &&str| name.parse().is_ok_and(SettingName::is_in_plan);
        let names: Vec<&str> = Self::NAMES.into_iter().filter(is_in_plan).collect();
        for (name, value) in &plan.settings {
            if !names.contains(&name.as_str()) {
                let hint = suggestion(name, names.iter().copied());
                let (name, names) = (quoted(name), names.join(", "));
                return Err(format!(
                    "A plan has no setting {name}.{hint} Give any of {names}."
                ));
            }
            if value.is_array() || value.is_object() || value.is_null() {
                return Err(format!(
                    "Give the plan's {name} as its flag takes it, in one string."
                ));
            }
            self.set(name, value.as_str().unwrap_or(&value.to_string()))?;
        }
        for table in plan.tables.iter().rev() {
            self.known_headers.extend(headers_of(table));
        }
        self.tables = plan.tables;
        Ok(())
    }

    /// `SHEET=LIST`.
    fn add_sheet(&mut self, text: &str) -> Result<(), String> {
        let Some((sheet, list)) = text.rsplit_once('=') else {
            let text = quoted(text);
            return Err(format!(
                "sheet is {text}. Give SHEET=LIST, as in Halls=centers."
            ));
        };
        let key = Some(loose_key(sheet));
        let is_replaced = |earlier: &TablePlan| earlier.sheet.as_deref().map(loose_key) == key;
        self.tables.retain(|earlier| !is_replaced(earlier));
        self.tables.push(TablePlan {
            list: text::list::named(list)?,
            sheet: Some(sheet.trim().to_owned()),
            ..TablePlan::default()
        });
        Ok(())
    }

    fn set_class_order(&mut self, text: &str) -> Result<(), String> {
        self.class_labels.clear();
        for (labels, class) in text.split(',').zip(1..) {
            for label in labels.split('|').map(loose_key) {
                if label.is_empty() || self.class_labels.insert(label, class).is_some() {
                    return Err(format!(
                        "class_order has an empty label or one twice: {}. Give the labels from the \
                         highest priority down, with commas between classes and | between the \
                         labels of one class.",
                        quoted(text)
                    ));
                }
            }
        }
        Ok(())
    }

    /// For files that the plan was not made for. It then says only what their headers mean.
    pub fn for_other_files(mut self) -> Self {
        self.tables.clear();
        self
    }

    /// Whether the user gave any column a field that passes a test.
    pub fn states(&self, is_wanted: impl Fn(Field) -> bool) -> bool {
        let flagged = self.mappings.columns.iter().filter_map(|it| it.field);
        let planned = self.tables.iter().flat_map(TablePlan::entries);
        let mut fields = flagged.chain(planned.filter_map(|it| it.field));
        fields.any(is_wanted)
    }

    /// The classes that the options imply, whether or not each has a student.
    pub fn implied_classes(&self) -> Option<u32> {
        if self.reddy_goel_classes {
            Some(REDDY_GOEL_CLASSES)
        } else {
            self.class_labels.values().copied().max()
        }
    }
}

/// What a table's headers mean in its list, and in those that only name its rows.
fn headers_of(table: &TablePlan) -> HashMap<(SheetKind, String), Vec<ColumnPlan>> {
    let mut headers: HashMap<_, Vec<ColumnPlan>> = HashMap::default();
    let Some(own) = table.list else {
        return headers;
    };
    let names_rows = |kind: &&SheetKind| kind.is_removal() || **kind == SheetKind::Allotments;
    for column in table.entries().iter().filter(|it| !it.header.is_empty()) {
        let mut kinds = vec![own];
        if own.is_required() && column.field == Some(Field::id_of(own)) {
            kinds.extend(Field::id_of(own).kinds().iter().filter(names_rows));
        }
        for kind in kinds {
            let entries = headers.entry((kind, loose_key(&column.header)));
            entries.or_default().push(column.clone());
        }
    }
    headers
}

fn encoding(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        format!(
            "encoding is {}. Give one such as windows-1251, shift_jis, gbk or iso-8859-2.",
            quoted(label)
        )
    })
}

/// A form sends a field that was left blank too.
fn batch_size(name: &str, text: &str) -> Result<Option<u32>, String> {
    match text.trim().parse() {
        Ok(students @ 1..) => Ok(Some(students)),
        Err(_) if text.trim().is_empty() => Ok(None),
        Ok(_) | Err(_) => Err(format!(
            "{name} is {}. Give a whole number from 1.",
            quoted(text)
        )),
    }
}

fn switch(name: &str, text: &str) -> Result<bool, String> {
    cell::yes_or_no(text).ok_or_else(|| format!("{name} is {}. Give true or false.", quoted(text)))
}

fn word<Word: Copy + Serialize + VariantArray>(name: &str, text: &str) -> Result<Word, String> {
    let value = Value::Text(text.into());
    one_of(&value).map_err(|wanted| format!("{name} is {value}. Give {wanted}."))
}
