//! Rule 5 within one city.

use super::{Layout, Packing};
use crate::solver::model::{Applicant, CenterSeats, Kinds};
use crate::zone::SmallSet;

/// For each claim and center, the shifts in which someone sits whom the claim is above.
pub struct ClaimWatch<'a> {
    kinds: &'a Kinds,
    centers: &'a [CenterSeats],
    claims: Vec<Watched>,
}

struct Watched {
    claim: Applicant,
    held_below: Vec<SmallSet>,
}

impl<'a> ClaimWatch<'a> {
    pub fn new(packing: &Packing<'a>, layout: &Layout) -> Self {
        let mut watch = Self {
            kinds: packing.kinds,
            centers: packing.centers,
            claims: Vec::new(),
        };
        for &claim in &packing.crowd.claims {
            watch.add(claim);
        }
        for (place, hall) in layout.halls.iter().enumerate() {
            for bench in &hall.benches {
                watch.note(place, bench.applicant, bench.timetable);
            }
        }
        watch
    }

    /// Nobody whom the claim is above may sit yet.
    pub fn add(&mut self, claim: Applicant) {
        let implies_it = |known: &Watched| {
            let known = known.claim;
            known.kind == claim.kind && known.class <= claim.class && known.rank <= claim.rank
        };
        if !self.claims.iter().any(implies_it) {
            self.claims.push(Watched {
                claim,
                held_below: vec![SmallSet::EMPTY; self.centers.len()],
            });
        }
    }

    /// Records that someone sits in the hall.
    pub fn note(&mut self, hall: usize, applicant: Applicant, timetable: SmallSet) {
        for watched in &mut self.claims {
            if watched.claim.is_above(applicant) {
                watched.held_below[hall] = watched.held_below[hall] | timetable;
            }
        }
    }

    /// Whether it would break rule 5 to seat someone so.
    pub fn forbids(&self, hall: usize, applicant: Applicant, timetable: SmallSet) -> bool {
        self.claims.iter().any(|watched| {
            watched.claim.is_above(applicant)
                && self.could_sit(watched.claim, hall, watched.held_below[hall] | timetable)
        })
    }

    /// Those of `shifts` in which someone may sit, each taken by itself.
    pub fn allowed(&self, hall: usize, applicant: Applicant, shifts: SmallSet) -> SmallSet {
        if self.claims.is_empty() {
            return shifts;
        }
        let is_allowed =
            |&shift: &usize| !self.forbids(hall, applicant, SmallSet::EMPTY.with(shift));
        shifts.iter().filter(is_allowed).collect()
    }

    pub fn is_broken(&self) -> bool {
        self.claims.iter().any(|watched| {
            let mut halls = watched.held_below.iter().enumerate();
            halls.any(|(hall, &shifts)| self.could_sit(watched.claim, hall, shifts))
        })
    }

    fn could_sit(&self, claim: Applicant, hall: usize, shifts: SmallSet) -> bool {
        let kind = self.kinds.get(claim.kind);
        kind.suits(&self.centers[hall]) && kind.can_sit_in(shifts)
    }
}

impl Packing<'_> {
    /// The shifts that rule 5 leaves each of a student's papers, in whichever center they sit.
    pub fn papers_left(&self, applicant: Applicant) -> Vec<SmallSet> {
        let kind = self.kinds.get(applicant.kind);
        let mut papers = kind.papers.clone();
        for &claim in &self.crowd.claims {
            let claimant = self.kinds.get(claim.kind);
            let wants_their_centers = || {
                let mut theirs = self.centers.iter().filter(|center| kind.suits(center));
                theirs.all(|center| claimant.suits(center))
            };
            if let [claimed] = claimant.papers[..]
                && claim.is_above(applicant)
                && wants_their_centers()
            {
                for paper in &mut papers {
                    *paper = paper.minus(claimed);
                }
            }
        }
        papers
    }
}
