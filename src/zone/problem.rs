//! The zone: everything that a board posts to be solved at once.

use super::{
    Allotment, Capacity, CenterIx, Choice, CityIx, Exam, Notes, Options, Position, PriorityBy,
    Profile, RegionIx, Room, Scale, School, SchoolIx, Sittings, SmallSet, Standing, Student,
    Students, canonical,
};

/// With this many times the centers as `alpha`, the center count only breaks ties.
const DEFAULT_ALPHA_PER_CENTER: f64 = 10.0;

/// A valid problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    pub regions: Vec<Region>,
    pub cities: Vec<City>,
    pub centers: Vec<Center>,
    pub schools: Vec<School>,
    pub students: Students,
    pub classes: u32,
    /// Whether the board gave `number_of_classes`, which a revision must then respect.
    pub classes_declared: bool,
    /// Where the board gave scores or times in place of classes.
    pub scale: Option<Scale>,
    pub options: Options,
    /// In a revision, where each student sat in the result that it started from.
    pub previous: Option<Allotment>,
    pub exam: Exam,
    /// In a revision, the shifts, rooms and seat numbers that kept students keep, and those
    /// pinned students whose pin has not changed.
    pub kept_sittings: Sittings,
    /// In a revision that was made while only cities were published.
    pub announcement: Option<Announcement>,
    pub notes: Notes,
}

/// That of a revision which keeps cities and shifts, and deals the centers anew.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Announcement {
    /// Whether students may leave a city or a shift that can no longer hold them.
    pub allows_moves: bool,
    /// Each student's papers and shifts; rooms and seats do not count. With none, any shift does.
    pub sittings: Sittings,
    /// In a bound zone: how far down the classes of those who were told nothing have moved.
    pub class_offset: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub id: String,
    pub name: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct City {
    pub id: String,
    pub position: Option<Position>,
    pub region: Option<RegionIx>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Center {
    pub id: String,
    pub city: CityIx,
    /// The seats in each shift, or in its largest if they differ. [`Center::seats`] reads both.
    pub capacity: u32,
    /// The seats shift by shift. It is empty where one number holds for every shift.
    pub shift_capacities: Vec<u32>,
    /// Shift by shift, the seats that `hold_back` has taken out of the two fields above.
    pub held_back: Vec<u32>,
    pub facilities: SmallSet,
    /// Higher is better, and counts only against the city's other centers.
    pub rating: u32,
    pub name: Option<String>,
    pub position: Option<Position>,
    /// The one that houses it.
    pub school: Option<SchoolIx>,
    /// Tags, of which a student must have one. It is empty where anyone may sit.
    pub only_for: SmallSet,
    pub rooms: Vec<Room>,
    /// What a center with rooms states beside them, if anything. [`Center::count_rooms`] finds its
    /// seats from both.
    pub own_capacity: Option<Capacity>,
}

impl Center {
    pub fn rooms_in_all(centers: &[Self]) -> usize {
        centers.iter().map(|center| center.rooms.len()).sum()
    }

    pub fn seats(&self, shift: usize) -> u32 {
        if self.shift_capacities.is_empty() {
            self.capacity
        } else {
            self.shift_capacities[shift]
        }
    }

    /// Takes away the seats of some of the exam's `shift_count` shifts.
    pub fn close(&mut self, shifts: SmallSet, shift_count: usize) {
        let left = |shift| {
            if shifts.contains(shift) {
                0
            } else {
                self.seats(shift)
            }
        };
        let seats: Vec<u32> = (0..shift_count).map(left).collect();
        if !self.rooms.is_empty() {
            self.own_capacity = Some(Capacity::by_shift(seats.clone()));
        }
        self.set_shift_capacities(seats);
    }

    pub fn set_shift_capacities(&mut self, seats: Vec<u32>) {
        self.capacity = seats.iter().copied().max().unwrap_or(0);
        // A center has one form, and so one hash, however its seats were written.
        self.shift_capacities = if seats.iter().all(|&count| count == self.capacity) {
            Vec::new()
        } else {
            seats
        };
    }
}

impl Zone {
    pub fn profile(&self, student: &Student) -> &Profile {
        self.exam.profile(student.profile)
    }

    pub fn city(&self, city: CityIx) -> &City {
        &self.cities[city.at()]
    }

    pub fn center(&self, center: CenterIx) -> &Center {
        &self.centers[center.at()]
    }

    /// The center's seats in each shift.
    pub fn seats_of(&self, center: &Center) -> impl Iterator<Item = u64> {
        (0..self.exam.shift_count()).map(|shift| center.seats(shift).into())
    }

    /// Each center by its [`canonical`] id.
    pub fn centers_by_id(&self) -> foldhash::HashMap<String, CenterIx> {
        let mut by_id = foldhash::HashMap::default();
        for (center, index) in self.centers.iter().zip(0..) {
            by_id.insert(canonical(&center.id).into_owned(), CenterIx(index));
        }
        by_id
    }

    /// What a student of this class counts for in the objective.
    pub fn weight(&self, class: u32) -> u32 {
        self.classes + 1 - class
    }

    pub fn priority_by(&self) -> Option<PriorityBy> {
        self.scale.as_ref().map(|scale| scale.by)
    }

    /// The score or time that a class stands for, if any.
    #[inline]
    pub fn standing(&self, class: u32) -> Option<Standing> {
        self.scale.as_ref().map(|scale| scale.standing(class))
    }

    /// Gives the students the classes that follow from their `standings`.
    pub fn rank_students(&mut self, by: PriorityBy, standings: &[Standing]) {
        let (scale, classes) = Scale::new(by, standings);
        self.students.classes = classes;
        self.classes = self.students.last_class();
        self.scale = Some(scale);
    }

    /// `number_of_classes`, where a file must state it to be read back as this zone.
    pub fn stated_classes(&self) -> Option<u32> {
        if self.classes_declared || self.students.last_class() != self.classes {
            Some(self.classes)
        } else {
            None
        }
    }

    /// What one point of penalty is worth in centers.
    pub fn alpha(&self) -> f64 {
        let default = DEFAULT_ALPHA_PER_CENTER * self.centers.len().max(1) as f64;
        self.options.alpha.unwrap_or(default)
    }

    /// The seats that pins and kept students take in each center.
    pub fn held_seats(&self) -> Vec<u32> {
        let mut held = vec![0; self.centers.len()];
        for hold in self.students.holds() {
            if let Some(center) = hold.center() {
                held[center.at()] += 1;
            }
        }
        held
    }

    /// How far `city` lies from the closest of the cities ranked best in `choices`.
    pub fn meters_from_best(&self, choices: &[Choice], city: CityIx) -> Option<u32> {
        let best_rank = choices.iter().map(|choice| choice.rank).min()?;
        let there = self.city(city).position?;
        let best = choices.iter().filter(|choice| choice.rank == best_rank);
        let homes = best.filter_map(|choice| self.city(choice.city).position);
        homes.map(|home| home.meters_to(there)).min()
    }
}
