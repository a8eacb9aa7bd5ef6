//! What one row says of a center, and its way into the draft.

use std::borrow::Cow;

use super::cities::{CenterCities, marked_city};
use super::doubts;
use super::hosts::Hosts;
use super::link::{self, Link};
use super::positions::CityPositions;
use super::seats::{SeatColumns, Seats};
use super::towns::Towns;
use super::wishes::Wishes;
use crate::draft::{
    CenterRow, DeclaredList, Draft, FaultCode, Listing, PositionRow, Refusal, RowPointer, Value,
};
use crate::formats::tables::columns::scale::{End, Scale};
use crate::formats::tables::columns::{Field, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
use crate::formats::tables::lists::facility_columns::FacilityColumns;
use crate::formats::tables::lists::position_columns::PositionColumns;
use crate::formats::tables::lists::schools::SOLE_CITY;
use crate::formats::tables::lists::totals::{is_total, total_row};
use crate::formats::tables::lists::vocabulary::Vocabulary;
use crate::formats::tables::lists::walk::Stop;
use crate::zone::{SmallSet, loose_key};

const WANTED_RATING: &str = "a rating. Give a whole number from 1; higher is better.";

/// The lists whose names a center's row can hold.
#[derive(Clone, Copy)]
pub struct CenterVocabulary {
    pub shifts: Vocabulary,
    pub facilities: Vocabulary,
}

/// What the cells of one row, or of several, say of a center.
pub struct CenterCells {
    pub id: String,
    /// Empty in a row that leaves it as it was.
    pub city: String,
    /// Empty where the table has no rooms.
    pub room: String,
    pub seats: Seats,
    pub rating: Option<u64>,
    pub name: Option<String>,
    pub facilities: Option<SmallSet>,
    pub school: Option<String>,
    pub position: PositionRow<'static>,
}

impl CenterCells {
    pub fn submit(&self, pointer: RowPointer, draft: &mut Draft) -> Result<(), Refusal> {
        let facilities = match self.facilities {
            Some(set) if !set.is_empty() || self.city.is_empty() => {
                let ids = draft.declared(DeclaredList::Facilities);
                let item = |place: usize| (Value::Text(ids[place].clone().into()), Value::Absent);
                Listing::List(set.iter().map(item).collect())
            }
            Some(_) | None => Listing::Neither(Value::Absent),
        };
        let center = CenterRow {
            only_for: Default::default(),
            id: Value::Text(self.id.as_str().into()),
            city: match self.city.as_str() {
                "" => Value::Absent,
                city => Value::Text(city.into()),
            },
            capacity: self.seats.as_capacity(draft),
            rating: self.rating.map_or(Value::Absent, Value::Count),
            name: match &self.name {
                Some(name) => Value::Text(name.into()),
                None => Value::Absent,
            },
            facilities,
            school: match &self.school {
                Some(school) => Value::Text(school.into()),
                None => Value::Absent,
            },
            position: self.position.clone(),
        };
        draft.center(pointer, &center)
    }
}

pub struct CenterColumns {
    id_parts: Vec<usize>,
    pub name: Option<usize>,
    pub room: Option<usize>,
    pub seats: SeatColumns,
    pub rating: Option<(usize, Scale)>,
    pub facilities: FacilityColumns,
    pub positions: Option<CityPositions>,
    pub own_position: PositionColumns,
    pub hosts: Hosts,
    pub cities: CenterCities,
    pub towns: Towns,
}

impl CenterColumns {
    /// `None` if the rows cannot be read.
    pub fn find(
        table: &mut Table,
        students: &[Table],
        settings: &TableSettings,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Option<Self> {
        table.name_first_column();
        let id_parts = take_id(table, findings);
        let hosts = Hosts::find(table, draft, findings);
        let name = take_name(table);
        let room = take_room(table);
        let seats = SeatColumns::find(table, settings, draft, findings);
        table.infer(&doubts::RATING, findings);
        let rating = table.take(Field::Rating, findings);
        let rating = rating.map(|at| (at, Scale::of(table, at, End::High, draft, findings)));
        let facilities = FacilityColumns::of_centers(table, draft, findings);
        let positions = CityPositions::find(table, draft, findings);
        let mut own_position = PositionColumns::default();
        if settings.has_homes {
            own_position = PositionColumns::find(table, findings);
        }
        // The cities come last, since any column that is left over could be one of them.
        let names_no_city = settings.has_schools && !draft.is_revision() && !table.has(Field::City);
        let cities = if settings.is_one_city
            || (names_no_city && students.iter().all(|it| !it.has_choices()))
        {
            let city = draft.sole_city().unwrap_or(SOLE_CITY).to_owned();
            Some((CenterCities::Sole(city), Towns::default()))
        } else {
            find_cities(table, students, draft, findings)
        };
        if findings.is_stuck {
            return None;
        }
        let (cities, towns) = cities?;
        Some(Self {
            id_parts: id_parts?,
            name,
            room,
            seats: seats?,
            rating,
            facilities,
            positions,
            own_position,
            hosts,
            cities,
            towns,
        })
    }

    /// The column to blame for the id.
    pub fn id(&self) -> usize {
        self.id_parts[0]
    }

    /// Whether its rows change only what they give.
    pub fn is_partial(&self) -> bool {
        matches!(self.cities, CenterCities::AsBefore)
    }

    /// Whether a center may have a row for each shift or room.
    pub fn has_several_rows(&self) -> bool {
        self.seats.has_row_per_shift() || self.room.is_some()
    }

    pub fn read(
        &self,
        row: &SheetRow,
        table: &Table,
        vocabulary: CenterVocabulary,
        draft: &mut Draft,
    ) -> Result<CenterCells, Stop> {
        self.refuse_total(row)?;
        self.refuse_merged(row)?;
        let city = self.city(row, table, draft);
        // The city exists even if the rest of the row is flawed, or each student who lists it
        // would be too.
        if let Ok(city) = &city
            && !self.is_partial()
        {
            draft.admit_city(city)?;
        }
        let id = written_out(row.joined_id(&self.id_parts)?, self.id(), "id")?;
        let city = city?;
        let is_partial = city.is_empty();
        let seats = self.seats.read(row, is_partial, vocabulary.shifts, draft)?;
        let had = if is_partial {
            draft.inherited_facilities(&id)
        } else {
            SmallSet::EMPTY
        };
        let rating = match self.rating {
            Some((column, scale)) => {
                let rating = row.count(column, FaultCode::InvalidRating, WANTED_RATING)?;
                rating.map(|rating| scale.apply(rating))
            }
            None => None,
        };
        let name = match self.name {
            Some(column) if row.is_filled(column) => Some(row.text(column)?.into_owned()),
            Some(_) | None => None,
        };
        Ok(CenterCells {
            school: self.hosts.read(row, &id, draft)?,
            position: self.own_position.read(row)?,
            id: id.into_owned(),
            city: city.into_owned(),
            room: self
                .room
                .map(|column| loose_key(&row.shown(column)))
                .unwrap_or_default(),
            seats,
            rating,
            name,
            facilities: self
                .facilities
                .read(row, had, vocabulary.facilities, draft)?,
        })
    }

    fn city<'r>(
        &'r self,
        row: &'r SheetRow,
        table: &'r Table,
        draft: &Draft,
    ) -> Result<Cow<'r, str>, Flaw> {
        if let Some(city) = self.towns.renamed.get(&row.number) {
            return Ok(city.into());
        }
        match self.cities {
            CenterCities::Column(column) => written_out(row.text(column)?, column, "city"),
            CenterCities::Matrix(ref columns) => marked_city(row, table, columns),
            CenterCities::Sole(ref city) => Ok(city.into()),
            CenterCities::AsBefore => {
                let is_new = !draft.knows_center(&row.joined_id(&self.id_parts)?);
                let city = draft.sole_city().filter(|_| is_new && draft.has_schools());
                Ok(city.unwrap_or_default().to_owned().into())
            }
        }
    }

    /// A total can have a number for its id, and say what it is only as its name or its city.
    fn refuse_total(&self, row: &SheetRow) -> Result<(), Flaw> {
        if let Some(name) = self.name
            && is_total(&row.shown(name))
        {
            return Err(total_row(name));
        }
        if let CenterCities::Column(city) = self.cities
            && is_total(&row.shown(city))
        {
            return Err(total_row(city));
        }
        Ok(())
    }

    fn refuse_merged(&self, row: &SheetRow) -> Result<(), Flaw> {
        // The rows of a center's shifts or rooms may share its id.
        let id = self
            .id_parts
            .last()
            .copied()
            .filter(|_| !self.has_several_rows());
        for column in id.into_iter().chain(self.seats.columns()) {
            if row.is_merged(column) {
                let message = "The cell is merged with the one above. Give each center one row, \
                               with its own seats.";
                return Err(Flaw::at(column, FaultCode::AmbiguousCell, message));
            }
        }
        Ok(())
    }
}

