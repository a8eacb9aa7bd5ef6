//! From the subproblems' plans to an allotment. Within a cluster, the lower ticket gets the nearer
//! seat.

use super::builder::SubproblemBuilder;
use super::subproblem::{Seating, Subproblem};
use crate::seats::{Bays, CenterSeats};
use crate::zone::{Allotment, CenterIx, Sitting, SmallSet, StudentIx, Zone, match_papers};

/// Where one student sits.
#[derive(Clone, Copy)]
pub struct Seat {
    pub center: CenterIx,
    pub bays: Bays,
}

/// A seat for each of `cluster_of`.
pub fn deal(subproblem: &Subproblem, plan: &[Seating], cluster_of: &[u32]) -> Vec<Seat> {
    let mut left = plan.to_vec();
    left.sort_unstable_by_key(|seating| seating.cluster);
    let mut next = vec![0; subproblem.clusters.len()];
    let mut first = 0;
    for own in left.chunk_by_mut(|one, other| one.cluster == other.cluster) {
        let cluster = own[0].cluster;
        let trip = |center: u32| subproblem.trip(subproblem.cluster(cluster), center as usize);
        own.sort_unstable_by_key(|it| (trip(it.center), it.center, it.bays));
        next[cluster as usize] = first;
        first += own.len();
    }
    let mut seats = Vec::with_capacity(cluster_of.len());
    for &cluster in cluster_of {
        let seating = &mut left[next[cluster as usize]];
        seating.students -= 1;
        next[cluster as usize] += usize::from(seating.students == 0);
        seats.push(Seat {
            center: subproblem.centers[seating.center as usize].index,
            bays: seating.bays,
        });
    }
    seats
}

/// The start, with `seats` in place of its own. Rooms and seat numbers are still to be dealt.
pub fn allotment(
    builder: &SubproblemBuilder,
    seats: impl Iterator<Item = (StudentIx, Seat)>,
) -> Allotment {
    let zone = builder.zone;
    let has_sittings = zone.has_sittings();
    let mut allotment = builder.start.clone();
    for (student, Seat { center, bays }) in seats {
        allotment.assign(student, center);
        if has_sittings && zone.kept_sittings.of(student).is_empty() {
            let sittings = allotment.sittings.of_mut(student);
            move_sittings(zone, student, sittings, &builder.centers[center.at()], bays);
        }
    }
    allotment
}

fn move_sittings(
    zone: &Zone,
    student: StudentIx,
    sittings: &mut [Sitting],
    center: &CenterSeats,
    bays: Bays,
) {
    let exam = &zone.exam;
    let profile = zone.profile(&zone.students.get(student));
    sittings.sort_unstable_by_key(|sitting| exam.paper_id(sitting.paper));
    let held_in = |sitting: &Sitting| exam.shifts_for(profile, sitting.paper);
    let papers: Vec<SmallSet> = sittings.iter().map(held_in).collect();
    let matched = match_papers(&papers, center.seats.shifts_of(bays)).unwrap_or_default();
    for (sitting, shift) in sittings.iter_mut().zip(matched) {
        let bay = bays.iter().find(|&bay| center.seats.shift_of(bay) == shift);
        sitting.shift = shift as u32;
        sitting.room = bay.and_then(|bay| center.room_of(bay));
        sitting.seat = 0;
    }
    sittings.sort_unstable_by_key(|sitting| sitting.shift);
}
