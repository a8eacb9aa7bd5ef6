//! The report's table of regions.

use maud::{Markup, html};

use crate::outcome::Outcome;
use crate::support::wording::thousands;

/// Nothing, for a zone without regions.
pub fn section(outcome: &Outcome) -> Markup {
    if !outcome.zone.has_regions() {
        return html! {};
    }
    html! {
        h2 { "Regions" }
        p.note { "A student without a seat counts in the region of their first choice." }
        table.figures {
            thead { tr {
                th { "Region" }
                th { "Cities" }
                th { "Centers used" }
                th { "Seats" }
                th { "First choices" }
                th { "Seated" }
                th { "Without a seat" }
            } }
            tbody {
                @for region in &outcome.tallies().regions {
                    tr {
                        th { bdi { (region.name.as_ref().unwrap_or(&region.region)) } }
                        td { (thousands(region.cities)) }
                        td { (thousands(region.centers_used)) " of " (thousands(region.centers)) }
                        td { (thousands(region.capacity)) }
                        td { (thousands(region.first_choice)) }
                        td { (thousands(region.allotted)) }
                        td { (thousands(region.unallotted)) }
                    }
                }
            }
        }
    }
}
