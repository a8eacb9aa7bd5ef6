//! A layout from the centers and bays that the search chose.

use super::{Layout, Packing};
use crate::seats::Bays;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::model::{Applicant, Party};

/// Some students in the same bays of one center.
#[derive(Clone, Copy)]
pub struct Placed {
    pub applicant: Applicant,
    /// A place among the city's centers.
    pub center: usize,
    pub bays: Bays,
    pub students: u32,
}

/// Those of each city. Most have none.
pub type Placements = IxVec<NodeIx, Vec<Placed>>;

impl Packing<'_> {
    /// The city's students take the seats of `placed`, kind by kind and in class order, and then
    /// move until rules 4 and 6 hold. `None` if they are not its seats, or if it then breaks rule
    /// 5.
    pub fn as_placed(&self, placed: &[Placed]) -> Option<Layout> {
        let order = |it: Applicant| (it.kind, it.class, it.rank);
        let mut seats = placed.to_vec();
        seats.sort_by_key(|placed| order(placed.applicant));
        let mut parties = self.crowd.arrivals.clone();
        parties.sort_by_key(|party| order(party.applicant));

        let mut layout = Layout::empty(self.centers);
        let mut next = 0;
        for mut party in parties {
            let kind = self.kinds.get(party.applicant.kind);
            while party.students > 0 {
                let placed = seats.get_mut(next)?;
                if placed.students == 0 || placed.applicant.kind != party.applicant.kind {
                    next += 1;
                    continue;
                }
                let students = party.students.min(placed.students);
                let hall = &mut layout.halls[placed.center];
                let is_timetable = placed.bays.len() == kind.papers.len();
                if !is_timetable || hall.free.room_for(placed.bays) < students {
                    return None;
                }
                hall.seat(Party { students, ..party }, kind, placed.bays);
                party.students -= students;
                placed.students -= students;
            }
        }
        self.settle(&mut layout).then_some(layout)
    }
}
