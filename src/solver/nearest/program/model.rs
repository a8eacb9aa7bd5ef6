//! The columns and rows of a town's MILP.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable, variable};

use crate::solver::cbc::Milp;
use crate::solver::nearest::score::{Presence, Score, Step};
use crate::solver::nearest::town::{Seating, Town};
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

/// What one school could send to the venues of another.
#[derive(Default)]
struct Visit {
    /// One for each batch.
    batches: Vec<Sum>,
    meters: u32,
}

/// What CBC is asked.
#[derive(Clone, Copy)]
pub struct Question {
    pub step: Step,
    /// The score to beat at `step`.
    pub best: Score,
    /// Each step before this one may be no worse than in `best`.
    pub held_before: Step,
    /// If not, only the linear program is solved, for its bound.
    pub is_whole: bool,
}

pub struct Built {
    pub milp: Milp,
    /// For each way.
    pub columns: Vec<Variable>,
    /// What the fixed students add to the objective.
    pub constant: f64,
}

/// `fixed` are the seatings of those who cannot move, and `ways` all that the others could take.
pub fn build(town: &Town, fixed: &[Seating], ways: &[Seating], question: Question) -> Built {
    let mut model = Model {
        town,
        fixed,
        ways,
        question,
        milp: Milp {
            avoids_probing: true,
            ..Milp::nearly_whole()
        },
        columns: Vec::new(),
        others: Presence::of(town, fixed),
        left: town.seats_left(fixed),
    };
    model.add_seats();
    model.add_claims();
    let constant = model.add_steps();
    Built {
        milp: model.milp,
        columns: model.columns,
        constant,
    }
}

struct Model<'p> {
    town: &'p Town,
    fixed: &'p [Seating],
    ways: &'p [Seating],
    question: Question,
    milp: Milp,
    /// For each way.
    columns: Vec<Variable>,
    others: Presence,
    left: Vec<i64>,
}

