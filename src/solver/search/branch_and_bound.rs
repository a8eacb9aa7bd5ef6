//! Branch and bound on one part: the least cost under rule 5, and every arc that ties.

use std::collections::BTreeSet;
use std::time::Instant;

use fastrand::Rng;

use super::branching::{Branching, Breach, Decision, SlotLimits, Urgency};
use super::history::SplitHistory;
use super::pools::Pooled;
use super::proof::{PartProof, Prover};
use super::ties::Ties;
use super::tree::{BranchOrder, Trail, Tree};
use super::whole_numbers::{self, BranchAnswer};
use crate::solver::index::{IxVec, NodeIx, SlotIx};
use crate::solver::lp::Lp;
use crate::solver::market::{Cost, Plan};

/// How many breaches are tried on all sides before one is chosen to branch on.
const MAX_PROBES: usize = 8;
/// A breach in a layout mostly has a side that costs nothing, so more probes would tell little.
const MAX_LAYOUT_PROBES: usize = 2;
const CBC_WORK_FOR_AN_ARC: u64 = 1000;
/// Added to each side's rise, so that a side that rises by 0 does not hide the others'.
const LEAST_RISE: f64 = 0.1;
/// A proof and its check may take twice the work of the search, within these limits: a tenth of a
/// second, and a few seconds.
const MIN_PROOF_WORK: u64 = 1 << 22;
const MAX_PROOF_WORK: u64 = 1 << 28;

/// A plan that keeps rule 5.
#[derive(Clone)]
pub struct Found {
    pub plan: Plan,
    pub cost: Cost,
    /// Those that led to it, if a search found it.
    pub limits: Option<SlotLimits>,
}

impl Found {
    /// A valid plan of cities. Its ways mean nothing.
    pub fn spread(pooled: &Pooled, plan: &Plan) -> Self {
        Self {
            plan: pooled.spread(plan),
            cost: pooled.unsplit.total(plan),
            limits: None,
        }
    }
}

/// The linear program under some decisions.
struct Relaxation {
    bound: Cost,
    breaches: Vec<Breach>,
}

/// One side of a breach, and the bound on it.
struct Probe {
    decision: Decision,
    bound: Cost,
}

/// A breach with several sides within the limit.
struct Fork {
    breach: Breach,
    /// The cheapest is first.
    sides: Vec<Probe>,
    /// The product of the two least rises over the bound, as in strong branching.
    gain: f64,
}

/// A branch that the search could neither close nor split without losing valid plans.
struct OpenBranch {
    bound: Cost,
    trail: Trail,
    /// Those whose pools are too coarse to tell whether its plan is valid.
    cities: Vec<NodeIx>,
    /// Whether its solution only splits students, and CBC has yet to be asked for a whole one.
    awaits_cbc: bool,
}

pub struct Search<'m> {
    lp: Lp<'m>,
    pub branching: Branching<'m>,
    /// What holds at the root of the tree.
    root: SlotLimits,
    tree: Tree,
    history: SplitHistory,
    open_branches: Vec<OpenBranch>,
    /// Whether CBC has had the root, since the limit last fell.
    has_asked_at_root: bool,
    /// Branches that cost more than this are dropped. Once there is a best plan, it is its cost.
    limit: Cost,
    best: Option<Found>,
    /// No valid plan costs less, by a proof from outside the tree.
    known_bound: Cost,
    ties: Ties,
    /// The gain of each slot's latest fork. Infinite until it has one, so that each gets its try.
    gains: IxVec<SlotIx, f64>,
    /// With one, it searches depth first, and takes any of several equal sides.
    rng: Option<Rng>,
    /// The work done outside the linear program.
    own_work: u64,
    /// For CBC.
    pub deadline: Instant,
}

impl<'m> Search<'m> {
    /// Looks for plans that cost at most `limit`.
    pub fn new(pooled: &'m Pooled<'m>, limit: Cost, deadline: Instant) -> Self {
        let branching = Branching::new(pooled);
        Self {
            lp: branching.root(),
            root: branching.undecided(),
            gains: branching.slots.map(|_| f64::INFINITY),
            branching,
            tree: Tree::root(BranchOrder::LowestBound),
            history: SplitHistory::new(),
            open_branches: Vec::new(),
            has_asked_at_root: false,
            limit,
            best: None,
            known_bound: 0,
            ties: Ties::new(&pooled.market),
            rng: None,
            own_work: 0,
            deadline,
        }
    }

