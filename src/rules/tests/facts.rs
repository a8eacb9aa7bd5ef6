//! The facts behind the reasons, found again from the seats alone.

use crate::rules::UnallottedReason;
use crate::rules::reason::ReasonCode;
use crate::testing::{Seats, centers, rank_got};
use crate::zone::{CenterIx, Choice, CityIx, Hold, Student, Zone};

/// Of a solver's allotment.
pub struct Facts<'z> {
    pub zone: &'z Zone,
    pub seats: &'z Seats,
}

impl<'z> Facts<'z> {
    pub fn seated_in(&self, city: CityIx) -> Vec<Student<'z>> {
        let mut seated = Vec::new();
        for (student, seat) in self.zone.students.iter().zip(self.seats) {
            if seat.is_some_and(|center| self.zone.center(center).city == city) {
                seated.push(student);
            }
        }
        seated
    }

    /// Worse than any rank for a student with no seat, or with one outside their list.
    pub fn rank_got(&self, student: &Student) -> u32 {
        rank_got(self.zone, student, self.seats).unwrap_or(u32::MAX)
    }

    fn capacity(&self, city: CityIx) -> usize {
        let centers = self.zone.centers.iter();
        let of_city = centers.filter(|center| center.city == city);
        of_city.map(|center| center.capacity as usize).sum()
    }

    fn is_full(&self, city: CityIx) -> bool {
        self.seated_in(city).len() == self.capacity(city)
    }

    fn load(&self, center: CenterIx) -> u32 {
        let seats = self.seats.iter();
        seats.filter(|&&seat| seat == Some(center)).count() as u32
    }

    fn ticket(&self, student: &Student) -> u64 {
        let seed = self.zone.options.seed;
        self.zone.students.ticket(student.index, seed)
    }

    fn higher_class_waits(&self, wanted: Choice, class: u32) -> bool {
        self.zone.students.iter().any(|other| {
            let Some(rank) = other.rank_of(wanted.city) else {
                return false;
            };
            let waits = rank <= wanted.rank && rank < self.rank_got(&other);
            other.is_free() && other.class < class && waits
        })
    }

    /// The ranks that a student of `city` would drop to reach a free seat that they may take.
    fn drop_from(&self, city: CityIx, student: &Student) -> u32 {
        let rank_here = student.rank_of(city).unwrap();
        let mut least = u32::MAX;
        for &other in student.choices {
            let is_open =
                !self.is_full(other.city) && !self.higher_class_waits(other, student.class);
            if other.city != city && is_open {
                least = least.min(other.rank.saturating_sub(rank_here));
            }
        }
        least
    }

    /// The least [`Facts::drop_from`] among the free students of a class who listed the city.
    fn least_drop(&self, city: CityIx, class: u32) -> Option<u32> {
        let mut peers = self.seated_in(city);
        peers.retain(|it| it.is_free() && it.class == class && it.rank_of(city).is_some());
        peers.iter().map(|peer| self.drop_from(city, peer)).min()
    }

    /// Whether one of the city's best-rated centers with a free seat is in use.
    fn is_next_seat_in_a_used_center(&self, city: CityIx) -> bool {
        let zone = self.zone;
        let mut vacant: Vec<CenterIx> = centers(zone).collect();
        vacant.retain(|&at| zone.center(at).city == city);
        vacant.retain(|&at| self.load(at) < zone.center(at).capacity);
        let best_rating = vacant.iter().map(|&at| zone.center(at).rating).max();
        vacant.retain(|&at| Some(zone.center(at).rating) == best_rating);
        vacant.iter().any(|&at| self.load(at) > 0)
    }

    pub fn bear_out(&self, code: ReasonCode, student: &Student, wanted: Choice) -> bool {
        let city = wanted.city;
        let is_full = self.is_full(city);
        let mut others = self.seated_in(city).into_iter().filter(Student::is_free);
        let least_drop = self.least_drop(city, student.class);
        let own_drop = match rank_got(self.zone, student, self.seats) {
            Some(got) => got - wanted.rank,
            None => u32::MAX,
        };
        let is_higher = |other: &Student| other.class < student.class;
        let ranked_it_higher = |other: &Student| other.rank_of(city).unwrap() < wanted.rank;
        let won_lottery = |other: Student| {
            let is_alike = other.class == student.class && other.ranks_like(student);
            is_alike && self.ticket(&other) < self.ticket(student)
        };
        match code {
            ReasonCode::Pinned => matches!(student.hold, Hold::Pinned(_)),
            ReasonCode::Kept => matches!(student.hold, Hold::Kept(_)),
            ReasonCode::NoSeats => self.capacity(city) == 0,
            ReasonCode::OtherRegion => false,
            ReasonCode::SeatsHeld => is_full && others.count() == 0,
            ReasonCode::LotteryLost => is_full && others.any(won_lottery),
            ReasonCode::FilledByHigherPriority => is_full && others.all(|it| is_higher(&it)),
            ReasonCode::WouldPassOverHigherClass => self.higher_class_waits(wanted, student.class),
            ReasonCode::OthersRankedItHigher => {
                is_full && others.all(|it| is_higher(&it) || ranked_it_higher(&it))
            }
            ReasonCode::NextChoiceWorse => is_full && least_drop > Some(own_drop),
            ReasonCode::EqualClaim => is_full && least_drop == Some(own_drop),
            ReasonCode::CityFull => is_full,
            ReasonCode::CenterKeptClosed => !is_full && !self.is_next_seat_in_a_used_center(city),
            // An optimum would have moved them there, unless a seat outside someone's list opened
            // the center later.
            ReasonCode::SeatFree => {
                let was_opened_later = others.any(|it| it.rank_of(city).is_none());
                self.is_next_seat_in_a_used_center(city) && was_opened_later
            }
            // Only an exam has these.
            ReasonCode::NoCenterSuits
            | ReasonCode::SuitableCentersFull
            | ReasonCode::NoRoomInShift => false,
        }
    }

    pub fn bear_out_no_seat(&self, reason: UnallottedReason, student: &Student) -> bool {
        let mut not_full = student.choices.to_vec();
        not_full.retain(|choice| !self.is_full(choice.city));
        let is_barred = |&choice: &Choice| self.higher_class_waits(choice, student.class);
        match reason {
            UnallottedReason::NoPreferences => student.choices.is_empty(),
            UnallottedReason::CitiesFull => not_full.is_empty(),
            UnallottedReason::WouldPassOverHigherClass => {
                !not_full.is_empty() && not_full.iter().all(is_barred)
            }
            // An optimum would have seated them.
            UnallottedReason::SeatFree => false,
            // Only an exam has these.
            UnallottedReason::NoCenterSuits | UnallottedReason::NoRoom => false,
        }
    }
}
