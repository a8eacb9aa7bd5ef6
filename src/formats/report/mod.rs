//! The report that an officer signs: one HTML file with no script, and with no student in it.

mod bars;
mod canvas;
mod charts;
mod digest;
mod map;

use std::io::{self, Write};

use base64::Engine;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

pub use self::charts::Chart;
use super::Outcome;
use super::export::option_texts;
use crate::rules::{self, Summary};
use crate::zone::OnShortage;

const STYLE: &str = include_str!("report.css");
/// The width of A4 within its margins.
const WIDTH: u32 = 680;
const RULES: [&str; 6] = [
    "Each student has exactly one center.",
    "No center holds more than its seats.",
    "Each student sits in a city that they listed.",
    "No center is used while a higher-rated one in its city has a free seat.",
    "No city turns a student away and seats one of a lower class who ranked it no better.",
    "Within a city, a higher class never has a lower-rated center than a lower class.",
];

/// The job that a report is of. A command has none.
pub struct Origin<'a> {
    pub zone: &'a str,
    pub job: &'a str,
    pub finished_at: Option<jiff::Timestamp>,
}

/// The Content-Security-Policy of a report: its own style sheet, and nothing else.
pub fn policy() -> String {
    let hash = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(STYLE));
    format!("default-src 'none'; style-src 'sha256-{hash}'; base-uri 'none'; form-action 'none'")
}

fn thousands(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// Never 100% or 0% unless it is exactly that.
fn percent(part: u64, whole: u64) -> String {
    match part {
        0 => "0%".into(),
        _ if part >= whole => "100%".into(),
        _ => format!("{:.1}%", (100.0 * part as f64 / whole as f64).clamp(0.1, 99.9)),
    }
}

pub fn write(outcome: &Outcome, summary: &Summary, origin: Option<&Origin>, out: &mut impl Write) -> io::Result<()> {
    let title = origin.map_or("Allotment report".into(), |origin| format!("Allotment report: {}", origin.zone));
    let chart = |chart: Chart, label: &str, class: &str| {
        chart
            .svg(outcome, WIDTH)
            .map(|svg| html! { figure class=(class) role="img" aria-label=(label) { (PreEscaped(svg)) } })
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
                @if let Some(time) = origin.and_then(|origin| origin.finished_at) {
                    p.note { "Solved on " (time.strftime("%-d %B %Y at %H:%M UTC")) "." }
                }
                (headline(outcome, summary))
                (verdict(outcome))
                section.whole {
                    h2 { "Choices received, by class" }
                    (chart(Chart::Choices, "Choices received by class; the table below has the figures", "bars")?)
                    (choices(outcome))
                }
                section.whole {
                    h2 { "Demand against seats" }
                    p.note { "First choices as a share of each city's seats, the tightest first." }
                    (chart(Chart::Demand, "First choices against seats in the tightest cities", "bars")?)
                }
                section.whole {
                    h2 { "How full the centers are" }
                    (chart(Chart::Centers, "The number of centers at each level of use", "bars")?)
                }
                @if outcome.has_positions() {
                    section.whole {
                        h2 { "Who was sent where" }
                        p.note { "An arrow runs from the city that students wanted to the one that they got. A thicker \
                                  one stands for more students; the " (map::MOST_ARROWS) " largest are drawn." }
                        (chart(Chart::Map, "A map of the cities, with arrows for students sent elsewhere", "map")?)
                    }
                }
                (cutoffs(outcome))
                (released(outcome))
                (reproduction(outcome, origin))
            }
        }
    };
    out.write_all(page.0.as_bytes())
}

fn headline(outcome: &Outcome, summary: &Summary) -> Markup {
    let (score, offered) = (&summary.score, outcome.centers_offered());
    let extras = [
        ("Seated outside their list", score.outside_list),
        ("Pinned by the board", score.pinned),
        ("Left in their seats by this revision", score.kept),
        ("Admit cards that this revision changes", outcome.moves().map_or(0, |moves| moves.count() as u64)),
    ];
    html! {
        dl.headline {
            div { dt { "First choice" } dd { (percent(score.first_choice, score.students)) } dd { (thousands(score.first_choice)) " of " (thousands(score.students)) } }
            div { dt { "Centers used" } dd { (thousands(score.centers_used)) } dd { "of " (thousands(offered)) " offered" } }
            div { dt { "Without a seat" } dd { (thousands(score.unallotted)) } dd { (thousands(score.allotted)) " have one" } }
            div {
                dt { "Best possible" }
                @if summary.optimal { dd { "Proven" } dd { "No allotment scores better" } }
                @else { dd { "Not proven" } dd { "One may score better" } }
            }
        }
        table.pairs { tbody {
            @for (label, count) in extras { @if count > 0 { tr { th { (label) } td { (thousands(count)) } } } }
            tr { th { "Preference penalty" } td { (thousands(score.preference_penalty)) } }
            tr { th { "Objective" } td { (figure(score.objective.0)) " = centers used + " (figure(score.alpha.0)) " × penalty" } }
            @if !summary.optimal { tr { th { "Proven lower bound" } td { (figure(summary.lower_bound.0)) } } }
            @if score.unallotted > 0 {
                tr { th { "Weight without a seat" } td { (thousands(score.unallotted_weight)) ", and at least " (thousands(summary.unallotted_weight_bound)) " in any allotment" } }
            }
        } }
    }
}

