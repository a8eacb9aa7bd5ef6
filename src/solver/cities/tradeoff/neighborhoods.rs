//! Improves a plan a few neighboring cities at a time, with the rest held fixed.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::solver::cities::milp::{Goal, Improver, Thoroughness};
use crate::solver::incumbent::Incumbent;
use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::market::{Market, Plan};
use crate::solver::search::Ties;

/// The cities in a neighborhood, at each level.
const SIZES: [usize; 5] = [4, 6, 8, 11, 15];
/// In one sweep, a city that has been in this many neighborhoods starts none of its own.
const MAX_VISITS: u32 = 2;
/// A far choice is seldom worth its penalty, and without them many more students are alike.
const MAX_CHOICES: usize = 3;
/// CBC is to find a plan here, not to prove it, so it gets little work and no large piece.
const BRIEF: Thoroughness = Thoroughness::Brief {
    branches: 30,
    arcs: 20_000,
};

/// For each pair of cities, how many students have them as their first two choices.
type Affinity = IxVec<NodeIx, BTreeMap<NodeIx, u64>>;

/// Sweeps over the cities, with larger neighborhoods once small ones stop paying.
pub fn improve(incumbent: &mut Incumbent, max_sweeps: usize) {
    let affinity = affinity(&incumbent.model.market);
    let mut level = 0;
    for _ in 0..max_sweeps {
        if level == SIZES.len() || incumbent.is_late() {
            return;
        }
        let has_improved = sweep(incumbent, &affinity, SIZES[level]);
        // The smallest size gets one sweep, whatever it brings.
        if !has_improved || level == 0 {
            level += 1;
        }
    }
}

/// Solves neighborhoods of `size` cities all over the zone. Returns whether any improved the plan.
fn sweep(incumbent: &mut Incumbent, affinity: &Affinity, size: usize) -> bool {
    let market = &incumbent.model.market;
    let mut visits = market.seats.map(|_| 0);
    let mut has_improved = false;
    for first in market.nodes() {
        if incumbent.is_late() {
            break;
        }
        if visits[first] >= MAX_VISITS || market.seats[first] == 0 {
            continue;
        }
        let cities = grow(affinity, first, size);
        for &city in &cities {
            visits[city] += 1;
        }
        has_improved |= solve(incumbent, &cities);
    }
    has_improved
}

fn affinity(market: &Market) -> Affinity {
    let mut affinity: Affinity = market.seats.map(|_| BTreeMap::new());
    for group in market.groups.iter() {
        if let [first, second, ..] = *market.slots_of(group)
            && !second.is_nowhere()
        {
            *affinity[first.node].entry(second.node).or_default() += u64::from(group.size);
            *affinity[second.node].entry(first.node).or_default() += u64::from(group.size);
        }
    }
    affinity
}

/// Up to `size` cities: `first`, and then each time the one that those before pull on most.
fn grow(affinity: &Affinity, first: NodeIx, size: usize) -> Vec<NodeIx> {
    let mut cities = vec![first];
    let mut newest = first;
    let mut pulls: BTreeMap<NodeIx, f64> = BTreeMap::new();
    while cities.len() < size {
        let total: u64 = affinity[newest].values().sum();
        for (&city, &students) in &affinity[newest] {
            if !cities.contains(&city) {
                // Each later city pulls less, which keeps the neighborhood around its first.
                let share = students as f64 / total as f64;
                *pulls.entry(city).or_default() += share / cities.len() as f64;
            }
        }
        let Some((&strongest, _)) = pulls.iter().max_by(|(_, a), (_, b)| a.total_cmp(b)) else {
            break;
        };
        pulls.remove(&strongest);
        cities.push(strongest);
        newest = strongest;
    }
    cities
}

/// Lets CBC move students among `cities`. Returns whether that improved the best plan.
fn solve(incumbent: &mut Incumbent, cities: &[NodeIx]) -> bool {
    let market = &incumbent.model.market;
    let best = Arc::clone(incumbent.best());
    let ties = Ties::on(market, arcs_within(market, &best.plan, cities));
    let alpha = incumbent.alpha;
    let improver = Improver::new(
        incumbent,
        Arc::clone(&best),
        &ties,
        Goal::Objective { alpha },
    );
    improver.only_where_students_move().run(BRIEF, |_, _| {});
    !Arc::ptr_eq(&best, incumbent.best())
}

/// The arcs to `cities` that are among their group's first choices, or that `plan` takes.
fn arcs_within(market: &Market, plan: &Plan, cities: &[NodeIx]) -> IxVec<ArcIx, bool> {
    let mut is_inside = market.per_node(false);
    for &city in cities {
        is_inside[city] = true;
    }
    let mut allowed = market.per_arc(false);
    for group in market.groups.iter() {
        for (choice, arc) in group.arcs().enumerate() {
            let is_likely = choice < MAX_CHOICES || plan[arc] > 0;
            allowed[arc] = is_inside[market.node_of(arc)] && is_likely;
        }
    }
    allowed
}
