//! Step 2, the first plan: each class in turn takes its cheapest seats among those that are left.
//!
//! A student is turned away only from a city that is then full, so no lower class sits there and
//! rule 5 holds. The plan may strand students whom the optimum seats. It counts only the seats of
//! all shifts together, so a city that is not plain may have to turn more away.

use std::time::Instant;

use crate::solver::incumbent::Incumbent;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::layout::Layouts;
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Group, Market, Plan, Slot};
use crate::solver::model::ZoneModel;

/// The free seats of each node, the outside included.
type SeatsLeft = IxVec<NodeIx, i64>;

/// One that has the first schedule. `fallback` has valid layouts for the settled students.
pub fn incumbent<'m>(
    model: &'m ZoneModel<'m>,
    fallback: Option<&'m Layouts>,
    deadline: Instant,
) -> Incumbent<'m> {
    let plan = class_by_class(&model.market, &model.market.seats);
    Incumbent::new(model, plan, fallback, deadline)
}

/// `market`'s groups are in class order, and `seats` stand in for its own.
pub fn class_by_class(market: &Market, seats: &IxVec<NodeIx, u32>) -> Plan {
    let mut plan = market.per_arc(0);
    let mut left = seats.map(|&seats| i64::from(seats));
    left.push(i64::MAX);
    for class in market.groups.chunk_by(|a, b| a.class == b.class) {
        if take_first_choices(market, class, &mut left) {
            for group in class {
                plan[group.first_arc()] = group.size;
            }
            continue;
        }
        let own_plan = Flow::solved(&alone(market, class, &left)).into_plan();
        let arcs = class.iter().flat_map(Group::arcs);
        for (arc, &students) in arcs.zip(own_plan.iter()) {
            plan[arc] = students;
            left[market.node_of(arc)] -= i64::from(students);
        }
    }
    plan
}

/// Takes the seats of the class's first choices if they all fit, which needs no flow.
/// Returns whether they did.
fn take_first_choices(market: &Market, class: &[Group], left: &mut SeatsLeft) -> bool {
    let first_city = |group: &Group| market.node_of(group.first_arc());
    for group in class {
        left[first_city(group)] -= i64::from(group.size);
    }
    let all_fit = class.iter().all(|group| left[first_city(group)] >= 0);
    if !all_fit {
        for group in class {
            left[first_city(group)] += i64::from(group.size);
        }
    }
    all_fit
}

/// One class with only the cities that it lists, so that a class for each student stays cheap.
fn alone(market: &Market, class: &[Group], left: &SeatsLeft) -> Market {
    let mut own_nodes: foldhash::HashMap<NodeIx, NodeIx> = foldhash::HashMap::default();
    let mut seats = IxVec::default();
    for slot in class.iter().flat_map(|group| market.slots_of(group)) {
        if slot.node != market.outside() {
            own_nodes
                .entry(slot.node)
                .or_insert_with(|| seats.push(left[slot.node] as u32));
        }
    }
    let mut alone = Market::new(seats);
    let nowhere = alone.nowhere();
    let own_slot = |slot: &Slot| match own_nodes.get(&slot.node) {
        Some(&node) => Slot { node, ..*slot },
        None => nowhere,
    };
    for group in class {
        let slots = market.slots_of(group).iter().map(own_slot);
        alone.add_group(*group, slots);
    }
    alone
}
