//! Whom each city turned away, in the order in which a free seat is offered to them.

use std::cmp::Reverse;

use crate::rules::holders::{BayHolders, Holder};
use crate::rules::kinds::{Kind, KindIx, Kinds, is_barred};
use crate::rules::seated::{CityCenters, Seated, everyone};
use crate::rules::shift_loads::ShiftLoads;
use crate::rules::wings::{Bays, WingTable};
use crate::zone::{Allotment, CenterIx, Choice, CityIx, SmallSet, StudentIx, Zone};

/// A student whom a city turned away, with what they have instead.
#[derive(Clone, Copy)]
pub struct Waiter {
    pub student: StudentIx,
    pub class: u32,
    /// Where they sit.
    pub city: Option<CityIx>,
    /// The rank that they gave it, if they listed it.
    pub rank: Option<u32>,
}

/// The waiters of one kind who gave a city one rank.
pub struct WaiterQueue {
    pub rank: u32,
    pub kind: KindIx,
    /// Whether one of the city's present centers suits them. Rule 5 owes the others nothing.
    pub is_served: bool,
    /// By class, and then by what a move may gain, the most first. There is one at least.
    pub waiters: Vec<Waiter>,
}

impl WaiterQueue {
    /// The shifts in which `holders` have a seat that a waiter of this class could claim.
    pub fn claimable(&self, kind: &Kind, class: u32, holders: &BayHolders) -> SmallSet {
        holders.held_below(kind.shifts, class, self.rank)
    }
}

#[derive(Default)]
pub struct WaitingList {
    pub queues: Vec<WaiterQueue>,
    /// The city's students, as if it were one wing, each in every shift that they could write in. A
    /// waiter with no claim on these has none however rules 4 and 6 deal out the city's seats.
    pub holders: BayHolders,
    /// Whether a waiter has a claim on `holders`. Nobody may leave such a city, since to close the
    /// gap could break rule 5. A single sitting has none.
    pub is_frozen: bool,
    /// Whether a waiter has no seat in a city of their list.
    has_unseated: bool,
}

/// What a move may be worth, with the moves that follow it. The fields compare in their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Promise {
    pub is_possible: bool,
    seated_weight: u32,
    frees_a_seat_for_the_unseated: bool,
    penalty_saved: i64,
}

/// An allotment, with the waiting list of each city.
pub struct WaitingLists<'z> {
    pub zone: &'z Zone,
    pub allotment: &'z Allotment,
    pub kinds: Kinds,
    pub wings: WingTable,
    pub loads: ShiftLoads,
    /// For each center, the bays that have a free seat.
    open: Vec<Bays>,
    centers: CityCenters,
    lists: Vec<WaitingList>,
}

impl<'z> WaitingLists<'z> {
    pub fn new(zone: &'z Zone, allotment: &'z Allotment) -> Self {
        let wings = WingTable::new(zone);
        let loads = ShiftLoads::new(zone, allotment);
        let mut lists = Self {
            zone,
            allotment,
            kinds: Kinds::new(&zone.exam),
            open: loads.open_bays(zone, &wings),
            wings,
            loads,
            centers: CityCenters::new(zone),
            lists: zone.cities.iter().map(|_| WaitingList::default()).collect(),
        };
        lists.enrol();
        lists.freeze();
        lists.sort();
        lists
    }

    pub fn of(&self, city: CityIx) -> &WaitingList {
        &self.lists[city.at()]
    }

