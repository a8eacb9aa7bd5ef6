//! What decides the seats that a student can take in one city.

use super::city_seats::CenterSeats;
use crate::solver::index::{Interned, IxVec, KindIx};
use crate::solver::timetables::timetables;
use crate::zone::{CenterIx, SmallSet, timetable_within};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    /// The shifts that each paper is held in, in rising order.
    pub papers: Vec<SmallSet>,
    pub needs: SmallSet,
    pub bars: Bars,
}

/// Which of a city's centers are ruled out, whatever their facilities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bars {
    None,
    These(Vec<CenterIx>),
    /// Some are, and a relaxation does not look which.
    Hidden,
    /// By a pin.
    AllBut(CenterIx),
}

impl Kind {
    /// With hidden bars: whether the center might suit them.
    #[inline]
    pub fn suits(&self, center: &CenterSeats) -> bool {
        let is_allowed = match &self.bars {
            Bars::None | Bars::Hidden => true,
            Bars::These(barred) => !barred.contains(&center.index),
            Bars::AllBut(pin) => *pin == center.index,
        };
        is_allowed && self.needs.is_subset(center.facilities)
    }

    /// Whether they could sit in the center if nobody else did.
    pub fn fits(&self, center: &CenterSeats) -> bool {
        self.suits(center) && self.can_sit_in(center.shifts)
    }

    #[inline]
    pub fn can_sit_in(&self, shifts: SmallSet) -> bool {
        timetable_within(&self.papers, shifts).is_some()
    }

    pub fn is_pinned(&self) -> bool {
        matches!(self.bars, Bars::AllBut(_))
    }

    /// Whether each center that [`Kind::suits`] accepts does suit them, so that rules 4 and 5 give
    /// them a right to it.
    pub fn is_known(&self) -> bool {
        self.bars != Bars::Hidden
    }

    /// Every shift in which they might sit.
    pub fn shifts(&self) -> SmallSet {
        SmallSet::union(self.papers.iter().copied())
    }
}

/// The kinds of a zone, and what follows from each.
#[derive(Clone)]
pub struct Kinds {
    pub shift_count: usize,
    kinds: Interned<KindIx, Kind>,
    blurred: IxVec<KindIx, KindIx>,
    timetables: IxVec<KindIx, Option<Vec<SmallSet>>>,
}

impl Kinds {
    /// With only [`KindIx::ANY`] so far.
    pub fn new(shift_count: usize) -> Self {
        let mut kinds = Self {
            shift_count,
            kinds: Interned::default(),
            blurred: IxVec::default(),
            timetables: IxVec::default(),
        };
        kinds.intern(&Kind {
            papers: vec![SmallSet::first(shift_count)],
            needs: SmallSet::EMPTY,
            bars: Bars::None,
        });
        kinds
    }

    pub fn intern(&mut self, kind: &Kind) -> KindIx {
        let blurred = match kind.bars {
            Bars::These(_) => Some(self.intern(&Kind {
                bars: Bars::Hidden,
                ..kind.clone()
            })),
            Bars::None | Bars::Hidden | Bars::AllBut(_) => None,
        };
        let index = self.kinds.intern(kind);
        if index == self.blurred.end() {
            self.blurred.push(blurred.unwrap_or(index));
            self.timetables.push(timetables(&kind.papers));
        }
        index
    }

    #[inline]
    pub fn get(&self, kind: KindIx) -> &Kind {
        &self.kinds[kind]
    }

    /// The same kind with its bars hidden. Bars are many and seldom bind.
    pub fn blurred(&self, kind: KindIx) -> KindIx {
        self.blurred[kind]
    }

    /// Each set of shifts that the kind can sit in, or `None` where they are too many to list.
    pub fn timetables(&self, kind: KindIx) -> Option<&[SmallSet]> {
        self.timetables[kind].as_deref()
    }
}
