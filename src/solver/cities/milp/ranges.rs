//! The least and the greatest load of each city. Only the centers between them need a binary.

use super::aggregates::Aggregates;
use super::network::{Direction, LoadNetwork, LoadRange};
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::market::Market;

/// A range for each city and for the outside, where the cities marked in `full` must stay full.
pub fn load_ranges(
    market: &Market,
    aggregates: &Aggregates,
    full: &IxVec<NodeIx, bool>,
) -> IxVec<NodeIx, LoadRange> {
    // Each city's load if everyone came who may.
    let mut offered = aggregates.fixed_loads.clone();
    for aggregate in &aggregates.aggregates {
        let size = aggregate.size();
        for (city, _) in aggregate.allowed_cities() {
            offered[city] += size;
        }
    }
    let mut ranges = IxVec::default();
    for (city, &seats) in market.seats.entries() {
        ranges.push(if full[city] {
            LoadRange::exactly(seats)
        } else {
            LoadRange {
                least: aggregates.fixed_loads[city],
                most: seats.min(offered[city]),
                binds: seats < offered[city],
            }
        });
    }
    ranges.push(LoadRange::UNLIMITED);

    // A full city sheds only its excess, however many of its students could be the ones to go.
    if full.contains(&true) {
        let mut network = LoadNetwork::new(aggregates, ranges.clone());
        for city in market.nodes() {
            let range = &mut ranges[city];
            if range.least < range.most {
                range.least = network.extreme_load(city, Direction::Out);
                range.most = network.extreme_load(city, Direction::In);
            }
        }
    }
    ranges
}
