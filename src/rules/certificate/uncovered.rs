//! What a certificate leaves to the solver's word.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::support::wording::joined;

/// Something that no certificate proves of this result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Uncovered {
    UnallottedWeight,
    Penalty,
    Centers,
    Meters,
    SeatsOutsideLists,
}

impl Uncovered {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::UnallottedWeight => "the unallotted weight",
            Self::Penalty => "the penalty",
            Self::Centers => "the count of centers",
            Self::Meters => "the distances and their limits",
            Self::SeatsOutsideLists => "the seats outside the lists",
        }
    }

    /// As in `the penalty and the count of centers`.
    pub fn listed(all: &[Self]) -> String {
        joined(all.iter().map(|it| it.in_words().to_owned()).collect())
    }
}
