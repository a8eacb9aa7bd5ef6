//! Lifelike zones of any size, from a seed.
//!
//! A few large cities and many small ones lie in clusters. A student's first choice is their home,
//! and later choices favor large cities nearby.

use fastrand::Rng;

use super::{
    Center, Choice, City, CityIx, Exam, Notes, Options, Position, Sittings, SmallSet, Student,
    Students, Zone,
};

const STUDENTS_PER_CITY: usize = 4_500;
/// The standard deviation of the logarithm of a city's size.
const CITY_SIZE_SPREAD: f64 = 1.1;
const TYPICAL_CENTER_SEATS: f64 = 550.0;
/// The standard deviation of the logarithm of a center's seats.
const CENTER_SIZE_SPREAD: f64 = 0.4;
const BEST_RATING: u32 = 3;
/// Disabled women, disabled men, women and men: the four classes of Reddy and Goel.
const CLASS_SHARES: [f64; 4] = [0.002, 0.003, 0.445, 0.55];

/// The middle of the map, in central India.
const MIDDLE: Position = Position {
    latitude: 22.0,
    longitude: 79.0,
};
/// The side of the square that each city adds to the map.
const DEGREES_PER_CITY: f64 = 0.9;
const MAX_MAP_DEGREES: f64 = 40.0;
const CITIES_PER_CLUSTER: usize = 12;
/// Later choices come from at least this many of the nearest cities.
const MIN_NEIGHBORS: usize = 12;
/// Every trip feels this much longer than it is, so that the nearest city does not take all.
const TRIP_OVERHEAD_KM: f64 = 30.0;

/// What to generate.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub students: usize,
    pub seed: u64,
    pub choices: usize,
    pub classes: u32,
    /// Seats beyond the students, as a share of them.
    pub spare: f64,
    /// How far a city's demand strays from its seats.
    pub skew: f64,
}

/// Draws places in proportion to their weights.
struct Urn {
    running_totals: Vec<f64>,
}

impl Urn {
    fn new(weights: impl IntoIterator<Item = f64>) -> Self {
        let mut running_totals = Vec::new();
        let mut total = 0.0;
        for weight in weights {
            total += weight;
            running_totals.push(total);
        }
        Self { running_totals }
    }

    fn draw(&self, rng: &mut Rng) -> usize {
        let last = self.running_totals.len() - 1;
        let point = rng.f64() * self.running_totals[last];
        let place = self.running_totals.partition_point(|&total| total <= point);
        place.min(last)
    }
}

/// A standard normal draw, by the Box-Muller transform.
fn normal(rng: &mut Rng) -> f64 {
    let radius = (-2.0 * (1.0 - rng.f64()).ln()).sqrt();
    radius * (std::f64::consts::TAU * rng.f64()).cos()
}

fn log_normal(spread: f64, rng: &mut Rng) -> f64 {
    (spread * normal(rng)).exp()
}

pub fn generate(recipe: &Recipe) -> Zone {
    let rng = &mut Rng::with_seed(recipe.seed);
    let city_count = (recipe.students / STUDENTS_PER_CITY).max(2 * recipe.choices);
    let positions = positions(city_count, rng);
    let mut cities = Vec::new();
    let mut sizes = Vec::new();
    for (&position, number) in positions.iter().zip(1..) {
        cities.push(City {
            id: format!("City {number:03}"),
            position: Some(position),
            region: None,
        });
        sizes.push(log_normal(CITY_SIZE_SPREAD, rng));
    }
    Zone {
        regions: Vec::new(),
        cities,
        centers: centers(recipe, &sizes, rng),
        students: students(recipe, &positions, &sizes, rng),
        classes: recipe.classes,
        classes_declared: true,
        scale: None,
        options: Options::default(),
        previous: None,
        schools: Vec::new(),
        exam: Exam::default(),
        kept_sittings: Sittings::default(),
        announcement: None,
        notes: Notes::default(),
    }
}

