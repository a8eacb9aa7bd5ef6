//! The columns and rows of a subproblem's MILP.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable, variable};

use crate::seats::FreeSeats;
use crate::solver::cbc::Milp;
use crate::solver::nearest::score::{CRITERIA, Criterion, SchoolPresence, Score};
use crate::solver::nearest::subproblem::{Seating, Subproblem};
use crate::solver::timetables::timetables;
use crate::zone::SmallSet;

/// Only this many pairs of schools get rows, the nearest first. To leave some out only relaxes.
const MAX_PAIRS: usize = 2000;

/// Some columns whose sum is at most `most`.
#[derive(Default)]
struct Sum {
    columns: Expression,
    most: u32,
}

/// What one school could send to the centers of another.
#[derive(Default)]
struct PossibleVisit {
    /// One for each batch.
    batches: Vec<Sum>,
    meters: u32,
}

/// What CBC is asked.
#[derive(Clone, Copy)]
pub struct Question {
    pub criterion: Criterion,
    /// The score to beat at `criterion`.
    pub best: Score,
    /// Each criterion before this one may be no worse than in `best`.
    pub held_before: Criterion,
    /// If not, only the linear program is solved, for its bound.
    pub is_whole: bool,
}

pub struct BuiltProgram {
    pub milp: Milp,
    /// For each way.
    pub columns: Vec<Variable>,
    /// What the fixed students add to the objective.
    pub constant: f64,
}

/// `fixed` are the seatings of those who cannot move, and `ways` all that the others could take.
pub fn build(
    subproblem: &Subproblem,
    fixed: &[Seating],
    ways: &[Seating],
    question: Question,
) -> BuiltProgram {
    let mut model = Model {
        subproblem,
        fixed,
        ways,
        question,
        milp: Milp {
            avoids_probing: true,
            ..Milp::nearly_whole()
        },
        columns: Vec::new(),
        others: SchoolPresence::of(subproblem, fixed),
        left: subproblem.seats_left(fixed),
    };
    model.add_seats();
    model.add_claims();
    let constant = model.add_criteria();
    BuiltProgram {
        milp: model.milp,
        columns: model.columns,
        constant,
    }
}

struct Model<'p> {
    subproblem: &'p Subproblem,
    fixed: &'p [Seating],
    ways: &'p [Seating],
    question: Question,
    milp: Milp,
    /// For each way.
    columns: Vec<Variable>,
    others: SchoolPresence,
    left: Vec<FreeSeats>,
}

/// A criterion's figure: some columns, and what the fixed students add.
#[derive(Default)]
struct CriterionSum {
    columns: Expression,
    constant: f64,
}

