//! Vacancy chains: a free seat goes to a student whom its city turned away, who frees another.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::waiting::{Promise, Waiter, WaiterQueue, WaitingLists};
use crate::rules::holders::{BayHolders, Holder};
use crate::rules::kinds::{Kind, is_barred};
use crate::rules::shift_loads::FreeSeats;
use crate::rules::wings::Bays;
use crate::zone::{CenterIx, Choice, CityIx, SmallSet, StudentIx};

/// The center that holds the added seats. It suits everyone.
pub const NEW_CENTER: CenterIx = CenterIx(u32::MAX);

/// Those who get a better city.
pub type Gainers = HashMap<StudentIx, MovedTo>;

#[derive(Clone, Copy)]
struct Vacancy {
    city: CityIx,
    center: CenterIx,
    shift: usize,
}

/// Where a student has moved to.
#[derive(Clone, Copy)]
pub struct MovedTo {
    pub choice: Choice,
    pub center: CenterIx,
    pub bays: Bays,
}

/// The first of a queue who still waits. Whatever rule 5 owes the others, it owes them too.
#[derive(Clone, Copy)]
struct FirstWaiter<'z> {
    queue: &'z WaiterQueue,
    kind: &'z Kind,
    waiter: Waiter,
}

impl FirstWaiter<'_> {
    /// Whether they could sit on the seats of lower classes, if those held these `more` shifts too.
    fn has_claim(&self, holders: &BayHolders, more: SmallSet) -> bool {
        let claimable = self.queue.claimable(self.kind, self.waiter.class, holders);
        self.kind.fits(claimable | more)
    }
}

/// A city that a chain has reached.
struct Reached {
    /// For each queue, how many of its first waiters wait no more.
    gone: Vec<usize>,
    /// Those who leave stay counted, which can only keep someone out.
    holders: BayHolders,
}

/// What changes in an allotment when one city gets more seats.
pub struct Chains<'z> {
    lists: &'z WaitingLists<'z>,
    enlarged: CityIx,
    moved: Gainers,
    reached: HashMap<CityIx, Reached>,
    /// For the centers that a chain has reached.
    free_seats: HashMap<CenterIx, FreeSeats>,
    vacancies: Vec<Vacancy>,
    /// The looks at a queue so far.
    work: u64,
}

impl<'z> Chains<'z> {
    pub fn new(lists: &'z WaitingLists<'z>, enlarged: CityIx, seats: u32) -> Self {
        let mut free_seats = HashMap::default();
        let added = FreeSeats::in_each_shift(seats, lists.zone.exam.shift_count());
        free_seats.insert(NEW_CENTER, added);
        Self {
            lists,
            enlarged,
            moved: HashMap::default(),
            reached: HashMap::default(),
            free_seats,
            vacancies: Vec::new(),
            work: 0,
        }
    }

    /// Starts a chain in each shift in turn, until none starts. A chain may stop at any seat.
    pub fn follow(mut self, max_work: u64) -> Gainers {
        let mut has_moved = true;
        while has_moved {
            has_moved = false;
            for shift in self.free_seats(NEW_CENTER).open().iter() {
                self.vacancies.push(Vacancy {
                    city: self.enlarged,
                    center: NEW_CENTER,
                    shift,
                });
                while self.work < max_work
                    && let Some(vacancy) = self.vacancies.pop()
                {
                    has_moved |= self.fill(vacancy);
                }
            }
        }

        // The new center suits those whom the others did not, so rule 5 may now owe them a seat.
        let heads = self.heads(self.enlarged);
        let holders = &self.reached[&self.enlarged].holders;
        let is_owed = |head: &FirstWaiter| head.has_claim(holders, SmallSet::EMPTY);
        if heads.iter().any(is_owed) {
            return Gainers::default();
        }
        self.moved
    }

    /// Whether somebody takes the seat.
    fn fill(&mut self, vacancy: Vacancy) -> bool {
        let open = self.free_seats(vacancy.center).open();
        if !self.shifts_of(vacancy.center, open).contains(vacancy.shift) {
            return false;
        }
        let heads = self.heads(vacancy.city);
        let holders = &self.reached[&vacancy.city].holders;
        let mut candidates = Vec::new();
        for head in &heads {
            if let Some(merit) = self.merit(head, vacancy, open) {
                candidates.push((merit, head));
            }
        }
        candidates.sort_by_key(|&(merit, _)| Reverse(merit));
        for (_, candidate) in candidates {
            self.work += heads.len() as u64;
            if !heads.iter().any(|it| passes_over(candidate, it, holders)) {
                self.admit(candidate, vacancy, open);
                return true;
            }
        }
        false
    }

