//! Even shifts, where seats go by distance: students move and swap within their center while that
//! levels each paper's counts, and then those of its classes, and changes no figure of the schools.
//! A school's limits can hold each student of a batch in place, so whole batches move too.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::builder::SubproblemBuilder;
use crate::solver::seating::claims::{Claims, timetable};
use crate::zone::{Allotment, CenterIx, PaperIx, SchoolIx, StudentIx};

/// Each pass gains far less than the one before.
const PASSES: usize = 2;
/// The partners that each sitting is offered for a swap, in one pass.
const PARTNERS: usize = 3;
/// The same for a block.
const BLOCK_PARTNERS: usize = 32;

/// One paper of one student.
#[derive(Clone, Copy)]
struct Booking {
    center: CenterIx,
    student: StudentIx,
    paper: PaperIx,
    class: u32,
    /// Only one that has limits.
    school: Option<SchoolIx>,
    shift: usize,
}

/// Bookings of one center and shift that move as one.
#[derive(Default)]
struct Block {
    shift: usize,
    /// Places among the center's bookings.
    members: Vec<usize>,
    papers: BTreeMap<PaperIx, i64>,
}

/// A block for each shift and each value of `key`.
fn blocks<Key: Ord>(together: &[Booking], key: impl Fn(&Booking) -> Key) -> Vec<Block> {
    let mut blocks: BTreeMap<(Key, usize), Block> = BTreeMap::new();
    for (at, booking) in together.iter().enumerate() {
        let block = blocks.entry((key(booking), booking.shift)).or_default();
        block.shift = booking.shift;
        block.members.push(at);
        *block.papers.entry(booking.paper).or_default() += 1;
    }
    blocks.into_values().collect()
}

/// What some moves have added. Less is better, field by field.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    /// In the sums of squared counts.
    papers: i64,
    classes: i64,
    excess: i64,
    small_batches: i64,
}

struct Leveler<'s> {
    builder: &'s SubproblemBuilder<'s>,
    claims: Claims<'s>,
    allotment: &'s mut Allotment,
    rng: Rng,
    loads: foldhash::HashMap<(CenterIx, usize), i64>,
    batches: foldhash::HashMap<(SchoolIx, CenterIx, usize), i64>,
    papers: foldhash::HashMap<(PaperIx, usize), i64>,
    classes: foldhash::HashMap<(PaperIx, u32, usize), i64>,
    change: Change,
}

/// First each city by itself, so that no shift is mostly of one region, and then the zone.
pub fn even_out(builder: &SubproblemBuilder, allotment: &mut Allotment) {
    let zone = builder.zone;
    if zone
        .exam
        .all_papers()
        .all(|it| zone.exam.shifts_of(it).len() == 1)
    {
        return;
    }
    let mut bookings = bookings(builder, allotment);
    let mut leveler = Leveler {
        builder,
        claims: Claims::new(zone, allotment),
        allotment,
        rng: Rng::with_seed(zone.options.seed),
        loads: Default::default(),
        batches: Default::default(),
        papers: Default::default(),
        classes: Default::default(),
        change: Change::default(),
    };
    let city = |booking: &Booking| zone.center(booking.center).city;
    for of_city in bookings.chunk_by_mut(|one, other| city(one) == city(other)) {
        leveler.level(of_city);
    }
    leveler.level(&mut bookings);
}

/// By city, center and ticket.
fn bookings(builder: &SubproblemBuilder, allotment: &Allotment) -> Vec<Booking> {
    let zone = builder.zone;
    let mut by_center = vec![Vec::new(); zone.centers.len()];
    for student in zone.students.iter() {
        let Some(center) = allotment.center_of(student.index) else {
            continue;
        };
        for sitting in allotment.sittings.of(student.index) {
            by_center[center.at()].push(Booking {
                center,
                student: student.index,
                paper: sitting.paper,
                class: student.class,
                school: student.school.filter(|&it| builder.has_limits(it)),
                shift: sitting.shift as usize,
            });
        }
    }
    by_center.retain(|bookings| !bookings.is_empty());
    by_center.sort_by_key(|bookings| {
        let center = zone.center(bookings[0].center);
        (&zone.city(center.city).id, &center.id)
    });
    for bookings in &mut by_center {
        bookings.sort_by_cached_key(|it| zone.students.ticket(it.student, zone.options.seed));
    }
    by_center.concat()
}

/// Adds `step` to a count, and returns what that adds to its square.
fn add(count: &mut i64, step: i64) -> i64 {
    *count += step;
    2 * *count * step - 1
}

