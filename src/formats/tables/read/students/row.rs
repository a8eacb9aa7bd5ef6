//! What one row says of a student, and its way into the draft.

use std::borrow::Cow;

use super::choices::{ChoiceColumns, ListedCity, close_up};
use super::classes::{ClassColumns, StatedPriority};
use super::profiles::ProfileColumns;
use crate::draft::{
    CellAddress, Draft, FaultCode, GivenStanding, Listing, PositionRow, Refusal, StudentRow, Value,
    pointer_step,
};
use crate::formats::tables::read::kept_columns::KeptColumns;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::position_columns::{
    PositionColumns, max_trip_km, real_as_value, school_in,
};
use crate::formats::tables::read::schools::SchoolCities;
use crate::formats::tables::{Field, Findings, Flaw, SheetRow, TableSettings, TableShape, cell};
use crate::support::wording::counted;
use crate::zone::{Owner, ProfileIx, RecordField, StudentField};

/// Further names get a message with no suggestion.
const MAX_UNKNOWN_CITIES: usize = 100;

/// The one city that each new student lists, where no column holds choices.
#[derive(Clone)]
pub enum ImpliedCity<'s> {
    /// The zone has no other.
    Sole(String),
    OfSchool(&'s SchoolCities),
}

/// Where one table keeps what.
pub struct StudentColumns<'s> {
    pub id: usize,
    pub shape: TableShape,
    pub classes: Option<ClassColumns<'s>>,
    pub choices: Option<ChoiceColumns>,
    pub pin: Option<usize>,
    pub school: Option<usize>,
    pub position: PositionColumns,
    pub max_trip_km: Option<usize>,
    pub implied_city: Option<ImpliedCity<'s>>,
    pub profile: ProfileColumns,
    pub kept: KeptColumns,
}

/// What the cells of one row, or of several, say of a student.
pub struct StudentCells<'r> {
    pub id: Cow<'r, str>,
    pub class: Option<StatedPriority>,
    pub pin: Option<Cow<'r, str>>,
    pub school: Option<Cow<'r, str>>,
    /// Boxed, since most lists have none, and these cells are moved for each of millions of rows.
    pub position: Option<Box<PositionRow<'static>>>,
    pub max_trip_km: Option<f64>,
    pub cities: Vec<ListedCity<'r>>,
}

impl<'s> StudentColumns<'s> {
    pub fn of(
        table: &PlannedTable,
        settings: &'s TableSettings,
        draft: &mut Draft,
        findings: &mut Findings,
    ) -> Self {
        Self {
            id: table.id,
            shape: table.shape,
            classes: ClassColumns::of(table, settings, findings),
            choices: ChoiceColumns::of(table),
            pin: table.column(Field::Pin),
            school: table.column(Field::School),
            position: PositionColumns::of(table),
            max_trip_km: table.column(Field::MaxTripKm),
            implied_city: None,
            profile: ProfileColumns::of(table, draft),
            kept: KeptColumns::of(table, Owner::Students, draft),
        }
    }

    pub fn has_choice_scores(&self) -> bool {
        self.choices.as_ref().is_some_and(ChoiceColumns::has_scores)
    }

    /// Whether it says where students are to sit.
    pub fn places(&self) -> bool {
        self.choices.is_some() || self.pin.is_some()
    }

    pub fn have_classes(layouts: &[Self]) -> bool {
        layouts.iter().any(|columns| columns.classes.is_some())
    }

    /// Whether each row has all that there is to say of its student.
    pub fn have_whole_students(layouts: &[Self]) -> bool {
        let have_classes = Self::have_classes(layouts);
        layouts.iter().all(|columns| {
            let has_all_choices = (columns.choices.is_some() || columns.implied_city.is_some())
                && columns.shape == TableShape::Id;
            has_all_choices && columns.classes.is_some() == have_classes
        })
    }