/// A step's figure: some columns, and what the fixed students add.
#[derive(Default)]
struct Figure {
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
        let town = self.town;
        let mut by_party: BTreeMap<u32, Expression> = BTreeMap::new();
        let mut by_hall: BTreeMap<usize, Expression> = BTreeMap::new();
        for way in self.ways {
            let column = self.column(way.students);
            self.columns.push(column);
            *by_party.entry(way.party).or_default() += column;
            for shift in way.shifts.iter() {
                *by_hall.entry(town.hall(way.venue, shift)).or_default() += column;
            }
        }
        for (party, seated) in by_party {
            self.milp.rows.push(seated.eq(town.party(party).size));
        }
        for (hall, seated) in by_hall {
            self.milp.rows.push(seated.leq(self.left[hall] as f64));
        }
    }

    /// Rule 5, where it is more than a closed shift.
    fn add_claims(&mut self) {
        let town = self.town;
        // Whether those who yield to a claim hold a seat in a venue and shift.
        let mut is_held: BTreeMap<(usize, u32), BTreeMap<usize, Variable>> = BTreeMap::new();
        for (at, way) in self.ways.iter().enumerate() {
            for &claim in &town.kind(way.party).yields_to {
                if !town.claims[claim].suits[way.venue as usize] {
                    continue;
                }
                let shifts = is_held.entry((claim, way.venue)).or_default();
                for shift in way.shifts.iter() {
                    let held = *shifts.entry(shift).or_insert_with(|| self.column(1));
                    let row = Expression::from(self.columns[at]).leq(held * way.students);
                    self.milp.rows.push(row);
                }
            }
        }
        for ((claim, _), shifts) in is_held {
            let in_doubt: SmallSet = shifts.keys().copied().collect();
            for timetable in timetables(&town.claims[claim].papers).unwrap_or_default() {
                if timetable.is_subset(in_doubt) {
                    let held: Expression = timetable.iter().map(|shift| shifts[&shift]).sum();
                    self.milp.rows.push(held.leq(timetable.len() as u32 - 1));
                }
            }
        }
    }

    /// Holds the earlier steps and sets the objective. Returns the constant that it leaves out.
    fn add_steps(&mut self) -> f64 {
        let Question {
            step,
            best,
            held_before,
            ..
        } = self.question;
        for earlier in [Step::Excess, Step::MutualPairs, Step::SmallBatches] {
            if earlier < held_before {
                let figure = self.figure(earlier);
                let most = best[earlier] as f64 - figure.constant;
                self.milp.rows.push(figure.columns.leq(most));
            }
        }
        let figure = self.figure(step);
        self.milp.objective = figure.columns;
        figure.constant
    }

    fn figure(&mut self, step: Step) -> Figure {
        let fixed = Score::of(self.town, self.fixed);
        let mut figure = Figure {
            columns: Expression::default(),
            constant: fixed[step] as f64,
        };
        match step {
            Step::Excess => self.count_excess(&mut figure),
            Step::MutualPairs => self.count_mutual_pairs(&mut figure),
            Step::SmallBatches => self.count_small_batches(&mut figure),
            Step::Meters => self.count_meters(&mut figure),
        }
        figure
    }

    /// The students who could join each school's batch in each hall.
    fn batches(&self) -> BTreeMap<(u32, usize), Sum> {
        let town = self.town;
        let mut batches: BTreeMap<(u32, usize), Sum> = BTreeMap::new();
        for (way, column) in self.with_columns() {
            let Some(school) = town.party(way.party).school else {
                continue;
            };
            for shift in way.shifts.iter() {
                let hall = town.hall(way.venue, shift);
                let batch = batches.entry((school, hall)).or_default();
                batch.columns += column;
                batch.most = (batch.most + way.students).min(self.left[hall] as u32);
            }
        }
        batches
    }

    /// How many more a batch takes with no more excess.
    fn room(&self, school: u32, hall: usize) -> u32 {
        let most = self.town.schools[school as usize].most;
        most.saturating_sub(self.others.batch(school, hall))
    }

    /// The most that join a batch once the excess is held. The less, the better the bound.
    fn most_joining(&self, school: u32, hall: usize, batch: &Sum) -> u32 {
        let excess = u32::try_from(self.question.best[Step::Excess]).unwrap_or(u32::MAX);
        batch
            .most
            .min(self.room(school, hall).saturating_add(excess))
    }

    fn count_excess(&mut self, figure: &mut Figure) {
        for ((school, hall), batch) in self.batches() {
            let room = self.room(school, hall);
            if batch.most <= room {
                continue;
            }
            let mut within = batch.columns;
            if self.question.best[Step::Excess] > 0 {
                let beyond = self.column(batch.most - room);
                within -= beyond;
                figure.columns += beyond;
            }
            self.milp.rows.push(within.leq(room));
        }
    }

    fn visits(&self) -> BTreeMap<(u32, u32), Visit> {
        let town = self.town;
        let mut visits: BTreeMap<(u32, u32), Visit> = BTreeMap::new();
        for ((school, hall), mut batch) in self.batches() {
            if let Some(host) = town.venues[hall / town.shift_count].host {
                batch.most = self.most_joining(school, hall, &batch);
                visits
                    .entry((school, host))
                    .or_default()
                    .batches
                    .push(batch);
            }
        }
        for way in self.ways {
            let party = town.party(way.party);
            if let Some(visit) = party.school.zip(town.venues[way.venue as usize].host) {
                let meters = town.meters(party, way.venue as usize);
                visits.entry(visit).or_default().meters = meters;
            }
        }
        for &visit in &self.others.visits {
            visits.entry(visit).or_default();
        }
        visits
    }

    fn count_mutual_pairs(&mut self, figure: &mut Figure) {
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
            if self.question.best[Step::MutualPairs] > 0 {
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

    fn count_small_batches(&mut self, figure: &mut Figure) {
        for ((school, hall), batch) in self.batches() {
            let least = self.town.schools[school as usize].least;
            let others = self.others.batch(school, hall);
            if least <= others.max(1) {
                continue;
            }
            let is_small = self.column(1);
            figure.columns += is_small;
            let mut is_used = Expression::from(1);
            if others == 0 {
                is_used = self.column(1).into();
                let room = is_used.clone() * self.most_joining(school, hall, &batch);
                self.milp.rows.push(batch.columns.clone().leq(room));
            } else {
                figure.constant -= 1.0;
            }
            let wanted = (is_used - is_small) * (least - others);
            self.milp.rows.push(batch.columns.geq(wanted));
        }
    }

    fn count_meters(&self, figure: &mut Figure) {
        let town = self.town;
        for (way, column) in self.with_columns() {
            let party = town.party(way.party);
            let meters = town.meters(party, way.venue as usize);
            figure.columns += f64::from(party.weight) * f64::from(meters) * column;
        }
    }
}
