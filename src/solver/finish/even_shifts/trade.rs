//! A change of shifts, and how many students should make it.

use super::shift_counts::{Parabola, TotalAndClass};
use crate::zone::{PaperIx, SchoolIx};

/// One paper of a bench's students goes to another shift.
#[derive(Clone, Copy)]
pub struct ShiftChange {
    pub bench: usize,
    pub paper: PaperIx,
    pub class: u32,
    /// Only one with limits.
    pub school: Option<SchoolIx>,
    /// Two bays of one wing.
    pub from: usize,
    pub to: usize,
    pub gains: TotalAndClass<Parabola>,
}

impl ShiftChange {
    /// That of one student.
    pub fn class_gain(self) -> i128 {
        self.gains.classes.at(1)
    }
}

/// A change into free seats, or two changes in opposite ways.
#[derive(Clone, Copy)]
pub struct Trade {
    pub change: ShiftChange,
    pub counter: Option<ShiftChange>,
    pub students: u32,
    pub gain: TotalAndClass<i128>,
}

impl Trade {
    pub fn changes(self) -> impl Iterator<Item = ShiftChange> {
        std::iter::once(self.change).chain(self.counter)
    }

    /// With the best count of students up to `most`, if that gains anything.
    pub fn new(change: ShiftChange, counter: Option<ShiftChange>, most: u32) -> Option<Self> {
        let TotalAndClass {
            mut totals,
            mut classes,
        } = change.gains;
        if let Some(counter) = counter {
            totals = totals.plus(counter.gains.totals);
            classes = classes.plus(counter.gains.classes);
            // Opposite changes to the same count cancel.
            if counter.paper == change.paper {
                totals = Parabola::default();
                if counter.class == change.class {
                    return None;
                }
            }
        }
        let leading = if totals.weight == 0 { classes } else { totals };
        let students = leading.peak().clamp(0, most.into());
        let gain = TotalAndClass {
            totals: totals.at(students),
            classes: classes.at(students),
        };
        (gain > TotalAndClass::default()).then_some(Self {
            change,
            counter,
            students: students as u32,
            gain,
        })
    }
}
