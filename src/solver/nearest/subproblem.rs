//! One city with the students who sit in it, as plain data.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::seats::{Bays, CenterSeats, Claim, ClaimWatch, FreeSeats, Kind, Priority};
use crate::solver::batch_limits::BatchLimits;
use crate::solver::market::Cost;
use crate::support::hash::GOLDEN_FACTOR;
use crate::zone::{Nearby, UnitVector};

/// No distance on the earth is longer, in meters.
pub const FARTHEST: Cost = 1 << 25;
/// The `max_trip` of those who have no limit.
pub const NO_LIMIT: u32 = u32::MAX;
/// A look at each of this many centers is quicker than a search of the tree.
const FEW_CENTERS: usize = 16;

/// A city, or several whose schools could host each other's students.
pub struct Subproblem {
    pub shift_count: usize,
    /// With nobody in them.
    pub centers: Vec<CenterSeats>,
    /// For each center.
    pub locations: Vec<Location>,
    /// A k-d tree of the centers, with no price on any.
    pub nearby: Nearby,
    /// Whether each center that has seats has a position too.
    pub is_mapped: bool,
    pub cities: Vec<SubproblemCity>,
    /// Only those that have a limit, or could be in a mutual pair.
    pub schools: Vec<BatchLimits>,
    pub accesses: Vec<Eligibility>,
    pub restrictions: Vec<Restriction>,
    /// In the order of their lots, so that a stride through them is a fair sample.
    pub clusters: Vec<Cluster>,
    /// Every distance up to this many meters counts as this many.
    pub near_enough: u32,
}

/// What there is to a center beside its seats.
pub struct Location {
    pub position: Option<UnitVector>,
    /// The school that houses it, where mutual hosting is avoided.
    pub host: Option<u32>,
    pub lot: u64,
}

pub struct SubproblemCity {
    pub centers: Range<usize>,
    pub claims: Vec<Claim>,
}

/// Where a student may sit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Eligibility {
    pub kind: Kind,
    /// Those of their city, or the one that they are held in.
    pub centers: Range<usize>,
    /// `None` where they must yield to nobody whom the city turned away.
    pub restriction: Option<usize>,
}

/// What rule 5 leaves to some students of one city, who must all yield to the same claims.
pub struct Restriction {
    pub city: usize,
    /// That of one of them, which stands for all.
    pub priority: Priority,
    /// For each center, the bays that rule 5 does not close to them outright.
    pub open: Vec<Bays>,
    /// The part of those in which they break no claim, so long as all others stay in theirs.
    pub safe: Vec<Bays>,
}

/// Which bays rule 5 is taken to leave a student.
#[derive(Clone, Copy)]
pub enum Rule5 {
    /// Any plan keeps to these.
    Open,
    /// Any seating within these keeps the rule.
    Safe,
}

/// Students who agree in home, limit on the trip, school, class and the seats that they may take.
pub struct Cluster {
    pub home: Option<UnitVector>,
    /// In meters.
    pub max_trip: u32,
    pub school: Option<u32>,
    pub access: u32,
    pub weight: u32,
    pub size: u32,
    pub lot: u64,
    /// Whether both their center and their bays are settled.
    pub is_fixed: bool,
}

/// The way from a home to a center, as it counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trip {
    /// Whether it is longer than the student's limit.
    pub is_beyond: bool,
    pub meters: u32,
}

/// Some of a cluster who take the same bays of one center.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seating {
    pub cluster: u32,
    pub center: u32,
    pub bays: Bays,
    pub students: u32,
}

/// Where everyone in a subproblem sits.
pub type Plan = Vec<Seating>;

impl Subproblem {
    pub fn cluster(&self, cluster: u32) -> &Cluster {
        &self.clusters[cluster as usize]
    }

    pub fn access(&self, cluster: u32) -> &Eligibility {
        &self.accesses[self.cluster(cluster).access as usize]
    }

    pub fn kind(&self, cluster: u32) -> &Kind {
        &self.access(cluster).kind
    }

    /// With nobody in it.
    pub fn seats(&self, center: u32) -> &FreeSeats {
        &self.centers[center as usize].seats
    }

