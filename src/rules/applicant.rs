//! What a city could still offer one student.

use super::holders::BayHolders;
use super::kinds::{Kind, is_barred};
use super::openings::{LikeCenters, OpenBays, Openings};
use super::rivals::Rival;
use super::wings::{Bays, Wings};
use crate::zone::{CenterIx, Choice, SmallSet, Student, Zone};

/// The sets of bays that are tried in one center. It takes rivals with many papers to need more.
const MAX_TRIES: u32 = 500;

/// The seat that a city would give one more student. By rule 4 it is in one of the best-rated
/// centers that have room for them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prospect {
    NoRoom,
    /// Rule 5 forbids it.
    PassesOver,
    InUnusedCenter,
    InUsedCenter,
}

impl Prospect {
    pub fn is_seat(self) -> bool {
        matches!(self, Self::InUnusedCenter | Self::InUsedCenter)
    }
}

/// A student before a city that they listed.
pub struct Applicant<'z> {
    openings: &'z Openings,
    pub zone: &'z Zone,
    pub student: Student<'z>,
    pub kind: &'z Kind,
    pub wanted: Choice,
}

impl<'z> Applicant<'z> {
    pub fn new(
        zone: &'z Zone,
        openings: &'z Openings,
        student: &Student<'z>,
        wanted: Choice,
    ) -> Self {
        Self {
            openings,
            zone,
            student: *student,
            kind: openings.kinds.of(student),
            wanted,
        }
    }

