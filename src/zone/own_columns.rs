//! The board's own columns, such as names and addresses, which allot only carries along.

use serde::{Serialize, Serializer};
use strum::{IntoStaticStr, VariantArray};

use super::Names;

/// The lists that can have such columns.
#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Owner {
    Students,
    Centers,
}

impl Owner {
    /// `centers:Address`, which names no column of the other list.
    pub fn name_of(self, header: &str) -> String {
        format!("{}:{header}", <&str>::from(self))
    }

    /// The list in a column's name, if it has one, and the header.
    pub fn split(name: &str) -> (Option<Self>, &str) {
        if let Some((list, header)) = name.split_once(':') {
            let list = list.replace("centre", "center");
            for &owner in Self::VARIANTS {
                if <&str>::from(owner) == list {
                    return (Some(owner), header.trim());
                }
            }
        }
        (None, name)
    }
}

/// Those of the students, or those of the centers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnColumns(pub Vec<OwnColumn>);

#[derive(Clone, Debug, PartialEq)]
pub struct OwnColumn {
    pub header: String,
    /// In the order of the zone's list. Rows beyond its end are empty.
    pub cells: Names,
}

impl OwnColumn {
    #[inline]
    pub fn cell(&self, row: usize) -> &str {
        if row < self.cells.len() {
            self.cells.get(row)
        } else {
            ""
        }
    }
}

impl OwnColumns {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn headers(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|column| column.header.as_str())
    }

    pub fn of(&self, row: usize) -> OwnCells<'_> {
        let columns = &self.0;
        OwnCells { columns, row }
    }

    /// Roughly the memory that they take.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|column| column.cells.bytes()).sum()
    }
}

/// The columns that an earlier zone and a later one both keep.
#[derive(Default)]
pub struct Corrections<'z>(Vec<[&'z OwnColumn; 2]>);

impl<'z> Corrections<'z> {
    pub fn between(earlier: &'z OwnColumns, later: &'z OwnColumns) -> Self {
        let mut pairs = Vec::new();
        for now in &later.0 {
            if let Some(before) = earlier.0.iter().find(|it| it.header == now.header) {
                pairs.push([before, now]);
            }
        }
        Self(pairs)
    }

    /// Whether a cell differs between a row's earlier place and its later one.
    #[inline]
    pub fn touch(&self, earlier_row: usize, later_row: usize) -> bool {
        let mut pairs = self.0.iter();
        pairs.any(|[before, now]| before.cell(earlier_row) != now.cell(later_row))
    }
}

/// One row of [`OwnColumns`]. It serializes as an object of the cells that are not empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct OwnCells<'z> {
    columns: &'z [OwnColumn],
    row: usize,
}

impl<'z> OwnCells<'z> {
    /// Each header with its cell.
    pub fn iter(self) -> impl Iterator<Item = (&'z str, &'z str)> {
        let columns = self.columns.iter();
        columns.map(move |column| (column.header.as_str(), column.cell(self.row)))
    }

    pub fn filled(self) -> impl Iterator<Item = (&'z str, &'z str)> {
        self.iter().filter(|(_, cell)| !cell.is_empty())
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.filled().next().is_none()
    }
}

impl Serialize for OwnCells<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.filled())
    }
}
