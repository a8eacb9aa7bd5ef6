//! A whole town as a MILP, for one step of the order with the earlier steps held.

mod model;

use good_lp::Variable;

use self::model::Built;
pub use self::model::Question;
use super::town::{Plan, Seating, Town};
use crate::solver::cbc::{Effort, Solution};
use crate::solver::timetables::timetables;

/// Every way to seat a town.
pub struct Program<'t> {
    town: &'t Town,
    fixed: Plan,
    /// Each with the most students that it could have.
    ways: Vec<Seating>,
}

pub struct Reply {
    /// The solution, rounded. That of a linear program is seldom a plan.
    pub seatings: Option<Vec<Seating>>,
    /// No plan that keeps the held steps is below this at the step asked.
    pub bound: u64,
    pub finished: bool,
}

impl<'t> Program<'t> {
    /// `None` where it would have more than `max_ways` columns, or someone has too many timetables.
    pub fn new(town: &'t Town, fixed: &[Seating], max_ways: usize) -> Option<Self> {
        let left = town.seats_left(fixed);
        for claim in &town.claims {
            timetables(&claim.papers)?;
        }
        let mut ways = Vec::new();
        for party in town.movers() {
            let kind = town.kind(party);
            for shifts in timetables(&kind.papers)? {
                for venue in kind.venues() {
                    let open = kind.open(venue);
                    let venue = venue as u32;
                    let room = shifts.iter().map(|shift| left[town.hall(venue, shift)]);
                    let students = room.fold(town.party(party).size.into(), i64::min);
                    if students > 0 && shifts.is_subset(open) {
                        ways.push(Seating {
                            party,
                            venue,
                            shifts,
                            students: students as u32,
                        });
                    }
                }
            }
            if ways.len() > max_ways {
                return None;
            }
        }
        let fixed = fixed.to_vec();
        Some(Self { town, fixed, ways })
    }

    pub fn ask(&self, question: Question, effort: Effort) -> Reply {
        let Built {
            milp,
            columns,
            constant,
        } = model::build(self.town, &self.fixed, &self.ways, question);
        let best = question.best[question.step];
        let ceiling = question.is_whole.then_some(best as f64 - constant - 0.5);
        let mut answer = milp.solve(ceiling, effort);
        // The best plan is a solution, so to find none is a failure of CBC's, and no proof.
        if ceiling.is_none() && answer.solution.is_none() {
            answer.bound = f64::NEG_INFINITY;
        }
        Reply {
            seatings: answer
                .solution
                .map(|solution| self.seatings(&columns, &solution)),
            bound: ((answer.bound + constant).max(0.0) as u64).min(best),
            finished: answer.finished,
        }
    }

    fn seatings(&self, columns: &[Variable], solution: &Solution) -> Vec<Seating> {
        let mut plan = self.fixed.clone();
        for (way, &column) in self.ways.iter().zip(columns) {
            let students = solution.integer(column) as u32;
            if students > 0 {
                plan.push(Seating { students, ..*way });
            }
        }
        plan
    }
}
