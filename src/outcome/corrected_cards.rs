//! What an admit card says beside the seat, where that differs between two zones.

use crate::zone::{
    CenterIx, Corrections, MoveReason, Sitting, SmallSet, StudentIx, Zone, canonical,
};

#[derive(Default)]
pub(super) struct CorrectedCards<'z> {
    students: Corrections<'z>,
    /// Those of the later zone with another name, or another cell in a kept column.
    centers: foldhash::HashSet<CenterIx>,
    /// Those of the later zone with another name, which holds the date and the time.
    shifts: SmallSet,
    has_other_letterhead: bool,
}

impl<'z> CorrectedCards<'z> {
    pub fn between(earlier: &'z Zone, later: &'z Zone) -> Self {
        let (before, now) = (&earlier.notes, &later.notes);
        let mut corrected = Self {
            students: Corrections::between(&before.student_columns, &now.student_columns),
            has_other_letterhead: before.letterhead != now.letterhead,
            ..Self::default()
        };
        let cells = Corrections::between(&before.center_columns, &now.center_columns);
        let later_centers = later.centers_by_id();
        for (place, center) in earlier.centers.iter().enumerate() {
            if let Some(&same) = later_centers.get(&*canonical(&center.id))
                && (center.name != later.center(same).name || cells.touch(place, same.at()))
            {
                corrected.centers.insert(same);
            }
        }
        for (place, shift) in later.exam.shifts.iter().enumerate() {
            let mut known = earlier.exam.shifts.iter();
            if known.any(|it| it.id == shift.id && it.name != shift.name) {
                corrected.shifts = corrected.shifts.with(place);
            }
        }
        corrected
    }

    /// Why a card is corrected, if it is, for a student who was `before` in the earlier zone. The
    /// rest is of the later one.
    #[inline]
    pub fn reason(
        &self,
        before: StudentIx,
        now: StudentIx,
        center: CenterIx,
        sittings: &[Sitting],
    ) -> Option<MoveReason> {
        if self.centers.contains(&center) || self.touch(before, now, sittings) {
            return Some(MoveReason::CardCorrected);
        }
        self.has_other_letterhead
            .then_some(MoveReason::LetterheadChanged)
    }

    /// Whether their city slip is corrected, which says nothing of the center.
    pub fn include_slip(&self, before: StudentIx, now: StudentIx, sittings: &[Sitting]) -> bool {
        self.has_other_letterhead || self.touch(before, now, sittings)
    }

    #[inline]
    fn touch(&self, before: StudentIx, now: StudentIx, sittings: &[Sitting]) -> bool {
        let is_renamed = |sitting: &Sitting| self.shifts.contains(sitting.shift as usize);
        self.students.touch(before.at(), now.at()) || sittings.iter().any(is_renamed)
    }
}
