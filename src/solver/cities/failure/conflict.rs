//! `priority_conflict`: where rule 5 keeps students from seats that would suffice.

use std::collections::BTreeSet;

use super::wording::{MAX_COLLISIONS, conflict_in_words};
use crate::solver::cities::start::class_by_class;
use crate::solver::index::{ArcIx, NodeIx};
use crate::solver::market::rule5::Application;
use crate::solver::market::{Market, Plan, taken};
use crate::solver::model::{PlanCounts, ZoneModel};
use crate::solver::seating::{deal_arcs, lottery};
use crate::zone::{Collision, Failure, FailureCode, Zone};

/// For a plain zone that has no complete plan within the cities `impossible`.
pub fn by_tracing(model: &ZoneModel, impossible: &[NodeIx]) -> Failure {
    let start = class_by_class(&model.market, &model.market.seats);
    failure(model.zone, trace(model, &start, impossible))
}

/// `complete` is a plan of `lenient`, the zone with one class, and seats everyone.
pub fn by_comparing(model: &ZoneModel, lenient: &ZoneModel, complete: &Plan) -> Failure {
    let market = &model.market;
    let queue = lottery::queue(model.zone);
    let mut plan = market.per_arc(0);
    for (&student, arc) in queue.iter().zip(deal_arcs(lenient, complete, &queue)) {
        let mut arcs = market.groups[model.group_of[student]].arcs();
        if let Some(own) = arcs.find(|&own| market.node_of(own) == lenient.market.node_of(arc)) {
            plan[own] += 1;
        }
    }
    let counts = PlanCounts::new(model, &plan);
    let mut conflict = Conflict::default();
    for city in market.nodes() {
        let crowd = counts.crowd(city);
        for claim in &crowd.claims {
            for holder in crowd.arrivals.iter().map(|party| party.applicant) {
                let shares_shifts = model
                    .kind(holder)
                    .shifts()
                    .meets(model.kind(*claim).shifts());
                if claim.is_above(holder) && shares_shifts && !conflict.is_full() {
                    conflict.add(model.city_id(city), claim.class, holder.class);
                }
            }
        }
    }
    failure(model.zone, conflict)
}

fn failure(zone: &Zone, conflict: Conflict) -> Failure {
    let as_stated = |collision: Collision| Collision {
        higher_class: zone.stated_class(collision.higher_class),
        lower_class: zone.stated_class(collision.lower_class),
        ..collision
    };
    let collisions = conflict.collisions.into_iter().map(as_stated).collect();
    let message = conflict_in_words(&conflict.cities, &collisions);
    Failure {
        cities: conflict.cities.into_iter().map(str::to_owned).collect(),
        collisions: collisions.into_iter().collect(),
        ..Failure::new(FailureCode::PriorityConflict, message)
    }
}

#[derive(Default)]
struct Conflict<'z> {
    cities: BTreeSet<&'z str>,
    collisions: BTreeSet<Collision>,
}

impl<'z> Conflict<'z> {
    fn is_full(&self) -> bool {
        self.collisions.len() >= MAX_COLLISIONS
    }

    fn add(&mut self, city: &'z str, higher_class: u32, lower_class: u32) {
        self.cities.insert(city);
        self.collisions.insert(Collision {
            city: city.into(),
            higher_class,
            lower_class,
        });
    }
}

/// A stranded class, and a city where a free seat would help it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StrandedClass {
    city: NodeIx,
    class: u32,
}

/// A wish of `class` for each city that the group of `arc` listed.
fn wishes(market: &Market, arc: ArcIx, class: u32) -> impl Iterator<Item = StrandedClass> {
    let slots = market.slots_of(market.group_of(arc)).iter();
    slots.map(move |slot| StrandedClass {
        city: slot.node,
        class,
    })
}

/// Follows each class that `start` strands to the higher classes that keep it out.
fn trace<'z>(model: &ZoneModel<'z>, start: &Plan, impossible: &[NodeIx]) -> Conflict<'z> {
    let market = &model.market;
    let mut seated_classes = market.per_node(BTreeSet::new());
    let mut pending = Vec::new();
    for arc in taken(start) {
        let Application { slot, class } = Application::of(market, arc);
        seated_classes[slot.node].insert(class);
        if slot.is_nowhere() {
            pending.extend(wishes(market, arc, class));
        }
    }

    let mut conflict = Conflict::default();
    let mut seen = BTreeSet::new();
    while !conflict.is_full()
        && let Some(wish) = pending.pop()
    {
        if !impossible.contains(&wish.city) || !seen.insert(wish) {
            continue;
        }
        let city = model.city_id(wish.city);
        conflict.cities.insert(city);
        if let Some(&higher_class) = seated_classes[wish.city].range(..wish.class).next_back() {
            conflict.add(city, higher_class, wish.class);
            continue;
        }
        // Only its own class keeps it out, so the conflict lies in the cities that those listed.
        for holder in taken(start) {
            if market.node_of(holder) == wish.city {
                pending.extend(wishes(market, holder, wish.class));
            }
        }
    }
    conflict
}
