//! What a city of an exam could still offer a student whom it turned away.

use super::kinds::{Kind, is_barred};
use super::openings::{OpenShifts, Openings};
use crate::zone::{CenterIx, Choice, SmallSet, Student, StudentIx, Zone};

/// The sets of shifts that are tried in one center. It takes rivals with many papers to need more.
const MAX_TRIES: u32 = 500;

/// The seat that a city would give one more student. By rule 4 it is in one of the best-rated
/// centers that suit them and have room.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prospect {
    NoRoom,
    /// Rule 5 forbids it.
    PassesOver,
    InUnusedCenter,
    InUsedCenter,
}

/// A student before a city that turned them away.
pub struct Applicant<'z> {
    openings: &'z Openings,
    pub zone: &'z Zone,
    pub student: Student<'z>,
    kind: &'z Kind,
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

    /// The city's centers that have a seat, by falling rating.
    pub fn offered(&self) -> impl Iterator<Item = CenterIx> {
        let centers = self.openings.centers.of(self.wanted.city).iter().copied();
        centers.filter(|&center| self.zone.center(center).capacity > 0)
    }

    /// Those of them that suit the student.
    pub fn suitable(&self) -> impl Iterator<Item = CenterIx> {
        self.offered()
            .filter(|&center| self.suits(self.student.index, self.kind, center))
    }

    fn suits(&self, student: StudentIx, kind: &Kind, center: CenterIx) -> bool {
        kind.is_served_by(self.zone.center(center)) && !is_barred(self.zone, student, center)
    }

    pub fn open_shifts(&self, center: CenterIx) -> OpenShifts {
        self.openings.open_shifts[center.at()]
    }

    /// Whether a suitable center could seat all their papers in the shifts that `open` gives it.
    pub fn fits(&self, open: impl Fn(CenterIx) -> SmallSet) -> bool {
        self.suitable().any(|center| self.kind.fits(open(center)))
    }

    /// Whether they would fit if those of their class or a lower one, who gave the city this rank
    /// or a worse one, made way.
    pub fn fits_in_place_of_peers(&self, rank: u32) -> bool {
        self.fits(|center| {
            let holders = self.openings.holders.of_center(center);
            let held = holders.shifts_below(self.kind.shifts, self.student.class - 1, rank);
            held | self.open_shifts(center).after_lists
        })
    }

    pub fn prospect(&self) -> Prospect {
        let rating = |center| self.zone.rating(self.zone.center(center));
        let mut best_rating = None;
        let mut best = Prospect::NoRoom;
        for center in self.suitable() {
            let open = self.open_shifts(center);
            if best_rating > Some(rating(center)) || best == Prospect::InUsedCenter {
                break;
            }
            if !self.kind.fits(open.now) {
                continue;
            }
            best_rating = Some(rating(center));
            best = best.max(self.prospect_in(center));
        }
        best
    }

    /// For a center that has room.
    fn prospect_in(&self, center: CenterIx) -> Prospect {
        let open = self.open_shifts(center);
        let mut tries = 0;
        if !self.wrongs_nobody(center, open.now & self.kind.shifts, &mut tries) {
            Prospect::PassesOver
        } else if open.is_used || self.zone.options.seats_by_distance() {
            Prospect::InUsedCenter
        } else {
            Prospect::InUnusedCenter
        }
    }

    /// Whether rule 5 lets them sit in some of these shifts of a center.
    pub fn may_take(&self, center: CenterIx, open: SmallSet) -> bool {
        self.wrongs_nobody(center, open & self.kind.shifts, &mut 0)
    }

    /// Whether a timetable within `open` is found that gives no rival a claim on the center.
    fn wrongs_nobody(&self, center: CenterIx, open: SmallSet, tries: &mut u32) -> bool {
        *tries += 1;
        if *tries > MAX_TRIES || !self.kind.fits(open) {
            return false;
        }
        let Some(claimed) = self.claimed_shifts(center, open) else {
            return true;
        };
        // The student must do without one of them at least.
        claimed
            .iter()
            .any(|shift| self.wrongs_nobody(center, open.without(shift), tries))
    }

    /// Some of `open`, whose seats would together give a rival a claim if the student took them.
    fn claimed_shifts(&self, center: CenterIx, open: SmallSet) -> Option<SmallSet> {
        let Openings {
            kinds,
            holders,
            rivals,
            ..
        } = self.openings;
        let rivals = rivals[self.wanted.city.at()].iter();
        for rival in rivals.take_while(|rival| rival.class < self.student.class) {
            let kind = kinds.get(rival.kind);
            if rival.rank > self.wanted.rank || !self.suits(rival.student, kind, center) {
                continue;
            }
            if rival.kind == kinds.place_of(&self.student) {
                // They could take whichever seats the student took, so giving up a shift is no use.
                return Some(SmallSet::EMPTY);
            }
            let held = holders
                .of_center(center)
                .shifts_below(kind.shifts, rival.class, rival.rank);
            if !kind.fits(held | open) {
                continue;
            }
            let mut claimed = open;
            for shift in open.iter() {
                if kind.fits(held | claimed.without(shift)) {
                    claimed = claimed.without(shift);
                }
            }
            return Some(claimed);
        }
        None
    }
}
