//! A row of `centers`.

use super::{PositionRow, WholeField};
use crate::draft::cities::Mention;
use crate::draft::exam::{SeatsByName, WrittenCapacity, WrittenCenter, WrittenNames};
use crate::draft::footprint::{self, PLACE_BYTES};
use crate::draft::limits::MAX_CAPACITY;
use crate::draft::{
    Draft, Fault, FaultCode, Given, Items, Listing, Refusal, RowPointer, Value, pointer_step,
};
use crate::support::wording::quoted;
use crate::zone::{Center, CenterField, CenterIx, CityIx, SmallSet};

const DEFAULT_RATING: u32 = 1;
const CAPACITY: WholeField = WholeField {
    key: "capacity",
    range: 0..=MAX_CAPACITY,
    fault: FaultCode::InvalidCapacity,
};
const RATING: WholeField = WholeField {
    key: "rating",
    range: 1..=u32::MAX as u64,
    fault: FaultCode::InvalidRating,
};

#[derive(Default)]
pub struct CenterRow<'a> {
    pub id: Value<'a>,
    pub city: Value<'a>,
    /// A number, or a map from shifts to numbers. A center with rooms needs none.
    pub capacity: Items<'a>,
    pub rating: Value<'a>,
    pub name: Value<'a>,
    pub facilities: Items<'a>,
    pub school: Value<'a>,
    pub position: PositionRow<'a>,
    pub only_for: Items<'a>,
}

impl<'a> CenterRow<'a> {
    pub fn from_fields<Entries: Iterator<Item = (Value<'a>, Value<'a>)>>(
        given: impl Fn(CenterField) -> Given<'a, Entries>,
    ) -> Self {
        Self {
            id: given(CenterField::Id).value(),
            city: given(CenterField::City).value(),
            capacity: given(CenterField::Capacity).items(),
            rating: given(CenterField::Rating).value(),
            name: given(CenterField::Name).value(),
            facilities: given(CenterField::Facilities).items(),
            school: given(CenterField::School).value(),
            position: PositionRow {
                latitude: given(CenterField::Latitude).value(),
                longitude: given(CenterField::Longitude).value(),
            },
            only_for: given(CenterField::OnlyFor).items(),
        }
    }
}

