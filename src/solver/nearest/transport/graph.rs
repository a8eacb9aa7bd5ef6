//! The part of the network behind a venue's door: gates, batches, halls and the sink.
//!
//! A student enters by a **gate**, which offers the shifts that they may take. From there they
//! pass their school's **batch**, if it has limits, and come to the **hall**. Gates and batches
//! are made only once someone might use them.

use super::network::{Arc, Cost, Network, Node};
use super::tariff::Tariff;
use crate::solver::nearest::layer::{Layer, students};
use crate::zone::SmallSet;

/// More than any flow.
const UNLIMITED: u32 = u32::MAX / 2;

/// What some students may take of one venue.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Door {
    pub school: Option<u32>,
    pub venue: u32,
    pub shifts: SmallSet,
}

pub struct Gate {
    pub door: Door,
    pub node: Node,
    /// The arc of each shift. There is none where the door has one shift, and `node` is behind it.
    pub arcs: Vec<(usize, Arc)>,
}

/// One school's students in one hall.
pub struct Batch {
    pub school: u32,
    pub venue: u32,
    pub hall: usize,
    /// Those of them who are not in the layer.
    pub others: u32,
    node: Node,
    /// For the students up to the school's least, up to its most, and beyond.
    arcs: [Arc; 3],
}

pub struct Graph<'l> {
    pub layer: &'l Layer<'l>,
    pub tariff: Tariff,
    pub network: Network,
    pub gates: Vec<Gate>,
    pub batches: Vec<Batch>,
    halls: Vec<Node>,
    gate_at: foldhash::HashMap<Door, usize>,
    batch_at: foldhash::HashMap<(u32, usize), usize>,
}

impl<'l> Graph<'l> {
    /// `prices` are a guess for each hall. Any will do, but good ones save work.
    pub fn new(layer: &'l Layer, tariff: Tariff, prices: &[Cost]) -> Self {
        let mut network = Network::default();
        let sink = network.add_node(0);
        let students = students(&layer.members);
        network.supply(sink, -(students as i64));
        let mut halls = Vec::new();
        for (&seats, &price) in layer.seats.iter().zip(prices) {
            let hall = network.add_node(price);
            let seats = u64::from(seats).min(students + 1) as u32;
            network.add_arc(hall, sink, seats, 0);
            halls.push(hall);
        }
        Self {
            layer,
            tariff,
            network,
            gates: Vec::new(),
            batches: Vec::new(),
            halls,
            gate_at: foldhash::HashMap::default(),
            batch_at: foldhash::HashMap::default(),
        }
    }

    /// What it costs to go on from a door, whether or not it has a gate yet.
    pub fn toll(&self, door: Door) -> Option<Cost> {
        let through = |shift| self.shift_lot(door, shift) + self.price_behind(door, shift);
        door.shifts.iter().map(through).min()
    }

    fn shift_lot(&self, door: Door, shift: usize) -> Cost {
        if door.shifts.len() == 1 {
            return 0;
        }
        let school = door.school.map_or(0, |school| u64::from(school) + 1);
        let lot = self.layer.town.venues[door.venue as usize].lot;
        self.tariff.lot(lot, school << u32::BITS | shift as u64)
    }

    fn price_behind(&self, door: Door, shift: usize) -> Cost {
        let hall = self.layer.town.hall(door.venue, shift);
        let at_hall = self.network.price(self.halls[hall]);
        let Some(school) = door.school else {
            return at_hall;
        };
        if let Some(&batch) = self.batch_at.get(&(school, hall)) {
            return self.network.price(self.batches[batch].node);
        }
        let most = self.layer.town.schools[school as usize].most;
        if self.others(school, door.venue, shift) >= most {
            return at_hall + self.tariff.excess;
        }
        at_hall
    }

    /// The school's students outside the layer, in the fullest shift that `shift` stands for.
    fn others(&self, school: u32, venue: u32, shift: usize) -> u32 {
        let Layer { town, others, .. } = self.layer;
        let shifts = self.layer.timetable.unwrap_or(SmallSet::EMPTY.with(shift));
        let count = |shift| others.batch(school, town.hall(venue, shift));
        shifts.iter().map(count).max().unwrap_or(0)
    }

    /// The place of a door's gate, which is made if it is new.
    pub fn gate(&mut self, door: Door) -> usize {
        if let Some(&gate) = self.gate_at.get(&door) {
            return gate;
        }
        let shifts = door.shifts.iter();
        let behind: Vec<(usize, Node)> = shifts.map(|it| (it, self.behind(door, it))).collect();
        let mut arcs = Vec::new();
        let node = if let [(_, only)] = behind[..] {
            only
        } else {
            let node = self.network.add_node(self.toll(door).unwrap_or(0));
            for (shift, next) in behind {
                let lot = self.shift_lot(door, shift);
                arcs.push((shift, self.network.add_arc(node, next, UNLIMITED, lot)));
            }
            node
        };
        self.gates.push(Gate { door, node, arcs });
        self.gate_at.insert(door, self.gates.len() - 1);
        self.gates.len() - 1
    }

    /// The batch or the hall that one shift of a door leads to.
    fn behind(&mut self, door: Door, shift: usize) -> Node {
        let town = self.layer.town;
        let hall = town.hall(door.venue, shift);
        let Some(school) = door.school else {
            return self.halls[hall];
        };
        if let Some(&batch) = self.batch_at.get(&(school, hall)) {
            return self.batches[batch].node;
        }
        let limits = town.schools[school as usize];
        let others = self.others(school, door.venue, shift);
        let within = limits.most.saturating_sub(others).min(UNLIMITED);
        let wanted = limits.least.saturating_sub(others).min(within);
        let node = self.network.add_node(self.price_behind(door, shift));
        let stretches = [
            (wanted, 0),
            (within - wanted, 0),
            (UNLIMITED, self.tariff.excess),
        ];
        let next = self.halls[hall];
        let arcs = stretches.map(|(room, cost)| self.network.add_arc(node, next, room, cost));
        self.batch_at.insert((school, hall), self.batches.len());
        self.batches.push(Batch {
            school,
            venue: door.venue,
            hall,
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
        self.network.set_cost(beyond, fee + self.tariff.excess);
    }
}
