//! The nearest seats for one layer, with its schools' excess made least first: a min-cost flow.
//!
//! Each member starts with a few **routes**, those that are best at the prices of `pooled`. After
//! each solve, every venue is priced for every member, and cheaper routes are added. Once there is
//! none, the prices prove the flow the best over all routes.

mod cures;
mod graph;
mod network;
mod tariff;
pub mod walk;

use std::time::Instant;

use self::graph::{Door, Graph};
use self::network::{Arc, Cost, Node};
use self::tariff::Tariff;
use super::layer::{Layer, Share};
use super::pooled::Seated;

/// The routes that a member starts with, beside those that `pooled` gave them.
const FIRST_ROUTES: usize = 8;
/// And for each further batch that their school's limit calls for. With too few, the first solve
/// has excess, whose prices are of no use to the next.
const ROUTES_PER_BATCH: usize = 3;
/// The most routes that a later look adds for a member.
const MORE_ROUTES: usize = 3;

/// A member's way to one venue.
#[derive(Clone, Copy)]
struct Route {
    gate: usize,
    venue: usize,
    meters: u32,
    arc: Arc,
}

/// A venue at what it would cost one member in all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    total: Cost,
    venue: usize,
}

pub struct Transport<'l> {
    graph: Graph<'l>,
    /// For each member.
    nodes: Vec<Node>,
    routes: Vec<Vec<Route>>,
    /// The members, in runs that have the same doors.
    runs: Vec<Vec<usize>>,
    deadline: Instant,
}

impl<'l> Transport<'l> {
    /// Goes on from where the layer sits with its schools aside. `None` if the time runs out.
    pub fn solved(layer: &'l Layer, start: &Seated, deadline: Instant) -> Option<Self> {
        let tariff = Tariff::new(layer);
        let price = |&price: &Cost| price.saturating_mul(tariff.meter).min(tariff.small_batch);
        let prices: Vec<Cost> = start.prices.iter().map(price).collect();
        let mut transport = Self {
            graph: Graph::new(layer, tariff, &prices),
            nodes: vec![0; layer.members.len()],
            routes: vec![Vec::new(); layer.members.len()],
            runs: layer.runs(|member| layer.school_of(member)),
            deadline,
        };
        transport.add_members();
        // With these, everyone fits.
        for share in &start.shares {
            transport.add_route(share.member, share.venue as usize);
        }
        transport.solve().then_some(transport)
    }

    fn door(&self, member: usize, venue: usize) -> Door {
        let layer = self.graph.layer;
        let member = &layer.members[member];
        Door {
            school: layer.school_of(member),
            venue: venue as u32,
            shifts: layer.shifts_at(member, venue),
        }
    }

    /// The venues that a member may use, each at the toll of its door.
    fn tolls(&self, member: usize) -> Vec<Offer> {
        let mut tolls = Vec::new();
        let layer = self.graph.layer;
        for venue in layer.town.kind(layer.members[member].party).venues() {
            if let Some(total) = self.graph.toll(self.door(member, venue)) {
                tolls.push(Offer { total, venue });
            }
        }
        tolls
    }

    /// What one student of a member pays for a trip.
    #[inline]
    fn fare(&self, member: usize, venue: usize, meters: u32) -> Cost {
        let Graph { layer, tariff, .. } = &self.graph;
        let member = &layer.members[member];
        let party = layer.town.party(member.party);
        let lot = tariff.lot(party.lot, layer.town.venues[venue].lot);
        Cost::from(u64::from(member.weight) * u64::from(meters)) * tariff.meter + lot
    }

    /// Fills `best` with a member's `count` cheapest offers below `ceiling`, the cheapest first.
    fn best_offers(
        &self,
        member: usize,
        tolls: &[Offer],
        count: usize,
        mut ceiling: Cost,
        best: &mut Vec<Offer>,
    ) {
        let layer = self.graph.layer;
        let party = layer.town.party(layer.members[member].party);
        best.clear();
        for toll in tolls {
            let meters = layer.town.meters(party, toll.venue);
            let total = toll.total + self.fare(member, toll.venue, meters);
            if total >= ceiling {
                continue;
            }
            let offer = Offer { total, ..*toll };
            best.insert(best.partition_point(|other| *other < offer), offer);
            if best.len() >= count {
                best.truncate(count);
                ceiling = best[count - 1].total;
            }
        }
    }

