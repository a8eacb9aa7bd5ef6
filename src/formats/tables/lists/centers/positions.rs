//! Cities' positions from those of their centers.

use crate::draft::Draft;
use crate::formats::tables::columns::{Field, Sureness, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::SheetRow;
use crate::formats::tables::grid::numbers::{Hemispheres, degrees};
use crate::zone::Position;

pub struct CityPositions {
    latitude: usize,
    longitude: usize,
}

impl CityPositions {
    /// They are read only on request, so that other zones keep their hashes.
    pub fn find(table: &mut Table, draft: &Draft, findings: &mut Findings) -> Option<Self> {
        let sureness = [Field::Latitude, Field::Longitude].map(|field| table.sureness_of(field));
        let is_wanted = draft.needs_positions() || sureness.contains(&Some(Sureness::Mapped));
        if !is_wanted || sureness.contains(&None) {
            return None;
        }
        Some(Self {
            latitude: table.take(Field::Latitude, findings)?,
            longitude: table.take(Field::Longitude, findings)?,
        })
    }

    /// One center of a city is enough, so a row that has no position is no fault.
    pub fn read(&self, row: &SheetRow) -> Option<Position> {
        Some(Position {
            latitude: degrees(&row.shown(self.latitude), Hemispheres::NORTH_SOUTH)?,
            longitude: degrees(&row.shown(self.longitude), Hemispheres::EAST_WEST)?,
        })
    }
}
