//! One student before one city, with the facts found again from the seats alone.

use crate::rules::reason::ReasonCode;
use crate::testing::{Naive, Place, Seat, centers};
use crate::zone::{CenterIx, Choice, Hold, Student};

/// The drop in rank of a student who has no seat to fall back on.
const NO_FALLBACK: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Case<'z> {
    pub naive: &'z Naive<'z>,
    pub student: Student<'z>,
    pub wanted: Choice,
}

impl<'z> Case<'z> {
    pub fn centers(&self) -> Vec<CenterIx> {
        let zone = self.naive.zone;
        let is_there = |&at: &CenterIx| zone.center(at).city == self.wanted.city;
        centers(zone).filter(is_there).collect()
    }

    /// Each room and shift of the city that has any seat.
    pub fn seats(&self) -> Vec<Seat> {
        let nobody = Naive::nobody(self.naive.zone);
        let seats = self
            .centers()
            .into_iter()
            .flat_map(|it| nobody.seats_of(it));
        seats.filter(|&seat| nobody.free_at(seat) > 0).collect()
    }

    /// Those in a room that suits the student, whatever the shift.
    pub fn suitable_seats(&self) -> Vec<Seat> {
        let mut seats = self.seats();
        seats.retain(|&seat| self.naive.suits_room(&self.student, seat));
        seats
    }

    pub fn are_taken(&self, seats: &[Seat]) -> bool {
        seats.iter().all(|&seat| self.naive.free_at(seat) == 0)
    }

    pub fn is_full(&self) -> bool {
        self.are_taken(&self.seats())
    }

