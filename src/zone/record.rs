//! Each city, center and student as a board states it: by names, and field by field.
//!
//! The hashes, the writers and revisions all read a zone through these records. A field that is
//! added to a type does not compile until it is in its record, and from there it reaches them all.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use strum::{EnumCount, IntoStaticStr, VariantArray};

use super::{
    Capacity, Center, Choice, City, Hold, Paper, Position, Profile, Region, Room, School, Shift,
    Standing, Student, Zone,
};

/// The fields of one kind of record. Each converts into its key in JSON.
pub trait RecordField: Copy + PartialEq + VariantArray + Into<&'static str> {
    fn key(self) -> &'static str {
        self.into()
    }

    /// Where it stands in its record.
    #[inline(always)]
    fn place(self) -> usize {
        let mut fields = Self::VARIANTS.iter();
        fields.position(|&field| field == self).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum CityField {
    Id,
    Latitude,
    Longitude,
    Region,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum RegionField {
    Id,
    Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum CenterField {
    Id,
    City,
    Capacity,
    Rating,
    Name,
    Facilities,
    School,
    Latitude,
    Longitude,
    OnlyFor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum RoomField {
    Id,
    Center,
    Capacity,
    Facilities,
    OnlyFor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum StudentField {
    Id,
    Class,
    Preferences,
    PinnedCenter,
    Papers,
    Needs,
    BarredCenters,
    Standing,
    School,
    Latitude,
    Longitude,
    Tags,
    BarredShifts,
    MaxTripKm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum SchoolField {
    Id,
    Name,
    Latitude,
    Longitude,
    MaxPerCenter,
    MinPerCenter,
    BarredCenters,
    MaxTripKm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum ShiftField {
    Id,
    Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum PaperField {
    Id,
    Shifts,
}

impl RecordField for CityField {}
impl RecordField for RegionField {}
impl RecordField for CenterField {}
impl RecordField for RoomField {}
impl RecordField for StudentField {}
impl RecordField for SchoolField {}
impl RecordField for ShiftField {}
impl RecordField for PaperField {}

/// The value of one field. It serializes as a problem's JSON has it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Datum<'z> {
    Absent,
    Text(&'z str),
    Whole(u32),
    Degrees(f64),
    Kilometers(f64),
    Standing(Standing),
    Ranks(Ranks<'z>),
    /// In alphabetical order, and never empty.
    Names(Vec<&'z str>),
    /// A number for each shift.
    ByShift(BTreeMap<&'z str, u32>),
}

impl<'z> Datum<'z> {
    fn text(text: Option<&'z str>) -> Self {
        text.map_or(Datum::Absent, Datum::Text)
    }

    /// The latitude and the longitude.
    fn degrees(position: Option<Position>) -> (Self, Self) {
        match position {
            Some(at) => (Datum::Degrees(at.latitude), Datum::Degrees(at.longitude)),
            None => (Datum::Absent, Datum::Absent),
        }
    }

    fn kilometers(meters: Option<u32>) -> Self {
        meters.map_or(Datum::Absent, |it| {
            Datum::Kilometers(f64::from(it) / 1000.0)
        })
    }

    fn names(names: impl IntoIterator<Item = &'z str>) -> Self {
        let mut names: Vec<&str> = names.into_iter().collect();
        if names.is_empty() {
            return Datum::Absent;
        }
        names.sort_unstable();
        Datum::Names(names)
    }
}

/// A student's preferences.
#[derive(Clone, Copy, Debug)]
pub struct Ranks<'z> {
    cities: &'z [City],
    choices: &'z [Choice],
}

impl<'z> Ranks<'z> {
    /// Each city's name with its rank.
    pub fn iter(self) -> impl ExactSizeIterator<Item = (&'z str, u32)> {
        let name = |choice: &Choice| self.cities[choice.city.at()].id.as_str();
        self.choices
            .iter()
            .map(move |choice| (name(choice), choice.rank))
    }

    /// Whether the ranks run 1, 2, 3, so that the order of the cities says it all.
    pub fn is_plain_list(self) -> bool {
        let mut places = self.choices.iter().zip(1..);
        places.all(|(choice, place)| choice.rank == place)
    }
}

/// By the cities' names, in whatever order. No list has a city twice.
impl PartialEq for Ranks<'_> {
    fn eq(&self, other: &Self) -> bool {
        let has = |choice| other.iter().any(|theirs| theirs == choice);
        self.choices.len() == other.choices.len() && self.iter().all(has)
    }
}

impl Serialize for Ranks<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_plain_list() {
            serializer.collect_seq(self.iter().map(|(city, _)| city))
        } else {
            serializer.collect_map(self.iter().collect::<BTreeMap<_, _>>())
        }
    }
}

impl Zone {
    pub fn ranks<'z>(&'z self, choices: &'z [Choice]) -> Ranks<'z> {
        let cities = &self.cities;
        Ranks { cities, choices }
    }

    pub fn city_record<'z>(&'z self, city: &'z City) -> [(CityField, Datum<'z>); CityField::COUNT] {
        let City {
            id,
            position,
            region,
        } = city;
        let (latitude, longitude) = Datum::degrees(*position);
        [
            (CityField::Id, Datum::Text(id)),
            (CityField::Latitude, latitude),
            (CityField::Longitude, longitude),
            (CityField::Region, Datum::text(self.region_id(*region))),
        ]
    }

    pub fn region_record<'z>(
        &'z self,
        region: &'z Region,
    ) -> [(RegionField, Datum<'z>); RegionField::COUNT] {
        let Region { id, name } = region;
        [
            (RegionField::Id, Datum::Text(id)),
            (RegionField::Name, Datum::text(name.as_deref())),
        ]
    }

    pub fn center_record<'z>(
        &'z self,
        center: &'z Center,
    ) -> [(CenterField, Datum<'z>); CenterField::COUNT] {
        let Center {
            id,
            city,
            capacity: _,
            shift_capacities: _,
            held_back: _,
            facilities,
            rating,
            name,
            position,
            school,
            only_for,
            rooms,
            own_capacity,
        } = center;
        let (latitude, longitude) = Datum::degrees(*position);
        let capacity = if rooms.is_empty() {
            let shifts = 0..self.exam.shift_count();
            let stated = shifts.map(|shift| center.stated_seats(shift)).collect();
            self.capacity_datum(&Capacity::by_shift(stated))
        } else {
            own_capacity
                .as_ref()
                .map_or(Datum::Absent, |own| self.capacity_datum(own))
        };
        let facilities = Datum::names(self.exam.facility_ids(*facilities));
        let name = Datum::text(name.as_deref());
        [
            (CenterField::Id, Datum::Text(id)),
            (CenterField::City, Datum::Text(&self.city(*city).id)),
            (CenterField::Capacity, capacity),
            (CenterField::Rating, Datum::Whole(*rating)),
            (CenterField::Name, name),
            (CenterField::Facilities, facilities),
            (CenterField::School, Datum::text(self.school_id(*school))),
            (CenterField::Latitude, latitude),
            (CenterField::Longitude, longitude),
            (
                CenterField::OnlyFor,
                Datum::names(self.exam.tag_ids(*only_for)),
            ),
        ]
    }

    pub fn room_record<'z>(
        &'z self,
        center: &'z Center,
        room: &'z Room,
    ) -> [(RoomField, Datum<'z>); RoomField::COUNT] {
        let Room {
            id,
            capacity,
            facilities,
            only_for,
        } = room;
        let facilities = Datum::names(self.exam.facility_ids(*facilities));
        let only_for = Datum::names(self.exam.tag_ids(*only_for));
        [
            (RoomField::Id, Datum::Text(id)),
            (RoomField::Center, Datum::Text(&center.id)),
            (RoomField::Capacity, self.capacity_datum(capacity)),
            (RoomField::Facilities, facilities),
            (RoomField::OnlyFor, only_for),
        ]
    }

    fn capacity_datum(&self, capacity: &Capacity) -> Datum<'_> {
        if let Capacity::Always(seats) = capacity {
            return Datum::Whole(*seats);
        }
        let mut seats = BTreeMap::new();
        for (at, shift) in self.exam.shifts.iter().enumerate() {
            seats.insert(shift.id.as_str(), capacity.seats(at));
        }
        Datum::ByShift(seats)
    }

    /// A seat that a revision keeps is no part of the record, since no board stated it. Neither is
    /// a class that follows from a standing.
    #[inline]
    pub fn student_record<'z>(
        &'z self,
        student: Student<'z>,
    ) -> [(StudentField, Datum<'z>); StudentField::COUNT] {
        let Student {
            index,
            class,
            listed,
            choices: _,
            hold,
            profile,
            school,
            position,
            max_trip_meters,
        } = student;
        let (latitude, longitude) = Datum::degrees(position);
        let profile = self.exam.profile(profile);
        let Profile {
            papers,
            needs,
            barred_centers: _,
            lent_bars: _,
            tags,
            barred_shifts,
        } = profile;
        let papers = papers.iter().filter_map(|&paper| self.exam.paper_id(paper));
        let barred = profile
            .own_bars()
            .map(|center| self.center(center).id.as_str());
        let pin = match hold {
            Hold::Pinned(center) => Datum::Text(&self.center(center).id),
            Hold::Free | Hold::Kept(_) | Hold::Announced(_) => Datum::Absent,
        };
        let (class, standing) = match self.standing(class) {
            Some(standing) => (Datum::Absent, Datum::Standing(standing)),
            None => (Datum::Whole(class), Datum::Absent),
        };
        [
            (StudentField::Id, Datum::Text(self.students.id(index))),
            (StudentField::Class, class),
            (StudentField::Preferences, Datum::Ranks(self.ranks(listed))),
            (StudentField::PinnedCenter, pin),
            (StudentField::Papers, Datum::names(papers)),
            (
                StudentField::Needs,
                Datum::names(self.exam.facility_ids(*needs)),
            ),
            (StudentField::BarredCenters, Datum::names(barred)),
            (StudentField::Standing, standing),
            (StudentField::School, Datum::text(self.school_id(school))),
            (StudentField::Latitude, latitude),
            (StudentField::Longitude, longitude),
            (StudentField::Tags, Datum::names(self.exam.tag_ids(*tags))),
            (
                StudentField::BarredShifts,
                Datum::names(self.exam.shift_ids(*barred_shifts)),
            ),
            (StudentField::MaxTripKm, Datum::kilometers(max_trip_meters)),
        ]
    }

    pub fn school_record<'z>(
        &'z self,
        school: &'z School,
    ) -> [(SchoolField, Datum<'z>); SchoolField::COUNT] {
        let School {
            id,
            name,
            position,
            max_per_center,
            min_per_center,
            barred_centers,
            max_trip_meters,
        } = school;
        let (latitude, longitude) = Datum::degrees(*position);
        let limit = |limit: &Option<u32>| limit.map_or(Datum::Absent, Datum::Whole);
        let barred = barred_centers.iter().map(|&it| self.center(it).id.as_str());
        [
            (SchoolField::Id, Datum::Text(id)),
            (SchoolField::Name, Datum::text(name.as_deref())),
            (SchoolField::Latitude, latitude),
            (SchoolField::Longitude, longitude),
            (SchoolField::MaxPerCenter, limit(max_per_center)),
            (SchoolField::MinPerCenter, limit(min_per_center)),
            (SchoolField::BarredCenters, Datum::names(barred)),
            (SchoolField::MaxTripKm, Datum::kilometers(*max_trip_meters)),
        ]
    }

    pub fn shift_record<'z>(
        &'z self,
        shift: &'z Shift,
    ) -> [(ShiftField, Datum<'z>); ShiftField::COUNT] {
        let Shift { id, name } = shift;
        let name = Datum::text(name.as_deref());
        [(ShiftField::Id, Datum::Text(id)), (ShiftField::Name, name)]
    }

    pub fn paper_record<'z>(
        &'z self,
        paper: &'z Paper,
    ) -> [(PaperField, Datum<'z>); PaperField::COUNT] {
        let Paper { id, shifts } = paper;
        let shifts = Datum::names(self.exam.shift_ids(*shifts));
        [
            (PaperField::Id, Datum::Text(id)),
            (PaperField::Shifts, shifts),
        ]
    }
}
