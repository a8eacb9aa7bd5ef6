//! The least unallotted weight and then the least penalty, under rule 5. Every zone takes this one
//! search, and so does its seat plan.

#[cfg(test)]
pub mod alone;
mod annealing;
mod branch_and_bound;
mod branching;
mod cutoff_places;
mod history;
mod lagrangian_bound;
mod neighborhoods;
mod pools;
mod portfolio;
mod proof;
mod reduction;
mod resolution;
mod ties;
mod tree;
mod whole_numbers;

use std::ops::ControlFlow;

use self::branch_and_bound::Search;
use self::portfolio::{Portfolio, Turn};
pub use self::proof::{PartProof, ProofStep};
use self::reduction::Reduction;
pub use self::resolution::{Problem, Resolution};
pub use self::ties::Ties;
use crate::solver::index::{IxVec, NodeIx, PartIx};
use crate::solver::layout::Placements;
use crate::solver::market::{Cost, Plan};
use crate::support::parallel;

/// The work between two reports: a few milliseconds at first, and a few tenths of a second later.
const FIRST_SLICE: u64 = 1 << 20;
const MAX_SLICE: u64 = 1 << 25;

/// A part that is unproven after this much work, a second or two, gets helpers.
const WORK_BEFORE_HELP: u64 = 1 << 26;
/// Annealing has then found what it can, and better plans take knowing each student's center.
const WORK_BEFORE_CENTERS: u64 = 3 << 26;
/// The most arcs with which a part has all its centers told apart: at its first doubt, and once it
/// has had that work.
const SMALL_PART: usize = 20_000;
const LARGE_PART: usize = 150_000;

/// Hears how the search goes, and may end it.
pub trait Listener {
    /// A plan that costs less than all before it, and is valid as far as its pools tell. If it has
    /// no layout in some cities, the listener makes it a plan that has, and returns those cities.
    fn found(&mut self, plan: &mut Plan, placements: &Placements) -> Vec<NodeIx>;
    /// No valid plan costs less than `bound`. `work` has been done since the last call.
    fn bounded(&mut self, bound: Cost, work: u64) -> ControlFlow<()>;
    /// Whether it wants to hear why the last plan is the cheapest, or why there is none.
    fn wants_proof(&self, _: &Conclusion) -> bool {
        false
    }
    /// It hears only of a proof that is whole.
    fn proved(&mut self, _: &[PartProof]) {}
}

/// How [`minimize`] ended.
pub enum Conclusion {
    /// The last plan is the cheapest.
    Proven(Ties),
    /// These cities allow no plan within the limit.
    Impossible(Vec<NodeIx>),
    /// The search is over, and a valid plan may or may not exist at its bound.
    Undecided,
    Interrupted,
}

/// Improves `plan`, a valid one, toward the cheapest of those within the problem's limit.
pub fn minimize(
    problem: Problem,
    plan: &mut Plan,
    resolution: &mut Resolution,
    listener: &mut impl Listener,
) -> Conclusion {
    let mut work_done = 0;
    loop {
        let seen = resolution.clone();
        let reduction = Reduction::new(problem, &seen);
        let pooled = reduction.pooled_parts();
        let mut portfolios = IxVec::default();
        for (pooled, start) in pooled.iter().zip(reduction.project(plan)) {
            portfolios.push(Portfolio::new(
                pooled,
                &start,
                problem.limit,
                problem.deadline,
            ));
        }
        let mut searches = Searches {
            problem,
            reduction: &reduction,
            portfolios,
            fixed_cost: reduction.fixed_cost(),
            resolution,
        };
        if let Some(conclusion) = searches.run(plan, &mut work_done, listener) {
            if listener.wants_proof(&conclusion)
                && let Some(parts) = searches.prove()
            {
                listener.proved(&parts);
            }
            return conclusion;
        }
    }
}

