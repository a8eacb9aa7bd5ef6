//! What the rules and the optimum take as given, and so what an auditor must ask about.

use super::findings::{Findings, Status};
use crate::support::wording::{counted, joined};
use crate::zone::{Hold, OptionName, Options, Zone};

pub fn name_givens(zone: &Zone, is_revision: bool, findings: &mut Findings) {
    let mut add = |topic, message: &str| findings.add(topic, Status::NotShown, message);
    let options = chosen_options(&zone.options);
    if !options.is_empty() {
        let options = joined(options);
        let message =
            format!("It was solved with {options}. Compare that with what was announced.");
        add("Options", &message);
    }
    // No hash tells a first solve from a revision that keeps nothing but the shifts of pins.
    if is_revision {
        let message = "What students kept is taken as given, and no seat is held back. Verify the \
                       allotment before it too.";
        add("Revision", message);
    }

    let (mut pinned, mut kept, mut announced) = (0, 0, 0);
    for student in zone.students.iter() {
        match student.hold {
            Hold::Free => {}
            Hold::Pinned(_) => pinned += 1,
            Hold::Kept(_) => kept += 1,
            Hold::Announced(_) => announced += 1,
        }
    }
    for (topic, count, noun) in [
        ("Pins", pinned, "pinned student"),
        ("Kept seats", kept, "kept student"),
    ] {
        if count > 0 {
            let students = counted(count, noun);
            let message = format!("Rules 3 to 6 and the lottery do not bind the {students}.");
            add(topic, &message);
        }
    }
    if zone.is_announced() {
        let students = counted(announced, "student");
        let message = format!("The cities and shifts of {students} are taken as given.");
        add("Announced cities", &message);
    }
}

/// Those that change seats and are not at their defaults, as in `hold_back 5%`. The announced hash
/// covers none of them.
fn chosen_options(options: &Options) -> Vec<String> {
    use OptionName::{AnnouncedHash, Seed, SeedFrom, TimeLimitSeconds};

    let defaults = Options::default().texts();
    let mut chosen = Vec::new();
    for ((option, text), (_, default)) in options.texts().into_iter().zip(defaults) {
        let is_passed_over = matches!(option, Seed | SeedFrom | AnnouncedHash | TimeLimitSeconds);
        if !is_passed_over && text != default {
            chosen.push(format!("{} {text}", option.name()));
        }
    }
    chosen
}
