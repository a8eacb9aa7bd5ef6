//! The nearest seats for one layer, its schools aside: `solver::lp::flow` on a few arcs of each
//! member.
//!
//! A sample gives a guess at the prices, and each member gets arcs to the seats that are cheapest
//! at those. After each solve, every seat is priced for every member, and cheaper ones get arcs.
//! Once there is none, the prices prove the flow the best over all seats.

use super::layer::{Layer, Member, Share};
use super::town::draw;
use crate::solver::index::{GroupIx, Ix, IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, Group, Market, Plan, Slot, UNSEATED};
use crate::zone::SmallSet;

/// A layer with more members than this takes its first prices from a sample.
const MAX_UNSAMPLED: usize = 500;
const SAMPLE_STRIDE: usize = 4;
/// The most arcs that one look at all seats gives a member.
const ARCS: usize = 8;

type Prices = IxVec<NodeIx, Cost>;

/// The shifts of one venue that no member tells apart.
#[derive(Clone, Copy)]
struct Pool {
    venue: usize,
    shifts: SmallSet,
}

/// A pool at what it would cost one member in all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    total: Cost,
    lot: u64,
    slot: Slot,
}

pub struct Seated {
    /// In the order of the members.
    pub shares: Vec<Share>,
    /// For each hall, in weighted meters.
    pub prices: Vec<Cost>,
}

/// `None` where the members do not fit.
pub fn seat(layer: &Layer) -> Option<Seated> {
    let pools = pools(layer);
    let solved = Pooled::new(layer, &pools).solve()?;
    let mut prices = vec![0; layer.seats.len()];
    for (node, pool) in pools.entries() {
        for shift in pool.shifts.iter() {
            prices[layer.town.hall(pool.venue as u32, shift)] = solved.prices[node];
        }
    }
    let shares = deal_shifts(layer, &pools, &solved);
    Some(Seated { shares, prices })
}

fn pools(layer: &Layer) -> IxVec<NodeIx, Pool> {
    let runs = layer.runs(|_| ());
    let mut pools = IxVec::default();
    for venue in 0..layer.town.venues.len() {
        let mut parts: Vec<SmallSet> = Vec::new();
        for run in &runs {
            let mut wanted = layer.shifts_at(&layer.members[run[0]], venue);
            for at in 0..parts.len() {
                let shared = parts[at] & wanted;
                if !shared.is_empty() && shared != parts[at] {
                    parts.push(parts[at].minus(shared));
                    parts[at] = shared;
                }
                wanted = wanted.minus(shared);
            }
            if !wanted.is_empty() {
                parts.push(wanted);
            }
        }
        pools.extend(parts.into_iter().map(|shifts| Pool { venue, shifts }));
    }
    pools
}

struct Solved {
    /// It has a group for each member.
    market: Market,
    plan: Plan,
    prices: Prices,
}

struct Pooled<'l> {
    layer: &'l Layer<'l>,
    pools: &'l IxVec<NodeIx, Pool>,
    runs: Vec<Vec<usize>>,
    /// For each member.
    slots: Vec<Vec<Slot>>,
}

impl<'l> Pooled<'l> {
    fn new(layer: &'l Layer, pools: &'l IxVec<NodeIx, Pool>) -> Self {
        Self {
            layer,
            pools,
            runs: layer.runs(|_| ()),
            slots: vec![Vec::new(); layer.members.len()],
        }
    }

    fn guess(&self) -> Prices {
        if self.layer.members.len() > MAX_UNSAMPLED
            && let Some(solved) = Pooled::new(&self.layer.sample(SAMPLE_STRIDE), self.pools).solve()
            && !are_swollen(&solved.prices)
        {
            return solved.prices;
        }
        self.pools.map(|_| 0)
    }

    fn solve(mut self) -> Option<Solved> {
        let mut guess = self.guess();
        self.add_slots(&guess, |_| Cost::MAX);
        loop {
            let market = self.market();
            let mut flow = Flow::at_prices(&market, &guess);
            let cost = flow.solve(Cost::MAX)?;
            let prices: Prices = market.nodes().map(|node| flow.price(node)).collect();
            let paid = |member: usize| {
                let arcs = market.groups[GroupIx::new(member)].arcs();
                arcs.map(|arc| flow.priced(arc)).min().unwrap_or(0)
            };
            if !self.add_slots(&prices, paid) {
                let plan = flow.into_plan();
                return (cost < UNSEATED).then_some(Solved {
                    market,
                    plan,
                    prices,
                });
            }
            if !are_swollen(&prices) {
                guess = prices;
            }
        }
    }

