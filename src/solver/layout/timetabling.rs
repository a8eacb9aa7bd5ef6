//! Everyone's shifts, as if the first centers of the city were one.

use super::placing::{Misfits, Timetabled};
use super::{Layout, Packing};
use crate::seats::Sitters;
use crate::solver::model::Party;
use crate::zone::{ShiftTable, SmallSet};

/// Students with the same papers are admitted by turns, in this many slices for each shift, which
/// keeps the shifts level.
const SLICES_PER_SHIFT: u32 = 4;

/// Students whose papers are held in the same shifts, and their cohort in the [`ShiftTable`].
struct Intake {
    cohort: usize,
    /// Every shift in which they might sit.
    shifts: SmallSet,
    students: u32,
    admitted: u32,
}

/// The seats of more and more of a city's centers.
struct GrowingTable<'a> {
    table: ShiftTable,
    layout: &'a Layout,
    has_hall: Vec<bool>,
}

impl GrowingTable<'_> {
    /// Adds the first center that has a seat in one of `shifts`, if one is left.
    fn grow(&mut self, shifts: SmallSet) -> bool {
        let halls = &self.layout.halls;
        let is_next =
            |&place: &usize| !self.has_hall[place] && halls[place].free.shifts().meets(shifts);
        let Some(next) = (0..halls.len()).find(is_next) else {
            return false;
        };
        self.has_hall[next] = true;
        for (shift, &seats) in halls[next].free.by_shift().iter().enumerate() {
            self.table.add_seats(shift, seats.into());
        }
        true
    }

    /// Takes in the students, with as many more centers as they need. Returns how many fit.
    fn admit(&mut self, intake: &Intake, students: u32) -> u32 {
        let any_shift = SmallSet(u128::MAX);
        let mut admitted = self.table.admit_up_to(intake.cohort, students);
        while admitted < students && (self.grow(intake.shifts) || self.grow(any_shift)) {
            admitted += self.table.admit_up_to(intake.cohort, students - admitted);
        }
        admitted
    }
}

impl Packing<'_> {
    /// The pinned students in their centers, where validation has found room for them.
    pub(super) fn pinned_only(&self) -> Layout {
        let mut layout = Layout::empty(self.centers);
        let is_pinned = |party: &&Party| self.kinds.get(party.applicant.kind).is_pinned();
        let pinned: Vec<&Party> = self.crowd.arrivals.iter().take_while(is_pinned).collect();
        if pinned.is_empty() {
            return layout;
        }
        for (center, hall) in self.centers.iter().zip(&mut layout.halls) {
            let kind_of = |party: &Party| self.kinds.get(party.applicant.kind);
            let mut parties = pinned.clone();
            parties.retain(|party| kind_of(party).may_enter(center));
            let crowd: Vec<_> = parties
                .iter()
                .map(|it| (kind_of(it), it.students))
                .collect();
            for Sitters {
                kind,
                bays,
                students,
            } in center.seat_all(&crowd).unwrap_or_default()
            {
                let party = Party {
                    students,
                    ..*parties[kind]
                };
                hall.seat(party, kind_of(&party), bays);
            }
        }
        layout
    }

    /// A timetable for everyone who is not pinned, and which centers' seats those count on.
    pub(super) fn timetables(
        &self,
        pinned: &Layout,
    ) -> Result<(Vec<Timetabled>, Vec<bool>), Misfits> {
        let shift_count = self.kinds.shift_count;
        let mut growing = GrowingTable {
            table: ShiftTable::new(vec![0; shift_count]),
            layout: pinned,
            has_hall: vec![false; self.centers.len()],
        };
        let mut intakes: Vec<Intake> = Vec::new();
        let mut parties = Vec::new();
        for &party in &self.crowd.arrivals {
            let kind = self.kinds.get(party.applicant.kind);
            if kind.is_pinned() {
                continue;
            }
            let cohort = growing.table.cohort(&self.papers_left(party.applicant));
            if cohort == intakes.len() {
                intakes.push(Intake {
                    cohort,
                    shifts: kind.shifts(),
                    students: 0,
                    admitted: 0,
                });
            }
            intakes[cohort].students += party.students;
            parties.push((party, cohort));
        }

        let slices = SLICES_PER_SHIFT * shift_count as u32;
        for slices_left in (1..=slices).rev() {
            for intake in &mut intakes {
                let slice = (intake.students - intake.admitted).div_ceil(slices_left);
                let admitted = growing.admit(intake, slice);
                intake.admitted += admitted;
                if admitted < slice {
                    return Err(Misfits::default());
                }
            }
        }

        let mut unplaced = Vec::new();
        let mut turn = 0;
        for (party, cohort) in parties {
            unplaced.extend(Timetabled::drawn(
                &mut growing.table,
                cohort,
                party,
                &mut turn,
            ));
        }
        Ok((unplaced, growing.has_hall))
    }
}

impl Timetabled {
    /// Takes the party out of a table that has admitted it, split by timetable.
    pub fn drawn(table: &mut ShiftTable, cohort: usize, party: Party, turn: &mut u64) -> Vec<Self> {
        let mut unplaced: Vec<Self> = Vec::new();
        for _ in 0..party.students {
            *turn += 1;
            let timetable = table.draw(cohort, ShiftTable::spread_lot(*turn));
            match unplaced.binary_search_by_key(&timetable, |timetabled| timetabled.timetable) {
                Ok(place) => unplaced[place].party.students += 1,
                Err(place) => {
                    let timetabled = Self {
                        party: Party {
                            students: 1,
                            ..party
                        },
                        timetable,
                        bays: None,
                        scope: 0,
                    };
                    unplaced.insert(place, timetabled);
                }
            }
        }
        unplaced
    }
}
