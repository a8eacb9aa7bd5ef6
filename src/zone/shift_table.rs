//! Fitting many students' papers into the seats of each shift.
//!
//! It is a maximum flow from papers to shifts. Only counts are kept: those that fit can always be
//! dealt out to students with no clash, by König's theorem on coloring a bipartite graph's edges.

use std::collections::VecDeque;

use super::SmallSet;
use super::timetable::{UNMATCHED, complete_match, match_papers};
use crate::support::hash::GOLDEN_FACTOR;

/// Seats in each shift, and the students in them. It moves those that it has between their papers'
/// shifts to take in more, and so refuses a student only if no timetables at all would do.
#[derive(Clone)]
pub struct ShiftTable {
    free: Vec<u64>,
    cohorts: Vec<Cohort>,
    by_papers: foldhash::HashMap<Vec<SmallSet>, usize>,
    /// What the present admission has changed, to be undone if it fails.
    journal: Vec<WriterChange>,
}

/// The students who have the same papers.
#[derive(Clone)]
struct Cohort {
    papers: Vec<SmallSet>,
    students: u32,
    /// By paper and then by shift: how many write it then.
    writers: Vec<Vec<u32>>,
    /// By shift: how many write anything then.
    present: Vec<u32>,
    /// Once one is refused, so is the next, until there are more seats.
    was_refused: bool,
}

/// Some students start or stop writing a paper in a shift.
#[derive(Clone, Copy)]
struct WriterChange {
    cohort: usize,
    paper: usize,
    shift: usize,
    change: i32,
}

/// A node of the flow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Paper {
        cohort: usize,
        paper: usize,
    },
    /// It lets no more of a cohort's papers into a shift than the cohort has students.
    Gate {
        cohort: usize,
        shift: usize,
    },
    Shift(usize),
}

impl ShiftTable {
    pub fn new(seats: impl IntoIterator<Item = u64>) -> Self {
        Self {
            free: seats.into_iter().collect(),
            cohorts: Vec::new(),
            by_papers: foldhash::HashMap::default(),
            journal: Vec::new(),
        }
    }

    pub fn add_seats(&mut self, shift: usize, seats: u64) {
        self.free[shift] += seats;
        for cohort in &mut self.cohorts {
            cohort.was_refused = false;
        }
    }

    /// The place of the students who write `papers`.
    pub fn cohort(&mut self, papers: &[SmallSet]) -> usize {
        if let Some(&known) = self.by_papers.get(papers) {
            return known;
        }
        let nobody = vec![0; self.free.len()];
        self.by_papers.insert(papers.to_vec(), self.cohorts.len());
        self.cohorts.push(Cohort {
            papers: papers.to_vec(),
            students: 0,
            writers: vec![nobody.clone(); papers.len()],
            present: nobody,
            was_refused: false,
        });
        self.cohorts.len() - 1
    }

    /// Takes in one more student of the cohort, if there is a way.
    pub fn admit(&mut self, cohort: usize) -> bool {
        self.admit_up_to(cohort, 1) == 1
    }

    /// Takes in as many of `wanted` students of the cohort as there is a way to, and counts them.
    pub fn admit_up_to(&mut self, cohort: usize, wanted: u32) -> u32 {
        let mut left = wanted;
        let mut block = wanted;
        while left > 0 && !self.cohorts[cohort].was_refused {
            block = block.min(left);
            if self.admit_block(cohort, block) {
                left -= block;
            } else if block > 1 {
                block /= 2;
            } else {
                self.cohorts[cohort].was_refused = true;
            }
        }
        wanted - left
    }

    /// Takes in `block` students who all go the same way, or none.
    fn admit_block(&mut self, cohort: usize, block: u32) -> bool {
        self.journal.clear();
        self.cohorts[cohort].students += block;
        for paper in 0..self.cohorts[cohort].papers.len() {
            let is_seated = self.seat_directly(cohort, paper, block)
                || self.seat_by_moving(cohort, paper, block);
            if !is_seated {
                self.undo();
                self.cohorts[cohort].students -= block;
                return false;
            }
        }
        true
    }

    pub fn free(&self, shift: usize) -> u64 {
        self.free[shift]
    }

    /// How many of the cohort sit in each shift.
    pub fn present(&self, cohort: usize) -> &[u32] {
        &self.cohorts[cohort].present
    }

    /// The lot of each turn, in a run of draws. These spread more evenly than random lots do.
    pub fn spread_lot(turn: u64) -> u64 {
        turn.wrapping_mul(GOLDEN_FACTOR)
    }

