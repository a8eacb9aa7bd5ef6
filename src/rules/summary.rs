//! An allotment's score beside the solver's proof.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::certificate::{Certified, Uncovered};
use super::figure::Figure;
use super::score::{Score, is_zero};
use super::unproven::Unproven;
use crate::support::wording::counted;
use crate::zone::{
    Allotment, MutualHosting, OnShortage, Options, Proof, Student, Warning, WarningCode, WeightGap,
    Zone,
};

/// An allotment's figures, and what is proven about it.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Summary {
    #[serde(flatten)]
    pub score: Score,
    /// True only with a proof.
    pub optimal: bool,
    /// Whether a checked certificate proves that the unallotted weight is the least, and then the
    /// penalty. It is left out of a job that an earlier release solved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub certified: Option<bool>,
    /// Beside it: what no certificate covers, and so rests on the solver's word.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub not_certified: Vec<Uncovered>,
    /// The optimum's objective is at least this.
    pub lower_bound: Figure,
    /// `(objective - lower_bound) / objective`, or 0 where the allotment is optimal.
    pub gap: Figure,
    /// Every allotment leaves at least this much weight unallotted.
    pub unallotted_weight_bound: u64,
    /// Where someone is unallotted: `(unallotted_weight - unallotted_weight_bound) /
    /// unallotted_weight`, or 0 where the allotment is optimal. While it is above 0, it says more
    /// than `gap`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unallotted_weight_gap: Option<Figure>,
    /// Where someone is unallotted, and the solver came as far as to count why.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unallotted_for: Option<UnallottedFor>,
    /// Under `within_city: nearest`: with everyone in the city that they got, the optimum has at
    /// least this many `weighted_meters`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub weighted_meters_bound: Option<u64>,
    /// Beside it: `(weighted_meters - weighted_meters_bound) / weighted_meters`. It is left out
    /// while the limits on trips and batches might be kept better, since they come first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub weighted_meters_gap: Option<Figure>,
    /// Where there are regions: their ids.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<String>,
}

/// The unallotted, counted by cause.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct UnallottedFor {
    /// Those who listed no city, where nobody is seated outside their list. Left out when 0.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub no_preferences: u64,
    /// Of the rest, the fewest who must go without a seat, even if rule 5 were dropped.
    pub want_of_seats: u64,
    /// The others.
    pub priority: u64,
    /// If false, at least `want_of_seats` are out for want of seats, and at most `priority` for the
    /// order of priority.
    pub exact: bool,
}

impl UnallottedFor {
    /// As in `7 for want of seats and 2 for the order of priority`. `show` spells a count.
    pub fn in_words(self, show: fn(u64) -> String) -> String {
        let unlisted = format!("{} because they listed no city", show(self.no_preferences));
        let seats = format!("{} for want of seats", show(self.want_of_seats));
        let priority = format!("{} for the order of priority", show(self.priority));
        let either = "for want of seats or for the order of priority";
        match (self.no_preferences, self.want_of_seats, self.priority) {
            (0, _, 0) => "all for want of seats".to_owned(),
            (0, _, _) if self.exact => format!("{seats} and {priority}"),
            (0, 0, _) => either.to_owned(),
            (0, _, _) => format!("at least {seats} and at most {priority}"),
            (_, 0, 0) => "all because they listed no city".to_owned(),
            (_, _, 0) => format!("{unlisted} and {seats}"),
            (_, _, _) if self.exact => format!("{unlisted}, {seats} and {priority}"),
            (_, 0, _) => format!("{unlisted}, and the rest {either}"),
            (_, _, _) => format!("{unlisted}, at least {seats} and at most {priority}"),
        }
    }
}

fn region_ids(zone: &Zone) -> Vec<String> {
    zone.regions.iter().map(|it| it.id.clone()).collect()
}