fn figure(number: f64) -> String {
    if number.fract() == 0.0 && number < 1e18 {
        thousands(number as u64)
    } else {
        format!("{}", (number * 1e6).round() / 1e6)
    }
}

fn verdict(outcome: &Outcome) -> Markup {
    let verdict = rules::check(&outcome.zone, &outcome.allotment);
    let (score, mode) = (&verdict.summary, outcome.zone.options.on_shortage);
    let finding = |rule: u8| match rule {
        _ if verdict.violations.iter().any(|violation| violation.rule == rule) => "Broken".to_owned(),
        1 if mode != OnShortage::Fail && score.unallotted > 0 => format!("Lifted for {}", thousands(score.unallotted)),
        3 if mode == OnShortage::NearestCity && score.outside_list > 0 => {
            format!("Lifted for {}", thousands(score.outside_list))
        }
        _ => "Holds".to_owned(),
    };
    html! {
        section.whole {
            h2 { "The checker's verdict" }
            p.note {
                "The checker shares no code with the solver, and looked at every seat."
                @if score.pinned + score.kept > 0 { " Rules 3 to 6 do not bind pinned and kept students." }
            }
            table.figures { tbody {
                @for (text, rule) in RULES.into_iter().zip(1..) { tr { th { (rule) ". " (text) } td { strong { (finding(rule)) } } } }
            } }
        }
    }
}

fn choices(outcome: &Outcome) -> Markup {
    html! {
        table.figures {
            thead { tr { th { "Students" } @for name in charts::CHOICE_NAMES { th { (name) } } } }
            tbody {
                @for (label, band) in charts::class_bands(outcome) {
                    tr { th { (label) } @for count in charts::by_choice(band) { td { (thousands(count)) } } }
                }
            }
        }
    }
}

fn cutoffs(outcome: &Outcome) -> Markup {
    let mut cities = outcome.tightest_cities();
    cities.retain(|city| city.turned_away > 0);
    let others = outcome.zone.cities.len() - cities.len();
    html! {
        h2 { "Cut-offs" }
        p.note {
            "Where a city turned away students who got nothing better. Class 1 has the highest priority. "
            @if cities.is_empty() { "No city turned anyone away." }
            @else if others > 0 { "Cities that turned nobody away (" (thousands(others as u64)) ") are left out." }
        }
        @if !cities.is_empty() {
            table.figures {
                thead { tr { th { "City" } th { "Seats" } th { "As choice" } th { "Seated" } th { "Down to class" } th { "Turned away" } th { "From class" } } }
                tbody {
                    @for city in cities {
                        @for (cutoff, away) in city.cutoffs.iter().filter_map(|cutoff| Some((cutoff, cutoff.turned_away?))) {
                            tr {
                                th { (city.city) } td { (thousands(city.capacity)) } td { (cutoff.rank) }
                                td { (thousands(cutoff.seated.map_or(0, |seated| seated.students))) }
                                td { @if let Some(seated) = cutoff.seated { (seated.lowest_class) } @else { "–" } }
                                td { (thousands(away.students)) } td { (away.highest_class) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn released(outcome: &Outcome) -> Markup {
    let empty = || outcome.tallies().centers.iter().filter(|center| center.allotted == 0 && center.capacity > 0);
    html! {
        h2 { "Centers that can be released" }
        @if empty().next().is_none() { p { "Every center is in use." } }
        ul.released { @for center in empty() { li { (center.center) " " span.note { (center.city) } } } }
    }
}

fn reproduction(outcome: &Outcome, origin: Option<&Origin>) -> Markup {
    html! {
        section.whole {
            h2 { "To reproduce this run" }
            p.note { "The same problem, options and version give the same seats wherever the result is proven." }
            table.pairs { tbody {
                tr { th { "Problem (SHA-256)" } td { code { (digest::problem_hash(&outcome.zone)) } } }
                @for (name, text) in option_texts(&outcome.zone.options) {
                    tr { th { code { (name) } } td { @if text.is_empty() { span.note { "not set" } } @else { code { (text) } } } }
                }
                tr { th { "Version" } td { code { "allot " (env!("CARGO_PKG_VERSION")) } } }
                @if let Some(origin) = origin { tr { th { "Job" } td { code { (origin.job) } } } }
            } }
            div.signature { span { "Name and office" } span { "Signature" } span { "Date" } }
        }
    }
}
