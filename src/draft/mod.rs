//! A problem while it is being read: rows go in, and a valid zone or all its faults come out.

mod centers;
mod cities;
mod draw;
mod exam;
mod fault;
mod finish;
pub mod footprint;
mod letterhead;
mod limits;
mod no_choices;
mod option_warnings;
mod origins;
mod own_columns;
mod partial;
mod pointer;
mod regions;
mod requests;
mod rerun;
mod revision;
mod rows;
mod schools;
mod standings;
mod strays;
mod suggester;
mod table_reading;
mod value;
mod whole_zone;

pub use draw::SEED_POINTER;
pub use exam::DeclaredList;
pub use fault::{CellAddress, Fault, FaultCode, Faults, Refusal};
pub use footprint::{Footprint, MemoryGrant};
pub use limits::Limits;
pub use no_choices::SOLE_CITY;
pub use option_warnings::option_warnings;
pub use own_columns::{MAX_OWN_CELL_BYTES, split_headers};
pub use pointer::{RowPointer, pointer_step};
pub use requests::RequestName;
pub use rerun::with_options;
pub use revision::{RelocationRow, Removal};
pub use rows::{
    CenterRow, CityRow, ClosureRow, PaperRow, PositionRow, RegionRow, RoomClosureRow, RoomRow,
    SchoolRow, ShiftRow, StudentRow, one_of, set_option,
};
pub use standings::GivenStanding;
pub use table_reading::{Basis, ColumnReading, TableReading};
pub use value::{Given, Items, Listing, Value};

use self::centers::CenterDrafts;
use self::cities::{CityDrafts, Mention};
use self::exam::ExamDraft;
use self::letterhead::LetterheadDraft;
use self::own_columns::OwnDraft;
use self::revision::Revision;
use self::schools::SchoolDrafts;
use self::standings::Standings;
use crate::support::wording::suggestion;
use crate::zone::{
    Choice, CityIx, DistanceFrom, Exam, Letterhead, Names, OnShortage, Options, Overrides,
    StudentIx, Students, Warning, Zone,
};

const MAX_IGNORED_KEYS: usize = 8;
const MAX_IGNORED_KEY_CHARS: usize = 100;

/// A valid zone, with what the board should hear about its input.
#[derive(Debug)]
pub struct Accepted {
    pub zone: Zone,
    pub warnings: Vec<Warning>,
    pub tables: Vec<TableReading>,
}

/// Takes rows in any order. What a row says of other rows is checked by [`Draft::finish`].
#[derive(Clone)]
pub struct Draft<'p> {
    limits: Limits,
    pub footprint: Footprint,
    overrides: Overrides,
    faults: Faults,
    options: Options,
    declared_classes: Option<u32>,
    standings: Standings,
    cities: CityDrafts,
    centers: CenterDrafts,
    exam: ExamDraft,
    schools: SchoolDrafts,
    students: Students,
    own: OwnDraft,
    letterhead: LetterheadDraft,
    /// How each student's preferences were given, which a fault's pointer must follow.
    list_forms: Vec<ListForm>,
    /// The students whose row has no class, and no earlier one to keep.
    classless: Vec<StudentIx>,
    /// Whether any student's row has `preferences`, be it an empty list.
    has_preferences: bool,
    /// The new students of a revision whose row has neither preferences nor a pin.
    late_without_list: Vec<StudentIx>,
    pins: Vec<Pin>,
    /// The center that each of `pins` names.
    pinned_centers: Names,
    /// Those of the row that is being read. It is kept only to save allocations.
    choices: Vec<Choice>,
    revision: Option<Revision<'p>>,
    /// Cities at 0, 0, which is how spreadsheets often say "no position".
    at_sea: Vec<CityIx>,
    doubts: Vec<Warning>,
    ignored_keys: Vec<String>,
    /// What the ignored keys may have meant.
    hints: String,
}

/// A `pinned_center`, held until every center has been read.
#[derive(Clone)]
struct Pin {
    student: StudentIx,
    key: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum ListForm {
    List,
    Map,
    /// The row already has a fault, so an empty list draws no second one.
    Faulty,
}

impl Draft<'_> {
    pub fn new(limits: Limits, overrides: Overrides) -> Self {
        let mut draft = Self::blank(limits, overrides);
        draft.take_requests();
        draft
    }

