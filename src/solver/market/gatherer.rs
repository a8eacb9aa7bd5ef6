//! Builds a market in which students who are alike are one group.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::{Group, Market, Slot};
use crate::solver::index::{GroupIx, Ix, IxVec, NodeIx, ProfileRank};
use crate::support::hash::GOLDEN_FACTOR;

/// Keeps a seed of 0 from starting the hash at 0.
const HASH_SALT: u64 = 0x2545_F491_4F6C_DD1D;

#[derive(Default)]
pub struct Gatherer {
    pub market: Market,
    pub profiles: IxVec<GroupIx, ProfileRank>,
    /// Each group's [`tie_break`], which is also its hash in `known`.
    pub tie_breaks: IxVec<GroupIx, u64>,
    seed: u64,
    known: HashTable<GroupIx>,
}

impl Gatherer {
    pub fn new(seats: IxVec<NodeIx, u32>, seed: u64) -> Self {
        Self {
            market: Market::new(seats),
            seed,
            ..Self::default()
        }
    }

    /// Adds some students to the group with their class, weight, profile and slots, new or not.
    pub fn add(&mut self, students: Group, profile: ProfileRank, slots: &[Slot]) -> GroupIx {
        let hash = tie_break(self.seed, students.class, profile, slots);
        let is_same = |&index: &GroupIx| {
            let group = &self.market.groups[index];
            (group.class, group.weight) == (students.class, students.weight)
                && self.profiles[index] == profile
                && self.market.slots_of(group) == slots
        };
        let hash_of = |&index: &GroupIx| self.tie_breaks[index];
        match self.known.entry(hash, is_same, hash_of) {
            Entry::Occupied(entry) => {
                let index = *entry.get();
                self.market.groups[index].size += students.size;
                index
            }
            Entry::Vacant(entry) => {
                let index = self.market.add_group(students, slots.iter().copied());
                self.profiles.push(profile);
                self.tie_breaks.push(hash);
                entry.insert(index);
                index
            }
        }
    }
}

/// A hash that orders the groups, so that the seed decides between two with equal claims.
/// Any change to it moves students.
fn tie_break(seed: u64, class: u32, profile: ProfileRank, slots: &[Slot]) -> u64 {
    let mut hash = mix(seed, HASH_SALT);
    hash = mix(hash, (profile.at() as u64) << 32 | u64::from(class));
    for slot in slots {
        let word = (slot.node.at() as u64) << 32 | u64::from(slot.unit_cost);
        hash = mix(hash, word ^ (slot.kind.at() as u64) << 16);
    }
    hash
}

/// Multiplies, and folds the product's two halves together.
fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * u128::from(GOLDEN_FACTOR);
    (product >> 64) as u64 ^ product as u64
}
