//! Version 1 of the packed form. **Its types are frozen**: the order of their fields and variants
//! is what users have stored. Only the conversions follow the live types.

use std::borrow::Cow;

use serde::{Deserialize, Serialize, Serializer};

use crate::zone::{self as live, CenterIx, CityIx};

pub const VERSION: u8 = 1;

/// The long lists are vectors when read, and [`Converting`] when written.
#[derive(Serialize, Deserialize)]
pub struct Zone<'z, Choices = Vec<Choice>, Holds = Vec<Hold>> {
    cities: Vec<City>,
    centers: Vec<Center>,
    students: Students<'z, Choices, Holds>,
    classes: u32,
    classes_declared: bool,
    options: Options,
    previous: Option<Allotment>,
}

#[derive(Serialize, Deserialize)]
struct City {
    id: String,
    position: Option<Position>,
}

#[derive(Serialize, Deserialize)]
struct Position {
    latitude: f64,
    longitude: f64,
}

#[derive(Serialize, Deserialize)]
struct Center {
    id: String,
    city: u32,
    capacity: u32,
    rating: u32,
    name: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Students<'z, Choices, Holds> {
    id_text: Cow<'z, str>,
    id_ends: Cow<'z, [usize]>,
    classes: Cow<'z, [u32]>,
    choices: Choices,
    choice_ends: Cow<'z, [usize]>,
    holds: Holds,
}

#[derive(Serialize, Deserialize)]
pub struct Choice {
    city: u32,
    rank: u32,
}

#[derive(Serialize, Deserialize)]
pub enum Hold {
    Free,
    Pinned(u32),
    Kept(u32),
}

#[derive(Serialize, Deserialize)]
struct Options {
    alpha: Option<f64>,
    on_shortage: OnShortage,
    max_distance_km: Option<f64>,
    time_limit_seconds: f64,
    seed: u64,
    model: Formulation,
}

#[derive(Serialize, Deserialize)]
enum OnShortage {
    Fail,
    LeaveUnallotted,
    NearestCity,
}

#[derive(Serialize, Deserialize)]
enum Formulation {
    Compact,
    ReddyGoel,
}

#[derive(Serialize, Deserialize)]
pub struct Allotment {
    /// The center's index plus one, or 0 for an unallotted student.
    seats: Vec<u32>,
}

/// Serializes as a vector of `Stored`, without a second copy of millions of rows.
struct Converting<'z, Live, Stored> {
    live: &'z [Live],
    convert: fn(&Live) -> Stored,
}

impl<Live, Stored: Serialize> Serialize for Converting<'_, Live, Stored> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.live.iter().map(self.convert))
    }
}

/// What it passes over is for later versions.
pub fn store_zone(zone: &live::Zone) -> impl Serialize {
    let live::Zone {
        cities,
        centers,
        students,
        classes,
        classes_declared,
        options,
        previous,
        scale: _,
        exam: _,
        kept_sittings: _,
        announcement: _,
        schools: _,
        notes: _,
        regions: _,
    } = zone;
    Zone {
        cities: cities.iter().map(store_city).collect(),
        centers: centers.iter().map(store_center).collect(),
        students: store_students(students),
        classes: *classes,
        classes_declared: *classes_declared,
        options: store_options(options),
        previous: previous.as_ref().map(store_allotment),
    }
}

pub fn load_zone(zone: Zone) -> live::Zone {
    live::Zone {
        cities: zone.cities.into_iter().map(load_city).collect(),
        centers: zone.centers.into_iter().map(load_center).collect(),
        students: load_students(zone.students),
        classes: zone.classes,
        classes_declared: zone.classes_declared,
        options: load_options(&zone.options),
        previous: zone.previous.map(load_allotment),
        scale: None,
        exam: live::Exam::default(),
        kept_sittings: live::Sittings::default(),
        announcement: None,
        schools: Vec::new(),
        regions: Vec::new(),
        notes: live::Notes::default(),
    }
}

fn store_city(city: &live::City) -> City {
    let live::City {
        id,
        position,
        region: _,
    } = city;
    City {
        id: id.clone(),
        position: position.map(|at| Position {
            latitude: at.latitude,
            longitude: at.longitude,
        }),
    }
}

fn load_city(city: City) -> live::City {
    live::City {
        id: city.id,
        region: None,
        position: city.position.map(|at| live::Position {
            latitude: at.latitude,
            longitude: at.longitude,
        }),
    }
}

fn store_center(center: &live::Center) -> Center {
    let live::Center {
        id,
        city,
        capacity,
        rating,
        name,
        shift_capacities: _,
        held_back: _,
        facilities: _,
        position: _,
        school: _,
        only_for: _,
        rooms: _,
        own_capacity: _,
    } = center.clone();
    Center {
        id,
        city: city.0,
        capacity,
        rating,
        name,
    }
}

