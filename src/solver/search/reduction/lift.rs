//! From the parts back to the whole market.

use std::collections::{BTreeMap, BTreeSet};

use super::{ANY_SEED, Reduction};
use crate::solver::index::{IxVec, KindIx, NodeIx, PartIx, ProfileRank};
use crate::solver::lp::Lp;
use crate::solver::market::gatherer::Gatherer;
use crate::solver::market::{Cost, Group, Market, NOWHERE, Plan, Slot};
use crate::solver::search::pools::Pooled;
use crate::solver::search::ties::Ties;

/// In the market that decides who leaves a part, to stay is cheaper, so that every seat which the
/// part gave out is taken.
const COST_TO_STAY: u32 = 0;
const COST_TO_LEAVE: u32 = 1;

/// A group of the whole market whose way to its loose cities is still to be decided.
struct Routed<'m> {
    group: &'m Group,
    /// A node with the seats of those in its merged group who stay in tight cities.
    stand_in: Option<NodeIx>,
}

/// What the market that routes them is built from.
struct Routing<'m> {
    /// The seats left in each city, and then those of each stand-in.
    seats: IxVec<NodeIx, u32>,
    /// Those who come anyway to a city that is not plain, and whose seats are not counted off.
    residents: BTreeMap<(NodeIx, KindIx), u32>,
    groups: Vec<Routed<'m>>,
}

impl<'m> Reduction<'m> {
    /// The ties of the whole market, from those of its parts.
    pub fn lift_ties(&self, ties: &IxVec<PartIx, Ties>) -> Ties {
        let market = self.tight.market;
        let mut arcs = market.per_arc(false);
        for group in &self.bystanders {
            for arc in self.tight.exit_arcs(group) {
                arcs[arc] = true;
            }
        }
        for merger in &self.mergers {
            let merged = self.merged(merger);
            let marks = &ties[merger.part].arcs;
            for (arc, own_arc) in self.tight.kept_arcs(merger.group).zip(merged.arcs()) {
                arcs[arc] = marks[own_arc];
            }
            for arc in self.tight.exit_arcs(merger.group) {
                arcs[arc] = marks[merged.last_arc()];
            }
        }
        let mut whole = Ties::on(market, arcs);
        for (index, part) in self.parts.entries() {
            for (own_node, &city) in part.cities.entries() {
                whole.max_free_seats[city] = ties[index].max_free_seats[own_node];
                whole.used_centers[city].clone_from(&ties[index].used_centers[own_node]);
            }
        }
        whole
    }

    /// The whole plan behind the parts' plans, or else the loose cities that cannot hold those
    /// who are sent to them, and the tight ones that must be followed.
    ///
    /// A part does not say which students of a merged group leave, so this is a market of its own.
    pub fn lift(&self, plans: &IxVec<PartIx, Plan>) -> Result<Plan, Vec<NodeIx>> {
        let market = self.tight.market;
        let mut plan = market.per_arc(0);
        let mut routing = Routing {
            seats: market.seats.clone(),
            residents: BTreeMap::new(),
            groups: Vec::new(),
        };
        self.add_leavers(plans, &mut routing);
        self.add_bystanders(&mut routing, &mut plan)?;
        self.route(routing, &mut plan)?;
        self.seat_stayers(plans, &mut plan);
        Ok(plan)
    }

    /// Gives a stand-in to each merged group of which some leave for loose cities.
    fn add_leavers(&self, plans: &IxVec<PartIx, Plan>, routing: &mut Routing<'m>) {
        let mut stand_ins = self.parts.map(|part| part.market.groups.map(|_| None));
        for merger in &self.mergers {
            let merged = self.merged(merger);
            let leaving = plans[merger.part][merged.last_arc()];
            if leaving == 0 || self.tight.exit(merger.group) == NOWHERE {
                continue;
            }
            let stand_in = &mut stand_ins[merger.part][merger.merged];
            if stand_in.is_none() {
                *stand_in = Some(routing.seats.push(merged.size - leaving));
            }
            routing.groups.push(Routed {
                group: merger.group,
                stand_in: *stand_in,
            });
        }
    }

    /// Seats those in no part who have one best loose city. Those with several are left to the
    /// flow.
    fn add_bystanders(
        &self,
        routing: &mut Routing<'m>,
        plan: &mut Plan,
    ) -> Result<(), Vec<NodeIx>> {
        for &group in &self.bystanders {
            let mut exits = self.tight.exit_arcs(group);
            let (Some(only), None) = (exits.next(), exits.next()) else {
                let stand_in = None;
                routing.groups.push(Routed { group, stand_in });
                continue;
            };
            plan[only] = group.size;
            let Slot { node, kind, .. } = self.tight.market.slots[only];
            if node == self.tight.market.outside() {
                continue;
            }
            if self.problem.cities.get(node).is_some_and(|it| !it.is_plain) {
                *routing.residents.entry((node, kind)).or_default() += group.size;
            } else if routing.seats[node] < group.size {
                return Err(vec![node]);
            } else {
                routing.seats[node] -= group.size;
            }
        }
        Ok(())
    }

