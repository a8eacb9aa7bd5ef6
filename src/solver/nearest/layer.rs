//! Students whom one flow can seat, while everyone else stays where they are.
//!
//! A flow moves single seats. So a layer has either those with one paper, or those who share one
//! timetable, whose first shift then stands for all of it.

use std::collections::BTreeMap;

use super::score::SchoolPresence;
use super::subproblem::{Cluster, NO_LIMIT, Plan, Rule5, Seating, Subproblem};
use crate::seats::{Bays, FreeSeats};
use crate::zone::SmallSet;

/// Some of a cluster, who each need a seat in one of `shifts`.
#[derive(Clone, Copy)]
pub struct Member {
    pub cluster: u32,
    pub size: u32,
    /// What a meter of one student's trip costs.
    pub weight: u32,
    /// What one of them adds to the count of students beyond their limit on the trip. It is 1, but
    /// in the relaxation that splits a student among their papers.
    pub heads: u32,
    pub shifts: SmallSet,
}

/// Students of one member in one bay.
#[derive(Clone, Copy)]
pub struct Share {
    pub member: usize,
    pub center: u32,
    pub bay: usize,
    pub students: u32,
}

/// The sums over some shares' trips.
#[derive(Clone, Copy, Default)]
pub struct Travel {
    pub heads_beyond: u64,
    pub weighted_meters: u128,
}

pub struct Layer<'s> {
    pub subproblem: &'s Subproblem,
    pub members: Vec<Member>,
    /// The timetable that all members share, if it has several shifts. They keep to one wing.
    pub timetable: Option<SmallSet>,
    /// What the others leave of each center.
    pub seats: Vec<FreeSeats>,
    pub others: SchoolPresence,
    pub rule: Rule5,
}

impl<'s> Layer<'s> {
    /// One with no members yet, around the seats of `others`.
    pub fn around(subproblem: &'s Subproblem, others: &[Seating], rule: Rule5) -> Self {
        Self {
            subproblem,
            members: Vec::new(),
            timetable: None,
            seats: subproblem.seats_left(others),
            others: SchoolPresence::of(subproblem, others),
            rule,
        }
    }

    /// The layer of those in `plan` who have this key, and the seatings of everyone else.
    pub fn of(layering: &Layering<'s>, plan: &[Seating], key: LayerKey) -> (Self, Vec<Seating>) {
        let subproblem = layering.subproblem;
        let mut others = Vec::new();
        let mut sizes: BTreeMap<u32, u32> = BTreeMap::new();
        for seating in plan {
            if layering.key(seating) == Some(key) {
                *sizes.entry(seating.cluster).or_default() += seating.students;
            } else {
                others.push(*seating);
            }
        }
        let mut layer = Self::around(subproblem, &others, Rule5::Safe);
        if let Some(timetable) = key.timetable {
            layer.timetable = Some(timetable);
            layer.seats = layer.seats.iter().map(|it| level(it, timetable)).collect();
        }
        for (cluster, size) in sizes {
            layer.members.push(Member {
                cluster,
                size,
                weight: subproblem.cluster(cluster).weight,
                heads: 1,
                shifts: match key.timetable {
                    None => subproblem.kind(cluster).papers[0],
                    Some(timetable) => timetable.iter().take(1).collect(),
                },
            });
        }
        (layer, others)
    }

