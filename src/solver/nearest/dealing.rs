//! From the towns' plans to an allotment. Within a party, the lower ticket gets the nearer seat.

use super::even_shifts;
use super::survey::Surveyor;
use super::town::{Seating, Town};
use crate::solver::seating::seat_numbers;
use crate::zone::{Allotment, CenterIx, Sitting, Sittings, SmallSet, StudentIx, match_papers};

/// Where one student sits.
#[derive(Clone, Copy)]
pub struct Seat {
    pub center: CenterIx,
    pub shifts: SmallSet,
}

/// A seat for each of `party_of`. `centers` are those of the town's venues.
pub fn deal(town: &Town, plan: &[Seating], party_of: &[u32], centers: &[CenterIx]) -> Vec<Seat> {
    let mut left = plan.to_vec();
    left.sort_by_cached_key(|it| {
        let meters = town.meters(town.party(it.party), it.venue as usize);
        (it.party, meters, it.venue, it.shifts)
    });
    let mut next = vec![0; town.parties.len()];
    for (at, seating) in left.iter().enumerate().rev() {
        next[seating.party as usize] = at;
    }
    let mut seats = Vec::with_capacity(party_of.len());
    for &party in party_of {
        let seating = &mut left[next[party as usize]];
        seating.students -= 1;
        next[party as usize] += usize::from(seating.students == 0);
        seats.push(Seat {
            center: centers[seating.venue as usize],
            shifts: seating.shifts,
        });
    }
    seats
}

/// The start, with `seats` in place of its own.
pub fn allotment(surveyor: &Surveyor, seats: impl Iterator<Item = (StudentIx, Seat)>) -> Allotment {
    let zone = surveyor.zone;
    let mut allotment = surveyor.start.clone();
    for (student, seat) in seats {
        allotment.assign(student, seat.center);
        if zone.exam.has_shifts() && zone.kept_sittings.of(student).is_empty() {
            move_sittings(surveyor, &mut allotment.sittings, student, seat.shifts);
        }
    }
    if zone.exam.has_shifts() {
        even_shifts::even_out(surveyor, &mut allotment);
        seat_numbers::renumber(zone, &mut allotment);
    }
    allotment
}

fn move_sittings(surveyor: &Surveyor, all: &mut Sittings, student: StudentIx, shifts: SmallSet) {
    let exam = &surveyor.zone.exam;
    let sittings = all.of_mut(student);
    sittings.sort_unstable_by_key(|sitting| exam.paper_id(sitting.paper));
    let held_in = |sitting: &Sitting| exam.shifts_of(sitting.paper);
    let papers: Vec<SmallSet> = sittings.iter().map(held_in).collect();
    let matched = match_papers(&papers, shifts).unwrap_or_default();
    for (sitting, shift) in sittings.iter_mut().zip(matched) {
        sitting.shift = shift as u32;
    }
    sittings.sort_unstable_by_key(|sitting| sitting.shift);
}
