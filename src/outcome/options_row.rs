//! The options that a zone was solved with, as results show them.

use serde::Serialize;
use utoipa::ToSchema;

use crate::rules::Figure;
use crate::zone::{Formulation, OnShortage, Options};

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
    #[schema(value_type = f64, required = false, default = 300)]
    #[schema(exclusive_minimum = 0, maximum = 604800)]
    time_limit_seconds: Figure,
    /// The lottery's seed.
    #[schema(required = false, default = 0)]
    seed: u64,
    #[schema(required = false)]
    model: Formulation,
    /// The seats that each center keeps out of a first solve: a share such as `5%`, or a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(example = "5%")]
    hold_back: Option<String>,
}

impl OptionsRow {
    pub fn new(options: &Options) -> Self {
        let &Options {
            alpha,
            on_shortage,
            max_distance_km,
            time_limit_seconds,
            seed,
            model,
            hold_back,
        } = options;
        Self {
            alpha: alpha.map(Figure),
            on_shortage,
            max_distance_km: max_distance_km.map(Figure),
            time_limit_seconds: Figure(time_limit_seconds),
            seed,
            model,
            hold_back: hold_back.map(|it| it.to_string()),
        }
    }
}
