//! What a certificate proves of a zone, whatever its allotment.

use super::demand::{Cost, Demand};
use super::leaves::PartClaim;
use super::names::DeclaredIds;
use super::seats::Seats;
use super::tree::{BranchTurn, Path, count_leaves};
use super::unsound::{Unsound, WorkLimit};
use super::ways::Ways;
use crate::support::wording::quoted;
use crate::zone::certificate::{Certificate, Part, Step};
use crate::zone::{Hold, Zone};

/// No allotment that keeps the rules costs less.
pub fn proven_bound(zone: &Zone, certificate: &Certificate) -> Result<Cost, Unsound> {
    let mut bound = if zone.is_announced() {
        sum_of_parts(&zone.bound(), &certificate.parts)?
    } else {
        sum_of_parts(zone, &certificate.parts)?
    };
    for student in zone.students.iter() {
        let city = match student.hold {
            Hold::Kept(center) => zone.center(center).city,
            Hold::Announced(city) => city,
            Hold::Free | Hold::Pinned(_) => continue,
        };
        if let Some(choice) = student.listed.iter().find(|choice| choice.city == city) {
            let weight = u64::from(zone.weight(student.class));
            bound.add(0, weight * u64::from(choice.rank - 1));
        }
    }
    Ok(bound)
}

/// What the students cost whose cities are still open.
fn sum_of_parts(zone: &Zone, parts: &[Part]) -> Result<Cost, Unsound> {
    let seats = Seats::new(zone);
    let names = DeclaredIds::new(&seats.setting);
    let mut part_of = vec![None; zone.cities.len()];
    for (place, part) in parts.iter().enumerate() {
        claim_cities(part, place, &names, &mut part_of).map_err(|it| it.in_part(place))?;
    }

    let mut checker = Checker {
        seats: &seats,
        names: &names,
        part_of: &part_of,
        demand: Demand::new(&seats, &part_of, parts.len()),
        work_limit: WorkLimit::new(),
    };
    let mut bound = checker.demand.beside_parts;
    for (place, part) in parts.iter().enumerate() {
        checker.check(part, place).map_err(|it| it.in_part(place))?;
        bound.add(part.unallotted_weight, part.penalty);
    }
    Ok(bound)
}

fn claim_cities(
    part: &Part,
    place: usize,
    names: &DeclaredIds,
    part_of: &mut [Option<usize>],
) -> Result<(), Unsound> {
    for id in &part.cities {
        if part_of[names.city(id)?.at()].replace(place).is_some() {
            let fault = format!("the city {} is in a part already", quoted(id));
            return Err(Unsound::Malformed(fault));
        }
    }
    Ok(())
}

struct Checker<'s> {
    seats: &'s Seats<'s>,
    names: &'s DeclaredIds<'s>,
    part_of: &'s [Option<usize>],
    demand: Demand<'s>,
    work_limit: WorkLimit,
}

impl<'s> Checker<'s> {
    fn check(&mut self, part: &'s Part, place: usize) -> Result<(), Unsound> {
        let leaves = count_leaves(&part.steps)?;
        let mut ways = Ways::new(self.seats, self.names);
        for pool in &part.pools {
            ways.add_pool(pool, &mut self.work_limit)?;
        }
        let mut turns = self.turns(part, place, &mut ways)?.into_iter();

        let claim = Cost {
            weight: part.unallotted_weight,
            penalty: part.penalty,
        };
        let zone = self.seats.setting.zone;
        let students = &self.demand.parts[place];
        let part_claim = PartClaim::new(
            zone,
            &self.demand,
            students,
            &ways,
            claim,
            &mut self.work_limit,
        )?;
        self.work_limit
            .spend(leaves, part_claim.work_for_a_leaf())?;

        let mut path = Path::default();
        for (step, number) in part.steps.iter().zip(1..) {
            match step {
                Step::Decision(_) => turns.next().into_iter().for_each(|turn| path.push(turn)),
                Step::Leaf(leaf) if part_claim.holds(leaf, &path, &mut self.work_limit)? => {
                    path.turn_back();
                }
                Step::Leaf(_) => {
                    return Err(Unsound::Untrue(format!(
                        "the prices of step {number} do not prove an unallotted weight of {} and \
                         a penalty of {}",
                        claim.weight, claim.penalty
                    )));
                }
            }
        }
        Ok(())
    }

    /// The first branch of each decision. Fails on any step that cannot be read.
    fn turns(
        &mut self,
        part: &'s Part,
        place: usize,
        ways: &mut Ways<'s>,
    ) -> Result<Vec<BranchTurn>, Unsound> {
        let mut turns = Vec::new();
        for (step, number) in part.steps.iter().zip(1..) {
            let malformed = |fault| Err(Unsound::Malformed(format!("step {number} {fault}")));
            let decision = match step {
                Step::Decision(decision) => decision,
                Step::Leaf(leaf) if leaf.prices.len() == part.pools.len() => continue,
                Step::Leaf(_) => return malformed("does not have one price for each pool"),
            };
            let city = self.names.city(&decision.city)?;
            if self.part_of[city.at()] != Some(place) {
                return malformed("decides on a city outside the part");
            }
            turns.push(BranchTurn {
                city,
                rank: decision.rank,
                class: decision.class,
                example: ways.add_example(city, &decision.like, &mut self.work_limit)?,
                closes: false,
            });
        }
        Ok(turns)
    }
}
