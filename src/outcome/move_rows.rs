//! The students whose admit cards are no longer right, as rows, and what to tell them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::sitting_rows::{SittingRow, SittingRows};
use crate::zone::{Center, MoveReason, OwnCells};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MoveKind {
    NewCard,
    CorrectedCard,
    LostSeat,
    Withdrawn,
}

impl MoveKind {
    /// For a student who has moved, and now has a seat or none.
    pub(super) fn of_seat(has_seat: bool) -> Self {
        if has_seat {
            Self::NewCard
        } else {
            Self::LostSeat
        }
    }

    pub fn needs_a_card(self) -> bool {
        match self {
            Self::NewCard | Self::CorrectedCard => true,
            Self::LostSeat | Self::Withdrawn => false,
        }
    }
}

impl MoveReason {
    /// Whether the student had to leave a center or a room that goes on, for want of seats.
    pub fn is_displacement(self) -> bool {
        matches!(
            self,
            Self::RoomShrank | Self::CenterShrank | Self::Displaced
        )
    }

    /// Words that a help desk can read out. `from` is the center that the student had.
    pub fn in_words(self, kind: MoveKind, from: Option<&Center>) -> String {
        let center = from.map_or("", |center| center.name.as_ref().unwrap_or(&center.id));
        let is_reserved = from.is_some_and(|center| {
            !center.only_for.is_empty() || center.rooms.iter().any(|it| !it.only_for.is_empty())
        });
        let cause = match self {
            Self::Withdrawn => "You were withdrawn from the exam.".to_owned(),
            Self::CardCorrected => {
                "You keep your seat, but a name, an address or a time on your card has changed."
                    .into()
            }
            Self::LetterheadChanged => {
                "You keep your seat, but the exam's title or instructions have changed.".into()
            }
            Self::Added => "You were added to the exam after the first seats were given.".into(),
            Self::HadNoSeat => "A seat has been found for you.".into(),
            Self::CenterClosed => format!("Your earlier center, {center}, was closed."),
            Self::PlacedByBoard => "The board chose your new center itself.".into(),
            Self::RecordChanged => "Your application was changed, so your seat was too.".into(),
            Self::ShiftClosed => format!("Your shift at {center} was closed."),
            Self::RoomClosed => format!("Your room at {center} was closed."),
            Self::RoomUnsuitable => format!(
                "Your room at {center} no longer has what you need, or is now only for others."
            ),
            Self::RoomsAdded => {
                "You keep your center, and now have a room or a seat number there.".into()
            }
            Self::RoomShrank => format!(
                "Your room at {center} now has fewer seats. You were among the last there by \
                 priority and by lot."
            ),
            Self::CenterUnsuitable if is_reserved => format!(
                "{center} no longer has what you need, may no longer seat your school, or is now \
                 only for others."
            ),
            Self::CenterUnsuitable => {
                format!("{center} no longer has what you need, or may no longer seat your school.")
            }
            Self::MovedUp => "A seat came free in a city that you ranked higher.".into(),
            Self::CenterShrank => format!(
                "{center} now has fewer seats. You were among the last there by priority and by \
                 lot."
            ),
            Self::Displaced => format!(
                "The board gave another student a seat at {center}. It was full, and you were \
                 among the last there by priority and by lot."
            ),
            Self::CityShrank => "The city that you were told no longer has a seat for you in your \
                                 shifts."
                .into(),
            Self::SolvedAgain => "Your seat had to be given anew after a late change.".into(),
        };
        match kind {
            MoveKind::LostSeat => cause + " No other seat has been found for you.",
            MoveKind::NewCard | MoveKind::CorrectedCard | MoveKind::Withdrawn => cause,
        }
    }
}

/// A student whose admit card is no longer right.
#[derive(Debug, Serialize, ToSchema)]
pub struct MoveRow<'z> {
    pub student: &'z str,
    /// `null` for a student who is new or had no seat.
    #[schema(required)]
    pub from: Option<&'z str>,
    /// `null` for a student who lost their seat or was withdrawn.
    #[schema(required)]
    pub to: Option<&'z str>,
    /// Where there are shifts or rooms. `from` and `to` are one center if only the sittings
    /// changed.
    #[serde(skip_serializing_if = "SittingRows::is_empty")]
    #[schema(value_type = Vec<SittingRow>, required = false)]
    pub from_sittings: SittingRows<'z>,
    /// Where there are shifts or rooms, unless the student has no seat now.
    #[serde(skip_serializing_if = "SittingRows::is_empty")]
    #[schema(value_type = Vec<SittingRow>, required = false)]
    pub to_sittings: SittingRows<'z>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_name: Option<&'z str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_city: Option<&'z str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_name: Option<&'z str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_city: Option<&'z str>,
    pub kind: MoveKind,
    pub reason: MoveReason,
    /// The reason, in words that a help desk can read out.
    pub message: String,
    /// The student's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    pub columns: OwnCells<'z>,
}

/// Where a student sat before they were last moved, and why they no longer do.
#[derive(Debug, Serialize, ToSchema)]
pub struct Moved<'z> {
    pub from: &'z str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_name: Option<&'z str>,
    pub from_city: &'z str,
    pub reason: MoveReason,
    pub message: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct MoveCounts {
    /// Students who have another seat, or their first.
    pub new_cards: u64,
    /// Students who had a seat, and have none now.
    pub lost_seats: u64,
    pub withdrawn: u64,
    /// Students who keep their seat, with another name, address or time on their card. Only a
    /// comparison `against` a job finds them.
    #[serde(skip_serializing_if = "is_zero")]
    #[schema(required = false)]
    pub corrected_cards: u64,
    /// Those of `new_cards` and `lost_seats` whose reason is `displaced`, `center_shrank` or
    /// `room_shrank`.
    pub displaced: u64,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}
