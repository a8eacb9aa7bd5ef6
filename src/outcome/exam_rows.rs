//! Each shift, paper, facility and tag that a zone declares, counted over the whole zone.

use serde::Serialize;
use utoipa::ToSchema;

use super::solved_zone::Outcome;
use crate::rules::rooms_offered;
use crate::zone::{Profile, SmallSet};

/// One shift, over all the centers.
#[derive(Serialize, ToSchema)]
pub struct ShiftRow<'z> {
    pub shift: &'z str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<&'z str>,
    pub capacity: u64,
    pub allotted: u64,
    /// The centers in which someone sits in this shift.
    pub centers_used: u64,
}

#[derive(Serialize, ToSchema)]
pub struct PaperRow<'z> {
    pub paper: &'z str,
    /// Those that it is held in.
    pub shifts: Vec<&'z str>,
    /// Those who write it.
    #[serde(flatten)]
    pub headcount: Headcount,
}

#[derive(Serialize, ToSchema)]
pub struct FacilityRow<'z> {
    pub facility: &'z str,
    /// The centers that have a seat with it.
    pub centers_offered: u64,
    /// Where there are rooms: those that have a seat with it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rooms_offered: Option<u64>,
    /// Those who need it.
    #[serde(flatten)]
    pub headcount: Headcount,
}

#[derive(Serialize, ToSchema)]
pub struct TagRow<'z> {
    pub tag: &'z str,
    /// The centers that have a seat, and name the tag in their `only_for`.
    pub centers_only_for: u64,
    /// Where there are rooms: the same of those, by their own `only_for`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rooms_only_for: Option<u64>,
    /// Those who have it.
    #[serde(flatten)]
    pub headcount: Headcount,
}

#[derive(Clone, Copy, Default, Serialize, ToSchema)]
pub struct Headcount {
    pub students: u64,
    /// Those of them who have no seat.
    pub unallotted: u64,
}

impl Headcount {
    fn add(&mut self, more: Self) {
        self.students += more.students;
        self.unallotted += more.unallotted;
    }
}

pub fn shift_rows(outcome: &Outcome) -> Vec<ShiftRow<'_>> {
    let mut rows = Vec::new();
    for (at, shift) in outcome.zone.exam.shifts.iter().enumerate() {
        let mut row = ShiftRow {
            shift: &shift.id,
            name: shift.name.as_deref(),
            capacity: 0,
            allotted: 0,
            centers_used: 0,
        };
        for center in &outcome.tallies().centers {
            let tally = &center.shifts[at];
            row.capacity += tally.capacity;
            row.allotted += tally.allotted;
            row.centers_used += u64::from(tally.allotted > 0);
        }
        rows.push(row);
    }
    rows
}

pub fn paper_rows(outcome: &Outcome) -> Vec<PaperRow<'_>> {
    let exam = &outcome.zone.exam;
    let mut rows = Vec::new();
    for paper in &exam.papers {
        rows.push(PaperRow {
            paper: &paper.id,
            shifts: exam.shift_ids(paper.shifts).collect(),
            headcount: Headcount::default(),
        });
    }
    if rows.is_empty() {
        return rows;
    }
    for (profile, headcount) in exam.profiles.iter().zip(by_profile(outcome)) {
        for paper in &profile.papers {
            rows[paper.at()].headcount.add(headcount);
        }
    }
    rows
}

pub fn facility_rows(outcome: &Outcome) -> Vec<FacilityRow<'_>> {
    let zone = &outcome.zone;
    let names = &zone.exam.facilities;
    let mut centers = vec![0; names.len()];
    let mut rooms = vec![0; names.len()];
    for center in zone.centers.iter().filter(|center| center.capacity > 0) {
        let mut anywhere = center.facilities;
        for room in rooms_offered(zone, center) {
            anywhere = anywhere | room.facilities;
            count_each(&mut rooms, center.facilities | room.facilities);
        }
        count_each(&mut centers, anywhere);
    }
    let headcounts = by_trait(outcome, names.len(), |profile| profile.needs);
    let has_rooms = zone.has_rooms();
    let row = |at: usize| FacilityRow {
        facility: &names[at],
        centers_offered: centers[at],
        rooms_offered: has_rooms.then_some(rooms[at]),
        headcount: headcounts[at],
    };
    (0..names.len()).map(row).collect()
}

pub fn tag_rows(outcome: &Outcome) -> Vec<TagRow<'_>> {
    let zone = &outcome.zone;
    let names = &zone.exam.tags;
    let mut centers = vec![0; names.len()];
    let mut rooms = vec![0; names.len()];
    for center in zone.centers.iter().filter(|center| center.capacity > 0) {
        count_each(&mut centers, center.only_for);
        for room in rooms_offered(zone, center) {
            count_each(&mut rooms, room.only_for);
        }
    }
    let headcounts = by_trait(outcome, names.len(), |profile| profile.tags);
    let has_rooms = zone.has_rooms();
    let row = |at: usize| TagRow {
        tag: &names[at],
        centers_only_for: centers[at],
        rooms_only_for: has_rooms.then_some(rooms[at]),
        headcount: headcounts[at],
    };
    (0..names.len()).map(row).collect()
}

fn count_each(counts: &mut [u64], places: SmallSet) {
    for place in places.iter() {
        counts[place] += 1;
    }
}

/// The students who have each of `count` needs or tags.
fn by_trait(outcome: &Outcome, count: usize, traits: fn(&Profile) -> SmallSet) -> Vec<Headcount> {
    let mut headcounts = vec![Headcount::default(); count];
    if count == 0 {
        return headcounts;
    }
    for (profile, headcount) in outcome.zone.exam.profiles.iter().zip(by_profile(outcome)) {
        for place in traits(profile).iter() {
            headcounts[place].add(headcount);
        }
    }
    headcounts
}

fn by_profile(outcome: &Outcome) -> Vec<Headcount> {
    let mut headcounts = vec![Headcount::default(); outcome.zone.exam.profiles.len()];
    for student in outcome.zone.students.iter() {
        let headcount = &mut headcounts[student.profile.at()];
        headcount.students += 1;
        headcount.unallotted += u64::from(!outcome.has_seat(&student));
    }
    headcounts
}
