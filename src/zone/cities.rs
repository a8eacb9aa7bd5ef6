//! The cities that a problem's rows name. Names that differ only in case, spacing or Unicode form are one city.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::{City, CityIx, Place, Position, Refusal};

/// Beyond this many, a new spelling is worked out each time instead of being remembered.
const MOST_SPELLINGS: usize = 100_000;

/// Where a spelling was seen. The result uses the one that stands highest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Choice,
    Center,
    Entry,
    Parent,
}

pub struct CityDraft {
    pub name: String,
    source: Source,
    pub position: Option<Position>,
    pub entry: Option<Place>,
    /// The last student to list it, plus one, which finds a city listed twice without a search.
    pub last_lister: usize,
}

impl CityDraft {
    /// Whether it has a center or an entry in `cities`.
    pub fn exists(&self) -> bool {
        self.source > Source::Choice
    }

    pub fn city(&self) -> City {
        City { id: self.name.clone(), position: self.position }
    }
}

#[derive(Default)]
pub struct Cities {
    pub all: Vec<CityDraft>,
    by_spelling: HashMap<Box<str>, CityIx>,
    by_key: HashMap<String, CityIx>,
}

fn key(name: &str) -> String {
    name.nfkc().collect::<String>().to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Cities {
    pub fn find(&self, name: &str) -> Option<CityIx> {
        self.by_key.get(&key(name)).copied()
    }

    pub fn known_names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().filter(|city| city.exists()).map(|city| city.name.as_str())
    }

    #[inline]
    pub fn intern(&mut self, name: &str, source: Source, most: usize) -> Result<CityIx, Refusal> {
        let index = match self.by_spelling.get(name) {
            Some(&index) => index,
            None => self.learn(name, most)?,
        };
        // Among centers the first spelling in alphabetical order wins, so that their order does not matter.
        let city = &mut self.all[index.at()];
        if source > city.source || (source == Source::Center && city.source == source && name < city.name.as_str()) {
            (city.name, city.source) = (name.to_owned(), source);
        }
        Ok(index)
    }

    fn learn(&mut self, name: &str, most: usize) -> Result<CityIx, Refusal> {
        let index = *self.by_key.entry(key(name)).or_insert(CityIx(self.all.len() as u32));
        if index.at() >= most {
            return Err(Refusal::too_many("cities", most));
        }
        if index.at() == self.all.len() {
            let name = name.to_owned();
            self.all.push(CityDraft { name, source: Source::Choice, position: None, entry: None, last_lister: 0 });
        }
        if self.by_spelling.len() < MOST_SPELLINGS {
            self.by_spelling.insert(name.into(), index);
        }
        Ok(index)
    }
}
