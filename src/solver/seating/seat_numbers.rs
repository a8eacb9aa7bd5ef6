//! Seat numbers, from 1 in each center and shift: by lottery, with the students of one paper or
//! of one school apart.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::zone::{Allotment, CenterIx, PaperIx, SchoolIx, Sitting, StudentIx, Zone};

/// One sitting in the draw for the seats of its center and shift.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entrant {
    center: CenterIx,
    shift: u32,
    lot: u64,
    /// Its place among all sittings.
    sitting: u32,
    school: Option<SchoolIx>,
}

/// What neighbors should not share.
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

/// Draws every number anew, but for those that a revision keeps.
pub fn renumber(zone: &Zone, allotment: &mut Allotment) {
    for student in (0..allotment.sittings.ends.len() as u32).map(StudentIx) {
        if zone.kept_sittings.of(student).is_empty() {
            for sitting in allotment.sittings.of_mut(student) {
                sitting.seat = 0;
            }
        }
    }
    number(zone, allotment);
}

/// Numbers the sittings that have no number. Those that a revision keeps have theirs.
pub fn number(zone: &Zone, allotment: &mut Allotment) {
    let mut entrants = Vec::with_capacity(allotment.sittings.all.len());
    for (center, student) in allotment.centers().zip(0..) {
        let student = StudentIx(student);
        let Some(center) = center else { continue };
        let ticket = zone.students.ticket(student, zone.options.seed);
        for sitting in allotment.sittings.of(student) {
            entrants.push(Entrant {
                center,
                shift: sitting.shift,
                // Drawn anew for each shift, so that nobody has the same neighbors twice.
                lot: xxh3_64_with_seed(&ticket.to_le_bytes(), sitting.shift.into()),
                sitting: entrants.len() as u32,
                school: zone.students.get(student).school,
            });
        }
    }
    entrants.sort_unstable();
    for together in entrants.chunk_by(|a, b| (a.center, a.shift) == (b.center, b.shift)) {
        number_together(together, &mut allotment.sittings.all);
    }
}

/// Fills the lowest free numbers. Each goes to the pile with the most students left, of those that
/// share the least with its neighbors, which leaves few pairs of neighbors who are alike.
fn number_together(entrants: &[Entrant], sittings: &mut [Sitting]) {
    let mut kept: BTreeMap<u32, Pile> = BTreeMap::new();
    // Each pile's entrants, with the lowest lot last.
    let mut piles: BTreeMap<Pile, Vec<Entrant>> = BTreeMap::new();
    for &entrant in entrants.iter().rev() {
        let Sitting { paper, seat, .. } = sittings[entrant.sitting as usize];
        let school = entrant.school;
        if seat == 0 {
            piles
                .entry(Pile { paper, school })
                .or_default()
                .push(entrant);
        } else {
            kept.insert(seat, Pile { paper, school });
        }
    }
    let mut before = None;
    for seat in 1.. {
        if let Some(&pile) = kept.get(&seat) {
            before = Some(pile);
            continue;
        }
        let neighbors = [before, kept.get(&(seat + 1)).copied()];
        let best_pile = piles
            .iter_mut()
            .filter(|(_, left)| !left.is_empty())
            .min_by_key(|(pile, left)| {
                let clashes = neighbors.iter().flatten().map(|&it| pile.clashes(it));
                (
                    clashes.sum::<usize>(),
                    Reverse(left.len()),
                    left.last().map(|it| it.lot),
                )
            });
        let Some((&pile, Some(entrant))) = best_pile.map(|(pile, left)| (pile, left.pop())) else {
            return;
        };
        sittings[entrant.sitting as usize].seat = seat;
        before = Some(pile);
    }
}
