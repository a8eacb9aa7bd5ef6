//! How many of a zone's students must go without a seat at least, even if rule 5 were dropped.

use std::collections::BTreeMap;
use std::time::Instant;

use super::{Bottleneck, Lack, SeatCounter, apart};
use crate::solver::market::Plan;
use crate::solver::model::ZoneModel;
use crate::zone::{OnShortage, Student};

/// `start` is a valid plan. Each bottleneck gives a bound, and so do those together that share no
/// seat.
pub fn fewest_out(model: &ZoneModel, start: &Plan, deadline: Instant) -> u64 {
    let counter = SeatCounter::new(model);
    let mut students = counter.with_no_center();
    let mut all_lacks = Vec::new();
    for bottleneck in counter.suspects(start) {
        if Instant::now() >= deadline {
            break;
        }
        let lacks = if counter.may_leave_lists() {
            vec![counter.lack_of_zone(bottleneck)]
        } else {
            counter.lacks(bottleneck)
        };
        students = students.max(counter.fewest_to_leave_out(&lacks));
        all_lacks.extend(lacks);
    }
    students.max(counter.fewest_to_leave_out(&apart(all_lacks)))
}

impl SeatCounter<'_> {
    fn may_leave_lists(&self) -> bool {
        self.model.zone.options.on_shortage == OnShortage::NearestCity
    }

    /// The students whom no center of their list can take, whoever else is there.
    fn with_no_center(&self) -> u64 {
        if self.may_leave_lists() {
            return 0;
        }
        let market = &self.model.market;
        let groups = market.groups.iter();
        let stranded = groups.filter(|group| market.slots[group.first_arc()].is_nowhere());
        stranded.map(|group| u64::from(group.size)).sum()
    }

    /// The bottleneck as if all cities were one.
    fn lack_of_zone(&self, bottleneck: Bottleneck) -> Lack {
        let mut sittings = 0;
        for (group, student) in self.samples.entries() {
            if student.is_free() {
                sittings += u64::from(self.sittings(bottleneck, group));
            }
        }
        Lack {
            shifts: bottleneck.shifts,
            needs: bottleneck.needs,
            cities: self.model.market.nodes().collect(),
            sittings,
            seats: self.seats(bottleneck).iter().sum(),
            ..Lack::default()
        }
    }

    /// The missing seats of `lacks`, which share none, must be given up by students. It takes the
    /// fewest if those go first who would take the most of them.
    fn fewest_to_leave_out(&self, lacks: &[Lack]) -> u64 {
        let mut missing: u64 = lacks.iter().map(Lack::missing).sum();
        if missing == 0 {
            return 0;
        }
        let mut students_by_seats: BTreeMap<u64, u64> = BTreeMap::new();
        for (group, student) in self.samples.entries() {
            let seats: u64 = lacks.iter().map(|lack| self.seats_in(lack, student)).sum();
            if seats > 0 {
                let size = self.sizes[group];
                *students_by_seats.entry(seats).or_default() += u64::from(size);
            }
        }
        let mut left_out = 0;
        for (seats, students) in students_by_seats.into_iter().rev() {
            let leaving = students.min(missing.div_ceil(seats));
            left_out += leaving;
            missing = missing.saturating_sub(leaving * seats);
        }
        left_out
    }

    /// How many of this student's papers need one of the seats that are short.
    fn seats_in(&self, lack: &Lack, student: &Student) -> u64 {
        let mut listed = student.choices.iter().map(|it| self.node_of[it.city]);
        let is_confined = self.may_leave_lists() || listed.all(|it| lack.cities.contains(&it));
        if !student.is_free() || !is_confined {
            return 0;
        }
        let bottleneck = Bottleneck {
            shifts: lack.shifts,
            needs: lack.needs,
        };
        bottleneck.papers(self.model, student).count() as u64
    }
}
