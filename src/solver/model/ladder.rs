//! The fewest centers that a city opens, as a function of its load.

use std::cmp::Reverse;

use crate::seats::CenterSeats;
use crate::solver::index::{IxVec, NodeIx};

/// The ladder of each city of a market.
pub type Ladders = IxVec<NodeIx, Ladder>;

/// A city's centers in the order in which they open. The count is exact for a plain city, and a
/// lower bound for any other.
#[derive(Clone, Debug)]
pub struct Ladder {
    /// `reach[n]` is the most students that sit in the city with `n` centers opened for them.
    pub reach: Vec<u32>,
    /// Whether the centers count in the order in which they fill. If not, the largest count first,
    /// which is a weak bound.
    pub follows_ratings: bool,
}

impl Ladder {
    /// `particular` students cannot take just any one seat. `max_seats` caps the city's seats, so
    /// that their sums stay small.
    pub fn new(centers: &[CenterSeats], particular: u32, max_seats: u32) -> Self {
        // Only they can sit beyond a center that has room. Where any one center holds them all,
        // that saves no center.
        let holds_them = |it: &CenterSeats| !it.is_held && it.seats.total() >= particular.into();
        let follows_ratings = particular == 0 || centers.iter().all(holds_them);
        let mut centers: Vec<&CenterSeats> = centers.iter().collect();
        if !follows_ratings {
            centers.sort_by_key(|center| Reverse((center.is_held, center.seats.total())));
        }

        let mut reach = vec![0];
        let mut seats = 0;
        for center in centers {
            if seats == max_seats {
                break;
            }
            seats = (u64::from(seats) + center.seats.total()).min(max_seats.into()) as u32;
            if center.is_held {
                // Its seats come with those of the center before it.
                reach.pop();
            }
            reach.push(seats);
        }
        Self {
            reach,
            follows_ratings,
        }
    }

    /// The most centers that any load opens.
    pub fn max_opened(&self) -> usize {
        self.reach.len() - 1
    }

    pub fn seats(&self) -> u32 {
        self.reach[self.max_opened()]
    }

    /// The centers that `load` students open.
    pub fn opened(&self, load: u32) -> usize {
        self.reach.partition_point(|&seats| seats < load)
    }
}

/// The centers that these loads open in all.
pub fn opened(ladders: &Ladders, loads: &IxVec<NodeIx, u32>) -> u64 {
    ladders
        .entries()
        .map(|(city, ladder)| ladder.opened(loads[city]) as u64)
        .sum()
}
