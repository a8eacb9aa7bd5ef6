//! The parts of the report that are words and tables.

use maud::{Markup, html};
use strum::VariantArray;

use super::numbers::{decimal, percent};
use super::options;
use super::received::{Received, bands};
use super::trips::is_all_about_trips;
use crate::outcome::{Outcome, RoomCounts};
use crate::rules::{self, CenterTally, CityTally, Summary, Uncovered, Unproven, Verdict};
use crate::support::wording::{joined, thousands};
use crate::zone::{OnShortage, PriorityBy, Standing};

const RULES: [&str; 6] = [
    "Each student has exactly one center.",
    "No center holds more than its seats.",
    "Each student sits in a city that they listed.",
    "No center is used while a higher-rated one in its city has a free seat.",
    "No city turns a student away and seats one of a lower class who ranked it no better.",
    "Within a city, a higher class never has a lower-rated center than a lower class.",
];

const EXAM_RULES: [&str; 6] = [
    "Each student has one center, and for each paper a different shift that it is held in.",
    "In no shift does a center hold more than its seats, or give a seat number twice.",
    "Each student sits in a city that they listed, and in a center that suits them.",
    "Nobody sits in a center while a higher-rated one in its city suits them and has room.",
    "No city turns away a student who could take the seats of lower classes who ranked it no \
     better.",
    "No two students of a city could swap seats so that the higher class gets a higher-rated \
     center.",
];

/// Where seats differ within a center.
const ROOM_RULES: [&str; 6] = [
    EXAM_RULES[0],
    "In no shift does a center or a room hold more than its seats, and no seat number is given \
     twice.",
    "Each student sits in a city that they listed, and in seats that suit them.",
    "Nobody sits in a center while a higher-rated one in its city has free seats that suit them.",
    EXAM_RULES[4],
    EXAM_RULES[5],
];

pub fn headline(outcome: &Outcome, summary: &Summary) -> Markup {
    let score = &summary.score;
    html! {
        dl.headline {
            @if let Some(trips) = score.trips.filter(|_| is_all_about_trips(&outcome.zone)) {
                div {
                    dt { "Mean trip" }
                    dd { (format!("{:.2} km", trips.mean_km.0)) }
                    dd { (format!("The longest is {:.2} km", trips.longest_km.0)) }
                }
            } @else {
                div {
                    dt { "First choice" }
                    dd { (percent(score.first_choice, score.students)) }
                    dd { (thousands(score.first_choice)) " of " (thousands(score.students)) }
                }
            }
            div {
                dt { "Centers used" }
                dd { (thousands(score.centers_used)) }
                dd { "of " (thousands(outcome.centers_offered())) " offered" }
            }
            @if let Some(rooms) = RoomCounts::new(outcome) {
                div {
                    dt { "Rooms used" }
                    dd { (thousands(rooms.used)) }
                    dd { "of " (thousands(rooms.offered)) " offered" }
                }
            }
            div {
                dt { "Without a seat" }
                dd { (thousands(score.unallotted)) }
                dd { (thousands(score.allotted)) " have one" }
            }
            div {
                dt { "Best possible" }
                @if let Some(unproven) = summary.unproven() {
                    dd { "Not proven" }
                    dd { (unproven.in_report()) }
                } @else {
                    dd { "Proven" }
                    dd { "No allotment is better" }
                }
            }
        }
    }
}

/// The objective and its bounds, after any seats that came about in an unusual way.
pub fn figures(outcome: &Outcome, summary: &Summary) -> Markup {
    let score = &summary.score;
    let beyond_max_trip = score.nearness.and_then(|it| it.beyond_max_trip);
    let unusual = [
        (
            "Farther from home than their limit",
            beyond_max_trip.unwrap_or(0),
        ),
        ("Seated outside their list", score.outside_list),
        ("Placed by the board", score.pinned),
        ("Left in their seats by this revision", score.kept),
        ("Left in their announced cities", score.announced),
    ];
    html! {
        table.pairs { tbody {
            @for (label, count) in unusual {
                @if count > 0 {
                    (pair(label, &thousands(count)))
                }
            }
            @if let Some(scale) = &outcome.zone.scale {
                (pair("Priority", &scale.in_words()))
            }
            @if let Some(causes) = summary.unallotted_for {
                @let why = causes.in_words(thousands);
                (pair("Without a seat", &format!("{}, {why}", thousands(score.unallotted))))
            }
            (unallotted_points(summary))
            @if !is_all_about_trips(&outcome.zone) {
                (choice_points(summary))
            }
            (meters(summary))
            (certificate(summary))
        } }
    }
}

