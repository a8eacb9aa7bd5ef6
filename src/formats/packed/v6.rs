//! Versions 6 to 8 of the packed form: a list of tagged sections, and then the rest of the zone or
//! the allotment in an earlier version.
//!
//! A section is left out where nothing uses it. A new field gets a new tag, and a release that
//! does not know a tag refuses the whole. **The tags and the sections' types are frozen.**

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use strum::FromRepr;

use super::encoding::{PackError, decode_all, trimmed};
use crate::zone::{self as live, RegionIx, RoomIx, SmallSet};

pub const VERSION: u8 = 6;
/// The same layout, with a section that the workers of version 6 do not know. They claim jobs by
/// the first byte alone.
pub const LATER_VERSION: u8 = 7;
/// Likewise, with the section of a drawn seed.
pub const DRAW_VERSION: u8 = 8;
const FIRST_LATER_TAG: u32 = Tag::Regions as u32;

/// They stand in this order.
#[derive(Clone, Copy, FromRepr)]
#[repr(u32)]
enum Tag {
    Rooms = 1,
    Tags = 2,
    BarredShifts = 3,
    TripLimits = 4,
    DistanceFromHome = 5,
    /// Those of an allotment, or in a zone those of its previous allotment.
    RoomsOfSittings = 6,
    RoomsOfKeptSittings = 7,
    Regions = 8,
    KeepToRegion = 9,
    /// In a zone what students were told, and in an allotment who was released from that.
    Announcement = 10,
    Draw = 11,
}

#[derive(Serialize, Deserialize)]
pub struct Section {
    tag: u32,
    bytes: Vec<u8>,
}