    fn enrol(&mut self) {
        let zone = self.zone;
        let mut places = foldhash::HashMap::default();
        for seated in everyone(zone, self.allotment).filter(|seated| seated.student.is_free()) {
            let student = seated.student;
            let kind = self.kinds.place_of(&student);
            self.count_holder(&seated);
            for wanted in seated.turned_away() {
                let is_served = self.suitable(student.index, kind, wanted.city).next();
                let is_served = is_served.is_some();
                let list = &mut self.lists[wanted.city.at()];
                let place = *places.entry((wanted, kind, is_served)).or_insert_with(|| {
                    list.queues.push(WaiterQueue {
                        rank: wanted.rank,
                        kind,
                        is_served,
                        waiters: Vec::new(),
                    });
                    list.queues.len() - 1
                });
                list.has_unseated |= seated.choice.is_none();
                list.queues[place].waiters.push(Waiter {
                    student: student.index,
                    class: student.class,
                    city: seated.center.map(|center| zone.center(center).city),
                    rank: seated.choice.map(|choice| choice.rank),
                });
            }
        }
    }

    fn count_holder(&mut self, seated: &Seated) {
        let Some(Choice { city, rank }) = seated.choice else {
            return;
        };
        let holder = Holder {
            student: seated.student.index,
            class: seated.student.class,
            rank,
        };
        for shift in self.kinds.of(&seated.student).shifts.iter() {
            self.lists[city.at()].holders.add(shift, holder);
        }
    }

    fn freeze(&mut self) {
        for list in &mut self.lists {
            for queue in list.queues.iter().filter(|queue| queue.is_served) {
                let kind = self.kinds.get(queue.kind);
                if let Some(class) = queue.waiters.iter().map(|waiter| waiter.class).min() {
                    list.is_frozen |= kind.fits(queue.claimable(kind, class, &list.holders));
                }
            }
        }
    }

    fn sort(&mut self) {
        for city in 0..self.lists.len() {
            for place in 0..self.lists[city].queues.len() {
                let queue = &mut self.lists[city].queues[place];
                let rank = queue.rank;
                let mut waiters = std::mem::take(&mut queue.waiters);
                waiters.sort_by_cached_key(|it| (it.class, Reverse(self.promise(it, rank))));
                self.lists[city].queues[place].waiters = waiters;
            }
        }
    }

    /// Of moving the waiter to a city that they gave this rank.
    pub fn promise(&self, waiter: &Waiter, rank: u32) -> Promise {
        let weight = self.zone.weight(waiter.class);
        // A student with no listed seat pays nothing, as if at rank 1.
        let ranks_gained = i64::from(waiter.rank.unwrap_or(1)) - i64::from(rank);
        let mut promise = Promise {
            is_possible: true,
            seated_weight: if waiter.rank.is_none() { weight } else { 0 },
            frees_a_seat_for_the_unseated: false,
            penalty_saved: ranks_gained * i64::from(weight),
        };
        if let Some(left) = waiter.city.map(|city| self.of(city)) {
            promise.is_possible = !left.is_frozen;
            promise.frees_a_seat_for_the_unseated = left.has_unseated;
            if !left.queues.is_empty() {
                // A guess: someone like them takes their seat, and gains one rank.
                promise.penalty_saved += i64::from(weight);
            }
        }
        promise
    }

    /// Whether the city turned away a student for whom it has no room.
    pub fn is_full(&self, city: CityIx) -> bool {
        for queue in &self.of(city).queues {
            let kind = self.kinds.get(queue.kind);
            for waiter in &queue.waiters {
                let mut centers = self.suitable(waiter.student, queue.kind, city);
                if !centers
                    .any(|center| kind.fits_in(self.wings.of(center), self.open[center.at()]))
                {
                    return true;
                }
            }
        }
        false
    }

    /// The city's centers that have seats and suit the student.
    fn suitable(
        &self,
        student: StudentIx,
        kind: KindIx,
        city: CityIx,
    ) -> impl Iterator<Item = CenterIx> {
        let centers = self.centers.of(city).iter().copied();
        centers.filter(move |&center| {
            self.zone.center(center).capacity > 0 && self.suits(student, kind, center)
        })
    }

    fn suits(&self, student: StudentIx, kind: KindIx, center: CenterIx) -> bool {
        let served = self.kinds.get(kind).served_in(self.wings.of(center));
        !served.is_empty() && !is_barred(self.zone, student, center)
    }
}
