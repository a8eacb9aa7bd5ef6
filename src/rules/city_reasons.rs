//! Which reason holds for a student and a city, in terms of the seats that they could take.

use std::cmp::Ordering;

use super::applicant::{Applicant, Prospect};
use super::openings::{LikeCenters, Openings};
use super::reason::{ReasonCode, UnallottedReason};
use crate::zone::{Student, Zone};

/// A student who is neither pinned nor kept, and a city with seats that turned them away.
pub struct Case<'z> {
    pub applicant: &'z Applicant<'z>,
    /// Whether a student who is like them but for a better ticket sits there.
    pub lost_lottery: bool,
    /// The fewest ranks that one of their class who sits there would drop by leaving, beside the
    /// ranks that they dropped. `None` if none of their class sits there.
    pub peers_drop: Option<Ordering>,
}

impl Case<'_> {
    /// The first that holds.
    pub fn code(&self) -> ReasonCode {
        let applicant = self.applicant;
        if applicant.suitable().next().is_none() {
            return ReasonCode::NoCenterSuits;
        }
        if !applicant.fits(|open| open.at_first) {
            return ReasonCode::NoRoomInShift;
        }
        match applicant.prospect() {
            Prospect::NoRoom => self.why_no_room(),
            Prospect::PassesOver => ReasonCode::WouldPassOverHigherClass,
            Prospect::InUnusedCenter => ReasonCode::CenterKeptClosed,
            Prospect::InUsedCenter => ReasonCode::SeatFree,
        }
    }

    fn why_no_room(&self) -> ReasonCode {
        let applicant = self.applicant;
        let (class, rank) = (applicant.student.class, applicant.wanted.rank);
        if !applicant.fits(|open| open.after_holds) {
            ReasonCode::SeatsHeld
        } else if self.lost_lottery && !applicant.fits(|open| open.after_lists) {
            ReasonCode::LotteryLost
        } else if !applicant.fits_in_place_of(class - 1, 1) {
            ReasonCode::FilledByHigherPriority
        } else if applicant.would_always_pass_over() {
            ReasonCode::WouldPassOverHigherClass
        } else if !applicant.fits_in_place_of(class - 1, rank) {
            ReasonCode::OthersRankedItHigher
        } else if applicant.fits_in_place_of(class, rank) {
            // Someone with a weaker claim is in their way, so a look at their peers tells nothing.
            what_is_full(applicant)
        } else {
            match self.peers_drop {
                Some(Ordering::Greater) => ReasonCode::NextChoiceWorse,
                Some(Ordering::Equal) => ReasonCode::EqualClaim,
                Some(Ordering::Less) | None => what_is_full(applicant),
            }
        }
    }
}

/// For a city that has no room for the student.
pub fn what_is_full(applicant: &Applicant) -> ReasonCode {
    let has_free_seat = |like: &LikeCenters| {
        let served = applicant.kind.served_in(applicant.wings(like));
        served.meets(like.open.now)
    };
    if applicant.is_city_full() {
        ReasonCode::CityFull
    } else if applicant.suitable().any(has_free_seat) {
        ReasonCode::NoRoomInShift
    } else {
        ReasonCode::SuitableCentersFull
    }
}

/// For a student who has no seat.
pub fn why_unallotted(zone: &Zone, openings: &Openings, student: &Student) -> UnallottedReason {
    if student.choices.is_empty() {
        return UnallottedReason::NoPreferences;
    }
    let applicants = || {
        let choices = student.choices.iter();
        choices.map(|&choice| Applicant::new(zone, openings, student, choice))
    };
    let has_seats = applicants().any(|it| !it.offered().is_empty());
    if has_seats && applicants().all(|it| it.suitable().next().is_none()) {
        return UnallottedReason::NoCenterSuits;
    }
    let not_full = applicants().filter(|it| !it.is_city_full());
    match not_full.map(|it| it.prospect()).max() {
        None => UnallottedReason::CitiesFull,
        Some(Prospect::NoRoom) => UnallottedReason::NoRoom,
        Some(Prospect::PassesOver) => UnallottedReason::WouldPassOverHigherClass,
        Some(Prospect::InUnusedCenter | Prospect::InUsedCenter) => UnallottedReason::SeatFree,
    }
}
