//! The model of Reddy and Goel, with their variables, scalars and constraint numbers.
//!
//! Their indices are kept too: `s` and `ss` are students, `e` and `ee` centers, `c` a city.

use std::collections::BTreeSet;
use std::time::Instant;

use good_lp::{Constraint, Expression, ProblemVariables, Variable, constraint, variable};

use super::cbc::rate::Rate;
use super::cbc::{Effort, Milp, Solution};
use super::progress::{Event, Progress, Stage};
use super::seating::lottery;
use crate::zone::{Allotment, CenterIx, CityIx, Failure, FailureCode, Proof, StudentIx, Zone};

/// The factor by which `large_value` and `small_value` clear what they must outweigh.
const MARGIN: f64 = 10.0;

const INFEASIBLE: &str = "The rules allow an allotment, but the paper's equations do not: as \
    printed, constraint 3.2 makes every center full that has a lower-rated one in its city. \
    Use the model compact.";

/// Whether constraint 3.2 is in the model. As printed, it forces every `should_be_vacant` to 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Equations {
    AsPrinted,
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "the tests compare it with the compact model")
    )]
    Without3_2,
}

/// The paper's parameters, with rows in an order that does not depend on the file's.
struct Parameters {
    students: Vec<StudentIx>,
    centers: Vec<CenterIx>,
    cities: usize,
    city: Vec<usize>,
    capacity: Vec<f64>,
    rating: Vec<f64>,
    class: Vec<f64>,
    weight: Vec<f64>,
    citywise_preference_table: Vec<Vec<f64>>,
    number_of_centers_in_city_of_this_center: Vec<f64>,
    number_of_preferences_taken: f64,
    large_value: f64,
    small_value: f64,
}

/// One more than the number of distinct values below `value`.
fn dense_rank(value: u32, all: impl Iterator<Item = u32>) -> f64 {
    let below: BTreeSet<u32> = all.filter(|&other| other < value).collect();
    below.len() as f64 + 1.0
}

fn greatest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().copied().fold(1.0, f64::max)
}

impl Parameters {
    fn new(zone: &Zone) -> Self {
        let students = lottery::queue(zone);
        let mut centers: Vec<CenterIx> = (0..zone.centers.len() as u32).map(CenterIx).collect();
        centers.sort_by_key(|&center| &zone.center(center).id);
        let mut cities: Vec<CityIx> = (0..zone.cities.len() as u32).map(CityIx).collect();
        cities.sort_by_key(|&city| &zone.city(city).id);
        let each_center = || centers.iter().map(|&center| zone.center(center));
        let each_student = || students.iter().map(|&student| zone.students.get(student));
        let in_city = |city: CityIx| {
            zone.centers
                .iter()
                .filter(move |center| center.city == city)
        };

        // Seats beyond the students change no answer, and would push small_value under CBC's
        // tolerance.
        let capacity: Vec<f64> = each_center()
            .map(|e| e.capacity.min(students.len() as u32 + 1).into())
            .collect();
        // The big-M of 6.1 needs ratings from 1 to the city's number of centers.
        let rating = each_center()
            .map(|e| dense_rank(e.rating, in_city(e.city).map(|ee| ee.rating)))
            .collect();
        // 6.3 needs only the order of the classes.
        let class: Vec<f64> = each_student()
            .map(|s| dense_rank(s.class, each_student().map(|ss| ss.class)))
            .collect();
        let table: Vec<Vec<f64>> = each_student()
            .map(|s| {
                cities
                    .iter()
                    .map(|&c| s.rank_of(c).unwrap_or(0).into())
                    .collect()
            })
            .collect();
        let neighbors: Vec<f64> = each_center()
            .map(|e| in_city(e.city).count() as f64)
            .collect();
        let preferences_taken = greatest(table.iter().flatten());
        let large_value = greatest(&capacity)
            .max(MARGIN * preferences_taken)
            .max(MARGIN * greatest(&neighbors));
        let largest_term = greatest(&capacity).max(greatest(&neighbors) * greatest(&class));
        Self {
            large_value,
            small_value: 1.0 / (MARGIN * largest_term),
            city: each_center()
                .map(|e| cities.iter().take_while(|&&city| city != e.city).count())
                .collect(),
            weight: each_student()
                .map(|s| zone.weight(s.class).into())
                .collect(),
            cities: cities.len(),
            students,
            centers,
            capacity,
            rating,
            class,
            citywise_preference_table: table,
            number_of_centers_in_city_of_this_center: neighbors,
            number_of_preferences_taken: preferences_taken,
        }
    }

