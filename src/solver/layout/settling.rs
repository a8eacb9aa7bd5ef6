//! Rules 4 and 6: students move and swap until nobody has a right to a better center.
//!
//! Each step gives some class a better center, and no higher class a worse one, so this ends.

use super::placing::Filling;
use super::{Bench, Hall, Layout, Packing};
use crate::seats::Bays;
use crate::zone::timetable_within;

/// A bench in a layout.
#[derive(Clone, Copy)]
struct BenchAt {
    hall: usize,
    bench: usize,
}

impl Layout {
    fn bench(&self, at: BenchAt) -> &Bench {
        &self.halls[at.hall].benches[at.bench]
    }
}

impl Packing<'_> {
    /// Makes rules 4 and 6 hold, and returns whether rule 5 holds then.
    pub fn settle(&self, layout: &mut Layout) -> bool {
        loop {
            layout.halls.iter_mut().for_each(Hall::tidy);
            if !self.move_up(layout) && !self.swap_up(layout) {
                return !self.watch(layout).is_broken();
            }
        }
    }

    /// The halls that are rated higher than this one.
    fn better_halls(&self, hall: usize) -> usize {
        let rating = self.centers[hall].rating;
        self.centers
            .partition_point(|center| center.rating > rating)
    }

    /// Rule 4. Returns whether anyone moved.
    fn move_up(&self, layout: &mut Layout) -> bool {
        let mut filling = Filling::new(*self, std::mem::take(layout));
        let mut has_moved = false;
        for hall in 0..self.centers.len() {
            for bench in 0..filling.layout.halls[hall].benches.len() {
                while self.move_once(&mut filling, BenchAt { hall, bench }) {
                    has_moved = true;
                }
            }
        }
        *layout = filling.layout;
        has_moved
    }

    fn move_once(&self, filling: &mut Filling, from: BenchAt) -> bool {
        let bench = filling.layout.bench(from);
        let better_halls = self.better_halls(from.hall);
        if bench.students == 0 || better_halls == 0 {
            return false;
        }
        let kind = self.kinds.get(bench.applicant.kind);
        let timetable = filling.layout.halls[from.hall].free.shifts_of(bench.bays);
        let bays_in = |hall: usize| {
            let free = &filling.layout.halls[hall].free;
            let suitable = kind.bays(&self.centers[hall]) & free.open();
            let any_timetable = timetable_within(&kind.papers, free.shifts_of(suitable))?;
            let as_before = filling.bays_for(hall, bench.applicant, timetable, Bays::ALL);
            as_before
                .or_else(|| filling.roomiest_bays(hall, bench.applicant))
                .or_else(|| free.first_bays(any_timetable, suitable))
        };
        let is_better = |hall: usize| hall < better_halls;
        let Some(opening) = filling.best_opening(bench.applicant, is_better, bays_in) else {
            return false;
        };
        let moved = filling.seat(bench.party(bench.students), opening);
        filling.layout.halls[from.hall].unseat(from.bench, moved);
        true
    }

    /// Rule 6, where the benches are in class order. Returns whether anyone swapped.
    fn swap_up(&self, layout: &mut Layout) -> bool {
        // Swaps add benches behind those that are in class order, for the next pass to look at.
        let in_order: Vec<usize> = layout.halls.iter().map(|hall| hall.benches.len()).collect();
        let mut has_swapped = false;
        for (hall, &benches) in in_order.iter().enumerate() {
            // Where a class finds no partner, no lower class in the same seats would.
            let mut hopeless = foldhash::HashSet::default();
            for bench in 0..benches {
                let at = BenchAt { hall, bench };
                let seats = (layout.bench(at).applicant.kind, layout.bench(at).bays);
                if hopeless.contains(&seats) {
                    continue;
                }
                has_swapped |= self.swap_bench_up(layout, at, &in_order);
                if layout.bench(at).students > 0 {
                    hopeless.insert(seats);
                }
            }
        }
        has_swapped
    }

    fn swap_bench_up(&self, layout: &mut Layout, worse: BenchAt, in_order: &[usize]) -> bool {
        let applicant = layout.bench(worse).applicant;
        let mut has_swapped = false;
        for (hall, &benches) in in_order[..self.better_halls(worse.hall)].iter().enumerate() {
            if !self.kinds.get(applicant.kind).suits(&self.centers[hall]) {
                continue;
            }
            for bench in (0..benches).rev() {
                let better = BenchAt { hall, bench };
                if layout.bench(worse).students == 0 {
                    return has_swapped;
                }
                if layout.bench(better).applicant.class <= applicant.class {
                    break;
                }
                if self.could_take(layout, better, worse) && self.could_take(layout, worse, better)
                {
                    self.swap(layout, worse, better);
                    has_swapped = true;
                }
            }
        }
        has_swapped
    }

    /// Whether someone on one bench could sit in the very seats of someone on the other.
    fn could_take(&self, layout: &Layout, taker: BenchAt, holder: BenchAt) -> bool {
        let bench = layout.bench(taker);
        let kind = self.kinds.get(bench.applicant.kind);
        bench.students > 0 && kind.can_take(&self.centers[holder.hall], layout.bench(holder).bays)
    }

    fn swap(&self, layout: &mut Layout, one: BenchAt, other: BenchAt) {
        let students = layout.bench(one).students.min(layout.bench(other).students);
        let from_one = layout.halls[one.hall].unseat(one.bench, students);
        let from_other = layout.halls[other.hall].unseat(other.bench, students);
        for (party, to) in [(from_one, other), (from_other, one)] {
            let bays = layout.bench(to).bays;
            layout.halls[to.hall].seat(party, self.kinds.get(party.applicant.kind), bays);
        }
    }
}
