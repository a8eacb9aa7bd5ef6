//! What the readers of tables ask of the exam, and add to it.
//!
//! Tables are read list by list, so a name can be judged in its cell. They may also leave a list
//! out, which then holds whatever their cells mention.

use super::resolve::shifts_of_paper;
use super::{DeclaredList, PaperShifts};
use crate::draft::{Draft, Fault, Refusal};
use crate::zone::{Center, Room, SmallSet};

impl<'p> Draft<'p> {
    /// The ids that the list has so far.
    pub fn declared(&self, list: DeclaredList) -> &[String] {
        &self.exam.list(list).ids
    }

    pub fn declares_exam(&self) -> bool {
        let has_entries = |list| !self.declared(list).is_empty();
        DeclaredList::ALL.into_iter().any(has_entries)
    }

    pub fn place_in(&self, list: DeclaredList, name: &str) -> Option<usize> {
        self.exam.list(list).find(name)
    }

    /// The place of the name, which is added to the list if it is new.
    pub fn mention(&mut self, list: DeclaredList, name: &str) -> Result<usize, Refusal> {
        if let Some(place) = self.place_in(list, name) {
            return Ok(place);
        }
        let exam = &mut self.exam;
        match list {
            DeclaredList::Shifts => {
                exam.shift_names.push(None);
                exam.shifts.add(name, None)
            }
            DeclaredList::Papers => {
                exam.paper_shifts.push(PaperShifts::Unstated);
                exam.papers.add(name, None)
            }
            DeclaredList::Facilities => exam.facilities.add(name, None),
            DeclaredList::Tags => exam.tags.add(name, None),
            DeclaredList::Regions => {
                exam.region_names.push(None);
                exam.regions.add(name, None)
            }
        }
    }

    /// The fault for a name that is not in the list. It has no pointer.
    pub fn unknown_in(&self, list: DeclaredList, name: &str) -> Fault {
        self.exam.list(list).unknown(name, String::new())
    }

    /// The fault for a name that is no center's. It has no pointer.
    pub fn unknown_center(&self, name: &str) -> Fault {
        self.centers.unknown(name, String::new())
    }

    pub fn all_shifts(&self) -> SmallSet {
        SmallSet::first(self.exam.shifts.ids.len().max(1))
    }

    /// `None` as long as nothing says in which shifts the paper is held.
    pub fn stated_shifts(&self, paper: usize) -> Option<SmallSet> {
        match &self.exam.paper_shifts[paper] {
            PaperShifts::Known(shifts) => Some(*shifts),
            PaperShifts::Unstated => None,
            PaperShifts::Written(names, at) => {
                // A faulty list draws its fault when the draft is finished.
                let shifts = shifts_of_paper(self, names, *at);
                Some(shifts.unwrap_or(self.all_shifts()))
            }
        }
    }

    /// Places beyond the last shift are dropped when the draft is finished.
    pub fn hold_paper(&mut self, paper: usize, shifts: SmallSet) {
        self.exam.paper_shifts[paper] = PaperShifts::Known(shifts);
    }

    fn inherited_center(&self, id: &str) -> Option<&Center> {
        let parent = self.revision.as_ref()?.parent.zone;
        parent.centers.get(self.centers.find(id)?.at())
    }

    /// In a revision, the shifts in which the parent's center of this id has seats.
    pub fn inherited_shifts(&self, center: &str) -> SmallSet {
        let (Some(revision), Some(center)) = (&self.revision, self.inherited_center(center)) else {
            return SmallSet::EMPTY;
        };
        let shifts = 0..revision.parent.zone.exam.shifts.len();
        shifts.filter(|&shift| center.seats(shift) > 0).collect()
    }

    /// In a revision, the city of the parent's center of this id.
    pub fn inherited_city(&self, center: &str) -> Option<&'p str> {
        let parent = self.revision.as_ref()?.parent.zone;
        Some(&parent.city(self.inherited_center(center)?.city).id)
    }

    /// In a revision, the facilities of the parent's center of this id.
    pub fn inherited_facilities(&self, center: &str) -> SmallSet {
        let center = self.inherited_center(center);
        center.map_or(SmallSet::EMPTY, |center| center.facilities)
    }

    /// In a revision, the rooms of the parent's center of this id.
    pub fn inherited_rooms(&self, center: &str) -> &[Room] {
        let center = self.inherited_center(center);
        center.map_or(&[], |center| &center.rooms)
    }
}
