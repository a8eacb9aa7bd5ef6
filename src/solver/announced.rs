//! A revision that keeps announced cities and shifts: its bound zone is solved in its place.

use std::time::Instant;

use foldhash::HashSet;

use super::nearest::OnEvent;
use super::progress::{Event, Progress, after_share};
use super::{cities, solve_by_the_rules, with_seat_plan};
use crate::zone::{Allotment, CityIx, Failure, OnShortage, Student, StudentIx, WithinCity, Zone};

/// The announced students alone get at most this share of the time.
const FITTING_SHARE: f64 = 0.5;
/// Two sums in floating point that differ by no more than this share are one number.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The announced students whom their cities can no longer hold.
#[derive(Default)]
struct Leavers {
    /// In rising order.
    students: Vec<StudentIx>,
    /// Whether a better choice of them may exist.
    is_unproven: bool,
}

pub fn solve(zone: &Zone, deadline: Instant, listen: &mut OnEvent) -> Result<(), Failure> {
    let mut leavers = Leavers::default();
    // Otherwise everyone must be seated, and one solve settles that.
    if zone.allows_moves() || zone.options.on_shortage != OnShortage::Fail {
        let deadline = after_share(FITTING_SHARE, deadline);
        match find_leavers(zone, deadline, listen)? {
            Some(found) => leavers = found,
            None => return Ok(()),
        }
    }
    let mut released;
    let mut zone = zone;
    if !leavers.students.is_empty() {
        released = zone.clone();
        released.release(&leavers.students);
        zone = &released;
    }
    let mut translator = Translator::new(zone, leavers);
    solve_by_the_rules(&zone.bound(), deadline, &mut |event| {
        if let Some(event) = translator.translate(event) {
            listen(event);
        }
    })
}

/// `None` if the time ran out first.
fn find_leavers(
    zone: &Zone,
    deadline: Instant,
    listen: &mut OnEvent,
) -> Result<Option<Leavers>, Failure> {
    let first_deadline = after_share(FITTING_SHARE, deadline);
    let Some(in_place) = seat_alone(zone, &HashSet::default(), first_deadline, listen)? else {
        return Ok(None);
    };
    let told = |&student: &StudentIx| zone.students.get(student).announced_city();
    let short: HashSet<CityIx> = in_place.students.iter().filter_map(told).collect();
    if short.is_empty() {
        return Ok(Some(in_place));
    }
    // Among equals, those should go who have somewhere to go.
    let Some(mut leavers) = seat_alone(zone, &short, deadline, listen)? else {
        let is_unproven = true;
        return Ok(Some(Leavers {
            is_unproven,
            ..in_place
        }));
    };
    leavers.is_unproven |= in_place.is_unproven;
    Ok(Some(leavers))
}

/// Seats the announced and the pinned alone. Those of the `short` cities may go to others.
fn seat_alone(
    zone: &Zone,
    short: &HashSet<CityIx>,
    deadline: Instant,
    listen: &mut OnEvent,
) -> Result<Option<Leavers>, Failure> {
    let mut alone = zone.bound_without_the_free(short);
    alone.options.on_shortage = if zone.allows_moves() {
        OnShortage::LeaveUnallotted
    } else {
        OnShortage::Fail
    };
    // Only who fits is asked, and in this mode the choice of cities does not count centers.
    alone.options.within_city = WithinCity::Nearest;
    let (mut seats, mut is_proven) = (None, false);
    let solved = cities::solve(&alone, deadline, &mut |event| match event {
        Event::Allotment(allotment) => seats = Some(allotment),
        Event::Progress(progress) => is_proven = progress.proof.optimal,
        Event::Failing(_) => listen(event),
        Event::Certificate(_) => {}
    });
    solved.map_err(|cause| with_seat_plan(&alone, deadline, cause, listen))?;
    let Some(seats) = seats else {
        return Ok(None);
    };
    let mut students = Vec::new();
    let members = zone.students.iter().filter(|student| !student.is_free());
    for (student, center) in members.zip(seats.centers()) {
        let city = center.map(|center| zone.center(center).city);
        if student.is_announced() && student.announced_city() != city {
            students.push(student.index);
        }
    }
    let is_unproven = !is_proven && !students.is_empty();
    Ok(Some(Leavers {
        students,
        is_unproven,
    }))
}