    /// Takes out one student of the cohort, whose seats stay taken, and returns their timetable.
    /// `lot` is a share of 2⁶⁴, by which each shift is as likely as it has writers.
    pub fn draw(&mut self, cohort: usize, lot: u64) -> SmallSet {
        let cohort = &mut self.cohorts[cohort];
        let place = ((u128::from(lot) * u128::from(cohort.students)) >> u64::BITS) as u64;
        let mut shift_of = Vec::new();
        // One paper cannot clash, and is the usual case.
        let only_shift;
        let shifts = if let [writers] = cohort.writers.as_slice() {
            only_shift = [shift_by_lot(writers, place)];
            &only_shift[..]
        } else {
            shift_of.extend(cohort.shifts_by_lot(place));
            &shift_of[..]
        };
        for (paper, &shift) in shifts.iter().enumerate() {
            cohort.writers[paper][shift] -= 1;
            cohort.present[shift] -= 1;
        }
        cohort.students -= 1;
        shifts.iter().copied().collect()
    }

    /// Takes the emptiest shift, which keeps the shifts level and moves rare.
    fn seat_directly(&mut self, cohort: usize, paper: usize, block: u32) -> bool {
        let Cohort {
            papers,
            students,
            present,
            ..
        } = &self.cohorts[cohort];
        let usable = papers[paper]
            .iter()
            .filter(|&shift| present[shift] + block <= *students);
        match usable.max_by_key(|&shift| self.free[shift]) {
            Some(shift) if self.free[shift] >= block.into() => {
                self.record(WriterChange {
                    cohort,
                    paper,
                    shift,
                    change: block as i32,
                });
                true
            }
            Some(_) | None => false,
        }
    }

    /// Searches breadth first for a chain of moves that ends in a free seat.
    fn seat_by_moving(&mut self, cohort: usize, paper: usize, block: u32) -> bool {
        let start = Node::Paper { cohort, paper };
        let mut came_from = foldhash::HashMap::default();
        came_from.insert(start, start);
        let mut queue = VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            if let Node::Shift(shift) = node
                && self.free[shift] >= block.into()
            {
                // From the free seat backward, so that each move finds its seat free.
                let mut to = node;
                while to != start {
                    self.follow(came_from[&to], to, block);
                    to = came_from[&to];
                }
                return true;
            }
            for next in self.next_nodes(node, block) {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        false
    }

    fn next_nodes(&self, node: Node, block: u32) -> Vec<Node> {
        let mut next = Vec::new();
        match node {
            Node::Paper { cohort, paper } => {
                let shifts = self.cohorts[cohort].papers[paper].iter();
                next.extend(shifts.map(|shift| Node::Gate { cohort, shift }));
            }
            Node::Gate { cohort, shift } => {
                let Cohort {
                    students,
                    writers,
                    present,
                    ..
                } = &self.cohorts[cohort];
                if present[shift] + block <= *students {
                    next.push(Node::Shift(shift));
                }
                let written = (0..writers.len()).filter(|&paper| writers[paper][shift] >= block);
                next.extend(written.map(|paper| Node::Paper { cohort, paper }));
            }
            Node::Shift(shift) => {
                let cohorts = 0..self.cohorts.len();
                let present =
                    cohorts.filter(|&cohort| self.cohorts[cohort].present[shift] >= block);
                next.extend(present.map(|cohort| Node::Gate { cohort, shift }));
            }
        }
        next
    }

    /// Sends a block of students along one step of a chain.
    fn follow(&mut self, from: Node, to: Node, block: u32) {
        if let (Node::Paper { cohort, paper }, Node::Gate { shift, .. }) = (from, to) {
            self.record(WriterChange {
                cohort,
                paper,
                shift,
                change: block as i32,
            });
        }
        if let (Node::Gate { shift, .. }, Node::Paper { cohort, paper }) = (from, to) {
            self.record(WriterChange {
                cohort,
                paper,
                shift,
                change: -(block as i32),
            });
        }
    }

    fn record(&mut self, entry: WriterChange) {
        self.apply(entry);
        self.journal.push(entry);
    }

    fn undo(&mut self) {
        while let Some(entry) = self.journal.pop() {
            self.apply(WriterChange {
                change: -entry.change,
                ..entry
            });
        }
    }

    /// Where a student's two papers trade shifts, a count passes below 0 for a moment, and wraps.
    fn apply(
        &mut self,
        WriterChange {
            cohort,
            paper,
            shift,
            change,
        }: WriterChange,
    ) {
        let cohort = &mut self.cohorts[cohort];
        let writers = &mut cohort.writers[paper][shift];
        *writers = writers.wrapping_add_signed(change);
        cohort.present[shift] = cohort.present[shift].wrapping_add_signed(change);
        self.free[shift] = self.free[shift].wrapping_add_signed((-change).into());
    }
}

/// The shift of the writer at `place`, counted through the shifts in order.
fn shift_by_lot(writers: &[u32], mut place: u64) -> usize {
    for (shift, &count) in writers.iter().enumerate() {
        if place < count.into() {
            return shift;
        }
        place -= u64::from(count);
    }
    0
}

impl Cohort {
    /// A shift for each paper. A shift that the whole cohort sits in must be among them, or
    /// someone who is left would have to write two papers in it.
    fn shifts_by_lot(&self, place: u64) -> Vec<usize> {
        let shifts = 0..self.present.len();
        let compulsory: SmallSet = shifts
            .filter(|&shift| self.present[shift] == self.students)
            .collect();
        let by_lot: Vec<usize> = self
            .writers
            .iter()
            .map(|writers| shift_by_lot(writers, place))
            .collect();
        let timetable: SmallSet = by_lot.iter().copied().collect();
        if timetable.len() == by_lot.len() && compulsory.is_subset(timetable) {
            return by_lot;
        }
        self.shifts_with(compulsory).unwrap_or(by_lot)
    }

