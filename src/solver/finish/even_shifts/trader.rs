//! Lets the students of one center trade shifts.

use super::batches::{Batches, Growth};
use super::shift_counts::ShiftCounts;
use super::trade::{ShiftChange, Trade};
use crate::seats::ClaimWatch;
use crate::solver::finish::movable::MovableStudents;
use crate::solver::layout::Hall;
use crate::zone::SmallSet;

/// In one pass, between two bays of one wing.
const MAX_TRADES: usize = 8;

pub struct Trader<'a, 'w> {
    pub movable: &'a MovableStudents<'a>,
    pub counts: &'a mut ShiftCounts,
    pub watch: &'a mut ClaimWatch<'w>,
    pub hall: &'a mut Hall,
    pub place: usize,
    /// Where these shifts are full, a seat that is freed would be owed to a student of a
    /// lower-rated center, or to one who has none.
    pub stay_full: SmallSet,
    pub batches: Batches,
    /// The benches that sit in each bay.
    pub in_bay: Vec<Vec<usize>>,
}

impl Trader<'_, '_> {
    pub fn trade_everywhere(&mut self) {
        self.index_all();
        for (one, other) in self.pairs_of_bays() {
            for _ in 0..MAX_TRADES {
                let Some(trade) = self.best_trade(one, other) else {
                    break;
                };
                let changes = trade.changes().map(|change| (change, trade.students));
                self.carry_out(&changes.collect::<Vec<_>>());
            }
        }
    }

    /// Each two of one wing.
    pub fn pairs_of_bays(&self) -> Vec<(usize, usize)> {
        let free = &self.hall.free;
        let mut pairs = Vec::new();
        for one in 0..self.in_bay.len() {
            let first = free.bay(free.wing_of(one), 0);
            pairs.extend((first..one).map(|other| (one, other)));
        }
        pairs
    }

    pub fn index_all(&mut self) {
        let free = &self.hall.free;
        self.in_bay = vec![Vec::new(); free.wing_count() * free.shift_count()];
        (0..self.hall.benches.len()).for_each(|bench| self.index(bench));
    }

    fn index(&mut self, bench: usize) {
        for &bay in &self.hall.benches[bench].papers {
            self.in_bay[bay].push(bench);
        }
    }

    /// How many may go from one bay into the free seats of another.
    pub fn most_to_move(&self, from: usize, to: usize) -> u32 {
        let free = &self.hall.free;
        let stays_full = self.stay_full.contains(free.shift_of(from)) && free.in_bay(from) == 0;
        if stays_full { 0 } else { free.in_bay(to) }
    }

    fn best_trade(&self, one: usize, other: usize) -> Option<Trade> {
        let students = |change: ShiftChange| self.hall.benches[change.bench].students;
        let forth = self.best_changes(one, other);
        let back = self.best_changes(other, one);
        let mut trades = self.inner_trades(one, other);
        for &change in forth.iter().chain(&back) {
            let most = students(change).min(self.most_to_move(change.from, change.to));
            trades.extend(Trade::new(change, None, most.min(self.slack(change))));
        }
        for &change in &forth {
            for &counter in &back {
                let mut most = students(change).min(students(counter));
                if change.school != counter.school {
                    most = most.min(self.slack(change)).min(self.slack(counter));
                }
                trades.extend(Trade::new(change, Some(counter), most));
            }
        }
        trades.retain(|&trade| self.keeps_batches(trade));
        trades.into_iter().max_by_key(|trade| trade.gain)
    }

    /// How many may make the change, as far as their school's limits go.
    fn slack(&self, change: ShiftChange) -> u32 {
        let limits = change.school.and_then(|it| self.movable.facts.limits(it));
        let Some((school, limits)) = change.school.zip(limits) else {
            return u32::MAX;
        };
        let [from, to] = [change.from, change.to].map(|bay| self.hall.free.shift_of(bay));
        self.batches.slack(school, limits, from, to)
    }

    fn keeps_batches(&self, trade: Trade) -> bool {
        let mut growth = Growth::default();
        for change in trade.changes() {
            self.note_growth(&mut growth, change, trade.students);
        }
        self.batches.allow(self.movable, &growth)
    }

