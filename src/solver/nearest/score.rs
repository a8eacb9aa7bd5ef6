//! What a subproblem's plan is judged by.

use std::collections::{BTreeMap, BTreeSet};

use super::subproblem::{Seating, Subproblem, Trip};

/// One of the things that are made least, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// Students beyond their limit on the trip.
    Beyond,
    /// Students beyond their school's `max_per_center`.
    Excess,
    MutualPairs,
    SmallBatches,
    Meters,
}

pub const STEPS: [Step; 5] = [
    Step::Beyond,
    Step::Excess,
    Step::MutualPairs,
    Step::SmallBatches,
    Step::Meters,
];

/// A figure for each [`Step`]. The lower score is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score([u64; STEPS.len()]);

impl std::ops::Index<Step> for Score {
    type Output = u64;

    fn index(&self, step: Step) -> &u64 {
        &self.0[step as usize]
    }
}

impl std::ops::IndexMut<Step> for Score {
    fn index_mut(&mut self, step: Step) -> &mut u64 {
        &mut self.0[step as usize]
    }
}

impl Score {
    pub fn of(subproblem: &Subproblem, plan: &[Seating]) -> Self {
        let presence = Presence::of(subproblem, plan);
        let mut score = Self::default();
        for (&(school, _), &students) in &presence.batches {
            let limits = subproblem.schools[school as usize];
            score[Step::Excess] += u64::from(students.saturating_sub(limits.most));
            score[Step::SmallBatches] += u64::from(students < limits.least);
        }
        for &(guest, host) in &presence.visits {
            let is_mutual = guest < host && presence.visits.contains(&(host, guest));
            score[Step::MutualPairs] += u64::from(is_mutual);
        }
        for seating in plan {
            let party = subproblem.party(seating.party);
            let trip = subproblem.trip(party, seating.center as usize);
            score.add_trips(trip, party.weight, seating.students);
        }
        score
    }

    #[inline]
    pub fn add_trips(&mut self, trip: Trip, weight: u32, students: u32) {
        let weight = u64::from(weight) * u64::from(students);
        let meters = weight.saturating_mul(trip.meters.into());
        self[Step::Meters] = self[Step::Meters].saturating_add(meters);
        if trip.is_beyond {
            self[Step::Beyond] += u64::from(students);
        }
    }
}

/// Where the schools' students sit.
#[derive(Default)]
pub struct Presence {
    /// By school and hall.
    pub batches: BTreeMap<(u32, usize), u32>,
    /// Each guest school with its host.
    pub visits: BTreeSet<(u32, u32)>,
}

impl Presence {
    pub fn of(subproblem: &Subproblem, seatings: &[Seating]) -> Self {
        let mut presence = Self::default();
        for seating in seatings {
            presence.add(subproblem, seating);
        }
        presence
    }

    #[inline]
    pub fn add(&mut self, subproblem: &Subproblem, seating: &Seating) {
        let Some(school) = subproblem.party(seating.party).school else {
            return;
        };
        let shifts = subproblem.seats(seating.center).shifts_of(seating.bays);
        for shift in shifts.iter() {
            let hall = subproblem.hall(seating.center, shift);
            *self.batches.entry((school, hall)).or_default() += seating.students;
        }
        if let Some(host) = subproblem.locations[seating.center as usize].host {
            self.visits.insert((school, host));
        }
    }

    pub fn batch(&self, school: u32, hall: usize) -> u32 {
        self.batches.get(&(school, hall)).copied().unwrap_or(0)
    }
}
