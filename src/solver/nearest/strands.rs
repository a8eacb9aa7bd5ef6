//! A town's bound, and a first plan near it.
//!
//! The relaxation seats each paper of a student by itself, as a **strand** with a share of their
//! weight, and forgets mutual pairs and small batches. Any plan is such a seating at no higher
//! cost. Where everyone writes one paper, the relaxation's own seating is a plan.

use std::time::Instant;

use super::layer::{Layer, Member, Share};
use super::pooled;
use super::score::{Score, Step};
use super::town::{Plan, Seating, Town};
use super::transport::Transport;
use crate::zone::SmallSet;

/// Up to eight papers share this evenly. Other shares are rounded down.
const WHOLE: u32 = 840;

pub struct Relaxed {
    /// No plan has less. `None` where the schools were left aside.
    pub excess: Option<u64>,
    /// No plan with just that excess has fewer, or no plan at all if there is none.
    pub meters: u64,
    /// `None` where the strands could not be brought together.
    pub plan: Option<Plan>,
}

/// Gives the relaxation with its schools aside, and then with them if they have any excess.
/// `fixed` are the seatings of those who cannot move.
pub fn relax(town: &Town, fixed: &[Seating], deadline: Instant) -> Vec<Relaxed> {
    let mut movers = town.movers();
    let has_strands = movers.any(|party| town.kind(party).papers.len() > 1);
    let whole = if has_strands { WHOLE } else { 1 };
    let layer = strands(town, fixed, whole);
    let relaxed = |shares: &[Share]| {
        let moved = layer.weighted_meters(shares).div_ceil(whole.into());
        let moved = u64::try_from(moved).unwrap_or(u64::MAX);
        let seatings = [fixed, &layer.seatings(shares)].concat();
        Relaxed {
            excess: Some(Score::of(town, &seatings)[Step::Excess]),
            meters: moved.saturating_add(Score::of(town, fixed)[Step::Meters]),
            plan: join(&layer, shares, fixed),
        }
    };
    let Some(seated) = pooled::seat(&layer) else {
        return Vec::new();
    };
    let mut without_schools = relaxed(&seated.shares);
    let has_excess = without_schools.excess.take() > Some(Score::of(town, fixed)[Step::Excess]);
    let mut all = vec![without_schools];
    if has_excess && let Some(transport) = Transport::solved(&layer, &seated, deadline) {
        all.push(relaxed(&transport.shares()));
    }
    all
}

fn strands<'t>(town: &'t Town, fixed: &[Seating], whole: u32) -> Layer<'t> {
    let mut layer = Layer::around(town, fixed);
    layer.is_relaxed = true;
    for party in town.movers() {
        let papers = &town.kind(party).papers;
        for &shifts in papers {
            layer.members.push(Member {
                party,
                size: town.party(party).size,
                weight: town.party(party).weight.saturating_mul(whole) / papers.len() as u32,
                shifts,
            });
        }
    }
    let mut timetables = town.movers().map(|it| town.kind(it).forced_timetable());
    if let Some(Some(first)) = timetables.next()
        && timetables.all(|other| other == Some(first))
    {
        layer.level_seats(first);
    }
    layer
}

/// Those with one paper stay where that is safe. The rest follow their first strand, or else take
/// the nearest seats that are left.
fn join(layer: &Layer, shares: &[Share], fixed: &[Seating]) -> Option<Plan> {
    let town = layer.town;
    let mut plan = fixed.to_vec();
    let mut waiting = Vec::new();
    for share in shares {
        let party = layer.members[share.member].party;
        let is_first = share.member == 0 || layer.members[share.member - 1].party != party;
        let kind = town.kind(party);
        let seating = Seating {
            party,
            venue: share.venue,
            shifts: SmallSet::EMPTY.with(share.shift),
            students: share.students,
        };
        if kind.papers.len() == 1 && kind.safe(share.venue as usize).contains(share.shift) {
            plan.push(seating);
        } else if is_first {
            waiting.push(seating);
        }
    }
    let mut left = town.seats_left(&plan);
    for seating in &mut waiting {
        take_seats(town, seating, &mut left, &mut plan);
    }
    for mut seating in waiting.into_iter().filter(|it| it.students > 0) {
        let party = town.party(seating.party);
        let mut venues: Vec<usize> = town.kind(seating.party).venues().collect();
        venues.sort_by_cached_key(|&venue| town.meters(party, venue));
        for venue in venues {
            seating.venue = venue as u32;
            take_seats(town, &mut seating, &mut left, &mut plan);
        }
        if seating.students > 0 {
            return None;
        }
    }
    Some(plan)
}

/// Moves as many of `waiting` into the plan as their venue has seats `left` for.
fn take_seats(town: &Town, waiting: &mut Seating, left: &mut [i64], plan: &mut Plan) {
    let kind = town.kind(waiting.party);
    let hall = |shift| town.hall(waiting.venue, shift);
    while waiting.students > 0 {
        let safe = kind.safe(waiting.venue as usize).iter();
        let open = safe.filter(|&shift| left[hall(shift)] > 0).collect();
        let Some(shifts) = kind.timetable_within(open) else {
            return;
        };
        let room = shifts.iter().map(|shift| left[hall(shift)]);
        let students = room.fold(waiting.students.into(), i64::min);
        for shift in shifts.iter() {
            left[hall(shift)] -= students;
        }
        waiting.students -= students as u32;
        plan.push(Seating {
            shifts,
            students: students as u32,
            ..*waiting
        });
    }
}
