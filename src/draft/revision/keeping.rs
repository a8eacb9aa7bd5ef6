//! Which of a revision's unchanged students still have their seat.

use crate::zone::{
    Allotment, CenterIx, Hold, Matching, ShiftTable, Sitting, Sittings, SmallSet, Student,
    StudentIx, Zone,
};

/// Notes the `earlier` seats in the zone's order, and keeps each for a student who is unchanged.
pub fn offer(zone: &mut Zone, earlier: &Allotment, matching: &Matching) {
    let center = |place: &Option<StudentIx>| earlier.center_of((*place)?);
    let mut previous: Allotment = matching.places.iter().map(center).collect();
    if zone.exam.has_shifts() {
        for place in &matching.places {
            let sittings = place.map(|student| earlier.sittings.of(student));
            previous.sittings.push(sittings.unwrap_or_default());
        }
    }
    for (center, student) in previous.centers().zip(0..) {
        let student = StudentIx(student);
        if let Some(center) = center
            && zone.students.get(student).is_free()
            && matching.changed.binary_search(&student).is_err()
        {
            zone.students.set_hold(student, Hold::Kept(center));
        }
    }
    zone.previous = Some(previous);
    zone.notes.turnover = matching.turnover();
}

/// Frees the kept students whose seat is gone, and notes the sittings that stay.
pub fn settle(zone: &mut Zone) {
    let Some(previous) = &zone.previous else {
        return;
    };
    let mut holders = vec![Vec::new(); zone.centers.len()];
    // Whether each student stays in the very seats that they had.
    let mut stays = vec![false; zone.students.len()];
    for student in zone.students.iter() {
        if let Some(center) = student.hold.center() {
            holders[center.at()].push(student.index);
            stays[student.index.at()] = previous.center_of(student.index) == Some(center)
                && still_serves(zone, &student, center, previous.sittings.of(student.index));
        }
    }
    for (holders, center) in holders.iter_mut().zip(0..) {
        let crowd = Crowd {
            zone,
            center: CenterIx(center),
            sittings: &previous.sittings,
        };
        crowd.thin(holders, &mut stays);
    }

    let mut kept_sittings = Sittings::default();
    for (&stays, student) in stays.iter().zip(0..) {
        let student = StudentIx(student);
        if zone.exam.has_shifts() {
            kept_sittings.push(if stays {
                previous.sittings.of(student)
            } else {
                &[]
            });
        }
        if !stays && matches!(zone.students.get(student).hold, Hold::Kept(_)) {
            zone.students.set_hold(student, Hold::Free);
        }
    }
    zone.kept_sittings = kept_sittings;
}

/// A revision may take a facility from a center, bar it to a school, or take a shift from a paper.
fn still_serves(zone: &Zone, student: &Student, center: CenterIx, sittings: &[Sitting]) -> bool {
    let profile = zone.profile(student);
    let is_pinned = matches!(student.hold, Hold::Pinned(_));
    if !is_pinned && !zone.suits(profile, center) {
        return false;
    }
    let is_still_held = |sitting: &Sitting| {
        let is_theirs = profile.papers.contains(&sitting.paper);
        is_theirs
            && zone
                .exam
                .shifts_of(sitting.paper)
                .contains(sitting.shift as usize)
    };
    !zone.exam.has_shifts()
        || (sittings.len() == profile.papers.len() && sittings.iter().all(is_still_held))
}

/// The pinned and kept students of one center.
struct Crowd<'z> {
    zone: &'z Zone,
    center: CenterIx,
    /// Those that they had.
    sittings: &'z Sittings,
}

impl Crowd<'_> {
    /// Pins come first. Then the highest classes stay, and within a class the lowest tickets.
    fn thin(&self, holders: &mut [StudentIx], stays: &mut [bool]) {
        let students = &self.zone.students;
        let fewest_seats = self.zone.seats_of(self.zone.center(self.center)).min();
        if fewest_seats >= Some(holders.len() as u64) {
            return;
        }
        students.sort_by_priority(holders, self.zone.options.seed);
        let is_pinned =
            |student: &StudentIx| matches!(students.get(*student).hold, Hold::Pinned(_));
        let (pinned, kept): (Vec<StudentIx>, Vec<StudentIx>) =
            holders.iter().copied().partition(is_pinned);
        let mut table = self.seat_pinned(&pinned, stays);
        for student in kept {
            stays[student.at()] = stays[student.at()] && self.admit_as_before(&mut table, student);
        }
    }

    /// A pinned student whose shift is gone takes any other, which may cost another theirs.
    fn seat_pinned(&self, pinned: &[StudentIx], stays: &mut [bool]) -> ShiftTable {
        loop {
            let mut table = ShiftTable::new(self.zone.seats_of(self.zone.center(self.center)));
            for &student in pinned.iter().filter(|student| !stays[student.at()]) {
                let profile = self.zone.profile(&self.zone.students.get(student));
                let cohort = table.cohort(&self.zone.exam.held_in(profile));
                // Too many pins are a fault, which the checks of the whole zone report.
                table.admit(cohort);
            }
            let mut is_settled = true;
            for &student in pinned {
                if stays[student.at()] && !self.admit_as_before(&mut table, student) {
                    stays[student.at()] = false;
                    is_settled = false;
                }
            }
            if is_settled {
                return table;
            }
        }
    }

    fn admit_as_before(&self, table: &mut ShiftTable, student: StudentIx) -> bool {
        let only = |sitting: &Sitting| SmallSet::EMPTY.with(sitting.shift as usize);
        let mut shifts: Vec<SmallSet> = self.sittings.of(student).iter().map(only).collect();
        if !self.zone.exam.has_shifts() {
            shifts.push(self.zone.exam.all_shifts());
        }
        let cohort = table.cohort(&shifts);
        table.admit(cohort)
    }
}
