//! One city's pools of like seats, and the ways in which each kind of student can sit in them.

use std::collections::{BTreeMap, BTreeSet};

use crate::seats::{Bays, CenterSeats, Kind, like_sets};
use crate::solver::index::KindIx;
use crate::solver::model::Kinds;
use crate::zone::SmallSet;

/// A student with more ways than this in some centers has only their first papers counted.
const MAX_WAYS: usize = 64;

/// Which of a city's centers and wings are told apart. No grain rules out a valid allotment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grain {
    /// None are. Shifts are, unless the same papers are held in them.
    #[default]
    Shifts,
    /// Those that meet different needs.
    Facilities,
    /// Those that suit different students.
    Bars,
    /// Every bay of every center.
    Centers,
}

impl Grain {
    pub fn finer(self) -> impl Iterator<Item = Self> {
        let all = [Self::Facilities, Self::Bars, Self::Centers];
        all.into_iter().filter(move |&grain| grain > self)
    }
}

/// The seats of some centers in some shifts: all of them, or those of one wing in each.
pub struct Pool {
    /// Places among the city's centers.
    pub centers: Vec<usize>,
    pub shifts: SmallSet,
    /// Those of each center that it counts, whatever their shifts.
    pub bays: Bays,
    pub seats: u32,
    /// Whether it is only the centers' limit on their wings together. A way takes a seat of it
    /// beside the seat of a wing.
    pub is_limit: bool,
    /// For the pool of a wing, that limit, where it binds.
    limit: Option<usize>,
}

/// A seat for each paper, all in one center.
pub struct Way {
    /// Places among the city's pools, limits too, in rising order.
    pub pools: Vec<usize>,
    /// Whether any such seats in one center would do for the student, so that rule 5 gives them a
    /// right to those. It is not so where only some of the pools' centers suit them.
    pub is_sure: bool,
}

#[derive(Default)]
pub struct CityPools {
    pub pools: Vec<Pool>,
    pub ways: BTreeMap<KindIx, Vec<Way>>,
}

impl CityPools {
    /// One pool, for students who can take any seat. Its centers and shifts then play no part.
    pub fn plain(seats: u32) -> Self {
        let pool = Pool {
            centers: Vec::new(),
            shifts: SmallSet::EMPTY,
            bays: Bays::ALL,
            seats,
            is_limit: false,
            limit: None,
        };
        let way = Way {
            pools: vec![0],
            is_sure: true,
        };
        Self {
            pools: vec![pool],
            ways: BTreeMap::from([(KindIx::ANY, vec![way])]),
        }
    }

    /// `listing` has the kinds that list the city.
    pub fn new(
        centers: &[CenterSeats],
        listing: &BTreeSet<KindIx>,
        kinds: &Kinds,
        grain: Grain,
    ) -> Self {
        let present: Vec<&Kind> = listing.iter().map(|&kind| kinds.get(kind)).collect();
        let like_shifts = like_shifts(centers, &present, grain);
        let mut city = Self::default();
        for places in like_centers(centers, &present, grain) {
            let first_pool = city.pools.len();
            let like: Vec<&CenterSeats> = places.iter().map(|&at| &centers[at]).collect();
            for &shifts in &like_shifts {
                city.add_pools(&places, &like, shifts, grain);
            }
            for &kind in listing {
                let ways = city.ways_in(first_pool, &like, kinds.get(kind));
                city.ways.entry(kind).or_default().extend(ways);
            }
        }
        city
    }

    /// Adds those of like `centers`, which stand at `places`, in like shifts.
    fn add_pools(
        &mut self,
        places: &[usize],
        centers: &[&CenterSeats],
        shifts: SmallSet,
        grain: Grain,
    ) {
        let pool_of = |bays: Bays| {
            let seats: u64 = centers
                .iter()
                .map(|it| it.seats.total_among(bays, shifts))
                .sum();
            let is_open = centers.iter().any(|it| has_open_bay(it, bays, shifts));
            is_open.then(|| Pool {
                centers: places.to_vec(),
                shifts,
                bays,
                seats: seats.min(u32::MAX.into()) as u32,
                is_limit: false,
                limit: None,
            })
        };
        let Some(whole) = pool_of(Bays::ALL) else {
            return;
        };
        let first = &centers[0].seats;
        if grain == Grain::Shifts || first.wing_count() == 1 {
            return self.pools.push(whole);
        }

        let all_shifts = SmallSet::first(first.shift_count());
        let wings = (0..first.wing_count()).map(|wing| first.bays_of(wing, all_shifts));
        let wings: Vec<Pool> = wings.filter_map(pool_of).collect();
        let in_wings: u64 = wings.iter().map(|pool| u64::from(pool.seats)).sum();
        let limit = (u64::from(whole.seats) < in_wings).then_some(self.pools.len());
        if limit.is_some() {
            self.pools.push(Pool {
                is_limit: true,
                ..whole
            });
        }
        self.pools
            .extend(wings.into_iter().map(|pool| Pool { limit, ..pool }));
    }

