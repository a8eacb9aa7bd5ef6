//! One city with the students who sit in it, as plain data.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::zone::{SmallSet, UnitVector, timetable_within};

/// A city, or several whose schools could host each other's students.
#[derive(Default)]
pub struct Town {
    pub shift_count: usize,
    pub venues: Vec<Venue>,
    /// Only those that have a limit, or could be in a mutual pair.
    pub schools: Vec<Limits>,
    pub kinds: Vec<Kind>,
    pub claims: Vec<Claim>,
    /// In the order of their lots, so that a stride through them is a fair sample.
    pub parties: Vec<Party>,
    /// Every distance up to this many meters counts as this many.
    pub near_enough: u32,
}

/// A center.
pub struct Venue {
    pub spot: Option<UnitVector>,
    /// In each shift.
    pub seats: Vec<u32>,
    /// The school that houses it, where mutual hosting is avoided.
    pub host: Option<u32>,
    pub lot: u64,
}

/// How large a school's batches should be.
#[derive(Clone, Copy)]
pub struct Limits {
    /// At most the size of the school.
    pub least: u32,
    pub most: u32,
}

/// Which seats a student may take.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Kind {
    /// The shifts that each paper is held in.
    pub papers: Vec<SmallSet>,
    /// Places in the town's claims.
    pub yields_to: Vec<usize>,
    /// The first of their city. The two lists below start there.
    first_venue: usize,
    open: Vec<SmallSet>,
    safe: Vec<SmallSet>,
}

impl Kind {
    /// All that is `open` is safe, until [`Kind::narrow`] says otherwise.
    pub fn new(
        papers: Vec<SmallSet>,
        first_venue: usize,
        open: Vec<SmallSet>,
        yields_to: Vec<usize>,
    ) -> Self {
        Self {
            papers,
            yields_to,
            first_venue,
            safe: open.clone(),
            open,
        }
    }

    /// Those of their city.
    pub fn venues(&self) -> Range<usize> {
        self.first_venue..self.first_venue + self.open.len()
    }

    /// The shifts of a venue that no rule closes to them outright.
    pub fn open(&self, venue: usize) -> SmallSet {
        let shifts = self.open.get(venue.wrapping_sub(self.first_venue));
        shifts.copied().unwrap_or_default()
    }

    /// The part of those in which they break no claim, so long as all others stay in theirs.
    pub fn safe(&self, venue: usize) -> SmallSet {
        let shifts = self.safe.get(venue.wrapping_sub(self.first_venue));
        shifts.copied().unwrap_or_default()
    }

    pub fn narrow(&mut self, venue: usize, safe: SmallSet) {
        if let Some(shifts) = self.safe.get_mut(venue.wrapping_sub(self.first_venue)) {
            *shifts = *shifts & safe;
        }
    }

    /// Their one timetable, if they have no choice of shifts.
    pub fn forced_timetable(&self) -> Option<SmallSet> {
        let shifts = self
            .papers
            .iter()
            .fold(SmallSet::EMPTY, |all, &it| all | it);
        (shifts.len() == self.papers.len()).then_some(shifts)
    }

    pub fn timetable_within(&self, shifts: SmallSet) -> Option<SmallSet> {
        timetable_within(&self.papers, shifts)
    }
}

/// Rule 5 for a student with several papers whom the city turned away: in no venue that suits
/// them may those who yield to them hold a whole timetable of theirs.
pub struct Claim {
    pub papers: Vec<SmallSet>,
    /// For each venue.
    pub suits: Vec<bool>,
}

/// Students who are alike in all that matters here.
pub struct Party {
    pub home: Option<UnitVector>,
    pub school: Option<u32>,
    pub kind: u32,
    pub weight: u32,
    pub size: u32,
    pub lot: u64,
    /// Whether both their center and their shifts are settled.
    pub is_fixed: bool,
}

/// Some of a party in one venue and timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seating {
    pub party: u32,
    pub venue: u32,
    pub shifts: SmallSet,
    pub students: u32,
}

/// Where everyone in a town sits.
pub type Plan = Vec<Seating>;

impl Town {
    pub fn party(&self, party: u32) -> &Party {
        &self.parties[party as usize]
    }

    pub fn kind(&self, party: u32) -> &Kind {
        &self.kinds[self.party(party).kind as usize]
    }

    /// The parties that have a choice.
    pub fn movers(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.parties.len() as u32).filter(|&party| !self.party(party).is_fixed)
    }

    /// The distance as it counts.
    #[inline]
    pub fn meters(&self, party: &Party, venue: usize) -> u32 {
        match (&party.home, &self.venues[venue].spot) {
            (Some(home), Some(spot)) => home.meters_to(spot).max(self.near_enough),
            (None, _) | (_, None) => 0,
        }
    }

    /// The place of one venue's shift in a list of all.
    #[inline]
    pub fn hall(&self, venue: u32, shift: usize) -> usize {
        venue as usize * self.shift_count + shift
    }

    /// Whether `seatings` seat everyone once, within the seats, and break no claim.
    pub fn is_plan(&self, seatings: &[Seating]) -> bool {
        let mut seated = vec![0; self.parties.len()];
        for seating in seatings {
            seated[seating.party as usize] += seating.students;
        }
        let sizes = self.parties.iter().map(|party| party.size);
        let is_broken = |((claim, _), held): ((usize, usize), SmallSet)| {
            timetable_within(&self.claims[claim].papers, held).is_some()
        };
        sizes.eq(seated)
            && self.seats_left(seatings).iter().all(|&left| left >= 0)
            && !self
                .held_against_claims(seatings)
                .into_iter()
                .any(is_broken)
    }

    /// For each claim and each venue that suits it, the shifts of those who yield to it.
    pub fn held_against_claims(&self, seatings: &[Seating]) -> BTreeMap<(usize, usize), SmallSet> {
        let mut held: BTreeMap<(usize, usize), SmallSet> = BTreeMap::new();
        for seating in seatings {
            let venue = seating.venue as usize;
            for &claim in &self.kind(seating.party).yields_to {
                if self.claims[claim].suits[venue] {
                    let shifts = held.entry((claim, venue)).or_default();
                    *shifts = *shifts | seating.shifts;
                }
            }
        }
        held
    }

    /// The seats of each hall that `seatings` leave free, or less than 0 where they overfill it.
    pub fn seats_left(&self, seatings: &[Seating]) -> Vec<i64> {
        let seats = self.venues.iter().flat_map(|venue| &venue.seats);
        let mut left: Vec<i64> = seats.map(|&seats| seats.into()).collect();
        for seating in seatings {
            for shift in seating.shifts.iter() {
                left[self.hall(seating.venue, shift)] -= i64::from(seating.students);
            }
        }
        left
    }
}

/// A lot for the pair of two things that each have one.
#[inline]
pub fn draw(one: u64, other: u64) -> u64 {
    /// 2⁶⁴ over the golden ratio, which spreads the low bits into the high ones.
    const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (one ^ other).wrapping_mul(SPREAD);
    (mixed ^ (mixed >> 32)).wrapping_mul(SPREAD)
}
