//! A zone that was accepted, under other options.

use super::draw::with_seed_drawn;
use super::origins::RowOrigins;
use super::requests::is_on;
use super::whole_zone;
use super::{FaultCode, Faults, Refusal, RequestName, Value, pointer_step, set_option};
use crate::zone::{Overrides, Zone};

/// Sets the options, and repeats the checks that depend on them.
pub fn with_options(mut zone: Zone, options: &Overrides) -> Result<Zone, Refusal> {
    let mut faults = Faults::default();
    zone.open_all_seats();
    for (name, text) in options {
        let value = Value::Text(text.into());
        if name == RequestName::AllowMoves.name() {
            allow_moves(&mut zone, &value, &mut faults);
        } else if let Err(fault) = set_option(&mut zone.options, name, &value) {
            faults.add_with(|| *fault);
        }
    }
    zone.open_choices();
    zone.options = with_seed_drawn(zone.options.clone(), &zone, &mut faults);
    whole_zone::check_lists(&zone, |_| false, &mut faults);
    whole_zone::check(&zone, &[], &[], &RowOrigins::Same, &mut faults);
    let mut zone = faults.or_accept(zone)?;
    zone.hold_seats_back();
    Ok(zone)
}

fn allow_moves(zone: &mut Zone, value: &Value, faults: &mut Faults) {
    let message = match (is_on(value), &mut zone.announcement) {
        (Some(allows_moves), Some(announcement)) => {
            announcement.allows_moves = allows_moves;
            return;
        }
        (None, Some(_)) => format!("allow_moves is {value}. Give true or false."),
        (_, None) => {
            "allow_moves is for a revision that keeps announced cities. Leave it out.".into()
        }
    };
    let pointer = pointer_step(RequestName::AllowMoves.name());
    faults.add(FaultCode::InvalidOption, pointer, message);
}
