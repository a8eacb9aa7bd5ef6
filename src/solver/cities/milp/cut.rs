//! Aggregates that share no seat, center or rule are solved apart.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::aggregates::{Aggregate, Aggregates};
use super::close_up::CloseUp;
use super::details::Details;
use super::piece::{Piece, PieceCity};
use super::ranges::load_ranges;
use crate::solver::index::{Ix, IxVec, NodeIx};
use crate::solver::model::{PlanCounts, ZoneModel};
use crate::solver::schedule::Schedule;
use crate::solver::search::Ties;

/// The pieces of a schedule, smallest first. Students on the arcs of `ties` may move among them,
/// as long as its full cities stay full.
pub fn cut<'m>(
    model: &'m ZoneModel<'m>,
    schedule: &Schedule,
    ties: &Ties,
    details: &Details,
    counts_centers: bool,
) -> Vec<Piece<'m>> {
    let market = &model.market;
    let has_guards = |city| details.of(city).is_some_and(|it| !it.guards.is_empty());
    let aggregates = Aggregates::new(market, &schedule.plan, &ties.arcs, has_guards);
    let ranges = load_ranges(
        market,
        &aggregates,
        &ties.max_free_seats.map(|&seats| seats == 0),
    );
    let opened = schedule.opened(model);
    let mut fixed = None;
    let mut cities = IxVec::default();
    // Whether what one aggregate does in each city matters to the others there.
    let mut is_shared = market.per_node(false);
    for (node, ladder) in model.ladders.entries() {
        let range = ranges[node];
        let mut city = PieceCity::new(node, ladder, range, aggregates.fixed_loads[node]);
        city.opened = opened[node].saturating_sub(ladder.opened(range.least) as u64);
        if !counts_centers || details.of(node).is_some() {
            city.reach = vec![city.range.most];
        }
        if let Some(detail) = details.of(node) {
            let fixed = fixed.get_or_insert_with(|| {
                PlanCounts::new(model, &aggregates.fixed_plan(&schedule.plan))
            });
            city.opened = opened[node];
            city.close_up = Some(CloseUp::new(node, detail, fixed, &ties.used_centers[node]));
        }
        is_shared[node] = aggregates.contested[node]
            || city.range.binds
            || city.uncertain_centers() > 0
            || city.close_up.is_some();
        cities.push(city);
    }
    let mut sets = connect(aggregates.aggregates, &is_shared);
    let mut is_in_a_piece = market.per_node(false);
    for aggregate in sets.iter().flatten() {
        for own in &aggregate.slots {
            is_in_a_piece[own.slot.node] = true;
        }
    }
    let piece = |aggregates: Vec<Aggregate>| {
        let slots = aggregates.iter().flat_map(|aggregate| &aggregate.slots);
        let nodes = slots.map(|own| own.slot.node).collect();
        Piece::new(model, aggregates, nodes, &cities)
    };
    let mut pieces: Vec<Piece> = sets.drain(..).map(piece).collect();
    // Where nobody comes or goes, another layout may still open fewer centers.
    for city in cities.iter().filter(|city| city.close_up.is_some()) {
        if !is_in_a_piece[city.node] {
            pieces.push(Piece::new(model, Vec::new(), vec![city.node], &cities));
        }
    }
    pieces.sort_by_key(Piece::size);
    pieces
}

/// The sets of aggregates that shared cities connect.
fn connect(aggregates: Vec<Aggregate>, is_shared: &IxVec<NodeIx, bool>) -> Vec<Vec<Aggregate>> {
    let mut sets = UnionFind::<usize>::new(is_shared.len());
    let mut first_cities = Vec::new();
    for aggregate in &aggregates {
        let cities = aggregate.slots.iter().map(|own| own.slot.node);
        let mut shared = cities.filter(|&city| is_shared[city]);
        let first_city = shared.next();
        for (first, other) in first_city.into_iter().cycle().zip(shared) {
            sets.union(first.at(), other.at());
        }
        first_cities.push(first_city);
    }
    // Those with no shared city go together, which spares CBC a call for each.
    let mut connected: BTreeMap<Option<usize>, Vec<Aggregate>> = BTreeMap::new();
    for (aggregate, first_city) in aggregates.into_iter().zip(first_cities) {
        let set = first_city.map(|city| sets.find(city.at()));
        connected.entry(set).or_default().push(aggregate);
    }
    connected.into_values().collect()
}
