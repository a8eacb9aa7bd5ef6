//! The options that say how tables are to be read.

use encoding_rs::Encoding;
use serde::Serialize;
use strum::{EnumCount, EnumString, VariantArray, VariantNames};
use utoipa::ToSchema;

use super::field::Field;
use super::words;
use crate::draft::{Draft, FaultCode, Faults, Refusal, Value, one_of};
use crate::formats::tables::grid::cell;
use crate::formats::tables::grid::times::DateOrder;
use crate::formats::tables::grid::workbook::WorkbookReader;
use crate::formats::tables::kind::SheetKind;
use crate::support::wording::{quoted, suggestion};
use crate::zone::{Overrides, PriorityBy, loose_key};

const MAX_MAPPINGS: usize = 1000;
const NUMBERED_FIELDS: [fn(u32) -> Field; 3] =
    [Field::Choice, Field::NumberedPaper, Field::NumberedShift];
/// Women and men, each with and without a disability.
const REDDY_GOEL_CLASSES: u32 = 4;

/// Each of the [`TableSettings`], as queries and forms spell it.
#[derive(Clone, Copy, EnumCount, EnumString, VariantNames)]
#[strum(serialize_all = "snake_case")]
enum SettingName {
    Column,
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

/// Which row counts of a student who has several: by a column of times, or else by their order. A
/// city that a student lists twice then keeps its better place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum OnRepeat {
    First,
    Latest,
}

/// What the user said that one header means.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub header: String,
    /// The header's [`loose_key`].
    pub key: String,
    /// The only kind of table that it is for, if the user named one.
    only_in: Option<SheetKind>,
    to: MappedTo,
}

#[derive(Clone, Copy, Debug)]
enum MappedTo {
    /// Whatever names the rows of the table that has the header.
    Id,
    Field(Field),
}

