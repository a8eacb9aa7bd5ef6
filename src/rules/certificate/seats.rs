//! The seats that an allotment has to give, and all the ways in which a student can sit in them.

use super::unsound::{Unsound, WorkLimit};
use crate::rules::check::{Setting, bays_for_pin};
use crate::rules::kinds::Kind;
use crate::rules::shift_loads::{FreeSeats, ShiftLoads};
use crate::rules::wings::Bays;
use crate::zone::{CenterIx, CityIx, PaperIx, Sitting, Student, Zone};

/// The work of trying one bay for one paper, and of keeping the seating.
const WORK_FOR_A_SEAT: usize = 64;
/// Many papers in many shifts have a vast number of seatings in one center.
const MAX_TRIES: usize = 1 << 16;

/// All that decides which seats of one city a student can take.
pub struct Sitter<'k> {
    pub city: CityIx,
    pub kind: &'k Kind,
    /// In rising order.
    pub barred: Vec<CenterIx>,
    pub pin: Option<CenterIx>,
}

/// A bay of one center for each paper.
#[derive(Clone, Copy)]
pub struct Seating {
    pub center: CenterIx,
    pub bays: Bays,
}

pub struct Seats<'z> {
    pub setting: Setting<'z>,
    /// For each center, what is left by the pinned and kept students who have no choice of bays.
    free: Vec<FreeSeats>,
    open: Vec<Bays>,
}

impl<'z> Seats<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        let mut seats = Self {
            setting: Setting::new(zone),
            free: Vec::new(),
            open: Vec::new(),
        };
        let mut taken = ShiftLoads::nobody(zone);
        for student in zone.students.iter() {
            if let Some(center) = student.hold.center() {
                taken.add(center, seats.known_sittings(&student, center));
            }
        }
        for center in (0..zone.centers.len() as u32).map(CenterIx) {
            let free = taken.free_seats(zone, &seats.setting.wings, center);
            seats.open.push(free.open());
            seats.free.push(free);
        }
        seats
    }

    /// Whether a student who is held in `center` may get any of several bays.
    pub fn has_choice(&self, student: &Student, center: CenterIx) -> bool {
        let Setting { zone, wings, .. } = &self.setting;
        zone.kept_sittings.of(student.index).is_empty() && wings.of(center).bay_count() > 1
    }

    /// Those that a student who is held in `center` takes for sure.
    fn known_sittings(&self, student: &Student, center: CenterIx) -> &'z [Sitting] {
        const IN_THE_ONLY_BAY: Sitting = Sitting {
            paper: PaperIx(0),
            shift: 0,
            seat: 0,
            room: None,
        };
        let Setting { zone, wings, .. } = &self.setting;
        if wings.of(center).bay_count() == 1 {
            return &[IN_THE_ONLY_BAY];
        }
        let kept = zone.kept_sittings.of(student.index);
        let bay_of = |it: &Sitting| wings.bay(center, it.room, it.shift as usize);
        let bays: Bays = kept.iter().filter_map(bay_of).collect();
        if bays.len() == kept.len() { kept } else { &[] }
    }

    /// The most students' papers that these bays of a center can hold.
    pub fn count(&self, center: CenterIx, bays: Bays) -> u64 {
        let zone = self.setting.zone;
        let in_shift = |shift| self.free[center.at()].among(bays, shift);
        // Nobody takes two seats in one shift.
        let students = zone.students.len() as u64;
        let shifts = 0..zone.exam.shift_count();
        shifts.map(|shift| in_shift(shift).min(students)).sum()
    }

    /// The center's bays that have seats, and that rule 3 or a pin lets them take.
    fn usable(&self, sitter: &Sitter, center: CenterIx) -> Bays {
        let allowed = match sitter.pin {
            Some(pin) if pin == center => bays_for_pin(&self.setting, sitter.kind, center),
            None if sitter.barred.binary_search(&center).is_err() => {
                sitter.kind.served_in(self.setting.wings.of(center))
            }
            Some(_) | None => Bays::EMPTY,
        };
        allowed & self.open[center.at()]
    }

    /// Whether they could write all their papers in some of these bays.
    pub fn would_do(&self, seating: Seating, sitter: &Sitter) -> bool {
        let wings = self.setting.wings.of(seating.center);
        let bays = seating.bays & self.usable(sitter, seating.center);
        sitter.kind.fits(wings.shifts_of(bays))
    }

    pub fn has_seating_for(&self, sitter: &Sitter) -> bool {
        self.setting.centers.of(sitter.city).iter().any(|&center| {
            let bays = self.open[center.at()];
            self.would_do(Seating { center, bays }, sitter)
        })
    }

    /// Every way in which they could sit in the city.
    pub fn seatings(
        &self,
        sitter: &Sitter,
        work_limit: &mut WorkLimit,
    ) -> Result<Vec<Seating>, Unsound> {
        let mut seatings = Vec::new();
        for &center in self.setting.centers.of(sitter.city) {
            let wings = self.setting.wings.of(center);
            let usable = self.usable(sitter, center);
            let mut so_far = vec![Bays::EMPTY];
            for &shifts in sitter.kind.held_in() {
                let for_paper = usable & wings.bays_in(shifts);
                let tries = 1 + so_far.len() * for_paper.len();
                if tries > MAX_TRIES {
                    return Err(Unsound::TooLarge);
                }
                work_limit.spend(tries, WORK_FOR_A_SEAT)?;
                let mut longer = Vec::new();
                for &bays in &so_far {
                    let clashing = wings.bays_in(wings.shifts_of(bays));
                    longer.extend(for_paper.minus(clashing).iter().map(|bay| bays.with(bay)));
                }
                longer.sort_unstable();
                longer.dedup();
                so_far = longer;
            }
            seatings.extend(so_far.into_iter().map(|bays| Seating { center, bays }));
        }
        Ok(seatings)
    }
}