    fn blank(limits: Limits, overrides: Overrides) -> Self {
        Self {
            limits,
            footprint: Footprint::default(),
            overrides,
            faults: Faults::default(),
            options: Options::default(),
            declared_classes: None,
            standings: Standings::default(),
            cities: CityDrafts::default(),
            centers: CenterDrafts::default(),
            exam: ExamDraft::new(&Exam::default(), &[]),
            schools: SchoolDrafts::new(&[]),
            students: Students::default(),
            own: OwnDraft::default(),
            letterhead: LetterheadDraft::new(&Letterhead::default()),
            list_forms: Vec::new(),
            classless: Vec::new(),
            has_preferences: false,
            late_without_list: Vec::new(),
            pins: Vec::new(),
            pinned_centers: Names::default(),
            choices: Vec::new(),
            revision: None,
            at_sea: Vec::new(),
            doubts: Vec::new(),
            ignored_keys: Vec::new(),
            hints: String::new(),
        }
    }

    pub fn with_footprint(self, footprint: Footprint) -> Self {
        Self { footprint, ..self }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn faults(&mut self) -> &mut Faults {
        &mut self.faults
    }

    /// Whether the city has a center or an entry so far.
    #[inline]
    pub fn knows_city(&self, name: &str) -> bool {
        self.cities.exists(name)
    }

    pub fn find_city(&self, name: &str) -> Option<CityIx> {
        self.cities.find(name)
    }

    pub fn city_names(&self) -> impl Iterator<Item = &str> {
        self.cities.known_names()
    }

    /// Lets choices give a city by another name, unless that is a city's own.
    pub fn alias_city(&mut self, alias: &str, city: &str) {
        self.cities.alias(alias, city);
    }

    /// Whether the options so far are such that every city needs a position.
    pub fn needs_positions(&self) -> bool {
        self.options_so_far().on_shortage == OnShortage::NearestCity
    }

    pub fn seats_by_distance(&self) -> bool {
        self.options_so_far().seats_by_distance()
    }

    /// Whether the options so far measure anything from students' homes.
    pub fn reads_homes(&self) -> bool {
        let options = self.options_so_far();
        options.seats_by_distance() || options.distance_from == DistanceFrom::Home
    }

    /// The zone's city, if it has just one.
    pub fn sole_city(&self) -> Option<&str> {
        let mut names = self.city_names();
        names.next().filter(|_| names.next().is_none())
    }

    fn options_so_far(&self) -> Options {
        let mut options = self.options.clone();
        for (name, text) in &self.overrides {
            // A faulty one is reported when the draft is finished.
            _ = set_option(&mut options, name, &Value::Text(text.into()));
        }
        options
    }

    pub fn knows_center(&self, id: &str) -> bool {
        self.centers.find(id).is_some()
    }

    /// Whether any city's name may hold this punctuation.
    pub fn has_city_with(&self, mark: &str) -> bool {
        self.cities.has_mark(mark)
    }

    /// The message for a name that is no city's.
    pub fn unknown_city(&self, name: &str) -> String {
        self.cities.unknown(name)
    }

    /// Has the city exist, even if no center comes to be in it.
    pub fn admit_city(&mut self, name: &str) -> Result<(), Refusal> {
        if name.len() <= self.limits.id_bytes {
            self.cities
                .intern(name, Mention::Table, self.limits.cities)?;
        }
        Ok(())
    }

    /// Notes a key of a row that is not read. Its value is never looked at.
    pub fn ignore(&mut self, key: &str, known: &[&str]) {
        let is_noted = self.ignored_keys.iter().any(|seen| seen == key);
        if is_noted || self.ignored_keys.len() >= MAX_IGNORED_KEYS {
            return;
        }
        let shown = key.chars().take(MAX_IGNORED_KEY_CHARS);
        self.ignored_keys.push(shown.collect());
        // A misspelt key would silently change the problem, so its warning says what was meant.
        self.hints.push_str(&suggestion(key, known.iter().copied()));
    }

    /// Notes a known key that counts for nothing in this problem, unless `keep` has stored it.
    fn note_idle_key(&mut self, key: &str, cure: &str) {
        if !self.own.has_column(key) {
            self.ignored_keys.push(key.into());
            self.hints += &format!(" To have \"{key}\" read, {cure}.");
        }
    }
}
