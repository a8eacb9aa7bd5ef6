//! A subproblem's bounds, and a first plan near them.
//!
//! The relaxation seats each paper of a student by itself, with a share of their weight, and
//! forgets mutual pairs and small batches. Any plan is such a seating at no higher cost. Where
//! everyone writes one paper, the relaxation's own seating is a plan.

use std::time::Instant;

use super::greedy::Greedy;
use super::layer::{Layer, Member, Share};
use super::pooled;
use super::score::{Criterion, Score};
use super::subproblem::{Plan, Rule5, Seating, Subproblem};
use super::transport::Transport;

/// Up to eight papers share this evenly. Other shares are rounded down.
const WHOLE: u32 = 840;

/// Bounds on three criteria. Each holds among the plans that meet those before it.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// `None` where the limits on trips were left aside.
    pub beyond: Option<u64>,
    /// Whether the relaxation's count of those is a whole number. If not, no plan meets it, and the
    /// later bounds say nothing.
    pub is_whole: bool,
    /// `None` where the schools were left aside.
    pub excess: Option<u64>,
    pub meters: u64,
}

pub struct Relaxed {
    pub bounds: Bounds,
    /// `None` where each student's papers could not be brought together.
    pub plan: Option<Plan>,
}

/// Whether a relaxation heeds the limits on trips.
#[derive(Clone, Copy, PartialEq)]
pub enum TripLimits {
    Heeded,
    LeftAside,
}

/// Gives the relaxation with its schools aside, and then with them if they have any excess.
/// `fixed` are the seatings of those who cannot move.
pub fn relax(
    subproblem: &Subproblem,
    fixed: &[Seating],
    limits: TripLimits,
    deadline: Instant,
) -> Vec<Relaxed> {
    let mut movers = subproblem.movers();
    let has_several = movers.any(|cluster| subproblem.kind(cluster).papers.len() > 1);
    let whole = if has_several { WHOLE } else { 1 };
    let layer = by_paper(subproblem, fixed, whole, limits);
    let of_fixed = Score::of(subproblem, fixed);
    let relaxed = |shares: &[Share], excess: Option<u64>| {
        let travel = layer.travel(shares);
        let meters = u64::try_from(travel.weighted_meters.div_ceil(whole.into()));
        let beyond = of_fixed[Criterion::Beyond] + travel.heads_beyond.div_ceil(whole.into());
        let bounds = Bounds {
            beyond: (limits == TripLimits::Heeded).then_some(beyond),
            is_whole: travel.heads_beyond.is_multiple_of(whole.into()),
            excess: excess.map(|excess| of_fixed[Criterion::Excess] + excess),
            meters: of_fixed[Criterion::Meters].saturating_add(meters.unwrap_or(u64::MAX)),
        };
        let plan = join(&layer, shares, fixed);
        Relaxed { bounds, plan }
    };
    let Some(seated) = pooled::seat(&layer) else {
        return Vec::new();
    };
    let mut all = vec![relaxed(&seated.shares, None)];
    if subproblem.schools.is_empty() {
        return all;
    }
    let seatings = [fixed, &layer.seatings(&seated.shares)].concat();
    let has_excess =
        Score::of(subproblem, &seatings)[Criterion::Excess] > of_fixed[Criterion::Excess];
    if has_excess && let Some(transport) = Transport::solved(&layer, &seated, deadline) {
        all.push(relaxed(&transport.shares(), Some(transport.excess())));
    }
    all
}

/// A layer with a member for each paper of each cluster.
fn by_paper<'s>(
    subproblem: &'s Subproblem,
    fixed: &[Seating],
    whole: u32,
    limits: TripLimits,
) -> Layer<'s> {
    let mut layer = Layer::around(subproblem, fixed, Rule5::Open);
    for cluster in subproblem.movers() {
        let papers = &subproblem.kind(cluster).papers;
        let share = |of: u32| of.saturating_mul(whole) / papers.len() as u32;
        for &shifts in papers {
            layer.members.push(Member {
                cluster,
                size: subproblem.cluster(cluster).size,
                weight: share(subproblem.cluster(cluster).weight),
                heads: share((limits == TripLimits::Heeded).into()),
                shifts,
            });
        }
    }
    // Where all have one timetable, a center takes no more than in the smallest of its shifts.
    let mut timetables = subproblem.movers().map(|cluster| {
        let kind = subproblem.kind(cluster);
        Some(kind.shifts()).filter(|shifts| shifts.len() == kind.papers.len())
    });
    if let Some(Some(first)) = timetables.next()
        && timetables.all(|other| other == Some(first))
    {
        for seats in &mut layer.seats {
            let least = first.iter().map(|shift| seats.in_shift(shift)).min();
            for shift in first.iter() {
                seats.limit(shift, least.unwrap_or(0));
            }
        }
    }
    layer
}

/// Those with one paper stay where that is safe. The rest follow their first paper, or else take
/// the nearest seats that are left.
fn join(layer: &Layer, shares: &[Share], fixed: &[Seating]) -> Option<Plan> {
    let subproblem = layer.subproblem;
    let mut plan = fixed.to_vec();
    let mut waiting = Vec::new();
    for share in shares {
        let seating = layer.seating(share);
        let is_first =
            share.member == 0 || layer.members[share.member - 1].cluster != seating.cluster;
        let access = subproblem.access(seating.cluster);
        let safe = subproblem.bays(access, share.center as usize, Rule5::Safe);
        if access.kind.papers.len() == 1 && safe.contains(share.bay) {
            plan.push(seating);
        } else if is_first {
            waiting.push(seating);
        }
    }
    if waiting.is_empty() {
        return Some(plan);
    }
    let mut greedy = Greedy::around(subproblem, plan);
    for it in &mut waiting {
        it.students = greedy.seat_in(it.cluster, it.center as usize, it.students);
    }
    let mut rest = waiting.iter();
    let seats_all = rest.all(|it| greedy.seat_nearest(it.cluster, it.students));
    seats_all.then_some(greedy.plan)
}
