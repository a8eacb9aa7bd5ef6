//! Rule 5 for a crowd and its layout.

use super::{Layout, Packing};
use crate::seats::ClaimWatch;
use crate::solver::model::Applicant;
use crate::zone::SmallSet;

impl<'a> Packing<'a> {
    pub fn watch(&self, layout: &Layout) -> ClaimWatch<'a> {
        let mut watch = ClaimWatch::new(self.centers);
        for claim in &self.crowd.claims {
            watch.add(claim.priority(), self.kinds.get(claim.kind));
        }
        for (place, hall) in layout.halls.iter().enumerate() {
            for bench in &hall.benches {
                watch.note(place, bench.applicant.priority(), bench.bays);
            }
        }
        watch
    }

    /// The shifts that rule 5 leaves each of a student's papers, in whichever center they sit.
    pub fn papers_left(&self, applicant: Applicant) -> Vec<SmallSet> {
        let kind = self.kinds.get(applicant.kind);
        let mut papers = kind.papers.clone();
        for &claim in &self.crowd.claims {
            let claimant = self.kinds.get(claim.kind);
            let wants_their_seats = || {
                let mut centers = self.centers.iter();
                centers.all(|center| kind.bays(center).is_subset(claimant.bays(center)))
            };
            if let [claimed] = claimant.papers[..]
                && claim.is_above(applicant)
                && wants_their_seats()
            {
                for paper in &mut papers {
                    *paper = paper.minus(claimed);
                }
            }
        }
        papers
    }
}
