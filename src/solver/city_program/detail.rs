//! How closely a program looks at one city.

use std::collections::BTreeSet;

use crate::seats::CenterSeats;
use crate::solver::index::KindIx;
use crate::solver::model::{Applicant, Kinds};

/// Each level holds more of the rules, and no level rules out a valid allotment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// Centers with like wings count as one, and bars are hidden.
    #[default]
    Pools,
    /// Rules 1 to 3 hold exactly, and rule 5 for each guard.
    Centers,
    /// So do rules 4 and 6.
    Exact,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Pools, Self::Centers, Self::Exact];

    pub fn next(self) -> Option<Self> {
        match self {
            Self::Pools => Some(Self::Centers),
            Self::Centers => Some(Self::Exact),
            Self::Exact => None,
        }
    }

    /// Beyond this many columns for one city, CBC seldom ends.
    fn max_columns(self) -> usize {
        match self {
            Self::Pools => usize::MAX,
            Self::Centers => 6000,
            Self::Exact => 600,
        }
    }
}

/// Rule 5 for those who are turned away at this class or a higher one, and at this rank or a
/// better one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guard {
    pub class: u32,
    pub rank: u32,
}

impl Guard {
    pub fn of(claim: Applicant) -> Self {
        Self {
            class: claim.class,
            rank: claim.rank,
        }
    }

    pub fn protects(self, applicant: Applicant) -> bool {
        applicant.class <= self.class && applicant.rank <= self.rank
    }

    pub fn is_above(self, applicant: Applicant) -> bool {
        self.class < applicant.class && self.rank <= applicant.rank
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Detail {
    pub level: Level,
    pub guards: BTreeSet<Guard>,
}

/// Students whom a city's rows cannot tell apart.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CategoryKey {
    /// It is 0 but at the exact level.
    pub class: u32,
    pub kind: KindIx,
    /// Whether each guard is above them.
    pub below: Vec<bool>,
}

impl Detail {
    /// An applicant as far as this level sees it.
    pub fn seen(&self, kinds: &Kinds, applicant: Applicant) -> Applicant {
        match self.level {
            Level::Pools => Applicant {
                kind: kinds.blurred(applicant.kind),
                ..applicant
            },
            Level::Centers | Level::Exact => applicant,
        }
    }

    pub fn category_of(&self, seen: Applicant) -> CategoryKey {
        let guards = self.guards.iter();
        CategoryKey {
            class: if self.level == Level::Exact {
                seen.class
            } else {
                0
            },
            kind: seen.kind,
            below: guards.map(|guard| guard.is_above(seen)).collect(),
        }
    }

    /// Whether the city's rows stay small enough for these applicants.
    pub fn is_affordable(
        &self,
        kinds: &Kinds,
        centers: &[CenterSeats],
        applicants: impl Iterator<Item = Applicant>,
    ) -> bool {
        if self.level == Level::Pools {
            return true;
        }
        let applicants: BTreeSet<Applicant> = applicants.collect();
        let category_of = |applicant| self.category_of(self.seen(kinds, applicant));
        let categories: BTreeSet<CategoryKey> = applicants.into_iter().map(category_of).collect();
        let mut columns = 0;
        for category in categories {
            let papers = kinds.get(category.kind).papers.len();
            for center in centers {
                columns += match kinds.ways(category.kind, center) {
                    Some(ways) => ways.len(),
                    None if self.level == Level::Exact => return false,
                    None => papers * kinds.shift_count * center.wings.len(),
                };
                if columns > self.level.max_columns() {
                    return false;
                }
            }
        }
        true
    }
}
