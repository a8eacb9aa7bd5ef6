//! Trades shifts within one hall.

use super::shift_counts::ShiftCounts;
use super::trade::{Change, Trade};
use crate::solver::layout::{ClaimWatch, Hall};
use crate::solver::model::ZoneModel;
use crate::zone::SmallSet;

/// In one pass, between two shifts of one center.
const MAX_TRADES: usize = 8;

pub struct Trader<'a, 'w> {
    pub model: &'a ZoneModel<'a>,
    pub counts: &'a mut ShiftCounts,
    pub watch: &'a mut ClaimWatch<'w>,
    pub hall: &'a mut Hall,
    pub place: usize,
    /// Where these shifts are full, a seat that is freed would be owed to a student of a
    /// lower-rated center, or to one who has none.
    pub stay_full: SmallSet,
    /// The benches that sit in each shift.
    pub in_shift: Vec<Vec<usize>>,
}

impl Trader<'_, '_> {
    pub fn trade_everywhere(mut self) {
        for bench in 0..self.hall.benches.len() {
            self.index(bench);
        }
        for one in 0..self.in_shift.len() {
            for other in 0..one {
                for _ in 0..MAX_TRADES {
                    match self.best_trade(one, other) {
                        Some(trade) => self.carry_out(trade),
                        None => break,
                    }
                }
            }
        }
    }

    fn index(&mut self, bench: usize) {
        for &shift in &self.hall.benches[bench].shifts {
            self.in_shift[shift].push(bench);
        }
    }

    fn best_trade(&self, one: usize, other: usize) -> Option<Trade> {
        let students = |change: Change| self.hall.benches[change.bench].students;
        let forth = self.best_changes(one, other);
        let back = self.best_changes(other, one);
        let mut trades = self.inner_trades(one, other);
        for &change in forth.iter().chain(&back) {
            if !self.stay_full.contains(change.from) || self.hall.open.contains(change.from) {
                let most = students(change).min(self.hall.free[change.to]);
                trades.extend(Trade::new(change, None, most));
            }
        }
        for &change in &forth {
            for &counter in &back {
                let most = students(change).min(students(counter));
                trades.extend(Trade::new(change, Some(counter), most));
            }
        }
        trades.into_iter().max_by_key(|trade| trade.gain)
    }

    /// For each paper, the change that does its class most good.
    fn best_changes(&self, from: usize, to: usize) -> Vec<Change> {
        let mut changes: Vec<Change> = Vec::new();
        for &place in &self.in_shift[from] {
            let bench = &self.hall.benches[place];
            let timetable = bench.timetable.without(from).with(to);
            if bench.timetable.contains(to)
                || self.watch.forbids(self.place, bench.applicant, timetable)
            {
                continue;
            }
            let Some(change) = self.change(place, from, to) else {
                continue;
            };
            match changes.iter_mut().find(|known| known.paper == change.paper) {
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
        for &bench in &self.in_shift[one] {
            if let Some(counter) = self.change(bench, other, one)
                && let Some(change) = self.change(bench, one, other)
            {
                trades.extend(Trade::new(
                    change,
                    Some(counter),
                    self.hall.benches[bench].students,
                ));
            }
        }
        trades
    }

    /// `None` unless the bench writes a paper in `from` that is held in `to` as well.
    fn change(&self, place: usize, from: usize, to: usize) -> Option<Change> {
        let bench = &self.hall.benches[place];
        let written = bench.shifts.iter().position(|&shift| shift == from)?;
        if bench.students == 0 || !self.model.kind(bench.applicant).papers[written].contains(to) {
            return None;
        }
        let paper = self.model.profiles.paper_lists[self.model.cells[bench.cell].papers][written];
        let class = bench.applicant.class;
        Some(Change {
            bench: place,
            paper,
            class,
            from,
            to,
            gains: self.counts.gains(paper, class, from, to),
        })
    }

    fn carry_out(
        &mut self,
        Trade {
            change,
            counter,
            students,
            ..
        }: Trade,
    ) {
        let mut benches = vec![change.bench];
        benches.extend(counter.map(|it| it.bench).filter(|&it| it != change.bench));
        let parties: Vec<_> = benches
            .iter()
            .map(|&it| self.hall.unseat(it, students))
            .collect();
        for (bench, party) in benches.into_iter().zip(parties) {
            let mut shifts = self.hall.benches[bench].shifts.clone();
            for shift in &mut shifts {
                if *shift == change.from {
                    *shift = change.to;
                } else if *shift == change.to {
                    *shift = change.from;
                }
            }
            self.watch.note(
                self.place,
                party.applicant,
                shifts.iter().copied().collect(),
            );
            self.hall.seat_in(party, shifts);
            self.index(self.hall.benches.len() - 1);
        }
        for Change {
            paper,
            class,
            from,
            to,
            ..
        } in std::iter::once(change).chain(counter)
        {
            self.counts.add(paper, class, from, -i64::from(students));
            self.counts.add(paper, class, to, students.into());
        }
    }
}
