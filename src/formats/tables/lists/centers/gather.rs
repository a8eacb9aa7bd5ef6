//! Centers that have a row for each shift, or for each room.

use super::cities::CenterCities;
use super::row::{CenterCells, CenterColumns};
use crate::draft::{Draft, FaultCode, Refusal};
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::lists::vocabulary::shifts_in_words;
use crate::formats::tables::lists::walk::Stop;
use crate::formats::tables::origins::RowAddress;
use crate::support::wording::quoted;
use crate::zone::{SmallSet, canonical, loose_key};

pub struct GatheredCenter {
    pub cells: CenterCells,
    /// Its first row.
    pub origin: RowAddress,
    /// The rows that have given seats, by their room.
    rows: foldhash::HashMap<String, Vec<SeatsRow>>,
}

struct SeatsRow {
    /// `None` for all.
    shifts: Option<SmallSet>,
    origin: RowAddress,
}

#[derive(Default)]
pub struct Gathered {
    pub centers: Vec<GatheredCenter>,
    by_id: foldhash::HashMap<String, usize>,
}

impl Gathered {
    pub fn add(
        &mut self,
        cells: CenterCells,
        columns: &CenterColumns,
        origin: RowAddress,
        draft: &Draft,
    ) -> Result<(), Stop> {
        let id = canonical(&cells.id).into_owned();
        if let Some(&known) = self.by_id.get(&id) {
            let center = &mut self.centers[known];
            center.agree_with(&cells, columns, origin)?;
            return Ok(center.add_seats(cells, columns, origin, draft)?);
        }
        let max_centers = draft.limits().centers;
        if self.centers.len() >= max_centers {
            return Err(Refusal::too_many("centers", max_centers).into());
        }
        self.by_id.insert(id, self.centers.len());
        let shifts = cells.seats.shifts();
        let rows = [(cells.room.clone(), vec![SeatsRow { shifts, origin }])];
        self.centers.push(GatheredCenter {
            cells,
            origin,
            rows: rows.into_iter().collect(),
        });
        Ok(())
    }
}

impl GatheredCenter {
    /// One row is enough to give the rating, the name or the facilities.
    fn agree_with(
        &mut self,
        other: &CenterCells,
        columns: &CenterColumns,
        origin: RowAddress,
    ) -> Result<(), Flaw> {
        let cells = &mut self.cells;
        let city_column = match columns.cities {
            CenterCities::Column(column) => Some(column),
            CenterCities::Matrix(_) | CenterCities::AsBefore | CenterCities::Sole(_) => None,
        };
        let (column, what) = if loose_key(&cells.city) != loose_key(&other.city) {
            (city_column, "another city")
        } else if !agree(&mut cells.rating, &other.rating) {
            (columns.rating.map(|(column, _)| column), "another rating")
        } else if !agree(&mut cells.name, &other.name) {
            (columns.name, "another name")
        } else if !agree(&mut cells.facilities, &other.facilities) {
            (columns.facilities.columns().next(), "other facilities")
        } else if !agree(&mut cells.school, &other.school) {
            (None, "another school")
        } else if cells.position.is_absent() {
            cells.position = other.position.clone();
            return Ok(());
        } else if !other.position.is_absent() && cells.position != other.position {
            (columns.own_position.latitude, "another position")
        } else {
            return Ok(());
        };
        let message = format!(
            "The center {} has {what} in or near {}. Keep the right one; only its seats can differ \
             from row to row.",
            quoted(&cells.id),
            row_in_words(self.origin, origin)
        );
        let code = FaultCode::AmbiguousCell;
        Err(Flaw {
            code,
            column,
            message,
        })
    }

    fn add_seats(
        &mut self,
        cells: CenterCells,
        columns: &CenterColumns,
        origin: RowAddress,
        draft: &Draft,
    ) -> Result<(), Flaw> {
        let shifts = cells.seats.shifts();
        let rows = self.rows.entry(cells.room).or_default();
        for earlier in rows.iter() {
            let id = quoted(&self.cells.id);
            let row = row_in_words(earlier.origin, origin);
            let message = match earlier.shifts.zip(shifts) {
                Some((known, added)) if !known.meets(added) => continue,
                Some((known, added)) if columns.seats.has_row_per_shift() => format!(
                    "The center {id} already has seats for {} in {row}. Keep one row, or give the \
                     shifts of different days different names.",
                    shifts_in_words(known & added, draft)
                ),
                Some(_) | None => format!(
                    "The center {id} already has this room in {row}. Keep one row, or give each \
                     room its own name."
                ),
            };
            return Err(Flaw {
                code: FaultCode::DuplicateId,
                column: columns.seats.shift_column().or(columns.room),
                message,
            });
        }
        rows.push(SeatsRow { shifts, origin });
        self.cells.seats.add(cells.seats);
        Ok(())
    }
}

/// Takes `other` where nothing is known yet.
fn agree<T: Clone + PartialEq>(known: &mut Option<T>, other: &Option<T>) -> bool {
    if known.is_none() {
        known.clone_from(other);
    }
    other.is_none() || known == other
}

fn row_in_words(earlier: RowAddress, seen_from: RowAddress) -> String {
    if earlier.table == seen_from.table {
        format!("row {}", earlier.row)
    } else {
        format!("row {} of an earlier table", earlier.row)
    }
}
