//! The seats that some layouts give out, in the order in which the lottery fills them.

use std::collections::VecDeque;

use crate::seats::CenterSeats;
use crate::solver::index::{CellIx, IxVec};
use crate::solver::layout::{Bench, Layout};
use crate::zone::{CenterIx, PaperIx, Sitting};

/// The center and the sittings of a bench, by the zone's indices and not the solver's.
pub struct BenchPlace {
    pub center: CenterIx,
    /// In the order of their shifts, with no seat numbers yet. Each room stands for its wing.
    pub sittings: Vec<Sitting>,
    seats_left: u32,
}

impl BenchPlace {
    fn new(center: &CenterSeats, bench: &Bench, papers: &[PaperIx]) -> Self {
        let mut sittings = Vec::new();
        for (&paper, &bay) in papers.iter().zip(&bench.papers) {
            sittings.push(Sitting {
                paper,
                shift: center.seats.shift_of(bay) as u32,
                seat: 0,
                room: center.room_of(bay),
            });
        }
        sittings.sort_unstable_by_key(|sitting| sitting.shift);
        Self {
            center: center.index,
            sittings,
            seats_left: bench.students,
        }
    }
}

/// A **lane** is a queue of seats, best center first, from which alike students take theirs in
/// turn.
#[derive(Default)]
pub struct Lanes {
    places: Vec<BenchPlace>,
    lanes: Vec<VecDeque<u32>>,
    lane_of: IxVec<CellIx, Option<usize>>,
}

impl Lanes {
    /// Cells that share a lane may take each other's seats. There are no more lanes than cells.
    pub fn new(lane_of: IxVec<CellIx, Option<usize>>) -> Self {
        Self {
            places: Vec::new(),
            lanes: vec![VecDeque::new(); lane_of.len()],
            lane_of,
        }
    }

    /// `papers_of` gives each cell's papers, in the order of its kind's.
    pub fn add<'p>(
        &mut self,
        centers: &[CenterSeats],
        layout: &Layout,
        papers_of: impl Fn(CellIx) -> &'p [PaperIx],
    ) {
        for (hall, center) in layout.halls.iter().zip(centers) {
            for bench in hall.benches.iter().filter(|bench| bench.students > 0) {
                if let Some(lane) = self.lane_of[bench.cell] {
                    self.lanes[lane].push_back(self.places.len() as u32);
                    let papers = papers_of(bench.cell);
                    self.places.push(BenchPlace::new(center, bench, papers));
                }
            }
        }
    }

    pub fn place(&self, place: u32) -> &BenchPlace {
        &self.places[place as usize]
    }

    /// The next place for a student of the cell. There is none in a plain city, or nowhere.
    pub fn take(&mut self, cell: CellIx) -> Option<u32> {
        let lane = &mut self.lanes[(*self.lane_of.get(cell)?)?];
        let first = *lane.front()?;
        let place = &mut self.places[first as usize];
        place.seats_left -= 1;
        if place.seats_left == 0 {
            lane.pop_front();
        }
        Some(first)
    }
}