    /// Each starts on their best route.
    fn add_members(&mut self) {
        let mut offers = Vec::new();
        for run in self.runs.clone() {
            let tolls = self.tolls(run[0]);
            for member in run {
                let count = FIRST_ROUTES + ROUTES_PER_BATCH * self.further_batches(member);
                self.best_offers(member, &tolls, count, Cost::MAX, &mut offers);
                let size = self.graph.layer.members[member].size;
                let least = offers.first().map_or(0, |offer| offer.total);
                self.nodes[member] = self.graph.network.add_node(least);
                self.graph.network.supply(self.nodes[member], size.into());
                for offer in &offers {
                    self.add_route(member, offer.venue);
                }
                if let Some(best) = self.routes[member].first() {
                    self.graph.network.send(best.arc, size);
                }
            }
        }
    }

    /// How many batches beyond the first a member fills, if none is to have excess.
    fn further_batches(&self, member: usize) -> usize {
        let layer = self.graph.layer;
        let member = &layer.members[member];
        let Some(school) = layer.school_of(member) else {
            return 0;
        };
        let most = layer.town.schools[school as usize].most;
        (member.size.saturating_sub(1) / most.max(1)) as usize
    }

    fn has_route(&self, member: usize, venue: usize) -> bool {
        self.routes[member].iter().any(|route| route.venue == venue)
    }

    fn add_route(&mut self, member: usize, venue: usize) {
        if self.has_route(member, venue) {
            return;
        }
        let layer = self.graph.layer;
        let size = layer.members[member].size;
        let party = layer.town.party(layer.members[member].party);
        let meters = layer.town.meters(party, venue);
        let fare = self.fare(member, venue, meters);
        let gate = self.graph.gate(self.door(member, venue));
        let (from, to) = (self.nodes[member], self.graph.gates[gate].node);
        let arc = self.graph.network.add_arc(from, to, size, fare);
        self.routes[member].push(Route {
            gate,
            venue,
            meters,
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
            for (member, venue) in cheaper {
                self.add_route(member, venue);
            }
        }
        false
    }

    /// New routes that cost a member less than the dearest that they use.
    fn cheaper_routes(&self) -> Vec<(usize, usize)> {
        let mut cheaper = Vec::new();
        let mut offers = Vec::new();
        for run in &self.runs {
            let tolls = self.tolls(run[0]);
            for &member in run {
                let count = MORE_ROUTES + self.routes[member].len();
                self.best_offers(member, &tolls, count, self.paid_by(member), &mut offers);
                offers.retain(|offer| !self.has_route(member, offer.venue));
                offers.truncate(MORE_ROUTES);
                cheaper.extend(offers.iter().map(|offer| (member, offer.venue)));
            }
        }
        cheaper
    }

    /// The fare and the toll of the dearest route that a member uses.
    fn paid_by(&self, member: usize) -> Cost {
        let mut paid = Cost::MIN;
        for route in &self.routes[member] {
            if self.students_on(route) > 0 {
                let toll = self.graph.network.price(self.graph.gates[route.gate].node);
                paid = paid.max(self.fare(member, route.venue, route.meters) + toll);
            }
        }
        paid
    }

    fn weighted_meters(&self) -> u64 {
        let mut sum = 0u64;
        for (member, routes) in self.graph.layer.members.iter().zip(&self.routes) {
            for route in routes {
                let trip = u64::from(member.weight) * u64::from(route.meters);
                sum = sum.saturating_add(trip.saturating_mul(self.students_on(route).into()));
            }
        }
        sum
    }

    /// Who sits in which hall, in the order of the members.
    pub fn shares(&self) -> Vec<Share> {
        let network = &self.graph.network;
        let mut left: Vec<Vec<(usize, u32)>> = Vec::new();
        for gate in &self.graph.gates {
            let flows = gate
                .arcs
                .iter()
                .map(|&(shift, arc)| (shift, network.flow(arc)));
            left.push(if gate.arcs.is_empty() {
                gate.door.shifts.iter().map(|it| (it, u32::MAX)).collect()
            } else {
                flows.collect()
            });
        }
        let mut shares = Vec::new();
        for (member, routes) in self.routes.iter().enumerate() {
            for route in routes {
                let venue = route.venue as u32;
                let mut waiting = self.students_on(route);
                for (shift, seats) in &mut left[route.gate] {
                    let students = waiting.min(*seats);
                    waiting -= students;
                    *seats -= students;
                    if students > 0 {
                        let shift = *shift;
                        shares.push(Share {
                            member,
                            venue,
                            shift,
                            students,
                        });
                    }
                }
            }
        }
        shares
    }
}
