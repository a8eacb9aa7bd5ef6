//! Schools and positions while they are being read.
//!
//! A row's `school` counts only if the problem has `schools`, and its position and `max_trip_km`
//! only then or where the options measure from homes. Either may come last, so these fields and
//! their faults are held until every row is in.

mod checks;
mod resolve;
mod rolls;

pub use checks::{check_schools, schoolless_warning};

use super::exam::WrittenNames;
use super::fault::Faults;
use super::pointer::RowPointer;
use super::suggester::Suggester;
use crate::zone::{NameIndex, Names, School, SchoolIx, canonical, loose_key};

/// Bars from a school's row, or from a table of pairs.
#[derive(Clone)]
pub struct WrittenBars {
    /// A place in [`SchoolDrafts::mentions`].
    pub school: SchoolIx,
    pub centers: WrittenNames,
    pub pointer: String,
    /// Whether they take the place of those that the school has.
    pub are_all: bool,
}

#[derive(Clone)]
pub struct SchoolDrafts {
    pub all: Vec<School>,
    /// The row that last changed each; none for one that a revision inherits as it was.
    pub rows: Vec<Option<RowPointer>>,
    by_id: foldhash::HashMap<String, SchoolIx>,
    /// By the [`loose_key`] of an id or a name. `None` where several schools share it.
    by_label: foldhash::HashMap<String, Option<SchoolIx>>,
    /// Whether a row of schools could not be read, so that an unknown code may be its.
    pub are_incomplete: bool,
    /// The names that rows have given. Until the end, a row's school is a place among these.
    mentions: Names,
    mention_index: NameIndex,
    pub bars: Vec<WrittenBars>,
    /// Those of the centers' and students' `school`, and of their positions.
    pub school_faults: Faults,
    pub position_faults: Faults,
    /// Those of `max_trip_km`, and whether any row has given one.
    pub trip_faults: Faults,
    pub has_trip_limits: bool,
    /// The keys of those fields that rows have given.
    pub given_keys: Vec<&'static str>,
    /// The schools, centers and students at 0, 0.
    pub at_sea: u64,
    /// Whether any source of options has said what `within_city` is.
    pub is_way_stated: bool,
    suggester: Suggester,
}

impl SchoolDrafts {
    /// `inherited` are those of a revision's parent, which keep their places, as mentions too.
    pub fn new(inherited: &[School]) -> Self {
        let mentions = Names::default();
        let mut drafts = Self {
            all: Vec::new(),
            rows: Vec::new(),
            by_id: foldhash::HashMap::default(),
            by_label: foldhash::HashMap::default(),
            are_incomplete: false,
            mention_index: NameIndex::new(&mentions),
            mentions,
            bars: Vec::new(),
            school_faults: Faults::default(),
            position_faults: Faults::default(),
            trip_faults: Faults::default(),
            has_trip_limits: false,
            given_keys: Vec::new(),
            at_sea: 0,
            is_way_stated: false,
            suggester: Suggester::default(),
        };
        for school in inherited {
            drafts.mention(&school.id);
            drafts.add(school.clone(), None);
        }
        drafts
    }

    pub fn find(&self, id: &str) -> Option<SchoolIx> {
        self.by_id.get(&*canonical(id)).copied()
    }

    /// The one school that has this id or name, whatever its case and spacing.
    pub fn find_loosely(&self, text: &str) -> Option<SchoolIx> {
        self.find(text)
            .or_else(|| *self.by_label.get(&loose_key(text))?)
    }

    pub fn add(&mut self, school: School, row: Option<RowPointer>) {
        let index = SchoolIx(self.all.len() as u32);
        self.by_id.insert(canonical(&school.id).into_owned(), index);
        for label in std::iter::once(&school.id).chain(&school.name) {
            let owner = self.by_label.entry(loose_key(label)).or_insert(Some(index));
            *owner = owner.filter(|&first| first == index);
        }
        self.all.push(school);
        self.rows.push(row);
    }

    #[inline]
    pub fn mention(&mut self, name: &str) -> SchoolIx {
        SchoolIx(self.mention_index.intern(&mut self.mentions, name) as u32)
    }

    pub fn note_key(&mut self, key: &'static str) {
        if !self.given_keys.contains(&key) {
            self.given_keys.push(key);
        }
    }
}
