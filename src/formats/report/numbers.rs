//! Numbers as the report shows them.

use crate::support::wording::thousands;

/// `1 seat`, `2,000 seats`.
pub fn thousands_of(count: u64, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", thousands(count))
}

/// Never 100% or 0% unless it is exactly that.
pub fn percent(part: u64, whole: u64) -> String {
    if part == 0 {
        return "0%".into();
    }
    if part >= whole {
        return "100%".into();
    }
    let percent = 100.0 * part as f64 / whole as f64;
    format!("{:.1}%", percent.clamp(0.1, 99.9))
}

/// `3,641.67`, with no zero at the end of a fraction.
pub fn hundredths(number: f64) -> String {
    let count = (100.0 * number).round() as u64;
    let text = format!("{}.{:02}", thousands(count / 100), count % 100);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A whole number in thousands, and any other to six places at most.
pub fn decimal(number: f64) -> String {
    const MAX_IN_THOUSANDS: f64 = 1e18;
    if number.fract() == 0.0 && number < MAX_IN_THOUSANDS {
        thousands(number as u64)
    } else {
        ((number * 1e6).round() / 1e6).to_string()
    }
}
