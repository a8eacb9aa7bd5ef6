//! Rules 4 and 6.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable};

use super::{CityProgram, Placement, add_binary, load};
use crate::seats::{Bays, CenterSeats, Kind};
use crate::solver::cbc::Milp;
use crate::zone::SmallSet;

/// A placement at the exact level, where each pool is the center of the same place.
struct ExactPlacement<'p> {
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
            let seats: u64 = pool.iter().map(|&at| self.centers[at].seats.total()).sum();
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
                seated.push(ExactPlacement {
                    placement,
                    center,
                    is_taken,
                });
            }
        }
        self.fill_better_centers_first(&seated, milp);
        self.forbid_swaps(&seated, milp);
    }

    /// Rule 4: in each better center, each of a student's ways has a bay or a shift that is full.
    fn fill_better_centers_first(&self, seated: &[ExactPlacement], milp: &mut Milp) {
        for (pool, better) in self.centers.iter().enumerate() {
            let seats = &better.seats;
            let mut known: BTreeMap<Bays, Variable> = BTreeMap::new();
            let mut is_full = |bays: Bays, count: u32, milp: &mut Milp| {
                *known.entry(bays).or_insert_with(|| {
                    let is_full = add_binary(milp);
                    let load = load(&self.placements[pool], bays);
                    milp.rows.push(load.geq(f64::from(count) * is_full));
                    is_full
                })
            };
            for worse in seated {
                let kind = self.categories[worse.placement.category].key.kind;
                if worse.center.rating >= better.rating || !self.kinds.get(kind).suits(better) {
                    continue;
                }
                let ways = self.kinds.ways(kind, better).unwrap_or_default();
                for way in ways.into_iter().filter(|way| way.is_subset(seats.open())) {
                    let mut full = Expression::default();
                    for bay in way.iter() {
                        full += is_full(Bays::only(bay), seats.in_bay(bay), milp);
                        if seats.wing_count() > 1 {
                            let shift = seats.shift_of(bay);
                            let bays = seats.bays_in(SmallSet::EMPTY.with(shift));
                            full += is_full(bays, seats.in_shift(shift), milp);
                        }
                    }
                    milp.rows.push(full.geq(worse.is_taken));
                }
            }
        }
    }

    /// Rule 6.
    fn forbid_swaps(&self, seated: &[ExactPlacement], milp: &mut Milp) {
        let class = |one: &ExactPlacement| self.categories[one.placement.category].key.class;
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

    fn could_take(&self, taker: &ExactPlacement, holder: &ExactPlacement) -> bool {
        let kind = self.kind_of(taker.placement);
        holder
            .placement
            .way
            .is_some_and(|way| kind.can_take(holder.center, way))
    }
}
