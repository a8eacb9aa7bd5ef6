//! The decisions that lead to each leaf of a part.

use foldhash::HashMap;

use super::unsound::Unsound;
use crate::zone::CityIx;
use crate::zone::certificate::Step;

/// A decision, and the branch of it that is taken.
#[derive(Clone, Copy)]
pub struct BranchTurn {
    pub city: CityIx,
    pub rank: u32,
    pub class: u32,
    /// A place among the city's examples.
    pub example: usize,
    /// The first branch protects higher classes, and the second closes seats to lower ones.
    pub closes: bool,
}

/// The turns from the root to the present step.
#[derive(Default)]
pub struct Path {
    cities: Vec<CityIx>,
    by_city: HashMap<CityIx, Vec<BranchTurn>>,
}

impl Path {
    pub fn push(&mut self, turn: BranchTurn) {
        self.cities.push(turn.city);
        self.by_city.entry(turn.city).or_default().push(turn);
    }

    /// From a leaf to the nearest second branch that is still to come.
    pub fn turn_back(&mut self) {
        while let Some(city) = self.cities.pop() {
            let turn = self.by_city.get_mut(&city).and_then(Vec::pop);
            if let Some(turn) = turn.filter(|turn| !turn.closes) {
                let closes = true;
                return self.push(BranchTurn { closes, ..turn });
            }
        }
    }

    pub fn in_city(&self, city: CityIx) -> &[BranchTurn] {
        self.by_city.get(&city).map_or(&[], Vec::as_slice)
    }
}

/// Fails unless the steps are one tree, in which each decision has both of its branches.
pub fn count_leaves(steps: &[Step]) -> Result<usize, Unsound> {
    let mut leaves = 0;
    let mut open_branches = 1;
    for (step, number) in steps.iter().zip(1..) {
        if open_branches == 0 {
            let fault = format!("step {number} comes after the last branch");
            return Err(Unsound::Malformed(fault));
        }
        match step {
            Step::Decision(_) => open_branches += 1,
            Step::Leaf(_) => {
                open_branches -= 1;
                leaves += 1;
            }
        }
    }
    if open_branches > 0 {
        let needed = leaves + open_branches;
        let fault = format!("a branch is missing: it has {leaves} of {needed} leaves");
        return Err(Unsound::Malformed(fault));
    }
    Ok(leaves)
}
