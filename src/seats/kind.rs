//! What decides the seats that a student can take.

use super::{Bays, CenterSeats, Features};
use crate::zone::{CenterIx, Profile, SmallSet, Zone, timetable_within};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    /// For each paper, the shifts in which they may write it, in rising order.
    pub papers: Vec<SmallSet>,
    /// Features.
    pub needs: SmallSet,
    pub bars: Bars,
}

/// Which centers are ruled out, whatever their features.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bars {
    None,
    /// In rising order.
    These(Vec<CenterIx>),
    /// Some are, and a relaxation does not look which.
    Hidden,
    /// By a pin.
    AllBut(CenterIx),
}

impl Kind {
    /// That of a student who is pinned or kept in `center`.
    pub fn pinned(zone: &Zone, features: &Features, profile: &Profile, center: CenterIx) -> Self {
        let mut papers = zone.exam.held_in(profile);
        papers.sort_unstable();
        Self {
            papers,
            needs: features.pinned_needs(profile, zone.pinned_rooms(profile, center)),
            bars: Bars::AllBut(center),
        }
    }

    /// With hidden bars: whether it might not be barred.
    #[inline]
    pub fn may_enter(&self, center: &CenterSeats) -> bool {
        match &self.bars {
            Bars::None | Bars::Hidden => true,
            Bars::These(barred) => !barred.contains(&center.index),
            Bars::AllBut(pin) => *pin == center.index,
        }
    }

    /// The center's bays that suit them, whatever their shifts and whether free or not.
    #[inline]
    pub fn bays(&self, center: &CenterSeats) -> Bays {
        if !self.may_enter(center) {
            return Bays::NONE;
        }
        center.bays_meeting(self.needs)
    }

    /// Whether any wing of the center suits them.
    #[inline]
    pub fn suits(&self, center: &CenterSeats) -> bool {
        !self.bays(center).is_empty()
    }

    /// Whether each wing does.
    pub fn suits_all(&self, center: &CenterSeats) -> bool {
        self.may_enter(center) && self.needs.is_subset(center.common_features())
    }

    /// Whether they could write all their papers on seats in these bays of the center.
    #[inline]
    pub fn can_sit(&self, center: &CenterSeats, bays: Bays) -> bool {
        let suitable = bays & self.bays(center);
        timetable_within(&self.papers, center.seats.shifts_of(suitable)).is_some()
    }

    /// Whether they could take the very seats of someone who has these bays.
    #[inline]
    pub fn can_take(&self, center: &CenterSeats, bays: Bays) -> bool {
        self.papers.len() == bays.len() && self.can_sit(center, bays)
    }

    /// Whether the center's free seats would do for them.
    pub fn fits(&self, center: &CenterSeats) -> bool {
        self.can_sit(center, center.seats.open())
    }

    pub fn is_pinned(&self) -> bool {
        matches!(self.bars, Bars::AllBut(_))
    }

    /// Whether each seat that [`Kind::bays`] accepts does suit them, so that rules 4 and 5 give
    /// them a right to it.
    pub fn is_known(&self) -> bool {
        self.bars != Bars::Hidden
    }

    /// Every shift in which they might sit.
    pub fn shifts(&self) -> SmallSet {
        SmallSet::union(self.papers.iter().copied())
    }
}
