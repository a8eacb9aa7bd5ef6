//! A school's limits can hold each student of a batch in place, so whole batches change shifts too,
//! and so do whole bays.

use std::collections::BTreeMap;

use super::batches::Growth;
use super::trade::ShiftChange;
use super::trader::Trader;
use crate::zone::{PaperIx, SchoolIx};

/// How many other blocks each one tries to exchange shifts with, in one pass.
const MAX_PARTNERS: usize = 32;

/// Students of one bay who move as one.
#[derive(Clone, Copy, PartialEq)]
enum Block {
    Nobody,
    Everyone,
    /// Those of a school with limits, or all who have none.
    School(Option<SchoolIx>),
}

impl Trader<'_, '_> {
    pub fn exchange_blocks(&mut self) {
        if self.batches.is_empty() {
            return;
        }
        self.index_all();
        for (one, other) in self.pairs_of_bays() {
            for (from, to) in [(one, other), (other, one)] {
                self.exchange(from, Block::Everyone, to, Block::Nobody);
            }
            self.exchange(one, Block::Everyone, other, Block::Everyone);
            for block in self.school_blocks(other) {
                self.exchange(other, block, one, Block::Nobody);
            }
            for block in self.school_blocks(one) {
                let partners = self.school_blocks(other).into_iter().take(MAX_PARTNERS);
                let mut partners = std::iter::once(Block::Nobody).chain(partners);
                partners.any(|partner| self.exchange(one, block, other, partner));
            }
        }
    }

    /// In the order of their first benches.
    fn school_blocks(&self, bay: usize) -> Vec<Block> {
        let mut blocks = Vec::new();
        for bench in self.in_bay[bay].iter().map(|&it| &self.hall.benches[it]) {
            let block = Block::School(self.movable.cells[bench.cell].school);
            if bench.students > 0 && !blocks.contains(&block) {
                blocks.push(block);
            }
        }
        blocks
    }

    /// A change for each bench of the block, with its students. `None` if one cannot be made.
    fn changes_of(&self, block: Block, from: usize, to: usize) -> Option<Vec<(ShiftChange, u32)>> {
        let mut changes = Vec::new();
        for &place in &self.in_bay[from] {
            let bench = &self.hall.benches[place];
            let is_member = match block {
                Block::Nobody => false,
                Block::Everyone => true,
                Block::School(school) => school == self.movable.cells[bench.cell].school,
            };
            if is_member && bench.students > 0 {
                changes.push((self.lone_change(place, from, to)?, bench.students));
            }
        }
        Some(changes)
    }

    /// Returns whether the two blocks exchanged their bays, which they do if that levels the
    /// papers.
    fn exchange(&mut self, one: usize, block: Block, other: usize, partner: Block) -> bool {
        let forth = self.changes_of(block, one, other);
        let Some((forth, back)) = forth.zip(self.changes_of(partner, other, one)) else {
            return false;
        };
        let changes = [forth, back].concat();
        // For each paper: its net move from `one` to `other`, and by how many `one` leads.
        let mut papers: BTreeMap<PaperIx, (i128, i128)> = BTreeMap::new();
        let mut growth = Growth::default();
        for &(change, students) in &changes {
            let sign = if change.from == one { 1 } else { -1 };
            let (moved, lead) = papers.entry(change.paper).or_default();
            *moved += sign * i128::from(students);
            *lead = sign * change.gains.totals.lead;
            self.note_growth(&mut growth, change, students);
        }
        let gain: i128 = papers
            .values()
            .map(|(moved, lead)| moved * (lead - moved))
            .sum();
        let moved: i128 = papers.values().map(|(moved, _)| moved).sum();
        let (from, to) = if moved > 0 {
            (one, other)
        } else {
            (other, one)
        };
        let fits = moved.abs() <= self.most_to_move(from, to).into();
        let is_gain = gain > 0 && fits && self.batches.allow(self.movable, &growth);
        if is_gain {
            self.carry_out(&changes);
        }
        is_gain
    }
}
