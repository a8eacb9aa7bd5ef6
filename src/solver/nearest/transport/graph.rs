//! The part of the network that lies between a member's choice of a center and the sink.
//!
//! A student first comes to an **entry**, which offers the shifts that they may take there. They
//! then pass their school's batch if it has limits, a **junction** if several wings suit them, a
//! bay, and the center's limit for the shift if that binds its wings together. Entries, batches and
//! junctions are made only once someone might use them.
//!
//! A flow forgets who came by which arc. So students of one school who can take different wings
//! pass different nodes for their batch, each with the whole limit. That can only lower the excess.

use super::cost_scale::CostScale;
use super::network::{Arc, Cost, Network, Node};
use crate::seats::{Bays, FreeSeats};
use crate::solver::nearest::layer::{Layer, students};
use crate::solver::nearest::pooled::SeatPrice;
use crate::zone::{Nearby, SmallSet};

/// More than any flow.
const UNLIMITED: u32 = u32::MAX / 2;

/// What some students may take of one center.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Target {
    pub school: Option<u32>,
    pub center: u32,
    pub bays: Bays,
}

/// A node from which students go on to one of several sets of bays.
pub struct FanOut {
    pub node: Node,
    /// Each set with its arc. Where there is one set it has none, and `node` is already past it.
    pub outlets: Vec<(Bays, Option<Arc>)>,
}

/// One school's students in one center and shift.
pub struct Batch {
    pub school: u32,
    pub center: u32,
    pub center_shift: usize,
    /// Those of them who are not in the layer.
    pub others: u32,
    node: Node,
    /// For the students up to the school's least, up to its most, and beyond.
    arcs: [Arc; 3],
}

pub struct Graph<'l> {
    pub layer: &'l Layer<'l>,
    pub scale: CostScale,
    pub network: Network,
    pub entries: Vec<FanOut>,
    pub batches: Vec<Batch>,
    /// By center and bays.
    pub junctions: foldhash::HashMap<(u32, Bays), FanOut>,
    /// For each center and each of its bays.
    bays: Vec<Vec<Node>>,
    entry_at: foldhash::HashMap<Target, usize>,
    /// By a target of one shift.
    batch_at: foldhash::HashMap<Target, usize>,
}

impl<'l> Graph<'l> {
    /// `prices` are a guess for each bay. Any will do, but good ones save work.
    pub fn new(layer: &'l Layer, prices: &[Vec<SeatPrice>]) -> Self {
        let scale = CostScale::new(layer);
        let mut network = Network::default();
        let sink = network.add_node(0);
        let students = students(&layer.members);
        network.supply(sink, -(students as i64));
        let most = (students + 1).min(UNLIMITED.into()) as u32;
        let mut bays = Vec::new();
        for (seats, prices) in layer.seats.iter().zip(prices) {
            let prices: Vec<Cost> = prices.iter().map(|&price| scale.guess(price)).collect();
            bays.push(add_bays(&mut network, sink, seats, &prices, most));
        }
        Self {
            layer,
            scale,
            network,
            entries: Vec::new(),
            batches: Vec::new(),
            junctions: foldhash::HashMap::default(),
            bays,
            entry_at: foldhash::HashMap::default(),
            batch_at: foldhash::HashMap::default(),
        }
    }

    /// The centers, each with a lower bound on the price of any seat in it.
    pub fn least_tolls(&self) -> Nearby {
        let price = |node: Node| self.network.price(node);
        let mut least: Vec<Option<Cost>> = Vec::new();
        for (seats, nodes) in self.layer.seats.iter().zip(&self.bays) {
            least.push(seats.open().iter().map(|bay| price(nodes[bay])).min());
        }
        let batches = self.batches.iter().map(|it| (it.center, it.node));
        let junctions = self.junctions.iter().map(|(key, it)| (key.0, it.node));
        for (center, node) in batches.chain(junctions) {
            if let Some(least) = &mut least[center as usize] {
                *least = price(node).min(*least);
            }
        }
        let mut tolls = self.layer.subproblem.nearby.clone();
        for (center, toll) in least.into_iter().enumerate() {
            tolls.set_toll(center, toll);
        }
        tolls
    }

