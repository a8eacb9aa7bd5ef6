//! Rules 4 and 6.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable};

use super::{CityProgram, Placement, add_binary, load};
use crate::solver::cbc::Milp;
use crate::solver::model::{CenterSeats, Kind};

/// A placement at the exact level, where each pool is the center of the same place.
struct Seated<'p> {
    placement: &'p Placement,
    center: &'p CenterSeats,
    /// Whether anyone sits so.
    is_taken: Variable,
}

impl CityProgram<'_> {
    fn kind_of(&self, placement: &Placement) -> &Kind {
        self.kinds.get(self.categories[placement.category].key.kind)
    }

    /// What rule 4 means for the count: an empty center has room for whoever fits it.
    pub(super) fn open_better_centers_first(&self, milp: &mut Milp) {
        for (pool, placements) in self.pools.iter().zip(&self.placements) {
            let rating = self.centers[pool[0]].rating;
            let seats: u64 = pool.iter().map(|&at| self.centers[at].total_seats()).sum();
            for (better, &used) in self.centers.iter().zip(&self.is_used) {
                let Some(used) = used.filter(|_| better.rating > rating) else {
                    continue;
                };
                let mut students = Expression::default();
                let mut most = 0.0;
                for placement in placements {
                    let kind = self.kind_of(placement);
                    if kind.is_known() && kind.fits(better) {
                        students += placement.students;
                        most += placement.most;
                    }
                }
                if most > 0.0 {
                    milp.rows.push(students.leq(most.min(seats as f64) * used));
                }
            }
        }
    }

    /// Rules 4 and 6 themselves, at the exact level.
    pub(super) fn add_rules_of_rating(&self, milp: &mut Milp) {
        let mut seated = Vec::new();
        for (center, placements) in self.centers.iter().zip(&self.placements) {
            for placement in placements {
                let is_taken = add_binary(milp);
                let students = Expression::from(placement.students);
                milp.rows.push(students.leq(placement.most * is_taken));
                seated.push(Seated {
                    placement,
                    center,
                    is_taken,
                });
            }
        }
        self.fill_better_centers_first(&seated, milp);
        self.forbid_swaps(&seated, milp);
    }

    /// Rule 4: each of a student's timetables has a full shift in each better center.
    fn fill_better_centers_first(&self, seated: &[Seated], milp: &mut Milp) {
        for (pool, better) in self.centers.iter().enumerate() {
            let mut is_full: BTreeMap<usize, Variable> = BTreeMap::new();
            for worse in seated {
                let kind = self.categories[worse.placement.category].key.kind;
                if worse.center.rating >= better.rating || !self.kinds.get(kind).suits(better) {
                    continue;
                }
                for &timetable in self.kinds.timetables(kind).unwrap_or_default() {
                    if !timetable.is_subset(better.shifts) {
                        continue;
                    }
                    let mut full_shifts = Expression::default();
                    for shift in timetable.iter() {
                        full_shifts += *is_full.entry(shift).or_insert_with(|| {
                            let is_full = add_binary(milp);
                            let load = load(&self.placements[pool], shift);
                            milp.rows.push(load.geq(self.seats(pool, shift) * is_full));
                            is_full
                        });
                    }
                    milp.rows.push(full_shifts.geq(worse.is_taken));
                }
            }
        }
    }

    /// Rule 6.
    fn forbid_swaps(&self, seated: &[Seated], milp: &mut Milp) {
        let class = |one: &Seated| self.categories[one.placement.category].key.class;
        for higher in seated {
            for lower in seated {
                if class(higher) < class(lower)
                    && higher.center.rating < lower.center.rating
                    && self.could_take(higher, lower)
                    && self.could_take(lower, higher)
                {
                    milp.rows.push((higher.is_taken + lower.is_taken).leq(1));
                }
            }
        }
    }

    fn could_take(&self, taker: &Seated, holder: &Seated) -> bool {
        let kind = self.kind_of(taker.placement);
        let timetable = holder.placement.uses[0].shifts;
        kind.papers.len() == timetable.len()
            && kind.can_sit_in(timetable)
            && kind.suits(holder.center)
    }
}