    /// Gives each compulsory shift a paper first, and then each other paper a shift.
    fn shifts_with(&self, compulsory: SmallSet) -> Option<Vec<usize>> {
        let papers = 0..self.papers.len();
        let shifts = 0..self.present.len();
        let is_written = |paper: usize, shift: usize| self.writers[paper][shift] > 0;
        let papers_in = |shift| {
            papers
                .clone()
                .filter(|&paper| is_written(paper, shift))
                .collect()
        };
        let shifts_of = |paper| {
            shifts
                .clone()
                .filter(|&shift| is_written(paper, shift))
                .collect()
        };

        let candidates: Vec<SmallSet> = compulsory.iter().map(papers_in).collect();
        let paper_of = match_papers(&candidates, SmallSet::first(papers.len()))?;
        let mut shift_of = vec![UNMATCHED; papers.len()];
        for (shift, paper) in compulsory.iter().zip(paper_of) {
            shift_of[paper] = shift;
        }
        let written: Vec<SmallSet> = papers.clone().map(shifts_of).collect();
        complete_match(&written, SmallSet::first(shifts.len()), shift_of)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    const SHIFTS: usize = 4;

    /// Tries every shift for every paper. `taken` are the first student's shifts so far.
    fn all_fit(students: &[Vec<SmallSet>], taken: SmallSet, free: &mut [u64]) -> bool {
        let Some(papers) = students.first() else {
            return true;
        };
        let Some(paper) = papers.get(taken.len()) else {
            return all_fit(&students[1..], SmallSet::EMPTY, free);
        };
        paper.minus(taken).iter().any(|shift| {
            if free[shift] == 0 {
                return false;
            }
            free[shift] -= 1;
            let fits = all_fit(students, taken.with(shift), free);
            free[shift] += 1;
            fits
        })
    }

    #[test]
    fn it_admits_whoever_fits_and_deals_timetables_that_fit() {
        let mut refused = 0;
        for seed in 0..2000 {
            let rng = &mut Rng::with_seed(seed);
            let mut seats: Vec<u64> = (0..SHIFTS).map(|_| rng.u64(0..=3)).collect();
            let mut papers = || {
                (0..rng.u32(1..=3))
                    .map(|_| SmallSet(rng.u128(1..16)))
                    .collect()
            };
            let kinds: [Vec<SmallSet>; 2] = [papers(), papers()];
            let mut table = ShiftTable::new(seats.clone());
            let mut admitted = Vec::new();
            for _ in 0..3 {
                let papers = &kinds[rng.usize(..2)];
                let wanted = rng.u32(1..=3);
                let mut fitting = 0;
                for _ in 0..wanted {
                    admitted.push(papers.clone());
                    if all_fit(&admitted, SmallSet::EMPTY, &mut seats) {
                        fitting += 1;
                    } else {
                        admitted.pop();
                        refused += 1;
                    }
                }
                let cohort = table.cohort(papers);
                assert_eq!(table.admit_up_to(cohort, wanted), fitting, "seed {seed}");
            }
            for papers in &admitted {
                let cohort = table.cohort(papers);
                let timetable = table.draw(cohort, rng.u64(..));
                let mut only: Vec<u64> = (0..SHIFTS)
                    .map(|shift| timetable.contains(shift).into())
                    .collect();
                assert_eq!(timetable.len(), papers.len(), "seed {seed}");
                assert!(all_fit(
                    std::slice::from_ref(papers),
                    SmallSet::EMPTY,
                    &mut only
                ));
                for shift in timetable.iter() {
                    seats[shift] = seats[shift].checked_sub(1).unwrap();
                }
            }
        }
        assert!(refused > 1000, "{refused}");
    }
}