    /// The kind's ways in the pools from `first_pool` on, which are those of `centers`.
    fn ways_in(&self, first_pool: usize, centers: &[&CenterSeats], kind: &Kind) -> Vec<Way> {
        let mut fitting = centers.to_vec();
        fitting.retain(|center| kind.fits(center));
        let mut usable: Vec<usize> = (first_pool..self.pools.len()).collect();
        usable.retain(|&pool| !self.pools[pool].is_limit);

        // A pool of all wings may have seats that do not suit them.
        let is_whole = usable
            .iter()
            .all(|&pool| self.pools[pool].bays == Bays::ALL);
        let is_sure_in =
            |center: &&CenterSeats| kind.suits_all(center) || (!is_whole && kind.may_enter(center));
        let mut is_sure = centers.iter().all(is_sure_in);

        let mut ways = BTreeSet::from([Vec::new()]);
        for (papers_before, paper) in kind.papers.iter().enumerate() {
            let mut longer = BTreeSet::new();
            for way in &ways {
                for &pool in &usable {
                    let mut pools = [way.as_slice(), &[pool]].concat();
                    pools.sort_unstable();
                    if paper.meets(self.pools[pool].shifts)
                        && fitting
                            .iter()
                            .any(|center| self.could_take(kind, center, &pools))
                    {
                        longer.insert(pools);
                    }
                }
            }
            if longer.len() > MAX_WAYS && papers_before > 0 {
                is_sure = false;
                break;
            }
            ways = longer;
        }
        let with_limits = |mut pools: Vec<usize>| {
            let limits: Vec<usize> = pools
                .iter()
                .filter_map(|&it| self.pools[it].limit)
                .collect();
            pools.extend(limits);
            pools.sort_unstable();
            Way { pools, is_sure }
        };
        ways.into_iter().map(with_limits).collect()
    }

    /// Whether the center has seats that suit the kind in each of these pools, and shifts enough.
    fn could_take(&self, kind: &Kind, center: &CenterSeats, way: &[usize]) -> bool {
        let suitable = kind.bays(center);
        let open_shifts = center.seats.shifts_of(suitable & center.seats.open());
        let pools = || way.iter().map(|&pool| &self.pools[pool]);
        pools().all(|pool| {
            let papers = pools().filter(|other| other.shifts == pool.shifts).count();
            (pool.shifts & open_shifts).len() >= papers
                && has_open_bay(center, pool.bays & suitable, pool.shifts)
        })
    }
}

fn has_open_bay(center: &CenterSeats, bays: Bays, shifts: SmallSet) -> bool {
    center
        .seats
        .shifts_of(bays & center.seats.open())
        .meets(shifts)
}

/// The places of the centers that the grain does not tell apart, set by set.
fn like_centers(centers: &[CenterSeats], kinds: &[&Kind], grain: Grain) -> Vec<Vec<usize>> {
    let needed = SmallSet::union(kinds.iter().map(|kind| kind.needs));
    let are_alike = |one: &CenterSeats, other: &CenterSeats| match grain {
        Grain::Shifts => true,
        Grain::Facilities => one.is_like(other, needed),
        Grain::Bars => {
            one.is_like(other, needed)
                && kinds
                    .iter()
                    .all(|it| it.may_enter(one) == it.may_enter(other))
        }
        Grain::Centers => false,
    };
    like_sets(centers, are_alike)
}

/// The shifts that anyone could sit in, in sets that each paper is held in all or none of.
fn like_shifts(centers: &[CenterSeats], kinds: &[&Kind], grain: Grain) -> Vec<SmallSet> {
    let with_seats = SmallSet::union(centers.iter().map(|center| center.seats.shifts()));
    let usable = with_seats & SmallSet::union(kinds.iter().map(|kind| kind.shifts()));
    if grain == Grain::Centers {
        let alone = |shift| SmallSet::EMPTY.with(shift);
        return usable.iter().map(alone).collect();
    }
    usable.split_by(kinds.iter().flat_map(|kind| kind.papers.iter().copied()))
}
