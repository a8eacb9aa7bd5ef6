//! How many rooms each wing opens in one shift, and how many students it takes.
//!
//! Whether students fit their wings is the flow of a [`ShiftTable`], with wings in place of shifts.

use crate::solver::finish::rooms::{RoomLadder, fill_with_one_more};
use crate::zone::{ShiftTable, SmallSet};

/// The choices of rooms that are looked at for one center and shift. Only many wings have more.
const MAX_STEPS: u32 = 5000;

/// Students who may sit in any of these wings.
pub struct WingDemand {
    pub wings: SmallSet,
    pub students: u32,
}

/// For each wing, the rooms to open. The students are known to fit with these `loads`.
pub fn fewest_opened(ladders: &[RoomLadder], demands: &[WingDemand], loads: &[u64]) -> Vec<usize> {
    let opened_for = |(ladder, &load): (&RoomLadder, &u64)| ladder.opened_for(load);
    let mut best: Vec<usize> = ladders.iter().zip(loads).map(opened_for).collect();
    let mut search = RoomSearch {
        ladders,
        demands,
        students: loads.iter().sum(),
        opened: Vec::new(),
        steps_left: MAX_STEPS,
    };
    while let Some(fewer) = best.iter().sum::<usize>().checked_sub(1) {
        search.opened.clear();
        if !search.open(fewer, 0) {
            break;
        }
        best.clone_from(&search.opened);
    }
    best
}

struct RoomSearch<'s> {
    ladders: &'s [RoomLadder],
    demands: &'s [WingDemand],
    students: u64,
    /// For the first wings.
    opened: Vec<usize>,
    steps_left: u32,
}

impl RoomSearch<'_> {
    /// Whether everyone fits once the other wings open so many rooms. The first have `seats`.
    fn open(&mut self, rooms: usize, seats: u64) -> bool {
        let Some((ladder, later)) = self.ladders[self.opened.len()..].split_first() else {
            return seats >= self.students && self.all_fit();
        };
        let in_later: usize = later.iter().map(|it| it.closed().len()).sum();
        // The first wings suit the fewest, so they are the first to be filled.
        for own in (rooms.saturating_sub(in_later)..=rooms.min(ladder.closed().len())).rev() {
            if self.steps_left == 0 {
                return false;
            }
            self.steps_left -= 1;
            self.opened.push(own);
            if self.open(rooms - own, seats + ladder.free_seats(own)) {
                return true;
            }
            self.opened.pop();
        }
        false
    }

    fn all_fit(&self) -> bool {
        let wings = self.ladders.iter().zip(&self.opened);
        let mut table = ShiftTable::new(wings.map(|(ladder, &opened)| ladder.free_seats(opened)));
        self.demands.iter().all(|demand| {
            let cohort = table.cohort(&[demand.wings]);
            table.admit_up_to(cohort, demand.students) == demand.students
        })
    }
}

/// The open rooms of one wing, while seats in them are offered one by one.
struct OpenWing {
    seats: u64,
    /// With the kept students.
    offered: u32,
}

/// For each demand, its students in each wing. The open rooms are known to seat them all.
pub fn even_shares(
    ladders: &[RoomLadder],
    opened: &[usize],
    demands: &[WingDemand],
) -> Vec<Vec<u32>> {
    let mut offers = Vec::new();
    for (ladder, &opened) in ladders.iter().zip(opened) {
        let rooms = ladder.with_opened(opened).iter();
        offers.push(OpenWing {
            seats: rooms.clone().map(|room| u64::from(room.seats)).sum(),
            offered: rooms
                .map(|room| room.seats - room.free())
                .fold(0, u32::saturating_add),
        });
    }
    let mut table = ShiftTable::new(vec![0; ladders.len()]);
    let cohorts: Vec<usize> = demands.iter().map(|it| table.cohort(&[it.wings])).collect();
    let mut waiting: Vec<u32> = demands.iter().map(|demand| demand.students).collect();
    let mut useful = SmallSet::first(ladders.len());
    loop {
        // As many seats are offered as students wait, each in the wing that is then the emptiest.
        let wanted: u32 = waiting.iter().sum();
        let mut more = vec![0; ladders.len()];
        for _ in 0..wanted {
            let has_more = |&wing: &usize| u64::from(offers[wing].offered) < offers[wing].seats;
            let fill = |&wing: &usize| fill_with_one_more(offers[wing].offered, offers[wing].seats);
            if let Some(wing) = useful.iter().filter(has_more).min_by_key(fill) {
                offers[wing].offered += 1;
                more[wing] += 1;
            }
        }
        if more.iter().all(|&seats| seats == 0) {
            return cohorts
                .iter()
                .map(|&it| table.present(it).to_vec())
                .collect();
        }
        for (wing, seats) in more.into_iter().enumerate() {
            table.add_seats(wing, seats);
        }
        for (&cohort, waiting) in cohorts.iter().zip(&mut waiting) {
            *waiting -= table.admit_up_to(cohort, *waiting);
        }
        // A wing with a seat that nobody could take needs no more.
        useful = useful
            .iter()
            .filter(|&wing| table.free(wing) == 0)
            .collect();
    }
}
