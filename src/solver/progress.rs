//! What the solver tells its caller while it works.

use std::time::Instant;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::zone::certificate::Certificate;
use crate::zone::{Allotment, Failure, Proof, WeightGap};

/// The moment at which a share of the time that is left will have passed.
pub fn after_share(share: f64, deadline: Instant) -> Instant {
    let now = Instant::now();
    now + deadline.saturating_duration_since(now).mul_f64(share)
}

/// What the solver is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    #[default]
    Starting,
    Bounding,
    Penalty,
    Centers,
    Tradeoff,
    Nearest,
    #[serde(rename = "paper")]
    ReddyGoel,
    SeatPlan,
    Checking,
    Done,
}

/// How far the solver has come, and what it has proven.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub stage: Stage,
    /// That of the latest allotment.
    pub objective: Option<f64>,
    pub proof: Proof,
    /// While the weight that has no seat within its lists is not proven the least.
    pub weight_gap: Option<WeightGap>,
    /// The weighted meters of the latest allotment, once seats are chosen by distance.
    pub meters: Option<u64>,
}

/// One piece of news from the solver.
#[derive(Debug)]
pub enum Event {
    /// Better than every one before it.
    Allotment(Allotment),
    /// True of the latest allotment.
    Progress(Progress),
    /// How the solve ends if it is cut short now, while it looks for a smaller seat plan.
    Failing(Failure),
    /// It proves more than any before it.
    Certificate(Certificate),
}