    /// Writes into `plan` who takes which exit.
    fn route(&self, routing: Routing<'m>, plan: &mut Plan) -> Result<(), Vec<NodeIx>> {
        let market = self.tight.market;
        let mut gatherer = Gatherer::new(routing.seats, ANY_SEED);
        let nowhere = gatherer.market.nowhere();
        // Only whether everyone fits is asked, so all students are equal.
        let mut add = |size: u32, slots: &[Slot]| {
            gatherer.add(Group::new(1, 1, size), ProfileRank::FIRST, slots)
        };
        let to_city = |node, kind| Slot {
            node,
            unit_cost: COST_TO_LEAVE,
            kind,
        };
        // A tight city's seats are its part's to give.
        let exit_arcs = |routed: &Routed<'m>| {
            let arcs = self.tight.exit_arcs(routed.group);
            arcs.filter(|&arc| !self.tight.leads_to_tight(arc))
        };
        for ((city, kind), size) in routing.residents {
            add(size, &[to_city(city, kind), nowhere]);
        }
        let mut route_of = Vec::new();
        let mut slots = Vec::new();
        for routed in &routing.groups {
            slots.clear();
            slots.extend(routed.stand_in.map(|node| Slot::new(node, COST_TO_STAY)));
            let exits = exit_arcs(routed).map(|it| market.slots[it]);
            slots.extend(exits.map(|exit| to_city(exit.node, exit.kind)));
            slots.push(nowhere);
            route_of.push(add(routed.group.size, &slots));
        }

        let routes = gatherer.market;
        let crowded_cities = |crowded: BTreeSet<NodeIx>| self.to_blame(&routing.groups, crowded);
        let mut unshared = self.seat_everyone(&routes).map_err(crowded_cities)?;
        for (routed, route) in routing.groups.iter().zip(route_of) {
            let staying = routed.stand_in.map(|_| None);
            let arcs = staying.into_iter().chain(exit_arcs(routed).map(Some));
            let mut waiting = routed.group.size;
            for (arc, seats) in arcs.zip(&mut unshared[routes.groups[route].arcs()]) {
                let students = waiting.min(*seats);
                *seats -= students;
                waiting -= students;
                if let Some(exit) = arc {
                    plan[exit] = students;
                }
            }
        }
        Ok(())
    }

    /// The overfull cities, and the tight ones at which lists were cut short although those whom
    /// they turn away do not fit.
    fn to_blame(&self, groups: &[Routed], mut crowded: BTreeSet<NodeIx>) -> Vec<NodeIx> {
        let market = self.tight.market;
        for routed in groups {
            if routed.stand_in.is_some_and(|node| crowded.contains(&node)) {
                let cities = self
                    .tight
                    .kept_arcs(routed.group)
                    .map(|it| market.node_of(it));
                crowded.extend(cities.filter(|&city| !self.tight.resolution.followed[city]));
            }
        }
        crowded.range(..market.outside()).copied().collect()
    }

    /// A plan that leaves nobody out, or else the nodes that are too crowded for one.
    fn seat_everyone(&self, routes: &Market) -> Result<Plan, BTreeSet<NodeIx>> {
        let view = |node: NodeIx| self.tight.resolution.view(self.problem, node);
        let pooled = Pooled::new(
            routes,
            routes.nodes().map(view).collect(),
            self.problem.kinds,
        );
        let mut lp = Lp::new(&pooled.market, &pooled.takes);
        lp.solve(Cost::MAX);
        let plan = lp.whole_plan().unwrap_or_else(|| lp.plan().clone());
        let plan = pooled.merged(&plan, u32::saturating_add);

        let mut crowded = BTreeSet::new();
        for group in routes.groups.iter().filter(|it| plan[it.last_arc()] > 0) {
            crowded.extend(routes.slots_of(group).iter().map(|slot| slot.node));
        }
        if crowded.is_empty() {
            return Ok(plan);
        }
        let is_crowded = lp.crowded_nodes();
        let places = pooled.places.entries().filter(|&(way, _)| is_crowded[way]);
        crowded.extend(places.map(|(_, place)| place.city));
        Err(crowded)
    }

    /// Shares each merged group's seats among those of its students who have none yet.
    fn seat_stayers(&self, plans: &IxVec<PartIx, Plan>, plan: &mut Plan) {
        let mut unshared = plans.clone();
        for merger in &self.mergers {
            let group = merger.group;
            let seats = &mut unshared[merger.part][self.merged(merger).arcs()];
            let mut waiting = group.size - plan[group.arcs()].iter().sum::<u32>();
            for (arc, seats) in self.tight.kept_arcs(group).zip(seats) {
                plan[arc] = waiting.min(*seats);
                *seats -= plan[arc];
                waiting -= plan[arc];
            }
            plan[group.last_arc()] += waiting;
        }
    }
}