    /// Whether rule 5 owes them a seat, and what their move may gain. `None` if they cannot take
    /// this one.
    fn merit(&self, head: &FirstWaiter, vacancy: Vacancy, open: Bays) -> Option<(bool, Promise)> {
        let FirstWaiter {
            queue,
            kind,
            waiter,
        } = head;
        let shifts = self.shifts_of(vacancy.center, self.usable(kind, vacancy.center, open));
        if !shifts.contains(vacancy.shift) || !kind.fits(shifts) {
            return None;
        }
        let mut is_owed = false;
        if vacancy.center == NEW_CENTER {
            is_owed = head.has_claim(&self.reached[&vacancy.city].holders, SmallSet::EMPTY);
        } else if is_barred(self.lists.zone, waiter.student, vacancy.center) {
            return None;
        }
        let promise = self.lists.promise(waiter, queue.rank);
        promise.is_possible.then_some((is_owed, promise))
    }

    /// Of the city's queues that some center suits.
    fn heads(&mut self, city: CityIx) -> Vec<FirstWaiter<'z>> {
        let list = self.lists.of(city);
        let reached = self.reached.entry(city).or_insert_with(|| Reached {
            gone: vec![0; list.queues.len()],
            holders: list.holders.clone(),
        });
        self.work += list.queues.len() as u64;
        let mut heads = Vec::with_capacity(list.queues.len());
        for (queue, gone) in list.queues.iter().zip(&mut reached.gone) {
            if !queue.is_served && city != self.enlarged {
                continue;
            }
            while let Some(mut waiter) = queue.waiters.get(*gone).copied() {
                if let Some(place) = self.moved.get(&waiter.student) {
                    waiter.city = Some(place.choice.city);
                    waiter.rank = Some(place.choice.rank);
                }
                if waiter.rank.is_none_or(|rank| rank > queue.rank) {
                    let kind = self.lists.kinds.get(queue.kind);
                    heads.push(FirstWaiter {
                        queue,
                        kind,
                        waiter,
                    });
                    break;
                }
                *gone += 1;
            }
        }
        heads
    }

    fn admit(&mut self, head: &FirstWaiter, vacancy: Vacancy, open: Bays) {
        let Vacancy {
            city,
            center,
            shift,
        } = vacancy;
        let Waiter { student, class, .. } = head.waiter;
        let rank = head.queue.rank;
        self.vacate(&head.waiter);

        let usable = self.usable(head.kind, center, open);
        let mut unseated = timetable(head.kind, self.shifts_of(center, usable), shift);
        let mut bays = Bays::EMPTY;
        for bay in usable.iter() {
            let its_shift = self.shifts_of(center, Bays::EMPTY.with(bay));
            if unseated.meets(its_shift) {
                unseated = unseated.minus(its_shift);
                bays = bays.with(bay);
                self.free_seats(center).take(bay);
            }
        }
        let place = MovedTo {
            choice: Choice { city, rank },
            center,
            bays,
        };
        self.moved.insert(student, place);
        let holder = Holder {
            student,
            class,
            rank,
        };
        self.reached.entry(city).and_modify(|reached| {
            for shift in head.kind.shifts.iter() {
                reached.holders.add(shift, holder);
            }
        });
    }

    fn vacate(&mut self, waiter: &Waiter) {
        let WaitingLists {
            allotment, wings, ..
        } = self.lists;
        let student = waiter.student;
        let (center, bays) = match (self.moved.get(&student), allotment.center_of(student)) {
            (Some(place), _) => (place.center, place.bays),
            (None, Some(center)) => (center, wings.bays_taken(allotment, student, center)),
            (None, None) => return,
        };
        let Some(city) = waiter.city else {
            return;
        };
        for bay in bays.iter() {
            self.free_seats(center).give_back(bay);
        }
        for shift in self.shifts_of(center, bays).iter() {
            self.vacancies.push(Vacancy {
                city,
                center,
                shift,
            });
        }
    }

    fn free_seats(&mut self, center: CenterIx) -> &mut FreeSeats {
        let lists = self.lists;
        let count = || lists.loads.free_seats(lists.zone, &lists.wings, center);
        self.free_seats.entry(center).or_insert_with(count)
    }

    /// Those of a center's bays that are of use to the kind.
    fn usable(&self, kind: &Kind, center: CenterIx, bays: Bays) -> Bays {
        if center == NEW_CENTER {
            return bays & kind.shifts;
        }
        bays & kind.usable_in(self.lists.wings.of(center))
    }

    fn shifts_of(&self, center: CenterIx, bays: Bays) -> SmallSet {
        if center == NEW_CENTER {
            return bays;
        }
        self.lists.wings.of(center).shifts_of(bays)
    }
}

/// Whether to seat `candidate` could break rule 5 against `rival`.
fn passes_over(candidate: &FirstWaiter, rival: &FirstWaiter, holders: &BayHolders) -> bool {
    rival.waiter.class < candidate.waiter.class
        && rival.queue.rank <= candidate.queue.rank
        && rival.kind.shifts.meets(candidate.kind.shifts)
        && rival.has_claim(holders, candidate.kind.shifts)
}

/// One shift of `open` for each paper, with `wanted` among them. The kind fits `open`.
fn timetable(kind: &Kind, open: SmallSet, wanted: usize) -> SmallSet {
    let mut shifts = open & kind.shifts;
    for shift in shifts.without(wanted).iter() {
        if kind.fits(shifts.without(shift)) {
            shifts = shifts.without(shift);
        }
    }
    shifts
}
