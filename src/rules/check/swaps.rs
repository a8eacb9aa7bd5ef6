//! Rule 6.
//!
//! For two kinds, it finds the students of each whose seats the other kind could take. Among those,
//! only classes, ratings and bars are left to compare.

use super::Setting;
use super::crowd::{Crowd, KindGroup, Occupant};
use super::naming::{at, center_name, student_id, student_name};
use crate::rules::kinds::{Kind, is_barred};
use crate::rules::verdict::{Violation, Violations};
use crate::rules::wings::WingTable;
use crate::zone::{CenterIx, Zone};

/// Finds at most one violation for each center in which a student is wronged.
pub fn priority_for_centers(setting: &Setting, crowd: &Crowd, found: &mut Violations) {
    let mut search = SwapSearch {
        zone: setting.zone,
        wings: &setting.wings,
        reported: Default::default(),
        found,
    };
    // Only students with equally many papers can swap their seats.
    let have_as_many = |a: &KindGroup, b: &KindGroup| a.kind.paper_count() == b.kind.paper_count();
    for groups in crowd.groups.chunk_by(have_as_many) {
        for ours in groups {
            for theirs in groups {
                if might_swap(ours, theirs) {
                    search.between(ours, theirs);
                }
            }
        }
    }
}

fn might_swap(ours: &KindGroup, theirs: &KindGroup) -> bool {
    ours.highest_class < theirs.lowest_class
        && ours.worst_rating < theirs.best_rating
        && (ours.kind.shifts & theirs.kind.shifts).len() >= ours.kind.paper_count()
}

struct SwapSearch<'z> {
    zone: &'z Zone,
    wings: &'z WingTable,
    reported: foldhash::HashSet<CenterIx>,
    found: &'z mut Violations,
}

impl SwapSearch<'_> {
    /// Looks for one of `ours` who is wronged by one of `theirs`.
    fn between(&mut self, ours: &KindGroup, theirs: &KindGroup) {
        let wronged = self.outranked(ours, theirs);
        let Some(highest_class) = wronged.iter().map(|occupant| occupant.class).min() else {
            return;
        };
        let worst_rating = wronged[wronged.len() - 1].rating;
        let mut favored = Vec::new();
        for occupant in theirs
            .occupants
            .iter()
            .take_while(|it| it.rating > worst_rating)
        {
            if occupant.class > highest_class && self.can_take(ours.kind, occupant) {
                favored.push(*occupant);
            }
        }
        let in_one_center = |a: &Occupant, b: &Occupant| a.center == b.center;
        let favored: Vec<&[Occupant]> = favored.chunk_by(in_one_center).collect();
        for worse in wronged.chunk_by(in_one_center) {
            let mut better = favored
                .iter()
                .take_while(|it| it[0].rating > worse[0].rating);
            if let Some((one, other)) = better.find_map(|better| self.swap(worse, better)) {
                self.reported.insert(one.center);
                self.found.add(6, || violation(self.zone, one, other));
            }
        }
    }

    /// Those of `ours` who sit below a lower class of `theirs`, in seats that `theirs` could take.
    fn outranked(&self, ours: &KindGroup, theirs: &KindGroup) -> Vec<Occupant> {
        let mut outranked = Vec::new();
        let mut others = theirs.occupants.iter().peekable();
        let mut lowest_class_above = 0;
        for occupant in &ours.occupants {
            if !occupant.shifts.is_subset(theirs.kind.shifts) {
                continue;
            }
            while let Some(above) = others.next_if(|other| other.rating > occupant.rating) {
                lowest_class_above = lowest_class_above.max(above.class);
            }
            if occupant.class < lowest_class_above
                && !self.reported.contains(&occupant.center)
                && self.can_take(theirs.kind, occupant)
            {
                outranked.push(*occupant);
            }
        }
        outranked
    }

    /// Whether the kind could write its papers in exactly the occupant's seats.
    fn can_take(&self, kind: &Kind, occupant: &Occupant) -> bool {
        occupant.shifts.is_subset(kind.shifts)
            && occupant.shifts.len() == kind.paper_count()
            && (occupant.bays).is_subset(kind.served_in(self.wings.of(occupant.center)))
            && kind.fits(occupant.shifts)
    }

    /// Of two centers' students: the highest class that may move up, and a lower one that may move
    /// down.
    fn swap(&self, worse: &[Occupant], better: &[Occupant]) -> Option<(Occupant, Occupant)> {
        let may_enter =
            |occupant: &Occupant, center| !is_barred(self.zone, occupant.student, center);
        let lowest_class = better.last()?.class;
        let mut rising = worse.iter().take_while(|it| it.class < lowest_class);
        let one = rising.find(|it| may_enter(it, better[0].center))?;
        let mut falling = better.iter().rev().take_while(|it| it.class > one.class);
        let other = falling.find(|it| may_enter(it, one.center))?;
        Some((*one, *other))
    }
}

fn violation(zone: &Zone, wronged: Occupant, favored: Occupant) -> Violation {
    Violation {
        message: format!(
            "Student {} (class {}) sits in {}, and could swap seats with student {} (class {}) in \
             the higher-rated {}.",
            student_name(zone, wronged.student),
            zone.stated_class(wronged.class),
            center_name(zone, wronged.center),
            student_name(zone, favored.student),
            zone.stated_class(favored.class),
            center_name(zone, favored.center)
        ),
        student: student_id(zone, wronged.student),
        other_student: student_id(zone, favored.student),
        ..at(zone, wronged.center)
    }
}
