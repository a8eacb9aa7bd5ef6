//! Where in one city its students sit, and when.

mod as_placed;
mod by_class;
mod claims;
mod placing;
mod settling;
mod timetabling;

use std::sync::Arc;

pub use self::as_placed::{Placed, Placements};
pub use self::claims::ClaimWatch;
pub use self::placing::{Misfits, Timetabled};
use crate::solver::index::{CellIx, IxVec, NodeIx};
use crate::solver::model::{Applicant, CenterSeats, Crowd, Kind, Kinds, Party, ZoneModel};
use crate::zone::{SmallSet, match_papers};

/// Students of one cell who sit in one center, each paper in the same shift.
#[derive(Clone, Debug)]
pub struct Bench {
    pub cell: CellIx,
    pub applicant: Applicant,
    /// The shift of each paper.
    pub shifts: Vec<usize>,
    /// The same shifts as a set.
    pub timetable: SmallSet,
    pub students: u32,
}

impl Bench {
    pub fn party(&self, students: u32) -> Party {
        Party {
            cell: self.cell,
            applicant: self.applicant,
            students,
        }
    }
}

/// A center with its students.
#[derive(Clone, Debug)]
pub struct Hall {
    pub benches: Vec<Bench>,
    /// The free seats of each shift.
    pub free: Vec<u32>,
    /// The shifts that have any.
    pub open: SmallSet,
}

impl Hall {
    fn new(center: &CenterSeats) -> Self {
        Self {
            benches: Vec::new(),
            free: center.seats.clone(),
            open: center.shifts,
        }
    }

    /// How many more students with this timetable it takes.
    pub fn room_for(&self, timetable: SmallSet) -> u32 {
        let free = timetable.iter().map(|shift| self.free[shift]);
        free.min().unwrap_or(0)
    }

    /// `timetable` must be one of `kind`'s, with room for the party.
    fn seat(&mut self, party: Party, kind: &Kind, timetable: SmallSet) {
        let shifts = match_papers(&kind.papers, timetable).unwrap_or_default();
        self.seat_in(party, shifts);
    }

    /// `shifts` has that of each paper.
    pub fn seat_in(&mut self, party: Party, shifts: Vec<usize>) {
        for &shift in &shifts {
            self.free[shift] -= party.students;
            if self.free[shift] == 0 {
                self.open = self.open.without(shift);
            }
        }
        self.benches.push(Bench {
            cell: party.cell,
            applicant: party.applicant,
            timetable: shifts.iter().copied().collect(),
            shifts,
            students: party.students,
        });
    }

    /// Takes some students off the bench at `place`, which stays even if it is empty.
    pub fn unseat(&mut self, place: usize, students: u32) -> Party {
        let bench = &mut self.benches[place];
        bench.students -= students;
        for &shift in &bench.shifts {
            self.free[shift] += students;
        }
        self.open = self.open | bench.timetable;
        bench.party(students)
    }

    /// Puts the benches in class order, joins those that are alike and drops the empty.
    pub fn tidy(&mut self) {
        self.benches.retain(|bench| bench.students > 0);
        self.benches.sort_unstable_by(|a, b| {
            (a.applicant, a.cell, &a.shifts).cmp(&(b.applicant, b.cell, &b.shifts))
        });
        self.benches.dedup_by(|later, kept| {
            let is_alike = later.cell == kept.cell && later.shifts == kept.shifts;
            if is_alike {
                kept.students += later.students;
            }
            is_alike
        });
    }
}

/// A hall for each center of a city.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub halls: Vec<Hall>,
}

impl Layout {
    fn empty(centers: &[CenterSeats]) -> Self {
        Self {
            halls: centers.iter().map(Hall::new).collect(),
        }
    }

    /// The centers that it uses, but for those that are held anyway.
    pub fn opened(&self, centers: &[CenterSeats]) -> u64 {
        let halls = self.halls.iter().zip(centers);
        let opened = halls.filter(|(hall, center)| !hall.benches.is_empty() && !center.is_held);
        opened.count() as u64
    }
}

/// One for each city.
pub type Layouts = IxVec<NodeIx, Arc<Layout>>;

/// One city and its crowd, to be laid out.
#[derive(Clone, Copy)]
pub struct Packing<'a> {
    pub kinds: &'a Kinds,
    pub centers: &'a [CenterSeats],
    pub crowd: &'a Crowd,
}

impl<'a> Packing<'a> {
    pub fn new(model: &'a ZoneModel<'a>, city: NodeIx, crowd: &'a Crowd) -> Self {
        Self {
            kinds: &model.kinds,
            centers: &model.cities[city].centers,
            crowd,
        }
    }

    /// A valid layout, found without a search: first everyone's shifts, and then their centers.
    pub fn greedily(&self) -> Result<Layout, Misfits> {
        let pinned = self.pinned_only();
        let (batches, planned) = self.timetables(&pinned)?;
        self.place_all(&pinned, batches, &[planned])
    }
}
