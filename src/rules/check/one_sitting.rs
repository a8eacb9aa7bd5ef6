//! The rules where any student can take any seat, so that the ends of the classes tell all.

use std::cmp::Reverse;

use super::naming::{at, center_name, student_id, student_name};
use super::own_seat;
use crate::rules::cutoffs::{ClassRange, CutoffTable};
use crate::rules::seated::{Seated, everyone};
use crate::rules::shift_loads::ShiftLoads;
use crate::rules::verdict::{Violation, Violations};
use crate::support::wording::quoted;
use crate::zone::{Allotment, CenterIx, CityIx, Zone};

/// All but rule 2.
pub fn check(zone: &Zone, allotment: &Allotment, loads: &ShiftLoads, found: &mut Violations) {
    let mut checker = Checker {
        zone,
        loads,
        cutoffs: CutoffTable::new(zone.cities.len()),
        free_students: vec![None; zone.centers.len()],
        found,
    };
    for seated in everyone(zone, allotment) {
        own_seat::one_center_each(zone, &seated, checker.found);
        // Pinned and kept students stand outside rules 3 to 6.
        if seated.student.is_free() {
            own_seat::listed_cities_only(zone, &seated, checker.found);
            checker.count_free_student(&seated);
        }
    }

    let mut centers: Vec<CenterIx> = (0..zone.centers.len() as u32).map(CenterIx).collect();
    let city_of = |center: CenterIx| zone.center(center).city;
    centers.sort_by_key(|&center| (city_of(center), Reverse(zone.center(center).rating)));
    for of_one_city in centers.chunk_by(|&a, &b| city_of(a) == city_of(b)) {
        checker.priority_for_cities(city_of(of_one_city[0]));
        if !zone.options.seats_by_distance() {
            checker.better_centers_first(of_one_city);
            checker.priority_for_centers(of_one_city);
        }
    }
}

struct Checker<'z> {
    zone: &'z Zone,
    loads: &'z ShiftLoads,
    /// Of the students who are neither pinned nor kept.
    cutoffs: CutoffTable,
    /// Those students in each center.
    free_students: Vec<Option<ClassRange>>,
    found: &'z mut Violations,
}

/// Students whom a city turned away at one rank.
#[derive(Clone, Copy)]
struct Waiting {
    students: ClassRange,
    rank: u32,
}

/// A center with students who are neither pinned nor kept.
#[derive(Clone, Copy)]
struct UsedCenter {
    center: CenterIx,
    students: ClassRange,
}

impl Checker<'_> {
    fn count_free_student(&mut self, seated: &Seated) {
        self.cutoffs.count(seated);
        if let Some(center) = seated.center {
            ClassRange::count(&mut self.free_students[center.at()], &seated.student);
        }
    }

    /// Rule 4. `centers` are one city's, by falling rating.
    fn better_centers_first(&mut self, centers: &[CenterIx]) {
        let zone = self.zone;
        let has_free_seat = |&center: &CenterIx| !self.loads.free_shifts(center).is_empty();
        let Some(vacant) = centers.iter().copied().find(has_free_seat) else {
            return;
        };
        for used in self.used(centers) {
            if zone.center(used.center).rating < zone.center(vacant).rating {
                self.found.add(4, || Violation {
                    message: format!(
                        "Center {} is used while the higher-rated {} has a free seat.",
                        center_name(zone, used.center),
                        center_name(zone, vacant)
                    ),
                    student: student_id(zone, used.students.of_highest_class),
                    ..at(zone, used.center)
                });
            }
        }
    }

    /// Rule 5.
    fn priority_for_cities(&mut self, city: CityIx) {
        let zone = self.zone;
        // The highest class that was turned away at the ranks so far.
        let mut highest: Option<Waiting> = None;
        for cutoff in self.cutoffs.of(city) {
            let rank = cutoff.rank;
            if let Some(students) = cutoff.turned_away
                && highest.is_none_or(|it| students.highest_class < it.students.highest_class)
            {
                highest = Some(Waiting { students, rank });
            }
            if let Some(waiting) = highest
                && let Some(seated) = cutoff.seated
                && waiting.students.highest_class < seated.lowest_class
            {
                let violation = || passed_over(zone, city, waiting, seated, rank);
                self.found.add(5, violation);
            }
        }
    }

    /// Rule 6. `centers` are one city's, by falling rating.
    fn priority_for_centers(&mut self, centers: &[CenterIx]) {
        let zone = self.zone;
        // Of the centers with a higher rating, the one that seats the lowest class.
        let mut lowest_above: Option<UsedCenter> = None;
        for equals in centers.chunk_by(|&a, &b| zone.center(a).rating == zone.center(b).rating) {
            let used = self.used(equals);
            for &worse in &used {
                if let Some(better) = lowest_above
                    && worse.students.highest_class < better.students.lowest_class
                {
                    self.found.add(6, || seated_worse(zone, worse, better));
                }
            }
            let so_far = used.into_iter().chain(lowest_above);
            lowest_above = so_far.max_by_key(|used| used.students.lowest_class);
        }
    }

    fn used(&self, centers: &[CenterIx]) -> Vec<UsedCenter> {
        let mut used = Vec::new();
        for &center in centers {
            if let Some(students) = self.free_students[center.at()] {
                used.push(UsedCenter { center, students });
            }
        }
        used
    }
}

fn passed_over(
    zone: &Zone,
    city: CityIx,
    waiting: Waiting,
    seated: ClassRange,
    seated_rank: u32,
) -> Violation {
    let city = &zone.city(city).id;
    let wronged = waiting.students.of_highest_class;
    let favored = seated.of_lowest_class;
    Violation {
        message: format!(
            "{} turns away student {} (class {}, rank {}) and seats student {} (class {}, rank \
             {seated_rank}).",
            quoted(city),
            student_name(zone, wronged),
            waiting.students.highest_class,
            waiting.rank,
            student_name(zone, favored),
            seated.lowest_class,
        ),
        student: student_id(zone, wronged),
        other_student: student_id(zone, favored),
        city: Some(city.clone()),
        ..Violation::default()
    }
}

fn seated_worse(zone: &Zone, worse: UsedCenter, better: UsedCenter) -> Violation {
    let wronged = worse.students.of_highest_class;
    let favored = better.students.of_lowest_class;
    Violation {
        message: format!(
            "Student {} (class {}) sits in {}, and student {} (class {}) in the higher-rated {}.",
            student_name(zone, wronged),
            worse.students.highest_class,
            center_name(zone, worse.center),
            student_name(zone, favored),
            better.students.lowest_class,
            center_name(zone, better.center)
        ),
        student: student_id(zone, wronged),
        other_student: student_id(zone, favored),
        ..at(zone, worse.center)
    }
}
