//! `even_loads`: the centers in use that share a rating fill in proportion to their seats.
//!
//! Students move, one by one, while that lowers the sum of each shift's load² / seats. They keep
//! their city, their rating and their shifts, and no center opens or closes, so the objective
//! stays. Only the lowest rating in use takes part: by rule 4, the others have no seat that anyone
//! below could use.

use super::claims::{Claims, timetable};
use super::{lottery, seat_numbers};
use crate::zone::{Allotment, CenterIx, SmallSet, Student, Zone};

/// A gain below this is a rounding error.
const TOLERANCE: f64 = 1e-12;

/// What one city has above the rating that is evened.
#[derive(Clone, Default)]
struct Tier {
    /// The centers in use of the lowest rating that seats a free student, by id.
    centers: Vec<CenterIx>,
    /// The lowest class among the free students of better centers.
    lowest_class_above: u32,
}

struct Leveler<'z> {
    zone: &'z Zone,
    claims: Claims<'z>,
    /// For each city.
    tiers: Vec<Tier>,
    /// For each center: its students, and those of each shift.
    students: Vec<u32>,
    loads: Vec<Vec<u32>>,
    /// For each center, whether it is barred to a free student in a better one.
    is_barred_above: Vec<bool>,
}

pub fn even_out(zone: &Zone, allotment: &mut Allotment) {
    let mut leveler = Leveler::new(zone, allotment);
    let queue = lottery::queue(zone);
    let mut has_moved = true;
    while has_moved {
        has_moved = false;
        for &student in queue.iter().rev() {
            let Some(from) = allotment.center_of(student) else {
                continue;
            };
            let shifts = timetable(zone, allotment, student);
            if let Some(to) = leveler.best_move(&zone.students.get(student), from, shifts) {
                leveler.count(from, shifts, -1);
                leveler.count(to, shifts, 1);
                allotment.assign(student, to);
                has_moved = true;
            }
        }
    }
    seat_numbers::renumber(zone, allotment);
}

impl<'z> Leveler<'z> {
    fn new(zone: &'z Zone, allotment: &Allotment) -> Self {
        let mut leveler = Self {
            zone,
            claims: Claims::new(zone, allotment),
            tiers: vec![Tier::default(); zone.cities.len()],
            students: vec![0; zone.centers.len()],
            loads: vec![vec![0; zone.exam.shift_count()]; zone.centers.len()],
            is_barred_above: vec![false; zone.centers.len()],
        };
        let seated = || {
            let with_center = |it: Student<'z>| Some((it, allotment.center_of(it.index)?));
            zone.students.iter().filter_map(with_center)
        };
        let mut lowest_ratings = vec![u32::MAX; zone.cities.len()];
        for (student, at) in seated() {
            leveler.count(at, timetable(zone, allotment, student.index), 1);
            if student.is_free() {
                let lowest = &mut lowest_ratings[zone.center(at).city.at()];
                *lowest = zone.center(at).rating.min(*lowest);
            }
        }
        for (student, at) in seated().filter(|(student, _)| student.is_free()) {
            let center = zone.center(at);
            if center.rating > lowest_ratings[center.city.at()] {
                let lowest = &mut leveler.tiers[center.city.at()].lowest_class_above;
                *lowest = student.class.max(*lowest);
                for barred in &zone.profile(&student).barred_centers {
                    leveler.is_barred_above[barred.at()] = true;
                }
            }
        }
        for (center, at) in zone.centers.iter().zip(0..) {
            let is_used = leveler.students[at as usize] > 0;
            if is_used && center.rating == lowest_ratings[center.city.at()] {
                leveler.tiers[center.city.at()].centers.push(CenterIx(at));
            }
        }
        for tier in &mut leveler.tiers {
            tier.centers.sort_by_key(|&center| &zone.center(center).id);
        }
        leveler
    }

    fn count(&mut self, center: CenterIx, shifts: SmallSet, change: i32) {
        let students = &mut self.students[center.at()];
        *students = students.saturating_add_signed(change);
        for shift in shifts.iter() {
            let load = &mut self.loads[center.at()][shift];
            *load = load.saturating_add_signed(change);
        }
    }

    /// What the sum gains from the student who brings a center's loads to `more` above what they
    /// are. `None` where that is beyond its seats.
    fn cost(&self, center: CenterIx, shifts: SmallSet, more: u32) -> Option<f64> {
        let mut cost = 0.0;
        for shift in shifts.iter() {
            let load = self.loads[center.at()][shift] + more;
            let seats = self.zone.center(center).seats(shift);
            if load > seats {
                return None;
            }
            cost += (2.0 * f64::from(load) - 1.0) / f64::from(seats);
        }
        Some(cost)
    }

    fn best_move(&self, student: &Student, from: CenterIx, shifts: SmallSet) -> Option<CenterIx> {
        let tier = &self.tiers[self.zone.center(from).city.at()];
        let lowest_rating = self.zone.center(*tier.centers.first()?).rating;
        if self.zone.center(from).rating != lowest_rating || self.students[from.at()] == 1 {
            return None;
        }
        let mut least = self.cost(from, shifts, 0)?;
        let mut best = None;
        for &to in &tier.centers {
            if let Some(cost) = self.cost(to, shifts, 1)
                && cost < least - TOLERANCE
                && self.zone.suits(self.zone.profile(student), to)
                && !self.claims.contested(student, to).meets(shifts)
                && (student.class >= tier.lowest_class_above || self.suits_no_more(to, from))
            {
                least = cost;
                best = Some(to);
            }
        }
        best
    }

    /// Whether `center` suits nobody in a better center whom `than` does not. A move from there to
    /// here then allows no new swap under rule 6.
    fn suits_no_more(&self, center: CenterIx, than: CenterIx) -> bool {
        let facilities = |center| self.zone.center(center).facilities;
        facilities(center).is_subset(facilities(than)) && !self.is_barred_above[than.at()]
    }
}
