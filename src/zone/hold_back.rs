//! The option `hold_back`.

use std::fmt;

/// A share is counted in these parts of the whole, so that 7% of 100 seats is exactly 7.
const WHOLE: u64 = 10_000;

/// How many of its seats each center holds back, in each shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoldBack {
    Seats(u32),
    /// In hundredths of a percent, and less than the whole.
    Share(u32),
}

impl HoldBack {
    /// From `5%`, from a share below 1 such as `0.05`, or from a whole number of seats.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (number, is_percent) = match text.strip_suffix('%') {
            Some(percent) => (percent.trim().parse::<f64>().ok()? / 100.0, true),
            None => (text.parse().ok()?, false),
        };
        if !is_percent && number.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(&number) {
            return Some(Self::Seats(number as u32));
        }
        let parts = (number * WHOLE as f64).round();
        let is_share = number >= 0.0 && parts < WHOLE as f64;
        is_share.then_some(Self::Share(parts as u32))
    }

    pub fn is_nothing(self) -> bool {
        matches!(self, Self::Seats(0) | Self::Share(0))
    }

    /// A share is rounded up.
    pub fn of(self, seats: u32) -> u32 {
        match self {
            Self::Seats(count) => count.min(seats),
            Self::Share(parts) => (u64::from(seats) * u64::from(parts)).div_ceil(WHOLE) as u32,
        }
    }

    /// The fewest seats of which `open` stay open.
    pub fn seats_for(self, open: u32) -> u32 {
        match self {
            _ if open == 0 => 0,
            Self::Seats(count) => open.saturating_add(count),
            Self::Share(parts) => {
                let seats = (u64::from(open) * WHOLE).div_ceil(WHOLE - u64::from(parts));
                u32::try_from(seats).unwrap_or(u32::MAX)
            }
        }
    }
}

impl fmt::Display for HoldBack {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Seats(count) => write!(out, "{count}"),
            Self::Share(parts) => write!(out, "{}%", f64::from(parts) / 100.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::HoldBack::{self, Seats, Share};

    #[test]
    fn it_is_a_share_or_a_count() {
        for (text, read) in [
            ("5%", Some(Share(500))),
            (" 7.5 %", Some(Share(750))),
            ("0.07", Some(Share(700))),
            ("1", Some(Seats(1))),
            ("20.0", Some(Seats(20))),
            ("100%", None),
            ("1.5", None),
            ("-1", None),
            ("-0.00001", None),
            ("NaN", None),
            ("some", None),
        ] {
            assert_eq!(HoldBack::parse(text), read, "{text}");
        }
    }

    #[test]
    fn a_share_is_rounded_up() {
        assert_eq!(Share(700).of(100), 7);
        assert_eq!(Share(700).of(101), 8);
        assert_eq!(Seats(5).of(3), 3);
    }

    #[test]
    fn added_seats_are_the_fewest_that_leave_enough_open() {
        for hold_back in [Seats(3), Share(500), Share(3333), Share(9000)] {
            for open in 1..300 {
                let enough = |&seats: &u32| seats - hold_back.of(seats) >= open;
                assert_eq!(Some(hold_back.seats_for(open)), (0..4000).find(enough));
            }
        }
    }
}
