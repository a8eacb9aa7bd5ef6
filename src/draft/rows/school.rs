//! A row of `schools`. In a revision, what it leaves out stays as it was.

use super::{PositionRow, WholeField};
use crate::draft::exam::WrittenNames;
use crate::draft::footprint::{self, PLACE_BYTES, SMALL_ROW_BYTES};
use crate::draft::limits::MAX_CAPACITY;
use crate::draft::schools::WrittenBars;
use crate::draft::{Draft, Fault, FaultCode, Given, Items, Refusal, RowPointer, Value};
use crate::zone::{School, SchoolField, Warning, WarningCode, WithinCity, Zone};

/// A zone may have this many schools for each center that it may have.
const SCHOOLS_PER_CENTER: usize = 10;
const MAX_BATCH: u32 = MAX_CAPACITY as u32;

#[derive(Default)]
pub struct SchoolRow<'a> {
    pub id: Value<'a>,
    pub name: Value<'a>,
    pub position: PositionRow<'a>,
    pub max_per_center: Value<'a>,
    pub min_per_center: Value<'a>,
    pub barred_centers: Items<'a>,
    /// How the file spelt `barred_centers`.
    pub barred_key: &'static str,
    pub max_trip_km: Value<'a>,
}

impl<'a> SchoolRow<'a> {
    pub fn from_fields<Entries: Iterator<Item = (Value<'a>, Value<'a>)>>(
        given: impl Fn(SchoolField) -> Given<'a, Entries>,
    ) -> Self {
        Self {
            id: given(SchoolField::Id).value(),
            name: given(SchoolField::Name).value(),
            position: PositionRow {
                latitude: given(SchoolField::Latitude).value(),
                longitude: given(SchoolField::Longitude).value(),
            },
            max_per_center: given(SchoolField::MaxPerCenter).value(),
            min_per_center: given(SchoolField::MinPerCenter).value(),
            barred_centers: given(SchoolField::BarredCenters).items(),
            barred_key: given(SchoolField::BarredCenters).key,
            max_trip_km: given(SchoolField::MaxTripKm).value(),
        }
    }
}

