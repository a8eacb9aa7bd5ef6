//! The branches that the search has yet to explore.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::branching::Decision;
use crate::solver::market::Cost;

/// The decisions that lead to a branch, last first. Siblings share all but one.
#[derive(Clone, Default)]
pub struct Trail(Option<Arc<TrailLink>>);

struct TrailLink {
    decision: Decision,
    before: Trail,
    /// That of its branch in the search's history, if it has one.
    number: Option<usize>,
}

impl Trail {
    /// This trail and one decision more.
    pub fn with(&self, decision: Decision, number: Option<usize>) -> Self {
        Self(Some(Arc::new(TrailLink {
            decision,
            before: self.clone(),
            number,
        })))
    }

    /// The root's is 0.
    pub fn number(&self) -> Option<usize> {
        self.0.as_ref().map_or(Some(0), |link| link.number)
    }

    pub fn decisions(&self) -> impl Iterator<Item = &Decision> {
        let links = std::iter::successors(self.0.as_deref(), |link| link.before.0.as_deref());
        links.map(|link| &link.decision)
    }
}

impl Drop for Trail {
    /// A deep dive's trail would overflow the stack if each link dropped the next.
    fn drop(&mut self) {
        while let Some(mut unshared) = self.0.take().and_then(Arc::into_inner) {
            self.0 = unshared.before.0.take();
        }
    }
}

struct Branch {
    /// No plan on this branch costs less.
    bound: Cost,
    /// The lowest leaves the heap first, and among equals the newest.
    priority: Cost,
    serial: u64,
    trail: Trail,
}

impl Ord for Branch {
    fn cmp(&self, other: &Self) -> Ordering {
        let lowest_first = other.priority.cmp(&self.priority);
        lowest_first.then(self.serial.cmp(&other.serial))
    }
}

impl PartialOrd for Branch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Branch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Branch {}

/// Where the search goes on, once a dive has ended.
#[derive(Clone, Copy)]
pub enum BranchOrder {
    LowestBound,
    DepthFirst,
}

pub struct Tree {
    order: BranchOrder,
    /// The branch to take next: the search dives to a plan before it returns to the lowest bound.
    dive: Option<Branch>,
    postponed: BinaryHeap<Branch>,
    branches_made: u64,
}

impl Tree {
    /// Only the root, where nothing is decided.
    pub fn root(order: BranchOrder) -> Self {
        let mut tree = Self {
            order,
            dive: None,
            postponed: BinaryHeap::new(),
            branches_made: 0,
        };
        tree.dive_into(0, Trail::default());
        tree
    }

    pub fn dive_into(&mut self, bound: Cost, trail: Trail) {
        self.dive = Some(self.branch(bound, trail));
    }

    pub fn postpone(&mut self, bound: Cost, trail: Trail) {
        let branch = self.branch(bound, trail);
        self.postponed.push(branch);
    }

    fn branch(&mut self, bound: Cost, trail: Trail) -> Branch {
        self.branches_made += 1;
        Branch {
            bound,
            priority: match self.order {
                BranchOrder::LowestBound => bound,
                BranchOrder::DepthFirst => 0,
            },
            serial: self.branches_made,
            trail,
        }
    }

    pub fn next(&self) -> Option<&Trail> {
        let branch = self.dive.as_ref().or(self.postponed.peek())?;
        Some(&branch.trail)
    }

    /// Takes the next branch out, and gives it up unless it costs more than `limit`.
    pub fn pop(&mut self, limit: Cost) -> Option<Trail> {
        let branch = self.dive.take().or_else(|| self.postponed.pop())?;
        (branch.bound <= limit).then_some(branch.trail)
    }

    /// Whether the dive has ended, and every other branch costs more than `limit`.
    pub fn is_exhausted(&self, limit: Cost) -> bool {
        let lowest = self.postponed.peek();
        self.dive.is_none() && lowest.is_none_or(|branch| branch.priority > limit)
    }

    /// The lowest bound of any branch, in a tree that is in that order.
    pub fn bound(&self) -> Option<Cost> {
        let candidates = self.dive.iter().chain(self.postponed.peek());
        candidates.map(|branch| branch.bound).min()
    }
}
