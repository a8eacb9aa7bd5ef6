//! One city's pools of like seats, and the ways in which each kind of student can sit in them.

use std::collections::{BTreeMap, BTreeSet};

use crate::solver::index::KindIx;
use crate::solver::model::{CenterSeats, Kind, Kinds};
use crate::zone::SmallSet;

/// A student with more ways than this in some centers has only their first papers counted.
const MAX_WAYS: usize = 64;

/// Which of a city's centers are told apart. No grain rules out a valid allotment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grain {
    /// None are. Shifts are, unless the same papers are held in them.
    #[default]
    Shifts,
    /// Those that meet different needs.
    Facilities,
    /// Those that suit different students.
    Bars,
    /// Every center, and every shift.
    Centers,
}

impl Grain {
    pub fn finer(self) -> impl Iterator<Item = Self> {
        let all = [Self::Facilities, Self::Bars, Self::Centers];
        all.into_iter().filter(move |&grain| grain > self)
    }
}

/// The seats of some centers in some shifts.
pub struct Pool {
    /// Places among the city's centers.
    pub centers: Vec<usize>,
    pub shifts: SmallSet,
    pub seats: u32,
}

/// A seat for each paper, all in one center.
pub struct Way {
    /// Places among the city's pools, in rising order.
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
            seats,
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
            for &shifts in &like_shifts {
                let seats: u64 = places.iter().map(|&at| centers[at].seats_in(shifts)).sum();
                if places.iter().any(|&at| centers[at].shifts.meets(shifts)) {
                    city.pools.push(Pool {
                        centers: places.clone(),
                        shifts,
                        seats: seats.min(u32::MAX.into()) as u32,
                    });
                }
            }
            let like: Vec<&CenterSeats> = places.iter().map(|&at| &centers[at]).collect();
            for &kind in listing {
                let ways = city.ways_in(first_pool, &like, kinds.get(kind));
                city.ways.entry(kind).or_default().extend(ways);
            }
        }
        city
    }

    /// The kind's ways in the pools from `first_pool` on, which are those of `centers`.
    fn ways_in(&self, first_pool: usize, centers: &[&CenterSeats], kind: &Kind) -> Vec<Way> {
        let mut fitting = centers.to_vec();
        fitting.retain(|center| kind.fits(center));
        let has_shifts_for = |center: &&CenterSeats, pools: &[usize]| {
            let mut by_pool = pools.chunk_by(|a, b| a == b);
            by_pool.all(|same| (self.pools[same[0]].shifts & center.shifts).len() >= same.len())
        };

        let mut is_sure = centers.iter().all(|center| kind.suits(center));
        let mut ways = BTreeSet::from([Vec::new()]);
        for (papers_before, paper) in kind.papers.iter().enumerate() {
            let mut longer = BTreeSet::new();
            for way in &ways {
                for pool in first_pool..self.pools.len() {
                    let mut pools = [way.as_slice(), &[pool]].concat();
                    pools.sort_unstable();
                    if paper.meets(self.pools[pool].shifts)
                        && fitting.iter().any(|center| has_shifts_for(center, &pools))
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
        let way = |pools| Way { pools, is_sure };
        ways.into_iter().map(way).collect()
    }
}

/// The places of the centers that the grain does not tell apart, set by set.
fn like_centers(centers: &[CenterSeats], kinds: &[&Kind], grain: Grain) -> Vec<Vec<usize>> {
    let needed = SmallSet::union(kinds.iter().map(|kind| kind.needs));
    let are_alike = |one: &CenterSeats, other: &CenterSeats| match grain {
        Grain::Shifts => true,
        Grain::Facilities => one.facilities & needed == other.facilities & needed,
        Grain::Bars => kinds.iter().all(|it| it.suits(one) == it.suits(other)),
        Grain::Centers => false,
    };
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (place, center) in centers.iter().enumerate() {
        let mut known = sets.iter_mut();
        match known.find(|set| are_alike(&centers[set[0]], center)) {
            Some(set) => set.push(place),
            None => sets.push(vec![place]),
        }
    }
    sets
}

/// The shifts that anyone could sit in, in sets that each paper is held in all or none of.
fn like_shifts(centers: &[CenterSeats], kinds: &[&Kind], grain: Grain) -> Vec<SmallSet> {
    let with_seats = SmallSet::union(centers.iter().map(|center| center.shifts));
    let usable = with_seats & SmallSet::union(kinds.iter().map(|kind| kind.shifts()));
    if grain == Grain::Centers {
        let alone = |shift| SmallSet::EMPTY.with(shift);
        return usable.iter().map(alone).collect();
    }
    usable.split_by(kinds.iter().flat_map(|kind| kind.papers.iter().copied()))
}
