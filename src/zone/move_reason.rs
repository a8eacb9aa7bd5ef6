//! Why a student's admit card is no longer right.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The first of these that holds is given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MoveReason {
    Withdrawn,
    CardCorrected,
    LetterheadChanged,
    Added,
    HadNoSeat,
    CenterClosed,
    PlacedByBoard,
    RecordChanged,
    ShiftClosed,
    RoomClosed,
    CenterUnsuitable,
    RoomUnsuitable,
    MovedUp,
    RoomsAdded,
    RoomShrank,
    CenterShrank,
    Displaced,
    SolvedAgain,
    CityShrank,
}
