//! The nearest seats for one layer, with its schools' excess made least first: a min-cost flow.
//!
//! Each member starts with a few **routes**, those that are best at the prices of `pooled`. After
//! each solve, a search of all centers adds cheaper routes. Once there is none, the prices prove
//! the flow the best over all routes.

pub mod annealing;
mod cost_scale;
mod graph;
mod network;
mod penalties;

use std::time::Instant;

use self::graph::{FanOut, Graph, Target};
use self::network::{Arc, Cost, Node};
use super::layer::{Layer, Share};
use super::pooled::PooledSeats;
use super::score::{Criterion, Score};
use super::subproblem::Trip;
use crate::seats::Bays;
use crate::zone::Nearby;

/// The routes that a member starts with, beside those that `pooled` gave them.
const FIRST_ROUTES: usize = 8;
/// And for each further batch that their school's limit calls for. With too few, the first solve
/// has excess, whose prices are of no use to the next.
const ROUTES_PER_BATCH: usize = 3;
/// The most routes that a later search adds for a member.
const MORE_ROUTES: usize = 3;

/// A member's way to one center.
#[derive(Clone, Copy)]
struct Route {
    entry: usize,
    center: usize,
    trip: Trip,
    arc: Arc,
}

/// A center with what it costs one student of a member: the trip and the seat's price.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PricedCenter {
    total: Cost,
    center: usize,
}

pub struct Transport<'l> {
    graph: Graph<'l>,
    /// For each member.
    nodes: Vec<Node>,
    routes: Vec<Vec<Route>>,
    deadline: Instant,
}

impl<'l> Transport<'l> {
    /// Goes on from where the layer sits with its schools aside. `None` if the time runs out.
    pub fn solved(layer: &'l Layer, start: &PooledSeats, deadline: Instant) -> Option<Self> {
        let mut transport = Self {
            graph: Graph::new(layer, &start.prices),
            nodes: vec![0; layer.members.len()],
            routes: vec![Vec::new(); layer.members.len()],
            deadline,
        };
        transport.add_members();
        // With these, everyone fits.
        for share in &start.shares {
            transport.add_route(share.member, share.center as usize);
        }
        transport.solve().then_some(transport)
    }

    fn target(&self, member: usize, center: usize) -> Target {
        let layer = self.graph.layer;
        let member = &layer.members[member];
        Target {
            school: layer.cluster(member).school,
            center: center as u32,
            bays: layer.bays_at(member, center),
        }
    }

    /// What one student of a member pays for a trip.
    #[inline]
    fn fare(&self, member: usize, center: usize, trip: Trip) -> Cost {
        let Graph { layer, scale, .. } = &self.graph;
        let member = &layer.members[member];
        let of_center = layer.subproblem.locations[center].lot;
        scale.fare(member, trip) + scale.lot(layer.cluster(member).lot, of_center)
    }

    /// Fills `best` with a member's `count` cheapest offers below `ceiling`, the cheapest first.
    fn best_offers(
        &self,
        member: usize,
        tolls: &Nearby,
        count: usize,
        mut ceiling: Cost,
        best: &mut Vec<PricedCenter>,
    ) {
        let Graph { layer, scale, .. } = &self.graph;
        let own = &layer.members[member];
        let least_fare = |trip| scale.fare(own, trip);
        best.clear();
        let first_ceiling = ceiling;
        let visit = |center, trip| {
            let toll = self.graph.toll(self.target(member, center));
            let total = toll.map(|toll| toll + self.fare(member, center, trip));
            if let Some(total) = total.filter(|&total| total < ceiling) {
                let offer = PricedCenter { total, center };
                best.insert(best.partition_point(|other| *other < offer), offer);
                if best.len() >= count {
                    best.truncate(count);
                    ceiling = best[count - 1].total + 1;
                }
            }
            ceiling
        };
        let (subproblem, cluster) = (layer.subproblem, layer.cluster(own));
        subproblem.search(cluster, tolls, least_fare, first_ceiling, visit);
    }

    /// Each starts on their best route.
    fn add_members(&mut self) {
        let tolls = self.graph.least_tolls();
        let mut offers = Vec::new();
        for member in 0..self.nodes.len() {
            let count = FIRST_ROUTES + ROUTES_PER_BATCH * self.further_batches(member);
            self.best_offers(member, &tolls, count, Cost::MAX, &mut offers);
            let size = self.graph.layer.members[member].size;
            let least = offers.first().map_or(0, |offer| offer.total);
            self.nodes[member] = self.graph.network.add_node(least);
            self.graph.network.supply(self.nodes[member], size.into());
            for offer in &offers {
                self.add_route(member, offer.center);
            }
            if let Some(best) = self.routes[member].first() {
                self.graph.network.send(best.arc, size);
            }
        }
    }

    /// How many batches beyond the first a member fills, if none is to have excess.
    fn further_batches(&self, member: usize) -> usize {
        let layer = self.graph.layer;
        let member = &layer.members[member];
        let Some(school) = layer.cluster(member).school else {
            return 0;
        };
        let most = layer.subproblem.schools[school as usize].most;
        (member.size.saturating_sub(1) / most.max(1)) as usize
    }

