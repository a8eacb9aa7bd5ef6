//! A whole subproblem as a MILP, for one criterion with the earlier ones held.

mod model;

use good_lp::Variable;

use self::model::BuiltProgram;
pub use self::model::Question;
use super::subproblem::{Plan, Rule5, Seating, Subproblem};
use crate::seats::{Bays, FreeSeats};
use crate::solver::cbc::{Effort, Solution};
use crate::solver::timetables::timetables;
use crate::zone::SmallSet;

/// Every way to seat a subproblem.
pub struct SeatingProgram<'t> {
    subproblem: &'t Subproblem,
    fixed: Plan,
    /// Each with the most students that it could have.
    ways: Vec<Seating>,
}

pub struct ProgramAnswer {
    /// The solution, rounded. That of a linear program is seldom a plan.
    pub seatings: Option<Vec<Seating>>,
    /// No plan that keeps the held criteria is below this at the criterion asked.
    pub bound: u64,
    pub finished: bool,
}

impl<'t> SeatingProgram<'t> {
    /// `None` where it would have more than `max_ways` columns, or someone has too many timetables.
    pub fn new(subproblem: &'t Subproblem, fixed: &[Seating], max_ways: usize) -> Option<Self> {
        let left = subproblem.seats_left(fixed);
        for claim in subproblem.cities.iter().flat_map(|city| &city.claims) {
            timetables(&claim.kind.papers)?;
        }
        let mut ways = Vec::new();
        for cluster in subproblem.movers() {
            let access = subproblem.access(cluster);
            for timetable in timetables(&access.kind.papers)? {
                for center in access.centers.clone() {
                    let seats = &left[center];
                    let usable = subproblem.bays(access, center, Rule5::Open) & seats.open();
                    for bays in bays_for(timetable, seats, usable, max_ways)? {
                        ways.push(Seating {
                            cluster,
                            center: center as u32,
                            bays,
                            students: seats.room_for(bays).min(subproblem.cluster(cluster).size),
                        });
                    }
                    if ways.len() > max_ways {
                        return None;
                    }
                }
            }
        }
        let fixed = fixed.to_vec();
        Some(Self {
            subproblem,
            fixed,
            ways,
        })
    }

    pub fn ask(&self, question: Question, effort: Effort) -> ProgramAnswer {
        let BuiltProgram {
            milp,
            columns,
            constant,
        } = model::build(self.subproblem, &self.fixed, &self.ways, question);
        let best = question.best[question.criterion];
        let ceiling = question.is_whole.then_some(best as f64 - constant - 0.5);
        let mut answer = milp.solve(ceiling, effort);
        // The best plan is a solution, so to find none is a failure of CBC's, and no proof.
        if ceiling.is_none() && answer.solution.is_none() {
            answer.bound = f64::NEG_INFINITY;
        }
        ProgramAnswer {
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

/// Each way to take one of the `usable` bays in each shift of a timetable. `None` beyond `most`.
fn bays_for(
    timetable: SmallSet,
    seats: &FreeSeats,
    usable: Bays,
    most: usize,
) -> Option<Vec<Bays>> {
    let mut ways = vec![Bays::NONE];
    for shift in timetable.iter() {
        let in_shift = usable & seats.bays_in(SmallSet::EMPTY.with(shift));
        if ways.len() * in_shift.len() > most {
            return None;
        }
        let longer = |way: Bays| in_shift.iter().map(move |bay| way.with(bay));
        ways = ways.into_iter().flat_map(longer).collect();
    }
    Some(ways)
}
