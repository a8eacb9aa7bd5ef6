//! Checks a certificate, in whole numbers. `docs/internals/certificate.md` has the argument.

mod bound;
mod demand;
mod leaves;
mod names;
mod seats;
#[cfg(test)]
mod tests;
mod tree;
mod uncovered;
mod unsound;
mod ways;

use serde::Deserialize;

use self::bound::proven_bound;
use self::demand::Cost;
pub use self::uncovered::Uncovered;
pub use self::unsound::Unsound;
use super::seated::everyone;
use crate::support::wording::{clipped, printable};
use crate::zone::certificate::{Certificate, MAX_CERTIFICATE_BYTES};
use crate::zone::{Allotment, OnShortage, Zone};

/// The parser's messages quote the file.
const MAX_MESSAGE_CHARS: usize = 200;

/// What a certificate proves of an allotment, or of a failure.
#[derive(Debug)]
pub struct Certified {
    /// No allotment costs less.
    bound: Cost,
    /// That of the allotment.
    cost: Option<Cost>,
    /// Whether the allotment meets the bound. Of a failure: whether someone must go without a seat.
    pub is_least: bool,
    pub uncovered: Vec<Uncovered>,
}

/// Holds a certificate against an allotment, or against a failure where there is none.
pub fn certify(
    zone: &Zone,
    allotment: Option<&Allotment>,
    bytes: &[u8],
) -> Result<Certified, Unsound> {
    let bound = proven_bound(zone, &read(bytes)?)?;
    let Some(allotment) = allotment else {
        return Ok(Certified {
            bound,
            cost: None,
            is_least: bound.weight > 0,
            uncovered: Vec::new(),
        });
    };
    let cost = cost_of(zone, allotment);
    if bound > cost {
        let fault = "The certificate proves more than the allotment costs, which no allotment that \
                     keeps the rules could";
        return Err(Unsound::Untrue(fault.to_owned()));
    }
    Ok(Certified::of_allotment(zone, cost, Some(bound)))
}

fn read(bytes: &[u8]) -> Result<Certificate, Unsound> {
    #[derive(Deserialize)]
    struct AnyVersion {
        version: u32,
    }

    if bytes.len() > MAX_CERTIFICATE_BYTES {
        return Err(Unsound::TooLarge);
    }
    let unreadable = |error: serde_json::Error| {
        let cause = printable(&clipped(&error.to_string(), MAX_MESSAGE_CHARS));
        Unsound::Malformed(format!("The certificate cannot be read: {cause}"))
    };
    let AnyVersion { version } = serde_json::from_slice(bytes).map_err(unreadable)?;
    if version != Certificate::VERSION {
        return Err(Unsound::Malformed(format!(
            "The certificate has version {version}, and this release reads version {}",
            Certificate::VERSION
        )));
    }
    serde_json::from_slice(bytes).map_err(unreadable)
}

fn cost_of(zone: &Zone, allotment: &Allotment) -> Cost {
    let mut cost = Cost::default();
    for seated in everyone(zone, allotment).filter(|seated| !seated.is_pinned()) {
        let weight = u64::from(zone.weight(seated.student.class));
        match seated.choice {
            Some(choice) => cost.add(0, weight * u64::from(choice.rank - 1)),
            None if seated.student.is_free() => cost.add(weight, 0),
            None => {}
        }
    }
    cost
}

impl Certified {
    /// For an allotment that has no sound certificate.
    pub fn nothing(zone: &Zone, allotment: &Allotment) -> Self {
        Self::of_allotment(zone, cost_of(zone, allotment), None)
    }

    fn of_allotment(zone: &Zone, cost: Cost, bound: Option<Cost>) -> Self {
        let is_least = bound == Some(cost);
        let bound = bound.unwrap_or_default();
        let mut uncovered = Vec::new();
        if bound.weight < cost.weight {
            uncovered.push(Uncovered::UnallottedWeight);
        }
        if !is_least {
            uncovered.push(Uncovered::Penalty);
        }
        uncovered.push(if zone.options.seats_by_distance() {
            Uncovered::Meters
        } else {
            Uncovered::Centers
        });
        if zone.options.on_shortage == OnShortage::NearestCity && cost.weight > 0 {
            uncovered.push(Uncovered::SeatsOutsideLists);
        }
        Self {
            bound,
            cost: Some(cost),
            is_least,
            uncovered,
        }
    }

    /// What is proven, and what is not.
    pub fn in_words(&self) -> String {
        let Cost { weight, penalty } = self.bound;
        let Some(cost) = self.cost else {
            return if self.is_least {
                "The certificate proves that no allotment seats everyone. It does not cover the \
                 cause or the seat plan."
            } else {
                "The certificate does not prove that someone must go without a seat."
            }
            .to_owned();
        };
        let proven = if weight < cost.weight {
            format!(
                "every allotment leaves a weight of at least {weight} without a seat in their \
                 lists, where this one leaves {}",
                cost.weight
            )
        } else {
            let rivals = match weight {
                0 => "no allotment that seats everyone".to_owned(),
                _ => format!(
                    "no allotment leaves a weight below {weight} without a seat in their lists, \
                     and that none with this weight"
                ),
            };
            format!(
                "{rivals} has a penalty below {penalty}. This one has {}",
                cost.penalty
            )
        };
        let uncovered = Uncovered::listed(&self.uncovered);
        format!("The certificate proves that {proven}. It does not cover {uncovered}.")
    }
}