fn load_center(center: Center) -> live::Center {
    live::Center {
        id: center.id,
        city: CityIx(center.city),
        capacity: center.capacity,
        shift_capacities: Vec::new(),
        held_back: Vec::new(),
        facilities: live::SmallSet::EMPTY,
        rating: center.rating,
        name: center.name,
        position: None,
        school: None,
        only_for: live::SmallSet::EMPTY,
        rooms: Vec::new(),
        own_capacity: None,
    }
}

fn store_students(students: &live::Students) -> Students<'_, impl Serialize, impl Serialize> {
    let live::Students {
        ids,
        classes,
        choices,
        choice_ends,
        holds,
        profiles: _,
        schools: _,
        positions: _,
        max_trips: _,
        open: _,
    } = students;
    let choices = Converting {
        live: choices,
        convert: |&live::Choice { city, rank }| Choice { city: city.0, rank },
    };
    let holds = Converting {
        live: holds,
        convert: |hold| match hold {
            live::Hold::Free | live::Hold::Announced(_) => Hold::Free,
            live::Hold::Pinned(center) => Hold::Pinned(center.0),
            live::Hold::Kept(center) => Hold::Kept(center.0),
        },
    };
    Students {
        id_text: Cow::Borrowed(&ids.text),
        id_ends: Cow::Borrowed(&ids.ends),
        classes: Cow::Borrowed(classes),
        choices,
        choice_ends: Cow::Borrowed(choice_ends),
        holds,
    }
}

/// Each vector is converted where it lies.
fn load_students(students: Students<Vec<Choice>, Vec<Hold>>) -> live::Students {
    let load_choice = |Choice { city, rank }| live::Choice {
        city: CityIx(city),
        rank,
    };
    let load_hold = |hold| match hold {
        Hold::Free => live::Hold::Free,
        Hold::Pinned(center) => live::Hold::Pinned(CenterIx(center)),
        Hold::Kept(center) => live::Hold::Kept(CenterIx(center)),
    };
    live::Students {
        ids: live::Names {
            text: students.id_text.into_owned(),
            ends: students.id_ends.into_owned(),
        },
        classes: students.classes.into_owned(),
        choices: students.choices.into_iter().map(load_choice).collect(),
        choice_ends: students.choice_ends.into_owned(),
        holds: students.holds.into_iter().map(load_hold).collect(),
        profiles: Vec::new(),
        schools: Vec::new(),
        positions: Vec::new(),
        max_trips: Vec::new(),
        open: None,
    }
}

fn store_options(options: &live::Options) -> Options {
    let &live::Options {
        alpha,
        on_shortage,
        max_distance_km,
        time_limit_seconds,
        seed,
        model,
        hold_back: _,
        within_city: _,
        mutual_hosting: _,
        near_enough_km: _,
        even_loads: _,
        max_trip_km: _,
        distance_from: _,
        keep_to_region: _,
        seed_from: _,
        announced_hash: _,
    } = options;
    Options {
        alpha,
        on_shortage: match on_shortage {
            live::OnShortage::Fail => OnShortage::Fail,
            live::OnShortage::LeaveUnallotted => OnShortage::LeaveUnallotted,
            live::OnShortage::NearestCity => OnShortage::NearestCity,
        },
        max_distance_km,
        time_limit_seconds,
        seed,
        model: match model {
            live::Formulation::Compact => Formulation::Compact,
            live::Formulation::ReddyGoel => Formulation::ReddyGoel,
        },
    }
}

fn load_options(options: &Options) -> live::Options {
    live::Options {
        alpha: options.alpha,
        on_shortage: match options.on_shortage {
            OnShortage::Fail => live::OnShortage::Fail,
            OnShortage::LeaveUnallotted => live::OnShortage::LeaveUnallotted,
            OnShortage::NearestCity => live::OnShortage::NearestCity,
        },
        max_distance_km: options.max_distance_km,
        time_limit_seconds: options.time_limit_seconds,
        seed: options.seed,
        model: match options.model {
            Formulation::Compact => live::Formulation::Compact,
            Formulation::ReddyGoel => live::Formulation::ReddyGoel,
        },
        ..live::Options::default()
    }
}

pub fn store_allotment(allotment: &live::Allotment) -> Allotment {
    let seat = |center: Option<CenterIx>| center.map_or(0, |center| center.0 + 1);
    Allotment {
        seats: allotment.centers().map(seat).collect(),
    }
}

pub fn load_allotment(allotment: Allotment) -> live::Allotment {
    let center = |seat: u32| seat.checked_sub(1).map(CenterIx);
    allotment.seats.into_iter().map(center).collect()
}