    fn has_route(&self, member: usize, center: usize) -> bool {
        self.routes[member].iter().any(|it| it.center == center)
    }

    fn add_route(&mut self, member: usize, center: usize) {
        if self.has_route(member, center) {
            return;
        }
        let layer = self.graph.layer;
        let own = &layer.members[member];
        let trip = layer.subproblem.trip(layer.cluster(own), center);
        let fare = self.fare(member, center, trip);
        let entry = self.graph.entry(self.target(member, center));
        let (from, to) = (self.nodes[member], self.graph.entries[entry].node);
        let arc = self.graph.network.add_arc(from, to, own.size, fare);
        self.routes[member].push(Route {
            entry,
            center,
            trip,
            arc,
        });
    }

    fn students_on(&self, route: &Route) -> u32 {
        self.graph.network.flow(route.arc)
    }

    /// Solves over all routes, known or not. Returns whether that was done in time.
    fn solve(&mut self) -> bool {
        while self.graph.network.solve(Cost::MAX, self.deadline) {
            let cheaper = self.cheaper_routes();
            if cheaper.is_empty() {
                return true;
            }
            for (member, center) in cheaper {
                self.add_route(member, center);
            }
        }
        false
    }

    /// New routes that cost a member less than the dearest that they use.
    fn cheaper_routes(&self) -> Vec<(usize, usize)> {
        let tolls = self.graph.least_tolls();
        let mut cheaper = Vec::new();
        let mut offers = Vec::new();
        for member in 0..self.nodes.len() {
            let count = MORE_ROUTES + self.routes[member].len();
            self.best_offers(member, &tolls, count, self.paid_by(member), &mut offers);
            offers.retain(|offer| !self.has_route(member, offer.center));
            offers.truncate(MORE_ROUTES);
            cheaper.extend(offers.iter().map(|offer| (member, offer.center)));
        }
        cheaper
    }

    /// What the dearest route that a member uses costs them: the trip and the seat's price.
    fn paid_by(&self, member: usize) -> Cost {
        let graph = &self.graph;
        let mut paid = Cost::MIN;
        for route in &self.routes[member] {
            if self.students_on(route) > 0 {
                let toll = graph.network.price(graph.entries[route.entry].node);
                paid = paid.max(self.fare(member, route.center, route.trip) + toll);
            }
        }
        paid
    }

    /// What the layer adds to its schools' excess, as the flow counts it.
    pub fn excess(&self) -> u64 {
        let graph = &self.graph;
        let mut excess = 0;
        for batch in &graph.batches {
            let most = graph.layer.subproblem.schools[batch.school as usize].most;
            let room = most.saturating_sub(batch.others);
            excess += u64::from(graph.load(batch).saturating_sub(room));
        }
        excess
    }

    /// The criteria of the score that the flow makes least by itself.
    fn score(&self) -> Score {
        let mut score = Score::default();
        score[Criterion::Excess] = self.excess();
        for (member, routes) in self.graph.layer.members.iter().zip(&self.routes) {
            for route in routes {
                score.add_trips(route.trip, member.weight, self.students_on(route));
            }
        }
        score
    }

    /// The students who leave a [`FanOut`] by each of its outlets.
    fn flows(&self, fan_out: &FanOut) -> Flows {
        let flow = |arc: Option<Arc>| arc.map_or(u32::MAX, |arc| self.graph.network.flow(arc));
        let outlets = fan_out.outlets.iter();
        Flows(outlets.map(|&(bays, arc)| (bays, flow(arc))).collect())
    }

    /// Who sits in which bay, in the order of the members.
    pub fn shares(&self) -> Vec<Share> {
        let graph = &self.graph;
        let mut at_entries: Vec<Flows> = graph.entries.iter().map(|it| self.flows(it)).collect();
        let mut at_junctions = foldhash::HashMap::default();
        let mut shares = Vec::new();
        for (member, routes) in self.routes.iter().enumerate() {
            for route in routes {
                let center = route.center as u32;
                for (bays, students) in at_entries[route.entry].take(self.students_on(route)) {
                    let flows = || self.flows(&graph.junctions[&(center, bays)]);
                    let at_junction = at_junctions.entry((center, bays)).or_insert_with(flows);
                    for (only, students) in at_junction.take(students) {
                        shares.extend(only.iter().map(|bay| Share {
                            member,
                            center,
                            bay,
                            students,
                        }));
                    }
                }
            }
        }
        shares
    }
}

/// For each outlet of a [`FanOut`], the students who are still to be sent along it.
struct Flows(Vec<(Bays, u32)>);

impl Flows {
    /// The outlets that so many students take.
    fn take(&mut self, mut waiting: u32) -> impl Iterator<Item = (Bays, u32)> + '_ {
        self.0.iter_mut().filter_map(move |(bays, left)| {
            let students = waiting.min(*left);
            waiting -= students;
            *left -= students;
            (students > 0).then_some((*bays, students))
        })
    }
}