    fn total_weight(&self) -> f64 {
        self.weight.iter().sum()
    }

    fn center_vs_city(&self, e: usize, c: usize) -> f64 {
        f64::from(self.city[e] == c)
    }

    fn center_vs_center_superiority(&self, e: usize, ee: usize) -> f64 {
        f64::from(self.city[e] == self.city[ee] && self.rating[e] > self.rating[ee])
    }

    fn city_class_preference_comparison(&self, s: usize, ss: usize, c: usize) -> f64 {
        let table = &self.citywise_preference_table;
        f64::from(
            0.0 < table[s][c] && table[s][c] <= table[ss][c] && self.class[s] < self.class[ss],
        )
    }
}

/// The paper's variables, over its parameters `p`.
struct IntegerProgram {
    p: Parameters,
    student_vs_allotted_center: Vec<Vec<Variable>>,
    student_vs_allotted_city: Vec<Vec<Variable>>,
    student_vs_allotted_city_center: Vec<Vec<Vec<Variable>>>,
    number_of_centers_in_use: Variable,
    is_center_in_use: Vec<Variable>,
    should_be_vacant: Vec<Variable>,
    preference_city_allotted: Vec<Variable>,
    rating_center_allotted: Vec<Variable>,
}

fn pairs(first: usize, second: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..first).flat_map(move |a| (0..second).map(move |b| (a, b)))
}

fn triples(
    first: usize,
    second: usize,
    third: usize,
) -> impl Iterator<Item = (usize, usize, usize)> {
    pairs(first, second).flat_map(move |(a, b)| (0..third).map(move |c| (a, b, c)))
}

impl IntegerProgram {
    fn new(p: Parameters, variables: &mut ProblemVariables) -> Self {
        let students = p.students.len();
        let centers = p.centers.len();
        let cities = p.cities;
        let positive = || variable().integer().min(1);
        let mut binaries = |rows: usize, columns: usize| -> Vec<Vec<Variable>> {
            (0..rows)
                .map(|_| variables.add_vector(variable().binary(), columns))
                .collect()
        };
        Self {
            p,
            student_vs_allotted_center: binaries(students, centers),
            student_vs_allotted_city: binaries(students, cities),
            student_vs_allotted_city_center: (0..students)
                .map(|_| binaries(cities, centers))
                .collect(),
            number_of_centers_in_use: variables.add(variable().integer().min(0)),
            is_center_in_use: variables.add_vector(variable().binary(), centers),
            should_be_vacant: variables.add_vector(variable().binary(), centers),
            preference_city_allotted: variables.add_vector(positive(), students),
            rating_center_allotted: variables.add_vector(positive(), students),
        }
    }

    fn constraints(&self, equations: Equations) -> Vec<Constraint> {
        let students = self.p.students.len();
        let centers = self.p.centers.len();
        let cities = self.p.cities;
        let mut rows = Vec::new();
        rows.extend((0..students).map(|s| self.constraint_1(s)));
        rows.extend((0..centers).map(|e| self.constraint_2(e)));
        rows.extend(pairs(centers, centers).map(|(e, ee)| self.constraint_3_1(e, ee)));
        if equations == Equations::AsPrinted {
            rows.extend(pairs(centers, centers).map(|(e, ee)| self.constraint_3_2(e, ee)));
        }
        rows.extend((0..centers).map(|e| self.constraint_3_3(e)));
        rows.extend(
            triples(students, cities, centers).map(|(s, c, e)| self.constraint_4_1(s, c, e)),
        );
        rows.extend(
            triples(students, cities, centers).map(|(s, c, e)| self.constraint_4_2(s, c, e)),
        );
        rows.extend(pairs(students, cities).map(|(s, c)| self.constraint_4_3(s, c)));
        rows.extend(pairs(students, cities).map(|(s, c)| self.constraint_5_1(s, c)));
        rows.extend(pairs(students, cities).map(|(s, c)| self.constraint_5_2(s, c)));
        rows.extend(
            triples(students, students, cities).map(|(s, ss, c)| self.constraint_5_3(s, ss, c)),
        );
        rows.extend(pairs(students, centers).map(|(s, e)| self.constraint_6_1(s, e)));
        rows.extend(pairs(students, centers).map(|(s, e)| self.constraint_6_2(s, e)));
        rows.extend(
            triples(students, students, cities).map(|(s, ss, c)| self.constraint_6_3(s, ss, c)),
        );
        rows.extend((0..centers).map(|e| self.constraint_7_1(e)));
        rows.extend((0..centers).map(|e| self.constraint_7_2(e)));
        rows.push(self.constraint_7_3());
        rows
    }

