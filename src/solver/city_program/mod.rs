//! One city as rows of a MILP. With the arrivals unknown they are part of a piece's, and with
//! the arrivals fixed they look for a layout.

mod better_centers;
mod detail;
mod priority;
mod seats;

use good_lp::{Expression, Variable};

pub use self::detail::{CategoryKey, Detail, Guard, Level};
use crate::seats::{Bays, CenterSeats, UNRANKED};
use crate::solver::cbc::{Milp, Solution};
use crate::solver::model::{Applicant, Kinds};

/// How many students agree in class, rank and kind.
pub struct Headcount {
    pub applicant: Applicant,
    pub students: Expression,
    pub most: f64,
}

impl Headcount {
    pub fn exactly(applicant: Applicant, students: u32) -> Self {
        Self {
            applicant,
            students: f64::from(students).into(),
            most: students.into(),
        }
    }
}

/// Several headcounts together.
#[derive(Default)]
struct HeadcountSum {
    students: Expression,
    most: f64,
}

impl HeadcountSum {
    fn add(&mut self, headcount: &Headcount) {
        self.students += &headcount.students;
        self.most += headcount.most;
    }
}

/// What the rows are to say.
pub struct CityRequest<'a> {
    pub kinds: &'a Kinds,
    pub centers: &'a [CenterSeats],
    pub detail: &'a Detail,
    pub arrivals: Vec<Headcount>,
    pub turned_away: Vec<Headcount>,
    /// Whether each center gets a binary that says if it is used.
    pub counts_centers: bool,
    /// Whether the students of each placement are a whole number.
    pub is_whole: bool,
}

pub struct Category {
    pub key: CategoryKey,
    most: f64,
}

/// The students of one category who sit in one pool, in one way or in any.
pub struct Placement {
    pub category: usize,
    pub students: Variable,
    most: f64,
    /// The bays of each of its students, unless their kind has too many ways to list.
    pub way: Option<Bays>,
    /// One for its way, or else one for each paper and bay.
    pub uses: Vec<SeatUse>,
}

/// Students who take a seat in each of some bays.
#[derive(Clone, Copy)]
pub struct SeatUse {
    pub bays: Bays,
    pub students: Variable,
}

pub struct CityProgram<'a> {
    kinds: &'a Kinds,
    centers: &'a [CenterSeats],
    /// Each has places in `centers`. Its centers have like wings, and so the same bays.
    pub pools: Vec<Vec<usize>>,
    pub categories: Vec<Category>,
    /// By pool and then by category.
    pub placements: Vec<Vec<Placement>>,
    /// For each center, unless it is held or centers are not counted.
    is_used: Vec<Option<Variable>>,
}

impl<'a> CityProgram<'a> {
    /// Adds the city's columns and rows to `milp`.
    pub fn new(mut request: CityRequest<'a>, milp: &mut Milp) -> Self {
        request
            .turned_away
            .retain(|it| it.applicant.rank != UNRANKED);
        for headcount in request.arrivals.iter_mut().chain(&mut request.turned_away) {
            headcount.applicant = request.detail.seen(request.kinds, headcount.applicant);
        }
        let program = Self::with_seats(&request, milp);
        for (place, &guard) in request.detail.guards.iter().enumerate() {
            program.add_guard(guard, place, &request.turned_away, milp);
        }
        if request.counts_centers {
            program.open_better_centers_first(milp);
        }
        if request.detail.level == Level::Exact {
            program.add_rules_of_rating(milp);
        }
        program
    }

    /// Opens the centers at these places, and so many in all at least, where centers are counted.
    pub fn require(&self, places: &[usize], least: u64, milp: &mut Milp) {
        for used in places.iter().filter_map(|&place| self.is_used[place]) {
            milp.rows.push(Expression::from(used).geq(1));
        }
        if least > 0 {
            milp.rows.push(self.opened().geq(least as f64));
        }
    }

    /// The centers that are used and not held.
    pub fn opened(&self) -> Expression {
        self.is_used.iter().flatten().sum()
    }

    pub fn opened_in(&self, solution: &Solution) -> u64 {
        let counted = self.is_used.iter().flatten();
        counted.filter(|&&used| solution.is_set(used)).count() as u64
    }

    /// Whether `solution` lets students into each center.
    pub fn open_centers(&self, solution: &Solution) -> Vec<bool> {
        let is_open = |used: &Option<Variable>| used.is_none_or(|used| solution.is_set(used));
        self.is_used.iter().map(is_open).collect()
    }

    fn pool_centers(&self, pool: usize) -> impl Iterator<Item = &'a CenterSeats> {
        self.pools[pool].iter().map(|&place| &self.centers[place])
    }

    /// It stands for the pool in all but seats and bars.
    pub fn first_center(&self, pool: usize) -> &'a CenterSeats {
        &self.centers[self.pools[pool][0]]
    }

    /// The pool's seats in one bay.
    fn seats(&self, pool: usize, bay: usize) -> f64 {
        let centers = self.pool_centers(pool);
        centers
            .map(|center| f64::from(center.seats.in_bay(bay)))
            .sum()
    }
}

/// The students of some placements who sit in these bays, which are of one shift.
fn load<'p>(placements: impl IntoIterator<Item = &'p Placement>, bays: Bays) -> Expression {
    let uses = placements.into_iter().flat_map(|placement| &placement.uses);
    let in_bays = uses.filter(|seat_use| !(seat_use.bays & bays).is_empty());
    in_bays.map(|seat_use| seat_use.students).sum()
}

fn add_binary(milp: &mut Milp) -> Variable {
    milp.variables.add(good_lp::variable().binary())
}
