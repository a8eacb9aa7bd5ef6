//! A layout from CBC, for a crowd that the greedy method cannot seat.

use std::time::Instant;

use crate::seats::CenterSeats;
use crate::solver::cbc::{Effort, INCREMENT, Milp, Solution};
use crate::solver::city_program::{
    CityProgram, CityRequest, Detail, Guard, Headcount, Level, Placement,
};
use crate::solver::layout::{Layout, Packing, Timetabled};
use crate::solver::model::Party;
use crate::zone::ShiftTable;

const MAX_BRANCHES: u32 = 300;

pub enum LayoutAnswer {
    Found(Layout),
    /// Proven.
    Impossible,
    Undecided,
}

pub struct LayoutSearch<'a> {
    pub packing: Packing<'a>,
    pub max_opened: Option<u64>,
    pub deadline: Instant,
}

impl LayoutSearch<'_> {
    pub fn at(&self, level: Level) -> LayoutAnswer {
        let Packing {
            kinds,
            crowd,
            centers,
        } = self.packing;
        let detail = Detail {
            level,
            guards: crowd.claims.iter().copied().map(Guard::of).collect(),
        };
        let applicants = crowd.arrivals.iter().map(|party| party.applicant);
        if Instant::now() >= self.deadline || !detail.is_affordable(kinds, centers, applicants) {
            return LayoutAnswer::Undecided;
        }
        let mut milp = Milp::nearly_whole();
        let program = CityProgram::new(self.request(&detail), &mut milp);
        milp.objective = program.opened();
        let effort = Effort {
            deadline: self.deadline,
            max_branches: Some(MAX_BRANCHES),
        };
        let ceiling = self.max_opened.map(|most| most as f64 + INCREMENT / 2.0);
        let answer = milp.solve(ceiling, effort);
        let solution = match answer.solution {
            Some(solution) => solution,
            None if answer.finished => return LayoutAnswer::Impossible,
            None => return LayoutAnswer::Undecided,
        };

        // The solution keeps only the rules of its level, so the layout may still fail.
        let unplaced = self.unplaced(&detail, &program, &solution);
        match self.packing.place(unplaced, &scopes(&program, &solution)) {
            Ok(layout)
                if self
                    .max_opened
                    .is_none_or(|most| layout.opened(centers) <= most) =>
            {
                LayoutAnswer::Found(layout)
            }
            Ok(_) | Err(_) => LayoutAnswer::Undecided,
        }
    }

    fn request<'d>(&'d self, detail: &'d Detail) -> CityRequest<'d> {
        let Packing {
            kinds,
            centers,
            crowd,
        } = self.packing;
        let arrival = |party: &Party| Headcount::exactly(party.applicant, party.students);
        let claim = |&claim| Headcount::exactly(claim, 1);
        CityRequest {
            kinds,
            centers,
            detail,
            arrivals: crowd.arrivals.iter().map(arrival).collect(),
            turned_away: crowd.claims.iter().map(claim).collect(),
            counts_centers: self.max_opened.is_some(),
            is_whole: true,
        }
    }

    /// Deals each category's parties into its placements: the highest classes into the first pools.
    fn unplaced(
        &self,
        detail: &Detail,
        program: &CityProgram,
        solution: &Solution,
    ) -> Vec<Timetabled> {
        let kinds = self.packing.kinds;
        let mut waiting: Vec<Vec<Party>> = vec![Vec::new(); program.categories.len()];
        for &party in self.packing.crowd.arrivals.iter().rev() {
            let key = detail.category_of(detail.seen(kinds, party.applicant));
            if let Ok(category) = program
                .categories
                .binary_search_by(|category| category.key.cmp(&key))
            {
                waiting[category].push(party);
            }
        }

        let mut unplaced = Vec::new();
        for (scope, placements) in program.placements.iter().enumerate() {
            for placement in placements {
                let students = solution.integer(placement.students) as u32;
                let parties = take(&mut waiting[placement.category], students);
                for timetabled in
                    self.timetabled(placement, program.first_center(scope), parties, solution)
                {
                    unplaced.push(Timetabled {
                        scope,
                        ..timetabled
                    });
                }
            }
        }
        unplaced
    }

    /// `parties` are all the students of the placement, and `center` is one of its pool.
    fn timetabled(
        &self,
        placement: &Placement,
        center: &CenterSeats,
        parties: Vec<Party>,
        solution: &Solution,
    ) -> Vec<Timetabled> {
        let kinds = self.packing.kinds;
        let Some(first) = parties.first() else {
            return Vec::new();
        };
        if let Some(bays) = placement.way {
            let timetable = center.seats.shifts_of(bays);
            let timetabled = |party| Timetabled {
                party,
                timetable,
                bays: Some(bays),
                scope: 0,
            };
            return parties.into_iter().map(timetabled).collect();
        }
        let mut seats = vec![0; kinds.shift_count];
        for seat_use in &placement.uses {
            for shift in center.seats.shifts_of(seat_use.bays).iter() {
                seats[shift] += solution.integer(seat_use.students) as u64;
            }
        }
        let mut table = ShiftTable::new(seats);
        let cohort = table.cohort(&kinds.get(first.applicant.kind).papers);
        table.admit_up_to(cohort, parties.iter().map(|party| party.students).sum());
        let mut unplaced = Vec::new();
        let mut turn = 0;
        for party in parties {
            unplaced.extend(Timetabled::drawn(&mut table, cohort, party, &mut turn));
        }
        unplaced
    }
}

/// Takes so many students from the end of `waiting`.
fn take(waiting: &mut Vec<Party>, mut wanted: u32) -> Vec<Party> {
    let mut taken = Vec::new();
    while wanted > 0
        && let Some(party) = waiting.last_mut()
    {
        let students = party.students.min(wanted);
        taken.push(Party { students, ..*party });
        wanted -= students;
        party.students -= students;
        if party.students == 0 {
            waiting.pop();
        }
    }
    taken
}

/// For each pool, its centers that the solution opens.
fn scopes(program: &CityProgram, solution: &Solution) -> Vec<Vec<bool>> {
    let is_open = program.open_centers(solution);
    let mut scopes = Vec::new();
    for pool in &program.pools {
        let mut scope = vec![false; is_open.len()];
        for &place in pool {
            scope[place] = is_open[place];
        }
        scopes.push(scope);
    }
    scopes
}