    fn allotted_to(&self, e: usize) -> Expression {
        self.student_vs_allotted_center
            .iter()
            .map(|centers| centers[e])
            .sum()
    }

    /// The right side of 3.2 and the left side of 3.1.
    fn vacancy_and_superiority(&self, e: usize, ee: usize) -> Expression {
        self.p.small_value * (self.p.capacity[e] - self.allotted_to(e))
            + self.p.center_vs_center_superiority(e, ee)
    }

    /// The left side of 4.1 and the right side of 4.2.
    fn center_and_city(&self, s: usize, c: usize, e: usize) -> Expression {
        self.student_vs_allotted_center[s][e] + self.p.center_vs_city(e, c) - 1
    }

    /// The left side of 5.1 and the right side of 5.2.
    fn preference_if_allotted(&self, s: usize, c: usize) -> Expression {
        self.p.citywise_preference_table[s][c]
            + self.p.number_of_preferences_taken * (self.student_vs_allotted_city[s][c] - 1)
    }

    /// The left side of 6.1 and the right side of 6.2.
    fn rating_if_allotted(&self, s: usize, e: usize) -> Expression {
        self.p.rating[e]
            + self.p.number_of_centers_in_city_of_this_center[e]
                * (self.student_vs_allotted_center[s][e] - 1)
    }

    fn constraint_1(&self, s: usize) -> Constraint {
        constraint!(
            self.student_vs_allotted_center[s]
                .iter()
                .sum::<Expression>()
                == 1
        )
    }

    fn constraint_2(&self, e: usize) -> Constraint {
        constraint!(self.allotted_to(e) <= self.p.capacity[e])
    }

    fn constraint_3_1(&self, e: usize, ee: usize) -> Constraint {
        constraint!(self.vacancy_and_superiority(e, ee) <= self.should_be_vacant[ee] + 1)
    }

    fn constraint_3_2(&self, e: usize, ee: usize) -> Constraint {
        constraint!(
            (1.0 + self.p.small_value) * self.should_be_vacant[ee]
                <= self.vacancy_and_superiority(e, ee)
        )
    }

    fn constraint_3_3(&self, e: usize) -> Constraint {
        constraint!(self.allotted_to(e) <= (1 - self.should_be_vacant[e]) * self.p.large_value)
    }

    fn constraint_4_1(&self, s: usize, c: usize, e: usize) -> Constraint {
        constraint!(self.center_and_city(s, c, e) <= self.student_vs_allotted_city_center[s][c][e])
    }

    fn constraint_4_2(&self, s: usize, c: usize, e: usize) -> Constraint {
        constraint!(
            self.student_vs_allotted_city_center[s][c][e] * 2 - 1 <= self.center_and_city(s, c, e)
        )
    }

    fn constraint_4_3(&self, s: usize, c: usize) -> Constraint {
        constraint!(
            self.student_vs_allotted_city[s][c]
                == self.student_vs_allotted_city_center[s][c]
                    .iter()
                    .sum::<Expression>()
        )
    }

    fn constraint_5_1(&self, s: usize, c: usize) -> Constraint {
        constraint!(self.preference_if_allotted(s, c) <= self.preference_city_allotted[s])
    }

    fn constraint_5_2(&self, s: usize, c: usize) -> Constraint {
        let relaxed = self.preference_city_allotted[s]
            + (self.student_vs_allotted_city[s][c] - 1) * self.p.large_value;
        constraint!(relaxed <= self.preference_if_allotted(s, c))
    }

    fn constraint_5_3(&self, s: usize, ss: usize, c: usize) -> Constraint {
        let p = &self.p;
        let city = &self.student_vs_allotted_city;
        let worse = 0.1 * (self.preference_city_allotted[s] - p.citywise_preference_table[s][c])
            / p.number_of_preferences_taken;
        constraint!(
            worse + p.city_class_preference_comparison(s, ss, c) - city[s][c] + city[ss][c] <= 2
        )
    }

