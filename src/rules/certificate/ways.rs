//! A city's seatings, as far as a part's pools and decisions tell them apart.

use foldhash::{HashMap, HashSet};

use super::names::DeclaredIds;
use super::seats::{Seating, Seats, Sitter};
use super::unsound::{Unsound, WorkLimit};
use crate::rules::kinds::Kind;
use crate::rules::wings::Bays;
use crate::zone::certificate::{Example, Pool};
use crate::zone::{CenterIx, CityIx};

/// The work of asking whether some seats would do for one of a student's papers.
const WORK_TO_FIT: usize = 16;

/// Seatings that cost the same at every leaf, and that the same decisions close.
#[derive(PartialEq, Eq, Hash)]
pub struct Way {
    /// Each pool once for each seat that is taken in it.
    pub pools: Vec<usize>,
    /// For each of the city's examples, whether the seats would do for it.
    pub would_do: Vec<bool>,
}

/// What a city has for one sitter.
pub struct Offer {
    pub city: CityIx,
    pub ways: Vec<Way>,
    /// For each of the city's examples, whether they could sit wherever it could.
    pub is_like: Vec<bool>,
    /// That of going through its ways once.
    pub work: usize,
}

/// A student whom a decision describes.
struct Described {
    kind: Kind,
    barred: Vec<CenterIx>,
    seatings: Vec<Seating>,
}

impl Described {
    fn sitter(&self, city: CityIx) -> Sitter<'_> {
        Sitter {
            city,
            kind: &self.kind,
            barred: self.barred.clone(),
            pin: None,
        }
    }
}

/// The pools and the examples of one part.
pub struct Ways<'s> {
    seats: &'s Seats<'s>,
    names: &'s DeclaredIds<'s>,
    /// The seats of each pool.
    pub pool_seats: Vec<u64>,
    pools_in: HashMap<CenterIx, Vec<(usize, Bays)>>,
    examples: HashMap<CityIx, Vec<Described>>,
    places: HashMap<(CityIx, &'s Example), usize>,
}

impl<'s> Ways<'s> {
    pub fn new(seats: &'s Seats<'s>, names: &'s DeclaredIds<'s>) -> Self {
        Self {
            seats,
            names,
            pool_seats: Vec::new(),
            pools_in: HashMap::default(),
            examples: HashMap::default(),
            places: HashMap::default(),
        }
    }

    pub fn add_pool(&mut self, pool: &Pool, work_limit: &mut WorkLimit) -> Result<(), Unsound> {
        let mut seats = 0;
        for (center, bays) in self.names.pool(pool, work_limit)? {
            seats += self.seats.count(center, bays);
            let pools = self.pools_in.entry(center).or_default();
            pools.push((self.pool_seats.len(), bays));
        }
        self.pool_seats.push(seats);
        Ok(())
    }

    /// Returns its place among the city's examples.
    pub fn add_example(
        &mut self,
        city: CityIx,
        example: &'s Example,
        work_limit: &mut WorkLimit,
    ) -> Result<usize, Unsound> {
        if let Some(&place) = self.places.get(&(city, example)) {
            return Ok(place);
        }
        let profile = self.names.profile(example)?;
        work_limit.spend(profile.papers.len(), WORK_TO_FIT)?;
        let mut described = Described {
            kind: Kind::new(&self.seats.setting.zone.exam, &profile),
            barred: profile.barred_centers,
            seatings: Vec::new(),
        };
        described.seatings = self.seats.seatings(&described.sitter(city), work_limit)?;
        let of_city = self.examples.entry(city).or_default();
        self.places.insert((city, example), of_city.len());
        of_city.push(described);
        Ok(of_city.len() - 1)
    }

    /// To be asked once all pools and examples are there.
    pub fn offer(&self, sitter: &Sitter, work_limit: &mut WorkLimit) -> Result<Offer, Unsound> {
        let city = sitter.city;
        let seatings = self.seats.seatings(sitter, work_limit)?;
        let mut examples = Vec::new();
        let mut is_like = Vec::new();
        for example in self.examples.get(&city).into_iter().flatten() {
            let papers = sitter.kind.paper_count().max(example.kind.paper_count());
            let questions = 1 + seatings.len() + example.seatings.len() + example.barred.len();
            work_limit.spend(questions, papers * WORK_TO_FIT)?;
            let would_do = |&seating: &Seating| self.seats.would_do(seating, sitter);
            is_like.push(example.seatings.iter().all(would_do));
            examples.push(example.sitter(city));
        }

        let mut ways = HashSet::default();
        for seating in seatings {
            let mut pools = Vec::new();
            for &(pool, bays) in self.pools_in.get(&seating.center).into_iter().flatten() {
                work_limit.spend(seating.bays.len(), WORK_TO_FIT)?;
                pools.extend(std::iter::repeat_n(pool, (bays & seating.bays).len()));
            }
            let would_do = examples.iter().map(|it| self.seats.would_do(seating, it));
            let would_do = would_do.collect();
            ways.insert(Way { pools, would_do });
        }
        Ok(Offer {
            city,
            work: ways.iter().map(|way| 1 + way.pools.len()).sum(),
            ways: ways.into_iter().collect(),
            is_like,
        })
    }
}
