//! Which seats a student can take.
//!
//! Students of one kind can take the same seats, but for their barred centers. Bars are left out of
//! a kind, since nearly every student may have their own.

use super::wings::{Bays, Wing, Wings};
use crate::zone::{CenterIx, Exam, Profile, SmallSet, Student, StudentIx, Zone};

/// A place in [`Kinds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KindIx(u32);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Kind {
    /// For each paper, the shifts that they may write it in. The paper with the fewest comes first.
    held_in: Vec<SmallSet>,
    /// The shifts that they may write any of the papers in.
    pub shifts: SmallSet,
    needs: SmallSet,
    tags: SmallSet,
}

impl Kind {
    pub fn new(exam: &Exam, profile: &Profile) -> Self {
        let unbarred = |&paper| exam.shifts_of(paper).minus(profile.barred_shifts);
        let mut held_in: Vec<SmallSet> = profile.papers.iter().map(unbarred).collect();
        held_in.sort_unstable_by_key(|&shifts| (shifts.len(), shifts));
        Self {
            shifts: SmallSet::union(held_in.iter().copied()),
            held_in,
            needs: profile.needs,
            tags: profile.tags,
        }
    }

    pub fn held_in(&self) -> &[SmallSet] {
        &self.held_in
    }

    pub fn paper_count(&self) -> usize {
        self.held_in.len()
    }

    #[inline]
    pub fn passes(&self, only_for: SmallSet) -> bool {
        only_for.is_empty() || only_for.meets(self.tags)
    }

    #[inline]
    pub fn has_needs_met_in(&self, wing: &Wing) -> bool {
        self.needs.is_subset(wing.facilities)
    }

    /// Each shift of the wings that meet their needs and are not for others only.
    #[inline]
    pub fn served_in(&self, wings: &Wings) -> Bays {
        if !self.passes(wings.only_for) {
            return Bays::EMPTY;
        }
        wings.bays_where(|wing| self.has_needs_met_in(wing) && self.passes(wing.only_for))
    }

    /// Those of them in which they may write a paper.
    #[inline]
    pub fn usable_in(&self, wings: &Wings) -> Bays {
        self.served_in(wings) & wings.bays_in(self.shifts)
    }

    /// The shifts in which one of these bays is of use to them.
    #[inline]
    pub fn shifts_among(&self, wings: &Wings, bays: Bays) -> SmallSet {
        wings.shifts_of(bays & self.served_in(wings)) & self.shifts
    }

    /// Whether they could write all their papers in these bays of a center.
    #[inline]
    pub fn fits_in(&self, wings: &Wings, bays: Bays) -> bool {
        self.fits(self.shifts_among(wings, bays))
    }

    /// Whether each paper can have one of these shifts to itself.
    pub fn fits(&self, open: SmallSet) -> bool {
        let is_conceivable = self.held_in.iter().all(|shifts| shifts.meets(open))
            && (self.shifts & open).len() >= self.paper_count();
        if !is_conceivable || self.paper_count() == 1 {
            return is_conceivable;
        }
        let mut matching = Matching {
            held_in: &self.held_in,
            open,
            unused: open,
            tried: SmallSet::EMPTY,
            paper_in: [0; SmallSet::CAPACITY],
        };
        (0..self.paper_count()).all(|paper| {
            matching.tried = SmallSet::EMPTY;
            matching.place(paper)
        })
    }
}

/// Papers that have been given a shift each.
struct Matching<'k> {
    held_in: &'k [SmallSet],
    open: SmallSet,
    unused: SmallSet,
    /// The shifts whose papers were asked to move, for the paper that is now being added.
    tried: SmallSet,
    /// For each shift that is used.
    paper_in: [u8; SmallSet::CAPACITY],
}

impl Matching<'_> {
    /// Gives the paper a shift, and moves other papers if it must.
    fn place(&mut self, paper: usize) -> bool {
        let shifts = self.held_in[paper] & self.open;
        if let Some(shift) = (shifts & self.unused).iter().next() {
            self.unused = self.unused.without(shift);
            self.paper_in[shift] = paper as u8;
            return true;
        }
        while let Some(shift) = shifts.minus(self.tried).iter().next() {
            self.tried = self.tried.with(shift);
            if self.place(self.paper_in[shift].into()) {
                self.paper_in[shift] = paper as u8;
                return true;
            }
        }
        false
    }
}

/// The kinds of a zone's students.
pub struct Kinds {
    all: Vec<Kind>,
    of_profiles: Vec<KindIx>,
}

impl Kinds {
    pub fn new(exam: &Exam) -> Self {
        let mut all = Vec::new();
        let mut places = foldhash::HashMap::default();
        // It saves making a kind for each of a million profiles.
        let mut seen = foldhash::HashMap::default();
        let mut of_profiles = Vec::new();
        for profile in &exam.profiles {
            let place = seen
                .entry((
                    &profile.papers,
                    profile.needs,
                    profile.tags,
                    profile.barred_shifts,
                ))
                .or_insert_with(|| {
                    let kind = Kind::new(exam, profile);
                    *places.entry(kind).or_insert_with_key(|kind| {
                        all.push(kind.clone());
                        KindIx(all.len() as u32 - 1)
                    })
                });
            of_profiles.push(*place);
        }
        Self { all, of_profiles }
    }

    pub fn place_of(&self, student: &Student) -> KindIx {
        self.of_profiles[student.profile.at()]
    }

    pub fn get(&self, place: KindIx) -> &Kind {
        &self.all[place.0 as usize]
    }

    pub fn of(&self, student: &Student) -> &Kind {
        self.get(self.place_of(student))
    }
}

pub fn is_barred(zone: &Zone, student: StudentIx, center: CenterIx) -> bool {
    let barred = &zone.profile(&zone.students.get(student)).barred_centers;
    barred.binary_search(&center).is_ok()
}
