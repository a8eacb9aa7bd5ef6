//! The nearest seats for one layer, its schools aside: `solver::lp::flow` on a few arcs of each
//! member.
//!
//! A sample gives a guess at the prices, and each member gets arcs to the pools that are cheapest
//! at those. After each solve, a search of all centers gives each member arcs to cheaper ones.
//! Once there is none, the prices prove the flow the best over all seats.

use super::layer::{Layer, Member, Share};
use super::pools::Pools;
use super::subproblem::{FARTHEST, Trip, draw};
use crate::seats::Bays;
use crate::solver::index::{GroupIx, Ix, IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, Group, Market, Plan, Slot, UNSEATED};
use crate::zone::Nearby;

/// A layer with more members than this takes its first prices from a sample.
const MAX_UNSAMPLED: usize = 500;
const SAMPLE_STRIDE: usize = 4;
/// The most arcs that one search gives a member.
const ARCS: usize = 8;

type PoolPrices = IxVec<NodeIx, Cost>;

/// A member's way to one pool.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    trip: Trip,
    node: NodeIx,
}

/// A route with what it costs one student of a member: the trip and the seat's price.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PricedRoute {
    total: Cost,
    lot: u64,
    route: Route,
}

/// What one more seat would save.
#[derive(Clone, Copy, Default)]
pub struct SeatPrice {
    pub heads_beyond: Cost,
    pub weighted_meters: Cost,
}

pub struct PooledSeats {
    /// In the order of the members.
    pub shares: Vec<Share>,
    /// For each center and each of its bays.
    pub prices: Vec<Vec<SeatPrice>>,
}

/// `None` where the members do not fit.
pub fn seat(layer: &Layer) -> Option<PooledSeats> {
    let pools = Pools::new(layer);
    let surcharges = Surcharges::new(layer, &pools);
    let solved = PooledLayer::new(layer, &pools, surcharges).solve()?;
    let mut prices = Vec::new();
    for seats in &layer.seats {
        let bays = seats.wing_count() * seats.shift_count();
        prices.push(vec![SeatPrice::default(); bays]);
    }
    for (node, pool) in pools.all.entries() {
        for bay in pool.bays.iter() {
            prices[pool.center][bay] = surcharges.split(solved.prices[node]);
        }
    }
    let shares = deal_bays(layer, &pools, &solved);
    Some(PooledSeats { shares, prices })
}

/// The costs that come before all meters. A flow is the best if no cycle improves it, and a cycle
/// passes each pool once. So each need only outweigh one trip for each pool. Both are 0 where no
/// trip has a limit.
#[derive(Clone, Copy, Default)]
struct Surcharges {
    /// For each unit of a member's `heads` that travels beyond its limit.
    beyond: Cost,
    /// For a student with no seat, on top of what the market asks.
    unseated: Cost,
}

impl Surcharges {
    fn new(layer: &Layer, pools: &Pools) -> Self {
        let heads = Cost::from(layer.most_heads());
        if heads == 0 {
            return Self::default();
        }
        let weight = layer.members.iter().map(|member| member.weight).max();
        // Twice as many, so that a price can be told apart into its two figures.
        let steps = 2 * (pools.all.len() as Cost + 2);
        let beyond = steps * Cost::from(weight.unwrap_or(1)) * FARTHEST;
        Self {
            beyond,
            unseated: steps * (heads + 1) * beyond,
        }
    }

    #[inline]
    fn of(&self, member: &Member, trip: Trip) -> Cost {
        if trip.is_beyond {
            return self.beyond * Cost::from(member.heads);
        }
        0
    }

    fn split(&self, price: Cost) -> SeatPrice {
        let heads_beyond = (price + self.beyond / 2).checked_div(self.beyond);
        let heads_beyond = heads_beyond.unwrap_or(0);
        SeatPrice {
            heads_beyond,
            weighted_meters: price - heads_beyond * self.beyond,
        }
    }

    /// Whether they tell of someone who found no seat on the arcs that they had, and not of trips.
    fn are_swollen(&self, prices: &PoolPrices) -> bool {
        let unseated = UNSEATED + self.unseated;
        prices.iter().any(|&price| price > unseated / 2)
    }
}

struct SolvedFlow {
    /// Its first groups are the members.
    market: Market,
    plan: Plan,
    prices: PoolPrices,
}

struct PooledLayer<'l> {
    layer: &'l Layer<'l>,
    pools: &'l Pools,
    surcharges: Surcharges,
    /// For each member, by rising cost.
    routes: Vec<Vec<Route>>,
}

impl<'l> PooledLayer<'l> {
    fn new(layer: &'l Layer, pools: &'l Pools, surcharges: Surcharges) -> Self {
        Self {
            layer,
            pools,
            surcharges,
            routes: vec![Vec::new(); layer.members.len()],
        }
    }

    fn guess(&self) -> PoolPrices {
        if self.layer.members.len() > MAX_UNSAMPLED {
            let sample = self.layer.sample(SAMPLE_STRIDE);
            if let Some(solved) = PooledLayer::new(&sample, self.pools, self.surcharges).solve()
                && !self.surcharges.are_swollen(&solved.prices)
            {
                return solved.prices;
            }
        }
        self.pools.all.map(|_| 0)
    }

