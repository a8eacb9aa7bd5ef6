//! A market of cities as a market of like seats, which is what the linear program solves.
//!
//! A **pool** is the seats of a city that the same students could take. A **way** is a seat in some
//! pool for each of a student's papers. Each way is a node, and an arc to a city becomes an arc to
//! each way in which its students could sit there.

mod city;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

pub use self::city::Grain;
use self::city::{CityPools, Pool};
use crate::seats::{Bays, CenterSeats};
use crate::solver::index::{ArcIx, IxVec, KindIx, NodeIx};
use crate::solver::layout::{Placed, Placements};
use crate::solver::lp::Takes;
use crate::solver::market::{Group, Market, Plan, Slot, taken};
use crate::solver::model::{Applicant, Kinds};
use crate::zone::SmallSet;

/// What lies behind one node of a market of cities.
#[derive(Clone, Copy, Default)]
pub struct CityView<'a> {
    /// None where the node only stands in for some seats.
    pub centers: &'a [CenterSeats],
    pub grain: Grain,
}

/// Where a way's seats are.
pub struct WayPlace {
    pub city: NodeIx,
    /// Places among the city's centers.
    pub centers: Vec<usize>,
    pub shifts: SmallSet,
    /// Those of each center. They are the way's very bays where each bay is a pool.
    pub bays: Bays,
    /// Whether no two of its seats could be in one shift.
    pub has_distinct_shifts: bool,
}

impl WayPlace {
    fn new(city: NodeIx, way: &[usize], pools: &[Pool], centers: &[CenterSeats]) -> Self {
        let mut place = Self {
            city,
            centers: pools[way[0]].centers.clone(),
            shifts: SmallSet::EMPTY,
            bays: Bays::NONE,
            has_distinct_shifts: true,
        };
        let pools = way.iter().map(|&pool| &pools[pool]);
        for pool in pools.filter(|pool| !pool.is_limit || way.len() == 1) {
            place.has_distinct_shifts &= !place.shifts.meets(pool.shifts);
            place.shifts = place.shifts | pool.shifts;
            for &center in &pool.centers {
                place.bays = place.bays | (pool.bays & centers[center].seats.bays_in(pool.shifts));
            }
        }
        place
    }
}

#[derive(Clone, Copy)]
pub struct WayNode {
    pub node: NodeIx,
    /// Whether any such seats in one center would do for the kind.
    pub is_sure: bool,
}

/// What one city adds to the linear program.
pub struct LpSize {
    pub pools: usize,
    pub arcs: usize,
}

pub struct Pooled<'m> {
    /// The market of cities.
    pub unsplit: &'m Market,
    pub cities: IxVec<NodeIx, CityView<'m>>,
    pub kinds: &'m Kinds,
    /// It has the same groups, and its nodes are in the order of their cities.
    pub market: Cow<'m, Market>,
    pub takes: Takes,
    pub places: IxVec<NodeIx, WayPlace>,
    ways: foldhash::HashMap<(NodeIx, KindIx), Vec<WayNode>>,
    /// For each city, how many arcs each kind has to it.
    listing: IxVec<NodeIx, BTreeMap<KindIx, usize>>,
}

impl<'m> Pooled<'m> {
    pub fn new(unsplit: &'m Market, cities: IxVec<NodeIx, CityView<'m>>, kinds: &'m Kinds) -> Self {
        let mut listing = unsplit.seats.map(|_| BTreeMap::new());
        for slot in unsplit.slots.iter() {
            if let Some(arcs) = listing.get_mut(slot.node) {
                *arcs.entry(slot.kind).or_default() += 1;
            }
        }
        let mut pooled = Self {
            unsplit,
            cities,
            kinds,
            market: Cow::Borrowed(unsplit),
            takes: IxVec::default(),
            places: IxVec::default(),
            ways: foldhash::HashMap::default(),
            listing,
        };
        let mut seats = IxVec::default();
        for city in unsplit.nodes() {
            let pools = pooled.city_pools(city, pooled.cities[city].grain);
            pooled.add_nodes(city, pools, &mut seats);
        }
        if *seats != *unsplit.seats {
            pooled.market = Cow::Owned(pooled.split_arcs(seats));
        }
        pooled
    }