    /// Each shift of a target, with the target's part in it.
    fn by_shift(&self, target: Target) -> impl Iterator<Item = (usize, Target)> + use<'l> {
        let seats = &self.layer.seats[target.center as usize];
        seats.shifts_of(target.bays).iter().map(move |shift| {
            let bays = target.bays & seats.bays_in(SmallSet::EMPTY.with(shift));
            (shift, Target { bays, ..target })
        })
    }

    /// The cheapest price of the target's seats: that of its entry, whether or not that has been
    /// made.
    pub fn toll(&self, target: Target) -> Option<Cost> {
        let through = |(shift, part): (usize, Target)| {
            self.shift_lot(target, part, shift) + self.batch_price(part, shift)
        };
        self.by_shift(target).map(through).min()
    }

    fn shift_lot(&self, target: Target, part: Target, shift: usize) -> Cost {
        if part == target {
            return 0;
        }
        let school = target.school.map_or(0, |school| u64::from(school) + 1);
        let lot = self.layer.subproblem.locations[target.center as usize].lot;
        self.scale.lot(lot, school << u32::BITS | shift as u64)
    }

    /// That of [`Graph::batch`], whether or not it has been made.
    fn batch_price(&self, part: Target, shift: usize) -> Cost {
        let Some(school) = part.school else {
            return self.junction_price(part);
        };
        if let Some(&batch) = self.batch_at.get(&part) {
            return self.network.price(self.batches[batch].node);
        }
        let most = self.layer.subproblem.schools[school as usize].most;
        if self.others(school, part.center, shift) >= most {
            return self.junction_price(part) + self.scale.excess;
        }
        self.junction_price(part)
    }

    /// That of [`Graph::junction`], whether or not it has been made.
    fn junction_price(&self, Target { center, bays, .. }: Target) -> Cost {
        if bays.len() > 1
            && let Some(junction) = self.junctions.get(&(center, bays))
        {
            return self.network.price(junction.node);
        }
        let nodes = bays.iter().map(|bay| self.bays[center as usize][bay]);
        let prices = nodes.map(|node| self.network.price(node));
        prices.min().unwrap_or(0)
    }

    /// The school's students outside the layer, in the fullest shift that `shift` stands for.
    fn others(&self, school: u32, center: u32, shift: usize) -> u32 {
        let layer = self.layer;
        let shifts = layer.timetable.unwrap_or(SmallSet::EMPTY.with(shift));
        let center_shift = |shift| layer.subproblem.center_shift(center, shift);
        let count = |shift| layer.others.batch(school, center_shift(shift));
        shifts.iter().map(count).max().unwrap_or(0)
    }

    /// The place of a target's entry, which is made if it is new.
    pub fn entry(&mut self, target: Target) -> usize {
        if let Some(&entry) = self.entry_at.get(&target) {
            return entry;
        }
        let mut outlets = Vec::new();
        for (shift, part) in self.by_shift(target) {
            let lot = self.shift_lot(target, part, shift);
            outlets.push((part.bays, self.batch(part, shift), lot));
        }
        let entry = self.fan_out(&outlets);
        self.entries.push(entry);
        self.entry_at.insert(target, self.entries.len() - 1);
        self.entries.len() - 1
    }

    /// Each outlet is some bays, the node that leads to them, and the cost of going there.
    fn fan_out(&mut self, outlets: &[(Bays, Node, Cost)]) -> FanOut {
        if let [(bays, node, _)] = *outlets {
            let outlets = vec![(bays, None)];
            return FanOut { node, outlets };
        }
        let network = &mut self.network;
        let prices = outlets
            .iter()
            .map(|&(_, to, cost)| cost + network.price(to));
        let node = network.add_node(prices.min().unwrap_or(0));
        let add = |&(bays, to, cost)| (bays, Some(network.add_arc(node, to, UNLIMITED, cost)));
        let outlets = outlets.iter().map(add).collect();
        FanOut { node, outlets }
    }

    /// The node that leads to a target's bays, which are of one shift.
    fn junction(&mut self, Target { center, bays, .. }: Target) -> Node {
        if let Some(junction) = self.junctions.get(&(center, bays)) {
            return junction.node;
        }
        let way = |bay| (Bays::only(bay), self.bays[center as usize][bay], 0);
        let outlets: Vec<(Bays, Node, Cost)> = bays.iter().map(way).collect();
        let junction = self.fan_out(&outlets);
        let node = junction.node;
        self.junctions.insert((center, bays), junction);
        node
    }

    /// The node of the school's batch, or else the junction, for a target of one shift.
    fn batch(&mut self, part: Target, shift: usize) -> Node {
        let next = self.junction(part);
        let Some(school) = part.school else {
            return next;
        };
        if let Some(&batch) = self.batch_at.get(&part) {
            return self.batches[batch].node;
        }
        let subproblem = self.layer.subproblem;
        let limits = subproblem.schools[school as usize];
        let others = self.others(school, part.center, shift);
        let within = limits.most.saturating_sub(others).min(UNLIMITED);
        let wanted = limits.least.saturating_sub(others).min(within);
        let node = self.network.add_node(self.batch_price(part, shift));
        let stretches = [
            (wanted, 0),
            (within - wanted, 0),
            (UNLIMITED, self.scale.excess),
        ];
        let arcs = stretches.map(|(room, cost)| self.network.add_arc(node, next, room, cost));
        self.batch_at.insert(part, self.batches.len());
        self.batches.push(Batch {
            school,
            center: part.center,
            center_shift: subproblem.center_shift(part.center, shift),
            others,
            node,
            arcs,
        });
        node
    }

    /// The layer's students in a batch.
    pub fn load(&self, batch: &Batch) -> u32 {
        batch.arcs.iter().map(|&arc| self.network.flow(arc)).sum()
    }

    /// Charges `fee` for each student of a batch, less `rebate` for those that it needs.
    pub fn charge(&mut self, batch: usize, fee: Cost, rebate: Cost) {
        let [wanted, within, beyond] = self.batches[batch].arcs;
        self.network.set_cost(wanted, fee - rebate);
        self.network.set_cost(within, fee);
        self.network.set_cost(beyond, fee + self.scale.excess);
    }
}

/// Adds one center, and returns the node of each of its bays. No arc needs more than `most` seats.
fn add_bays(
    network: &mut Network,
    sink: Node,
    seats: &FreeSeats,
    prices: &[Cost],
    most: u32,
) -> Vec<Node> {
    let nodes: Vec<Node> = prices.iter().map(|&it| network.add_node(it)).collect();
    for shift in 0..seats.shift_count() {
        let bays = seats.bays_in(SmallSet::EMPTY.with(shift)) & seats.open();
        let in_bays: u64 = bays.iter().map(|bay| u64::from(seats.in_bay(bay))).sum();
        let mut next = sink;
        if in_bays > seats.in_shift(shift).into() {
            next = network.add_node(bays.iter().map(|bay| prices[bay]).min().unwrap_or(0));
            network.add_arc(next, sink, seats.in_shift(shift).min(most), 0);
        }
        for bay in bays.iter() {
            network.add_arc(nodes[bay], next, seats.in_bay(bay).min(most), 0);
        }
    }
    nodes
}