    #[inline]
    pub fn read<'r>(
        &'r self,
        row: &'r SheetRow,
        draft: &mut Draft,
        memory: &mut RowMemory,
    ) -> Result<StudentCells<'r>, Flaw> {
        let id = row.id(self.id)?;
        if id.is_empty() {
            let message = "The row has no student's id. Give one in every row, or delete the row.";
            return Err(Flaw::at(self.id, FaultCode::MissingField, message));
        }
        let class = self.class(row, draft)?;
        let pin = self.pin(row, draft)?;
        let school = school_in(row, self.school, draft)?;
        let cities = match (&self.choices, &self.implied_city) {
            (Some(choices), _) => choices.read(row, draft)?,
            (None, Some(implied)) if !draft.had_student(&id) => vec![ListedCity {
                name: self.implied(implied, school.as_deref(), draft)?,
                rank: 1,
                column: self.id,
            }],
            (None, _) => Vec::new(),
        };
        if let Some(city) = cities.iter().find(|city| !draft.knows_city(&city.name)) {
            return Err(memory.unknown_city(city, draft));
        }
        self.kept.read(row, &id, draft)?;
        let mut position = None;
        if self.position.column().is_some() {
            position = Some(Box::new(self.position.read(row)?)).filter(|it| !it.is_absent());
        }
        Ok(StudentCells {
            id,
            class,
            pin,
            school,
            position,
            max_trip_km: max_trip_km(row, self.max_trip_km)?,
            cities,
        })
    }

    #[inline]
    fn implied<'r>(
        &self,
        implied: &'r ImpliedCity,
        school: Option<&str>,
        draft: &Draft,
    ) -> Result<Cow<'r, str>, Flaw> {
        match (implied, school) {
            (ImpliedCity::Sole(city), _) => Ok(city.into()),
            (ImpliedCity::OfSchool(cities), Some(school)) => {
                Ok(cities.require(school, self.school, draft)?.into())
            }
            (ImpliedCity::OfSchool(_), None) => {
                let message = "The student has no school to take a city from. Fill it in.";
                let column = self.school.unwrap_or(self.id);
                Err(Flaw::at(column, FaultCode::MissingField, message))
            }
        }
    }

    #[inline]
    fn class(&self, row: &SheetRow, draft: &Draft) -> Result<Option<StatedPriority>, Flaw> {
        let Some(classes) = &self.classes else {
            return Ok(None);
        };
        let class = classes.read(row)?;
        // Of a student's several rows, one is enough to give the class. A revision may keep it.
        if class.is_none() && self.shape == TableShape::Id && !draft.is_revision() {
            return Err(self.no_class());
        }
        Ok(class)
    }

    #[inline]
    fn pin<'r>(&self, row: &'r SheetRow, draft: &Draft) -> Result<Option<Cow<'r, str>>, Flaw> {
        let Some(column) = self.pin else {
            return Ok(None);
        };
        let center = row.id(column)?;
        if cell::is_placeholder(&center) && !draft.knows_center(&center) {
            return Ok(None);
        }
        Ok(Some(center))
    }

    pub fn no_class(&self) -> Flaw {
        let noun = self.classes.as_ref().map_or("class", ClassColumns::noun);
        let message = format!(
            "The student has no {noun}. Fill it in, or delete the row if it is not a student's."
        );
        let column = self.classes.as_ref().map(ClassColumns::main_column);
        Flaw::near(column, FaultCode::MissingField, message)
    }
}

