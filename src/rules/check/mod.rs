//! Rules 1 to 6, each as the problem states it.

mod announced;
mod better_centers;
mod capacity;
mod crowd;
mod naming;
mod own_seat;
mod passing_over;
mod repeats;
mod suiting;
mod swaps;

use self::crowd::Crowds;
use self::repeats::Repeats;
pub use self::suiting::bays_for_pin;
use super::holders::Holders;
use super::kinds::Kinds;
use super::rivals::Rivals;
use super::score::Score;
use super::seated::{CityCenters, everyone};
use super::shift_loads::{ShiftLoads, shifts_in_reserve};
use super::verdict::{Verdict, Violations};
use super::wings::{Bays, WingTable};
use crate::support::parallel;
use crate::zone::{Allotment, CenterIx, Zone};

/// Where an allotment comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Provenance {
    Solver,
    /// It need name no rooms in a center whose rooms are all alike, since any dealing would do.
    List,
    /// Nor does the list of a revision say which of its pinned and kept students have new seats.
    RevisedList,
}

/// What the rules ask of a zone, whatever its allotment.
pub struct Setting<'z> {
    pub zone: &'z Zone,
    pub kinds: Kinds,
    pub wings: WingTable,
    pub centers: CityCenters,
    /// For each center, the bays that have a seat, be it held back or not.
    stated_bays: Vec<Bays>,
}

impl<'z> Setting<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        let wings = WingTable::new(zone);
        let nobody = ShiftLoads::nobody(zone);
        let mut stated_bays = Vec::new();
        for (center, index) in zone.centers.iter().zip(0..) {
            let free = nobody.free_seats(zone, &wings, CenterIx(index));
            stated_bays.push(free.open_with(shifts_in_reserve(center)));
        }
        Self {
            zone,
            kinds: Kinds::new(&zone.exam),
            wings,
            centers: CityCenters::new(zone),
            stated_bays,
        }
    }
}

/// Judges an allotment by every rule, and scores it.
pub fn check(zone: &Zone, allotment: &Allotment) -> Verdict {
    check_after(Violations::default(), zone, allotment, Provenance::Solver)
}

/// [`check`], where some violations were `found` while the allotment was read.
pub fn check_after(
    mut found: Violations,
    zone: &Zone,
    allotment: &Allotment,
    source: Provenance,
) -> Verdict {
    if zone.is_announced() {
        announced::as_they_were_told(zone, allotment, &mut found);
        six_rules(&zone.bound(), allotment, source, &mut found);
    } else {
        six_rules(zone, allotment, source, &mut found);
    }
    found.into_verdict(Score::new(zone, allotment))
}

fn six_rules(zone: &Zone, allotment: &Allotment, source: Provenance, found: &mut Violations) {
    let setting = &Setting::new(zone);
    let by_students = || rules_of_students(setting, allotment, source, found);
    let ((holders, rivals, crowds), (loads, crowding)) =
        parallel::join(by_students, || rule_2(setting, allotment, source));
    found.absorb(crowding);
    passing_over::priority_for_cities(setting, &holders, rivals, found);
    let open = loads.open_bays(zone, &setting.wings);
    for crowd in crowds.by_city(setting) {
        better_centers::better_centers_first(setting, &open, &crowd, found);
        swaps::priority_for_centers(setting, &crowd, found);
    }
}

fn rule_2(
    setting: &Setting,
    allotment: &Allotment,
    source: Provenance,
) -> (ShiftLoads, Violations) {
    let zone = setting.zone;
    let mut found = Violations::default();
    let loads = ShiftLoads::new(zone, allotment);
    capacity::within_capacity(zone, &loads, &mut found);
    if zone.has_sittings() {
        capacity::a_room_for_each(setting, allotment, source, &mut found);
        capacity::one_student_to_a_seat(zone, allotment, &mut found);
    }
    (loads, found)
}

/// Rules 1 and 3. The same pass counts what rules 4 to 6 ask about.
fn rules_of_students(
    setting: &Setting,
    allotment: &Allotment,
    source: Provenance,
    found: &mut Violations,
) -> (Holders, Rivals, Crowds) {
    let zone = setting.zone;
    let has_sittings = zone.has_sittings();
    let mut holders = Holders::new(zone);
    let mut rivals = Rivals::default();
    let mut crowds = Crowds::new(setting);
    let mut repeats = Repeats::new(zone);
    let has_one_bay = |center| !zone.exam.has_shifts() && setting.wings.of(center).all.len() == 1;
    for seated in everyone(zone, allotment) {
        let student = &seated.student;
        let sittings = allotment.sittings.of(student.index);
        own_seat::one_center_each(zone, &seated, found);
        if has_sittings {
            own_seat::a_shift_for_each_paper(zone, &seated, sittings, found);
        }
        if !student.is_free() && source != Provenance::RevisedList {
            suiting::as_the_pin_allows(setting, &seated, sittings, found);
        }
        // Pinned and kept students stand outside the rest.
        if !student.is_free() {
            continue;
        }
        rivals.count(zone, &setting.kinds, &seated);
        let Some(center) = seated.center else {
            continue;
        };
        let rank = seated.choice.map(|choice| choice.rank);
        if rank.is_some_and(|rank| repeats.has(student, center, rank)) {
            continue;
        }
        let bays = setting.wings.bays_taken(allotment, student.index, center);
        suiting::listed_cities_only(zone, &seated, found);
        let suits = suiting::suiting_seats_only(setting, student, center, sittings, found);
        holders.count(&seated, bays);
        crowds.count(student, center, bays);
        if let Some(rank) = rank
            && suits
            && has_one_bay(center)
            && !bays.is_empty()
        {
            repeats.add(student, center, rank);
        }
    }

    (holders, rivals, crowds)
}
