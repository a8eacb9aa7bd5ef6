//! Seats one cluster after another in the nearest center that still has room.

use std::cmp::Reverse;

use super::score::SchoolPresence;
use super::subproblem::{Eligibility, Plan, Rule5, Seating, Subproblem, Trip, draw};
use crate::seats::{Bays, FreeSeats};
use crate::solver::market::Cost;
use crate::zone::{Nearby, SmallSet, timetable_within};

/// A plan in a moment, around the seatings that are `fixed`. `None` if it leaves someone no seat.
pub fn plan(subproblem: &Subproblem, fixed: &[Seating]) -> Option<Plan> {
    let mut greedy = Greedy::around(subproblem, fixed.to_vec());
    let mut movers: Vec<u32> = subproblem.movers().collect();
    // Those with the least choice are first. The sort leaves equals in the order of their lots.
    let key = |access: &Eligibility| {
        let kind = &access.kind;
        let demands = Reverse((kind.needs.len(), kind.papers.len()));
        (access.centers.len(), demands, kind.shifts().len())
    };
    let keys: Vec<_> = subproblem.accesses.iter().map(key).collect();
    movers.sort_by_key(|&cluster| {
        let cluster = subproblem.cluster(cluster);
        (keys[cluster.access as usize], cluster.max_trip)
    });
    for cluster in movers {
        if !greedy.seat_nearest(cluster, subproblem.cluster(cluster).size) {
            return None;
        }
    }
    Some(greedy.plan)
}

/// Whether a school's `max_per_center` closes a center.
#[derive(Clone, Copy)]
enum SchoolLimit {
    Kept,
    Passed,
}

/// A plan that grows, always within the safe bays.
pub struct Greedy<'s> {
    subproblem: &'s Subproblem,
    pub plan: Plan,
    left: Vec<FreeSeats>,
    /// The centers that are full are closed in it.
    nearby: Nearby,
    presence: SchoolPresence,
}

impl<'s> Greedy<'s> {
    pub fn around(subproblem: &'s Subproblem, plan: Plan) -> Self {
        let left = subproblem.seats_left(&plan);
        let mut nearby = subproblem.nearby.clone();
        for center in (0..left.len()).filter(|&center| left[center].open().is_empty()) {
            nearby.set_toll(center, None);
        }
        Self {
            subproblem,
            left,
            nearby,
            presence: SchoolPresence::of(subproblem, &plan),
            plan,
        }
    }

    /// Seats as many of a cluster's `students` as one center has room for. Returns the rest.
    pub fn seat_in(&mut self, cluster: u32, center: usize, students: u32) -> u32 {
        self.fill(cluster, center, students, SchoolLimit::Passed)
    }

    /// Returns whether all found a seat.
    pub fn seat_nearest(&mut self, cluster: u32, mut students: u32) -> bool {
        for limit in [SchoolLimit::Kept, SchoolLimit::Passed] {
            while students > 0
                && let Some(center) = self.nearest(cluster, limit)
            {
                students = self.fill(cluster, center, students, limit);
            }
        }
        students == 0
    }

    fn nearest(&self, cluster: u32, limit: SchoolLimit) -> Option<usize> {
        let subproblem = self.subproblem;
        let own = subproblem.cluster(cluster);
        let fare = |trip: Trip| Cost::from(trip.meters);
        let mut best: Option<(Trip, u64, usize)> = None;
        subproblem.search(own, &self.nearby, fare, Cost::MAX, |center, trip| {
            let lot = draw(own.lot, subproblem.locations[center].lot);
            let offer = (trip, lot, center);
            if best.is_none_or(|best| offer < best) && self.bays(cluster, center, limit).is_some() {
                best = Some(offer);
            }
            best.map_or(Cost::MAX, |(trip, ..)| fare(trip) + 1)
        });
        best.map(|(.., center)| center)
    }

    /// How many more of a cluster its school's limit allows in a center and shift.
    fn room_in_batch(&self, cluster: u32, center: usize, shift: usize, limit: SchoolLimit) -> u32 {
        let subproblem = self.subproblem;
        let (Some(school), SchoolLimit::Kept) = (subproblem.cluster(cluster).school, limit) else {
            return u32::MAX;
        };
        let center_shift = subproblem.center_shift(center as u32, shift);
        let most = subproblem.schools[school as usize].most;
        most.saturating_sub(self.presence.batch(school, center_shift))
    }

    /// Free bays of a center for one student of a cluster.
    fn bays(&self, cluster: u32, center: usize, limit: SchoolLimit) -> Option<Bays> {
        let access = self.subproblem.access(cluster);
        let seats = &self.left[center];
        let usable = self.subproblem.bays(access, center, Rule5::Safe) & seats.open();
        let has_room = |&shift: &usize| self.room_in_batch(cluster, center, shift, limit) > 0;
        let shifts: SmallSet = seats.shifts_of(usable).iter().filter(has_room).collect();
        let papers = &access.kind.papers;
        let timetable = match papers[..] {
            // The roomiest shift leaves the most ways for those with several papers.
            [paper] => {
                let own = (paper & shifts).iter();
                SmallSet::EMPTY.with(own.max_by_key(|&shift| seats.in_shift(shift))?)
            }
            _ => timetable_within(papers, shifts)?,
        };
        seats.first_bays(timetable, usable)
    }

    /// Returns those for whom the center had no room.
    fn fill(&mut self, cluster: u32, center: usize, mut waiting: u32, limit: SchoolLimit) -> u32 {
        while waiting > 0
            && let Some(bays) = self.bays(cluster, center, limit)
        {
            let mut students = waiting.min(self.left[center].room_for(bays));
            for shift in self.left[center].shifts_of(bays).iter() {
                students = students.min(self.room_in_batch(cluster, center, shift, limit));
            }
            let seating = Seating {
                cluster,
                center: center as u32,
                bays,
                students,
            };
            self.left[center].seat(bays, students);
            self.presence.add(self.subproblem, &seating);
            self.plan.push(seating);
            waiting -= students;
            if self.left[center].open().is_empty() {
                self.nearby.set_toll(center, None);
            }
        }
        waiting
    }
}