    fn solve(mut self) -> Option<SolvedFlow> {
        let mut guess = self.guess();
        self.add_routes(&guess, |_| Cost::MAX);
        loop {
            let market = self.market();
            let mut flow = Flow::at_prices(&market, &guess);
            flow.solve(Cost::MAX)?;
            let prices: PoolPrices = market.nodes().map(|node| flow.price(node)).collect();
            let paid = |member: usize| {
                let arcs = market.groups[GroupIx::new(member)].arcs();
                arcs.map(|arc| flow.priced(arc)).min().unwrap_or(0)
            };
            if !self.add_routes(&prices, paid) {
                let seats_all = flow.load(market.outside()) == 0;
                let plan = flow.into_plan();
                return seats_all.then_some(SolvedFlow {
                    market,
                    plan,
                    prices,
                });
            }
            if !self.surcharges.are_swollen(&prices) {
                guess = prices;
            }
        }
    }

    fn market(&self) -> Market {
        let layer = self.layer;
        let mut market = Market::new(self.pools.all.map(|pool| pool.seats(layer)));
        for (member, routes) in layer.members.iter().zip(&self.routes) {
            let slots = routes.iter().map(|it| Slot::new(it.node, it.trip.meters));
            let slots = slots.chain([market.nowhere()]);
            market.add_group(Group::new(1, member.weight, member.size), slots);
            if self.surcharges.beyond > 0 {
                let surcharges = routes.iter().map(|it| self.surcharges.of(member, it.trip));
                market.surcharges.extend(surcharges);
                market.surcharges.push(self.surcharges.unseated);
            }
        }
        // The seats that a center's own limit leaves empty are taken by groups that pay nothing.
        for limit in &self.pools.shared_limits {
            let mut empty = self.pools.seats_beyond(limit, layer);
            while empty > 0 {
                let size = u32::try_from(empty).unwrap_or(u32::MAX);
                let slots = limit.pools.iter().map(|&node| Slot::new(node, 0));
                market.add_group(Group::new(1, 1, size), slots);
                empty -= u64::from(size);
            }
        }
        market
    }

    /// Gives each member the best routes that cost less than they have `paid`. Returns whether
    /// there was any.
    fn add_routes(&mut self, prices: &PoolPrices, paid: impl Fn(usize) -> Cost) -> bool {
        let layer = self.layer;
        let mut tolls = layer.subproblem.nearby.clone();
        for center in 0..layer.seats.len() {
            let least = self.pools.of(center).map(|node| prices[node]).min();
            tolls.set_toll(center, least);
        }
        let mut has_added = false;
        let mut offers = Vec::new();
        for (at, member) in layer.members.iter().enumerate() {
            self.best_offers(member, &tolls, prices, paid(at), &mut offers);
            if !offers.is_empty() {
                has_added = true;
                let routes = &mut self.routes[at];
                routes.extend(offers.iter().map(|offer| offer.route));
                routes.sort_by_key(|route| route.trip);
            }
        }
        has_added
    }

    /// Fills `best` with a member's cheapest offers below `ceiling`. The seed orders those that
    /// tie.
    fn best_offers(
        &self,
        member: &Member,
        tolls: &Nearby,
        prices: &PoolPrices,
        mut ceiling: Cost,
        best: &mut Vec<PricedRoute>,
    ) {
        let layer = self.layer;
        let subproblem = layer.subproblem;
        let cluster = layer.cluster(member);
        let fare = |trip: Trip| {
            let for_meters = u64::from(member.weight) * u64::from(trip.meters);
            Cost::from(for_meters) + self.surcharges.of(member, trip)
        };
        best.clear();
        subproblem.search(cluster, tolls, fare, ceiling, |center, trip| {
            for node in self.pools.of(center) {
                let total = prices[node] + fare(trip);
                let bays = self.pools.all[node].bays;
                if total >= ceiling || !bays.is_subset(layer.bays_at(member, center)) {
                    continue;
                }
                let offer = PricedRoute {
                    total,
                    lot: draw(cluster.lot, subproblem.locations[center].lot),
                    route: Route { trip, node },
                };
                best.insert(best.partition_point(|other| *other < offer), offer);
                if best.len() >= ARCS {
                    best.truncate(ARCS);
                    ceiling = best[ARCS - 1].total + 1;
                }
            }
            ceiling
        });
    }
}

/// Each student takes a free bay of their pool in the center's emptiest shift.
fn deal_bays(layer: &Layer, pools: &Pools, solved: &SolvedFlow) -> Vec<Share> {
    let mut left = layer.seats.clone();
    let mut shares = Vec::new();
    for (arc, &students) in solved.plan.entries().filter(|&(_, &students)| students > 0) {
        let member = solved.market.owner(arc).at();
        if member >= layer.members.len() {
            break;
        }
        let pool = pools.all[solved.market.node_of(arc)];
        let (at_first, left) = (&layer.seats[pool.center], &mut left[pool.center]);
        let first = shares.len();
        for _ in 0..students {
            let load = |&bay: &usize| {
                let shift = left.shift_of(bay);
                at_first.in_shift(shift) - left.in_shift(shift)
            };
            let Some(bay) = (pool.bays & left.open()).iter().min_by_key(load) else {
                break;
            };
            left.seat(Bays::only(bay), 1);
            let own: &mut [Share] = &mut shares[first..];
            match own.iter_mut().find(|share| share.bay == bay) {
                Some(share) => share.students += 1,
                None => shares.push(Share {
                    member,
                    center: pool.center as u32,
                    bay,
                    students: 1,
                }),
            }
        }
    }
    shares
}
