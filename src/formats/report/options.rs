//! The options of a run, each in plain words and as a file or a query would spell it.

use maud::{Markup, html};

use crate::zone::{Formulation, OnShortage, OptionName, Options, WithinCity, Zone};

/// A table's row for each option that has a value.
pub fn rows(zone: &Zone) -> Markup {
    html! {
        @for (option, text) in zone.option_texts() {
            @if !text.is_empty() {
                @let (label, meaning) = in_words(option, &text, &zone.options);
                tr {
                    th { (label) }
                    td { (meaning) " " code.note { (option.name()) "=" (text) } }
                }
            }
        }
    }
}

/// What the option decides, and what its value means.
fn in_words(option: OptionName, text: &str, options: &Options) -> (&'static str, String) {
    match option {
        OptionName::Alpha => (
            "Choices against centers",
            format!("A point for a missed choice costs as much as {text} centers."),
        ),
        OptionName::OnShortage => (
            "If seats run short",
            shortage_in_words(options.on_shortage).to_owned(),
        ),
        OptionName::MaxDistanceKm => (
            "Farthest seat",
            format!("A seat outside a student's list is within {text} km."),
        ),
        OptionName::TimeLimitSeconds => (
            "Time limit",
            format!("After {text} s, the best allotment so far is taken."),
        ),
        OptionName::Seed => (
            "Lottery",
            format!("Draw number {text} decides between students who are alike."),
        ),
        OptionName::SeedFrom => (
            "Public number",
            "The draw number follows from this and from the announced hash.".to_owned(),
        ),
        OptionName::AnnouncedHash => (
            "Announced hash",
            "The problem's hash, as the board announced it before the draw.".to_owned(),
        ),
        OptionName::Model => ("Method", model_in_words(options.model).to_owned()),
        OptionName::HoldBack => (
            "Seats held back",
            format!("Of each center's seats, {text} are kept free for late changes."),
        ),
        OptionName::WithinCity => (
            "Within a city",
            way_in_words(options.within_city).to_owned(),
        ),
        OptionName::MutualHosting => (
            "Mutual hosting",
            "No two schools should host each other's students.".to_owned(),
        ),
        OptionName::NearEnoughKm => (
            "Near enough",
            format!("The lottery decides among centers within {text} km."),
        ),
        OptionName::MaxTripKm => (
            "Longest trip",
            format!("Nobody should travel more than {text} km."),
        ),
        OptionName::DistanceFrom => (
            "Distances",
            "The way to a city outside a list counts from the student's home.".to_owned(),
        ),
        OptionName::KeepToRegion => (
            "Regions",
            "Each student sits in the region of their first choice.".to_owned(),
        ),
        OptionName::EvenLoads => (
            "Even loads",
            "Centers in use that share a rating fill in proportion to their seats.".to_owned(),
        ),
    }
}

fn shortage_in_words(mode: OnShortage) -> &'static str {
    match mode {
        OnShortage::Fail => "Stop, and say where seats are missing.",
        OnShortage::LeaveUnallotted => "Seat as many as possible, and list the rest.",
        OnShortage::NearestCity => "Send the rest to the nearest city with room.",
    }
}

fn way_in_words(way: WithinCity) -> &'static str {
    match way {
        WithinCity::Rating => "The best-rated centers fill first.",
        WithinCity::Nearest => "Students sit as near to home as the seats allow.",
    }
}

fn model_in_words(model: Formulation) -> &'static str {
    match model {
        Formulation::Compact => "The usual one, which goes by the six rules.",
        Formulation::ReddyGoel => "The equations of Reddy and Goel, as printed.",
    }
}