    /// Drops the tree, and looks depth first for plans within `root`. It then proves nothing.
    pub fn restart(&mut self, root: SlotLimits, rng: Rng) {
        self.root = root;
        self.rng = Some(rng);
        self.tree = Tree::root(BranchOrder::DepthFirst);
        self.open_branches.clear();
    }

    pub fn is_done(&self) -> bool {
        let has_no_plan = self.best.is_none() && self.known_bound > self.limit;
        let awaits_cbc = || self.open_branches.iter().any(|it| it.awaits_cbc);
        has_no_plan || (self.tree.is_exhausted(self.limit) && !awaits_cbc())
    }

    /// Whether it is done, and nothing better than its best plan can exist.
    pub fn is_proven(&self) -> bool {
        self.is_done() && (self.open_branches.is_empty() || self.known_bound > self.limit)
    }

    /// Whether it is proven to have no plan within its limit.
    pub fn is_impossible(&self) -> bool {
        self.is_proven() && self.best.is_none()
    }

    /// Why no plan is cheaper than its best, or within its limit if it has none. `cities` are those
    /// of its part.
    pub fn prove(&mut self, cities: &'m IxVec<NodeIx, NodeIx>) -> Option<PartProof<'m>> {
        let claim = self.limit.checked_add(self.best.is_none().into())?;
        let max_work = (2 * self.work()).clamp(MIN_PROOF_WORK, MAX_PROOF_WORK);
        let pooled = self.branching.pooled;
        let mut prover = Prover {
            branching: &mut self.branching,
            lp: &mut self.lp,
            history: &self.history,
        };
        Some(PartProof {
            cities,
            pooled,
            claim,
            steps: prover.prove(claim, max_work)?,
        })
    }

    /// Those that keep branches open, below the bound of any branch that splits students. No finer
    /// pools would close that one.
    pub fn doubtful_cities(&self) -> BTreeSet<NodeIx> {
        let fractional = self.open_branches.iter().filter(|it| it.cities.is_empty());
        let lowest = fractional.map(|it| it.bound).min().unwrap_or(Cost::MAX);
        let branches = self.open_branches.iter().filter(|it| it.bound < lowest);
        branches.flat_map(|branch| branch.cities.clone()).collect()
    }

    pub fn best(&self) -> Option<&Found> {
        self.best.as_ref()
    }

    /// That of the branch that it explores next. It fits the seats, and may break any other rule.
    pub fn present_plan(&mut self) -> Option<Plan> {
        let limits = self.limits_on(self.tree.next()?);
        self.branching.apply(&limits, &mut self.lp);
        self.lp.solve(self.limit)?;
        self.lp.whole_plan()
    }

    fn limits_on(&self, trail: &Trail) -> SlotLimits {
        let mut limits = self.root.clone();
        for decision in trail.decisions() {
            decision.narrow(&mut limits);
        }
        limits
    }

    /// Takes a plan if it is the best yet.
    pub fn learn(&mut self, found: &Found) {
        if !self.would_keep(found.cost) {
            return;
        }
        self.limit = found.cost;
        self.has_asked_at_root = false;
        self.best = Some(found.clone());
        self.ties = Ties::new(&self.branching.pooled.market);
        let closed = |branch: &mut OpenBranch| branch.bound >= found.cost;
        for branch in self.open_branches.extract_if(.., closed) {
            self.tree.postpone(branch.bound, branch.trail);
        }
    }

    fn would_keep(&self, cost: Cost) -> bool {
        cost < self.limit || (cost == self.limit && self.best.is_none())
    }

    pub fn learn_bound(&mut self, bound: Cost) {
        self.known_bound = self.known_bound.max(bound);
    }

    /// Whether an open branch has the lowest bound, so that no more branching would raise it.
    pub fn is_held_up(&self) -> bool {
        let lowest = self.tree.bound().unwrap_or(Cost::MAX);
        self.open_branches.iter().any(|it| it.bound <= lowest)
    }

    /// Complete only once the search is proven.
    pub fn ties(&self) -> &Ties {
        &self.ties
    }

    /// No valid plan costs less.
    pub fn bound(&self) -> Cost {
        let open = self.open_branches.iter().map(|branch| branch.bound);
        let by_tree = open.chain(self.tree.bound()).min().unwrap_or(Cost::MAX);
        by_tree.max(self.known_bound).min(self.limit)
    }

    pub fn work(&self) -> u64 {
        self.lp.work() + self.own_work
    }

    /// Searches on for about this much work.
    pub fn run(&mut self, work: u64) {
        let until = self.work() + work;
        while !self.is_done() && self.work() < until {
            if self.tree.is_exhausted(self.limit) {
                self.ask_cbc();
            } else if let Some(trail) = self.tree.pop(self.limit) {
                self.explore(trail);
            }
        }
    }

    /// What CBC says of a better whole plan under `limits`, rule 5 aside.
    fn whole_plan_under(&mut self, limits: &SlotLimits) -> BranchAnswer {
        self.branching.apply(limits, &mut self.lp);
        let Some(bound) = self.lp.solve(self.limit) else {
            return BranchAnswer::NoPlan;
        };
        let pooled = self.branching.pooled;
        let better = self.limit - Cost::from(self.best.is_some());
        let mut face = Ties::new(&pooled.market);
        face.include(&self.lp, better);
        self.own_work += CBC_WORK_FOR_AN_ARC * pooled.market.arc_count() as u64;
        let answer = whole_numbers::plan_within(pooled, &face.arcs, bound, better, self.deadline);
        if matches!(answer, BranchAnswer::NoPlan) {
            self.ties.include(&self.lp, self.limit);
        }
        answer
    }

    /// Has CBC look for a better whole plan on the lowest open branch that awaits it. The root
    /// comes first, since one answer there can close them all.
    fn ask_cbc(&mut self) {
        if self.open_branches.len() > 1 && !self.has_asked_at_root {
            self.has_asked_at_root = true;
            if matches!(
                self.whole_plan_under(&self.root.clone()),
                BranchAnswer::NoPlan
            ) {
                return self.open_branches.clear();
            }
        }
        let branches = self.open_branches.iter().enumerate();
        let waiting = branches.filter(|(_, branch)| branch.awaits_cbc);
        let Some((at, _)) = waiting.min_by_key(|(_, branch)| branch.bound) else {
            return;
        };
        let mut branch = self.open_branches.swap_remove(at);
        let limits = self.limits_on(&branch.trail);
        let pooled = self.branching.pooled;
        match self.whole_plan_under(&limits) {
            BranchAnswer::NoPlan => return,
            BranchAnswer::Plan(plan)
                if self.would_keep(pooled.market.total(&plan)) && pooled.fits(&plan) =>
            {
                let Some(&breach) = self.keep_if_valid(plan, &limits).first() else {
                    return self.tree.postpone(branch.bound, branch.trail);
                };
                for side in self.branching.sides(breach) {
                    let toward = self.history.side(&branch.trail, breach, side);
                    self.tree.postpone(branch.bound, toward);
                }
                if breach.urgency != Urgency::Doubtful {
                    return;
                }
                branch.cities.push(self.branching.city_of(breach.slot));
            }
            BranchAnswer::Plan(_) | BranchAnswer::Undecided => {}
        }
        branch.awaits_cbc = false;
        self.open_branches.push(branch);
    }

    fn explore(&mut self, trail: Trail) {
        let limits = self.limits_on(&trail);
        let Some(mut relaxation) = self.relax(&limits) else {
            return;
        };
        if !self.would_keep(relaxation.bound) {
            // Nothing below is cheaper, and all that ties is among this program's optima.
            self.ties.include(&self.lp, self.limit);
            // Each arc was priced twice.
            self.own_work += 2 * self.lp.plan().len() as u64;
            return;
        }
        let breaches = &mut relaxation.breaches;
        let urgency = breaches.first().map_or(Urgency::Doubtful, |it| it.urgency);
        if urgency == Urgency::Doubtful {
            // What follows can still find plans, but no longer proves that there is none.
            let city_of = |breach: &Breach| self.branching.city_of(breach.slot);
            self.open_branches.push(OpenBranch {
                bound: relaxation.bound,
                trail: trail.clone(),
                cities: breaches.iter().map(city_of).collect(),
                awaits_cbc: breaches.is_empty() && self.rng.is_none(),
            });
        }
        let gain = |breach: &Breach| self.gains[breach.slot];
        breaches.sort_by(|a, b| gain(b).total_cmp(&gain(a)));
        breaches.truncate(match urgency {
            Urgency::Plan | Urgency::Doubtful => MAX_PROBES,
            Urgency::Layout => MAX_LAYOUT_PROBES,
        });
        self.branch(trail, limits, relaxation);
    }

    /// Tries all sides of each breach. Those with one side alone within the limit are settled, and
    /// the branch is explored anew. If there are none, it forks where the gain is greatest.
    fn branch(&mut self, mut trail: Trail, mut limits: SlotLimits, relaxation: Relaxation) {
        let mut bound = relaxation.bound;
        let mut has_settled = false;
        let mut best_fork: Option<Fork> = None;
        for breach in relaxation.breaches {
            let sides = self.probe(&limits, breach, bound);
            match sides.as_slice() {
                [] => return self.history.end(&trail, breach),
                [only] => {
                    only.decision.narrow(&mut limits);
                    trail = self.history.side(&trail, breach, only.decision.clone());
                    bound = only.bound;
                    has_settled = true;
                }
                [cheapest, next, ..] => {
                    let rise = |side: &Probe| (side.bound - bound) as f64 + LEAST_RISE;
                    let gain = rise(cheapest) * rise(next);
                    self.gains[breach.slot] = gain;
                    if best_fork.as_ref().is_none_or(|best| gain > best.gain) {
                        best_fork = Some(Fork {
                            breach,
                            sides,
                            gain,
                        });
                    }
                }
            }
        }
        if has_settled {
            return self.tree.dive_into(bound, trail);
        }
        let Some(Fork { breach, sides, .. }) = best_fork else {
            return;
        };
        let mut sides = sides.into_iter();
        if let Some(cheapest) = sides.next() {
            let toward = self.history.side(&trail, breach, cheapest.decision);
            self.tree.dive_into(cheapest.bound, toward);
        }
        for dearer in sides.rev() {
            let toward = self.history.side(&trail, breach, dearer.decision);
            self.tree.postpone(dearer.bound, toward);
        }
    }

    /// The sides of a breach that may stay within the limit. The cheapest is first, and among
    /// equals the last to be tried. Once a side costs no more than `bound`, the others are only
    /// estimated.
    fn probe(&mut self, limits: &SlotLimits, breach: Breach, bound: Cost) -> Vec<Probe> {
        let mut sides = Vec::new();
        for decision in self.branching.sides(breach) {
            let mut narrowed = limits.clone();
            decision.narrow(&mut narrowed);
            let estimate = self.branching.estimate(&narrowed, &mut self.lp);
            sides.push((estimate.map(|it| it.max(bound)), decision, narrowed));
        }
        if let Some(rng) = &mut self.rng {
            rng.shuffle(&mut sides);
        }
        sides.sort_by_key(|&(estimate, ..)| estimate);

        let mut probes: Vec<Probe> = Vec::new();
        for (estimate, decision, narrowed) in sides {
            let has_free_side = probes.iter().any(|probe| probe.bound == bound);
            match estimate {
                Some(bound) if bound > self.limit => {}
                Some(bound) if has_free_side => probes.push(Probe { decision, bound }),
                Some(_) | None => {
                    if let Some(Relaxation { bound, .. }) = self.relax(&narrowed) {
                        probes.insert(0, Probe { decision, bound });
                    }
                }
            }
        }
        probes.sort_by_key(|probe| probe.bound);
        probes
    }

    /// Solves the program under `limits`, unless it passes the limit. Keeps a better valid plan.
    fn relax(&mut self, limits: &SlotLimits) -> Option<Relaxation> {
        self.branching.apply(limits, &mut self.lp);
        let bound = self.lp.solve(self.limit)?;
        let mut breaches = self.branching.breaches(self.lp.plan());
        let market = &self.branching.pooled.market;
        self.own_work += (market.groups.len() + limits.len()) as u64;
        if breaches.is_empty()
            && self.would_keep(bound)
            && let Some(plan) = self.lp.whole_plan()
        {
            breaches = self.keep_if_valid(plan, limits);
        }
        Some(Relaxation { bound, breaches })
    }

    /// Learns a whole plan, or else returns its breaches.
    fn keep_if_valid(&mut self, plan: Plan, limits: &SlotLimits) -> Vec<Breach> {
        let mut breaches = self.branching.breaches(&plan);
        if breaches.is_empty() {
            breaches = self.branching.breaches_in_layouts(&plan);
        }
        if breaches.is_empty() {
            let cost = self.branching.pooled.market.total(&plan);
            let limits = Some(limits.clone());
            self.learn(&Found { plan, cost, limits });
        }
        breaches
    }
}
