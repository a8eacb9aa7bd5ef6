//! How far students travel, and what is left of the schools' wishes.

use maud::{Markup, html};

use super::bars::{Bar, BarChart, Segment};
use super::canvas::BLUE;
use super::numbers::{decimal, percent, thousands_of};
use crate::outcome::Outcome;
use crate::rules::{BatchRow, Summary, trips};
use crate::support::wording::thousands;
use crate::zone::{MutualHosting, Zone};

/// Where each band of the chart ends, in meters.
const BAND_ENDS: [u32; 12] = [
    500,
    1_000,
    2_000,
    3_000,
    5_000,
    10_000,
    20_000,
    50_000,
    100_000,
    200_000,
    500_000,
    u32::MAX,
];
/// A shorter axis would have ticks at fractions of a student.
const MIN_AXIS: u64 = 5;
const MAX_LISTED_BATCHES: usize = 200;

/// Whether nobody has a city to choose, so that only the trips tell one allotment from another.
pub fn is_all_about_trips(zone: &Zone) -> bool {
    zone.options.seats_by_distance() && zone.cities.len() == 1
}

/// The students in each band of distance, from the first that has any to the last.
pub fn chart(outcome: &Outcome) -> BarChart {
    let mut counts = [0; BAND_ENDS.len()];
    for meters in trips(&outcome.zone, &outcome.allotment) {
        counts[BAND_ENDS.partition_point(|&end| end < meters)] += 1;
    }
    let first = counts.iter().position(|&count| count > 0).unwrap_or(0);
    let last = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
    let all = counts.iter().sum();
    let bar = |band: usize| Bar {
        label: label(band),
        note: format!(
            "{}, {}",
            thousands_of(counts[band], "student"),
            percent(counts[band], all)
        ),
        segments: vec![Segment {
            length: counts[band] as f64,
            color: BLUE,
        }],
    };
    BarChart {
        bars: (first..=last).map(bar).collect(),
        axis_end: counts.into_iter().fold(MIN_AXIS, u64::max) as f64,
        unit: "",
        swatches: Vec::new(),
    }
}

fn label(band: usize) -> String {
    let end = |band: usize| decimal(f64::from(BAND_ENDS[band]) / 1000.0);
    if band == 0 {
        format!("Up to {} km", end(band))
    } else if band == BAND_ENDS.len() - 1 {
        format!("Over {} km", end(band - 1))
    } else {
        format!("{} to {} km", end(band - 1), end(band))
    }
}

/// Nothing unless there are schools, and seats go by distance.
pub fn schools(outcome: &Outcome, summary: &Summary) -> Markup {
    let zone = &outcome.zone;
    let Some(nearness) = summary.score.nearness.filter(|_| !zone.schools.is_empty()) else {
        return html! {};
    };
    let amiss: Vec<BatchRow> = outcome.batches_amiss().collect();
    let mutual = match zone.options.mutual_hosting {
        MutualHosting::Avoid => "Pairs of schools that host each other",
        MutualHosting::Allow => "Pairs of schools that host each other, which is allowed",
    };
    let figures = [
        ("Schools", zone.schools.len() as u64),
        (
            "Students beyond their school's most for one center",
            nearness.over_max_per_center,
        ),
        (mutual, nearness.mutual_pairs),
        (
            "Batches below their school's least for one center",
            nearness.small_batches,
        ),
    ];
    html! {
        section {
            h2 { "Schools" }
            table.figures {
                tbody {
                    @for (label, count) in figures {
                        tr { th { (label) } td { (thousands(count)) } }
                    }
                }
            }
            @if !amiss.is_empty() {
                (batches(&amiss))
            }
        }
    }
}

fn batches(amiss: &[BatchRow]) -> Markup {
    html! {
        table.figures {
            thead { tr {
                th { "School" }
                th { "Center" }
                th { "Students" }
                th { "What is amiss" }
            } }
            tbody {
                @for batch in amiss.iter().take(MAX_LISTED_BATCHES) {
                    tr {
                        th { (batch.school) }
                        td { (batch.center) @if let Some(shift) = batch.shift { ", " (shift) } }
                        td { (thousands(batch.students)) }
                        td { (batch.remarks()) }
                    }
                }
            }
        }
        @if amiss.len() > MAX_LISTED_BATCHES {
            p.note {
                "These are the first " (MAX_LISTED_BATCHES) ". The list by school has them all."
            }
        }
    }
}