    pub fn seated(&self) -> Vec<Student<'z>> {
        let zone = self.naive.zone;
        let is_there = |place: &Place| zone.center(place.center).city == self.wanted.city;
        let sits_there = |student: &Student| self.naive.place(student).is_some_and(is_there);
        zone.students.iter().filter(sits_there).collect()
    }

    /// Those who sit there by their lists.
    pub fn winners(&self) -> Vec<Student<'z>> {
        let mut winners = self.seated();
        winners.retain(|it| it.is_free() && it.rank_of(self.wanted.city).is_some());
        winners
    }

    /// Whether the student would have no room even if only those who `stay` had their seats.
    pub fn is_kept_out_by(&self, stays: impl Fn(&Student) -> bool) -> bool {
        let mut naive = self.naive.clone();
        for student in naive.zone.students.iter().filter(|it| !stays(it)) {
            naive.places[student.index.at()] = None;
        }
        let mut centers = self.centers().into_iter();
        !centers.any(|center| naive.has_room(&self.student, center))
    }

    pub fn has_no_room(&self) -> bool {
        self.is_kept_out_by(|_| true)
    }

    /// Pinned, kept, or of a higher class and there by their list.
    pub fn is_ahead(&self, other: &Student) -> bool {
        let has_listed = other.rank_of(self.wanted.city).is_some();
        !other.is_free() || (has_listed && other.class < self.student.class)
    }

    pub fn is_ahead_or_keener(&self, other: &Student) -> bool {
        let rank = other.rank_of(self.wanted.city);
        self.is_ahead(other) || rank.is_some_and(|rank| rank < self.wanted.rank)
    }

    /// Those of the best rating among the centers that have room for the student.
    fn next_centers(&self) -> Vec<CenterIx> {
        let zone = self.naive.zone;
        let rating = |&center: &CenterIx| zone.center(center).rating;
        let mut next = self.centers();
        next.retain(|&center| self.naive.has_room(&self.student, center));
        let best = next.iter().map(rating).max();
        next.retain(|center| Some(rating(center)) == best || zone.options.seats_by_distance());
        next
    }

    /// Those of them in which the student could sit with no higher class having a claim.
    pub fn permitted(&self) -> Vec<CenterIx> {
        let is_free = |seat| self.naive.free_at(seat) > 0;
        let mut permitted = self.next_centers();
        permitted.retain(|&center| self.wrongs_nobody(center, is_free));
        permitted
    }

    fn wrongs_nobody(&self, center: CenterIx, is_open: impl Fn(Seat) -> bool) -> bool {
        let is_usable = |seat| is_open(seat) && self.naive.suits_seat(&self.student, seat);
        let ways = self.naive.ways_in(&self.student, center, is_usable);
        ways.into_iter().any(|place| !self.gives_a_claim(place))
    }

    /// Those of a higher class whom the city turned away at the student's rank or a better one.
    pub fn rivals(&self) -> Vec<(Student<'z>, Choice)> {
        let mut rivals = Vec::new();
        for other in self.naive.zone.students.iter() {
            for missed in self.naive.turned_away(&other) {
                let is_as_keen = missed.city == self.wanted.city && missed.rank <= self.wanted.rank;
                if other.is_free() && other.class < self.student.class && is_as_keen {
                    rivals.push((other, missed));
                }
            }
        }
        rivals
    }

    fn gives_a_claim(&self, place: Place) -> bool {
        let center = place.center;
        let mut naive = self.naive.clone();
        naive.places[self.student.index.at()] = Some(place);
        let mut rivals = self.rivals().into_iter();
        rivals.any(|(other, missed)| naive.has_claim(&other, missed, center))
    }

    /// In the next centers, or where there is no room, in any seats at all.
    pub fn would_pass_over(&self) -> bool {
        if !self.has_no_room() {
            return self.permitted().is_empty();
        }
        let seats = self.seats();
        let mut centers = self.centers().into_iter();
        !self.rivals().is_empty()
            && !centers.any(|center| self.wrongs_nobody(center, |seat| seats.contains(&seat)))
    }

    fn is_open(&self, center: CenterIx) -> bool {
        let mut places = self.naive.places.iter().flatten();
        places.any(|place| place.center == center) || self.naive.zone.options.seats_by_distance()
    }

    pub fn has_free_seat(&self) -> bool {
        self.permitted().iter().any(|&it| self.is_open(it))
    }

    pub fn is_kept_closed(&self) -> bool {
        !self.permitted().is_empty() && !self.has_free_seat()
    }

    pub fn lost_lottery(&self) -> bool {
        let zone = self.naive.zone;
        let ticket = |it: &Student| zone.students.ticket(it.index, zone.options.seed);
        self.winners().iter().any(|other| {
            other.class == self.student.class
                && other.ranks_like(&self.student)
                && zone.profile(other) == zone.profile(&self.student)
                && ticket(other) < ticket(&self.student)
        })
    }

    pub fn own_drop(&self) -> u32 {
        let place = self.naive.place(&self.student);
        let city = place.map(|it| self.naive.zone.center(it.center).city);
        let got = city.and_then(|city| self.student.rank_of(city));
        got.map_or(NO_FALLBACK, |got| got - self.wanted.rank)
    }

    /// The fewest places that a winner of the student's class would drop to reach a free seat.
    pub fn peers_drop(&self) -> Option<u32> {
        let mut peers = self.winners();
        peers.retain(|peer| peer.class == self.student.class);
        peers.into_iter().map(|peer| self.drop_of(peer)).min()
    }

    fn drop_of(&self, student: Student<'z>) -> u32 {
        let rank_here = student.rank_of(self.wanted.city).unwrap();
        let mut least = NO_FALLBACK;
        for &wanted in student.choices {
            let elsewhere = Case {
                student,
                wanted,
                ..*self
            };
            if wanted.city != self.wanted.city && !elsewhere.permitted().is_empty() {
                least = least.min(wanted.rank.saturating_sub(rank_here));
            }
        }
        least
    }

    /// Whether only those who are ahead, keener or as hard to move keep the student out.
    pub fn is_kept_out_by_equal_claims(&self) -> bool {
        let is_peer = |other: &Student| {
            other.class == self.student.class && other.rank_of(self.wanted.city).is_some()
        };
        self.is_kept_out_by(|other| self.is_ahead_or_keener(other) || is_peer(other))
            && self.peers_drop() >= Some(self.own_drop())
    }

    pub fn bears_out(&self, code: ReasonCode) -> bool {
        match code {
            ReasonCode::Pinned => matches!(self.student.hold, Hold::Pinned(_)),
            ReasonCode::Kept => matches!(self.student.hold, Hold::Kept(_)),
            ReasonCode::NoSeats => self.seats().is_empty(),
            ReasonCode::OtherRegion => false,
            ReasonCode::NoCenterSuits => self.suitable_seats().is_empty(),
            ReasonCode::SeatsHeld => self.is_kept_out_by(|other| !other.is_free()),
            ReasonCode::LotteryLost => self.has_no_room() && self.lost_lottery(),
            ReasonCode::FilledByHigherPriority => self.is_kept_out_by(|it| self.is_ahead(it)),
            ReasonCode::OthersRankedItHigher => {
                self.is_kept_out_by(|other| self.is_ahead_or_keener(other))
            }
            ReasonCode::NextChoiceWorse => {
                self.is_kept_out_by_equal_claims() && self.peers_drop() > Some(self.own_drop())
            }
            ReasonCode::EqualClaim => {
                self.is_kept_out_by_equal_claims() && self.peers_drop() == Some(self.own_drop())
            }
            ReasonCode::CityFull => self.is_full(),
            ReasonCode::SuitableCentersFull => self.are_taken(&self.suitable_seats()),
            ReasonCode::NoRoomInShift => self.has_no_room(),
            ReasonCode::WouldPassOverHigherClass => self.would_pass_over(),
            ReasonCode::CenterKeptClosed => self.is_kept_closed(),
            ReasonCode::SeatFree => self.has_free_seat(),
        }
    }
}