    fn city_pools(&self, city: NodeIx, grain: Grain) -> CityPools {
        let centers = self.cities[city].centers;
        let listing: BTreeSet<KindIx> = self.listing[city].keys().copied().collect();
        if listing.iter().all(|&kind| kind == KindIx::ANY) {
            let in_centers = centers
                .iter()
                .map(|center| center.seats.total())
                .reduce(u64::saturating_add);
            let seats = in_centers
                .unwrap_or(u64::MAX)
                .min(self.unsplit.seats[city].into());
            return CityPools::plain(seats as u32);
        }
        CityPools::new(centers, &listing, self.kinds, grain)
    }

    fn add_nodes(&mut self, city: NodeIx, pools: CityPools, seats: &mut IxVec<NodeIx, u32>) {
        let CityPools { mut pools, ways } = pools;
        let takes_one_seat = ways.values().flatten().all(|way| way.pools.len() == 1);
        if let ([only], true) = (pools.as_mut_slice(), takes_one_seat) {
            // The market may offer only some of the city's seats.
            only.seats = only.seats.min(self.unsplit.seats[city]);
        }
        let mut nodes: BTreeMap<Vec<usize>, NodeIx> = BTreeMap::new();
        let mut node_for = |way: &[usize], own_seats: u32| {
            if !nodes.contains_key(way) {
                nodes.insert(way.to_vec(), seats.push(own_seats));
                let pool_node = |&pool: &usize| nodes[[pool].as_slice()];
                self.takes.push(way.iter().map(pool_node).collect());
                self.places
                    .push(WayPlace::new(city, way, &pools, self.cities[city].centers));
            }
            nodes[way]
        };
        for (place, &Pool { seats, .. }) in pools.iter().enumerate() {
            node_for(&[place], seats);
        }
        for (kind, ways) in ways {
            let as_node = |way: &city::Way| WayNode {
                node: node_for(&way.pools, u32::MAX),
                is_sure: way.is_sure,
            };
            self.ways
                .insert((city, kind), ways.iter().map(as_node).collect());
        }
    }

    fn split_arcs(&self, seats: IxVec<NodeIx, u32>) -> Market {
        let mut market = Market::new(seats);
        let outside = market.outside();
        let mut slots = Vec::new();
        for group in self.unsplit.groups.iter() {
            for &slot in self.unsplit.slots_of(group) {
                let to = |node| Slot { node, ..slot };
                match self.ways.get(&(slot.node, slot.kind)) {
                    Some(ways) => slots.extend(ways.iter().map(|way| to(way.node))),
                    None => slots.push(to(outside)),
                }
            }
            market.add_group(*group, slots.drain(..));
        }
        market
    }

    pub fn ways(&self, city: NodeIx, kind: KindIx) -> &[WayNode] {
        self.ways.get(&(city, kind)).map_or(&[], Vec::as_slice)
    }

    /// Whether any seats of the slot's way in one center would do for its kind of student.
    pub fn is_sure(&self, slot: Slot) -> bool {
        let mut ways = self.ways(self.places[slot.node].city, slot.kind).iter();
        ways.any(|way| way.node == slot.node && way.is_sure)
    }

    /// That of a way's first center.
    pub fn rating(&self, way: NodeIx) -> u32 {
        let place = &self.places[way];
        self.cities[place.city].centers[place.centers[0]].rating
    }