impl Draft<'_> {
    pub fn center(&mut self, at: RowPointer, row: &CenterRow) -> Result<(), Refusal> {
        let completed = self.completed_center(row);
        let row = completed.as_ref().unwrap_or(row);
        let id = self.name(&row.id, "id", || at.field("id"));
        let city = self.city_of_center(at, &row.city)?;
        let (capacity, seats) = match self.capacity(at, &row.capacity) {
            WrittenCapacity::Always(seats) => (seats, None),
            // Until the draft is finished, the largest keeps pins from drawing faults of their own.
            WrittenCapacity::ByShift(seats) => (u32::MAX, Some(seats)),
            WrittenCapacity::Absent => (u32::MAX, None),
        };
        let rating = if row.rating.is_absent() {
            None
        } else {
            self.whole(&row.rating, at, RATING)
        };
        let name = self.label(at, &row.name);
        let Some(id) = id else { return Ok(()) };
        let lists = [&row.capacity, &row.facilities, &row.only_for].map(footprint::of_names);
        self.footprint
            .add(PLACE_BYTES + footprint::of_text(id) + lists.iter().sum::<usize>())?;
        let center = Center {
            id: id.into(),
            city: city.unwrap_or(CityIx(0)),
            capacity,
            shift_capacities: Vec::new(),
            held_back: Vec::new(),
            facilities: SmallSet::EMPTY,
            rating: rating.unwrap_or(DEFAULT_RATING),
            name,
            position: self.position(at, id, &row.position),
            school: self.mention_school(at, &row.school),
            only_for: SmallSet::EMPTY,
            rooms: Vec::new(),
            own_capacity: None,
        };
        let Some(center) = self.keep_center(center, at, row)? else {
            return Ok(());
        };
        self.centers.has_capacity[center.at()] = !row.capacity.is_absent();
        if city.is_none() {
            self.centers.cityless.push((at, center));
        }
        if seats.is_some() || !row.facilities.is_absent() || !row.only_for.is_absent() {
            self.exam.centers.push(WrittenCenter {
                center,
                at,
                seats,
                facilities: WrittenNames::new(&row.facilities),
                only_for: WrittenNames::new(&row.only_for),
            });
        }
        Ok(())
    }

    /// `None` if the row names none, which is a fault only if the zone has other cities.
    fn city_of_center(&mut self, at: RowPointer, city: &Value) -> Result<Option<CityIx>, Refusal> {
        if city.is_absent() {
            return Ok(None);
        }
        let name = self.name(city, "city", || at.field("city"));
        let (name, max) = (name.unwrap_or_default(), self.limits.cities);
        self.cities.intern(name, Mention::Center, max).map(Some)
    }

    /// That of a center or a room.
    pub(super) fn capacity(&mut self, at: RowPointer, capacity: &Items) -> WrittenCapacity {
        let seats = match capacity {
            Listing::Neither(Value::Absent) => return WrittenCapacity::Absent,
            Listing::Map(entries) => {
                return WrittenCapacity::ByShift(self.seats_by_name(entries, at));
            }
            Listing::Neither(number) => self.whole(number, at, CAPACITY),
            Listing::List(_) => self.whole(&Value::Other("a list"), at, CAPACITY),
        };
        // With a faulty capacity, the largest one keeps pins from drawing faults of their own.
        WrittenCapacity::Always(seats.unwrap_or(MAX_CAPACITY as u32))
    }

    /// Adds the center, or in a revision puts it in the place of the one with its id.
    fn keep_center(
        &mut self,
        center: Center,
        at: RowPointer,
        row: &CenterRow,
    ) -> Result<Option<CenterIx>, Refusal> {
        let Some(known) = self.centers.find(&center.id) else {
            if self.centers.all.len() >= self.limits.centers {
                return Err(Refusal::too_many("centers", self.limits.centers));
            }
            return Ok(Some(self.centers.add(center, at)));
        };
        let changes_city =
            row.city.name().is_some() && self.centers.all[known.at()].city != center.city;
        if let Some(first) = self.centers.rows[known.at()] {
            self.faults
                .add_with(|| Fault::repeated_id("center", &center.id, first, at));
        } else if changes_city {
            // Its students' admit cards would be wrong, with no move to show it.
            let message = format!(
                "The center {} is in another city. Close it, and add one with a new id.",
                quoted(&center.id)
            );
            self.faults
                .add(FaultCode::ConflictingChange, at.field("city"), message);
        } else {
            // A board's list of centers seldom says where they are, or whose school they are in.
            let before = &mut self.centers.all[known.at()];
            *before = Center {
                school: center.school.or(before.school),
                position: center.position.or(before.position),
                rooms: std::mem::take(&mut before.rooms),
                ..center
            };
            self.centers.rows[known.at()] = Some(at);
            return Ok(Some(known));
        }
        Ok(None)
    }

    /// A `capacity` that is a map: each shift's name and seats.
    fn seats_by_name(&mut self, entries: &[(Value, Value)], at: RowPointer) -> SeatsByName {
        let mut seats = Vec::new();
        for (shift, count) in entries {
            let shift = shift.name().unwrap_or_default();
            if let Some(count) = count.whole(0..=MAX_CAPACITY) {
                seats.push((shift.to_owned(), count as u32));
            } else if !count.is_absent() {
                let message = format!(
                    "The capacity in {} is {count}. Give a whole number from 0 to {MAX_CAPACITY}.",
                    quoted(shift)
                );
                let pointer = at.field("capacity") + &pointer_step(shift);
                self.faults
                    .add(FaultCode::InvalidCapacity, pointer, message);
            }
        }
        seats
    }
}