/// A plan that is as `plan` in the cities that turn anyone away, and sends the others where the
/// problem has seats. Or else the cities that lack them.
pub fn reroute(problem: Problem, plan: &Plan) -> Result<Plan, Vec<NodeIx>> {
    let resolution = Resolution::new(problem.market, &[plan]);
    let reduction = Reduction::new(problem, &resolution);
    reduction.lift(&reduction.project(plan))
}

/// A portfolio for each part of one reduction.
struct Searches<'r> {
    problem: Problem<'r>,
    reduction: &'r Reduction<'r>,
    portfolios: IxVec<PartIx, Portfolio<'r>>,
    fixed_cost: Cost,
    resolution: &'r mut Resolution,
}

impl<'r> Searches<'r> {
    /// Improves `plan` until there is a conclusion. `None` once the resolution has changed.
    fn run(
        &mut self,
        plan: &mut Plan,
        work_done: &mut u64,
        listener: &mut impl Listener,
    ) -> Option<Conclusion> {
        let market = self.problem.market;
        let mut cost = market.total(plan);
        let mut reported_cost = cost;
        let mut slice = FIRST_SLICE;
        loop {
            for portfolio in self.portfolios.iter_mut() {
                // With several papers, a first dive is slow.
                let haste = if portfolio.pooled.has_several_papers() {
                    4
                } else {
                    1
                };
                if haste * *work_done >= WORK_BEFORE_HELP {
                    portfolio.call_helpers();
                }
            }
            let work = self.advance(slice);
            *work_done += work;
            slice = (2 * slice).min(MAX_SLICE);

            let impossible = self.impossible_cities();
            if !impossible.is_empty() {
                return Some(Conclusion::Impossible(impossible));
            }
            let mut sees_more = false;
            if self.best_cost() < reported_cost {
                reported_cost = self.best_cost();
                let (lifted, has_refined) = self.report(listener);
                sees_more = has_refined;
                if let Some(cheaper) = lifted.filter(|lifted| market.total(lifted) < cost) {
                    cost = market.total(&cheaper);
                    *plan = cheaper;
                }
            }
            if slice < MAX_SLICE && !sees_more {
                sees_more |= self.tighten_ahead();
            }
            let bound = self.bound();
            let go_on = listener.bounded(bound, work);
            if cost == bound && self.searches().all(Search::is_proven) {
                return Some(Conclusion::Proven(self.ties()));
            }
            if go_on.is_break() {
                return Some(Conclusion::Interrupted);
            }
            if self.resolve_doubts(*work_done) || sees_more {
                return None;
            }
            if self.searches().all(Search::is_done) {
                return Some(Conclusion::Undecided);
            }
        }
    }

