//! Students whom one flow can seat, while everyone else stays where they are.
//!
//! A flow moves single seats. So a layer has either those with one paper, or those who share one
//! timetable, whose first shift then stands for all of it.

use std::collections::BTreeMap;
use std::hash::Hash;

use super::score::Presence;
use super::town::{Plan, Seating, Town};
use crate::zone::SmallSet;

/// Some of a party, who each need a seat in one of `shifts`.
#[derive(Clone, Copy)]
pub struct Member {
    pub party: u32,
    pub size: u32,
    pub weight: u32,
    pub shifts: SmallSet,
}

/// Students of one member in one hall.
#[derive(Clone, Copy)]
pub struct Share {
    pub member: usize,
    pub venue: u32,
    pub shift: usize,
    pub students: u32,
}

pub struct Layer<'t> {
    pub town: &'t Town,
    pub members: Vec<Member>,
    /// The timetable that all members share, if it has several shifts.
    pub timetable: Option<SmallSet>,
    /// What the others leave of each hall.
    pub seats: Vec<u32>,
    pub others: Presence,
    /// Whether members may also take the shifts that are open but not safe.
    pub is_relaxed: bool,
}

impl<'t> Layer<'t> {
    /// One with no members yet, around the seats of `others`.
    pub fn around(town: &'t Town, others: &[Seating]) -> Self {
        let left = town.seats_left(others).into_iter();
        Self {
            town,
            members: Vec::new(),
            timetable: None,
            seats: left.map(|seats| seats.max(0) as u32).collect(),
            others: Presence::of(town, others),
            is_relaxed: false,
        }
    }

    /// The layer of those in `plan` who have this [`key`], and the seatings of everyone else.
    pub fn of(town: &'t Town, plan: &[Seating], key_wanted: Key) -> (Self, Vec<Seating>) {
        let mut others = Vec::new();
        let mut sizes: BTreeMap<u32, u32> = BTreeMap::new();
        for seating in plan {
            if key(town, seating) == Some(key_wanted) {
                *sizes.entry(seating.party).or_default() += seating.students;
            } else {
                others.push(*seating);
            }
        }
        let mut layer = Self::around(town, &others);
        if let Key::Timetable(timetable) = key_wanted {
            layer.timetable = Some(timetable);
            layer.level_seats(timetable);
        }
        for (party, size) in sizes {
            layer.members.push(Member {
                party,
                size,
                weight: town.party(party).weight,
                shifts: match key_wanted {
                    Key::OnePaper => town.kind(party).papers[0],
                    Key::Timetable(timetable) => timetable.iter().take(1).collect(),
                },
            });
        }
        (layer, others)
    }

    /// Leaves each shift of `timetable` only the seats that its venue has in all of them.
    pub fn level_seats(&mut self, timetable: SmallSet) {
        for seats in self.seats.chunks_mut(self.town.shift_count) {
            let least = timetable.iter().map(|shift| seats[shift]).min();
            for shift in timetable.iter() {
                seats[shift] = least.unwrap_or(0);
            }
        }
    }

    /// The shifts of a venue that a member may take.
    pub fn shifts_at(&self, member: &Member, venue: usize) -> SmallSet {
        let kind = self.town.kind(member.party);
        let allowed = if self.is_relaxed {
            kind.open(venue)
        } else {
            kind.safe(venue)
        };
        if self.timetable.is_some_and(|it| !it.is_subset(allowed)) {
            return SmallSet::EMPTY;
        }
        let has_seats = |&shift: &usize| self.seats[self.town.hall(venue as u32, shift)] > 0;
        (member.shifts & allowed).iter().filter(has_seats).collect()
    }

    /// The members, in runs that may take the same seats and agree in `also`.
    pub fn runs<T: Hash + Eq>(&self, also: impl Fn(&Member) -> T) -> Vec<Vec<usize>> {
        let mut places = foldhash::HashMap::default();
        let mut runs: Vec<Vec<usize>> = Vec::new();
        for (at, member) in self.members.iter().enumerate() {
            let kind = self.town.party(member.party).kind;
            let key = (kind, member.shifts, also(member));
            let run = *places.entry(key).or_insert(runs.len());
            if run == runs.len() {
                runs.push(Vec::new());
            }
            runs[run].push(at);
        }
        runs
    }

    pub fn school_of(&self, member: &Member) -> Option<u32> {
        self.town.party(member.party).school
    }

    pub fn seatings(&self, shares: &[Share]) -> Plan {
        let seating = |share: &Share| Seating {
            party: self.members[share.member].party,
            venue: share.venue,
            shifts: self.timetable.unwrap_or(SmallSet::EMPTY.with(share.shift)),
            students: share.students,
        };
        shares.iter().map(seating).collect()
    }

    /// The sum of the members' weights times their meters.
    pub fn weighted_meters(&self, shares: &[Share]) -> u128 {
        let mut sum = 0;
        for share in shares {
            let member = &self.members[share.member];
            let party = self.town.party(member.party);
            let meters = self.town.meters(party, share.venue as usize);
            sum += u128::from(member.weight) * u128::from(meters) * u128::from(share.students);
        }
        sum
    }

    /// Every `stride`th member on a like share of the seats.
    pub fn sample(&self, stride: usize) -> Self {
        let members: Vec<Member> = self.members.iter().copied().step_by(stride).collect();
        let (some, all) = (students(&members), students(&self.members));
        let share = |&seats: &u32| (u64::from(seats) * some).div_ceil(all) as u32;
        Self {
            town: self.town,
            members,
            timetable: self.timetable,
            seats: self.seats.iter().map(share).collect(),
            others: Presence::default(),
            is_relaxed: self.is_relaxed,
        }
    }
}

pub fn students(members: &[Member]) -> u64 {
    members.iter().map(|member| u64::from(member.size)).sum()
}

/// Which layer some students are in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    OnePaper,
    Timetable(SmallSet),
}

/// `None` for those who cannot move.
pub fn key(town: &Town, seating: &Seating) -> Option<Key> {
    if town.party(seating.party).is_fixed {
        None
    } else if seating.shifts.len() == 1 {
        Some(Key::OnePaper)
    } else {
        Some(Key::Timetable(seating.shifts))
    }
}