/// How the tables of one request are to be read.
#[derive(Clone, Debug, Default)]
pub struct TableSettings {
    pub mappings: Vec<Mapping>,
    /// Each label's [`loose_key`], and its class.
    pub class_labels: foldhash::HashMap<String, u32>,
    /// Whether gender and disability give the classes, as they do for Reddy and Goel.
    pub reddy_goel_classes: bool,
    /// As it was given. The draft judges it.
    pub number_of_classes: Option<String>,
    /// Where a column of scores or times gives the classes.
    pub priority_by: Option<PriorityBy>,
    pub date_order: Option<DateOrder>,
    /// `None` where a repeat is a fault.
    pub on_repeat: Option<OnRepeat>,
    /// Whether the numbers under the cities are scores, and not ranks.
    pub higher_is_better: bool,
    pub encoding: Option<&'static Encoding>,
    /// For the schools that have none of their own.
    pub max_per_center: Option<u32>,
    pub min_per_center: Option<u32>,
    /// Whether each table's reading has its first rows, which must never be stored.
    pub is_preview: bool,
    /// Whether the columns and sheets of shifts, papers and needs are read.
    pub is_exam: bool,
    /// Whether the columns and sheets of schools are read, and whether students' positions are.
    pub has_schools: bool,
    pub has_homes: bool,
    /// Whether a table of schools is there, be it read or not.
    pub lists_schools: bool,
    /// Whether a table of rooms is read, so that a center needs no seats of its own.
    pub has_rooms: bool,
    /// Whether the facilities were listed before any center or room could name one.
    pub has_facility_list: bool,
    /// Whether all centers are taken to be in one city, since no student could choose among
    /// several.
    pub is_one_city: bool,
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
        for (name, text) in own {
            if let Err(message) = settings.set(&name, &text) {
                let pointer = format!("/options/{name}");
                faults.add(FaultCode::InvalidOption, pointer, message);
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
            SettingName::Column => self.add_mapping(text)?,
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

    fn add_mapping(&mut self, text: &str) -> Result<(), String> {
        let names: Vec<&str> = Field::mappable().map(|field| field.entry().name).collect();
        let cure = format!(
            "Give HEADER=FIELD, where FIELD is id, choice1, paper1, shift1 and so on, or one of \
             {}.",
            names.join(", ")
        );
        let Some((header, name)) = text.rsplit_once('=') else {
            return Err(format!("column is {}. {cure}", quoted(text)));
        };
        let to = match MappedTo::named(name) {
            Some(to) if self.mappings.len() < MAX_MAPPINGS => to,
            _ => {
                let hint = suggestion(name, names);
                return Err(format!("There is no field {}.{hint} {cure}", quoted(name)));
            }
        };
        if let MappedTo::Field(field) = to {
            self.is_exam |= field.entry().is_of_exam;
        }
        let (only_in, header) = scoped(header);
        let key = loose_key(header);
        let is_replaced = |earlier: &Mapping| {
            earlier.key == key && earlier.only_in == only_in && !earlier.to.goes_with(to)
        };
        self.mappings.retain(|earlier| !is_replaced(earlier));
        self.mappings.push(Mapping {
            header: header.trim().to_owned(),
            key,
            only_in,
            to,
        });
        Ok(())
    }

    fn set_class_order(&mut self, text: &str) -> Result<(), String> {
        let wrong = || {
            format!(
                "class_order has an empty label or one twice: {}. Give the labels from the highest \
                 priority down, with commas between classes and | between the labels of one class.",
                quoted(text)
            )
        };
        self.class_labels.clear();
        for (labels, class) in text.split(',').zip(1..) {
            for label in labels.split('|') {
                if label.trim().is_empty() {
                    return Err(wrong());
                }
                let earlier = self.class_labels.insert(loose_key(label), class);
                if earlier.is_some() {
                    return Err(wrong());
                }
            }
        }
        Ok(())
    }

    /// What the user said that this header means, in a table of this kind. What they said of this
    /// kind alone wins.
    pub fn mapped_fields(&self, header: &str, kind: SheetKind) -> Vec<Field> {
        if self.mappings.is_empty() {
            return Vec::new();
        }
        let key = loose_key(header);
        let fields_for = |only_in: Option<SheetKind>| -> Vec<Field> {
            let mappings = self.mappings.iter();
            let own = mappings.filter(|it| it.key == key && it.only_in == only_in);
            own.filter_map(|mapping| mapping.to.field_in(kind))
                .collect()
        };
        let own = fields_for(Some(kind));
        if own.is_empty() {
            fields_for(None)
        } else {
            own
        }
    }

    /// Whether a header that means `field` counts, in a table of this kind.
    pub fn reads(&self, field: Field, kind: SheetKind) -> bool {
        if field.is_standing() {
            return self.priority_by.map(Field::standing) == Some(field);
        }
        if kind.is_of_schools() {
            return true;
        }
        if field == Field::School {
            return self.has_schools;
        }
        let is_of_home = matches!(field, Field::Latitude | Field::Longitude | Field::MaxTripKm);
        if kind == SheetKind::Students && is_of_home {
            return self.has_homes;
        }
        self.is_exam || kind == SheetKind::Allotments || !field.entry().is_of_exam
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

/// `students:City` is the header "City" in the students alone.
fn scoped(header: &str) -> (Option<SheetKind>, &str) {
    if let Some((list, own)) = header.split_once(':')
        && let Some(&kind) = SheetKind::VARIANTS.iter().find(|kind| kind.name() == list)
    {
        return (Some(kind), own);
    }
    (None, header)
}

impl MappedTo {
    fn field_in(self, kind: SheetKind) -> Option<Field> {
        match self {
            Self::Id => Some(Field::id_of(kind)),
            Self::Field(field) => field.belongs_to(kind).then_some(field),
        }
    }

    /// Whether one column can be both. If not, the later mapping replaces the earlier.
    fn goes_with(self, other: Self) -> bool {
        let stands_alone = |to: Self| match to {
            Self::Id => false,
            Self::Field(field) => field == Field::Ignore || field.number().is_some(),
        };
        !stands_alone(self) && !stands_alone(other)
    }

    fn named(name: &str) -> Option<Self> {
        let key = words::key(name);
        if key == "id" {
            return Some(Self::Id);
        }
        for numbered in NUMBERED_FIELDS {
            if let Some(number) = key.strip_prefix(numbered(1).entry().name)
                && let Ok(number @ 1..) = number.parse()
            {
                return Some(Self::Field(numbered(number)));
            }
        }
        // JSON has "papers" and "shifts".
        let is_named = |field: &Field| {
            let own = words::key(field.entry().name);
            key == own || (field.entry().is_of_exam && key == own + "s")
        };
        Some(Self::Field(Field::mappable().find(is_named)?))
    }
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