    fn constraint_6_1(&self, s: usize, e: usize) -> Constraint {
        constraint!(self.rating_if_allotted(s, e) <= self.rating_center_allotted[s])
    }

    fn constraint_6_2(&self, s: usize, e: usize) -> Constraint {
        let relaxed = self.rating_center_allotted[s]
            + (self.student_vs_allotted_center[s][e] - 1) * self.p.large_value;
        constraint!(relaxed <= self.rating_if_allotted(s, e))
    }

    fn constraint_6_3(&self, s: usize, ss: usize, c: usize) -> Constraint {
        let p = &self.p;
        let city = &self.student_vs_allotted_city;
        let rating = &self.rating_center_allotted;
        constraint!(
            (p.class[ss] - p.class[s]) * (rating[ss] - rating[s]) * p.small_value
                + city[s][c]
                + city[ss][c]
                <= 2
        )
    }

    fn constraint_7_1(&self, e: usize) -> Constraint {
        constraint!(self.allotted_to(e) <= self.is_center_in_use[e] * self.p.large_value)
    }

    fn constraint_7_2(&self, e: usize) -> Constraint {
        constraint!(self.is_center_in_use[e] <= self.allotted_to(e))
    }

    fn constraint_7_3(&self) -> Constraint {
        constraint!(
            self.number_of_centers_in_use == self.is_center_in_use.iter().sum::<Expression>()
        )
    }

    /// In the units of `rate`. The constant, from the "- 1" of each preference, is left out.
    fn objective(&self, rate: Rate) -> Expression {
        let ranks = self.preference_city_allotted.iter().zip(&self.p.weight);
        let preferences: Expression = ranks.map(|(&rank, &weight)| weight * rank).sum();
        rate.center * self.number_of_centers_in_use + rate.penalty * preferences
    }

    fn allotment(&self, solution: &Solution) -> Allotment {
        let p = &self.p;
        let mut allotment = Allotment::nobody(p.students.len());
        for (s, e) in pairs(p.students.len(), p.centers.len()) {
            if solution.is_set(self.student_vs_allotted_center[s][e]) {
                allotment.assign(p.students[s], p.centers[e]);
            }
        }
        allotment
    }

    /// What CBC's `bound` on [`Self::objective`] proves about its solution.
    fn proof(&self, solution: &Solution, bound: f64, rate: Rate, alpha: f64) -> Proof {
        let centers = solution.integer(self.number_of_centers_in_use);
        let ranks = self.preference_city_allotted.iter().zip(&self.p.weight);
        let penalty: f64 = ranks
            .map(|(&rank, weight)| (solution.integer(rank) - 1.0) * weight)
            .sum();
        let preferences = penalty + self.p.total_weight();
        let units = rate.center * centers + rate.penalty * preferences - bound;
        let optimal = units <= 0.0;
        let gap = if optimal { 0.0 } else { rate.fall(units) };
        Proof {
            optimal,
            objective_bound: (centers + alpha * penalty - gap).max(0.0),
            unallotted_weight_bound: 0,
            want_of_seats: None,
            meters_bound: 0,
        }
    }
}

/// Reports the best allotment that the equations allow, unless time runs out before the first.
pub fn solve(
    zone: &Zone,
    equations: Equations,
    deadline: Instant,
    listen: &mut impl FnMut(Event),
) -> Result<(), Failure> {
    let progress = Progress {
        stage: Stage::ReddyGoel,
        ..Progress::default()
    };
    listen(Event::Progress(progress));

    let p = Parameters::new(zone);
    let max_penalty = p.total_weight() * p.number_of_preferences_taken;
    let rate = Rate::new(zone.alpha(), p.centers.len() as f64, max_penalty);
    let mut variables = ProblemVariables::new();
    let program = IntegerProgram::new(p, &mut variables);
    let milp = Milp {
        is_nearly_whole: false,
        avoids_probing: false,
        variables,
        objective: program.objective(rate),
        rows: program.constraints(equations),
    };
    let effort = Effort {
        deadline,
        max_branches: None,
    };
    let answer = milp.solve(None, effort);

    if let Some(solution) = answer.solution {
        listen(Event::Allotment(program.allotment(&solution)));
        let proof = program.proof(&solution, answer.bound, rate, zone.alpha());
        listen(Event::Progress(Progress { proof, ..progress }));
    } else if answer.finished {
        return Err(Failure::new(FailureCode::Infeasible, INFEASIBLE));
    }
    Ok(())
}