/// This and the next two are the figures by which one allotment is better than another, the
/// weightiest first.
fn unallotted_points(summary: &Summary) -> Markup {
    let score = &summary.score;
    html! {
        @if score.unallotted > 0 {
            tr {
                th { "Points for students without a seat" }
                td {
                    (thousands(score.unallotted_weight)) ", and at least "
                    (thousands(summary.unallotted_weight_bound)) " in any allotment"
                    div.note {
                        "A student of the lowest class counts 1 point, and each class above it "
                        "1 more. Keeping these few comes before all else."
                    }
                }
            }
        }
    }
}

fn choice_points(summary: &Summary) -> Markup {
    let score = &summary.score;
    let shows_bound = matches!(
        summary.unproven(),
        Some(Unproven::Limits { .. } | Unproven::Objective { .. })
    );
    html! {
        tr {
            th { "Points for missed choices" }
            td {
                (thousands(score.preference_penalty))
                div.note {
                    "Each step down a student's list costs 1 point in the lowest class, "
                    "and 1 more for each class above it."
                }
            }
        }
        tr {
            th { "Overall cost" }
            td {
                (decimal(score.objective.0)) " = "
                @if score.nearness.is_none() { "centers used + " }
                (decimal(score.alpha.0)) " × points for missed choices"
                div.note {
                    "Of the allotments that meet the rules, the best has the least cost."
                    @if shows_bound {
                        " None costs less than " (decimal(summary.lower_bound.0)) "."
                    }
                }
            }
        }
    }
}

fn meters(summary: &Summary) -> Markup {
    let score = &summary.score;
    html! {
        @if let Some((nearness, bound)) = score.nearness.zip(summary.weighted_meters_bound) {
            tr {
                th { "Meters traveled" }
                td {
                    (thousands(nearness.weighted_meters))
                    div.note {
                        "A meter counts once in the lowest class, "
                        "and once more for each class above it."
                        @if !summary.optimal {
                            " The best allotment in these cities has at least "
                            (thousands(bound)) "."
                        }
                    }
                }
            }
        }
    }
}

fn certificate(summary: &Summary) -> Markup {
    let uncovered = summary.not_certified.iter().copied().map(in_report_words);
    let uncovered = joined(uncovered.map(str::to_owned).collect());
    html! {
        @if let Some(is_least) = summary.certified {
            tr {
                th { "Certified" }
                td {
                    @if is_least {
                        "Yes: the points for students without a seat in their list, and then "
                        "the points for missed choices, are the least."
                    } @else {
                        "No."
                    }
                    " No certificate covers " (uncovered) "."
                    div.note { "A certificate is a proof that anyone can check without a solver." }
                }
            }
        }
    }
}

fn in_report_words(uncovered: Uncovered) -> &'static str {
    match uncovered {
        Uncovered::UnallottedWeight => "the points for students without a seat",
        Uncovered::Penalty => "the points for missed choices",
        Uncovered::Centers | Uncovered::Meters | Uncovered::SeatsOutsideLists => {
            uncovered.in_words()
        }
    }
}

fn pair(label: &str, value: &str) -> Markup {
    html! { tr { th { (label) } td { (value) } } }
}

pub fn verdict(outcome: &Outcome) -> Markup {
    let verdict = rules::check(&outcome.zone, &outcome.allotment);
    let on_shortage = outcome.zone.options.on_shortage;
    let texts = if outcome.zone.has_rooms() {
        ROOM_RULES
    } else if outcome.zone.is_single_sitting() {
        RULES
    } else {
        EXAM_RULES
    };
    html! {
        section.whole {
            h2 { "The checker's verdict" }
            p.note {
                "The checker shares no code with the solver, and looked at every seat."
                @if verdict.summary.pinned + verdict.summary.kept > 0 {
                    " Rules 3 to 6 do not bind students whom the board placed, "
                    "or whom a revision left in their seats."
                }
                @if verdict.summary.announced > 0 {
                    " Students whose city was announced keep it and their shifts, "
                    "and come before all others in rules 5 and 6."
                }
            }
            table.figures { tbody {
                @for (text, rule) in texts.into_iter().zip(1..) {
                    tr {
                        th { (rule) ". " (text) }
                        td { strong { (finding(&verdict, on_shortage, rule)) } }
                    }
                }
            } }
        }
    }
}

