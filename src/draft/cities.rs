//! The cities that a problem's rows name.
//!
//! Names that differ only in case, spacing or Unicode form are one city.

use foldhash::HashMap;

use super::fault::{Faults, Refusal};
use super::pointer::RowPointer;
use crate::support::wording::{quoted, suggestion};
use crate::zone::{City, CityIx, Position, RegionIx, StudentIx, loose_key};

/// Beyond this many, a new spelling is worked out each time instead of being remembered.
const MAX_SPELLINGS: usize = 100_000;

/// Where a spelling was seen. The result uses the one that stands last in this list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mention {
    Choice,
    /// A matrix's header, or a center's row that may yet be refused.
    Table,
    Center,
    Entry,
    Parent,
}

#[derive(Clone)]
pub struct CityDraft {
    pub name: String,
    mention: Mention,
    pub position: Option<Position>,
    /// That of a revision's parent, until `written_region` is resolved.
    pub region: Option<RegionIx>,
    pub written_region: Option<String>,
    /// Its row in `cities`.
    pub entry: Option<RowPointer>,
    /// It finds a city that one student lists twice, without a search.
    pub last_lister: Option<StudentIx>,
}

impl CityDraft {
    /// Whether it has a center or an entry in `cities`.
    pub fn exists(&self) -> bool {
        self.mention > Mention::Choice
    }

    pub fn city(&self) -> City {
        City {
            id: self.name.clone(),
            position: self.position,
            region: self.region,
        }
    }
}

#[derive(Clone, Default)]
pub struct CityDrafts {
    pub all: Vec<CityDraft>,
    /// Those of the rows' `region`, which count only if the problem declares regions.
    pub region_faults: Faults,
    by_spelling: HashMap<Box<str>, CityIx>,
    by_key: HashMap<String, CityIx>,
    /// The punctuation that stands in any city's name.
    marks: String,
}

impl CityDrafts {
    #[inline]
    pub fn find(&self, name: &str) -> Option<CityIx> {
        match self.by_spelling.get(name) {
            Some(&city) => Some(city),
            None => self.by_key.get(&loose_key(name)).copied(),
        }
    }

    #[inline]
    pub fn exists(&self, name: &str) -> bool {
        self.find(name)
            .is_some_and(|city| self.all[city.at()].exists())
    }

    pub fn has_mark(&self, mark: &str) -> bool {
        mark.chars().all(|character| self.marks.contains(character))
    }

    /// The message for a name that is no city's.
    pub fn unknown(&self, name: &str) -> String {
        format!(
            "No city is called {}.{} Correct the name, or give the city a center or an entry in \
             cities.",
            quoted(name),
            suggestion(name, self.known_names())
        )
    }

    pub fn known_names(&self) -> impl Iterator<Item = &str> {
        let known = self.all.iter().filter(|city| city.exists());
        known.map(|city| city.name.as_str())
    }

    /// The city of this name, which is added if it is new and there are fewer than `max`.
    #[inline]
    pub fn intern(&mut self, name: &str, mention: Mention, max: usize) -> Result<CityIx, Refusal> {
        let index = match self.by_spelling.get(name) {
            Some(&index) => index,
            None => self.learn(name, max)?,
        };
        let city = &mut self.all[index.at()];
        // Among centers, alphabetical order decides, so that the order of their rows does not.
        let wins_a_tie =
            mention == Mention::Center && city.mention == mention && name < city.name.as_str();
        if mention > city.mention || wins_a_tie {
            city.name = name.to_owned();
            city.mention = mention;
        }
        Ok(index)
    }

    fn learn(&mut self, spelling: &str, max: usize) -> Result<CityIx, Refusal> {
        let next = CityIx(self.all.len() as u32);
        let index = *self.by_key.entry(loose_key(spelling)).or_insert(next);
        if index.at() >= max {
            return Err(Refusal::too_many("cities", max));
        }
        if index == next {
            self.add(spelling);
        }
        if self.by_spelling.len() < MAX_SPELLINGS {
            self.by_spelling.insert(spelling.into(), index);
        }
        Ok(index)
    }

    pub fn alias(&mut self, alias: &str, city: &str) {
        if let Some(city) = self.find(city)
            && self.find(alias).is_none()
            && self.by_spelling.len() < MAX_SPELLINGS
        {
            self.by_key.insert(loose_key(alias), city);
            self.by_spelling.insert(alias.into(), city);
            self.note_marks(alias);
        }
    }

    fn note_marks(&mut self, name: &str) {
        for character in name.chars() {
            let is_mark = character.is_ascii_punctuation() || character == '\n';
            if is_mark && !self.marks.contains(character) {
                self.marks.push(character);
            }
        }
    }

    fn add(&mut self, name: &str) {
        self.note_marks(name);
        self.all.push(CityDraft {
            name: name.to_owned(),
            mention: Mention::Choice,
            position: None,
            region: None,
            written_region: None,
            entry: None,
            last_lister: None,
        });
    }
}
