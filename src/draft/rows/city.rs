//! A row of `cities`.

use super::position::{AT_SEA, MAX_LATITUDE, MAX_LONGITUDE, PositionRow};
use crate::draft::cities::Mention;
use crate::draft::{Draft, Fault, Given, Refusal, RowPointer, Value};
use crate::zone::{CityField, Position};

#[derive(Default)]
pub struct CityRow<'a> {
    pub id: Value<'a>,
    pub position: PositionRow<'a>,
    pub region: Value<'a>,
}

impl<'a> CityRow<'a> {
    pub fn from_fields<Entries>(given: impl Fn(CityField) -> Given<'a, Entries>) -> Self {
        Self {
            id: given(CityField::Id).value(),
            region: given(CityField::Region).value(),
            position: PositionRow {
                latitude: given(CityField::Latitude).value(),
                longitude: given(CityField::Longitude).value(),
            },
        }
    }
}

impl Draft<'_> {
    pub fn city(&mut self, at: RowPointer, row: &CityRow) -> Result<(), Refusal> {
        let Some(name) = self.name(&row.id, "id", || at.field("id")) else {
            return Ok(());
        };
        let city = self
            .cities
            .intern(name, Mention::Entry, self.limits.cities)?;
        if let Some(first) = self.cities.all[city.at()].entry {
            self.faults
                .add_with(|| Fault::repeated_id("city", name, first, at));
            return Ok(());
        }
        let mut position = row.position.read(at, name, &mut self.faults);
        if position == Some(AT_SEA) {
            self.at_sea.push(city);
            position = None;
        }
        let draft = &mut self.cities.all[city.at()];
        draft.entry = Some(at);
        if row.region.is_absent() {
            draft.position = position;
            return Ok(());
        }
        // A revision can put a city in another region without giving its position again.
        draft.position = position.or(draft.position);
        let faults = &mut self.cities.region_faults;
        let region = self
            .limits
            .name(&row.region, "region", || at.field("region"), faults);
        draft.written_region = region.map(str::to_owned);
        Ok(())
    }

    /// Puts a city that has no position amid its centers, as far as theirs can be right.
    pub fn locate_city(&mut self, name: &str, mut centers: Vec<Position>) {
        centers
            .retain(|at| at.latitude.abs() <= MAX_LATITUDE && at.longitude.abs() <= MAX_LONGITUDE);
        centers.retain(|&at| at != AT_SEA);
        if let Some(city) = self.cities.find(name)
            && !centers.is_empty()
        {
            let position = &mut self.cities.all[city.at()].position;
            position.get_or_insert_with(|| Position::median(&centers));
        }
    }
}
