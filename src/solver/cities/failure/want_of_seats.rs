//! The fewest students who must go without a seat, even if rule 5 were dropped.

use std::collections::BTreeMap;

use crate::solver::incumbent::SeatCount;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Group, Market, Slot};
use crate::solver::model::ZoneModel;
use crate::zone::{Choice, CityIx, DistanceFrom, OnShortage, Student, WantOfSeats};

/// A count that takes more arcs or distances than this would hold the search up.
const MAX_WORK: usize = 1 << 21;

/// `relaxed` is the whole market's flow, solved. Every student weighs something, and seating one
/// more unseats nobody, so the flow that leaves out the least weight also leaves out the fewest.
pub fn count(model: &ZoneModel, relaxed: &Flow) -> WantOfSeats {
    let options = &model.zone.options;
    let within_lists = relaxed.load(model.market.outside()).into();
    let beyond_all_seats = || SeatCount::new(model).seats_missing();
    let may_leave_lists = options.on_shortage == OnShortage::NearestCity;
    let exact = if !may_leave_lists || within_lists == 0 {
        Some(within_lists)
    } else if options.max_distance_km.is_some() {
        let is_by_city = options.distance_from == DistanceFrom::City;
        is_by_city.then(|| within_reach(model)).flatten()
    } else if model.zone.keeps_to_region() {
        within_reach(model)
    } else {
        Some(beyond_all_seats())
    };
    let any_seat_does = model.is_uniform || (model.is_plain() && !may_leave_lists);
    WantOfSeats {
        students: exact.unwrap_or_else(beyond_all_seats),
        is_exact: exact.is_some() && any_seat_does,
    }
}

/// The count where each may also sit near a best-ranked city of theirs: within `max_distance_km`,
/// and under `keep_to_region` in its region. `None` if it would take too long.
fn within_reach(model: &ZoneModel) -> Option<u64> {
    let cities = &model.cities;
    let mut work_left = MAX_WORK.checked_sub(cities.len() * cities.len())?;
    let map = NearCities::new(model);
    let mut sizes: BTreeMap<ReachableCities, u32> = BTreeMap::new();
    for student in model.zone.students.iter().filter(Student::is_free) {
        *sizes.entry(map.reach(student.choices)).or_default() += 1;
    }
    let mut market = Market::new(model.market.seats.clone());
    for (reach, size) in sizes {
        let nodes = map.nodes(reach);
        work_left = work_left.checked_sub(nodes.len())?;
        let slots = nodes.into_iter().map(|node| Slot::new(node, 0));
        market.add_group(Group::new(1, 1, size), slots.chain([market.nowhere()]));
    }
    Some(Flow::solved(&market).load(market.outside()).into())
}

/// Where a student may sit, in a form that most students of a city share.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct ReachableCities {
    /// Their best-ranked cities, which stand for all that are near.
    homes: Vec<NodeIx>,
    /// The cities of their list that are near none of those.
    far: Vec<NodeIx>,
}

struct NearCities {
    node_of: IxVec<CityIx, NodeIx>,
    /// For each node, those that are near it, in order.
    near: IxVec<NodeIx, Vec<NodeIx>>,
}

impl NearCities {
    fn new(model: &ZoneModel) -> Self {
        let ZoneModel { zone, cities, .. } = model;
        let cities = cities.map(|city| city.index);
        let mut near = cities.map(|_| Vec::new());
        for (home, &city) in cities.entries() {
            for (node, &other) in cities.entries() {
                let meters = zone.meters_from_best(&[Choice { city, rank: 1 }], other);
                let is_across_border =
                    zone.keeps_to_region() && zone.city(city).region != zone.city(other).region;
                if meters.is_some_and(|meters| zone.options.reaches(meters)) && !is_across_border {
                    near[home].push(node);
                }
            }
        }
        let node_of = model.nodes_by_city();
        Self { node_of, near }
    }

    fn reach(&self, choices: &[Choice]) -> ReachableCities {
        let best_rank = choices.iter().map(|choice| choice.rank).min();
        let mut reach = ReachableCities::default();
        for choice in choices {
            if Some(choice.rank) == best_rank {
                reach.homes.push(self.node_of[choice.city]);
            }
        }
        for choice in choices {
            let node = self.node_of[choice.city];
            let is_near = |&home: &NodeIx| self.near[home].binary_search(&node).is_ok();
            if !reach.homes.iter().any(is_near) {
                reach.far.push(node);
            }
        }
        reach.homes.sort_unstable();
        reach.far.sort_unstable();
        reach
    }

    fn nodes(&self, ReachableCities { homes, far }: ReachableCities) -> Vec<NodeIx> {
        if homes.is_empty() {
            // Whoever lists no city takes any seat.
            return self.near.indices().collect();
        }
        let mut nodes = far;
        for home in homes {
            nodes.extend(&self.near[home]);
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}
