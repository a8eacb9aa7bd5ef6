//! What a revision changed, and for how many students.

use maud::{Markup, html};

use super::numbers::thousands;
use crate::outcome::{MoveCounts, Outcome};

/// Nothing, for a first solve.
pub fn section(outcome: &Outcome) -> Markup {
    let Some(moves) = outcome.moves() else {
        return html! {};
    };
    let MoveCounts {
        new_cards,
        lost_seats,
        withdrawn,
        displaced,
    } = moves.counts();
    let counts = [
        ("New admit cards", new_cards),
        ("Seats lost", lost_seats),
        ("Of those two, displaced from an open center", displaced),
        ("Students withdrawn", withdrawn),
    ];
    html! {
        section.whole {
            h2 { "What this revision changes" }
            ul {
                @for change in &outcome.zone.notes.changes {
                    li { (change.message) }
                }
            }
            p.note { "Students are counted against the seats that the revision started from." }
            table.figures { tbody {
                @for (label, count) in counts {
                    tr { th { (label) } td { (thousands(count)) } }
                }
            } }
        }
    }
}