fn finding(verdict: &Verdict, on_shortage: OnShortage, rule: u8) -> String {
    let lifted_for = match rule {
        1 if on_shortage != OnShortage::Fail => verdict.summary.unallotted,
        3 if on_shortage == OnShortage::NearestCity => verdict.summary.outside_list,
        _ => 0,
    };
    if verdict.summary.nearness.is_some() && matches!(rule, 4 | 6) {
        "Does not apply".to_owned()
    } else if verdict.breaks(rule) {
        "Broken".to_owned()
    } else if lifted_for > 0 {
        format!("Lifted for {}", thousands(lifted_for))
    } else {
        "Holds".to_owned()
    }
}

pub fn choices(outcome: &Outcome) -> Markup {
    html! {
        table.figures {
            thead { tr {
                th { "Students" }
                @for received in Received::VARIANTS {
                    th { (received.label()) }
                }
            } }
            tbody {
                @for band in bands(outcome) {
                    tr {
                        th { (band.label) }
                        @for &received in Received::VARIANTS {
                            td { (thousands(band.students_who(received))) }
                        }
                    }
                }
            }
        }
    }
}

pub fn cutoffs(outcome: &Outcome) -> Markup {
    let mut cities = outcome.tightest_cities();
    cities.retain(|city| city.turned_away > 0);
    if cities.is_empty() && is_all_about_trips(&outcome.zone) {
        return html! {};
    }
    let others = (outcome.zone.cities.len() - cities.len()) as u64;
    let by = outcome.zone.priority_by();
    let measure = by.map_or("class", PriorityBy::noun);
    html! {
        h2 { "Cut-offs" }
        p.note {
            "Where a city turned away students who got nothing better. "
            @if by.is_none() {
                "Class 1 has the highest priority. "
            }
            @if !outcome.zone.is_single_sitting() {
                "A city may turn away a higher class than it seats, "
                "where those seats are in another shift or in a center that does not suit. "
            }
            @if cities.is_empty() {
                "No city turned anyone away."
            } @else if others > 0 {
                "Cities that turned nobody away (" (thousands(others)) ") are left out."
            }
        }
        @if !cities.is_empty() {
            table.figures {
                thead { tr {
                    th { "City" }
                    th { "Seats" }
                    th { "As choice" }
                    th { "Seated" }
                    th { "Down to " (measure) }
                    th { "Turned away" }
                    th { "From " (measure) }
                } }
                tbody {
                    @for city in cities {
                        (cutoff_rows(city))
                    }
                }
            }
        }
    }
}

/// A row for each rank at which the city turned someone away.
fn cutoff_rows(city: &CityTally) -> Markup {
    html! {
        @for cutoff in &city.cutoffs {
            @if let Some(turned_away) = cutoff.turned_away {
                tr {
                    th { (city.city) }
                    td { (thousands(city.capacity)) }
                    td { (cutoff.rank) }
                    td { (thousands(cutoff.students_seated())) }
                    @match cutoff.seated {
                        Some(seated) => (cutoff_cell(seated.lowest_class, seated.last_standing)),
                        None => td { "–" },
                    }
                    td { (thousands(turned_away.students)) }
                    (cutoff_cell(turned_away.highest_class, turned_away.first_standing))
                }
            }
        }
    }
}

fn cutoff_cell(class: u32, standing: Option<Standing>) -> Markup {
    html! {
        @match standing {
            Some(standing) => td { (standing) },
            None => td { (class) },
        }
    }
}

pub fn released(outcome: &Outcome) -> Markup {
    let mut empty: Vec<&CenterTally> = outcome.tallies().centers.iter().collect();
    empty.retain(|center| center.is_offered() && center.allotted == 0);
    html! {
        h2 { "Centers that can be released" }
        @if empty.is_empty() {
            p { "Every center is in use." }
        }
        ul.released {
            @for center in empty {
                li {
                    (center.center) " "
                    @if let Some(name) = &center.name { bdi { (name) } " " }
                    span.note { (center.city) }
                }
            }
        }
    }
}

pub fn reproduction(outcome: &Outcome, job: Option<&str>) -> Markup {
    html! {
        section.whole {
            h2 { "To reproduce this run" }
            p.note {
                "The same problem, options and version give the same seats "
                "wherever the result is proven."
            }
            table.pairs { tbody {
                (code_pair("Problem (SHA-256)", &outcome.zone.signed_hash()))
                (code_pair("Result (SHA-256)", &outcome.result_hash()))
                (options::rows(&outcome.zone))
                (code_pair("Version", concat!("allot ", env!("CARGO_PKG_VERSION"))))
                @if let Some(job) = job {
                    (code_pair("Job", job))
                }
            } }
            div.signature {
                span { "Name and office" }
                span { "Signature" }
                span { "Date" }
            }
        }
    }
}

fn code_pair(label: &str, value: &str) -> Markup {
    html! { tr { th { (label) } td { code { (value) } } } }
}
