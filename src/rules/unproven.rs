//! What is not proven of an allotment, and every sentence that says so.

use super::figure::Figure;
use crate::support::wording::thousands;
use crate::zone::WeightGap;

/// The figure of an allotment that is not proven the least. Where several are not, it is the first
/// of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unproven {
    UnallottedWeight(WeightGap),
    /// Some limits on trips or batches are not kept.
    Limits {
        /// Whether anyone sits beyond their `max_trip_km`.
        of_trips: bool,
    },
    /// `gap` is the share of the objective that might still be saved.
    Objective {
        bound: Figure,
        gap: f64,
    },
    /// The cities are proven and the seats in them are not. `gap` is a share of the meters.
    WeightedMeters {
        bound: u64,
        gap: f64,
    },
}

impl Unproven {
    /// The message of the warning `not_proven`.
    pub fn as_warning(self) -> String {
        let what = match self {
            Self::UnallottedWeight(WeightGap { weight, bound }) => {
                format!("the unallotted weight is {weight}, and at least {bound}")
            }
            Self::Limits { of_trips } => format!("the {}", limits_in_words(of_trips)),
            Self::Objective { gap, .. } => {
                format!("its objective is within {} of the optimum", percent(gap))
            }
            Self::WeightedMeters { gap, .. } => {
                let gap = percent(gap);
                format!("its distances are at most {gap} above those of the optimum")
            }
        };
        format!("The allotment meets every rule but is not proven optimal: {what}.")
    }

    /// The first line of a result on a terminal.
    pub fn on_terminal(self) -> String {
        let what = match self {
            Self::UnallottedWeight(gap) => format!(
                "the unallotted weight is {} and its bound {}, a gap of {}",
                thousands(gap.weight),
                thousands(gap.bound),
                percent(gap.share())
            ),
            Self::Limits { of_trips } => format!("the {}", limits_in_words(of_trips)),
            Self::Objective { bound, gap } => {
                format!(
                    "the bound is {}, a gap of {}",
                    bound.rounded(),
                    percent(gap)
                )
            }
            Self::WeightedMeters { bound, gap } => {
                let (bound, gap) = (thousands(bound), percent(gap));
                format!("the bound is {bound} weighted meters, a gap of {gap}")
            }
        };
        format!("Not proven optimal: {what}.")
    }

    /// What stands under "Not proven" in the report. Its table has the bounds.
    pub fn in_report(self) -> &'static str {
        match self {
            Self::UnallottedWeight(_) => "One may seat more students, or those of higher priority",
            Self::Limits { .. } | Self::Objective { .. } | Self::WeightedMeters { .. } => {
                "A better one may exist"
            }
        }
    }

    /// What stands under "Not proven" on the page.
    pub fn on_page(self) -> String {
        match self {
            Self::UnallottedWeight(_) => {
                "It may be possible to seat more students, or students of higher priority".into()
            }
            Self::Limits { of_trips } => format!("The {}", limits_in_words(of_trips)),
            Self::Objective { gap, .. } | Self::WeightedMeters { gap, .. } => {
                format!("Within {:.2}% of the best", 100.0 * gap)
            }
        }
    }
}

fn limits_in_words(of_trips: bool) -> &'static str {
    if of_trips {
        "limits on trips and batches might be kept better"
    } else {
        "schools' limits might be kept better"
    }
}

fn percent(share: f64) -> String {
    format!("{:.3}%", 100.0 * share)
}
