//! The order in which a student tries a city's centers: by falling rating, or by rising distance.
//!
//! A center that has refused one student is closed to all of their kind, so that no search spends
//! time on it again. The work for a student then hardly grows with the number of centers.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use crate::seats::{Bars, Features, Kind};
use crate::zone::{CenterIx, CityIx, Nearby, Position, SchoolIx, Student, Zone};

/// The trees of all kinds together hold no more centers than this.
const MAX_REMEMBERED_CENTERS: usize = 1 << 20;
/// Where distance does not count, all centers and students are here, and tolls alone decide.
const ONE_PLACE: Position = Position {
    latitude: 0.0,
    longitude: 0.0,
};

/// The zone's profiles without their barred centers, each once.
pub struct Kinds {
    all: Vec<Kind>,
    of_profile: Vec<usize>,
}

impl Kinds {
    pub fn new(zone: &Zone, features: &Features) -> Self {
        let mut all = Vec::new();
        let mut places = HashMap::default();
        let mut of_profile = Vec::new();
        for profile in &zone.exam.profiles {
            let mut papers = zone.exam.held_in(profile);
            papers.sort_unstable();
            let kind = Kind {
                papers,
                needs: features.needs(profile),
                bars: Bars::None,
            };
            of_profile.push(*places.entry(kind).or_insert_with_key(|kind| {
                all.push(kind.clone());
                all.len() - 1
            }));
        }
        Self { all, of_profile }
    }

    pub fn place_of(&self, student: &Student) -> usize {
        self.of_profile[student.profile.at()]
    }

    pub fn of(&self, student: &Student) -> &Kind {
        &self.all[self.place_of(student)]
    }
}

pub fn is_barred(zone: &Zone, student: &Student, center: CenterIx) -> bool {
    let barred = &zone.profile(student).barred_centers;
    barred.binary_search(&center).is_ok()
}

struct CityCenters {
    /// By falling rating and then by id. Trees know a center by its place here.
    centers: Vec<CenterIx>,
    all: Nearby,
    /// By kind, those that have not refused it.
    open: HashMap<usize, Nearby>,
    /// Where a student with no home is taken to live.
    middle: Position,
}

impl CityCenters {
    fn new(zone: &Zone, centers: Vec<CenterIx>) -> Self {
        let position = |&center: &CenterIx| {
            if zone.options.seats_by_distance() {
                return zone.center(center).position;
            }
            Some(ONE_PLACE)
        };
        let mut all = Nearby::new(centers.iter().map(position));
        for place in 0..centers.len() {
            all.set_toll(place, Some(toll(zone, place)));
        }
        let mut known: Vec<Position> = centers.iter().filter_map(position).collect();
        if known.is_empty() {
            known.push(ONE_PLACE);
        }
        Self {
            centers,
            all,
            open: HashMap::default(),
            middle: Position::median(&known),
        }
    }

    fn start_of(&self, zone: &Zone, student: &Student) -> Position {
        let home = zone.home(student);
        let home = home.filter(|_| zone.options.seats_by_distance());
        home.unwrap_or(self.middle)
    }
}

fn toll(zone: &Zone, place: usize) -> i128 {
    if zone.options.seats_by_distance() {
        return 0;
    }
    place as i128
}

pub struct CenterOrder<'z> {
    zone: &'z Zone,
    kinds: &'z Kinds,
    cities: Vec<CityCenters>,
    /// Each center's place in its city.
    places: Vec<usize>,
    remembered_centers: usize,
    batches: Batches<'z>,
    /// The schools that have reached their limit in each center of a city that is open to a kind.
    at_limit: HashSet<(SchoolIx, CityIx, usize)>,
}

impl<'z> CenterOrder<'z> {
    /// Pinned and kept students count toward their schools' limits.
    pub fn new(zone: &'z Zone, kinds: &'z Kinds) -> Self {
        let mut ranked: Vec<CenterIx> = (0..zone.centers.len() as u32).map(CenterIx).collect();
        ranked.sort_by_key(|&at| (Reverse(zone.rating(zone.center(at))), &zone.center(at).id));
        let mut by_city = vec![Vec::new(); zone.cities.len()];
        let mut places = vec![0; zone.centers.len()];
        for center in ranked {
            let centers = &mut by_city[zone.center(center).city.at()];
            places[center.at()] = centers.len();
            centers.push(center);
        }
        let seats = HashMap::default();
        let mut batches = Batches { zone, seats };
        for student in zone.students.iter() {
            if let Some(center) = student.hold.center() {
                batches.count(&student, center, 1);
            }
        }
        let cities = by_city.into_iter().map(|it| CityCenters::new(zone, it));
        Self {
            zone,
            kinds,
            cities: cities.collect(),
            places,
            remembered_centers: 0,
            batches,
            at_limit: HashSet::default(),
        }
    }

    /// By falling rating.
    pub fn centers_of(&self, city: CityIx) -> &[CenterIx] {
        &self.cities[city.at()].centers
    }

