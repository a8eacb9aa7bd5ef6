//! The sum at a leaf.
//!
//! Let each student pay for their seats, on top of their cost. Nobody pays less than for the
//! cheapest place that the branch allows them, and all together pay no more for seats than all
//! seats are worth. So the difference is a cost that no allotment of the branch is below.
//!
//! Sums stop at the largest number. That only lowers what the students pay, and where it stops the
//! other side, the leaf fails.

use foldhash::HashMap;

use super::demand::{Cost, Demand, PINNED, PartDemand, Wish};
use super::tree::{BranchTurn, Path};
use super::unsound::{Unsound, WorkLimit};
use super::ways::{Offer, Way, Ways};
use crate::zone::Zone;
use crate::zone::certificate::Leaf;

/// What a student pays for a place that they may not have.
const UNAFFORDABLE: u128 = u128::MAX;

/// A class at one rank, with the ways of one sitter.
struct Applicant {
    class: u32,
    rank: u32,
    offer: usize,
}

/// What a leaf and its path come to for one applicant.
struct ApplicantTerms {
    rank: u32,
    /// That of their cheapest seats.
    price: u128,
    /// Whether the city does not turn them away.
    is_protected: bool,
}

struct Students {
    count: u64,
    /// That of each.
    weight: u64,
    /// Places among the applicants, by rising rank.
    applicants: Vec<usize>,
    exit: Option<u32>,
}

/// The students of one part, and what it claims that they cost.
pub struct PartClaim {
    claim: Cost,
    worst_penalty: u128,
    pool_seats: Vec<u64>,
    offers: Vec<Offer>,
    applicants: Vec<Applicant>,
    groups: Vec<Students>,
}

impl PartClaim {
    pub fn new(
        zone: &Zone,
        demand: &Demand,
        part: &PartDemand,
        ways: &Ways,
        claim: Cost,
        work_limit: &mut WorkLimit,
    ) -> Result<Self, Unsound> {
        let mut part_claim = Self {
            claim,
            worst_penalty: part.worst_penalty,
            pool_seats: ways.pool_seats.clone(),
            offers: Vec::new(),
            applicants: Vec::new(),
            groups: Vec::new(),
        };
        let mut offer_of: HashMap<usize, usize> = HashMap::default();
        let mut applicant_of: HashMap<(u32, Wish), usize> = HashMap::default();
        for (group, &count) in &part.sizes {
            let class = group.class;
            let mut applicants = Vec::new();
            for &wish in &group.wishes {
                let offer = *offer_of
                    .entry(wish.sitter)
                    .or_insert(part_claim.offers.len());
                if offer == part_claim.offers.len() {
                    let sitter = &demand.sitters[wish.sitter];
                    part_claim.offers.push(ways.offer(sitter, work_limit)?);
                }
                let next = part_claim.applicants.len();
                let applicant = *applicant_of.entry((class, wish)).or_insert(next);
                if applicant == next {
                    let rank = wish.rank;
                    part_claim.applicants.push(Applicant { class, rank, offer });
                }
                applicants.push(applicant);
            }
            let weight = match class {
                PINNED => 0,
                class => zone.weight(class).into(),
            };
            part_claim.groups.push(Students {
                count,
                weight,
                applicants,
                exit: group.exit,
            });
        }
        Ok(part_claim)
    }

    /// That of a leaf with no decisions. Each of those adds its own.
    pub fn work_for_a_leaf(&self) -> usize {
        let offers = self.applicants.iter().map(|it| self.offers[it.offer].work);
        let choices = self.groups.iter().map(|it| 1 + it.applicants.len());
        offers.sum::<usize>() + choices.sum::<usize>()
    }

