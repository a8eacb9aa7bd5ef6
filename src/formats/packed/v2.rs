//! Version 2 of the packed form: all of version 1, and then shifts, papers and needs. **Its types
//! are frozen**, as those of version 1 are.

use serde::{Deserialize, Serialize};

use super::v1;
use crate::zone::{self as live, CenterIx, PaperIx, ProfileIx, SmallSet};

pub const VERSION: u8 = 2;

#[derive(Serialize, Deserialize)]
pub struct Zone<First = v1::Zone<'static>> {
    first: First,
    shifts: Vec<Shift>,
    papers: Vec<Paper>,
    facilities: Vec<String>,
    profiles: Vec<Profile>,
    /// One for each center of `first`.
    centers: Vec<Center>,
    student_profiles: Vec<u32>,
    previous_sittings: Sittings,
    kept_sittings: Sittings,
}

#[derive(Serialize, Deserialize)]
struct Shift {
    id: String,
    name: Option<String>,
}

/// Here and below, a set has one bit for each place.
#[derive(Serialize, Deserialize)]
struct Paper {
    id: String,
    shifts: u128,
}

#[derive(Serialize, Deserialize)]
struct Profile {
    papers: Vec<u32>,
    needs: u128,
    barred_centers: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
struct Center {
    shift_capacities: Vec<u32>,
    facilities: u128,
}

#[derive(Default, Serialize, Deserialize)]
struct Sittings {
    all: Vec<Sitting>,
    ends: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct Sitting {
    paper: u32,
    shift: u32,
    seat: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Allotment {
    first: v1::Allotment,
    sittings: Sittings,
}

pub fn store_zone(zone: &live::Zone) -> impl Serialize {
    let live::Exam {
        shifts,
        papers,
        facilities,
        profiles,
        tags: _,
    } = zone.exam.clone();
    let store_shift = |live::Shift { id, name }| Shift { id, name };
    let store_paper = |live::Paper { id, shifts }| Paper {
        id,
        shifts: shifts.0,
    };
    let store_center = |center: &live::Center| Center {
        shift_capacities: center.shift_capacities.clone(),
        facilities: center.facilities.0,
    };
    let previous = zone.previous.as_ref();
    Zone {
        first: v1::store_zone(zone),
        shifts: shifts.into_iter().map(store_shift).collect(),
        papers: papers.into_iter().map(store_paper).collect(),
        facilities,
        profiles: profiles.into_iter().map(store_profile).collect(),
        centers: zone.centers.iter().map(store_center).collect(),
        student_profiles: zone
            .students
            .profiles
            .iter()
            .map(|profile| profile.0)
            .collect(),
        previous_sittings: previous
            .map(|previous| store_sittings(&previous.sittings))
            .unwrap_or_default(),
        kept_sittings: store_sittings(&zone.kept_sittings),
    }
}

pub fn load_zone(stored: Zone) -> live::Zone {
    let load_shift = |Shift { id, name }| live::Shift { id, name };
    let load_paper = |Paper { id, shifts }| live::Paper {
        id,
        shifts: SmallSet(shifts),
    };
    let mut zone = v1::load_zone(stored.first);
    zone.exam = live::Exam {
        shifts: stored.shifts.into_iter().map(load_shift).collect(),
        papers: stored.papers.into_iter().map(load_paper).collect(),
        facilities: stored.facilities,
        tags: Vec::new(),
        profiles: stored.profiles.into_iter().map(load_profile).collect(),
    };
    for (center, stored) in zone.centers.iter_mut().zip(stored.centers) {
        center.shift_capacities = stored.shift_capacities;
        center.facilities = SmallSet(stored.facilities);
    }
    zone.students.profiles = stored.student_profiles.into_iter().map(ProfileIx).collect();
    if let Some(previous) = &mut zone.previous {
        previous.sittings = load_sittings(stored.previous_sittings);
    }
    zone.kept_sittings = load_sittings(stored.kept_sittings);
    zone
}

fn store_profile(profile: live::Profile) -> Profile {
    let live::Profile {
        papers,
        needs,
        barred_centers,
        lent_bars: _,
        tags: _,
        barred_shifts: _,
    } = profile;
    Profile {
        papers: papers.into_iter().map(|paper| paper.0).collect(),
        needs: needs.0,
        barred_centers: barred_centers.into_iter().map(|center| center.0).collect(),
    }
}

fn load_profile(profile: Profile) -> live::Profile {
    live::Profile {
        papers: profile.papers.into_iter().map(PaperIx).collect(),
        needs: SmallSet(profile.needs),
        barred_centers: profile.barred_centers.into_iter().map(CenterIx).collect(),
        lent_bars: Vec::new(),
        tags: SmallSet::EMPTY,
        barred_shifts: SmallSet::EMPTY,
    }
}

fn store_sittings(live::Sittings { all, ends }: &live::Sittings) -> Sittings {
    let store = |&live::Sitting {
                     paper,
                     shift,
                     seat,
                     room: _,
                 }| Sitting {
        paper: paper.0,
        shift,
        seat,
    };
    Sittings {
        all: all.iter().map(store).collect(),
        ends: ends.clone(),
    }
}

fn load_sittings(Sittings { all, ends }: Sittings) -> live::Sittings {
    let load = |Sitting { paper, shift, seat }| live::Sitting {
        paper: PaperIx(paper),
        shift,
        seat,
        room: None,
    };
    live::Sittings {
        all: all.into_iter().map(load).collect(),
        ends,
    }
}

pub fn store_allotment(allotment: &live::Allotment) -> Allotment {
    Allotment {
        first: v1::store_allotment(allotment),
        sittings: store_sittings(&allotment.sittings),
    }
}

pub fn load_allotment(stored: Allotment) -> live::Allotment {
    let mut allotment = v1::load_allotment(stored.first);
    allotment.sittings = load_sittings(stored.sittings);
    allotment
}