    /// The first few in the student's order that are wanted, be they full or not.
    pub fn first_few(
        &self,
        student: &Student,
        city: CityIx,
        count: usize,
        is_wanted: impl Fn(CenterIx) -> bool,
    ) -> Vec<CenterIx> {
        let city = &self.cities[city.at()];
        let from = city.start_of(self.zone, student);
        let is_wanted = |place: usize, _| is_wanted(city.centers[place]);
        let found = city.all.nearest(from, count, is_wanted).into_iter();
        found.map(|(_, place)| city.centers[place]).collect()
    }

    /// The first center in the student's order that is not barred to them and `accepts` their kind.
    pub fn choose(
        &mut self,
        student: &Student,
        city: CityIx,
        mut accepts: impl FnMut(CenterIx, &Kind) -> bool,
    ) -> Option<CenterIx> {
        let kind = self.kinds.place_of(student);
        self.remember(city, kind);
        loop {
            let place = self.first_open(student, city, kind)?;
            let city = &mut self.cities[city.at()];
            if accepts(city.centers[place], self.kinds.of(student)) {
                return Some(city.centers[place]);
            }
            city.open.get_mut(&kind)?.set_toll(place, None);
        }
    }

    pub fn note_arrival(&mut self, student: &Student, center: CenterIx) {
        self.batches.count(student, center, 1);
    }

    /// Opens the center to every kind again.
    pub fn note_departure(&mut self, student: &Student, center: CenterIx) {
        self.batches.count(student, center, -1);
        let place = self.places[center.at()];
        let city = &mut self.cities[self.zone.center(center).city.at()];
        for tree in city.open.values_mut() {
            tree.set_toll(place, Some(toll(self.zone, place)));
        }
    }

    /// Gives the kind a tree in this city.
    fn remember(&mut self, city: CityIx, kind: usize) {
        if self.cities[city.at()].open.contains_key(&kind) {
            return;
        }
        if self.remembered_centers > MAX_REMEMBERED_CENTERS {
            self.cities.iter_mut().for_each(|city| city.open.clear());
            self.remembered_centers = 0;
        }
        let city = &mut self.cities[city.at()];
        self.remembered_centers += city.centers.len();
        city.open.insert(kind, city.all.clone());
    }

    /// A student goes farther to heed `max_per_center`, unless that alone passes `max_trip_km`.
    fn first_open(&mut self, student: &Student, index: CityIx, kind: usize) -> Option<usize> {
        let (zone, city) = (self.zone, &self.cities[index.at()]);
        let (tree, from) = (city.open.get(&kind)?, city.start_of(zone, student));
        let may_enter = |place: usize| !is_barred(zone, student, city.centers[place]);
        let (meters, first) = tree.nearest(from, 1, |place, _| may_enter(place)).pop()?;

        let kind_of_student = self.kinds.of(student);
        let heeds_limit = |place: usize| {
            let center = city.centers[place];
            self.batches.has_room(student, kind_of_student, center)
        };
        let Some(school) = student.school.filter(|_| !heeds_limit(first)) else {
            return Some(first);
        };
        if self.at_limit.contains(&(school, index, kind)) {
            return Some(first);
        }
        let is_wanted = |place, _| may_enter(place) && heeds_limit(place);
        let Some((farther, other)) = tree.nearest(from, 1, is_wanted).pop() else {
            self.at_limit.insert((school, index, kind));
            return Some(first);
        };
        let max_trip = zone.home(student).and(zone.max_trip_meters(student));
        if max_trip.is_some_and(|max| meters <= max && farther > max) {
            return Some(first);
        }
        Some(other)
    }
}

/// The seats that each school with a `max_per_center` takes in each center, in all shifts together.
struct Batches<'z> {
    zone: &'z Zone,
    seats: HashMap<(SchoolIx, CenterIx), i64>,
}

impl Batches<'_> {
    fn limit_of(&self, student: &Student) -> Option<(SchoolIx, u32)> {
        let school = student.school?;
        let limit = self.zone.school(school).max_per_center?;
        let is_heeded = self.zone.options.seats_by_distance();
        is_heeded.then_some((school, limit))
    }

    fn count(&mut self, student: &Student, center: CenterIx, students: i64) {
        if let Some((school, _)) = self.limit_of(student) {
            let papers = self.zone.profile(student).papers.len() as i64;
            *self.seats.entry((school, center)).or_default() += students * papers;
        }
    }

    /// The limit holds for each shift, and the solver deals the shifts later.
    fn has_room(&self, student: &Student, kind: &Kind, center: CenterIx) -> bool {
        let Some((school, limit)) = self.limit_of(student) else {
            return true;
        };
        let has_seats = |&shift: &usize| self.zone.center(center).seats(shift) > 0;
        let shifts = kind.shifts().iter().filter(has_seats).count() as i64;
        let taken = self.seats.get(&(school, center)).copied().unwrap_or(0);
        taken + kind.papers.len() as i64 <= shifts * i64::from(limit)
    }
}
