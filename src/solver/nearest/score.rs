//! What a town's plan is judged by.

use std::collections::{BTreeMap, BTreeSet};

use super::town::{Seating, Town};

/// One of the things that are made least, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Excess,
    MutualPairs,
    SmallBatches,
    Meters,
}

pub const STEPS: [Step; 4] = [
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
    pub fn of(town: &Town, plan: &[Seating]) -> Self {
        let presence = Presence::of(town, plan);
        let mut score = Self::default();
        for (&(school, _), &students) in &presence.batches {
            let limits = town.schools[school as usize];
            score[Step::Excess] += u64::from(students.saturating_sub(limits.most));
            score[Step::SmallBatches] += u64::from(students < limits.least);
        }
        for &(guest, host) in &presence.visits {
            let is_mutual = guest < host && presence.visits.contains(&(host, guest));
            score[Step::MutualPairs] += u64::from(is_mutual);
        }
        for seating in plan {
            let party = town.party(seating.party);
            let weight = u64::from(party.weight) * u64::from(seating.students);
            let meters = town.meters(party, seating.venue as usize);
            let trips = weight.saturating_mul(meters.into());
            score[Step::Meters] = score[Step::Meters].saturating_add(trips);
        }
        score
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
    pub fn of(town: &Town, seatings: &[Seating]) -> Self {
        let mut presence = Self::default();
        for seating in seatings {
            let Some(school) = town.party(seating.party).school else {
                continue;
            };
            for shift in seating.shifts.iter() {
                let hall = town.hall(seating.venue, shift);
                *presence.batches.entry((school, hall)).or_default() += seating.students;
            }
            if let Some(host) = town.venues[seating.venue as usize].host {
                presence.visits.insert((school, host));
            }
        }
        presence
    }

    pub fn batch(&self, school: u32, hall: usize) -> u32 {
        self.batches.get(&(school, hall)).copied().unwrap_or(0)
    }
}