impl Draft<'_> {
    pub fn school(&mut self, at: RowPointer, row: &SchoolRow) -> Result<(), Refusal> {
        let Some(id) = self.name(&row.id, "id", || at.field("id")) else {
            return Ok(());
        };
        let known = self.schools.find(id);
        if let Some(first) = known.and_then(|known| self.schools.rows[known.at()]) {
            self.faults
                .add_with(|| Fault::repeated_id("school", id, first, at));
            return Ok(());
        }
        let of_bars = footprint::of_names(&row.barred_centers);
        self.footprint
            .add(PLACE_BYTES + footprint::of_text(id) + of_bars)?;
        let before = known.map(|known| self.schools.all[known.at()].clone());
        let before = before.unwrap_or_default();
        let most = self.batch_size(at, "max_per_center", &row.max_per_center);
        let least = self.batch_size(at, "min_per_center", &row.min_per_center);
        let max_trip = self.max_trip(at, &row.max_trip_km);
        let school = School {
            id: id.into(),
            name: self.label(at, &row.name).or(before.name),
            position: self.position(at, id, &row.position).or(before.position),
            max_per_center: most.or(before.max_per_center),
            min_per_center: least.or(before.min_per_center),
            barred_centers: before.barred_centers,
            max_trip_meters: max_trip.or(before.max_trip_meters),
        };
        self.check_limits(at, &school);
        if !row.barred_centers.is_absent() {
            let school = self.schools.mention(id);
            self.schools.bars.push(WrittenBars {
                school,
                centers: WrittenNames::new(&row.barred_centers),
                pointer: at.field(row.barred_key),
                are_all: true,
            });
        }
        let max_schools = self.limits.centers.saturating_mul(SCHOOLS_PER_CENTER);
        if let Some(known) = known {
            self.schools.all[known.at()] = school;
            self.schools.rows[known.at()] = Some(at);
        } else if self.schools.all.len() < max_schools {
            self.schools.add(school, Some(at));
        } else {
            return Err(Refusal::TooLarge(format!(
                "The input has more than {max_schools} schools. Split it into zones, or raise \
                 --max-centers, which allows {SCHOOLS_PER_CENTER} schools for each center."
            )));
        }
        Ok(())
    }

    fn batch_size(&mut self, at: RowPointer, key: &'static str, value: &Value) -> Option<u32> {
        if value.is_absent() {
            return None;
        }
        let field = WholeField {
            key,
            range: 1..=MAX_CAPACITY,
            fault: FaultCode::InvalidLimit,
        };
        self.whole(value, at, field)
    }

    fn check_limits(&mut self, at: RowPointer, school: &School) {
        if let (Some(least), Some(most)) = (school.min_per_center, school.max_per_center)
            && least > most
        {
            let message = Self::crossed_limits(least, most);
            self.faults
                .add(FaultCode::InvalidLimit, at.field("min_per_center"), message);
        }
    }

    pub fn crossed_limits(least: u32, most: u32) -> String {
        format!(
            "min_per_center is {least}, but max_per_center is {most}. Lower the one, or raise the \
             other."
        )
    }

    /// Gives these limits to each school that has none. They yield to a school's own other limit.
    pub fn fill_school_limits(&mut self, least: Option<u32>, most: Option<u32>) {
        if (least.is_some() || most.is_some()) && !self.has_schools() {
            self.doubts.push(Warning {
                code: WarningCode::IgnoredOption,
                message: "A limit per center has no effect, since there are no schools.".into(),
            });
        }
        for school in &mut self.schools.all {
            let floor = school.min_per_center.unwrap_or(1);
            let most = most.map(|most| most.clamp(floor, MAX_BATCH));
            school.max_per_center = school.max_per_center.or(most);
            let ceiling = school.max_per_center.unwrap_or(MAX_BATCH);
            let least = least.map(|least| least.min(ceiling));
            school.min_per_center = school.min_per_center.or(least);
        }
    }

    /// Bars one more center to a school's students.
    pub fn bar(&mut self, at: RowPointer, school: &str, center: &str) -> Result<(), Refusal> {
        let school = self.schools.mention(school);
        self.schools.bars.push(WrittenBars {
            school,
            centers: WrittenNames::One(Ok(center.to_owned())),
            pointer: at.field("center"),
            are_all: false,
        });
        self.footprint.add(SMALL_ROW_BYTES)
    }

    pub fn has_schools(&self) -> bool {
        !self.schools.all.is_empty()
    }

    pub fn knows_school(&self, id: &str) -> bool {
        self.schools.find(id).is_some()
    }

    /// The id of the one school that has this id or name, whatever its case and spacing.
    pub fn school_meant(&self, text: &str) -> Option<&str> {
        Some(&self.schools.all[self.schools.find_loosely(text)?.at()].id)
    }

    /// Notes that a row of schools could not be read.
    pub fn miss_a_school(&mut self) {
        self.schools.are_incomplete = true;
    }

    pub fn misses_a_school(&self) -> bool {
        self.schools.are_incomplete
    }

    /// The zone that a revision changes.
    pub fn zone_before(&self) -> Option<&Zone> {
        Some(self.revision.as_ref()?.parent.zone)
    }

    /// The message for a name that is no school's.
    pub fn unknown_school(&self, name: &str) -> String {
        self.schools.unknown(name)
    }

    /// Has seats go by distance, unless an option says how they go. Returns whether it did.
    pub fn assume_nearest(&mut self) -> bool {
        let is_stated = self.schools.is_way_stated
            || self.overrides.iter().any(|(name, _)| name == "within_city");
        if !is_stated {
            self.options.within_city = WithinCity::Nearest;
        }
        !is_stated
    }
}
