//! Some aggregates as a small market of their own.

use super::aggregates::{Aggregate, AggregateSlot, Movers};
use super::close_up::CloseUp;
use super::network::LoadRange;
use crate::solver::index::{ArcIx, GroupIx, Ix, IxVec, NodeIx};
use crate::solver::market::{Cost, Group, Market, Plan, Slot, SplitCost, split, taken};
use crate::solver::model::ladder::Ladder;
use crate::solver::model::{Applicant, ZoneModel};

/// A city as a piece sees it: all loads are less the students who do not move.
#[derive(Clone)]
pub struct PieceCity {
    /// In the whole market.
    pub node: NodeIx,
    pub range: LoadRange,
    /// The seats with no center opened beyond the certain ones, then with one more, and so on.
    pub reach: Vec<u32>,
    /// The centers that it opens now, beyond the certain ones.
    pub opened: u64,
    /// With one, no center is certain, and `reach` counts none.
    pub close_up: Option<CloseUp>,
}

impl PieceCity {
    /// `range` is that of the whole load, of which `fixed_load` does not move.
    pub fn new(node: NodeIx, ladder: &Ladder, range: LoadRange, fixed_load: u32) -> Self {
        let possible = &ladder.reach[ladder.opened(range.least)..=ladder.opened(range.most)];
        Self {
            node,
            range: LoadRange {
                least: range.least - fixed_load,
                most: range.most - fixed_load,
                binds: range.binds,
            },
            reach: possible
                .iter()
                .map(|&seats| seats.min(range.most) - fixed_load)
                .collect(),
            opened: 0,
            close_up: None,
        }
    }

    /// The centers of its ladder that some plans open and others do not.
    pub fn uncertain_centers(&self) -> usize {
        self.reach.len() - 1
    }
}

pub struct Piece<'m> {
    pub model: &'m ZoneModel<'m>,
    /// Has a group for each aggregate.
    pub market: Market,
    pub cities: IxVec<NodeIx, PieceCity>,
    /// Whether each arc may be taken.
    pub allowed: IxVec<ArcIx, bool>,
    /// The plan as it stands.
    pub plan: Plan,
    /// For each arc, one of the whole market that is like it.
    samples: IxVec<ArcIx, ArcIx>,
    movers: IxVec<GroupIx, Vec<Movers>>,
}

impl<'m> Piece<'m> {
    /// `nodes` are its cities, with repeats. `all_cities` has each city of the whole market.
    pub fn new(
        model: &'m ZoneModel<'m>,
        aggregates: Vec<Aggregate>,
        mut nodes: Vec<NodeIx>,
        all_cities: &IxVec<NodeIx, PieceCity>,
    ) -> Self {
        nodes.sort_unstable();
        nodes.dedup();
        nodes.retain(|&node| node != all_cities.end());
        // The outside comes after every city in both markets, so this maps it too.
        let own_slot = |&AggregateSlot { slot, .. }: &AggregateSlot| Slot {
            node: NodeIx::new(nodes.partition_point(|&node| node < slot.node)),
            ..slot
        };

        let cities: IxVec<NodeIx, PieceCity> =
            nodes.iter().map(|&node| all_cities[node].clone()).collect();
        let mut piece = Self {
            model,
            market: Market::new(cities.map(|city| city.range.most)),
            cities,
            allowed: IxVec::default(),
            plan: Plan::default(),
            samples: IxVec::default(),
            movers: IxVec::default(),
        };
        for aggregate in aggregates {
            let group = Group::new(aggregate.class, aggregate.weight, aggregate.size());
            let slots = aggregate.slots.iter();
            piece.market.add_group(group, slots.clone().map(own_slot));
            piece.allowed.extend(slots.map(|own| own.is_allowed));
            piece.plan.extend(aggregate.students);
            piece.samples.extend(aggregate.arcs);
            piece.movers.push(aggregate.movers);
        }
        piece
    }

