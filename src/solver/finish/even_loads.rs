//! `even_loads`: the centers in use that share a rating fill in proportion to their seats.
//!
//! Students move while that lowers the sum of each shift's load² / seats. They keep their city,
//! their rating and their shifts, and no center opens or closes, so the objective stays. Only the
//! lowest rating in use takes part: by rule 4, the others have no seat that anyone below could use.

use super::movable::MovableStudents;
use crate::seats::{Bays, ClaimWatch};
use crate::solver::layout::{Layout, Packing};
use crate::support::parallel;
use crate::zone::{SmallSet, Zone};

/// A gain below this is a rounding error.
const TOLERANCE: f64 = 1e-12;

pub fn even_out(movable: &MovableStudents, layouts: &mut [Layout]) {
    let mut cities: Vec<_> = layouts.iter_mut().enumerate().collect();
    parallel::for_each(&mut cities, |(city, layout)| {
        let packing = movable.packing(*city);
        let mut leveler = Leveler {
            zone: movable.zone,
            packing,
            watch: packing.watch(layout),
            halls: lowest_rated(packing, layout),
            layout: layout.clone(),
        };
        while leveler.pass() {}
        // The swaps that rule 6 now asks for leave the loads as they are.
        if packing.settle(&mut leveler.layout) {
            **layout = leveler.layout;
        }
    });
}

/// The halls in use that have the lowest rating at which anyone sits who is free to move.
fn lowest_rated(packing: Packing, layout: &Layout) -> Vec<usize> {
    let rating = |hall: usize| packing.centers[hall].rating;
    let has_free_student = |&hall: &usize| {
        let mut benches = layout.halls[hall].benches.iter();
        benches.any(|bench| !packing.kinds.get(bench.applicant.kind).is_pinned())
    };
    let is_used =
        |hall: usize| packing.centers[hall].is_held || !layout.halls[hall].benches.is_empty();
    let halls = 0..layout.halls.len();
    let lowest = halls.clone().filter(has_free_student).map(rating).min();
    halls
        .filter(|&hall| is_used(hall) && Some(rating(hall)) == lowest)
        .collect()
}

struct Leveler<'l> {
    zone: &'l Zone,
    packing: Packing<'l>,
    watch: ClaimWatch<'l>,
    layout: Layout,
    /// Those that are evened.
    halls: Vec<usize>,
}

/// A center's part of the sum, in the shifts of one timetable. With `n` more students, it grows by
/// `2 × fill × n + stiffness × n²`.
#[derive(Clone, Copy, Default)]
struct Slope {
    fill: f64,
    stiffness: f64,
}

impl Slope {
    fn cost_of_one_more(self) -> f64 {
        2.0 * self.fill + self.stiffness
    }

    fn gain_of_one_less(self) -> f64 {
        2.0 * self.fill - self.stiffness
    }
}

struct TargetHall {
    hall: usize,
    bays: Bays,
    slope: Slope,
}

impl Leveler<'_> {
    /// Tries once to move the students of each bench to another center, the lowest classes first.
    /// Returns whether any moved.
    fn pass(&mut self) -> bool {
        let mut has_moved = false;
        for hall in self.halls.clone() {
            self.layout.halls[hall].tidy();
            let benches = &self.layout.halls[hall].benches;
            let students: u32 = benches.iter().map(|bench| bench.students).sum();
            let must_stay = u32::from(!self.packing.centers[hall].is_held);
            let mut may_leave = students.saturating_sub(must_stay);
            for bench in (0..benches.len()).rev() {
                let moved = self.move_from(hall, bench, may_leave);
                may_leave -= moved;
                has_moved |= moved > 0;
            }
        }
        has_moved
    }

    /// Returns how many moved.
    fn move_from(&mut self, hall: usize, place: usize, most: u32) -> u32 {
        let bench = &self.layout.halls[hall].benches[place];
        let timetable = self.layout.halls[hall].free.shifts_of(bench.bays);
        let from = self.slope(hall, timetable);
        let Some(to) = self.best_target(hall, place, timetable, from.gain_of_one_less()) else {
            return 0;
        };
        let level = (from.fill - to.slope.fill) / (from.stiffness + to.slope.stiffness);
        let room = self.layout.halls[to.hall].free.room_for(to.bays);
        let students = (level as u32)
            .max(1)
            .min(bench.students)
            .min(room)
            .min(most);
        if students > 0 {
            let party = self.layout.halls[hall].unseat(place, students);
            let kind = self.packing.kinds.get(party.applicant.kind);
            self.layout.halls[to.hall].seat(party, kind, to.bays);
            self.watch
                .note(to.hall, party.applicant.priority(), to.bays);
        }
        students
    }

    /// Where one of the bench would cost least, if that is less than `gain`.
    fn best_target(
        &self,
        from: usize,
        place: usize,
        timetable: SmallSet,
        gain: f64,
    ) -> Option<TargetHall> {
        let applicant = self.layout.halls[from].benches[place].applicant;
        let kind = self.packing.kinds.get(applicant.kind);
        let mut least = gain;
        let mut best = None;
        for &hall in &self.halls {
            let free = &self.layout.halls[hall].free;
            if !timetable.is_subset(free.shifts()) {
                continue;
            }
            let slope = self.slope(hall, timetable);
            if slope.cost_of_one_more() >= least - TOLERANCE {
                continue;
            }
            let suitable = kind.bays(&self.packing.centers[hall]) & free.bays_in(timetable);
            let usable = self.watch.allowed(hall, applicant.priority(), suitable);
            if let Some(bays) = free.first_bays(timetable, usable)
                && !self.watch.forbids(hall, applicant.priority(), bays)
            {
                least = slope.cost_of_one_more();
                best = Some(TargetHall { hall, bays, slope });
            }
        }
        best
    }

    /// The hall has seats in each shift of the timetable.
    fn slope(&self, hall: usize, timetable: SmallSet) -> Slope {
        let center = self.zone.center(self.packing.centers[hall].index);
        let mut slope = Slope::default();
        for shift in timetable.iter() {
            let seats = center.seats(shift);
            let load = seats - self.layout.halls[hall].free.in_shift(shift);
            slope.fill += f64::from(load) / f64::from(seats);
            slope.stiffness += 1.0 / f64::from(seats);
        }
        slope
    }
}
