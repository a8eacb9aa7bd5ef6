//! Rules 1 to 3: everyone who arrives gets a pool and its bays, within the seats.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable};

use super::{
    Category, CategoryKey, CityProgram, CityRequest, HeadcountSum, Level, Placement, SeatUse,
    add_binary, load,
};
use crate::seats::{Bays, CenterSeats, FreeSeats, Kind, like_sets};
use crate::solver::cbc::Milp;
use crate::zone::SmallSet;

/// Adds columns that count students.
struct CountColumns<'m> {
    milp: &'m mut Milp,
    are_whole: bool,
}

impl CountColumns<'_> {
    fn add(&mut self, most: f64) -> Variable {
        let mut count = good_lp::variable().min(0).max(most);
        if self.are_whole {
            count = count.integer();
        }
        self.milp.variables.add(count)
    }
}

impl<'a> CityProgram<'a> {
    pub(super) fn with_seats(request: &CityRequest<'a>, milp: &mut Milp) -> Self {
        let centers = request.centers;
        let mut is_used = vec![None; centers.len()];
        for (used, center) in is_used.iter_mut().zip(centers) {
            if request.counts_centers && !center.is_held {
                *used = Some(add_binary(milp));
            }
        }
        let pools = pools(request, centers);
        let mut program = Self {
            kinds: request.kinds,
            centers,
            placements: pools.iter().map(|_| Vec::new()).collect(),
            pools,
            categories: Vec::new(),
            is_used,
        };

        let mut inflows: BTreeMap<CategoryKey, HeadcountSum> = BTreeMap::new();
        for headcount in &request.arrivals {
            let category = request.detail.category_of(headcount.applicant);
            inflows.entry(category).or_default().add(headcount);
        }
        let mut counts = CountColumns {
            milp,
            are_whole: request.is_whole,
        };
        for (key, HeadcountSum { students, most }) in inflows {
            let placed = program.add_category(Category { key, most }, &mut counts);
            counts.milp.rows.push(placed.eq(students));
        }
        for pool in 0..program.pools.len() {
            program.keep_within_seats(pool, milp);
        }
        program
    }

    /// Returns the sum of its placements.
    fn add_category(&mut self, category: Category, counts: &mut CountColumns) -> Expression {
        let kinds = &self.kinds;
        let kind = kinds.get(category.key.kind);
        let mut placed = Expression::default();
        for pool in 0..self.pools.len() {
            let fitting: Vec<&CenterSeats> =
                self.pool_centers(pool).filter(|it| kind.fits(it)).collect();
            if fitting.is_empty() {
                continue;
            }
            let center = self.first_center(pool);
            let mut add = |students: Variable, most: f64, way: Option<Bays>, uses: Vec<SeatUse>| {
                placed += students;
                self.placements[pool].push(Placement {
                    category: self.categories.len(),
                    students,
                    most,
                    way,
                    uses,
                });
            };
            let Some(ways) = kinds.ways(category.key.kind, center) else {
                let students = counts.add(category.most);
                let uses = any_way(kind, center, students, category.most, counts);
                add(students, category.most, None, uses);
                continue;
            };
            for bays in ways {
                let most = category.most.min(seats_for(&fitting, bays));
                if most > 0.0 {
                    let students = counts.add(most);
                    add(students, most, Some(bays), vec![SeatUse { bays, students }]);
                }
            }
        }
        self.categories.push(category);
        placed
    }

    fn keep_within_seats(&self, pool: usize, milp: &mut Milp) {
        let placements = &self.placements[pool];
        let mut used = Bays::NONE;
        let mut by_way: BTreeMap<Bays, Expression> = BTreeMap::new();
        for seat_use in placements.iter().flat_map(|placement| &placement.uses) {
            used = used | seat_use.bays;
            if seat_use.bays.len() > 1 && self.pools[pool].len() > 1 {
                *by_way.entry(seat_use.bays).or_default() += seat_use.students;
            }
        }
        for bay in used.iter() {
            let seats = self.open_seats(pool, |seats| seats.in_bay(bay));
            milp.rows.push(load(placements, Bays::only(bay)).leq(seats));
        }
        // A center may have fewer seats than its wings have between them.
        let first = &self.first_center(pool).seats;
        for shift in first
            .shifts_of(used)
            .iter()
            .filter(|_| first.wing_count() > 1)
        {
            let seats = self.open_seats(pool, |seats| seats.in_shift(shift));
            let bays = first.bays_in(SmallSet::EMPTY.with(shift));
            milp.rows.push(load(placements, bays).leq(seats));
        }
        // A student's papers are all in one center, which must have each of their bays.
        for (bays, students) in by_way {
            let seats = self.open_seats(pool, |seats| seats.room_for(bays));
            milp.rows.push(students.leq(seats));
        }
    }

    /// The sum of `count` over the used centers of the pool.
    fn open_seats(&self, pool: usize, count: impl Fn(&FreeSeats) -> u32) -> Expression {
        let mut open_seats = Expression::default();
        for &place in &self.pools[pool] {
            let seats = f64::from(count(&self.centers[place].seats));
            match self.is_used[place] {
                Some(used) => open_seats += seats * used,
                None => open_seats += seats,
            }
        }
        open_seats
    }
}

/// Where centers are counted, rule 4 matters, and so each pool has one rating.
fn pools(request: &CityRequest, centers: &[CenterSeats]) -> Vec<Vec<usize>> {
    let mut needed = SmallSet::EMPTY;
    for headcount in request.arrivals.iter().chain(&request.turned_away) {
        needed = needed | request.kinds.get(headcount.applicant.kind).needs;
    }
    let are_alike = |one: &CenterSeats, other: &CenterSeats| {
        request.detail.level == Level::Pools
            && one.is_like(other, needed)
            && (one.rating == other.rating || !request.counts_centers)
    };
    like_sets(centers, are_alike)
}

fn seats_for(centers: &[&CenterSeats], bays: Bays) -> f64 {
    let seats = centers.iter().map(|center| center.seats.room_for(bays));
    seats.map(f64::from).sum()
}

/// Each paper's writers in each bay, with no more in one shift than there are students.
/// Such counts can always be dealt out as timetables.
fn any_way(
    kind: &Kind,
    center: &CenterSeats,
    students: Variable,
    most: f64,
    counts: &mut CountColumns,
) -> Vec<SeatUse> {
    let mut uses = Vec::new();
    let mut present: BTreeMap<usize, Expression> = BTreeMap::new();
    for paper in &kind.papers {
        let mut all_writers = Expression::default();
        for bay in (center.seats.bays_in(*paper) & center.bays_meeting(kind.needs)).iter() {
            let shift = center.seats.shift_of(bay);
            let writers = counts.add(most);
            all_writers += writers;
            *present.entry(shift).or_default() += writers;
            uses.push(SeatUse {
                bays: Bays::only(bay),
                students: writers,
            });
        }
        counts.milp.rows.push(all_writers.eq(students));
    }
    for in_shift in present.into_values() {
        counts.milp.rows.push(in_shift.leq(students));
    }
    uses
}
