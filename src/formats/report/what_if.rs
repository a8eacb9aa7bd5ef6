//! The report's section on what more seats would gain.

use maud::{Markup, html};

use crate::outcome::Outcome;
use crate::rules::WhatIf;
use crate::support::wording::thousands;
use crate::zone::OnShortage;

const MAX_ROWS: usize = 10;

/// Nothing, if no city would gain.
pub fn section(outcome: &Outcome) -> Markup {
    let zone = &outcome.zone;
    let answer = WhatIf::new(zone, &outcome.allotment, WhatIf::DEFAULT_SEATS);
    let mut gains = answer.full_cities;
    gains.retain(|gain| gain.seated + gain.first_choices > 0);
    if gains.is_empty() {
        return html! {};
    }
    html! {
        section.whole {
            h2 { "What " (answer.seats) " more seats would gain" }
            p.note {
                "Each row adds the seats to that city alone"
                @if zone.exam.has_shifts() { ", in each shift" }
                ". Its gain keeps every rule and gives nobody a worse city. "
                "Solving again may do better."
                @if gains.len() > MAX_ROWS {
                    " These are the " (MAX_ROWS) " largest of " (thousands(gains.len() as u64)) "."
                }
            }
            table.figures {
                thead { tr {
                    th { "City" }
                    th {
                        "More seated"
                        @if zone.options.on_shortage == OnShortage::NearestCity { " on their list" }
                    }
                    th { "More first choices" }
                } }
                tbody {
                    @for gain in gains.iter().take(MAX_ROWS) {
                        tr {
                            th { (gain.city) }
                            td { (thousands(gain.seated)) }
                            td { (thousands(gain.first_choices)) }
                        }
                    }
                }
            }
        }
    }
}