impl Model<'_> {
    fn column(&mut self, most: u32) -> Variable {
        let column = variable().min(0).max(most);
        let is_whole = self.question.is_whole;
        let column = if is_whole { column.integer() } else { column };
        self.milp.variables.add(column)
    }

    fn with_columns(&self) -> impl Iterator<Item = (&Seating, Variable)> {
        self.ways.iter().zip(self.columns.iter().copied())
    }

    /// Rules 1 and 2.
    fn add_seats(&mut self) {
        let subproblem = self.subproblem;
        let mut by_cluster: BTreeMap<u32, Expression> = BTreeMap::new();
        let mut by_center_shift: BTreeMap<(u32, usize), Expression> = BTreeMap::new();
        let mut by_bay: BTreeMap<(u32, usize), Expression> = BTreeMap::new();
        for way in self.ways {
            let column = self.column(way.students);
            self.columns.push(column);
            *by_cluster.entry(way.cluster).or_default() += column;
            let seats = subproblem.seats(way.center);
            for bay in way.bays.iter() {
                *by_center_shift
                    .entry((way.center, seats.shift_of(bay)))
                    .or_default() += column;
                if seats.wing_count() > 1 {
                    *by_bay.entry((way.center, bay)).or_default() += column;
                }
            }
        }
        for (cluster, seated) in by_cluster {
            self.milp
                .rows
                .push(seated.eq(subproblem.cluster(cluster).size));
        }
        for ((center, shift), seated) in by_center_shift {
            let seats = self.left[center as usize].in_shift(shift);
            self.milp.rows.push(seated.leq(seats));
        }
        for ((center, bay), seated) in by_bay {
            let seats = self.left[center as usize].in_bay(bay);
            self.milp.rows.push(seated.leq(seats));
        }
    }

    /// Rule 5, where it is more than a closed bay: for the claims with several papers.
    fn add_claims(&mut self) {
        let subproblem = self.subproblem;
        // By city, claim and center: whether those below it hold a seat that suits it, in each
        // shift.
        let mut is_held: BTreeMap<(usize, usize, u32), BTreeMap<usize, Variable>> = BTreeMap::new();
        for (at, way) in self.ways.iter().enumerate() {
            let Some(restriction) = subproblem.access(way.cluster).restriction else {
                continue;
            };
            let restriction = &subproblem.restrictions[restriction];
            let center = &subproblem.centers[way.center as usize];
            for (place, claim) in subproblem.cities[restriction.city]
                .claims
                .iter()
                .enumerate()
            {
                if claim.kind.papers.len() == 1 || !claim.priority.is_above(restriction.priority) {
                    continue;
                }
                let shifts = is_held
                    .entry((restriction.city, place, way.center))
                    .or_default();
                let suitable = way.bays & claim.kind.bays(center);
                for shift in center.seats.shifts_of(suitable).iter() {
                    let held = *shifts.entry(shift).or_insert_with(|| self.column(1));
                    let row = Expression::from(self.columns[at]).leq(held * way.students);
                    self.milp.rows.push(row);
                }
            }
        }
        for ((city, claim, _), shifts) in is_held {
            let in_doubt: SmallSet = shifts.keys().copied().collect();
            let papers = &subproblem.cities[city].claims[claim].kind.papers;
            for timetable in timetables(papers).unwrap_or_default() {
                if timetable.is_subset(in_doubt) {
                    let held: Expression = timetable.iter().map(|shift| shifts[&shift]).sum();
                    self.milp.rows.push(held.leq(timetable.len() as u32 - 1));
                }
            }
        }
    }

    /// Holds the earlier criteria and sets the objective. Returns the constant that it leaves out.
    fn add_criteria(&mut self) -> f64 {
        let Question {
            criterion,
            best,
            held_before,
            ..
        } = self.question;
        for earlier in CRITERIA.into_iter().filter(|&it| it < held_before) {
            if earlier != Criterion::Beyond || self.subproblem.has_trip_limits() {
                let figure = self.figure(earlier);
                let most = best[earlier] as f64 - figure.constant;
                self.milp.rows.push(figure.columns.leq(most));
            }
        }
        let figure = self.figure(criterion);
        self.milp.objective = figure.columns;
        figure.constant
    }

    fn figure(&mut self, criterion: Criterion) -> CriterionSum {
        let fixed = Score::of(self.subproblem, self.fixed);
        let mut figure = CriterionSum {
            columns: Expression::default(),
            constant: fixed[criterion] as f64,
        };
        match criterion {
            Criterion::Beyond => self.count_beyond(&mut figure),
            Criterion::Excess => self.count_excess(&mut figure),
            Criterion::MutualPairs => self.count_mutual_pairs(&mut figure),
            Criterion::SmallBatches => self.count_small_batches(&mut figure),
            Criterion::Meters => self.count_meters(&mut figure),
        }
        figure
    }

    /// The students who could join each school's batch in each center and shift.
    fn batches(&self) -> BTreeMap<(u32, usize), Sum> {
        let subproblem = self.subproblem;
        let mut batches: BTreeMap<(u32, usize), Sum> = BTreeMap::new();
        for (way, column) in self.with_columns() {
            let Some(school) = subproblem.cluster(way.cluster).school else {
                continue;
            };
            let seats = &self.left[way.center as usize];
            for shift in seats.shifts_of(way.bays).iter() {
                let center_shift = subproblem.center_shift(way.center, shift);
                let batch = batches.entry((school, center_shift)).or_default();
                batch.columns += column;
                batch.most = (batch.most + way.students).min(seats.in_shift(shift));
            }
        }
        batches
    }

    /// How many more a batch takes with no more excess.
    fn room(&self, school: u32, center_shift: usize) -> u32 {
        let most = self.subproblem.schools[school as usize].most;
        most.saturating_sub(self.others.batch(school, center_shift))
    }

    /// The most that join a batch once the excess is held. The less, the better the bound.
    fn most_joining(&self, school: u32, center_shift: usize, batch: &Sum) -> u32 {
        let excess = u32::try_from(self.question.best[Criterion::Excess]).unwrap_or(u32::MAX);
        batch
            .most
            .min(self.room(school, center_shift).saturating_add(excess))
    }

    fn count_excess(&mut self, figure: &mut CriterionSum) {
        for ((school, center_shift), batch) in self.batches() {
            let room = self.room(school, center_shift);
            if batch.most <= room {
                continue;
            }
            let mut within = batch.columns;
            if self.question.best[Criterion::Excess] > 0 {
                let beyond = self.column(batch.most - room);
                within -= beyond;
                figure.columns += beyond;
            }
            self.milp.rows.push(within.leq(room));
        }
    }

    fn visits(&self) -> BTreeMap<(u32, u32), PossibleVisit> {
        let subproblem = self.subproblem;
        let mut visits: BTreeMap<(u32, u32), PossibleVisit> = BTreeMap::new();
        for ((school, center_shift), mut batch) in self.batches() {
            if let Some(host) = subproblem.locations[center_shift / subproblem.shift_count].host {
                batch.most = self.most_joining(school, center_shift, &batch);
                visits
                    .entry((school, host))
                    .or_default()
                    .batches
                    .push(batch);
            }
        }
        for way in self.ways {
            let cluster = subproblem.cluster(way.cluster);
            if let Some(visit) = cluster
                .school
                .zip(subproblem.locations[way.center as usize].host)
            {
                let meters = subproblem.trip(cluster, way.center as usize).meters;
                visits.entry(visit).or_default().meters = meters;
            }
        }
        for &visit in &self.others.visits {
            visits.entry(visit).or_default();
        }
        visits
    }

    fn count_mutual_pairs(&mut self, figure: &mut CriterionSum) {
        let visits = self.visits();
        let mut pairs = Vec::new();
        for (&(guest, host), there) in &visits {
            if guest < host
                && let Some(back) = visits.get(&(host, guest))
            {
                pairs.push((there.meters + back.meters, [(guest, host), (host, guest)]));
            }
        }
        pairs.sort_unstable();
        for (_, mut sides) in pairs.into_iter().take(MAX_PAIRS) {
            sides.sort_by_key(|side| self.others.visits.contains(side));
            let [first_is_fixed, second_is_fixed] =
                sides.map(|it| self.others.visits.contains(&it));
            if first_is_fixed {
                continue;
            }
            let mut is_mutual = Expression::default();
            if self.question.best[Criterion::MutualPairs] > 0 {
                is_mutual += self.column(1);
                figure.columns += is_mutual.clone();
            }
            let mut takes_place = vec![is_mutual.clone()];
            if !second_is_fixed {
                let first_way = self.column(1);
                takes_place = vec![is_mutual.clone() + first_way, is_mutual + 1 - first_way];
            }
            for (side, takes_place) in sides.iter().zip(takes_place) {
                for batch in &visits[side].batches {
                    let room = takes_place.clone() * batch.most;
                    self.milp.rows.push(batch.columns.clone().leq(room));
                }
            }
        }
    }

    fn count_small_batches(&mut self, figure: &mut CriterionSum) {
        for ((school, center_shift), batch) in self.batches() {
            let least = self.subproblem.schools[school as usize].least;
            let others = self.others.batch(school, center_shift);
            if least <= others.max(1) {
                continue;
            }
            let is_small = self.column(1);
            figure.columns += is_small;
            let mut is_used = Expression::from(1);
            if others == 0 {
                is_used = self.column(1).into();
                let room = is_used.clone() * self.most_joining(school, center_shift, &batch);
                self.milp.rows.push(batch.columns.clone().leq(room));
            } else {
                figure.constant -= 1.0;
            }
            let wanted = (is_used - is_small) * (least - others);
            self.milp.rows.push(batch.columns.geq(wanted));
        }
    }

    fn count_beyond(&self, figure: &mut CriterionSum) {
        let subproblem = self.subproblem;
        for (way, column) in self.with_columns() {
            let cluster = subproblem.cluster(way.cluster);
            if subproblem.trip(cluster, way.center as usize).is_beyond {
                figure.columns += column;
            }
        }
    }

    fn count_meters(&self, figure: &mut CriterionSum) {
        let subproblem = self.subproblem;
        for (way, column) in self.with_columns() {
            let cluster = subproblem.cluster(way.cluster);
            let meters = subproblem.trip(cluster, way.center as usize).meters;
            figure.columns += f64::from(cluster.weight) * f64::from(meters) * column;
        }
    }
}
