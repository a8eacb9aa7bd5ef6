//! Rooms and seat numbers, by lottery. Numbers run from 1 in each center and shift, room by room,
//! with the students of one paper or of one school apart.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::facts::ZoneFacts;
use super::rooms::{RoomLadder, door_order};
use crate::seats::CenterSeats;
use crate::support::parallel;
use crate::zone::{Allotment, Center, CenterIx, PaperIx, RoomIx, SchoolIx, StudentIx, Zone};

/// One sitting in the draw for the seats of its center and shift.
#[derive(Clone, Copy)]
struct DrawnSitting {
    shift: u32,
    lot: u64,
    /// Its place among all sittings.
    sitting: u32,
    pile: Pile,
    /// Whether a revision keeps its room, and its number if it has one.
    is_kept: bool,
    room: Option<RoomIx>,
    seat: u32,
}

/// The paper and the school, which neighbors should not share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pile {
    paper: PaperIx,
    school: Option<SchoolIx>,
}

impl Pile {
    fn clashes(self, other: Self) -> usize {
        let share_school = self.school.is_some() && self.school == other.school;
        usize::from(self.paper == other.paper) + usize::from(share_school)
    }
}

/// Deals each room and number anew, but for those that a revision keeps.
pub fn deal(facts: &ZoneFacts, allotment: &mut Allotment) {
    let zone = facts.zone;
    let mut draws: Vec<Draw> = facts
        .centers()
        .map(|seats| Draw {
            seats,
            entrants: Vec::new(),
        })
        .collect();
    let centers_per_core = draws.len().div_ceil(parallel::cores()).max(1);
    let mut shares: Vec<&mut [Draw]> = draws.chunks_mut(centers_per_core).collect();
    parallel::for_each(&mut shares, |draws| enter(zone, allotment, draws));
    parallel::for_each(&mut draws, |draw| draw.hold(zone));
    for entrant in draws.iter().flat_map(|draw| &draw.entrants) {
        let sitting = &mut allotment.sittings.all[entrant.sitting as usize];
        sitting.room = entrant.room;
        sitting.seat = entrant.seat;
    }
}

/// The draw for the seats of one center.
struct Draw<'r> {
    seats: &'r CenterSeats,
    entrants: Vec<DrawnSitting>,
}

impl Draw<'_> {
    fn hold(&mut self, zone: &Zone) {
        let center = zone.center(self.seats.index);
        self.entrants.sort_unstable_by_key(|it| (it.shift, it.lot));
        for together in self
            .entrants
            .chunk_by_mut(|one, other| one.shift == other.shift)
        {
            if !center.rooms.is_empty() {
                deal_rooms(center, self.seats, together);
            }
            number(together);
        }
    }
}

/// Finds the entrants of some draws, whose centers follow each other in the zone.
fn enter(zone: &Zone, allotment: &Allotment, draws: &mut [Draw]) {
    let first = draws[0].seats.index.at();
    let count = draws.len();
    let place_of = |center: Option<CenterIx>| {
        let place = center?.at().checked_sub(first)?;
        (place < count).then_some(place)
    };
    let mut counts = vec![0; count];
    for (center, student) in allotment.centers().zip(0..) {
        if let Some(place) = place_of(center) {
            counts[place] += allotment.sittings.of(StudentIx(student)).len();
        }
    }
    for (draw, count) in draws.iter_mut().zip(counts) {
        draw.entrants.reserve_exact(count);
    }

    for (center, student) in allotment.centers().zip(0..) {
        let student = StudentIx(student);
        let Some(place) = place_of(center) else {
            continue;
        };
        let ticket = zone.students.ticket(student, zone.options.seed);
        let is_kept = !zone.kept_sittings.of(student).is_empty();
        let school = zone.students.schools.get(student.at()).copied().flatten();
        let sittings = allotment.sittings.of(student);
        let start = allotment.sittings.ends[student.at()] - sittings.len();
        for (sitting, at) in sittings.iter().zip(start as u32..) {
            draws[place].entrants.push(DrawnSitting {
                shift: sitting.shift,
                // Drawn anew for each shift, so that nobody has the same neighbors twice.
                lot: xxh3_64_with_seed(&ticket.to_le_bytes(), sitting.shift.into()),
                sitting: at,
                pile: Pile {
                    paper: sitting.paper,
                    school,
                },
                is_kept,
                room: sitting.room,
                seat: if is_kept { sitting.seat } else { 0 },
            });
        }
    }
}

