//! Shifts, papers, needs, tags and rooms while they are being read.
//!
//! A row may name a paper before `papers` declares it, and a field whose list is never declared
//! must change nothing. So names are held as they were written until every row is in.

mod checks;
mod declared;
mod mentions;
mod resolve;
mod rooms;
mod written;

pub use checks::{check_exam, check_kinds_of_seat, unused_tags_warning};
pub use declared::{Declared, DeclaredList};
pub use written::{WrittenNames, WrittenProfile, WrittenProfiles};

use super::pointer::RowPointer;
use crate::zone::{CenterIx, Exam, Region, SmallSet};

#[derive(Clone)]
pub struct ExamDraft {
    pub shifts: Declared,
    /// One for each of `shifts`.
    pub shift_names: Vec<Option<String>>,
    pub papers: Declared,
    /// One for each of `papers`.
    pub paper_shifts: Vec<PaperShifts>,
    pub facilities: Declared,
    pub tags: Declared,
    pub regions: Declared,
    /// One for each of `regions`.
    pub region_names: Vec<Option<String>>,
    /// Only the centers whose rows have any of it.
    pub centers: Vec<WrittenCenter>,
    pub profiles: WrittenProfiles,
    pub rooms: Vec<WrittenRoom>,
    /// By center and canonical id, once the rows of `rooms` are resolved.
    pub known_rooms: foldhash::HashMap<(CenterIx, String), KnownRoom>,
    pub closed_shifts: Vec<WrittenClosure>,
    pub closed_rooms: Vec<WrittenClosure>,
}

#[derive(Clone)]
pub enum PaperShifts {
    /// From a revision's parent, or from a table.
    Known(SmallSet),
    /// A table has named the paper, and so far none of its shifts. That stands for all.
    Unstated,
    Written(WrittenNames, RowPointer),
}

#[derive(Clone)]
pub struct WrittenCenter {
    pub center: CenterIx,
    pub at: RowPointer,
    /// Where `capacity` is a map.
    pub seats: Option<SeatsByName>,
    pub facilities: WrittenNames,
    pub only_for: WrittenNames,
}

/// Each shift's name and seats.
pub type SeatsByName = Vec<(String, u32)>;

#[derive(Clone)]
pub enum WrittenCapacity {
    Absent,
    Always(u32),
    ByShift(SeatsByName),
}

#[derive(Clone)]
pub struct WrittenRoom {
    pub at: RowPointer,
    pub id: String,
    pub center: String,
    pub capacity: WrittenCapacity,
    pub facilities: WrittenNames,
    pub only_for: WrittenNames,
}

#[derive(Clone)]
pub struct KnownRoom {
    /// Among its center's rooms.
    pub place: usize,
    /// None for one that a revision inherits as it was.
    pub row: Option<RowPointer>,
}

/// A row of `close_shifts` or `close_rooms`.
#[derive(Clone)]
pub struct WrittenClosure {
    pub at: RowPointer,
    pub center: String,
    /// The shift or the room.
    pub part: String,
}

impl ExamDraft {
    /// `parent` is the default and `regions` are none, except in a revision.
    pub fn new(parent: &Exam, regions: &[Region]) -> Self {
        let shifts = parent.shifts.iter().map(|shift| shift.id.as_str());
        let papers = parent.papers.iter().map(|paper| paper.id.as_str());
        let facilities = parent.facilities.iter().map(String::as_str);
        Self {
            shifts: Declared::new(DeclaredList::Shifts, shifts),
            shift_names: parent
                .shifts
                .iter()
                .map(|shift| shift.name.clone())
                .collect(),
            papers: Declared::new(DeclaredList::Papers, papers),
            paper_shifts: parent
                .papers
                .iter()
                .map(|paper| PaperShifts::Known(paper.shifts))
                .collect(),
            facilities: Declared::new(DeclaredList::Facilities, facilities),
            tags: Declared::new(DeclaredList::Tags, parent.tags.iter().map(String::as_str)),
            regions: Declared::new(DeclaredList::Regions, regions.iter().map(|it| &*it.id)),
            region_names: regions.iter().map(|region| region.name.clone()).collect(),
            centers: Vec::new(),
            rooms: Vec::new(),
            known_rooms: foldhash::HashMap::default(),
            profiles: WrittenProfiles::default(),
            closed_shifts: Vec::new(),
            closed_rooms: Vec::new(),
        }
    }

    pub fn list(&self, list: DeclaredList) -> &Declared {
        match list {
            DeclaredList::Shifts => &self.shifts,
            DeclaredList::Papers => &self.papers,
            DeclaredList::Facilities => &self.facilities,
            DeclaredList::Tags => &self.tags,
            DeclaredList::Regions => &self.regions,
        }
    }
}
