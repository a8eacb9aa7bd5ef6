//! The solver's options as query parameters.

use utoipa::IntoParams;

use crate::zone::{DistanceFrom, Formulation, MutualHosting, OnShortage, WithinCity};

/// Describes the options for the spec. They are read as text, and checked with the problem's own.
#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "only the spec reads it")]
pub struct OptionParameters {
    /// What one point of penalty is worth in centers.
    #[param(exclusive_minimum = 0, maximum = 1e15)]
    alpha: Option<f64>,
    #[param(inline)]
    on_shortage: Option<OnShortage>,
    #[param(minimum = 0)]
    max_distance_km: Option<f64>,
    #[param(exclusive_minimum = 0, maximum = 604800)]
    time_limit_seconds: Option<f64>,
    seed: Option<u64>,
    #[param(inline)]
    model: Option<Formulation>,
    /// The seats that each center keeps out of a first solve: a share such as `0.05`, or a number.
    #[param(pattern = r"^(0\.[0-9]{1,3}|[0-9]{1,2}%|[0-9]{1,9})$")]
    hold_back: Option<String>,
    #[param(inline)]
    within_city: Option<WithinCity>,
    #[param(inline)]
    mutual_hosting: Option<MutualHosting>,
    #[param(minimum = 0, maximum = 20000)]
    near_enough_km: Option<f64>,
    even_loads: Option<bool>,
    #[param(exclusive_minimum = 0, maximum = 20000)]
    max_trip_km: Option<f64>,
    #[param(inline)]
    distance_from: Option<DistanceFrom>,
    keep_to_region: Option<bool>,
    #[param(max_length = 500)]
    seed_from: Option<String>,
    #[param(pattern = "^[0-9a-fA-F]{64}$")]
    announced_hash: Option<String>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "only the spec reads it")]
pub struct NotesParameters {
    /// The board's own columns to store with the job, with commas between them.
    keep: Option<String>,
    /// The exam's title, in place of the body's.
    #[param(max_length = 200)]
    title: Option<String>,
    /// The board's instructions, one to a line, in place of the body's.
    #[param(max_length = 3000)]
    instructions: Option<String>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "only the spec reads it")]
pub struct AllowMovesParameter {
    /// While only cities are published: let students leave a city that can no longer hold them.
    allow_moves: Option<bool>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Header)]
#[expect(dead_code, reason = "only the spec reads it")]
pub struct RetryHeader {
    /// A retry with the same key gets the first request's job.
    #[param(
        rename = "Idempotency-Key",
        nullable = false,
        min_length = 1,
        max_length = 255
    )]
    key: Option<String>,
}
