//! The sections that only a whole exam has. Each is empty where the zone has nothing for it.

use std::ops::Range;

use maud::{Markup, html};

use super::numbers::{hundredths, percent, thousands_of};
use crate::outcome::{Outcome, facility_rows, paper_rows, shift_rows, tag_rows};
use crate::rules::PaperSpread;
use crate::support::wording::thousands;

/// More would not fit across the page.
const CLASSES_PER_TABLE: usize = 4;

pub fn sections(outcome: &Outcome) -> Markup {
    html! {
        (shifts(outcome))
        (papers(outcome))
        (needs(outcome))
        (tags(outcome))
        (even_shifts(&outcome.tallies().even_shifts))
    }
}

/// A section with one table of figures, or nothing if there are no `rows`.
fn section(title: &str, note: &str, headers: &[&str], rows: &[Markup]) -> Markup {
    html! {
        @if !rows.is_empty() {
            h2 { (title) }
            p.note { (note) }
            table.figures {
                thead { tr { @for header in headers { th { (header) } } } }
                tbody { @for row in rows { tr { (row) } } }
            }
        }
    }
}

fn shifts(outcome: &Outcome) -> Markup {
    let mut rows = Vec::new();
    for row in shift_rows(outcome) {
        rows.push(html! {
            th {
                (row.shift)
                @if let Some(name) = row.name { " " span.note { (name) } }
            }
            td { (thousands(row.allotted)) }
            td { (thousands(row.capacity)) }
            td { (percent(row.allotted, row.capacity)) }
            td { (thousands(row.centers_used)) }
        });
    }
    let note = "A student takes one seat for each paper, all in one center. Elsewhere in this \
                report, the seats of a city or a center are those of all its shifts together.";
    let headers = ["Shift", "Students", "Seats", "Taken", "Centers used"];
    section("Shifts", note, &headers, &rows)
}

fn papers(outcome: &Outcome) -> Markup {
    let mut rows = Vec::new();
    for row in paper_rows(outcome) {
        rows.push(html! {
            th {
                (row.paper)
                @if !row.shifts.is_empty() { " " span.note { "in " (row.shifts.join(", ")) } }
            }
            td { (thousands(row.headcount.students)) }
            td { (thousands(row.headcount.unallotted)) }
        });
    }
    let note = "A student counts under each paper that they write.";
    let headers = ["Paper", "Students", "Without a seat"];
    section("Papers", note, &headers, &rows)
}

fn needs(outcome: &Outcome) -> Markup {
    let mut rows = Vec::new();
    for row in facility_rows(outcome) {
        rows.push(html! {
            th { (row.facility) }
            td { (thousands(row.centers_offered)) }
            @if let Some(rooms) = row.rooms_offered { td { (thousands(rooms)) } }
            td { (thousands(row.headcount.students)) }
            td { (thousands(row.headcount.unallotted)) }
        });
    }
    let note = "A seat suits a student if its room or its center has all that they need, and \
                nothing bars them from it.";
    let mut headers = vec!["Facility", "Centers that have it"];
    if outcome.zone.has_rooms() {
        headers.push("Rooms");
    }
    headers.extend(["Students who need it", "Without a seat"]);
    section("Needs", note, &headers, &rows)
}

fn tags(outcome: &Outcome) -> Markup {
    let mut rows = Vec::new();
    for row in tag_rows(outcome) {
        if row.centers_only_for + row.rooms_only_for.unwrap_or(0) == 0 {
            continue;
        }
        rows.push(html! {
            th { (row.tag) }
            td { (thousands(row.centers_only_for)) }
            @if let Some(rooms) = row.rooms_only_for { td { (thousands(rooms)) } }
            td { (thousands(row.headcount.students)) }
            td { (thousands(row.headcount.unallotted)) }
        });
    }
    let note = "Students with a tag may also sit where anyone may.";
    let mut headers = vec!["Tag", "Centers only for it"];
    if outcome.zone.has_rooms() {
        headers.push("Rooms only for it");
    }
    headers.extend(["Students", "Without a seat"]);
    section("Seats for some only", note, &headers, &rows)
}

fn even_shifts(papers: &[PaperSpread]) -> Markup {
    html! {
        @if !papers.is_empty() {
            h2 { "Even shifts" }
            p.note {
                "A paper that is held in several shifts needs a like crowd in each. "
                "A shift's share is an equal part of the paper's students. "
                "A departure is how far a count lies from its share, in students."
            }
        }
        @for paper in papers {
            section.whole { (spread(paper)) }
        }
    }
}

fn spread(paper: &PaperSpread) -> Markup {
    let class_count = paper.shifts.first().map_or(0, |shift| shift.classes.len());
    html! {
        p {
            strong { (paper.paper.as_deref().unwrap_or("The exam")) }
            ": " (thousands_of(paper.students, "student")) ". "
            "Largest departure: " (hundredths(paper.largest_departure.0)) ". "
            "Of one class: " (hundredths(paper.largest_class_departure.0)) "."
        }
        @for start in (0..class_count).step_by(CLASSES_PER_TABLE) {
            (spread_table(paper, start..class_count.min(start + CLASSES_PER_TABLE)))
        }
    }
}

/// `places` are those of the classes to show. Every shift has the same classes and shares.
fn spread_table(paper: &PaperSpread, places: Range<usize>) -> Markup {
    let first = &paper.shifts[0];
    html! {
        table.figures {
            thead { tr {
                th { "Shift" }
                th { "Students" }
                @for band in &first.classes[places.clone()] {
                    @match band.last_class {
                        Some(last) => th { "Classes " (band.class) "–" (last) },
                        None => th { "Class " (band.class) },
                    }
                }
            } }
            tbody {
                @for shift in &paper.shifts {
                    tr {
                        th { (shift.shift) }
                        td { (thousands(shift.students)) }
                        @for band in &shift.classes[places.clone()] {
                            td { (thousands(band.students)) }
                        }
                    }
                }
                tr.note {
                    th { "Share" }
                    td { (hundredths(first.share.0)) }
                    @for band in &first.classes[places] {
                        td { (hundredths(band.share.0)) }
                    }
                }
            }
        }
    }
}
