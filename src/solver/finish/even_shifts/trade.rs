//! A change of shifts, and how many students should make it.

use super::shift_counts::{Both, Parabola};
use crate::zone::{PaperIx, SchoolIx};

/// One paper of a bench's students goes to another shift.
#[derive(Clone, Copy)]
pub struct Change {
    pub bench: usize,
    pub paper: PaperIx,
    pub class: u32,
    /// Only one with limits.
    pub school: Option<SchoolIx>,
    /// Two bays of one wing.
    pub from: usize,
    pub to: usize,
    pub gains: Both<Parabola>,
}

impl Change {
    /// That of one student.
    pub fn class_gain(self) -> i128 {
        self.gains.classes.at(1)
    }
}

/// A change into free seats, or two changes in opposite ways.
#[derive(Clone, Copy)]
pub struct Trade {
    pub change: Change,
    pub counter: Option<Change>,
    pub students: u32,
    pub gain: Both<i128>,
}

impl Trade {
    pub fn changes(self) -> impl Iterator<Item = Change> {
        std::iter::once(self.change).chain(self.counter)
    }

    /// With the best count of students up to `most`, if that gains anything.
    pub fn new(change: Change, counter: Option<Change>, most: u32) -> Option<Self> {
        let Both {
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
        let gain = Both {
            totals: totals.at(students),
            classes: classes.at(students),
        };
        (gain > Both::default()).then_some(Self {
            change,
            counter,
            students: students as u32,
            gain,
        })
    }
}