    /// The city's centers that have a seat.
    pub fn offered(&self) -> &'z [LikeCenters] {
        &self.openings.like_centers[self.wanted.city.at()]
    }

    pub fn is_city_full(&self) -> bool {
        self.offered().iter().all(|like| like.open.now.is_empty())
    }

    pub fn wings(&self, like: &LikeCenters) -> &'z Wings {
        self.openings.wings.of(like.centers[0])
    }

    /// The city's centers that have a seat and are barred to the student.
    pub fn barred(&self) -> impl Iterator<Item = CenterIx> {
        let barred = self.zone.profile(&self.student).barred_centers.iter();
        barred.copied().filter(|&center| {
            let center = self.zone.center(center);
            center.city == self.wanted.city && center.capacity > 0
        })
    }

    /// Whether a room of the center that has seats would serve the student, but for any bar.
    pub fn is_served_in(&self, center: CenterIx) -> bool {
        let served = self.kind.served_in(self.openings.wings.of(center));
        served.meets(self.openings.open_bays[center.at()].at_first)
    }

    /// By falling rating.
    fn unbarred(&self, like: &LikeCenters) -> impl Iterator<Item = CenterIx> {
        let centers = like.centers.iter().copied();
        centers.filter(|&center| !is_barred(self.zone, self.student.index, center))
    }

    /// Those that are offered, and of which one suits the student in some room.
    pub fn suitable(&self) -> impl Iterator<Item = &'z LikeCenters> {
        self.offered().iter().filter(|like| {
            self.is_served_in(like.centers[0]) && self.unbarred(like).next().is_some()
        })
    }

    /// Those in which the student could write all their papers in the bays that are `open`.
    fn with_room(&self, open: impl Fn(&OpenBays) -> Bays) -> impl Iterator<Item = &'z LikeCenters> {
        self.offered().iter().filter(move |like| {
            let open = open(&like.open);
            !open.is_empty()
                && self.kind.fits_in(self.wings(like), open)
                && self.unbarred(like).next().is_some()
        })
    }

    pub fn fits(&self, open: impl Fn(&OpenBays) -> Bays) -> bool {
        self.with_room(open).next().is_some()
    }

    /// Whether they would fit if those of a lower class than `class`, who gave the city this rank
    /// or a worse one, made way.
    pub fn fits_in_place_of(&self, class: u32, rank: u32) -> bool {
        self.suitable().any(|like| {
            let wings = self.wings(like);
            let fits = |holders: &BayHolders| {
                let held = holders.held_below(wings.bays_in(self.kind.shifts), class, rank);
                // Whoever leaves also makes way within the center's limit, for any room.
                let beside = wings.bays_in(wings.shifts_of(held)) & like.open.in_rooms_after_lists;
                self.kind
                    .fits_in(wings, like.open.after_lists | held | beside)
            };
            if !fits(&like.holders) {
                return false;
            }
            let would_any_do = self.kind.paper_count() == 1 && self.barred().next().is_none();
            would_any_do || (self.unbarred(like)).any(|it| fits(self.openings.holders.of(it)))
        })
    }

    pub fn prospect(&self) -> Prospect {
        let rating = |center| self.zone.rating(self.zone.center(center));
        let with_room = || self.with_room(|open| open.now);
        let first_centers = with_room().filter_map(|like| self.unbarred(like).next());
        let Some(best_rating) = first_centers.map(rating).max() else {
            return Prospect::NoRoom;
        };
        let mut best = Prospect::PassesOver;
        if self.class_ahead().is_some() {
            return best;
        }
        for like in with_room() {
            let centers = self.unbarred(like);
            let mut next = centers.take_while(|&center| rating(center) == best_rating);
            if !next.any(|center| self.may_take_of(center, like.open.now)) {
                continue;
            }
            // Where seats go by distance, no center is kept closed.
            if like.open.is_used || self.zone.options.seats_by_distance() {
                return Prospect::InUsedCenter;
            }
            best = Prospect::InUnusedCenter;
        }
        best
    }

    /// Whether rule 5 would forbid them any seats of the city, even if those were free.
    pub fn would_always_pass_over(&self) -> bool {
        let may_take = |like: &LikeCenters| {
            let mut centers = self.unbarred(like);
            centers.any(|center| self.may_take_of(center, like.open.at_first))
        };
        self.class_ahead().is_some() || !self.with_room(|open| open.at_first).any(may_take)
    }

    /// Those of a higher class who ranked the city at least as well, by falling priority.
    fn rivals(&self) -> impl Iterator<Item = &Rival> {
        let rivals = self.openings.rivals[self.wanted.city.at()].iter();
        let higher = rivals.take_while(|rival| rival.class < self.student.class);
        higher.filter(|rival| rival.rank <= self.wanted.rank)
    }

    /// The highest class of a rival who is of the student's kind, and could so take their seats.
    pub fn class_ahead(&self) -> Option<u32> {
        let kind = self.openings.kinds.place_of(&self.student);
        let ahead = self.rivals().find(|it| it.kind == kind && !it.has_bars)?;
        Some(ahead.class)
    }

    /// Whether rule 5 lets them take free seats of a center in some of these shifts.
    pub fn may_take(&self, center: CenterIx, shifts: SmallSet) -> bool {
        let bays = self.openings.wings.of(center).bays_in(shifts);
        self.may_take_of(center, bays & self.openings.open_bays[center.at()].now)
    }

    fn may_take_of(&self, center: CenterIx, bays: Bays) -> bool {
        let usable = self.kind.usable_in(self.openings.wings.of(center));
        self.wrongs_nobody(center, bays & usable, &mut 0)
    }

    /// Whether seats within `open` are found that give no rival a claim on the center.
    fn wrongs_nobody(&self, center: CenterIx, open: Bays, tries: &mut u32) -> bool {
        *tries += 1;
        if *tries > MAX_TRIES || !self.kind.fits_in(self.openings.wings.of(center), open) {
            return false;
        }
        let Some(claimed) = self.claimed_bays(center, open) else {
            return true;
        };
        // The student must do without one of them at least.
        claimed
            .iter()
            .any(|bay| self.wrongs_nobody(center, open.without(bay), tries))
    }

    /// Some of `open`, whose seats would together give a rival a claim if the student took them.
    fn claimed_bays(&self, center: CenterIx, open: Bays) -> Option<Bays> {
        let Openings { kinds, holders, .. } = self.openings;
        let wings = self.openings.wings.of(center);
        for rival in self.rivals() {
            if rival.has_bars && is_barred(self.zone, rival.student, center) {
                continue;
            }
            if rival.kind == kinds.place_of(&self.student) {
                // They could take whichever seats the student took, so giving up a bay is no use.
                return Some(Bays::EMPTY);
            }
            let kind = kinds.get(rival.kind);
            let usable = kind.usable_in(wings);
            let held = (holders.of(center)).held_below(usable, rival.class, rival.rank);
            if !kind.fits_in(wings, held | open) {
                continue;
            }
            let mut claimed = open;
            for bay in open.iter() {
                if kind.fits_in(wings, held | claimed.without(bay)) {
                    claimed = claimed.without(bay);
                }
            }
            return Some(claimed);
        }
        None
    }
}