    /// The clusters that have a choice.
    pub fn movers(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.clusters.len() as u32).filter(|&cluster| !self.cluster(cluster).is_fixed)
    }

    pub fn has_trip_limits(&self) -> bool {
        self.clusters
            .iter()
            .any(|cluster| cluster.max_trip != NO_LIMIT)
    }

    /// The bays of one of their centers that a student may take, whatever their shifts.
    #[inline]
    pub fn bays(&self, access: &Eligibility, center: usize, rule: Rule5) -> Bays {
        if !access.kind.may_enter(&self.centers[center]) {
            return Bays::NONE;
        }
        self.bays_but_for_bars(access, center, rule)
    }

    #[inline]
    pub fn bays_but_for_bars(&self, access: &Eligibility, center: usize, rule: Rule5) -> Bays {
        let suitable = self.centers[center].bays_meeting(access.kind.needs);
        match (access.restriction, rule) {
            (None, _) => suitable,
            (Some(restriction), Rule5::Open) => {
                suitable & self.restrictions[restriction].open[center]
            }
            (Some(restriction), Rule5::Safe) => {
                suitable & self.restrictions[restriction].safe[center]
            }
        }
    }

    #[inline]
    pub fn trip(&self, cluster: &Cluster, center: usize) -> Trip {
        match (&cluster.home, &self.locations[center].position) {
            (Some(home), Some(position)) => self.trip_of(cluster, home.meters_to(position)),
            (None, _) | (_, None) => Trip::default(),
        }
    }

    #[inline]
    fn trip_of(&self, cluster: &Cluster, meters: u32) -> Trip {
        Trip {
            is_beyond: meters > cluster.max_trip,
            meters: meters.max(self.near_enough),
        }
    }

    /// Visits at least each of a cluster's centers that costs less than the ceiling. A center costs
    /// the `fare` of the trip to it, plus its price in `tolls`. `visit` returns the ceiling from
    /// then on.
    #[inline]
    pub fn search(
        &self,
        cluster: &Cluster,
        tolls: &Nearby,
        fare: impl Fn(Trip) -> Cost,
        mut ceiling: Cost,
        mut visit: impl FnMut(usize, Trip) -> Cost,
    ) {
        let centers = &self.accesses[cluster.access as usize].centers;
        let uses_tree = self.is_mapped && centers.len() > FEW_CENTERS;
        let Some(home) = cluster.home.as_ref().filter(|_| uses_tree) else {
            for center in centers.clone() {
                visit(center, self.trip(cluster, center));
            }
            return;
        };
        let fare = |meters| fare(self.trip_of(cluster, meters));
        tolls.search(home, fare, ceiling, |center, meters, _| {
            if centers.contains(&center) {
                ceiling = visit(center, self.trip_of(cluster, meters));
            }
            ceiling
        });
    }

    /// The place of one center's shift in a list of all.
    #[inline]
    pub fn center_shift(&self, center: u32, shift: usize) -> usize {
        center as usize * self.shift_count + shift
    }

    /// What `seatings` leave free in each center.
    pub fn seats_left(&self, seatings: &[Seating]) -> Vec<FreeSeats> {
        let mut left: Vec<FreeSeats> = self.centers.iter().map(|it| it.seats.clone()).collect();
        for seating in seatings {
            left[seating.center as usize].seat(seating.bays, seating.students);
        }
        left
    }

    /// Whether `seatings` seat everyone once, within the seats, and break no claim.
    pub fn is_plan(&self, seatings: &[Seating]) -> bool {
        let mut seated = vec![0; self.clusters.len()];
        let mut left = self.seats_left(&[]);
        for seating in seatings {
            let seats = &mut left[seating.center as usize];
            if seats.room_for(seating.bays) < seating.students {
                return false;
            }
            seats.seat(seating.bays, seating.students);
            seated[seating.cluster as usize] += seating.students;
        }
        let sizes = self.clusters.iter().map(|cluster| cluster.size);
        sizes.eq(seated) && !self.watches(seatings).iter().any(ClaimWatch::is_broken)
    }

    /// Each city's claims on anyone's seat, with `seatings` noted.
    pub fn watches(&self, seatings: &[Seating]) -> Vec<ClaimWatch<'_>> {
        let mut watches = Vec::new();
        for (at, city) in self.cities.iter().enumerate() {
            let mut watch = ClaimWatch::new(&self.centers);
            for Claim { priority, kind } in &city.claims {
                let is_below = |restriction: &Restriction| {
                    restriction.city == at && priority.is_above(restriction.priority)
                };
                if self.restrictions.iter().any(is_below) {
                    watch.add(*priority, kind);
                }
            }
            watches.push(watch);
        }
        let mut held: BTreeMap<(usize, u32), Bays> = BTreeMap::new();
        for seating in seatings {
            if let Some(restriction) = self.access(seating.cluster).restriction {
                let bays = held.entry((restriction, seating.center)).or_default();
                *bays = *bays | seating.bays;
            }
        }
        for ((restriction, center), bays) in held {
            let restriction = &self.restrictions[restriction];
            watches[restriction.city].note(center as usize, restriction.priority, bays);
        }
        watches
    }
}

/// A random tie-break for a pair, from those of its two halves.
#[inline]
pub fn draw(one: u64, other: u64) -> u64 {
    let mixed = (one ^ other).wrapping_mul(GOLDEN_FACTOR);
    (mixed ^ (mixed >> 32)).wrapping_mul(GOLDEN_FACTOR)
}