    pub fn size(&self) -> usize {
        self.market.arc_count()
    }

    /// The same for the same students and cities, in any cut.
    pub fn key(&self) -> (Vec<NodeIx>, Vec<ArcIx>) {
        let cities = self.cities.iter().map(|city| city.node);
        let movers = self.movers.iter().flatten();
        let mut arcs: Vec<ArcIx> = movers.map(|movers| movers.arcs[0]).collect();
        arcs.sort_unstable();
        (cities.collect(), arcs)
    }

    /// Whether each of its solutions has a layout.
    pub fn is_plain(&self) -> bool {
        let mut cities = self.cities.iter();
        cities.all(|city| self.model.cities[city.node].is_plain)
    }

    pub fn close_ups(&self) -> impl Iterator<Item = (NodeIx, &CloseUp)> {
        let cities = self.cities.entries();
        cities.filter_map(|(node, city)| Some((node, city.close_up.as_ref()?)))
    }

    /// Whether a city that is seen close up opens more centers than it is known to need.
    pub fn might_close_a_center(&self) -> bool {
        let mut close_ups = self.close_ups();
        close_ups.any(|(city, close_up)| close_up.fewest.least < self.cities[city].opened)
    }

    pub fn applicant(&self, arc: ArcIx) -> Applicant {
        self.model.applicant(self.samples[arc])
    }

    pub fn allowed_arcs(&self) -> impl Iterator<Item = ArcIx> {
        self.market.arcs().filter(|&arc| self.allowed[arc])
    }

    /// The centers that it opens now, beyond the certain ones.
    pub fn opened(&self) -> u64 {
        self.cities.iter().map(|city| city.opened).sum()
    }

    pub fn least_opened(&self) -> u64 {
        self.close_ups().map(|(_, it)| it.fewest.least).sum()
    }

    pub fn max_opened(&self) -> usize {
        let most = |city: &PieceCity| match city.close_up {
            Some(_) => self.model.cities[city.node].centers.len(),
            None => city.uncertain_centers(),
        };
        self.cities.iter().map(most).sum()
    }

    /// What an arc costs beyond its group's first allowed one, which keeps CBC's numbers small.
    pub fn extra_cost(&self, arc: ArcIx) -> Cost {
        let market = &self.market;
        let group = market.group_of(arc);
        // Leaving a student out adds no penalty, so such groups keep their costs whole.
        if market.slots[group.last_arc()].is_nowhere() {
            return market.cost(arc);
        }
        let first = group.arcs().find(|&first| self.allowed[first]);
        market.cost(arc) - market.cost(first.unwrap_or(arc))
    }

    /// The [`extra_cost`](Self::extra_cost) of a whole plan.
    pub fn extra_total(&self, plan: &Plan) -> SplitCost {
        let costs = taken(plan).map(|arc| self.extra_cost(arc) * Cost::from(plan[arc]));
        split(costs.sum())
    }

    /// No plan for this piece has more penalty.
    pub fn max_penalty(&self) -> f64 {
        let at_dearest = |group: &Group| {
            let penalties = group.arcs().map(|arc| split(self.market.cost(arc)).penalty);
            penalties.max().unwrap_or(0) as f64 * f64::from(group.size)
        };
        self.market.groups.iter().map(at_dearest).sum()
    }

    /// Writes a plan for this piece into the whole market's.
    pub fn write(&self, own: &Plan, whole: &mut Plan) {
        for (index, group) in self.market.groups.entries() {
            let arcs = group.arcs().filter(|&arc| self.allowed[arc]);
            let mut unshared: Vec<u32> = arcs.map(|arc| own[arc]).collect();
            for movers in &self.movers[index] {
                let mut waiting = movers.size;
                for (&arc, seats) in movers.arcs.iter().zip(&mut unshared) {
                    whole[arc] = waiting.min(*seats);
                    *seats -= whole[arc];
                    waiting -= whole[arc];
                }
            }
        }
    }
}
