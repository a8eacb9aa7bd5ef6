//! The report as a whole: its head, and its sections in their order.

use std::io::{self, Write};

use base64::Engine;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

use super::charts::Chart;
use super::exam;
use super::map::MAX_ARROWS;
use super::regions;
use super::revision;
use super::school_map::MAX_LINES;
use super::sections;
use super::trips;
use super::what_if;
use crate::outcome::{Origin, Outcome};
use crate::rules::Summary;
use crate::support::wording::thousands;

const STYLE: &str = include_str!("report.css");
/// The width of A4 within its margins, in pixels.
const CHART_WIDTH: u32 = 680;

/// The Content-Security-Policy of a report: its own style sheet, and nothing else.
pub fn policy() -> String {
    let hash = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(STYLE));
    format!("default-src 'none'; style-src 'sha256-{hash}'; base-uri 'none'; form-action 'none'")
}

pub fn write(
    outcome: &Outcome,
    summary: &Summary,
    origin: Option<&Origin>,
    out: &mut impl Write,
) -> io::Result<()> {
    let title = match origin {
        Some(origin) => format!("Allotment report: {}", origin.zone),
        None => "Allotment report".to_owned(),
    };
    let exam_title = &outcome.zone.notes.letterhead.title;
    let leads_with_trips = trips::is_all_about_trips(&outcome.zone);
    let of_trips = html! {
        (trip_charts(outcome, summary)?)
        (trips::schools(outcome, summary))
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(policy());
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { (title) }
                @if !exam_title.is_empty() { p { strong { bdi { (exam_title) } } } }
                @if let Some(time) = origin.and_then(|origin| origin.finished_at) {
                    p.note { "Solved on " (time.strftime("%-d %B %Y at %H:%M UTC")) "." }
                }
                @if let Some(publication) = origin.and_then(|origin| origin.publication.as_ref()) {
                    p { strong { (publication.message) } }
                }
                (sections::headline(outcome, summary))
                (sections::figures(outcome, summary))
                (revision::section(outcome))
                (regions::section(outcome))
                @if leads_with_trips { (of_trips) }
                (sections::verdict(outcome))
                (exam::sections(outcome))
                @if !leads_with_trips { (of_trips) }
                (charts(outcome)?)
                (sections::cutoffs(outcome))
                (what_if::section(outcome))
                (sections::released(outcome))
                (sections::reproduction(outcome, origin.map(|origin| origin.job.as_str())))
            }
        }
    };
    out.write_all(page.into_string().as_bytes())
}

fn city_charts(outcome: &Outcome) -> io::Result<Markup> {
    Ok(html! {
        section.whole {
            h2 { "Choices received, by class" }
            (figure(outcome, Chart::Choices)?)
            (sections::choices(outcome))
        }
        section.whole {
            h2 { "Demand against seats" }
            p.note {
                "First choices as a share of each city's seats, the tightest first."
                @if outcome.zone.exam.has_shifts() {
                    " A student counts once for each paper. "
                    "A city whose seats suffice in all may still be short in one shift."
                }
            }
            (figure(outcome, Chart::Demand)?)
        }
    })
}

fn charts(outcome: &Outcome) -> io::Result<Markup> {
    let has_choices = !trips::is_all_about_trips(&outcome.zone);
    Ok(html! {
        @if has_choices {
            (city_charts(outcome)?)
        }
        section.whole {
            h2 { "How full the centers are" }
            (figure(outcome, Chart::Centers)?)
        }
        @if has_choices && outcome.has_positions() {
            section.whole {
                h2 { "Who was sent where" }
                p.note {
                    "An arrow runs from the city that students wanted to the one that they got. "
                    "A thicker one stands for more students; "
                    "the " (MAX_ARROWS) " largest are drawn."
                }
                (figure(outcome, Chart::Map)?)
            }
        }
    })
}

fn trip_charts(outcome: &Outcome, summary: &Summary) -> io::Result<Markup> {
    let zone = &outcome.zone;
    Ok(html! {
        @if let Some(trips) = summary.score.trips {
            section.whole {
                h2 { "How far students travel" }
                p.note { "They travel " (trips.in_words()) "." }
                (figure(outcome, Chart::Distances)?)
            }
        }
        @if zone.has_center_positions() && !zone.schools.is_empty() {
            section.whole {
                h2 { "Who goes where" }
                p.note {
                    "A line runs from each school to the centers of its students. "
                    "A thicker one stands for more students; "
                    "at most the " (thousands(MAX_LINES as u64)) " largest are drawn."
                }
                (figure(outcome, Chart::Schools)?)
            }
        }
    })
}

fn figure(outcome: &Outcome, chart: Chart) -> io::Result<Markup> {
    let class = match chart {
        Chart::Choices | Chart::Demand | Chart::Centers | Chart::Distances => "bars",
        Chart::Map | Chart::Schools => "map",
    };
    let label = match chart {
        Chart::Choices => "Choices received by class; the table below has the figures",
        Chart::Demand => "First choices against seats in the tightest cities",
        Chart::Centers => "The number of centers at each level of use",
        Chart::Distances => "The number of students in each band of distance",
        Chart::Schools => "A map of the centers, with lines from the schools that they seat",
        Chart::Map => "A map of the cities, with arrows for students sent elsewhere",
    };
    let svg = chart.svg(outcome, CHART_WIDTH)?;
    Ok(html! {
        figure class=(class) role="img" aria-label=(label) { (PreEscaped(svg)) }
    })
}