/// Here and below, a list by center, profile, school, student or sitting ends with the last entry
/// that has a value.
#[derive(Default, PartialEq, Serialize, Deserialize)]
struct CenterRooms {
    own_capacity: Option<Capacity>,
    rooms: Vec<Room>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Room {
    id: String,
    capacity: Capacity,
    facilities: u128,
    only_for: u128,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum Capacity {
    Always(u32),
    ByShift(Vec<u32>),
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct Tags {
    names: Vec<String>,
    of_profiles: Vec<u128>,
    centers_only_for: Vec<u128>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct TripLimits {
    max_trip_km: Option<f64>,
    school_meters: Vec<Option<u32>>,
    student_meters: Vec<Option<u32>>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct Regions {
    regions: Vec<Region>,
    of_cities: Vec<Option<u32>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Region {
    id: String,
    name: Option<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Announcement {
    allows_moves: bool,
    /// For each student.
    cities: Vec<Option<u32>>,
    /// The paper and the shift of one student's sittings after another's.
    sittings: Vec<(u32, u32)>,
    sitting_counts: Vec<u8>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct Draw {
    seed_from: Option<String>,
    announced_hash: Option<String>,
}

/// For each sitting, its room's place plus one, or 0 for none.
type RoomsOfSittings = Vec<u32>;

#[derive(Default)]
struct Sections(Vec<Section>);

impl Sections {
    fn add<T: Default + PartialEq + Serialize>(
        &mut self,
        tag: Tag,
        content: &T,
    ) -> Result<(), PackError> {
        if *content != T::default() {
            let (tag, bytes) = (tag as u32, postcard::to_stdvec(content)?);
            self.0.push(Section { tag, bytes });
        }
        Ok(())
    }
}

impl Section {
    fn tag(&self) -> Result<Tag, PackError> {
        Tag::from_repr(self.tag).ok_or(PackError::UnknownSection(self.tag))
    }

    fn content<T: DeserializeOwned>(&self) -> Result<T, PackError> {
        decode_all(&self.bytes)
    }
}

/// The oldest version that has all of these.
pub fn version_for(sections: &[Section]) -> u8 {
    if sections.iter().any(|it| it.tag == Tag::Draw as u32) {
        DRAW_VERSION
    } else if sections.iter().any(|it| it.tag >= FIRST_LATER_TAG) {
        LATER_VERSION
    } else {
        VERSION
    }
}

/// None for a zone that uses nothing of this version.
pub fn store_zone(zone: &live::Zone) -> Result<Vec<Section>, PackError> {
    let mut sections = Sections::default();
    let rooms = trimmed(zone.centers.iter().map(store_rooms));
    sections.add(Tag::Rooms, &rooms)?;
    sections.add(Tag::Tags, &store_tags(zone))?;
    let barred = trimmed(zone.exam.profiles.iter().map(|it| it.barred_shifts.0));
    sections.add(Tag::BarredShifts, &barred)?;
    sections.add(Tag::TripLimits, &store_trip_limits(zone))?;
    let is_from_home = match zone.options.distance_from {
        live::DistanceFrom::City => false,
        live::DistanceFrom::Home => true,
    };
    sections.add(Tag::DistanceFromHome, &is_from_home)?;
    if let Some(previous) = &zone.previous {
        sections.add(Tag::RoomsOfSittings, &store_sittings(&previous.sittings))?;
    }
    let kept = store_sittings(&zone.kept_sittings);
    sections.add(Tag::RoomsOfKeptSittings, &kept)?;
    sections.add(Tag::Regions, &store_regions(zone))?;
    sections.add(Tag::KeepToRegion, &zone.options.keep_to_region)?;
    sections.add(Tag::Announcement, &store_announcement(zone))?;
    let draw = Draw {
        seed_from: zone.options.seed_from.clone(),
        announced_hash: zone.options.announced_hash.clone(),
    };
    sections.add(Tag::Draw, &draw)?;
    Ok(sections.0)
}

pub fn load_zone(sections: &[Section], mut zone: live::Zone) -> Result<live::Zone, PackError> {
    for section in sections {
        match section.tag()? {
            Tag::Rooms => load_rooms(section.content()?, &mut zone),
            Tag::Tags => load_tags(section.content()?, &mut zone),
            Tag::BarredShifts => {
                let barred: Vec<u128> = section.content()?;
                for (profile, shifts) in zone.exam.profiles.iter_mut().zip(barred) {
                    profile.barred_shifts = SmallSet(shifts);
                }
            }
            Tag::TripLimits => load_trip_limits(section.content()?, &mut zone),
            Tag::DistanceFromHome => {
                if section.content()? {
                    zone.options.distance_from = live::DistanceFrom::Home;
                }
            }
            Tag::RoomsOfSittings => {
                let previous = zone.previous.as_mut().ok_or_else(PackError::damaged)?;
                load_sittings(section.content()?, &mut previous.sittings);
            }
            Tag::RoomsOfKeptSittings => load_sittings(section.content()?, &mut zone.kept_sittings),
            Tag::Regions => load_regions(section.content()?, &mut zone),
            Tag::Draw => {
                let draw: Draw = section.content()?;
                zone.options.seed_from = draw.seed_from;
                zone.options.announced_hash = draw.announced_hash;
            }
            Tag::KeepToRegion => zone.options.keep_to_region = section.content()?,
            Tag::Announcement => load_announcement(section.content()?, &mut zone)?,
        }
    }
    zone.open_choices();
    Ok(zone)
}

/// None for an allotment that names no room, and releases nobody.
pub fn store_allotment(allotment: &live::Allotment) -> Result<Vec<Section>, PackError> {
    let mut sections = Sections::default();
    sections.add(Tag::RoomsOfSittings, &store_sittings(&allotment.sittings))?;
    let released: Vec<u32> = allotment.released.iter().map(|it| it.0).collect();
    sections.add(Tag::Announcement, &released)?;
    Ok(sections.0)
}

pub fn load_allotment(
    sections: &[Section],
    mut allotment: live::Allotment,
) -> Result<live::Allotment, PackError> {
    for section in sections {
        match section.tag()? {
            Tag::RoomsOfSittings => load_sittings(section.content()?, &mut allotment.sittings),
            Tag::Announcement => {
                let released: Vec<u32> = section.content()?;
                allotment.released = released.into_iter().map(live::StudentIx).collect();
            }
            _ => return Err(PackError::damaged()),
        }
    }
    Ok(allotment)
}

fn store_rooms(center: &live::Center) -> CenterRooms {
    let store_room = |room: &live::Room| {
        let live::Room {
            id,
            capacity,
            facilities,
            only_for,
        } = room;
        Room {
            id: id.clone(),
            capacity: store_capacity(capacity),
            facilities: facilities.0,
            only_for: only_for.0,
        }
    };
    CenterRooms {
        own_capacity: center.own_capacity.as_ref().map(store_capacity),
        rooms: center.rooms.iter().map(store_room).collect(),
    }
}

fn load_rooms(stored: Vec<CenterRooms>, zone: &mut live::Zone) {
    let load_room = |room: Room| live::Room {
        id: room.id,
        capacity: load_capacity(room.capacity),
        facilities: SmallSet(room.facilities),
        only_for: SmallSet(room.only_for),
    };
    for (center, stored) in zone.centers.iter_mut().zip(stored) {
        center.own_capacity = stored.own_capacity.map(load_capacity);
        center.rooms = stored.rooms.into_iter().map(load_room).collect();
    }
}

fn store_capacity(capacity: &live::Capacity) -> Capacity {
    match capacity {
        live::Capacity::Always(seats) => Capacity::Always(*seats),
        live::Capacity::ByShift(seats) => Capacity::ByShift(seats.clone()),
    }
}

fn load_capacity(capacity: Capacity) -> live::Capacity {
    match capacity {
        Capacity::Always(seats) => live::Capacity::Always(seats),
        Capacity::ByShift(seats) => live::Capacity::ByShift(seats),
    }
}

fn store_tags(zone: &live::Zone) -> Tags {
    Tags {
        names: zone.exam.tags.clone(),
        of_profiles: trimmed(zone.exam.profiles.iter().map(|it| it.tags.0)),
        centers_only_for: trimmed(zone.centers.iter().map(|it| it.only_for.0)),
    }
}

fn load_tags(stored: Tags, zone: &mut live::Zone) {
    zone.exam.tags = stored.names;
    for (profile, tags) in zone.exam.profiles.iter_mut().zip(stored.of_profiles) {
        profile.tags = SmallSet(tags);
    }
    for (center, tags) in zone.centers.iter_mut().zip(stored.centers_only_for) {
        center.only_for = SmallSet(tags);
    }
}

fn store_trip_limits(zone: &live::Zone) -> TripLimits {
    TripLimits {
        max_trip_km: zone.options.max_trip_km,
        school_meters: trimmed(zone.schools.iter().map(|it| it.max_trip_meters)),
        student_meters: zone.students.max_trips.clone(),
    }
}

fn load_trip_limits(stored: TripLimits, zone: &mut live::Zone) {
    zone.options.max_trip_km = stored.max_trip_km;
    for (school, meters) in zone.schools.iter_mut().zip(stored.school_meters) {
        school.max_trip_meters = meters;
    }
    zone.students.max_trips = stored.student_meters;
}

fn store_regions(zone: &live::Zone) -> Regions {
    let store_region = |region: &live::Region| {
        let live::Region { id, name } = region.clone();
        Region { id, name }
    };
    Regions {
        regions: zone.regions.iter().map(store_region).collect(),
        of_cities: trimmed(zone.cities.iter().map(|city| Some(city.region?.0))),
    }
}

fn load_regions(stored: Regions, zone: &mut live::Zone) {
    let load_region = |Region { id, name }| live::Region { id, name };
    zone.regions = stored.regions.into_iter().map(load_region).collect();
    for (city, region) in zone.cities.iter_mut().zip(stored.of_cities) {
        city.region = region.map(RegionIx);
    }
}

fn store_announcement(zone: &live::Zone) -> Option<Announcement> {
    let live::Announcement {
        allows_moves,
        sittings,
        // Only a bound zone has one, and that is never stored.
        class_offset: _,
    } = zone.announcement.as_ref()?;
    let city = |hold: &live::Hold| match hold {
        live::Hold::Announced(city) => Some(city.0),
        live::Hold::Free | live::Hold::Pinned(_) | live::Hold::Kept(_) => None,
    };
    let count = |student: live::Student| sittings.of(student.index).len() as u8;
    Some(Announcement {
        allows_moves: *allows_moves,
        cities: zone.students.holds().iter().map(city).collect(),
        sittings: sittings
            .all
            .iter()
            .map(|it| (it.paper.0, it.shift))
            .collect(),
        sitting_counts: zone.students.iter().map(count).collect(),
    })
}

fn load_announcement(stored: Option<Announcement>, zone: &mut live::Zone) -> Result<(), PackError> {
    let stored = stored.ok_or_else(PackError::damaged)?;
    for (hold, city) in zone.students.holds.iter_mut().zip(stored.cities) {
        if let Some(city) = city {
            *hold = live::Hold::Announced(live::CityIx(city));
        }
    }
    let mut all = stored
        .sittings
        .into_iter()
        .map(|(paper, shift)| live::Sitting {
            paper: live::PaperIx(paper),
            shift,
            seat: 0,
            room: None,
        });
    let announcement = zone.announcement.insert(live::Announcement::default());
    announcement.allows_moves = stored.allows_moves;
    let sittings = &mut announcement.sittings;
    for count in stored.sitting_counts {
        sittings.all.extend(all.by_ref().take(count.into()));
        sittings.ends.push(sittings.all.len());
    }
    Ok(())
}

fn store_sittings(sittings: &live::Sittings) -> RoomsOfSittings {
    let number = |sitting: &live::Sitting| sitting.room.map_or(0, |room| room.0 + 1);
    trimmed(sittings.all.iter().map(number))
}

fn load_sittings(rooms: RoomsOfSittings, sittings: &mut live::Sittings) {
    for (sitting, number) in sittings.all.iter_mut().zip(rooms) {
        sitting.room = number.checked_sub(1).map(RoomIx);
    }
}
