//! A result's charts, as SVG for the report and the page.

use plotters::style::RGBColor;
use serde::Deserialize;
use strum::{EnumCount, VariantArray};
use utoipa::ToSchema;

use super::bars::{Bar, BarChart, Segment};
use super::canvas::{BLUE, DARK_BLUE, GRAY, LIGHT_BLUE, ORANGE};
use super::legend::Swatch;
use super::map::Map;
use super::numbers::{percent, thousands_of};
use super::received::{Band, Received, bands};
use super::{school_map, trips};
use crate::outcome::Outcome;
use crate::rules::{CenterTally, CityTally};
use crate::support::wording::thousands;

const MAX_CITY_BARS: usize = 13;
/// The axis of demand, in percent, always shows where the seats end.
const MIN_DEMAND_AXIS: f64 = 120.0;
/// A city beyond this runs off the axis, and does not flatten all the others.
const MAX_DEMAND_AXIS: f64 = 1000.0;
/// A shorter axis would have ticks at fractions of a center.
const MIN_CENTERS_AXIS: u64 = 5;

#[derive(Clone, Copy, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Chart {
    Choices,
    Demand,
    Centers,
    Map,
    Distances,
    Schools,
}

impl Chart {
    /// Text keeps its size at any `width`, in pixels.
    pub fn svg(self, outcome: &Outcome, width: u32) -> std::io::Result<String> {
        match self {
            Chart::Choices => choices(outcome).svg(width),
            Chart::Demand => demand(outcome).svg(width),
            Chart::Centers => centers(outcome).svg(width),
            Chart::Map => Map::new(outcome, width).svg(),
            Chart::Distances => trips::chart(outcome).svg(width),
            Chart::Schools => school_map::svg(outcome, width),
        }
    }
}

fn choices(outcome: &Outcome) -> BarChart {
    let bands = bands(outcome);
    let mut swatches = Vec::new();
    for &received in Received::VARIANTS {
        if bands.iter().any(|band| band.students_who(received) > 0) {
            swatches.push(Swatch::new(received.label(), color_of(received)));
        }
    }
    BarChart {
        bars: bands.into_iter().map(choices_bar).collect(),
        axis_end: 100.0,
        unit: "%",
        swatches,
    }
}

fn color_of(received: Received) -> RGBColor {
    match received {
        Received::First => DARK_BLUE,
        Received::Second => BLUE,
        Received::Third => LIGHT_BLUE,
        Received::Other => GRAY,
        Received::NoSeat => ORANGE,
    }
}

fn choices_bar(band: Band) -> Bar {
    let students = band.students();
    let mut segments = Vec::new();
    for &received in Received::VARIANTS {
        segments.push(Segment {
            length: 100.0 * band.students_who(received) as f64 / students as f64,
            color: color_of(received),
        });
    }
    let at_first = percent(band.students_who(Received::First), students);
    Bar {
        label: band.label,
        note: format!("{at_first} of {} at 1st", thousands(students)),
        segments,
    }
}

fn demand(outcome: &Outcome) -> BarChart {
    let mut cities = outcome.tightest_cities();
    cities.truncate(MAX_CITY_BARS);
    let mut axis_end = MIN_DEMAND_AXIS;
    for city in &cities {
        // A city with no seats runs off any axis.
        if city.capacity > 0 {
            axis_end = axis_end.max(100.0 * city.demand()).min(MAX_DEMAND_AXIS);
        }
    }
    let bars = cities.iter().map(|city| demand_bar(city, axis_end));
    BarChart {
        bars: bars.collect(),
        axis_end,
        unit: "%",
        swatches: vec![
            Swatch::new("First choices that fit", BLUE),
            Swatch::new("Beyond the seats", ORANGE),
        ],
    }
}

fn demand_bar(city: &CityTally, axis_end: f64) -> Bar {
    let demand = (100.0 * city.demand()).min(axis_end);
    let seats = if city.capacity == 0 { 0.0 } else { 100.0 };
    let fitting = Segment {
        length: demand.min(seats),
        color: BLUE,
    };
    let beyond = Segment {
        length: (demand - seats).max(0.0),
        color: ORANGE,
    };
    let first_choices = thousands(city.wanted());
    Bar {
        label: city.city.clone(),
        note: format!(
            "{first_choices} for {}",
            thousands_of(city.capacity, "seat")
        ),
        segments: vec![fitting, beyond],
    }
}

#[derive(Clone, Copy, PartialEq, EnumCount, VariantArray)]
enum Fullness {
    Full,
    ThreeQuarters,
    Half,
    Quarter,
    UnderAQuarter,
    Empty,
}

impl Fullness {
    /// For a center that has a seat.
    fn of(center: &CenterTally) -> Self {
        if center.allotted == 0 {
            return Self::Empty;
        }
        let quarters = 4 * center.taken() / center.capacity;
        match quarters {
            0 => Self::UnderAQuarter,
            1 => Self::Quarter,
            2 => Self::Half,
            3 => Self::ThreeQuarters,
            4.. => Self::Full,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Full => "Full",
            Self::ThreeQuarters => "75 to 99% full",
            Self::Half => "50 to 74% full",
            Self::Quarter => "25 to 49% full",
            Self::UnderAQuarter => "Under 25% full",
            Self::Empty => "Empty: can be released",
        }
    }
}

fn centers(outcome: &Outcome) -> BarChart {
    let mut counts = [0; Fullness::COUNT];
    for center in &outcome.tallies().centers {
        if center.is_offered() {
            counts[Fullness::of(center) as usize] += 1;
        }
    }
    let mut bars = Vec::new();
    for (&fullness, count) in Fullness::VARIANTS.iter().zip(counts) {
        let is_empty = fullness == Fullness::Empty;
        bars.push(Bar {
            label: fullness.label().into(),
            note: thousands_of(count, "center"),
            segments: vec![Segment {
                length: count as f64,
                color: if is_empty { GRAY } else { BLUE },
            }],
        });
    }
    BarChart {
        bars,
        axis_end: counts.into_iter().fold(MIN_CENTERS_AXIS, u64::max) as f64,
        unit: "",
        swatches: Vec::new(),
    }
}
