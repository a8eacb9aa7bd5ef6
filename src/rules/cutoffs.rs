//! For each city and rank: which classes were seated, and which were turned away.

use serde::Serialize;
use utoipa::ToSchema;

use super::seated::Seated;
use crate::zone::{Choice, CityIx, Standing, Student, Zone};

/// Some students, with the ends of their classes.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[schema(as = Classes)]
pub struct ClassRange {
    pub students: u64,
    /// The class of the highest priority among them: the smallest number.
    pub highest_class: u32,
    pub lowest_class: u32,
    /// That of `highest_class`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub first_standing: Option<Standing>,
    /// That of `lowest_class`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub last_standing: Option<Standing>,
}

impl ClassRange {
    /// Adds a student to a range, which is `None` while it has nobody.
    pub fn count(range: &mut Option<Self>, student: &Student) {
        let range = range.get_or_insert(Self {
            students: 0,
            highest_class: student.class,
            lowest_class: student.class,
            first_standing: None,
            last_standing: None,
        });
        range.students += 1;
        range.highest_class = range.highest_class.min(student.class);
        range.lowest_class = range.lowest_class.max(student.class);
    }
}

/// What became of the students who gave a city this rank and got nothing better.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
pub struct Cutoff {
    pub rank: u32,
    pub seated: Option<ClassRange>,
    pub turned_away: Option<ClassRange>,
}

impl Cutoff {
    /// For a cut-off that is published.
    pub(super) fn add_standings(&mut self, zone: &Zone) {
        for range in self.seated.iter_mut().chain(&mut self.turned_away) {
            range.first_standing = zone.standing(range.highest_class);
            range.last_standing = zone.standing(range.lowest_class);
        }
    }

    pub fn students_seated(&self) -> u64 {
        self.seated.map_or(0, |range| range.students)
    }

    pub fn students_turned_away(&self) -> u64 {
        self.turned_away.map_or(0, |range| range.students)
    }

    pub fn lowest_class_seated(&self) -> Option<u32> {
        self.seated.map(|range| range.lowest_class)
    }

    pub fn highest_class_turned_away(&self) -> Option<u32> {
        self.turned_away.map(|range| range.highest_class)
    }
}

/// Each city's cut-offs, by rising rank.
pub struct CutoffTable {
    by_city: Vec<Vec<Cutoff>>,
}

impl CutoffTable {
    pub fn new(cities: usize) -> Self {
        Self {
            by_city: vec![Vec::new(); cities],
        }
    }

    /// Counts a student in the city that they got, and in each that they ranked above it.
    pub fn count(&mut self, seated: &Seated) {
        if let Some(choice) = seated.choice {
            ClassRange::count(&mut self.entry(choice).seated, &seated.student);
        }
        for choice in seated.turned_away() {
            ClassRange::count(&mut self.entry(choice).turned_away, &seated.student);
        }
    }

    fn entry(&mut self, Choice { city, rank }: Choice) -> &mut Cutoff {
        let cutoffs = &mut self.by_city[city.at()];
        match cutoffs.binary_search_by_key(&rank, |cutoff| cutoff.rank) {
            Ok(place) => &mut cutoffs[place],
            Err(place) => {
                let empty = Cutoff {
                    rank,
                    seated: None,
                    turned_away: None,
                };
                cutoffs.insert(place, empty);
                &mut cutoffs[place]
            }
        }
    }

    pub fn of(&self, city: CityIx) -> &[Cutoff] {
        &self.by_city[city.at()]
    }

    /// The highest class that the city turned away at this rank or a better one.
    pub fn highest_class_waiting(&self, Choice { city, rank }: Choice) -> Option<u32> {
        let cutoffs = self.of(city).iter();
        let as_good = cutoffs.take_while(|cutoff| cutoff.rank <= rank);
        as_good.filter_map(Cutoff::highest_class_turned_away).min()
    }
}
