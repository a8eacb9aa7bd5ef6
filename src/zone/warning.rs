//! What the board should know, though the job went on.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum WarningCode {
    IgnoredKeys,
    IgnoredColumns,
    IgnoredSheets,
    IgnoredPosition,
    Assumed,
    Suspect,
    UnlistedCity,
    SeatsAdded,
    Unallotted,
    OutsideList,
    NotProven,
    SolverCrashed,
    NotInForce,
    IgnoredOption,
    OverMaxPerCenter,
    MutualHosting,
    SmallBatches,
    BeyondMaxTrip,
    AnnouncementBroken,
    ClaimDropped,
    NotAsAnnounced,
}

impl WarningCode {
    /// Whether it holds of the problem, however that is solved.
    pub fn is_of_input(self) -> bool {
        match self {
            Self::IgnoredKeys
            | Self::IgnoredColumns
            | Self::IgnoredSheets
            | Self::IgnoredPosition
            | Self::IgnoredOption
            | Self::NotAsAnnounced
            | Self::Assumed
            | Self::Suspect
            | Self::UnlistedCity
            | Self::SeatsAdded => true,
            Self::Unallotted
            | Self::OutsideList
            | Self::NotProven
            | Self::SolverCrashed
            | Self::NotInForce
            | Self::OverMaxPerCenter
            | Self::MutualHosting
            | Self::SmallBatches
            | Self::BeyondMaxTrip
            | Self::ClaimDropped
            | Self::AnnouncementBroken => false,
        }
    }

    /// Whether the board should weigh it before it publishes.
    pub fn is_a_caution(self) -> bool {
        match self {
            Self::IgnoredPosition
            | Self::Assumed
            | Self::Suspect
            | Self::UnlistedCity
            | Self::SeatsAdded
            | Self::Unallotted
            | Self::OutsideList
            | Self::NotProven
            | Self::SolverCrashed
            | Self::OverMaxPerCenter
            | Self::MutualHosting
            | Self::SmallBatches
            | Self::BeyondMaxTrip
            | Self::ClaimDropped
            | Self::NotAsAnnounced
            | Self::AnnouncementBroken => true,
            Self::IgnoredKeys
            | Self::IgnoredColumns
            | Self::IgnoredSheets
            | Self::IgnoredOption => false,
            // It dates from the job's start. What is in force is judged anew at a publication.
            Self::NotInForce => false,
        }
    }
}

/// Something that the board should know, though the job went on.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Warning {
    pub code: WarningCode,
    #[schema(example = "These keys were ignored and are not stored: \"phone\".")]
    pub message: String,
}
