//! Where in one city its students sit, and when.

mod as_placed;
mod by_class;
mod claims;
mod placing;
mod settling;
mod timetabling;

use std::sync::Arc;

pub use self::as_placed::{Placed, Placements};

pub use self::placing::{Misfits, Timetabled};
use crate::seats::{Bays, CenterSeats, FreeSeats, Kind};
use crate::solver::index::{CellIx, IxVec, NodeIx};
use crate::solver::model::{Applicant, Crowd, Kinds, Party, ZoneModel};
use crate::zone::match_papers;

/// Students of one cell who sit in one center, each paper in the same bay.
#[derive(Clone, Debug)]
pub struct Bench {
    pub cell: CellIx,
    pub applicant: Applicant,
    /// The bay of each paper.
    pub papers: Vec<usize>,
    /// The same bays as a set.
    pub bays: Bays,
    pub students: u32,
}

impl Bench {
    /// The bay of each paper, if the students left `from` for `to`, and `to` for `from`.
    pub fn papers_after_exchange(&self, from: usize, to: usize) -> Vec<usize> {
        let exchanged = |&bay: &usize| match bay {
            _ if bay == from => to,
            _ if bay == to => from,
            _ => bay,
        };
        self.papers.iter().map(exchanged).collect()
    }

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
    pub free: FreeSeats,
}

impl Hall {
    fn new(center: &CenterSeats) -> Self {
        Self {
            benches: Vec::new(),
            free: center.seats.clone(),
        }
    }

    /// `bays` must do for `kind`, and have room for the party.
    pub fn seat(&mut self, party: Party, kind: &Kind, bays: Bays) {
        let mut papers = match_papers(&kind.papers, self.free.shifts_of(bays)).unwrap_or_default();
        for shift in &mut papers {
            let is_then = |&bay: &usize| self.free.shift_of(bay) == *shift;
            *shift = bays.iter().find(is_then).unwrap_or(*shift);
        }
        self.seat_in(party, papers);
    }

    /// `papers` has the bay of each.
    pub fn seat_in(&mut self, party: Party, papers: Vec<usize>) {
        let bays = papers.iter().copied().collect();
        self.free.seat(bays, party.students);
        self.benches.push(Bench {
            cell: party.cell,
            applicant: party.applicant,
            papers,
            bays,
            students: party.students,
        });
    }

    /// Takes some students off the bench at `place`, which stays even if it is empty.
    pub fn unseat(&mut self, place: usize, students: u32) -> Party {
        let bench = &mut self.benches[place];
        bench.students -= students;
        self.free.unseat(bench.bays, students);
        bench.party(students)
    }

    /// Puts the benches in class order, joins those that are alike and drops the empty.
    pub fn tidy(&mut self) {
        self.benches.retain(|bench| bench.students > 0);
        self.benches.sort_unstable_by(|a, b| {
            (a.applicant, a.cell, &a.papers).cmp(&(b.applicant, b.cell, &b.papers))
        });
        self.benches.dedup_by(|later, kept| {
            let is_alike = later.cell == kept.cell && later.papers == kept.papers;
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
    pub fn empty(centers: &[CenterSeats]) -> Self {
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
        let (unplaced, planned) = self.timetables(&pinned)?;
        self.place_all(&pinned, unplaced, &[planned])
    }
}
