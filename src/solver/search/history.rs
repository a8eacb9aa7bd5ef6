//! The breaches on which a search has split its branches, for its proof to follow.

use super::branching::{Breach, Decision, Wrong};
use super::tree::Trail;

/// A certificate could not hold a larger tree.
const MAX_BRANCHES: usize = 1 << 18;

#[derive(Clone, Copy)]
pub struct Split {
    pub breach: Breach,
    /// The number of the branch that closes seats. The one that protects has the next.
    pub first_side: usize,
}

/// How each branch was split, by its number. The root is the first.
pub struct SplitHistory(Vec<Option<Split>>);

impl SplitHistory {
    pub const ROOT: Option<usize> = Some(0);

    pub fn new() -> Self {
        Self(vec![None])
    }

    pub fn split_of(&self, branch: Option<usize>) -> Option<Split> {
        self.0[branch?]
    }

    /// The decisions that lead to one side of a breach.
    pub fn side(&mut self, trail: &Trail, breach: Breach, decision: Decision) -> Trail {
        let first_side = self.note(trail.number(), breach);
        let number = first_side.map(|first| first + usize::from(decision.protects()));
        trail.with(decision, number)
    }

    /// Notes a breach that has no side within the search's limit.
    pub fn end(&mut self, trail: &Trail, breach: Breach) {
        self.note(trail.number(), breach);
    }

    fn note(&mut self, branch: Option<usize>, breach: Breach) -> Option<usize> {
        if let Some(split) = self.split_of(branch).filter(|it| it.breach == breach) {
            return Some(split.first_side);
        }
        let first_side = self.0.len();
        if breach.wrong != Wrong::Held || first_side > MAX_BRANCHES {
            return None;
        }
        self.0[branch?] = Some(Split { breach, first_side });
        self.0.extend([None, None]);
        Some(first_side)
    }
}