    #[inline]
    pub fn cluster(&self, member: &Member) -> &'s Cluster {
        self.subproblem.cluster(member.cluster)
    }

    /// The free bays of one of their centers that a member may take.
    #[inline]
    pub fn bays_at(&self, member: &Member, center: usize) -> Bays {
        let access = self.subproblem.access(member.cluster);
        let allowed = self.subproblem.bays(access, center, self.rule);
        self.bays_among(allowed, member, center)
    }

    /// The part of a center's `allowed` bays that is free, and of use to a member.
    #[inline]
    pub fn bays_among(&self, allowed: Bays, member: &Member, center: usize) -> Bays {
        let seats = &self.seats[center];
        let bays = allowed & seats.open() & seats.bays_in(member.shifts);
        let Some(timetable) = self.timetable else {
            return bays;
        };
        let is_whole = |&bay: &usize| {
            let wing = seats.wing_of(bay);
            seats.bays_of(wing, timetable).is_subset(allowed)
        };
        bays.iter().filter(is_whole).collect()
    }

    pub fn seating(&self, share: &Share) -> Seating {
        let seats = self.subproblem.seats(share.center);
        Seating {
            cluster: self.members[share.member].cluster,
            center: share.center,
            bays: match self.timetable {
                Some(timetable) => seats.bays_of(seats.wing_of(share.bay), timetable),
                None => Bays::only(share.bay),
            },
            students: share.students,
        }
    }

    pub fn seatings(&self, shares: &[Share]) -> Plan {
        shares.iter().map(|share| self.seating(share)).collect()
    }

    pub fn travel(&self, shares: &[Share]) -> Travel {
        let mut travel = Travel::default();
        for share in shares {
            let member = &self.members[share.member];
            let cluster = self.cluster(member);
            let trip = self.subproblem.trip(cluster, share.center as usize);
            let weight = u128::from(member.weight) * u128::from(share.students);
            travel.weighted_meters += weight * u128::from(trip.meters);
            if trip.is_beyond {
                travel.heads_beyond += u64::from(member.heads) * u64::from(share.students);
            }
        }
        travel
    }

    /// The most that a student counts for beyond their limit. It is 0 where nobody has one.
    pub fn most_heads(&self) -> u32 {
        let has_limit = |member: &&Member| self.cluster(member).max_trip != NO_LIMIT;
        let limited = self.members.iter().filter(has_limit);
        limited.map(|member| member.heads).max().unwrap_or(0)
    }

    /// Every `stride`th member on a like share of the seats.
    pub fn sample(&self, stride: usize) -> Self {
        let members: Vec<Member> = self.members.iter().copied().step_by(stride).collect();
        let (some, all) = (students(&members), students(&self.members));
        let share = |seats: u32| (u64::from(seats) * some).div_ceil(all) as u32;
        let shares = |seats: &FreeSeats| {
            let in_shift = |shift| share(seats.in_shift(shift));
            recounted(seats, in_shift, |bay| share(seats.in_bay(bay)))
        };
        Self {
            subproblem: self.subproblem,
            members,
            timetable: self.timetable,
            seats: self.seats.iter().map(shares).collect(),
            others: SchoolPresence::default(),
            rule: self.rule,
        }
    }
}

pub fn students(members: &[Member]) -> u64 {
    members.iter().map(|member| u64::from(member.size)).sum()
}

/// Leaves each wing, and the center, only the seats that it has in all shifts of `timetable`.
fn level(seats: &FreeSeats, timetable: SmallSet) -> FreeSeats {
    let in_center = timetable.iter().map(|shift| seats.in_shift(shift)).min();
    let in_wing = |bay| seats.room_for(seats.bays_of(seats.wing_of(bay), timetable));
    recounted(seats, |_| in_center.unwrap_or(0), in_wing)
}

/// A center with the same wings and other counts of seats.
fn recounted(
    seats: &FreeSeats,
    in_shift: impl Fn(usize) -> u32,
    in_bay: impl Fn(usize) -> u32,
) -> FreeSeats {
    let bays = 0..seats.wing_count() * seats.shift_count();
    let by_bay: Vec<u32> = bays.map(in_bay).collect();
    let mut by_shift = Vec::new();
    for shift in 0..seats.shift_count() {
        let of_wings = (0..seats.wing_count()).map(|wing| by_bay[seats.bay(wing, shift)]);
        by_shift.push(of_wings.fold(0, u32::saturating_add).min(in_shift(shift)));
    }
    FreeSeats::new(by_shift, by_bay)
}

/// What students must share to be in one layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LayerKey {
    /// `None` for those with one paper.
    timetable: Option<SmallSet>,
    needs: SmallSet,
}

/// How a subproblem's students fall into layers.
pub struct Layering<'s> {
    subproblem: &'s Subproblem,
    /// Where there are schools, the features in which two wings of a center differ. A flow counts a
    /// batch only if its students can all take the same wings.
    parting: SmallSet,
}

impl<'s> Layering<'s> {
    pub fn new(subproblem: &'s Subproblem) -> Self {
        let mut parting = SmallSet::EMPTY;
        if !subproblem.schools.is_empty() {
            for center in &subproblem.centers {
                let features = SmallSet::union(center.wings.iter().map(|wing| wing.features));
                parting = parting | features.minus(center.common_features());
            }
        }
        Self {
            subproblem,
            parting,
        }
    }

    /// `None` for those who cannot move.
    pub fn key(&self, seating: &Seating) -> Option<LayerKey> {
        let subproblem = self.subproblem;
        if subproblem.cluster(seating.cluster).is_fixed {
            return None;
        }
        let shifts = subproblem.seats(seating.center).shifts_of(seating.bays);
        Some(LayerKey {
            timetable: (shifts.len() > 1).then_some(shifts),
            needs: subproblem.kind(seating.cluster).needs & self.parting,
        })
    }
}
