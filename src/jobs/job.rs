//! A job as its owner sees it.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::stored::Stored;
use crate::draft::TableReading;
use crate::outcome::Publication;
use crate::rules::{Figure, Summary};
use crate::solver::{self, Stage};
use crate::zone::{Change, ChangeCode, Failure, Warning};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl Status {
    pub fn has_ended(self) -> bool {
        match self {
            Status::Queued | Status::Running => false,
            Status::Succeeded | Status::Failed | Status::Cancelled => true,
        }
    }
}

/// One solve of one zone.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Job {
    #[schema(example = "019b3f6e-7c1a-7d52-9a57-3f0c5a1e8b42")]
    pub id: String,
    #[schema(example = "west")]
    #[serde(rename = "zone")]
    pub zone_name: String,
    /// What the board calls it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The job that this one revises. It may have been deleted since.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// The job in force whose seats this revision keeps, where its parent was a draft. In a rerun
    /// of a first solve that was published, that solve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<String>,
    /// In a revision: how it differs from its `base`, or else from its parent.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<Change>)]
    pub changes: Vec<Stored<Change>>,
    pub status: Status,
    /// Present once the job has succeeded, if its zone has ever published one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub publication: Option<Publication>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime, required)]
    pub started_at: Option<Timestamp>,
    #[schema(value_type = Option<String>, format = DateTime, required)]
    pub finished_at: Option<Timestamp>,
    /// `null` while the job is queued.
    #[schema(value_type = Option<JobProgress>, required)]
    pub progress: Option<Stored<JobProgress>>,
    #[schema(value_type = Vec<Warning>)]
    pub warnings: Vec<Stored<Warning>>,
    /// Present where the input had tables: how each column was understood.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<TableReading>)]
    pub tables: Vec<Stored<TableReading>>,
    /// Present once the job has succeeded.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Summary>)]
    pub summary: Option<Stored<Summary>>,
    /// Present once the job has failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Failure>)]
    pub error: Option<Stored<Failure>>,
}

impl Job {
    /// The job whose seats a revision started from.
    pub fn started_from(&self) -> Option<&str> {
        self.parent.as_ref().and(self.made_from())
    }

    /// The job that a revision or a rerun knows the changes of. It lacks any that came later.
    pub(super) fn made_from(&self) -> Option<&str> {
        self.base.as_deref().or(self.parent.as_deref())
    }

    /// Whether it is a revision that kept the announced cities, and dealt the centers anew.
    pub(super) fn keeps_only_cities(&self) -> bool {
        let mut changes = self.changes.iter().filter_map(Stored::read);
        changes.any(|change| change.code == ChangeCode::CentersDealtAnew)
    }

    /// As much of its summary as this release knows of.
    pub(super) fn known_summary(&self) -> Option<Summary> {
        self.summary.as_ref()?.read()
    }
}

/// How far the solver has come.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = Progress)]
pub struct JobProgress {
    pub stage: Stage,
    /// That of the best allotment so far; `null` before the first.
    #[schema(required)]
    pub objective: Option<Figure>,
    /// The optimum's objective is at least this.
    pub lower_bound: Figure,
    /// While it is not proven the least: the weight that has no seat. Under `nearest_city`, a job
    /// at work counts only the seats within the lists.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unallotted_weight: Option<u64>,
    /// Beside `unallotted_weight`: the least that it could be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unallotted_weight_bound: Option<u64>,
    /// While seats are chosen by distance: the sum of weight × meters in the best allotment so far.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub weighted_meters: Option<u64>,
    /// Beside `weighted_meters`: the optimum has at least this many.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub weighted_meters_bound: Option<u64>,
}

impl From<solver::Progress> for JobProgress {
    fn from(progress: solver::Progress) -> Self {
        Self {
            stage: progress.stage,
            objective: progress.objective.map(Figure),
            lower_bound: Figure(progress.proof.objective_bound),
            unallotted_weight: progress.weight_gap.map(|gap| gap.weight),
            unallotted_weight_bound: progress.weight_gap.map(|gap| gap.bound),
            weighted_meters: progress.meters,
            weighted_meters_bound: progress.meters.and(Some(progress.proof.meters_bound)),
        }
    }
}

impl JobProgress {
    /// That of a job whose solver has reported none, or has ended.
    pub(super) fn implied_by(job: &Job) -> Option<Self> {
        let stage = match job.status {
            Status::Queued => return None,
            Status::Running => Stage::Starting,
            Status::Succeeded | Status::Failed | Status::Cancelled => Stage::Done,
        };
        let summary = job.known_summary();
        let weight_gap = summary.as_ref().and_then(Summary::weight_gap);
        Some(Self {
            stage,
            objective: summary.as_ref().map(|summary| summary.score.objective),
            lower_bound: summary.map_or(Figure(0.0), |summary| summary.lower_bound),
            unallotted_weight: weight_gap.map(|gap| gap.weight),
            unallotted_weight_bound: weight_gap.map(|gap| gap.bound),
            weighted_meters: None,
            weighted_meters_bound: None,
        })
    }
}

/// A zone that has jobs.
#[derive(Debug, Serialize, ToSchema)]
pub struct ZoneEntry {
    #[schema(example = "west")]
    #[serde(rename = "zone")]
    pub zone_name: String,
    pub jobs: u64,
    /// The id of its newest job.
    pub latest_job: String,
    /// The id of its newest job that succeeded.
    #[schema(required)]
    pub latest_succeeded_job: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job_in_force: Option<String>,
}