    pub fn note_growth(&self, growth: &mut Growth, change: ShiftChange, students: u32) {
        let [from, to] = [change.from, change.to].map(|bay| self.hall.free.shift_of(bay));
        growth.shift(change.school, from, to, students);
    }

    /// For each paper and school, the change that does its class most good.
    fn best_changes(&self, from: usize, to: usize) -> Vec<ShiftChange> {
        let mut changes: Vec<ShiftChange> = Vec::new();
        for &place in &self.in_bay[from] {
            let Some(change) = self.lone_change(place, from, to) else {
                continue;
            };
            let is_like =
                |it: &&mut ShiftChange| (it.paper, it.school) == (change.paper, change.school);
            match changes.iter_mut().find(is_like) {
                Some(known) if known.class_gain() < change.class_gain() => *known = change,
                Some(_) => {}
                None => changes.push(change),
            }
        }
        changes
    }

    /// Those in which two papers of the same students trade their shifts.
    fn inner_trades(&self, one: usize, other: usize) -> Vec<Trade> {
        let mut trades = Vec::new();
        for &bench in &self.in_bay[one] {
            if let Some(counter) = self.change(bench, other, one)
                && let Some(change) = self.change(bench, one, other)
            {
                let students = self.hall.benches[bench].students;
                trades.extend(Trade::new(change, Some(counter), students));
            }
        }
        trades
    }

    /// A change that the bench can make by itself: into a shift that it has free, under rule 5.
    pub fn lone_change(&self, place: usize, from: usize, to: usize) -> Option<ShiftChange> {
        let bench = &self.hall.benches[place];
        let free = &self.hall.free;
        let bays = bench.bays.without(from).with(to);
        if free.shifts_of(bench.bays).contains(free.shift_of(to))
            || self
                .watch
                .forbids(self.place, bench.applicant.priority(), bays)
        {
            return None;
        }
        self.change(place, from, to)
    }

    /// `None` unless the bench writes a paper in `from` that it may write in `to` as well.
    fn change(&self, place: usize, from: usize, to: usize) -> Option<ShiftChange> {
        let bench = &self.hall.benches[place];
        let written = bench.papers.iter().position(|&bay| bay == from)?;
        let [from_shift, to_shift] = [from, to].map(|bay| self.hall.free.shift_of(bay));
        let shifts = self.movable.kinds.get(bench.applicant.kind).papers[written];
        if bench.students == 0 || !shifts.contains(to_shift) {
            return None;
        }
        let paper = self.movable.papers(bench.cell)[written];
        let class = bench.applicant.class;
        Some(ShiftChange {
            bench: place,
            paper,
            class,
            school: self.movable.cells[bench.cell].school,
            from,
            to,
            gains: self.counts.gains(paper, class, from_shift, to_shift),
        })
    }

    /// The changes are between the same two bays, each with its students. Those of one bench are
    /// next to each other.
    pub fn carry_out(&mut self, changes: &[(ShiftChange, u32)]) {
        let mut growth = Growth::default();
        for &(change, students) in changes {
            self.note_growth(&mut growth, change, students);
            for (bay, sign) in [(change.from, -1), (change.to, 1)] {
                let shift = self.hall.free.shift_of(bay);
                self.counts.add(
                    change.paper,
                    change.class,
                    shift,
                    sign * i64::from(students),
                );
            }
        }
        self.batches.grow(&growth);

        // All stand up before any sits down, since they take each other's seats.
        let mut standing = Vec::new();
        for of_bench in changes.chunk_by(|(one, _), (other, _)| one.bench == other.bench) {
            let (change, students) = of_bench[0];
            let bench = &self.hall.benches[change.bench];
            let papers = bench.papers_after_exchange(change.from, change.to);
            standing.push((self.hall.unseat(change.bench, students), papers));
        }
        for (party, papers) in standing {
            let bays = papers.iter().copied().collect();
            self.watch
                .note(self.place, party.applicant.priority(), bays);
            self.hall.seat_in(party, papers);
            self.index(self.hall.benches.len() - 1);
        }
    }
}