/// Turns news of the bound zone into news of the zone itself.
struct Translator<'z> {
    zone: &'z Zone,
    leavers: Leavers,
    /// That of the announced, which is 0 in the bound zone.
    announced_penalty: u64,
    /// That of the latest allotment, unless it was passed over.
    objective: Option<f64>,
    /// Whether the latest allotment left out someone who was announced.
    is_passed_over: bool,
}

impl<'z> Translator<'z> {
    fn new(zone: &'z Zone, leavers: Leavers) -> Self {
        let mut announced_penalty = 0;
        for student in zone.students.iter() {
            if let Some(city) = student.announced_city() {
                let rank = student.rank_of(city).unwrap_or(1);
                announced_penalty += u64::from(zone.weight(student.class)) * u64::from(rank - 1);
            }
        }
        Self {
            zone,
            leavers,
            announced_penalty,
            objective: None,
            is_passed_over: false,
        }
    }

    fn translate(&mut self, event: Event) -> Option<Event> {
        match event {
            Event::Allotment(allotment) => self.allotment(allotment).map(Event::Allotment),
            Event::Progress(_) if self.is_passed_over => None,
            Event::Progress(progress) => Some(Event::Progress(self.progress(progress))),
            Event::Failing(_) => Some(event),
            // It is of the bound zone, whose weights are not the board's.
            // No certificate proves that the right students were released.
            Event::Certificate(_) => self.leavers.students.is_empty().then_some(event),
        }
    }

    fn allotment(&mut self, mut allotment: Allotment) -> Option<Allotment> {
        let is_out = |it: Student| it.is_announced() && allotment.center_of(it.index).is_none();
        self.is_passed_over = self.zone.students.iter().any(is_out);
        if self.is_passed_over {
            return None;
        }
        self.restore_papers(&mut allotment);
        self.objective = Some(self.objective_of(&allotment));
        allotment.released = self.leavers.students.clone();
        Some(allotment)
    }

    /// The bound zone holds a student to their shifts, but not each paper to its own.
    fn restore_papers(&self, allotment: &mut Allotment) {
        let Some(announcement) = &self.zone.announcement else {
            return;
        };
        for student in (0..allotment.len() as u32).map(StudentIx) {
            for told in announcement.sittings.of(student) {
                let mut sittings = allotment.sittings.of_mut(student).iter_mut();
                if let Some(sitting) = sittings.find(|it| it.shift == told.shift) {
                    sitting.paper = told.paper;
                }
            }
        }
    }

    fn objective_of(&self, allotment: &Allotment) -> f64 {
        let zone = self.zone;
        let mut is_used = vec![false; zone.centers.len()];
        let mut penalty = self.announced_penalty;
        for (student, center) in zone.students.iter().zip(allotment.centers()) {
            let Some(center) = center else { continue };
            is_used[center.at()] = !zone.options.seats_by_distance();
            if student.is_free() {
                let rank = student.rank_of(zone.center(center).city).unwrap_or(1);
                penalty += u64::from(zone.weight(student.class)) * u64::from(rank - 1);
            }
        }
        let centers = is_used.into_iter().filter(|&is_used| is_used).count();
        centers as f64 + zone.alpha() * penalty as f64
    }

    fn progress(&self, mut progress: Progress) -> Progress {
        let proof = &mut progress.proof;
        proof.objective_bound += self.zone.alpha() * self.announced_penalty as f64;
        if let Some(objective) = self.objective
            && proof.objective_bound >= objective * (1.0 - ROUNDING)
        {
            proof.objective_bound = objective;
        }
        // What follows from a doubtful choice of who moves bounds nothing.
        if self.leavers.is_unproven {
            proof.optimal = false;
            proof.objective_bound = 0.0;
            proof.unallotted_weight_bound = 0;
        }
        progress.objective = self.objective;
        progress
    }
}
