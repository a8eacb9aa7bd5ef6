//! One center while students are let in one by one.

use std::collections::BTreeMap;

use crate::seats::{Bays, CenterSeats, FreeSeats, Kind};

/// A **settled** student has their very bays. A **floating** one only needs some, and is moved
/// between shifts and wings to take in more. So a student is refused only if no way seats them all.
pub struct Occupancy {
    /// Less the seats of the settled.
    center: CenterSeats,
    /// One way to seat the floating, and the seats that it leaves.
    floating: BTreeMap<Kind, Vec<Bays>>,
    spare: FreeSeats,
    /// What has been refused since anyone left, and so would be again.
    refused_kinds: Vec<Kind>,
    refused_bays: Vec<Bays>,
}

impl Occupancy {
    pub fn new(center: CenterSeats) -> Self {
        Self {
            spare: center.seats.clone(),
            center,
            floating: BTreeMap::new(),
            refused_kinds: Vec::new(),
            refused_bays: Vec::new(),
        }
    }

    pub fn center(&self) -> &CenterSeats {
        &self.center
    }

    pub fn floating_count(&self) -> usize {
        self.floating.values().map(Vec::len).sum()
    }

    /// Lets a student into these very bays, if there is a way.
    pub fn settle(&mut self, bays: Bays) -> bool {
        if self.center.seats.room_for(bays) == 0 || self.refused_bays.contains(&bays) {
            return false;
        }
        self.center.seats.seat(bays, 1);
        if self.spare.room_for(bays) > 0 {
            self.spare.seat(bays, 1);
            return true;
        }
        if self.rearrange(None) {
            return true;
        }
        self.center.seats.unseat(bays, 1);
        self.refused_bays.push(bays);
        false
    }

    /// Lets a floating student in, if there is a way.
    pub fn admit(&mut self, kind: &Kind) -> bool {
        let usable = kind.bays(&self.center);
        if let Some(bays) = self.spare.roomiest(&kind.papers, usable, |_| true) {
            self.seat(kind, bays, 1);
            return true;
        }
        let might_fit = self.spare.total() >= kind.papers.len() as u64 && kind.fits(&self.center);
        if !might_fit || self.refused_kinds.contains(kind) {
            return false;
        }
        let fits = self.rearrange(Some(kind));
        if !fits {
            self.refused_kinds.push(kind.clone());
        }
        fits
    }

    /// Lets go of a floating student.
    pub fn release(&mut self, kind: &Kind) {
        if let Some(bays) = self.floating.get_mut(kind).and_then(Vec::pop) {
            self.spare.unseat(bays, 1);
            self.refused_kinds.clear();
            self.refused_bays.clear();
        }
    }

    pub fn has_room_for(&mut self, kind: &Kind) -> bool {
        let fits = self.admit(kind);
        if fits {
            self.release(kind);
        }
        fits
    }

    /// Whether a student would fit once a floating one had left.
    pub fn has_room_instead_of(&mut self, coming: &Kind, leaving: &Kind) -> bool {
        if coming == leaving {
            return true;
        }
        self.release(leaving);
        let fits = self.has_room_for(coming);
        self.admit(leaving);
        fits
    }

    fn seat(&mut self, kind: &Kind, bays: Bays, students: u32) {
        self.spare.seat(bays, students);
        let taken = std::iter::repeat_n(bays, students as usize);
        match self.floating.get_mut(kind) {
            Some(known) => known.extend(taken),
            None => _ = self.floating.insert(kind.clone(), taken.collect()),
        }
    }

    /// Seats the floating anew, with the newcomer. If they do not fit, nothing changes.
    fn rearrange(&mut self, newcomer: Option<&Kind>) -> bool {
        let mut counts: BTreeMap<Kind, u32> = BTreeMap::new();
        for (kind, taken) in &self.floating {
            counts.insert(kind.clone(), taken.len() as u32);
        }
        if let Some(kind) = newcomer {
            *counts.entry(kind.clone()).or_default() += 1;
        }
        let crowd: Vec<(&Kind, u32)> = counts.iter().map(|(kind, &count)| (kind, count)).collect();
        let Some(seating) = self.center.seat_all(&crowd) else {
            return false;
        };
        self.floating.clear();
        self.spare = self.center.seats.clone();
        for sitters in seating {
            self.seat(crowd[sitters.kind].0, sitters.bays, sitters.students);
        }
        true
    }
}
