//! All that work on one part: branch and bound, and on a hard part its helpers too.

use std::time::Instant;

use super::annealing::Annealing;
use super::branch_and_bound::{Found, Search};
use super::lagrangian_bound::LagrangianBound;
use super::neighborhoods::Neighborhoods;
use super::pools::{Grain, Pooled};
use crate::solver::market::{Cost, Plan};

/// One annealing for each. The hot one suits a few classes, and the cool one thousands.
const HEATS: [f64; 2] = [0.3, 0.02];
/// A hard part seldom gets a proof where its cities times its classes are more.
const MAX_PROVABLE_SIZE: u64 = 500;
/// A search that closed this part of its gap in one slice is on its way to a proof.
const PROMISING_PART: Cost = 16;
/// Its helpers then get this part of a slice between them. Their units of work take longer than its
/// own, and it would wait for them.
const HELPERS_PART: u64 = 2;

pub struct Portfolio<'m> {
    pub pooled: &'m Pooled<'m>,
    pub search: Search<'m>,
    /// The best plan, while that costs more than the search accepts.
    nearest: Found,
    /// The search's bound before its latest slice.
    earlier_bound: Cost,
    /// `None` until they are called.
    helpers: Option<Vec<Helper<'m>>>,
}

enum Helper<'m> {
    Bound(LagrangianBound<'m>),
    Annealing(Box<Annealing<'m>>),
    Neighborhoods(Box<Neighborhoods<'m>>),
}

impl Helper<'_> {
    fn is_done(&self) -> bool {
        match self {
            Self::Bound(bound) => bound.is_done(),
            Self::Annealing(annealing) => annealing.is_done(),
            Self::Neighborhoods(neighborhoods) => neighborhoods.is_done(),
        }
    }

    fn best(&self) -> Option<&Found> {
        match self {
            Self::Bound(_) => None,
            Self::Annealing(annealing) => Some(annealing.best()),
            Self::Neighborhoods(neighborhoods) => neighborhoods.best(),
        }
    }
}

enum PortfolioMember<'t, 'm> {
    Search(&'t mut Search<'m>),
    Helper(&'t mut Helper<'m>),
}

/// Members share nothing during their turns, so any number of cores gives one result.
pub struct Turn<'t, 'm> {
    member: PortfolioMember<'t, 'm>,
    work: u64,
}

impl Turn<'_, '_> {
    pub fn run(&mut self) {
        match &mut self.member {
            PortfolioMember::Search(search) => search.run(self.work),
            PortfolioMember::Helper(Helper::Bound(bound)) => bound.run(self.work),
            PortfolioMember::Helper(Helper::Annealing(annealing)) => annealing.run(self.work),
            PortfolioMember::Helper(Helper::Neighborhoods(neighborhoods)) => {
                neighborhoods.run(self.work)
            }
        }
    }
}

impl<'m> Portfolio<'m> {
    /// Looks for plans that cost at most `limit`. `start` is a valid plan of cities, of any cost.
    pub fn new(pooled: &'m Pooled<'m>, start: &Plan, limit: Cost, deadline: Instant) -> Self {
        let start = Found::spread(pooled, start);
        let mut search = Search::new(pooled, limit, deadline);
        search.learn(&start);
        Self {
            pooled,
            search,
            nearest: start,
            earlier_bound: 0,
            helpers: None,
        }
    }

    pub fn best(&self) -> &Found {
        self.search.best().unwrap_or(&self.nearest)
    }

    /// Does nothing if they are there, or come too late.
    pub fn call_helpers(&mut self) {
        if self.helpers.is_some() || self.search.is_done() {
            return;
        }
        let pooled = self.pooled;
        let deadline = self.search.deadline;
        let start = self.best();
        let mut helpers = Vec::new();
        if !pooled.has_several_papers() {
            helpers.push(Helper::Bound(LagrangianBound::new(pooled, &start.plan)));
        }
        // Annealing knows nothing of rules 4 and 6, which bind once centers are told apart.
        let has_centers = pooled.cities.iter().any(|it| it.grain == Grain::Centers);
        for heat in HEATS {
            helpers.push(if has_centers {
                let neighborhoods = Neighborhoods::new(pooled, start, heat.to_bits(), deadline);
                Helper::Neighborhoods(Box::new(neighborhoods))
            } else {
                Helper::Annealing(Box::new(Annealing::new(pooled, start, heat)))
            });
        }
        self.helpers = Some(helpers);
    }

    /// A turn for each member who has work left. The search gets the whole `slice`.
    pub fn turns<'t>(&'t mut self, slice: u64) -> Vec<Turn<'t, 'm>> {
        if self.search.is_done() {
            return Vec::new();
        }
        let bound = self.search.bound();
        let rise = bound - std::mem::replace(&mut self.earlier_bound, bound);
        let is_promising = rise > (self.best().cost - bound) / PROMISING_PART;
        let market = self.pooled.unsplit;
        let classes = market.groups.last().map_or(0, |group| group.class);
        let is_small = market.seats.len() as u64 * u64::from(classes) <= MAX_PROVABLE_SIZE;

        let helpers = self.helpers.iter_mut().flatten();
        let helpers = helpers.filter(|helper| !helper.is_done());
        let helpers: Vec<PortfolioMember> = helpers.map(PortfolioMember::Helper).collect();

        // Helpers who share one slice leave a core to a search that may yet end in a proof.
        let shared_slice = slice / helpers.len().max(1) as u64;
        let work = if is_small {
            shared_slice
        } else if is_promising {
            shared_slice / HELPERS_PART
        } else {
            slice
        };
        let mut turns = vec![Turn {
            member: PortfolioMember::Search(&mut self.search),
            work: slice,
        }];
        turns.extend(helpers.into_iter().map(|member| Turn { member, work }));
        turns
    }

    /// Tells every member of the best plan, and the search of the best bound.
    pub fn confer(&mut self) {
        let Some(helpers) = self.helpers.as_mut().filter(|_| !self.search.is_done()) else {
            return;
        };
        let found = helpers.iter().filter_map(Helper::best);
        let Some(found) = found.min_by_key(|found| found.cost).cloned() else {
            return;
        };
        self.search.learn(&found);
        let best = self.search.best().cloned().unwrap_or(found);
        self.nearest.clone_from(&best);
        for helper in helpers {
            match helper {
                Helper::Bound(bound) => self.search.learn_bound(bound.bound()),
                Helper::Annealing(annealing) => annealing.learn(&best),
                Helper::Neighborhoods(neighborhoods) => neighborhoods.learn(&best),
            }
        }
    }
}
