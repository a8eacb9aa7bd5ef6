//! What a subproblem's plan is judged by.

use std::collections::{BTreeMap, BTreeSet};

use super::subproblem::{Seating, Subproblem, Trip};

/// One term of the lexicographic objective. The first outweighs all that follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Criterion {
    /// Students beyond their limit on the trip.
    Beyond,
    /// Students beyond their school's `max_per_center`.
    Excess,
    MutualPairs,
    SmallBatches,
    Meters,
}

pub const CRITERIA: [Criterion; 5] = [
    Criterion::Beyond,
    Criterion::Excess,
    Criterion::MutualPairs,
    Criterion::SmallBatches,
    Criterion::Meters,
];

/// A figure for each [`Criterion`]. The lower score is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score([u64; CRITERIA.len()]);

impl std::ops::Index<Criterion> for Score {
    type Output = u64;

    fn index(&self, criterion: Criterion) -> &u64 {
        &self.0[criterion as usize]
    }
}

impl std::ops::IndexMut<Criterion> for Score {
    fn index_mut(&mut self, criterion: Criterion) -> &mut u64 {
        &mut self.0[criterion as usize]
    }
}

impl Score {
    pub fn of(subproblem: &Subproblem, plan: &[Seating]) -> Self {
        let presence = SchoolPresence::of(subproblem, plan);
        let mut score = Self::default();
        for (&(school, _), &students) in &presence.batches {
            let limits = subproblem.schools[school as usize];
            score[Criterion::Excess] += u64::from(students.saturating_sub(limits.most));
            score[Criterion::SmallBatches] += u64::from(students < limits.least);
        }
        for &(guest, host) in &presence.visits {
            let is_mutual = guest < host && presence.visits.contains(&(host, guest));
            score[Criterion::MutualPairs] += u64::from(is_mutual);
        }
        for seating in plan {
            let cluster = subproblem.cluster(seating.cluster);
            let trip = subproblem.trip(cluster, seating.center as usize);
            score.add_trips(trip, cluster.weight, seating.students);
        }
        score
    }

    #[inline]
    pub fn add_trips(&mut self, trip: Trip, weight: u32, students: u32) {
        let weight = u64::from(weight) * u64::from(students);
        let meters = weight.saturating_mul(trip.meters.into());
        self[Criterion::Meters] = self[Criterion::Meters].saturating_add(meters);
        if trip.is_beyond {
            self[Criterion::Beyond] += u64::from(students);
        }
    }
}

/// Where the schools' students sit.
#[derive(Default)]
pub struct SchoolPresence {
    /// By school, and by center and shift.
    pub batches: BTreeMap<(u32, usize), u32>,
    /// Each guest school with its host.
    pub visits: BTreeSet<(u32, u32)>,
}

impl SchoolPresence {
    pub fn of(subproblem: &Subproblem, seatings: &[Seating]) -> Self {
        let mut presence = Self::default();
        for seating in seatings {
            presence.add(subproblem, seating);
        }
        presence
    }

    #[inline]
    pub fn add(&mut self, subproblem: &Subproblem, seating: &Seating) {
        let Some(school) = subproblem.cluster(seating.cluster).school else {
            return;
        };
        let shifts = subproblem.seats(seating.center).shifts_of(seating.bays);
        for shift in shifts.iter() {
            let center_shift = subproblem.center_shift(seating.center, shift);
            *self.batches.entry((school, center_shift)).or_default() += seating.students;
        }
        if let Some(host) = subproblem.locations[seating.center as usize].host {
            self.visits.insert((school, host));
        }
    }

    pub fn batch(&self, school: u32, center_shift: usize) -> u32 {
        self.batches
            .get(&(school, center_shift))
            .copied()
            .unwrap_or(0)
    }
}