    fn market(&self) -> Market {
        let layer = self.layer;
        let mut market = Market::new(self.pools.map(|pool| {
            let seats = |shift| layer.seats[layer.town.hall(pool.venue as u32, shift)];
            pool.shifts.iter().map(seats).fold(0, u32::saturating_add)
        }));
        for (member, slots) in layer.members.iter().zip(&self.slots) {
            let slots = slots.iter().copied().chain([market.nowhere()]);
            market.add_group(Group::new(1, member.weight, member.size), slots);
        }
        market
    }

    /// Gives each member the best slots that cost less than they have `paid`. Returns whether
    /// there was any.
    fn add_slots(&mut self, prices: &Prices, paid: impl Fn(usize) -> Cost) -> bool {
        let layer = self.layer;
        let mut has_added = false;
        let mut offers = Vec::new();
        for run in &self.runs {
            let is_open = |&node: &NodeIx| {
                let pool = self.pools[node];
                let open = layer.shifts_at(&layer.members[run[0]], pool.venue);
                open.meets(pool.shifts)
            };
            let nodes: Vec<NodeIx> = self.pools.indices().filter(is_open).collect();
            for &member in run {
                let ceiling = paid(member);
                self.best_offers(&layer.members[member], &nodes, prices, ceiling, &mut offers);
                if offers.is_empty() {
                    continue;
                }
                has_added = true;
                let slots = &mut self.slots[member];
                slots.extend(offers.iter().map(|offer| offer.slot));
                slots.sort_by_key(|slot| slot.unit_cost);
            }
        }
        has_added
    }

    /// Fills `best` with a member's cheapest offers below `ceiling`. The seed orders those that
    /// tie.
    fn best_offers(
        &self,
        member: &Member,
        nodes: &[NodeIx],
        prices: &Prices,
        mut ceiling: Cost,
        best: &mut Vec<Offer>,
    ) {
        let town = self.layer.town;
        let party = town.party(member.party);
        best.clear();
        for &node in nodes {
            let venue = self.pools[node].venue;
            let unit_cost = town.meters(party, venue);
            let total = prices[node] + Cost::from(u64::from(member.weight) * u64::from(unit_cost));
            if total >= ceiling {
                continue;
            }
            let offer = Offer {
                total,
                lot: draw(party.lot, town.venues[venue].lot),
                slot: Slot::new(node, unit_cost),
            };
            best.insert(best.partition_point(|other| *other < offer), offer);
            if best.len() >= ARCS {
                best.truncate(ARCS);
                ceiling = best[ARCS - 1].total + 1;
            }
        }
    }
}

/// Whether they tell of someone who found no seat on the arcs that they had, and not of distances.
fn are_swollen(prices: &Prices) -> bool {
    prices.iter().any(|&price| price > UNSEATED / 2)
}

/// Each student takes the emptiest shift of their pool that has a seat.
fn deal_shifts(layer: &Layer, pools: &IxVec<NodeIx, Pool>, solved: &Solved) -> Vec<Share> {
    let mut loads = vec![0; layer.seats.len()];
    let mut shares = Vec::new();
    for (arc, &students) in solved.plan.entries().filter(|&(_, &students)| students > 0) {
        let pool = pools[solved.market.node_of(arc)];
        let venue = pool.venue as u32;
        let hall = |shift| layer.town.hall(venue, shift);
        let first = shares.len();
        for _ in 0..students {
            let shifts = pool.shifts.iter();
            let open = shifts.filter(|&it| loads[hall(it)] < layer.seats[hall(it)]);
            let Some(shift) = open.min_by_key(|&it| loads[hall(it)]) else {
                break;
            };
            loads[hall(shift)] += 1;
            let own: &mut [Share] = &mut shares[first..];
            match own.iter_mut().find(|share| share.shift == shift) {
                Some(share) => share.students += 1,
                None => shares.push(Share {
                    member: solved.market.owner(arc).at(),
                    venue,
                    shift,
                    students: 1,
                }),
            }
        }
    }
    shares
}
