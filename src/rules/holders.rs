//! Who holds the seats of each center and bay, as rule 5 asks it.

use super::seated::Seated;
use super::wings::Bays;
use crate::zone::{CenterIx, StudentIx, Zone};

/// A student in a city that they listed.
#[derive(Clone, Copy)]
pub struct Holder {
    pub student: StudentIx,
    pub class: u32,
    /// The rank that they gave the city.
    pub rank: u32,
}

/// Some holders, by rising rank and rising priority. One is left out if another's class and rank
/// are both as bad.
#[derive(Clone, Default)]
struct Weakest(Vec<Holder>);

impl Weakest {
    /// The lowest class among those who gave this rank or a worse one.
    fn at_or_below(&self, rank: u32) -> Option<Holder> {
        let place = self.0.partition_point(|holder| holder.rank < rank);
        self.0.get(place).copied()
    }

    #[inline]
    fn add(&mut self, holder: Holder) {
        if self
            .at_or_below(holder.rank)
            .is_some_and(|it| it.class >= holder.class)
        {
            return;
        }
        self.0
            .retain(|it| it.rank > holder.rank || it.class > holder.class);
        let place = self.0.partition_point(|it| it.rank < holder.rank);
        self.0.insert(place, holder);
    }
}

/// The holders of one center or of several, bay by bay.
#[derive(Clone, Default)]
pub struct BayHolders(Vec<Weakest>);

impl BayHolders {
    #[inline]
    pub fn add(&mut self, bay: usize, holder: Holder) {
        if self.0.len() <= bay {
            self.0.resize(bay + 1, Weakest::default());
        }
        self.0[bay].add(holder);
    }

    pub fn add_all(&mut self, others: &Self) {
        for (bay, weakest) in others.0.iter().enumerate() {
            for &holder in &weakest.0 {
                self.add(bay, holder);
            }
        }
    }

    /// A holder of a lower class than `class`, who gave the city this rank or a worse one.
    pub fn below(&self, bay: usize, class: u32, rank: u32) -> Option<Holder> {
        let weakest = self.0.get(bay)?.at_or_below(rank)?;
        (weakest.class > class).then_some(weakest)
    }

    /// Those of `bays` that have such a holder.
    pub fn held_below(&self, bays: Bays, class: u32, rank: u32) -> Bays {
        let has_one = |&bay: &usize| self.below(bay, class, rank).is_some();
        bays.iter().filter(has_one).collect()
    }
}

/// By center. Pinned and kept students hold no seat in this sense, nor do those outside their list.
pub struct Holders(Vec<BayHolders>);

impl Holders {
    pub fn new(zone: &Zone) -> Self {
        Self(vec![BayHolders::default(); zone.centers.len()])
    }

    /// For a student who is neither pinned nor kept, and sits in these bays.
    #[inline]
    pub fn count(&mut self, seated: &Seated, bays: Bays) {
        let (Some(center), Some(choice)) = (seated.center, seated.choice) else {
            return;
        };
        let holder = Holder {
            student: seated.student.index,
            class: seated.student.class,
            rank: choice.rank,
        };
        for bay in bays.iter() {
            self.0[center.at()].add(bay, holder);
        }
    }

    pub fn of(&self, center: CenterIx) -> &BayHolders {
        &self.0[center.at()]
    }
}
