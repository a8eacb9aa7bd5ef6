//! The lists that a problem declares. Their names are compared as those of cities are.

use crate::draft::fault::{Fault, FaultCode, Faults, Refusal};
use crate::draft::pointer::RowPointer;
use crate::draft::suggester::Suggester;
use crate::support::wording::{listed, quoted};
use crate::zone::{SmallSet, loose_key};

const MAX_PAPERS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclaredList {
    Shifts,
    Papers,
    Facilities,
    Tags,
    Regions,
}

impl DeclaredList {
    /// Those that make a zone an exam.
    pub const ALL: [Self; 3] = [Self::Shifts, Self::Papers, Self::Facilities];

    pub fn key(self) -> &'static str {
        match self {
            Self::Shifts => "shifts",
            Self::Papers => "papers",
            Self::Facilities => "facilities",
            Self::Tags => "tags",
            Self::Regions => "regions",
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Shifts => "shift",
            Self::Papers => "paper",
            Self::Facilities => "facility",
            Self::Tags => "tag",
            Self::Regions => "region",
        }
    }

    pub fn max(self) -> usize {
        match self {
            Self::Shifts | Self::Facilities | Self::Tags | Self::Regions => SmallSet::CAPACITY,
            Self::Papers => MAX_PAPERS,
        }
    }

    fn unknown(self) -> FaultCode {
        match self {
            Self::Shifts => FaultCode::UnknownShift,
            Self::Papers => FaultCode::UnknownPaper,
            Self::Facilities => FaultCode::UnknownFacility,
            Self::Tags => FaultCode::UnknownTag,
            Self::Regions => FaultCode::UnknownRegion,
        }
    }
}

#[derive(Clone)]
pub struct Declared {
    list: DeclaredList,
    pub ids: Vec<String>,
    /// The row of each; none for one that a revision inherits, or that a table only mentions.
    rows: Vec<Option<RowPointer>>,
    by_key: foldhash::HashMap<String, usize>,
    suggester: Suggester,
}

impl Declared {
    pub fn new<'a>(list: DeclaredList, inherited: impl Iterator<Item = &'a str>) -> Self {
        let ids: Vec<String> = inherited.map(str::to_owned).collect();
        Self {
            list,
            rows: vec![None; ids.len()],
            by_key: ids.iter().map(|id| loose_key(id)).zip(0..).collect(),
            ids,
            suggester: Suggester::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_key.get(&loose_key(name)).copied()
    }

    /// The place of the entry that the row adds, or in a revision replaces. `None` for a repeat.
    pub fn declare(
        &mut self,
        id: &str,
        at: RowPointer,
        faults: &mut Faults,
    ) -> Result<Option<usize>, Refusal> {
        let Some(place) = self.find(id) else {
            return self.add(id, Some(at)).map(Some);
        };
        match self.rows[place].replace(at) {
            None => Ok(Some(place)),
            Some(first) => {
                let mut fault = Fault::repeated_id(self.list.noun(), id, first, at);
                if matches!(self.list, DeclaredList::Facilities | DeclaredList::Tags) {
                    fault.pointer = at.pointer();
                }
                faults.add_with(|| fault);
                Ok(None)
            }
        }
    }

    pub fn add(&mut self, id: &str, row: Option<RowPointer>) -> Result<usize, Refusal> {
        let place = self.ids.len();
        if place >= self.list.max() {
            return Err(Refusal::TooLarge(format!(
                "The input has more than {place} {}. Split the exam into parts.",
                self.list.key()
            )));
        }
        self.by_key.insert(loose_key(id), place);
        self.ids.push(id.to_owned());
        self.rows.push(row);
        Ok(place)
    }

    /// The fault for a name that is not declared.
    pub fn unknown(&self, name: &str, pointer: String) -> Fault {
        let ids = || self.ids.iter().map(String::as_str);
        let key = self.list.key();
        let cure = if self.is_empty() {
            format!("Declare it in {key}.")
        } else {
            format!(
                "Correct the name, or add it to {key}, which has {}.",
                listed(ids())
            )
        };
        let message = format!(
            "No {} is called {}.{} {cure}",
            self.list.noun(),
            quoted(name),
            self.suggester.suggest(name, ids())
        );
        Fault::new(self.list.unknown(), pointer, message)
    }
}