fn positions(cities: usize, rng: &mut Rng) -> Vec<Position> {
    let side = (DEGREES_PER_CITY * (cities as f64).sqrt()).min(MAX_MAP_DEGREES);
    let mut clusters = Vec::new();
    for _ in 0..cities.div_ceil(CITIES_PER_CLUSTER) {
        clusters.push(Position {
            latitude: MIDDLE.latitude + side * (rng.f64() - 0.5),
            longitude: MIDDLE.longitude + side * (rng.f64() - 0.5),
        });
    }
    let to_four_places = |degrees: f64| (degrees * 1e4).round() / 1e4;
    let mut positions = Vec::new();
    for _ in 0..cities {
        let cluster = clusters[rng.usize(..clusters.len())];
        positions.push(Position {
            latitude: to_four_places(cluster.latitude + normal(rng)),
            longitude: to_four_places(cluster.longitude + normal(rng)),
        });
    }
    positions
}

fn centers(recipe: &Recipe, sizes: &[f64], rng: &mut Rng) -> Vec<Center> {
    let all_seats = (1.0 + recipe.spare) * recipe.students as f64;
    let seats_per_size = all_seats / sizes.iter().sum::<f64>();
    let mut centers = Vec::new();
    for (size, city) in sizes.iter().zip(0..) {
        let mut seats = (size * seats_per_size).ceil() as u32;
        let typical = TYPICAL_CENTER_SEATS.min(f64::from(seats) / 2.0);
        while seats > 0 {
            let drawn = (typical * log_normal(CENTER_SIZE_SPREAD, rng)).ceil() as u32;
            let leaves_a_sliver = seats < drawn + drawn / 3;
            let capacity = if leaves_a_sliver { seats } else { drawn };
            seats -= capacity;
            centers.push(Center {
                id: format!("E{:04}", centers.len() + 1),
                city: CityIx(city),
                capacity,
                shift_capacities: Vec::new(),
                held_back: Vec::new(),
                facilities: SmallSet::EMPTY,
                rating: rng.u32(1..=BEST_RATING),
                name: None,
                position: None,
                school: None,
                only_for: SmallSet::EMPTY,
                rooms: Vec::new(),
                own_capacity: None,
            });
        }
    }
    centers
}

/// The cities from which the students of one home draw their later choices.
struct Neighbors {
    cities: Vec<usize>,
    urn: Urn,
}

impl Neighbors {
    /// A city pulls by a law of gravity: more for its size, and less for its distance.
    fn of(home: usize, recipe: &Recipe, positions: &[Position], sizes: &[f64]) -> Self {
        let meters = |city: usize| positions[home].meters_to(positions[city]);
        let mut cities: Vec<usize> = (0..positions.len()).filter(|&city| city != home).collect();
        cities.sort_by_cached_key(|&city| meters(city));
        cities.truncate((2 * recipe.choices).max(MIN_NEIGHBORS));
        let pull = |&city: &usize| {
            let felt_km = TRIP_OVERHEAD_KM + f64::from(meters(city)) / 1000.0;
            sizes[city].sqrt() / felt_km.powi(2)
        };
        let urn = Urn::new(cities.iter().map(pull));
        Self { cities, urn }
    }

    fn draw(&self, rng: &mut Rng) -> usize {
        self.cities[self.urn.draw(rng)]
    }
}

fn students(recipe: &Recipe, positions: &[Position], sizes: &[f64], rng: &mut Rng) -> Students {
    let neighbors: Vec<Neighbors> = (0..positions.len())
        .map(|home| Neighbors::of(home, recipe, positions, sizes))
        .collect();
    let homes = Urn::new(sizes.iter().map(|size| size * log_normal(recipe.skew, rng)));
    let four_classes = Urn::new(CLASS_SHARES);
    let mut students = Students::default();
    let mut choices = Vec::new();
    for number in 1..=recipe.students {
        let home = homes.draw(rng);
        choices.clear();
        add_if_new(&mut choices, home);
        while choices.len() < recipe.choices {
            add_if_new(&mut choices, neighbors[home].draw(rng));
        }
        let class = if recipe.classes as usize == CLASS_SHARES.len() {
            four_classes.draw(rng) as u32 + 1
        } else {
            rng.u32(1..=recipe.classes)
        };
        let student = Student {
            class,
            listed: &choices,
            ..Student::BLANK
        };
        students.push(&format!("S{number:07}"), student);
    }
    students
}

fn add_if_new(choices: &mut Vec<Choice>, city: usize) {
    let city = CityIx(city as u32);
    if choices.iter().all(|choice| choice.city != city) {
        let rank = choices.len() as u32 + 1;
        choices.push(Choice { city, rank });
    }
}