    /// For each way, those that take all of its seats, itself too.
    pub fn covering(&self) -> IxVec<NodeIx, Vec<NodeIx>> {
        let mut takers = self.takes.map(|_| Vec::new());
        for (way, pools) in self.takes.entries() {
            for same in pools.chunk_by(|a, b| a == b) {
                takers[same[0]].push(way);
            }
        }
        self.takes.map(|pools| {
            // Both lists rise, so one is within the other if its pools come up there in turn.
            let takes_all = |&other: &NodeIx| {
                let mut theirs = self.takes[other].iter();
                pools.iter().all(|pool| theirs.any(|it| it == pool))
            };
            takers[pools[0]].iter().copied().filter(takes_all).collect()
        })
    }

    /// Whether the plan places each group, and overfills no pool.
    pub fn fits(&self, plan: &Plan) -> bool {
        let market = &self.market;
        let mut free_seats = market.seats.map(|&seats| i64::from(seats));
        for (pools, load) in self.takes.iter().zip(market.loads(plan)) {
            pools
                .iter()
                .for_each(|&pool| free_seats[pool] -= i64::from(load));
        }
        let is_placed = |group: &Group| plan[group.arcs()].iter().sum::<u32>() == group.size;
        market.groups.iter().all(is_placed) && free_seats.iter().all(|&free| free >= 0)
    }

    /// Whether anyone takes several seats.
    pub fn has_several_papers(&self) -> bool {
        self.takes.iter().any(|pools| pools.len() > 1)
    }

    pub fn size_at(&self, city: NodeIx, grain: Grain) -> LpSize {
        let CityPools { pools, ways } = self.city_pools(city, grain);
        let listing = self.listing[city].iter();
        let arcs = listing.map(|(kind, arcs)| arcs * ways[kind].len()).sum();
        let pools = pools.len();
        LpSize { pools, arcs }
    }

    /// Each arc to a city, with the arcs that it became.
    fn splits(&self) -> impl Iterator<Item = (ArcIx, Vec<ArcIx>)> {
        let mut arcs = self.market.arcs();
        self.unsplit.slots.entries().map(move |(arc, slot)| {
            let ways = self.ways(slot.node, slot.kind).len().max(1);
            (arc, arcs.by_ref().take(ways).collect())
        })
    }

    /// Something of each arc to a city, summed up from the arcs that it became.
    pub fn merged<T: Copy>(
        &self,
        of_arcs: &IxVec<ArcIx, T>,
        sum: fn(T, T) -> T,
    ) -> IxVec<ArcIx, T> {
        if of_arcs.len() == self.unsplit.arc_count() {
            return of_arcs.clone();
        }
        let merge = |(_, arcs): (ArcIx, Vec<ArcIx>)| {
            let later = arcs[1..].iter().map(|&arc| of_arcs[arc]);
            later.fold(of_arcs[arcs[0]], sum)
        };
        self.splits().map(merge).collect()
    }

    /// A plan of cities with its students in any of their ways, whether those have room or not.
    pub fn spread(&self, plan: &Plan) -> Plan {
        if plan.len() == self.market.arc_count() {
            return plan.clone();
        }
        let mut spread = self.market.per_arc(0);
        for (turn, (arc, arcs)) in self.splits().enumerate() {
            spread[arcs[turn % arcs.len()]] = plan[arc];
        }
        spread
    }

    /// Who sits where, in each city whose ways are each the bays of one center.
    pub fn placed(&self, plan: &Plan) -> Placements {
        let mut placed = self.cities.map(|_| Vec::new());
        if self.cities.iter().all(|city| city.grain != Grain::Centers) {
            return placed;
        }
        for arc in taken(plan) {
            if let Some(place) = self.places.get(self.market.node_of(arc))
                && self.cities[place.city].grain == Grain::Centers
                && !place.shifts.is_empty()
            {
                placed[place.city].push(Placed {
                    applicant: Applicant::on(&self.market, arc),
                    center: place.centers[0],
                    bays: place.bays,
                    students: plan[arc],
                });
            }
        }
        placed
    }
}
