//! The options that a zone was solved with, as results show them.

use serde::Serialize;
use utoipa::ToSchema;

use crate::rules::Figure;
use crate::zone::{
    DistanceFrom, Formulation, MutualHosting, OnShortage, Options, WithinCity, Zone,
};

/// How a zone is solved. Every option is also a query parameter, which wins.
#[derive(Serialize, ToSchema)]
#[schema(as = Options)]
pub struct OptionsRow {
    /// What one point of penalty is worth in centers. By default 10 times the number of centers.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>, exclusive_minimum = 0, maximum = 1e15)]
    alpha: Option<Figure>,
    #[schema(required = false)]
    on_shortage: OnShortage,
    /// For `nearest_city`: the farthest seat from a student's best-ranked city.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>, minimum = 0)]
    max_distance_km: Option<Figure>,
    /// By default 300.
    #[schema(value_type = f64, required = false)]
    #[schema(exclusive_minimum = 0, maximum = 604800)]
    time_limit_seconds: Figure,
    /// The lottery's seed. By default 0.
    #[schema(required = false)]
    seed: u64,
    #[schema(required = false)]
    model: Formulation,
    /// The seats that each center keeps out of a first solve: a share such as `5%`, or a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(example = "5%")]
    hold_back: Option<String>,
    /// What decides a student's center within their city. By default `rating`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    within_city: Option<WithinCity>,
    /// Under `nearest`: whether two schools may host each other's students. By default `allow`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    mutual_hosting: Option<MutualHosting>,
    /// Under `nearest`: every distance up to this counts as this, and the seed decides among such
    /// seats.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>, minimum = 0, maximum = 20000)]
    near_enough_km: Option<Figure>,
    /// Under `rating`: the centers in use that share a rating fill in proportion to their seats.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    even_loads: bool,
    /// Under `nearest`: the longest trip, where neither a student nor their school has a limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>, exclusive_minimum = 0, maximum = 20000)]
    max_trip_km: Option<Figure>,
    /// For `nearest_city`: where distances count from. By default `city`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    distance_from: Option<DistanceFrom>,
    /// Each student sits in the region of their first choice.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    keep_to_region: bool,
    /// A public number, as text. The seed is drawn from it and from `announced_hash`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, max_length = 500)]
    seed_from: Option<String>,
    /// The problem's hash, as the board announced it. By default that of this problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, pattern = "^[0-9a-fA-F]{64}$")]
    announced_hash: Option<String>,
}

impl OptionsRow {
    pub fn new(zone: &Zone) -> Self {
        let &Options {
            alpha,
            on_shortage,
            max_distance_km,
            time_limit_seconds,
            seed,
            model,
            hold_back,
            within_city: _,
            mutual_hosting,
            near_enough_km,
            even_loads,
            max_trip_km,
            distance_from,
            keep_to_region,
            ref seed_from,
            ref announced_hash,
        } = &zone.options;
        Self {
            alpha: alpha.map(Figure),
            on_shortage,
            max_distance_km: max_distance_km.map(Figure),
            time_limit_seconds: Figure(time_limit_seconds),
            seed,
            model,
            hold_back: hold_back.map(|it| it.to_string()),
            within_city: zone.stated_way(),
            mutual_hosting: Some(mutual_hosting).filter(|&it| it != MutualHosting::Allow),
            near_enough_km: near_enough_km.map(Figure),
            even_loads,
            max_trip_km: max_trip_km.map(Figure),
            distance_from: Some(distance_from).filter(|&it| it != DistanceFrom::City),
            keep_to_region,
            seed_from: seed_from.clone(),
            announced_hash: announced_hash.clone(),
        }
    }
}
