//! The reduction to tight cities.
//!
//! The other cities are loose: they are taken never to fill. A list then ends at its best loose
//! city, whichever that is, so groups merge and the market falls into independent parts.

mod lift;
mod tight;

use petgraph::unionfind::UnionFind;

use self::tight::Tight;
use super::pools::Pooled;
use super::resolution::{Problem, Resolution};
use crate::solver::index::{GroupIx, Ix, IxVec, NodeIx, PartIx, ProfileRank};
use crate::solver::market::gatherer::Gatherer;
use crate::solver::market::{Cost, Group, Market, Plan, Slot};

/// A part keeps its groups in the order they came, so its tie-breaks order nothing.
const ANY_SEED: u64 = 0;

/// Tight cities that lists connect. Its outside stands for the loose cities, or for no seat.
pub struct Part {
    /// Each group's last arc is its exit.
    pub market: Market,
    /// The whole market's node for each of the part's.
    pub cities: IxVec<NodeIx, NodeIx>,
}

/// Where a group of the whole market went.
struct Merger<'m> {
    group: &'m Group,
    part: PartIx,
    merged: GroupIx,
}

pub struct Reduction<'m> {
    problem: Problem<'m>,
    tight: Tight<'m>,
    pub parts: IxVec<PartIx, Part>,
    mergers: Vec<Merger<'m>>,
    /// Groups whose best rank holds no tight city. They are in no part.
    bystanders: Vec<&'m Group>,
}

/// The tight cities, sorted into parts.
struct Partition {
    cities_of: IxVec<PartIx, IxVec<NodeIx, NodeIx>>,
    /// For each tight city, its part and its node there.
    part_of: IxVec<NodeIx, PartIx>,
    node_in_part: IxVec<NodeIx, NodeIx>,
}

impl Partition {
    fn new(tight: Tight) -> Self {
        let market = tight.market;
        let mut sets = UnionFind::<usize>::new(market.seats.len());
        for group in market.groups.iter() {
            let mut cities = tight.kept_arcs(group).map(|arc| market.node_of(arc));
            let Some(first) = cities.next() else { continue };
            for other in cities {
                sets.union(first.at(), other.at());
            }
        }

        let mut cities_of: IxVec<PartIx, IxVec<NodeIx, NodeIx>> = IxVec::default();
        let mut part_of = market.per_node(PartIx::NONE);
        let mut node_in_part = market.per_node(NodeIx::NONE);
        let mut part_of_set = vec![None; market.seats.len()];
        for city in market.nodes().filter(|&city| tight.resolution.tight[city]) {
            let set = sets.find(city.at());
            let part = *part_of_set[set].get_or_insert_with(|| cities_of.push(IxVec::default()));
            part_of[city] = part;
            node_in_part[city] = cities_of[part].push(city);
        }
        Self {
            cities_of,
            part_of,
            node_in_part,
        }
    }
}

impl<'m> Reduction<'m> {
    pub fn new(problem: Problem<'m>, resolution: &'m Resolution) -> Self {
        let market = problem.market;
        let tight = Tight { market, resolution };
        let partition = Partition::new(tight);
        let mut gatherers = partition.cities_of.map(|cities| {
            let seats = cities.map(|&city| market.seats[city]);
            Gatherer::new(seats, ANY_SEED)
        });

        let mut mergers = Vec::new();
        let mut bystanders = Vec::new();
        let mut slots = Vec::new();
        for group in market.groups.iter() {
            slots.clear();
            slots.extend(tight.kept_arcs(group).map(|arc| market.slots[arc]));
            let Some(first) = slots.first() else {
                bystanders.push(group);
                continue;
            };
            let part = partition.part_of[first.node];
            let gatherer = &mut gatherers[part];
            for slot in &mut slots {
                slot.node = partition.node_in_part[slot.node];
            }
            slots.push(Slot::new(gatherer.market.outside(), tight.exit(group)));
            let merged = gatherer.add(*group, ProfileRank::FIRST, &slots);
            mergers.push(Merger {
                group,
                part,
                merged,
            });
        }

        let mut parts = IxVec::default();
        for (gatherer, cities) in gatherers.into_iter().zip(partition.cities_of) {
            let market = gatherer.market;
            parts.push(Part { market, cities });
        }
        Self {
            problem,
            tight,
            parts,
            mergers,
            bystanders,
        }
    }

    pub fn pooled_parts(&self) -> IxVec<PartIx, Pooled<'_>> {
        self.parts.map(|part| {
            let view = |&city: &NodeIx| self.tight.resolution.view(self.problem, city);
            Pooled::new(&part.market, part.cities.map(view), self.problem.kinds)
        })
    }

    /// A tight city's part, and its node there.
    pub fn place_of(&self, city: NodeIx) -> Option<(PartIx, NodeIx)> {
        self.parts.entries().find_map(|(index, part)| {
            let at = part.cities.binary_search(&city).ok()?;
            Some((index, NodeIx::new(at)))
        })
    }

    /// The group of a part into which a group of the whole market went.
    fn merged(&self, merger: &Merger) -> &Group {
        &self.parts[merger.part].market.groups[merger.merged]
    }

    /// The cost of the groups that are in no part.
    pub fn fixed_cost(&self) -> Cost {
        self.bystanders
            .iter()
            .map(|group| group.cost(self.tight.exit(group)) * Cost::from(group.size))
            .sum()
    }

    /// A valid plan as each part sees it. Those who sit beyond their exit move up to it, so it
    /// stays valid.
    pub fn project(&self, plan: &Plan) -> IxVec<PartIx, Plan> {
        let mut plans = self.parts.map(|part| part.market.per_arc(0));
        for merger in &self.mergers {
            let merged = self.merged(merger);
            let projected = &mut plans[merger.part];
            let mut leaving = merger.group.size;
            for (arc, own_arc) in self.tight.kept_arcs(merger.group).zip(merged.arcs()) {
                projected[own_arc] += plan[arc];
                leaving -= plan[arc];
            }
            projected[merged.last_arc()] += leaving;
        }
        plans
    }
}
