//! Why a valid problem got no allotment.

use serde::{Deserialize, Serialize};
use strum::VariantArray;
use utoipa::ToSchema;

use super::{ExtraSeats, SeatPlan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum FailureCode {
    NotEnoughSeats,
    PriorityConflict,
    TimeLimit,
    Infeasible,
    SolverCrashed,
    NotStored,
}

/// Why a job has no allotment.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Failure {
    pub code: FailureCode,
    /// The cause and the cure, in words.
    pub message: String,
    /// The cities concerned.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    #[schema(value_type = Vec<String>)]
    pub cities: Box<[String]>,
    /// For `not_enough_seats`: the sum over all `shortages`. The order of priority, shifts or needs
    /// may take more, as `seat_plan` says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seats_missing: Option<u64>,
    /// For `not_enough_seats`: each set of cities that runs short, the worst first.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    #[schema(value_type = Vec<Shortage>)]
    pub shortages: Box<[Shortage]>,
    /// For `priority_conflict`: where rule 5 keeps a class out of the only cities it listed.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    #[schema(value_type = Vec<Collision>)]
    pub collisions: Box<[Collision]>,
    /// With all of these seats added, everyone is seated under all the rules. The largest is first.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    #[schema(value_type = Vec<ExtraSeats>)]
    pub extra_seats: Box<[ExtraSeats]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(value_type = SeatPlan, required = false)]
    pub seat_plan: Option<Box<SeatPlan>>,
    /// Whether a checked certificate proves that no allotment seats everyone. It covers neither the
    /// cause nor the seat plan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub certified: Option<bool>,
    /// That certificate, as JSON.
    #[serde(skip)]
    pub certificate: Option<Vec<u8>>,
}

/// Cities with fewer seats than the students who listed only those.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Shortage {
    pub cities: Vec<String>,
    /// In an exam with shifts: those that are short.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<String>,
    /// The papers that these students write in those shifts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub papers: Vec<String>,
    /// Where only centers with these facilities are short.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<String>,
    /// Where only the students who have none of these tags are short.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub without_tags: Vec<String>,
    /// Each of them counted once, where that is fewer than `students`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distinct_students: Option<u64>,
    /// A student who writes several of those papers counts once for each.
    pub students: u64,
    /// Their seats, less those that pinned and kept students take.
    pub seats: u64,
    pub seats_missing: u64,
}

/// A city where students of `higher_class` stand before students of `lower_class` who have nowhere
/// else to go.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
pub struct Collision {
    pub city: String,
    pub higher_class: u32,
    pub lower_class: u32,
}

impl Failure {
    pub fn new(code: FailureCode, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            cities: Box::default(),
            seats_missing: None,
            shortages: Box::default(),
            collisions: Box::default(),

            extra_seats: Box::default(),
            seat_plan: None,
            certified: None,
            certificate: None,
        }
    }
}
