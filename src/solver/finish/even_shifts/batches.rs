//! The batches of the schools that have limits. No change of shifts may make their figures worse.

use std::collections::BTreeMap;

use crate::solver::batch_limits::BatchLimits;
use crate::solver::finish::movable::MovableStudents;
use crate::solver::layout::Hall;
use crate::zone::{CenterIx, SchoolIx};

/// The students of each school in each shift of one center.
#[derive(Clone, Default)]
pub struct Batches(BTreeMap<(SchoolIx, usize), u32>);

/// Those of the students whom a revision keeps.
pub struct KeptBatches(foldhash::HashMap<CenterIx, Batches>);

impl KeptBatches {
    pub fn new(movable: &MovableStudents) -> Self {
        let zone = movable.zone;
        let mut by_center: foldhash::HashMap<CenterIx, Batches> = Default::default();
        for student in zone.students.iter() {
            let school = movable.facts.limited_school(&student);
            if let (Some(center), Some(school)) = (student.hold.center(), school) {
                let batches = &mut by_center.entry(center).or_default().0;
                for sitting in zone.kept_sittings.of(student.index) {
                    *batches.entry((school, sitting.shift as usize)).or_default() += 1;
                }
            }
        }
        Self(by_center)
    }

    /// Those of a center, with the students whom its layout seats.
    pub fn with(&self, movable: &MovableStudents, center: CenterIx, hall: &Hall) -> Batches {
        let mut batches = self.0.get(&center).cloned().unwrap_or_default();
        for bench in &hall.benches {
            if let Some(school) = movable.cells[bench.cell].school {
                for shift in hall.free.shifts_of(bench.bays).iter() {
                    *batches.0.entry((school, shift)).or_default() += bench.students;
                }
            }
        }
        batches
    }
}

/// What some changes of shifts add to each batch.
#[derive(Default)]
pub struct Growth(BTreeMap<(SchoolIx, usize), i32>);

impl Growth {
    pub fn shift(&mut self, school: Option<SchoolIx>, from: usize, to: usize, students: u32) {
        if let Some(school) = school {
            *self.0.entry((school, from)).or_default() -= students as i32;
            *self.0.entry((school, to)).or_default() += students as i32;
        }
    }
}

impl Batches {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn size(&self, batch: (SchoolIx, usize)) -> u32 {
        self.0.get(&batch).copied().unwrap_or(0)
    }

    /// How many of a school can change shifts and leave both batches within its limits.
    pub fn slack(&self, school: SchoolIx, limits: BatchLimits, from: usize, to: usize) -> u32 {
        let may_leave = self.size((school, from)).saturating_sub(limits.least);
        may_leave.min(limits.most.saturating_sub(self.size((school, to))))
    }

    /// Whether it leaves as many students beyond a limit, and as many batches too small.
    pub fn allow(&self, movable: &MovableStudents, growth: &Growth) -> bool {
        let mut excess = 0;
        let mut small_batches = 0;
        for (&batch, &more) in &growth.0 {
            let Some(limits) = movable.facts.limits(batch.0) else {
                continue;
            };
            let before = self.size(batch);
            for (size, sign) in [(before, -1), (before.saturating_add_signed(more), 1)] {
                excess += sign * i64::from(size.saturating_sub(limits.most));
                small_batches += sign * i64::from((1..limits.least).contains(&size));
            }
        }
        excess == 0 && small_batches == 0
    }

    pub fn grow(&mut self, growth: &Growth) {
        for (&batch, &more) in &growth.0 {
            self.0
                .insert(batch, self.size(batch).saturating_add_signed(more));
        }
    }
}