impl Summary {
    /// `None` where the solver's proof contradicts the checker's figures.
    pub fn new(zone: &Zone, score: Score, proof: Proof) -> Option<Self> {
        if !agrees(zone, &score, proof) {
            return None;
        }
        let objective = score.objective.0;
        let gap = if proof.optimal || objective == 0.0 {
            0.0
        } else {
            (objective - proof.objective_bound) / objective
        };
        let meters = score.nearness.map(|nearness| nearness.weighted_meters);
        let meters_gap = |meters: u64| (meters - proof.meters_bound) as f64 / meters.max(1) as f64;
        let are_limits_settled =
            proof.optimal || warnings_of_limits(&score, &zone.options).is_empty();
        let mut summary = Self {
            weighted_meters_bound: meters.map(|_| proof.meters_bound),
            weighted_meters_gap: meters
                .filter(|_| are_limits_settled)
                .map(meters_gap)
                .map(Figure),
            score,
            optimal: proof.optimal,
            certified: None,
            not_certified: Vec::new(),
            lower_bound: Figure(proof.objective_bound),
            gap: Figure(gap),
            unallotted_weight_bound: proof.unallotted_weight_bound,
            unallotted_weight_gap: None,
            unallotted_for: None,
            regions: region_ids(zone),
        };
        if summary.score.unallotted > 0 {
            summary.explain_unallotted(zone, proof);
        }
        Some(summary)
    }

    pub fn note_certificate(&mut self, certified: Certified) {
        self.certified = Some(certified.is_least);
        self.not_certified = certified.uncovered;
    }

    /// What the certificate covers. `None` for a job of an earlier release.
    pub fn certificate_in_words(&self) -> Option<String> {
        let proven = if self.certified? {
            "Yes: the unallotted weight and then the penalty are the least."
        } else {
            "No."
        };
        let uncovered = Uncovered::listed(&self.not_certified);
        Some(format!("{proven} No certificate covers {uncovered}."))
    }

    /// That of a part of the zone. Only the whole has bounds, so a part has its own figures in
    /// their place if the whole is optimal, and otherwise 0.
    pub fn of_part(&self, part: &Zone, allotment: &Allotment) -> Self {
        let score = Score::new(part, allotment);
        let (lower_bound, gap, unallotted_weight_bound) = if self.optimal {
            (score.objective, Figure(0.0), score.unallotted_weight)
        } else {
            (Figure(0.0), Figure(1.0), 0)
        };
        Self {
            score,
            optimal: self.optimal,
            lower_bound,
            gap,
            unallotted_weight_bound,
            unallotted_weight_gap: None,
            unallotted_for: None,
            weighted_meters_bound: None,
            weighted_meters_gap: None,
            regions: region_ids(part),
            certified: self.certified,
            not_certified: self.not_certified.clone(),
        }
    }

    fn explain_unallotted(&mut self, zone: &Zone, proof: Proof) {
        let weight_gap = self.weight_gap();
        self.unallotted_weight_gap = Some(Figure(weight_gap.map_or(0.0, WeightGap::share)));
        let Some(want) = proof.want_of_seats else {
            return;
        };
        // The solver counts them among those who must go without a seat.
        let no_preferences = out_for_no_preferences(zone).min(self.score.unallotted);
        let want_of_seats = want.students.saturating_sub(no_preferences);
        let priority = self.score.unallotted - no_preferences - want_of_seats;
        self.unallotted_for = Some(UnallottedFor {
            no_preferences,
            want_of_seats,
            priority,
            // With the weight unproven, some may be out only because the time ran out.
            exact: priority == 0 || (want.is_exact && weight_gap.is_none()),
        });
    }

    /// Seating more weight comes before the objective, so where there is this gap, it is the one to
    /// show.
    pub fn weight_gap(&self) -> Option<WeightGap> {
        if self.optimal {
            return None;
        }
        WeightGap::between(self.score.unallotted_weight, self.unallotted_weight_bound)
    }

