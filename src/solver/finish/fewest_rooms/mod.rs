//! Students change wings within their center and shift, so that it needs as few rooms as can be,
//! and fills those evenly.

mod onlookers;
mod sharing;

use std::collections::BTreeMap;

use self::onlookers::Onlookers;
use self::sharing::WingDemand;
use super::movable::MovableStudents;
use super::rooms::RoomLadder;
use crate::seats::CenterSeats;
use crate::solver::layout::{Hall, Layout};
use crate::support::parallel;
use crate::zone::{CenterIx, RoomIx, SmallSet, Zone};

/// The students whom a revision keeps in each room and shift.
type KeptLoads = foldhash::HashMap<(CenterIx, RoomIx, usize), u32>;

pub fn share_wings(movable: &MovableStudents, layouts: &mut [Layout]) {
    let zone = movable.zone;
    let kept = kept_in_rooms(zone);
    let mut cities: Vec<_> = layouts.iter_mut().enumerate().collect();
    parallel::for_each(&mut cities, |(city, layout)| {
        let packing = movable.packing(*city);
        let onlookers = Onlookers::new(packing, layout);
        for (hall, center) in layout.halls.iter_mut().zip(packing.centers) {
            for shift in (0..zone.exam.shift_count()).filter(|_| center.wings.len() > 1) {
                let kept = |room| kept.get(&(center.index, room, shift)).copied().unwrap_or(0);
                let ladder = |wing| RoomLadder::new(zone.center(center.index), wing, shift, kept);
                let ladders: Vec<RoomLadder> = center.wings.iter().map(ladder).collect();
                share_shift(hall, center, shift, &onlookers, &ladders);
            }
        }
    });
}

fn kept_in_rooms(zone: &Zone) -> KeptLoads {
    let mut kept = KeptLoads::default();
    for student in zone.students.iter() {
        for sitting in zone.kept_sittings.of(student.index) {
            if let (Some(center), Some(room)) = (student.hold.center(), sitting.room) {
                *kept
                    .entry((center, room, sitting.shift as usize))
                    .or_default() += 1;
            }
        }
    }
    kept
}

/// A bench, and the paper that it writes in the shift.
#[derive(Clone, Copy)]
struct Writing {
    bench: usize,
    paper: usize,
}

fn share_shift(
    hall: &mut Hall,
    center: &CenterSeats,
    shift: usize,
    onlookers: &Onlookers,
    ladders: &[RoomLadder],
) {
    let seats = &center.seats;
    let mut by_wings: BTreeMap<SmallSet, Vec<Writing>> = BTreeMap::new();
    let mut loads = vec![0; ladders.len()];
    for (place, bench) in hall.benches.iter().enumerate() {
        let is_then = |&bay: &usize| seats.shift_of(bay) == shift;
        if let Some(paper) = bench.papers.iter().position(is_then) {
            let wing = seats.wing_of(bench.papers[paper]);
            loads[wing] += u64::from(bench.students);
            let wings = onlookers.harmless_wings(center, bench.applicant, wing);
            let writing = Writing {
                bench: place,
                paper,
            };
            by_wings.entry(wings).or_default().push(writing);
        }
    }
    if by_wings.keys().all(|wings| wings.len() == 1) {
        return;
    }

    let mut demands = Vec::new();
    for (&wings, writings) in &by_wings {
        let students = writings
            .iter()
            .map(|it| hall.benches[it.bench].students)
            .sum();
        demands.push(WingDemand { wings, students });
    }
    let opened = sharing::fewest_opened(ladders, &demands, &loads);
    let shares = sharing::even_shares(ladders, &opened, &demands);

    // All stand up before any sits down, since they take each other's seats.
    let mut standing = Vec::new();
    for (writings, mut share) in by_wings.into_values().zip(shares) {
        for Writing { bench, paper } in writings {
            let mut party = hall.unseat(bench, hall.benches[bench].students);
            let mut waiting = party.students;
            for (wing, left) in share.iter_mut().enumerate() {
                party.students = waiting.min(*left);
                waiting -= party.students;
                *left -= party.students;
                let mut papers = hall.benches[bench].papers.clone();
                papers[paper] = seats.bay(wing, shift);
                standing.extend((party.students > 0).then_some((party, papers)));
            }
        }
    }
    for (party, papers) in standing {
        hall.seat_in(party, papers);
    }
    hall.tidy();
}
