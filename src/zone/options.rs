//! How a zone is to be solved.

use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr, VariantArray, VariantNames};
use utoipa::ToSchema;

use super::{HoldBack, whole_meters};
use crate::support::wording::code;

const DEFAULT_TIME_LIMIT_SECONDS: f64 = 300.0;

/// What happens when not everyone can be seated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum OnShortage {
    Fail,
    LeaveUnallotted,
    NearestCity,
}

/// `paper` is the paper's own equations, for small zones only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
#[schema(as = Model)]
pub enum Formulation {
    Compact,
    #[serde(rename = "paper")]
    ReddyGoel,
}

/// What decides a student's center within their city.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum WithinCity {
    Rating,
    Nearest,
}

/// Whether two schools may each host students of the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum MutualHosting {
    Allow,
    Avoid,
}

/// Where the way to a city outside a student's list counts from: their best-ranked city, or their
/// home where that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum DistanceFrom {
    City,
    Home,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub alpha: Option<f64>,
    pub on_shortage: OnShortage,
    pub max_distance_km: Option<f64>,
    pub time_limit_seconds: f64,
    pub seed: u64,
    pub model: Formulation,
    pub hold_back: Option<HoldBack>,
    pub within_city: WithinCity,
    pub mutual_hosting: MutualHosting,
    pub near_enough_km: Option<f64>,
    pub even_loads: bool,
    pub max_trip_km: Option<f64>,
    pub distance_from: DistanceFrom,
    pub keep_to_region: bool,
    /// The public number from which `seed` is drawn.
    pub seed_from: Option<String>,
    /// The problem's hash as the board announced it. An accepted zone with `seed_from` has one.
    pub announced_hash: Option<String>,
}

/// Each of the [`Options`], as files, queries and forms spell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum OptionName {
    Alpha,
    OnShortage,
    MaxDistanceKm,
    TimeLimitSeconds,
    Seed,
    Model,
    HoldBack,
    WithinCity,
    MutualHosting,
    NearEnoughKm,
    EvenLoads,
    MaxTripKm,
    DistanceFrom,
    KeepToRegion,
    SeedFrom,
    AnnouncedHash,
}

impl OptionName {
    pub const NAMES: &[&str] = <Self as VariantNames>::VARIANTS;

    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// Options from a query or from flags, as names and text. They win over the problem's own.
pub type Overrides = Vec<(String, String)>;

impl Default for Options {
    fn default() -> Self {
        Self {
            alpha: None,
            on_shortage: OnShortage::Fail,
            max_distance_km: None,
            time_limit_seconds: DEFAULT_TIME_LIMIT_SECONDS,
            seed: 0,
            model: Formulation::Compact,
            hold_back: None,
            within_city: WithinCity::Rating,
            mutual_hosting: MutualHosting::Allow,
            near_enough_km: None,
            even_loads: false,
            max_trip_km: None,
            distance_from: DistanceFrom::City,
            keep_to_region: false,
            seed_from: None,
            announced_hash: None,
        }
    }
}

impl Options {
    /// Every option as text that reads back to it. One with no value is empty, and so are those
    /// of schools while they have their defaults.
    pub fn texts(&self) -> [(OptionName, String); OptionName::NAMES.len()] {
        let Self {
            alpha,
            on_shortage,
            max_distance_km,
            time_limit_seconds,
            seed,
            model,
            hold_back,
            within_city,
            mutual_hosting,
            near_enough_km,
            even_loads,
            max_trip_km,
            distance_from,
            keep_to_region,
            seed_from,
            announced_hash,
        } = self;
        let start = (*distance_from == DistanceFrom::Home).then(|| code(distance_from));
        let keeps = keep_to_region.then_some(true);
        let way = self.seats_by_distance().then(|| code(within_city));
        let hosting = (*mutual_hosting == MutualHosting::Avoid).then(|| code(mutual_hosting));
        [
            (OptionName::Alpha, if_any(alpha)),
            (OptionName::OnShortage, code(on_shortage)),
            (OptionName::MaxDistanceKm, if_any(max_distance_km)),
            (OptionName::TimeLimitSeconds, time_limit_seconds.to_string()),
            (OptionName::Seed, seed.to_string()),
            (OptionName::Model, code(model)),
            (OptionName::HoldBack, if_any(hold_back)),
            (OptionName::WithinCity, if_any(&way)),
            (OptionName::MutualHosting, if_any(&hosting)),
            (OptionName::NearEnoughKm, if_any(near_enough_km)),
            (OptionName::EvenLoads, if_any(&even_loads.then_some(true))),
            (OptionName::MaxTripKm, if_any(max_trip_km)),
            (OptionName::DistanceFrom, if_any(&start)),
            (OptionName::KeepToRegion, if_any(&keeps)),
            (OptionName::SeedFrom, if_any(seed_from)),
            (OptionName::AnnouncedHash, if_any(announced_hash)),
        ]
    }

    pub fn seats_by_distance(&self) -> bool {
        self.within_city == WithinCity::Nearest
    }

    /// Every distance up to this counts as this.
    pub fn near_enough_meters(&self) -> u32 {
        whole_meters(self.near_enough_km.unwrap_or(0.0))
    }

    /// Whether a seat this far from a student's best city may be given to them.
    pub fn reaches(&self, meters: u32) -> bool {
        let kilometers = f64::from(meters) / 1000.0;
        self.max_distance_km.is_none_or(|max| kilometers <= max)
    }
}

fn if_any(value: &Option<impl ToString>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}