/// `entrants` are those of one shift, by lot. They end up room by room, and in each by lot.
fn deal_rooms(center: &Center, seats: &CenterSeats, entrants: &mut [DrawnSitting]) {
    let shift = entrants[0].shift as usize;
    let turns = door_turns(center);
    let mut kept = vec![0; center.rooms.len()];
    let mut by_wing = vec![Vec::new(); seats.wings.len()];
    for (place, entrant) in entrants.iter().enumerate() {
        match entrant.room {
            Some(room) if entrant.is_kept => kept[room.at()] += 1,
            room => by_wing[seats.wing_with(room)].push(place),
        }
    }
    for (wing, mut waiting) in seats.wings.iter().zip(by_wing) {
        mix_piles(entrants, &mut waiting);
        let ladder = RoomLadder::new(center, wing, shift, |room| kept[room.at()]);
        let mut quotas = ladder.quotas(waiting.len() as u32);
        quotas.sort_by_key(|&(room, _)| turns[room.at()]);
        let rooms = quotas
            .into_iter()
            .flat_map(|(room, quota)| std::iter::repeat_n(room, quota as usize));
        for (place, room) in waiting.into_iter().zip(rooms) {
            entrants[place].room = Some(room);
        }
    }

    entrants.sort_by_key(|entrant| entrant.room.map(|room| turns[room.at()]));
}

/// Each room's place in the order in which seat numbers run.
fn door_turns(center: &Center) -> Vec<usize> {
    let mut doors: Vec<RoomIx> = center.rooms_or_whole().flatten().collect();
    doors.sort_by_cached_key(|&room| door_order(center, room));
    let mut turns = vec![0; doors.len()];
    for (turn, room) in doors.into_iter().enumerate() {
        turns[room.at()] = turn;
    }
    turns
}

/// Spreads each pile evenly through `places`, so that each room gets its share of it.
fn mix_piles(entrants: &[DrawnSitting], places: &mut [usize]) {
    let pile = |place: usize| entrants[place].pile;
    if places.iter().all(|&place| pile(place) == pile(places[0])) {
        return;
    }
    places.sort_by_key(|&place| pile(place));
    let mut spread = Vec::with_capacity(places.len());
    for alike in places.chunk_by(|&one, &other| pile(one) == pile(other)) {
        for (turn, &place) in alike.iter().enumerate() {
            let share = (turn as f64 + 0.5) / alike.len() as f64;
            spread.push((share, place));
        }
    }
    spread.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
    for (place, (_, mixed)) in places.iter_mut().zip(spread) {
        *place = mixed;
    }
}

/// Fills the lowest free numbers, room by room. Each goes to the pile with the most students left,
/// of those that share the least with its neighbors, which leaves few neighbors who are alike.
fn number(entrants: &mut [DrawnSitting]) {
    let numbered = entrants.iter().filter(|entrant| entrant.seat > 0);
    let kept: BTreeMap<u32, Pile> = numbered.map(|it| (it.seat, it.pile)).collect();
    let mut seat = 0;
    for in_room in entrants.chunk_by_mut(|one, other| one.room == other.room) {
        let mut piles = piles_without_numbers(in_room);
        let mut before = None;
        while !piles.is_empty() {
            seat += 1;
            if let Some(&pile) = kept.get(&seat) {
                before = Some(pile);
                continue;
            }
            let neighbors = [before, kept.get(&(seat + 1)).copied()];
            let rank = |&pile: &usize| {
                let UnnumberedPile { pile, places } = &piles[pile];
                let clashes = neighbors.iter().flatten().map(|&it| pile.clashes(it));
                (clashes.sum::<usize>(), Reverse(places.len()), places.last())
            };
            let best = (0..piles.len()).min_by_key(rank).unwrap_or_default();
            before = Some(piles[best].pile);
            if let Some(place) = piles[best].places.pop() {
                in_room[place].seat = seat;
            }
            if piles[best].places.is_empty() {
                piles.swap_remove(best);
            }
        }
    }
}

/// Those of one paper and school who have no seat number yet.
struct UnnumberedPile {
    pile: Pile,
    /// The lowest lot is last.
    places: Vec<usize>,
}

fn piles_without_numbers(entrants: &[DrawnSitting]) -> Vec<UnnumberedPile> {
    let mut piles: BTreeMap<Pile, Vec<usize>> = BTreeMap::new();
    for (place, entrant) in entrants.iter().enumerate().rev() {
        if entrant.seat == 0 {
            piles.entry(entrant.pile).or_default().push(place);
        }
    }
    let waiting = |(pile, places)| UnnumberedPile { pile, places };
    piles.into_iter().map(waiting).collect()
}
