//! Groups of students and the nodes where they may sit: the form in which every step sees a zone.

pub mod buckets;
pub mod gatherer;
pub mod rule5;

use crate::solver::index::{ArcIx, GroupIx, Ix, IxRange, IxVec, KindIx, NodeIx};

/// Unallotted weight in the high bits and penalty in the low, so that one comparison orders both.
pub type Cost = i128;

/// The cost of one unit of unallotted weight: more than any penalty or sum of distances.
pub const UNSEATED: Cost = 1 << 66;
/// The unit cost of the slot that leaves a student without a seat.
pub const NOWHERE: u32 = u32::MAX;
/// The class of students whose city is settled. It is above all others, and is never turned away.
pub const SETTLED: u32 = 0;

/// The two halves of a [`Cost`].
#[derive(Clone, Copy)]
pub struct SplitCost {
    pub unallotted: u64,
    pub penalty: u64,
}

pub fn split(cost: Cost) -> SplitCost {
    SplitCost {
        unallotted: (cost / UNSEATED) as u64,
        penalty: (cost % UNSEATED) as u64,
    }
}

/// The least cost that a plan can have if none is below `bound`, and no penalty is above `worst`.
pub fn round_up(bound: Cost, worst_penalty: Cost) -> Cost {
    let penalty = bound % UNSEATED;
    if penalty > worst_penalty {
        return bound - penalty + UNSEATED;
    }
    bound
}

/// How many students take each arc of a market.
pub type Plan = IxVec<ArcIx, u32>;

/// The arcs that a plan uses.
pub fn taken(plan: &Plan) -> impl Iterator<Item = ArcIx> + '_ {
    plan.entries()
        .filter(|&(_, &students)| students > 0)
        .map(|(arc, _)| arc)
}

/// Where an arc leads: a node at one rank, for one kind of student.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot {
    pub node: NodeIx,
    /// What a student of weight 1 pays here, or [`NOWHERE`]. In a zone's market, the rank less one.
    pub unit_cost: u32,
    pub kind: KindIx,
}

impl Slot {
    /// For students who can take any seat.
    pub fn new(node: NodeIx, unit_cost: u32) -> Self {
        Self {
            node,
            unit_cost,
            kind: KindIx::ANY,
        }
    }

    pub fn is_nowhere(self) -> bool {
        self.unit_cost == NOWHERE
    }
}

/// Students with the same class and the same slots.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub class: u32,
    pub weight: u32,
    pub size: u32,
    first_arc: ArcIx,
    end_arc: ArcIx,
}

impl Group {
    /// One that has no arcs yet.
    pub fn new(class: u32, weight: u32, size: u32) -> Self {
        Self {
            class,
            weight,
            size,
            first_arc: ArcIx::NONE,
            end_arc: ArcIx::NONE,
        }
    }

    /// Its arcs, by rising cost.
    pub fn arcs(&self) -> IxRange<ArcIx> {
        IxRange::new(self.first_arc, self.end_arc)
    }

    pub fn first_arc(&self) -> ArcIx {
        self.first_arc
    }

    pub fn last_arc(&self) -> ArcIx {
        ArcIx::new(self.end_arc.at() - 1)
    }

    /// What one of its students pays in a slot.
    pub fn cost(&self, unit_cost: u32) -> Cost {
        if unit_cost == NOWHERE {
            Cost::from(self.weight) * UNSEATED
        } else {
            Cost::from(u64::from(self.weight) * u64::from(unit_cost))
        }
    }
}

/// Nodes with seats, groups of students, and the arcs from those to these.
#[derive(Clone, Debug, Default)]
pub struct Market {
    /// The seats of each node. One more node, [`Market::outside`], has no limit.
    pub seats: IxVec<NodeIx, u32>,
    pub groups: IxVec<GroupIx, Group>,
    /// Where each arc leads.
    pub slots: IxVec<ArcIx, Slot>,
    /// What each arc costs a student on top, whatever their weight. Most markets leave it empty.
    pub surcharges: IxVec<ArcIx, Cost>,
    owners: IxVec<ArcIx, GroupIx>,
}

impl Market {
    pub fn new(seats: IxVec<NodeIx, u32>) -> Self {
        Self {
            seats,
            ..Self::default()
        }
    }

    /// Adds a group with an arc to each of `slots`, which rise by cost and name no node twice.
    pub fn add_group(&mut self, group: Group, slots: impl IntoIterator<Item = Slot>) -> GroupIx {
        let first_arc = self.slots.end();
        self.slots.extend(slots);
        self.owners.resize(self.slots.len(), self.groups.end());
        self.groups.push(Group {
            first_arc,
            end_arc: self.slots.end(),
            ..group
        })
    }