    /// The proof of each part, or that of one which has no plan.
    fn prove(&mut self) -> Option<Vec<PartProof<'r>>> {
        let mut parts = Vec::new();
        for (part, portfolio) in self.reduction.parts.iter().zip(self.portfolios.iter_mut()) {
            parts.push((part, &mut portfolio.search, None));
        }
        if let Some(at) = parts
            .iter()
            .position(|(_, search, _)| search.is_impossible())
        {
            parts = vec![parts.swap_remove(at)];
        }
        parallel::for_each(&mut parts, |(part, search, proof)| {
            *proof = search.prove(&part.cities);
        });
        parts.into_iter().map(|(.., proof)| proof).collect()
    }

    fn searches(&self) -> impl Iterator<Item = &Search<'_>> {
        self.portfolios.iter().map(|portfolio| &portfolio.search)
    }

    /// Gives each unfinished part its turns, side by side. Returns the work of their searches.
    fn advance(&mut self, slice: u64) -> u64 {
        let before: u64 = self.searches().map(Search::work).sum();
        let portfolios = self.portfolios.iter_mut();
        let mut turns: Vec<Turn> = portfolios.flat_map(|it| it.turns(slice)).collect();
        parallel::for_each(&mut turns, Turn::run);
        self.portfolios.iter_mut().for_each(Portfolio::confer);
        self.searches().map(Search::work).sum::<u64>() - before
    }

    /// Hands the parts' best plans to the listener. Returns the valid plan that they come to, if
    /// any, and whether the resolution has changed.
    fn report(&mut self, listener: &mut impl Listener) -> (Option<Plan>, bool) {
        let mut plans = IxVec::default();
        let mut placements = self.problem.market.seats.map(|_| Vec::new());
        for (part, portfolio) in self.reduction.parts.iter().zip(self.portfolios.iter()) {
            let best = &portfolio.best().plan;
            plans.push(portfolio.pooled.merged(best, u32::saturating_add));
            for (&city, placed) in part.cities.iter().zip(portfolio.pooled.placed(best)) {
                placements[city] = placed;
            }
        }
        let mut lifted = match self.reduction.lift(&plans) {
            Ok(lifted) => lifted,
            Err(crowded) => return (None, self.resolution.widen(&crowded)),
        };
        let misfits = listener.found(&mut lifted, &placements);
        let mut sees_more = false;
        for city in misfits {
            sees_more |= match self.reduction.place_of(city) {
                Some((part, own_node)) => self.refine(part, own_node),
                None => self.resolution.tighten(city),
            };
        }
        (Some(lifted), sees_more)
    }

    /// Tightens the cities that the plans now being searched would overfill. A first plan can be
    /// long in coming where students take several seats. Returns whether there were any.
    fn tighten_ahead(&mut self) -> bool {
        let is_slow = |it: &Portfolio| !it.search.is_done() && it.pooled.has_several_papers();
        if !self.portfolios.iter().any(is_slow) {
            return false;
        }
        let plans = self.portfolios.iter_mut().map(|portfolio| {
            let plan = portfolio.search.present_plan();
            let plan = plan.unwrap_or_else(|| portfolio.best().plan.clone());
            portfolio.pooled.merged(&plan, u32::saturating_add)
        });
        let crowded = self.reduction.lift(&plans.collect()).err();
        crowded.is_some_and(|crowded| self.resolution.widen(&crowded))
    }

    /// Tells apart more centers where that could close open branches, or lead to better plans.
    /// Returns whether it did.
    fn resolve_doubts(&mut self, work_done: u64) -> bool {
        let mut sees_more = false;
        for part in self.portfolios.indices() {
            let Portfolio { pooled, search, .. } = &self.portfolios[part];
            if !search.is_done() && work_done >= WORK_BEFORE_CENTERS {
                let cities = &self.reduction.parts[part].cities;
                sees_more |= self.resolution.refine_all(pooled, cities, LARGE_PART);
            }
            // Papers in one center take many pools to tell, which slows a search that is still on.
            let has_waited = work_done >= WORK_BEFORE_HELP && search.is_held_up();
            if search.is_done() || has_waited || !pooled.has_several_papers() {
                for city in search.doubtful_cities() {
                    sees_more |= self.refine(part, city);
                }
            }
        }
        sees_more
    }

    fn refine(&mut self, part: PartIx, city: NodeIx) -> bool {
        let pooled = self.portfolios[part].pooled;
        let cities = &self.reduction.parts[part].cities;
        self.resolution.refine_all(pooled, cities, SMALL_PART)
            || self.resolution.refine(pooled, cities, city)
    }

    /// The cities of the parts that are proven to have no plan.
    fn impossible_cities(&self) -> Vec<NodeIx> {
        let mut cities = Vec::new();
        for (part, search) in self.reduction.parts.iter().zip(self.searches()) {
            if search.is_impossible() {
                cities.extend_from_slice(&part.cities);
            }
        }
        cities
    }

    fn best_cost(&self) -> Cost {
        let costs = self.portfolios.iter().map(|it| it.best().cost);
        self.fixed_cost + costs.sum::<Cost>()
    }

    fn bound(&self) -> Cost {
        self.fixed_cost + self.searches().map(Search::bound).sum::<Cost>()
    }

    fn ties(&self) -> Ties {
        let of_parts = self.portfolios.map(|it| it.search.ties().merged(it.pooled));
        self.reduction.lift_ties(&of_parts)
    }
}