impl Leveler<'_> {
    fn level(&mut self, bookings: &mut [Booking]) {
        self.loads.clear();
        self.batches.clear();
        self.papers.clear();
        self.classes.clear();
        for booking in &*bookings {
            self.count(booking, 1);
        }
        for _ in 0..PASSES {
            for together in bookings.chunk_by_mut(|one, other| one.center == other.center) {
                if together.iter().any(|booking| booking.school.is_some()) {
                    let whole_shifts = blocks(together, |_| ());
                    self.try_blocks(together, whole_shifts);
                    let batches = blocks(together, |booking| booking.school);
                    self.try_blocks(together, batches);
                }
                for at in 0..together.len() {
                    self.try_moves(together, at);
                    self.try_swaps(together, at);
                }
            }
        }
    }

    fn count(&mut self, booking: &Booking, step: i64) {
        let &Booking {
            center,
            student: _,
            paper,
            class,
            school,
            shift,
        } = booking;
        *self.loads.entry((center, shift)).or_default() += step;
        self.change.papers += add(self.papers.entry((paper, shift)).or_default(), step);
        self.change.classes += add(self.classes.entry((paper, class, shift)).or_default(), step);
        let Some(school) = school else { return };
        let limits = self.builder.limits(school);
        let excess = |students: i64| (students - i64::from(limits.most)).max(0);
        let is_small = |students: i64| i64::from((1..limits.least.into()).contains(&students));
        let batch = self.batches.entry((school, center, shift)).or_default();
        self.change.excess += excess(*batch + step) - excess(*batch);
        self.change.small_batches += is_small(*batch + step) - is_small(*batch);
        *batch += step;
    }

    fn may_take(&self, booking: &Booking, shift: usize) -> bool {
        let (zone, claims) = (self.builder.zone, &self.claims);
        let student = zone.students.get(booking.student);
        zone.exam
            .shifts_for(zone.profile(&student), booking.paper)
            .contains(shift)
            && zone.kept_sittings.of(booking.student).is_empty()
            && !timetable(zone, self.allotment, booking.student).contains(shift)
            && !claims.contested(&student, booking.center).contains(shift)
    }

    /// To a free seat in the shift that has the fewest of the paper, and then of the class.
    fn try_moves(&mut self, together: &mut [Booking], at: usize) {
        let booking = together[at];
        let zone = self.builder.zone;
        let has_seat = |&shift: &usize| {
            let load = self.loads.get(&(booking.center, shift)).copied();
            load.unwrap_or(0) < zone.center(booking.center).seats(shift).into()
        };
        let crowd = |&shift: &usize| {
            let of_class = self.classes.get(&(booking.paper, booking.class, shift));
            let of_paper = self.papers.get(&(booking.paper, shift));
            (of_paper.copied(), of_class.copied())
        };
        let shifts = zone.exam.shifts_of(booking.paper).iter().filter(has_seat);
        let open = shifts.filter(|&shift| self.may_take(&booking, shift));
        if let Some(shift) = open.min_by_key(crowd) {
            self.try_out(together, &[(at, shift)]);
        }
    }

    fn try_swaps(&mut self, together: &mut [Booking], at: usize) {
        for _ in 0..PARTNERS {
            let partner = self.rng.usize(..together.len());
            let (one, other) = (together[at], together[partner]);
            let differ = (one.paper, one.class) != (other.paper, other.class);
            if differ && self.may_take(&one, other.shift) && self.may_take(&other, one.shift) {
                self.try_out(together, &[(at, other.shift), (partner, one.shift)]);
            }
        }
    }

    /// Offers each block every other shift, and then a swap with each of the next blocks.
    fn try_blocks(&mut self, together: &mut [Booking], mut blocks: Vec<Block>) {
        for at in 0..blocks.len() {
            let (block, later) = blocks[at..].split_at_mut(1);
            for shift in 0..self.builder.zone.exam.shift_count() {
                let mut nobody = Block {
                    shift,
                    ..Block::default()
                };
                self.try_exchange(together, &mut block[0], &mut nobody);
            }
            for partner in later.iter_mut().take(BLOCK_PARTNERS) {
                self.try_exchange(together, &mut block[0], partner);
            }
        }
    }

    fn try_exchange(&mut self, together: &mut [Booking], one: &mut Block, other: &mut Block) {
        if !self.would_level(one, other) {
            return;
        }
        let there = one.members.iter().map(|&at| (at, other.shift));
        let back = other.members.iter().map(|&at| (at, one.shift));
        let moves: Vec<(usize, usize)> = there.chain(back).collect();
        let is_allowed = |&(at, shift): &(usize, usize)| self.may_take(&together[at], shift);
        if moves.iter().all(is_allowed) && self.try_out(together, &moves) {
            std::mem::swap(&mut one.shift, &mut other.shift);
        }
    }

    /// Whether an exchange would lower the papers' squared counts. This spares most trials.
    fn would_level(&self, one: &Block, other: &Block) -> bool {
        let mut net = one.papers.clone();
        for (&paper, students) in &other.papers {
            *net.entry(paper).or_default() -= students;
        }
        let mut growth = 0;
        for (paper, moved) in net {
            let count = |shift| self.papers.get(&(paper, shift)).copied().unwrap_or(0);
            growth += moved * (moved + count(other.shift) - count(one.shift));
        }
        growth < 0
    }

    /// Gives some bookings new shifts, if that is a gain. Returns whether it did.
    fn try_out(&mut self, together: &mut [Booking], moves: &[(usize, usize)]) -> bool {
        self.change = Change::default();
        for &(at, shift) in moves {
            self.count(&together[at], -1);
            self.count(
                &Booking {
                    shift,
                    ..together[at]
                },
                1,
            );
        }
        let keeps_figures = self.change.excess == 0 && self.change.small_batches == 0;
        let has_seat = |&(at, shift): &(usize, usize)| {
            let center = together[at].center;
            self.loads[&(center, shift)] <= self.builder.zone.center(center).seats(shift).into()
        };
        let is_gain =
            keeps_figures && moves.iter().all(has_seat) && self.change < Change::default();
        for &(at, shift) in moves {
            let booking = &mut together[at];
            if is_gain {
                booking.shift = shift;
                let sittings = self.allotment.sittings.of_mut(booking.student);
                for sitting in sittings.iter_mut().filter(|it| it.paper == booking.paper) {
                    sitting.shift = shift as u32;
                }
                sittings.sort_unstable_by_key(|sitting| sitting.shift);
            } else {
                self.count(&Booking { shift, ..*booking }, -1);
                self.count(booking, 1);
            }
        }
        is_gain
    }
}
