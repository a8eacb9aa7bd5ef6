//! What kind of problem the tables are of, which says what columns and sheets are read.

use crate::formats::tables::fields::Meaning;
use crate::formats::tables::words::key;
use crate::formats::tables::{Field, SheetKind, TableSettings};

#[derive(Clone, Copy)]
pub struct Switches<'s> {
    pub settings: &'s TableSettings,
    pub is_revision: bool,
    /// Whether only a table can give the centers.
    pub needs_centers: bool,
    /// Whether the columns and sheets of shifts, papers and needs are read.
    pub is_exam: bool,
    /// Whether a table of rooms is read, so that a center needs no seats of its own.
    pub has_rooms: bool,
    /// Whether a table of schools is there, and whether it is read.
    pub lists_schools: bool,
    pub reads_schools: bool,
    /// Whether the zone has any school.
    pub has_schools: bool,
    /// Whether the schools' counts stand for students.
    pub takes_counts: bool,
    /// Whether students' positions are read.
    pub has_homes: bool,
    pub reads_regions: bool,
}

impl<'s> Switches<'s> {
    /// Only what the user asked for.
    pub fn plain(settings: &'s TableSettings) -> Self {
        Self {
            settings,
            is_revision: false,
            needs_centers: false,
            is_exam: settings.is_exam || settings.states(Field::is_of_exam),
            has_rooms: false,
            lists_schools: false,
            reads_schools: false,
            has_schools: false,
            takes_counts: false,
            has_homes: false,
            reads_regions: settings.states(Field::is_of_region),
        }
    }

    /// What a header means in a table of this kind, if such a column is read.
    pub fn meaning(self, header: &str, kind: SheetKind) -> Option<Meaning> {
        let meaning = Meaning::of(header, kind)?;
        let is_read = match meaning.field {
            // Where there are schools, this heads their counts.
            Field::Student => !self.has_schools || key(header) != "students",
            field if field.is_standing() => {
                self.settings.priority_by.map(Field::standing) == Some(field)
            }
            _ if kind.is_of_schools() || kind == SheetKind::Allotments => true,
            Field::School => self.has_schools,
            Field::Region | Field::RegionName => self.reads_regions,
            Field::Latitude | Field::Longitude | Field::MaxTripKm => {
                self.has_homes || kind != SheetKind::Students
            }
            field => self.is_exam || !field.is_of_exam(),
        };
        is_read.then_some(meaning)
    }
}
