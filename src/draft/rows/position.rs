//! The `latitude` and `longitude` of any row, and its `school` and `max_trip_km`.

use super::option::MAX_KM;
use crate::draft::{Draft, FaultCode, Faults, RowPointer, Value};
use crate::support::wording::quoted;
use crate::zone::{Position, SchoolIx};

pub const MAX_LATITUDE: f64 = 90.0;
pub const MAX_LONGITUDE: f64 = 180.0;
/// How spreadsheets often say "no position".
pub const AT_SEA: Position = Position {
    latitude: 0.0,
    longitude: 0.0,
};

#[derive(Clone, Default, PartialEq)]
pub struct PositionRow<'a> {
    pub latitude: Value<'a>,
    pub longitude: Value<'a>,
}

impl PositionRow<'_> {
    #[inline]
    pub fn is_absent(&self) -> bool {
        self.latitude.is_absent() && self.longitude.is_absent()
    }

    /// `owner` is the id of the row.
    pub fn read(&self, at: RowPointer, owner: &str, faults: &mut Faults) -> Option<Position> {
        if self.is_absent() {
            return None;
        }
        let mut degrees = |key: &str, value: &Value, max: f64| match value.real() {
            Some(degrees) if degrees.abs() <= max => degrees,
            Some(_) | None => {
                let owner = quoted(owner);
                let message =
                    format!("The {key} of {owner} is {value}. Give degrees from -{max} to {max}.");
                faults.add(FaultCode::InvalidPosition, at.field(key), message);
                // A faulty position still counts as given, so that it draws one fault and not two.
                max
            }
        };
        Some(Position {
            latitude: degrees("latitude", &self.latitude, MAX_LATITUDE),
            longitude: degrees("longitude", &self.longitude, MAX_LONGITUDE),
        })
    }
}

impl Draft<'_> {
    /// That of a school, a center or a student.
    #[inline]
    pub(super) fn position(
        &mut self,
        at: RowPointer,
        owner: &str,
        row: &PositionRow,
    ) -> Option<Position> {
        if row.is_absent() {
            return None;
        }
        for (key, value) in [("latitude", &row.latitude), ("longitude", &row.longitude)] {
            if !value.is_absent() {
                self.schools.note_key(key);
            }
        }
        let position = row.read(at, owner, &mut self.schools.position_faults)?;
        self.schools.at_sea += u64::from(position == AT_SEA);
        (position != AT_SEA).then_some(position)
    }

    /// The `max_trip_km` of a school or a student, in meters.
    #[inline]
    pub(super) fn max_trip(&mut self, at: RowPointer, value: &Value) -> Option<u32> {
        const KEY: &str = "max_trip_km";
        if value.is_absent() {
            return None;
        }
        self.schools.has_trip_limits = true;
        let meters = value.real().map(|kilometers| (1000.0 * kilometers).round());
        if let Some(meters) = meters.filter(|it| (1.0..=1000.0 * MAX_KM).contains(it)) {
            return Some(meters as u32);
        }
        let message =
            format!("{KEY} is {value}. Give a number from 0.001 to {MAX_KM}, or leave it out.");
        let faults = &mut self.schools.trip_faults;
        faults.add(FaultCode::InvalidLimit, at.field(KEY), message);
        None
    }

    /// A row's `school`, as a place among the names that rows have given.
    #[inline]
    pub(super) fn mention_school(&mut self, at: RowPointer, school: &Value) -> Option<SchoolIx> {
        if school.is_absent() {
            return None;
        }
        self.schools.note_key("school");
        let faults = &mut self.schools.school_faults;
        let name = self
            .limits
            .name(school, "school", || at.field("school"), faults)?;
        Some(self.schools.mention(name))
    }
}
