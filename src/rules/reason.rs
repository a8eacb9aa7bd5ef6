//! The reasons that a student can be given.

use serde::Serialize;
use strum::VariantArray;
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum UnallottedReason {
    NoPreferences,
    CitiesFull,
    WouldPassOverHigherClass,
    SeatFree,
    NoCenterSuits,
    NoRoom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum ReasonCode {
    Pinned,
    Kept,
    NoSeats,
    SeatsHeld,
    LotteryLost,
    FilledByHigherPriority,
    WouldPassOverHigherClass,
    OthersRankedItHigher,
    NextChoiceWorse,
    EqualClaim,
    CityFull,
    CenterKeptClosed,
    SeatFree,
    NoCenterSuits,
    SuitableCentersFull,
    NoRoomInShift,
    OtherRegion,
}

/// Why the student did not get one city.
#[derive(Debug, Serialize, ToSchema)]
pub struct Reason {
    pub city: String,
    /// The city's, where there are regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<String>,
    /// The rank that the student gave it.
    pub rank: u32,
    pub code: ReasonCode,
    /// Words that a help desk can read out.
    pub message: String,
    /// A key for other regions does not get them.
    #[schema(required = false)]
    pub figures: Figures,
}

/// Of the whole city, whichever of its seats the student could take.
#[derive(Debug, Serialize, ToSchema)]
pub struct Figures {
    /// The seats of all the city's shifts together.
    pub capacity: u64,
    pub allotted: u64,
    /// Seats that pinned and kept students take.
    pub held: u64,
    pub turned_away: u64,
    /// The class of the lowest priority that the city seats by the rules.
    pub lowest_class_seated: Option<u32>,
    /// The class of the highest priority that it turns away at this rank or a better one.
    pub highest_class_turned_away: Option<u32>,
}
