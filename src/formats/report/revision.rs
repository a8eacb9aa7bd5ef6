//! What a revision changed, and for how many students.

use maud::{Markup, html};

use crate::outcome::{MoveCounts, Outcome};
use crate::support::wording::thousands;
use crate::zone::ChangeCode;

/// Nothing, for a first solve.
pub fn section(outcome: &Outcome) -> Markup {
    let Some(moves) = outcome.moves() else {
        return html! {};
    };
    let MoveCounts {
        new_cards,
        lost_seats,
        withdrawn,
        corrected_cards: _,
        displaced,
    } = moves.counts();
    let counts = [
        ("New admit cards", new_cards),
        ("Seats lost", lost_seats),
        ("Among these, displaced from an open center", displaced),
        ("Students withdrawn", withdrawn),
    ];
    html! {
        section.whole {
            h2 { "What this revision changes" }
            ul {
                @for change in &outcome.zone.notes.changes {
                    // Its message spells the options as a file would, with no meaning given.
                    @if change.code == ChangeCode::OptionsChanged {
                        li { "Changed the options to those under “To reproduce this run”." }
                    } @else {
                        li { (change.message) }
                    }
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
