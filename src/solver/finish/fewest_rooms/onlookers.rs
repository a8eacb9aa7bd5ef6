//! Which changes of wing no rule can notice.
//!
//! Rules 4, 5 and 6 each ask whether a seat suits someone else. A student may change wings if that
//! gives no such onlooker a seat to claim that they did not have before.

use std::collections::BTreeMap;

use crate::seats::CenterSeats;
use crate::solver::layout::{Layout, Packing};
use crate::solver::model::Applicant;
use crate::zone::SmallSet;

/// The students of a city who have these needs, and sit in centers of this rating.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SeatedOnlookers {
    rating: u32,
    needs: SmallSet,
}

pub struct Onlookers<'o> {
    packing: Packing<'o>,
    lowest_classes: BTreeMap<SeatedOnlookers, u32>,
}

impl<'o> Onlookers<'o> {
    pub fn new(packing: Packing<'o>, layout: &Layout) -> Self {
        let mut lowest_classes = BTreeMap::new();
        for (hall, center) in layout.halls.iter().zip(packing.centers) {
            for bench in &hall.benches {
                let kind = packing.kinds.get(bench.applicant.kind);
                if !kind.is_pinned() {
                    let sitters = SeatedOnlookers {
                        rating: center.rating,
                        needs: kind.needs,
                    };
                    let lowest = lowest_classes.entry(sitters).or_default();
                    *lowest = bench.applicant.class.max(*lowest);
                }
            }
        }
        Self {
            packing,
            lowest_classes,
        }
    }

    /// The wings that suit a student who sits in the wing `from`, and that no onlooker objects to.
    pub fn harmless_wings(
        &self,
        center: &CenterSeats,
        student: Applicant,
        from: usize,
    ) -> SmallSet {
        let needs = self.packing.kinds.get(student.kind).needs;
        let is_harmless = |&to: &usize| {
            needs.is_subset(center.wings[to].features) && self.allow(center, student, from, to)
        };
        let harmless: SmallSet = (0..center.wings.len()).filter(is_harmless).collect();
        harmless.with(from)
    }

    fn allow(&self, center: &CenterSeats, student: Applicant, from: usize, to: usize) -> bool {
        let suits = |needs: SmallSet, wing: usize| needs.is_subset(center.wings[wing].features);
        let wants_new_seat = |needs| suits(needs, to) && !suits(needs, from);
        let wants_old_seat = |needs| suits(needs, from) && !suits(needs, to);

        let mut claims = self.packing.crowd.claims.iter();
        let breaks_rule_5 = claims.any(|claim| {
            claim.is_above(student) && wants_new_seat(self.packing.kinds.get(claim.kind).needs)
        });
        let mut sitters = self.lowest_classes.iter();
        let breaks_rule_4_or_6 =
            sitters.any(|(&SeatedOnlookers { rating, needs }, &lowest_class)| {
                if rating < center.rating {
                    return wants_new_seat(needs) || wants_old_seat(needs);
                }
                rating > center.rating && lowest_class > student.class && wants_new_seat(needs)
            });
        !breaks_rule_5 && !breaks_rule_4_or_6
    }
}