    /// What a board must not overlook in this result.
    pub fn warnings(&self, zone: &Zone) -> Vec<Warning> {
        let options = &zone.options;
        let mut warnings = Vec::new();
        if self.score.unallotted > 0 {
            let students = counted(self.score.unallotted, "student");
            let why = match self.unallotted_for {
                Some(causes) => format!(", {}", causes.in_words(|count| count.to_string())),
                None => String::new(),
            };
            warnings.push(Warning {
                code: WarningCode::Unallotted,
                message: format!(
                    "{students} got no seat{why}. The result lists them under unallotted.{}",
                    zone.reserve_in_words()
                ),
            });
        }
        if self.score.outside_list > 0 {
            let students = counted(self.score.outside_list, "student");
            warnings.push(Warning {
                code: WarningCode::OutsideList,
                message: format!("{students} got a seat in a city that they did not list."),
            });
        }
        warnings.extend(warnings_of_limits(&self.score, options));
        if let Some(unproven) = self.unproven() {
            warnings.push(Warning {
                code: WarningCode::NotProven,
                message: unproven.as_warning(),
            });
        }
        warnings
    }

    /// `None` where the allotment is optimal.
    pub fn unproven(&self) -> Option<Unproven> {
        if self.optimal {
            return None;
        }
        if let Some(gap) = self.weight_gap() {
            return Some(Unproven::UnallottedWeight(gap));
        }
        if let Some(nearness) = self.score.nearness {
            let Some((bound, gap)) = self.weighted_meters_bound.zip(self.weighted_meters_gap)
            else {
                let of_trips = nearness.beyond_max_trip.is_some_and(|count| count > 0);
                return Some(Unproven::Limits { of_trips });
            };
            let are_cities_proven = self.gap.0 <= 0.0;
            if are_cities_proven {
                return Some(Unproven::WeightedMeters { bound, gap: gap.0 });
            }
        }
        Some(Unproven::Objective {
            bound: self.lower_bound,
            gap: self.gap.0,
        })
    }
}

/// Under `nearest_city`, whoever lists no city takes any seat, and is out only if none is left.
fn out_for_no_preferences(zone: &Zone) -> u64 {
    if zone.options.on_shortage == OnShortage::NearestCity {
        return 0;
    }
    let free = zone.students.iter().filter(Student::is_free);
    free.filter(|student| student.choices.is_empty()).count() as u64
}

fn warnings_of_limits(score: &Score, options: &Options) -> Vec<Warning> {
    let Some(nearness) = score.nearness else {
        return Vec::new();
    };
    let mutual_pairs = match options.mutual_hosting {
        MutualHosting::Allow => 0,
        MutualHosting::Avoid => nearness.mutual_pairs,
    };
    let mut warnings = Vec::new();
    if let Some(count @ 1..) = nearness.beyond_max_trip {
        warnings.push(Warning {
            code: WarningCode::BeyondMaxTrip,
            message: format!(
                "Students who sit farther from home than their max_trip_km: {count}. The result \
                 marks their rows, and allot roll --beyond-max-trip lists them."
            ),
        });
    }
    for (code, count, what) in [
        (
            WarningCode::OverMaxPerCenter,
            nearness.over_max_per_center,
            "Students beyond their school's max_per_center",
        ),
        (
            WarningCode::MutualHosting,
            mutual_pairs,
            "Pairs of schools that host each other",
        ),
        (
            WarningCode::SmallBatches,
            nearness.small_batches,
            "Batches below their school's min_per_center",
        ),
    ] {
        if count > 0 {
            let message = format!("{what}: {count}. The result marks them under batches.");
            warnings.push(Warning { code, message });
        }
    }
    warnings
}

/// No bound may pass the score, and an optimum must meet its bounds.
fn agrees(zone: &Zone, score: &Score, proof: Proof) -> bool {
    let meters = score.nearness.map_or(0, |it| it.weighted_meters);
    if proof.meters_bound > meters || (proof.optimal && proof.meters_bound < meters) {
        return false;
    }
    let fewest_unallotted = proof.want_of_seats.map_or(0, |want| want.students);
    if fewest_unallotted > score.unallotted {
        return false;
    }
    let is_sound = proof.objective_bound <= score.objective.0
        && proof.unallotted_weight_bound <= score.unallotted_weight;
    let is_met = proof.objective_bound == score.objective.0
        && proof.unallotted_weight_bound == score.unallotted_weight;
    // Seats outside the lists come after the proof, and may open centers that it does not count.
    let may_exceed = zone.options.on_shortage == OnShortage::NearestCity;
    let must_be_met = proof.optimal && !may_exceed;
    if must_be_met { is_met } else { is_sound }
}