    /// Whether the leaf proves that no allotment on `path` beats the claim. It has a price for each
    /// pool.
    pub fn holds(
        &self,
        leaf: &Leaf,
        path: &Path,
        work_limit: &mut WorkLimit,
    ) -> Result<bool, Unsound> {
        let Some(mut most) = self.dearest_better_allotment(leaf) else {
            return Ok(true);
        };
        for (&price, &seats) in leaf.prices.iter().zip(&self.pool_seats) {
            most = most.saturating_add(price.saturating_mul(seats.into()));
        }

        let mut terms = Vec::new();
        for applicant in &self.applicants {
            let offer = &self.offers[applicant.offer];
            let turns = path.in_city(offer.city);
            work_limit.spend(turns.len(), offer.ways.len())?;
            terms.push(applicant.terms(offer, turns, leaf));
        }
        // Where every better allotment seats everyone, nobody may go without.
        let all_sit = self.claim
            <= Cost {
                weight: 1,
                penalty: 0,
            };
        let mut paid: u128 = 0;
        for group in &self.groups {
            let each = group.least_paid(&terms, leaf, all_sit);
            paid = paid.saturating_add(each.saturating_mul(group.count.into()));
        }
        Ok(paid > most)
    }

    /// The most that an allotment costs at this leaf, if it beats the claim. `None` if none can.
    fn dearest_better_allotment(&self, leaf: &Leaf) -> Option<u128> {
        let cost = |weight: u64, penalty: u128| {
            let of_weight = leaf.per_weight.saturating_mul(weight.into());
            of_weight.saturating_add(penalty.saturating_mul(leaf.per_penalty.into()))
        };
        let Cost { weight, penalty } = self.claim;
        let with_less_weight = weight.checked_sub(1).map(|it| cost(it, self.worst_penalty));
        let with_less_penalty = penalty.checked_sub(1).map(|it| cost(weight, it.into()));
        with_less_weight.max(with_less_penalty)
    }
}

impl Applicant {
    fn terms(&self, offer: &Offer, turns: &[BranchTurn], leaf: &Leaf) -> ApplicantTerms {
        let protects = |turn: &BranchTurn| {
            let is_above = self.class <= turn.class && self.rank <= turn.rank;
            !turn.closes && is_above && offer.is_like[turn.example]
        };
        let closes = |turn: &BranchTurn, way: &Way| {
            let is_below = self.class > turn.class && self.rank >= turn.rank;
            turn.closes && is_below && way.would_do[turn.example]
        };
        let mut price = UNAFFORDABLE;
        for way in &offer.ways {
            if !turns.iter().any(|turn| closes(turn, way)) {
                let prices = way.pools.iter().map(|&pool| leaf.prices[pool]);
                price = price.min(prices.fold(0, u128::saturating_add));
            }
        }
        ApplicantTerms {
            rank: self.rank,
            price,
            is_protected: turns.iter().any(protects),
        }
    }
}

impl Students {
    /// What each of them pays at least.
    fn least_paid(&self, terms: &[ApplicantTerms], leaf: &Leaf, all_sit: bool) -> u128 {
        let penalty = |rank: u32| {
            let points = self.weight * u64::from(rank - 1);
            u128::from(points) * u128::from(leaf.per_penalty)
        };
        let mut least = UNAFFORDABLE;
        // A city that does not turn them away rules out all that they ranked worse.
        let mut last_rank = None;
        let is_allowed = |rank, last_rank: Option<u32>| last_rank.is_none_or(|last| rank <= last);
        for &applicant in &self.applicants {
            let terms = &terms[applicant];
            if !is_allowed(terms.rank, last_rank) {
                break;
            }
            least = least.min(terms.price.saturating_add(penalty(terms.rank)));
            if terms.is_protected {
                last_rank = Some(terms.rank);
            }
        }
        if let Some(exit) = self.exit.filter(|&exit| is_allowed(exit, last_rank)) {
            least = least.min(penalty(exit));
        }
        let is_pinned = self.weight == 0;
        if last_rank.is_none() && !all_sit && !is_pinned {
            least = least.min(leaf.per_weight.saturating_mul(self.weight.into()));
        }
        least
    }
}