    /// Every node but the outside.
    pub fn nodes(&self) -> IxRange<NodeIx> {
        self.seats.indices()
    }

    /// The node of those who sit in none of the others.
    pub fn outside(&self) -> NodeIx {
        self.seats.end()
    }

    /// The slot of those who get no seat.
    pub fn nowhere(&self) -> Slot {
        Slot::new(self.outside(), NOWHERE)
    }

    pub fn arcs(&self) -> IxRange<ArcIx> {
        self.slots.indices()
    }

    pub fn arc_count(&self) -> usize {
        self.slots.len()
    }

    /// A copy of `item` for each node, the outside included.
    pub fn per_node<T: Clone>(&self, item: T) -> IxVec<NodeIx, T> {
        IxVec::repeat(item, self.seats.len() + 1)
    }

    /// A copy of `item` for each arc.
    pub fn per_arc<T: Clone>(&self, item: T) -> IxVec<ArcIx, T> {
        IxVec::repeat(item, self.arc_count())
    }

    /// The index of the arc's group.
    pub fn owner(&self, arc: ArcIx) -> GroupIx {
        self.owners[arc]
    }

    pub fn group_of(&self, arc: ArcIx) -> &Group {
        &self.groups[self.owner(arc)]
    }

    pub fn node_of(&self, arc: ArcIx) -> NodeIx {
        self.slots[arc].node
    }

    pub fn slots_of(&self, group: &Group) -> &[Slot] {
        &self.slots[group.arcs()]
    }

    /// What one student pays on the arc.
    pub fn cost(&self, arc: ArcIx) -> Cost {
        self.group_of(arc).cost(self.slots[arc].unit_cost) + self.surcharge(arc)
    }

    #[inline]
    pub fn surcharge(&self, arc: ArcIx) -> Cost {
        self.surcharges.get(arc).copied().unwrap_or(0)
    }

    /// The arcs whose nodes turn away a student who takes `arc`.
    pub fn passed_over(&self, arc: ArcIx) -> impl Iterator<Item = ArcIx> + '_ {
        let unit_cost = self.slots[arc].unit_cost;
        IxRange::new(self.group_of(arc).first_arc, arc)
            .take_while(move |&better| self.slots[better].unit_cost < unit_cost)
    }

    /// The arcs of the same group that cost more.
    pub fn worse_arcs(&self, arc: ArcIx) -> impl Iterator<Item = ArcIx> + '_ {
        let unit_cost = self.slots[arc].unit_cost;
        IxRange::new(arc, self.group_of(arc).end_arc)
            .filter(move |&other| self.slots[other].unit_cost > unit_cost)
    }

    /// Takes one of the group's students off its best arc in `plan`, and returns that arc.
    pub fn take_seat(&self, group: GroupIx, plan: &mut Plan) -> ArcIx {
        let group = &self.groups[group];
        let Some(arc) = group.arcs().find(|&arc| plan[arc] > 0) else {
            return group.last_arc();
        };
        plan[arc] -= 1;
        arc
    }

    /// The plan that sends everyone along their first arc.
    pub fn first_choices(&self) -> Plan {
        self.plan_along(Group::first_arc)
    }

    /// The plan that sends everyone nowhere who may go there.
    pub fn last_choices(&self) -> Plan {
        self.plan_along(Group::last_arc)
    }

    fn plan_along(&self, arc_of: fn(&Group) -> ArcIx) -> Plan {
        let mut plan = self.per_arc(0);
        for group in self.groups.iter() {
            plan[arc_of(group)] = group.size;
        }
        plan
    }

    /// What a plan costs.
    pub fn total(&self, plan: &Plan) -> Cost {
        taken(plan)
            .map(|arc| self.cost(arc) * Cost::from(plan[arc]))
            .sum()
    }

    /// No plan's penalty is higher.
    pub fn worst_penalty(&self) -> Cost {
        let mut penalty = 0;
        for group in self.groups.iter() {
            let mut slots = self.slots_of(group).iter();
            if let Some(worst) = slots.rfind(|slot| !slot.is_nowhere()) {
                penalty += group.cost(worst.unit_cost) * Cost::from(group.size);
            }
        }
        penalty
    }

    /// The students in each node, the outside included.
    pub fn loads(&self, plan: &Plan) -> IxVec<NodeIx, u32> {
        let mut loads = self.per_node(0);
        for (slot, students) in self.slots.iter().zip(plan.iter()) {
            loads[slot.node] += students;
        }
        loads
    }
}