/// With no code, the name is the id, and with neither the room is.
fn take_id(table: &mut Table, findings: &mut Findings) -> Option<Vec<usize>> {
    let stand_in = [Field::Name, Field::Room]
        .into_iter()
        .find(|&it| table.has(it));
    if let Some(field) = stand_in.filter(|_| !table.has(Field::Center)) {
        let column = table.take(field, findings)?;
        table.read_as(column, Field::Center);
        return Some(vec![column]);
    }
    table.infer(&doubts::ID, findings);
    table.require_id("Center Code", findings)
}

fn take_room(table: &mut Table) -> Option<usize> {
    let mut rooms = table.surest(Field::Room).into_iter();
    let column = rooms.find(|&at| table.columns[at].read_as.is_none())?;
    table.read_as(column, Field::Room);
    Some(column)
}

fn find_cities(
    table: &mut Table,
    students: &[Table],
    draft: &Draft,
    findings: &mut Findings,
) -> Option<(CenterCities, Towns)> {
    let wishes = Wishes::of_first_rows(students);
    let link = link::find(table, &wishes, draft, findings);
    let cities = match link {
        Link::Instead(column) => {
            table.read_as(column, Field::City);
            return Some((CenterCities::Column(column), Towns::default()));
        }
        Link::AsHeaded | Link::Aliases(_) => {
            CenterCities::find(table, draft.is_revision(), findings)?
        }
    };
    let CenterCities::Column(city) = cities else {
        return Some((cities, Towns::default()));
    };
    let Link::Aliases(column) = link else {
        return Some((
            cities,
            Towns::find(table, city, students, &wishes, findings),
        ));
    };
    let mut towns = Towns::default();
    towns.add_aliases(table, column, city);
    table.read_as(column, Field::City);
    Some((cities, towns))
}

/// Beside a code, a column "Center" is the name.
fn take_name(table: &mut Table) -> Option<usize> {
    let names = table.surest(Field::Name);
    let ids = table.columns_where(|_, column| column.field() == Some(Field::Center));
    let mut candidates = names.into_iter().chain(ids);
    let column = candidates.find(|&at| table.columns[at].read_as.is_none())?;
    table.read_as(column, Field::Name);
    Some(column)
}

/// Refuses "nothing" and "as above". A center or a city can be called 0.
fn written_out<'r>(text: Cow<'r, str>, column: usize, what: &str) -> Result<Cow<'r, str>, Flaw> {
    if text != "0" && (cell::is_placeholder(&text) || cell::is_ditto(&text)) {
        let message = format!("The center has no {what}. Write it out in every row.");
        return Err(Flaw::at(column, FaultCode::MissingField, message));
    }
    Ok(text)
}
