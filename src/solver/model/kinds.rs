//! The kinds of a zone's students, each once, and the ways in which each can sit.

use crate::seats::{Bars, Bays, CenterSeats, Kind};
use crate::solver::index::{Interned, IxVec, KindIx};
use crate::solver::timetables::timetables;
use crate::zone::SmallSet;

/// A student with more ways than this in a center of several wings has them left unlisted.
const MAX_WAYS: usize = 256;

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
    fn timetables(&self, kind: KindIx) -> Option<&[SmallSet]> {
        self.timetables[kind].as_deref()
    }

    /// Each set of the center's bays that the kind could take if all had seats, or `None` where
    /// they are too many to list.
    pub fn ways(&self, kind: KindIx, center: &CenterSeats) -> Option<Vec<Bays>> {
        let suitable = center.bays_meeting(self.get(kind).needs);
        let mut ways = Vec::new();
        for timetable in self.timetables(kind)? {
            let mut partial = vec![Bays::NONE];
            for shift in timetable.iter() {
                let bays = suitable & center.seats.bays_in(SmallSet::EMPTY.with(shift));
                let longer = |way: &Bays| bays.iter().map(|bay| way.with(bay)).collect::<Vec<_>>();
                partial = partial.iter().flat_map(longer).collect();
                if ways.len() + partial.len() > MAX_WAYS {
                    return None;
                }
            }
            ways.extend(partial);
        }
        Some(ways)
    }
}