impl StudentCells<'_> {
    /// For when all the student's choices are in. `columns` are those of the table that gave them.
    #[inline]
    pub fn settle_choices(
        &mut self,
        columns: &StudentColumns,
        draft: &Draft,
        memory: &mut RowMemory,
    ) {
        let is_listed_in_turn = matches!(
            columns.choices,
            Some(ChoiceColumns::Numbered(_) | ChoiceColumns::OneCell(_))
        );
        if memory.drops_repeats {
            let listed = self.cities.len();
            let mut seen = foldhash::HashSet::default();
            self.cities.sort_by_key(|city| city.rank);
            self.cities
                .retain(|city| seen.insert(draft.find_city(&city.name)));
            memory.repeaters += u64::from(self.cities.len() < listed);
        }
        if columns.has_choice_scores() || (memory.drops_repeats && is_listed_in_turn) {
            close_up(&mut self.cities);
        }
    }

    /// Gives the student to the draft. `address` tells the cell of each of `cities`, by its place.
    /// `has_choices` says whether the tables have columns for them.
    #[inline]
    pub fn submit(
        &self,
        profile: ProfileIx,
        has_choices: bool,
        draft: &mut Draft,
        address: impl Fn(usize) -> CellAddress,
    ) -> Result<(), Refusal> {
        let earlier_faults = draft.faults().shown.len();
        let ranks = self.cities.iter().map(|city| {
            let name = Value::Text(Cow::Borrowed(&city.name));
            (name, Value::Count(city.rank))
        });
        let pinned_center = match &self.pin {
            Some(center) => Value::Text(Cow::Borrowed(center)),
            None => Value::Absent,
        };
        let (class, standing) = match self.class {
            Some(StatedPriority::Class(class)) => (Value::Count(class), GivenStanding::Absent),
            Some(StatedPriority::Standing(standing)) => {
                (Value::Absent, GivenStanding::Read(standing))
            }
            None => (Value::Absent, GivenStanding::Absent),
        };
        // In a row that only changes a student, blank choices are no change.
        let preferences = if self.cities.is_empty() && (!has_choices || self.class.is_none()) {
            Listing::Neither(Value::Absent)
        } else {
            Listing::Map(ranks)
        };
        draft.student(StudentRow {
            max_trip_km: real_as_value(self.max_trip_km),
            id: Value::Text(Cow::Borrowed(&self.id)),
            class,
            standing,
            preferences,
            pinned_center,
            pin_key: StudentField::PinnedCenter.key(),
            profile,
            school: match &self.school {
                Some(school) => Value::Text(Cow::Borrowed(school)),
                None => Value::Absent,
            },
            position: self.position.as_deref().cloned().unwrap_or_default(),
        })?;
        // A pointer names a choice by its city, and only here is that city's cell still known.
        for fault in &mut draft.faults().shown[earlier_faults..] {
            if let Some(place) = self.city_at(&fault.pointer) {
                fault.cell = address(place);
            }
        }
        Ok(())
    }

    /// The place of the city that a pointer ends in. Of one that stands twice, it is the later.
    fn city_at(&self, pointer: &str) -> Option<usize> {
        self.cities.iter().rposition(|city| {
            let ending = format!("/preferences{}", pointer_step(&city.name));
            pointer.ends_with(&ending)
        })
    }
}

/// What reading keeps from row to row.
pub struct RowMemory {
    /// The message for each unknown city, since finding the nearest name is too slow for each row.
    messages: foldhash::HashMap<String, String>,
    /// Whether a city that a student lists twice keeps its better place.
    drops_repeats: bool,
    /// The students who did that.
    repeaters: u64,
}

impl RowMemory {
    pub fn new(settings: &TableSettings) -> Self {
        Self {
            messages: foldhash::HashMap::default(),
            drops_repeats: settings.on_repeat.is_some(),
            repeaters: 0,
        }
    }

    pub fn warn(&self, findings: &mut Findings) {
        if self.repeaters > 0 {
            let students = counted(self.repeaters, "student");
            let message = format!("{students} listed a city twice, and its better place counts.");
            findings.assume(message);
        }
    }

    fn unknown_city(&mut self, city: &ListedCity, draft: &Draft) -> Flaw {
        let name = city.name.as_ref();
        if self.messages.len() < MAX_UNKNOWN_CITIES && !self.messages.contains_key(name) {
            let message = draft.unknown_city(name);
            self.messages.insert(name.to_owned(), message);
        }
        let message = match self.messages.get(name) {
            Some(message) => message,
            None => "No city has this name. Correct it.",
        };
        Flaw::at(city.column, FaultCode::UnknownCity, message)
    }
}
