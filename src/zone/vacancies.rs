//! The free seats of each center and shift, for giving seats one by one before a zone is solved.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::{CenterIx, CityIx, ShiftTable, SmallSet, Student, Zone, timetable_within};

/// A center, and the shifts in which one student takes a seat of it.
#[derive(Clone, Copy)]
pub struct Place {
    pub center: CenterIx,
    pub timetable: SmallSet,
}

pub struct Vacancies {
    /// By center and then by shift. It is below 0 where seats that are set aside are in use.
    free: Vec<Vec<i64>>,
    /// Each city's centers, by falling rating and then by id.
    by_city: Vec<Vec<CenterIx>>,
}

impl Vacancies {
    /// What pinned and kept students leave.
    pub fn after_holds(zone: &Zone) -> Self {
        let seats = |center| zone.seats_of(center).map(|seats| seats as i64).collect();
        let mut vacancies = Self {
            free: zone.centers.iter().map(seats).collect(),
            by_city: centers_by_city(zone),
        };
        let mut without_shifts = vec![Vec::new(); zone.centers.len()];
        for student in zone.students.iter() {
            if let Some(place) = Place::kept_by(zone, &student) {
                vacancies.change(place, -1);
            } else if let Some(center) = student.hold.center() {
                without_shifts[center.at()].push(student);
            }
        }
        for (students, center) in without_shifts.iter().zip(0..) {
            vacancies.fit(zone, CenterIx(center), students);
        }
        vacancies
    }

    /// Takes seats for as many of the students as there is a way to.
    fn fit(&mut self, zone: &Zone, center: CenterIx, students: &[Student]) {
        let shifts = 0..zone.exam.shift_count();
        let mut table = ShiftTable::new(shifts.map(|shift| self.free(center, shift).into()));
        let held_in = |student| zone.exam.held_in(zone.profile(student));
        let mut all_papers: Vec<Vec<SmallSet>> = students.iter().map(held_in).collect();
        // The order of rows must not decide the shifts.
        all_papers.sort_by_cached_key(|papers| Vec::from_iter(papers.iter().map(|it| it.0)));
        let mut admitted = Vec::new();
        for papers in &all_papers {
            let cohort = table.cohort(papers);
            if table.admit(cohort) {
                admitted.push(cohort);
            }
        }
        for cohort in admitted {
            let timetable = table.draw(cohort, 0);
            self.change(Place { center, timetable }, -1);
        }
    }

    pub fn free(&self, center: CenterIx, shift: usize) -> u32 {
        self.free[center.at()][shift].max(0) as u32
    }

    pub fn has_room(&self, city: CityIx) -> bool {
        let mut centers = self.by_city[city.at()].iter();
        centers.any(|center| self.free[center.at()].iter().any(|&free| free > 0))
    }

    /// Takes seats for the student in the city's best or nearest center that suits them and has
    /// room.
    pub fn take(&mut self, zone: &Zone, student: &Student, city: CityIx) -> Option<Place> {
        let profile = zone.profile(student);
        let papers = zone.exam.held_in(profile);
        let mut centers = Cow::from(&self.by_city[city.at()]);
        if zone.options.seats_by_distance() {
            centers
                .to_mut()
                .sort_by_cached_key(|&center| zone.meters_from_home(student, center));
        }
        for center in centers.iter().copied() {
            if zone.suits(profile, center)
                && let Some(timetable) = self.roomiest_timetable(center, &papers)
            {
                let place = Place { center, timetable };
                self.change(place, -1);
                return Some(place);
            }
        }
        None
    }

    /// The emptiest shifts go first, which leaves the most ways for later students.
    fn roomiest_timetable(&self, center: CenterIx, papers: &[SmallSet]) -> Option<SmallSet> {
        let free = &self.free[center.at()];
        let mut shifts: Vec<usize> = (0..free.len()).filter(|&shift| free[shift] > 0).collect();
        shifts.sort_by_key(|&shift| Reverse(free[shift]));
        let mut open = SmallSet::EMPTY;
        for shift in shifts {
            open = open.with(shift);
            if let Some(timetable) = timetable_within(papers, open) {
                return Some(timetable);
            }
        }
        None
    }

    pub fn give_back(&mut self, place: Place) {
        self.change(place, 1);
    }

    /// From here on, the seats that `hold_back` asks for are not given.
    pub fn set_aside_held_back(&mut self, zone: &Zone) {
        let Some(hold_back) = zone.options.hold_back else {
            return;
        };
        for (center, free) in zone.centers.iter().zip(&mut self.free) {
            for (shift, free) in free.iter_mut().enumerate() {
                *free -= i64::from(hold_back.of(center.seats(shift)));
            }
        }
    }

    fn change(&mut self, place: Place, seats: i64) {
        for shift in place.timetable.iter() {
            self.free[place.center.at()][shift] += seats;
        }
    }
}

impl Place {
    /// That of a pinned or kept student, unless their shifts are still to be chosen.
    pub fn kept_by(zone: &Zone, student: &Student) -> Option<Self> {
        let center = student.hold.center()?;
        let timetable = if zone.exam.has_shifts() {
            let sittings = zone.kept_sittings.of(student.index).iter();
            sittings.map(|sitting| sitting.shift as usize).collect()
        } else {
            zone.exam.all_shifts()
        };
        (!timetable.is_empty()).then_some(Self { center, timetable })
    }
}

fn centers_by_city(zone: &Zone) -> Vec<Vec<CenterIx>> {
    let mut by_city = vec![Vec::new(); zone.cities.len()];
    for (center, index) in zone.centers.iter().zip(0..) {
        by_city[center.city.at()].push(CenterIx(index));
    }
    for centers in &mut by_city {
        centers.sort_by_key(|&at| (Reverse(zone.rating(zone.center(at))), &zone.center(at).id));
    }
    by_city
}
