//! The free seats of a result, and the students who are waiting for one.

use super::holders::{BayHolders, Holders};
use super::kinds::Kinds;
use super::rivals::{Rival, Rivals};
use super::seated::{CityCenters, everyone};
use super::shift_loads::{ShiftLoads, shifts_in_reserve};
use super::wings::{Bays, WingTable};
use crate::zone::{Allotment, CenterIx, CityIx, SmallSet, Student, Zone};

/// The bays in which a center has a seat left, once some of its students are seated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct OpenBays {
    /// Before anyone is.
    pub at_first: Bays,
    /// After the pinned and the kept.
    pub after_holds: Bays,
    /// After those who listed the city too. Seats outside a list are given last.
    pub after_lists: Bays,
    /// The same by the limits of the rooms alone, without the center's.
    pub in_rooms_after_lists: Bays,
    pub now: Bays,
    /// The same, with the seats that are held back.
    pub with_reserve: Bays,
    pub is_used: bool,
}

/// The shifts in which a center has a seat left in a room that serves one student.
#[derive(Clone, Copy)]
pub struct OpenShifts {
    /// Before anyone is seated.
    pub at_first: SmallSet,
    pub now: SmallSet,
    /// The same, with the seats that are held back.
    pub with_reserve: SmallSet,
}

/// Centers of one city that have seats, and are alike in their wings and their open bays.
///
/// Most of a city's centers are full or empty, so an answer need not look at each.
pub struct LikeCenters {
    /// By falling rating. There is one at least.
    pub centers: Vec<CenterIx>,
    pub open: OpenBays,
    /// Of them all.
    pub holders: BayHolders,
}

/// What the reasons need to know of a result, gathered once.
pub struct Openings {
    pub(super) kinds: Kinds,
    pub(super) wings: WingTable,
    pub(super) holders: Holders,
    pub(super) centers: CityCenters,
    pub(super) open_bays: Vec<OpenBays>,
    /// For each city.
    pub(super) like_centers: Vec<Vec<LikeCenters>>,
    /// For each city, by falling priority.
    pub(super) rivals: Vec<Vec<Rival>>,
}

impl Openings {
    pub fn new(zone: &Zone, allotment: &Allotment) -> Self {
        let kinds = Kinds::new(&zone.exam);
        let wings = WingTable::new(zone);
        let mut holders = Holders::new(zone);
        let mut rivals = Rivals::default();
        let mut stages = Stages::new(zone);
        for seated in everyone(zone, allotment) {
            let student = seated.student;
            if student.is_free() {
                rivals.count(zone, &kinds, &seated);
            }
            let Some(center) = seated.center else {
                continue;
            };
            let sittings = allotment.sittings.of(student.index);
            stages.now.add(center, sittings);
            if student.is_free() {
                holders.count(&seated, wings.bays_taken(allotment, student.index, center));
            } else {
                stages.after_holds.add(center, sittings);
            }
            if !student.is_free() || seated.choice.is_some() {
                stages.after_lists.add(center, sittings);
            }
        }
        let centers = (0..zone.centers.len() as u32).map(CenterIx);
        let open_bays = centers.map(|center| stages.open_bays(zone, &wings, center));
        let mut openings = Self {
            open_bays: open_bays.collect(),
            centers: CityCenters::new(zone),
            like_centers: Vec::new(),
            rivals: rivals.by_city(zone),
            kinds,
            wings,
            holders,
        };
        let cities = (0..zone.cities.len() as u32).map(CityIx);
        openings.like_centers = cities.map(|city| openings.sort_centers(city)).collect();
        openings
    }

    fn sort_centers(&self, city: CityIx) -> Vec<LikeCenters> {
        let mut sorted = Vec::new();
        let mut places = foldhash::HashMap::default();
        for &center in self.centers.of(city) {
            let open = self.open_bays[center.at()];
            if open.at_first.is_empty() {
                continue;
            }
            let key = (self.wings.of(center), open);
            let place = *places.entry(key).or_insert(sorted.len());
            if place == sorted.len() {
                sorted.push(LikeCenters {
                    centers: Vec::new(),
                    open,
                    holders: BayHolders::default(),
                });
            }
            sorted[place].centers.push(center);
            sorted[place].holders.add_all(self.holders.of(center));
        }
        sorted
    }

    /// Whether the center, or one of its rooms, has all that the student needs.
    pub(super) fn has_needs_met(&self, student: &Student, center: CenterIx) -> bool {
        let mut wings = self.wings.of(center).all.iter();
        wings.any(|wing| self.kinds.of(student).has_needs_met_in(wing))
    }

    /// Whether the center is barred to them plays no part.
    pub(super) fn open_shifts(&self, student: &Student, center: CenterIx) -> OpenShifts {
        let (kind, wings) = (self.kinds.of(student), self.wings.of(center));
        let open = self.open_bays[center.at()];
        OpenShifts {
            at_first: kind.shifts_among(wings, open.at_first),
            now: kind.shifts_among(wings, open.now),
            with_reserve: kind.shifts_among(wings, open.with_reserve),
        }
    }
}

/// The loads that [`OpenBays`] are read from.
struct Stages {
    at_first: ShiftLoads,
    after_holds: ShiftLoads,
    after_lists: ShiftLoads,
    now: ShiftLoads,
}

impl Stages {
    fn new(zone: &Zone) -> Self {
        let nobody = ShiftLoads::nobody(zone);
        Self {
            at_first: nobody.clone(),
            after_holds: nobody.clone(),
            after_lists: nobody.clone(),
            now: nobody,
        }
    }

    fn open_bays(&self, zone: &Zone, wings: &WingTable, center: CenterIx) -> OpenBays {
        let free = |loads: &ShiftLoads| loads.free_seats(zone, wings, center);
        let (after_lists, now) = (free(&self.after_lists), free(&self.now));
        OpenBays {
            at_first: free(&self.at_first).open(),
            after_holds: free(&self.after_holds).open(),
            after_lists: after_lists.open(),
            in_rooms_after_lists: after_lists.open_with(zone.exam.all_shifts()),
            now: now.open(),
            with_reserve: now.open_with(shifts_in_reserve(zone.center(center))),
            is_used: self.now.of(center).iter().any(|&load| load > 0),
        }
    }
}
