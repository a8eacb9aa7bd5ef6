//! The reasons that a student can be given, and their wording. None names anyone else.

use serde::Serialize;
use strum::VariantArray;
use utoipa::ToSchema;

use crate::support::wording::counted;
use crate::zone::Zone;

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
}

/// Why the student did not get one city.
#[derive(Debug, Serialize, ToSchema)]
pub struct Reason {
    pub city: String,
    /// The rank that the student gave it.
    pub rank: u32,
    pub code: ReasonCode,
    /// Words that a help desk can read out.
    pub message: String,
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

/// As far as the figures alone can word it.
pub fn sentence(code: ReasonCode, city: &str, figures: &Figures) -> String {
    let noun = if figures.held > 0 {
        "open seat"
    } else {
        "seat"
    };
    let seats = counted(figures.capacity.saturating_sub(figures.held), noun);
    match code {
        ReasonCode::Pinned => {
            format!("The board chose your center itself, so you have no seat in {city}.")
        }
        ReasonCode::Kept => format!(
            "You keep the seat from the earlier allotment, so {city} was not considered again."
        ),
        ReasonCode::NoSeats => format!("{city} has no seats for this exam."),
        ReasonCode::SeatsHeld => format!(
            "Every seat in {city} was already given, by the board or by the earlier allotment."
        ),
        ReasonCode::LotteryLost => format!(
            "{city} could not seat everyone with your class and your choices, and the lottery \
             among you went to others."
        ),
        ReasonCode::FilledByHigherPriority => {
            format!("{city} filled its {seats} with students of higher priority.")
        }
        ReasonCode::WouldPassOverHigherClass => format!(
            "{city} had no seat for a student of higher priority (class {}) who wanted it as much \
             as you did. You cannot be seated there ahead of them.",
            figures.highest_class_turned_away.unwrap_or_default()
        ),
        ReasonCode::OthersRankedItHigher => format!(
            "{city} filled its {seats} with students who have higher priority or who ranked it \
             higher than you did."
        ),
        ReasonCode::NextChoiceWorse => format!(
            "{city} is full. Among students of your priority, its seats went to those who would \
             otherwise have ended further down their list than you, or with no seat."
        ),
        ReasonCode::EqualClaim => format!(
            "{city} is full. More students of your priority wanted it than it could seat. To seat \
             you there, another with an equal claim would have had to make way."
        ),
        ReasonCode::CityFull => format!(
            "{city} is full. To seat you there, another student would have had to give up their \
             seat."
        ),
        ReasonCode::CenterKeptClosed => format!(
            "The centers in use in {city} are full, and the board did not open another there."
        ),
        ReasonCode::SeatFree => format!(
            "{city} has a free seat that you could be given. Please ask the board about it."
        ),
        ReasonCode::NoCenterSuits => format!("No center in {city} suits you."),
        ReasonCode::SuitableCentersFull => {
            format!("Every center in {city} that suits you is full.")
        }
        ReasonCode::NoRoomInShift => format!("{city} has no room for you in your papers' shifts."),
    }
}

/// The `message` for a city in which seats were held back.
pub fn with_reserve(code: ReasonCode, city: &str, message: &str) -> String {
    if code == ReasonCode::NoSeats {
        return format!("The board keeps every seat in {city} in reserve.");
    }
    format!("{message} The board keeps some more seats there in reserve.")
}

/// What it took to get a seat, where the zone goes by scores or times.
pub fn standing_in_words(zone: &Zone, class: u32, figures: &Figures) -> Option<String> {
    // In an exam, a lower class may have seats that are of no use to this student.
    let last_class = figures.lowest_class_seated.filter(|&last| last < class)?;
    let (last, own) = (zone.standing(last_class)?, zone.standing(class)?);
    let noun = own.noun();
    Some(format!(
        " The last of them has the {noun} {last}, and yours is {own}."
    ))
}
