//! The rows of a revision that name what goes away.

use strum::{IntoStaticStr, VariantArray};

use crate::draft::{Given, RowPointer, Value};
use crate::zone::{Names, RecordField};

/// What such a row names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Removal {
    Student,
    Center,
    City,
}

#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum RelocationField {
    City,
    Center,
    To,
}

impl RecordField for RelocationField {}

/// A city or a center that closes, and the city that its students are sent to.
pub struct RelocationRow<'a> {
    pub city: Value<'a>,
    pub center: Value<'a>,
    pub to: Value<'a>,
}

impl<'a> RelocationRow<'a> {
    pub fn from_fields<Entries>(given: impl Fn(RelocationField) -> Given<'a, Entries>) -> Self {
        Self {
            city: given(RelocationField::City).value(),
            center: given(RelocationField::Center).value(),
            to: given(RelocationField::To).value(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct RemovalRow {
    pub removal: Removal,
    pub at: RowPointer,
    /// A place in `destinations`.
    destination: Option<u32>,
}

/// The names stand in two buffers, since millions of students may withdraw.
#[derive(Clone, Default)]
pub struct Removals {
    rows: Vec<RemovalRow>,
    names: Names,
    destinations: Names,
}

impl Removals {
    pub fn push(&mut self, removal: Removal, at: RowPointer, name: &str, to: Option<&str>) {
        let mut destination = None;
        if let Some(city) = to {
            destination = Some(self.destinations.len() as u32);
            self.destinations.push(city);
        }
        self.names.push(name);
        self.rows.push(RemovalRow {
            removal,
            at,
            destination,
        });
    }

    /// Each row with what it names.
    pub fn iter(&self) -> impl Iterator<Item = (RemovalRow, &str)> {
        self.rows.iter().copied().zip(self.names.iter())
    }

    pub fn destination(&self, row: RemovalRow) -> Option<&str> {
        Some(self.destinations.get(row.destination? as usize))
    }
}
