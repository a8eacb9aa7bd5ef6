//! A zone that was accepted, under other options.

use super::origins::RowOrigins;
use super::whole_zone;
use super::{Faults, Refusal, Value, set_option};
use crate::zone::{Overrides, Zone};

/// Sets the options, and repeats the checks that depend on them.
pub fn with_options(mut zone: Zone, options: &Overrides) -> Result<Zone, Refusal> {
    let mut faults = Faults::default();
    zone.open_all_seats();
    for (name, text) in options {
        if let Err(fault) = set_option(&mut zone.options, name, &Value::Text(text.into())) {
            faults.add_with(|| *fault);
        }
    }
    zone.open_choices();
    whole_zone::check_lists(&zone, |_| false, &mut faults);
    whole_zone::check(&zone, &[], &[], &RowOrigins::Same, &mut faults);
    let mut zone = faults.or_accept(zone)?;
    zone.hold_seats_back();
    Ok(zone)
}
