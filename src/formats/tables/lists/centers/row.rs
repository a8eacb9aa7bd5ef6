//! What one row says of a center or of one of its rooms, and its way into the draft.

use std::borrow::Cow;

use super::cities::{CenterCities, marked_city, needs_no_city};
use super::doubts;
use super::hosts::Hosts;
use super::link::{self, Link};
use super::offer::Offer;
use super::positions::CityPositions;
use super::rooms::RoomColumns;
use super::seats::{SeatColumns, Seats};
use super::towns::Towns;
use super::wishes::Wishes;
use crate::draft::{
    CenterRow, Draft, FaultCode, PositionRow, Refusal, RowPointer, SOLE_CITY, Value,
};
use crate::formats::tables::columns::scale::{End, Scale};
use crate::formats::tables::columns::{Field, Meaning, Sureness, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::lists::facility_columns::FacilityColumns;
use crate::formats::tables::lists::position_columns::PositionColumns;
use crate::formats::tables::lists::tags;
use crate::formats::tables::lists::totals::{is_total, total_row};
use crate::formats::tables::lists::vocabulary::Vocabulary;
use crate::formats::tables::lists::walk::Stop;
use crate::support::wording::quoted;
use crate::zone::{SmallSet, WarningCode, loose_key};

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
    /// Empty in a row that names none.
    pub room: String,
    /// The room's, or else the center's. With a `room_count`, its seats are those of each room.
    pub offer: Offer,
    pub room_count: Option<u64>,
    /// Those of the whole center, where the offer's are a room's.
    pub center_seats: Option<u64>,
    pub rating: Option<u64>,
    pub name: Option<String>,
    pub school: Option<String>,
    pub position: PositionRow<'static>,
}

impl CenterCells {
    /// Takes away the seats that the row gives.
    pub fn close(&mut self) {
        self.offer.seats.close();
        if self.room.is_empty() {
            self.center_seats = self.center_seats.map(|_| 0);
        }
    }

    /// Submits the center, with the rooms that it only counts.
    pub fn submit(&self, pointer: RowPointer, draft: &mut Draft) -> Result<(), Refusal> {
        let seats = match (self.room_count, self.center_seats) {
            (Some(0), None) => Seats::Same(Some(0)),
            (None, None) => self.offer.seats.clone(),
            (_, own) => Seats::Same(own),
        };
        let center = CenterRow {
            id: Value::Text(self.id.as_str().into()),
            city: match self.city.as_str() {
                "" => Value::Absent,
                city => Value::Text(city.into()),
            },
            capacity: seats.as_capacity(draft),
            rating: self.rating.map_or(Value::Absent, Value::Count),
            name: match &self.name {
                Some(name) => Value::Text(name.into()),
                None => Value::Absent,
            },
            facilities: self.offer.facility_items(draft),
            only_for: self.offer.only_for_items(draft),
            school: match &self.school {
                Some(school) => Value::Text(school.into()),
                None => Value::Absent,
            },
            position: self.position.clone(),
        };
        draft.center(pointer, &center)?;
        match self.room_count {
            Some(count) if !self.offer.seats.is_unsaid() => {
                self.submit_rooms(count, pointer, draft)
            }
            Some(_) | None => Ok(()),
        }
    }

    /// The rooms 1 to `count`. In a revision, those with higher numbers lose their seats.
    fn submit_rooms(
        &self,
        count: u64,
        pointer: RowPointer,
        draft: &mut Draft,
    ) -> Result<(), Refusal> {
        let each = Offer::of_seats(self.offer.seats.clone());
        for number in 1..=count {
            each.submit_as_room(&self.id, &number.to_string(), pointer, draft)?;
        }
        let earlier = draft.inherited_rooms(&self.id).iter();
        let mut dropped: Vec<String> = earlier.map(|room| room.id.clone()).collect();
        dropped.retain(|id| id.parse::<u64>().is_ok_and(|number| number > count));
        let none = Offer::of_seats(Seats::Same(Some(0)));
        for room in dropped {
            none.submit_as_room(&self.id, &room, pointer, draft)?;
        }
        Ok(())
    }
}

pub struct CenterColumns {
    pub id_parts: Vec<usize>,
    pub name: Option<usize>,
    pub rooms: RoomColumns,
    pub seats: SeatColumns,
    pub rating: Option<(usize, Scale)>,
    pub facilities: FacilityColumns,
    pub only_for: Option<usize>,
    pub positions: Option<CityPositions>,
    pub own_position: PositionColumns,
    pub hosts: Hosts,
    pub cities: CenterCities,
    pub towns: Towns,
    /// Whether a table of rooms may have the seats that a row leaves out.
    has_rooms_elsewhere: bool,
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
        if table.kind == SheetKind::Rooms {
            return Self::of_rooms(table, settings, draft, findings);
        }
        table.name_first_column();
        let id_parts = take_id(table, findings);
        let hosts = Hosts::find(table, draft, findings);
        let name = take_name(table);
        let rooms_and_seats = RoomColumns::find(table, settings, draft, findings);
        table.infer(&doubts::RATING, findings);
        let rating = table.take(Field::Rating, findings);
        let rating = rating.map(|at| (at, Scale::of(table, at, End::High, draft, findings)));
        let facilities = FacilityColumns::of_centers(table, draft, findings);
        let only_for = table.take(Field::OnlyFor, findings);
        let positions = CityPositions::find(table, draft, findings);
        let mut own_position = PositionColumns::default();
        if draft.has_schools() || draft.seats_by_distance() {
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
            find_cities(table, students, settings, draft, findings)
        };
        if findings.is_stuck {
            return None;
        }
        let (cities, towns) = cities?;
        let (rooms, seats) = rooms_and_seats?;
        Some(Self {
            id_parts: id_parts?,
            name,
            rooms,
            seats,
            rating,
            facilities,
            only_for,
            positions,
            own_position,
            hosts,
            cities,
            towns,
            has_rooms_elsewhere: settings.has_rooms,
        })
    }

    /// A table of rooms says nothing of their centers but the id.
    fn of_rooms(
        table: &mut Table,
        settings: &TableSettings,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Option<Self> {
        let id_parts = table.require_id("Center Code", findings)?;
        let (rooms, seats) = RoomColumns::find(table, settings, draft, findings)?;
        let columns = Self {
            id_parts,
            name: None,
            rooms,
            seats,
            rating: None,
            facilities: FacilityColumns::of_centers(table, draft, findings),
            only_for: table.take(Field::OnlyFor, findings),
            positions: None,
            own_position: PositionColumns::default(),
            hosts: Hosts::NoSchools,
            cities: CenterCities::AsBefore,
            towns: Towns::default(),
            has_rooms_elsewhere: false,
        };
        (!findings.is_stuck).then_some(columns)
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
        self.seats.has_row_per_shift() || self.rooms.name.is_some()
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
        let room = self.rooms.name(row)?;
        let is_partial = city.is_empty() && draft.is_revision();
        let had = match (is_partial, room.as_str()) {
            (false, _) => SmallSet::EMPTY,
            (true, "") => draft.inherited_facilities(&id),
            (true, room) => inherited_room_facilities(&id, room, draft),
        };
        let has_rooms = self.has_rooms_elsewhere || (self.rooms.name.is_some() && room.is_empty());
        let seats = if has_rooms && !self.seats.columns().iter().any(|&at| row.is_filled(at)) {
            Seats::Same(None)
        } else {
            self.seats.read(row, is_partial, vocabulary.shifts, draft)?
        };
        let offer = Offer {
            seats,
            facilities: self
                .facilities
                .read(row, had, vocabulary.facilities, draft)?,
            only_for: match self.only_for {
                Some(column) => tags::only_for(row, column, draft)?,
                None => None,
            },
        };
        let (room_count, center_seats) = (self.rooms.count(row)?, self.rooms.center_seats(row)?);
        // The seats of one room must not pass for those of the center.
        if let Some(column) = self.rooms.count
            && room_count.or(center_seats).is_none()
            && !offer.seats.is_unsaid()
        {
            let message = "The center has no count of rooms. Fill it in.";
            return Err(Flaw::at(column, FaultCode::MissingField, message).into());
        }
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
            room,
            offer,
            room_count,
            center_seats,
            rating,
            name,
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
                let needs_none = |city: &&str| draft.has_schools() || *city == SOLE_CITY;
                let city = draft.sole_city().filter(needs_none).filter(|_| is_new);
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
        // Beside "Hall No", a "Hall Name" is the name.
        if let [_, name] = table.surest(field)[..]
            && field == Field::Room
        {
            let (field, sureness) = (Field::Name, Sureness::Likely);
            table.columns[name].meaning = Some(Meaning { field, sureness });
        }
        let column = table.take(field, findings)?;
        table.read_as(column, Field::Center);
        return Some(vec![column]);
    }
    table.infer(&doubts::ID, findings);
    table.require_id("Center Code", findings)
}

fn inherited_room_facilities(center: &str, room: &str, draft: &Draft) -> SmallSet {
    let key = loose_key(room);
    let mut rooms = draft.inherited_rooms(center).iter();
    let room = rooms.find(|room| loose_key(&room.id) == key);
    room.map_or(SmallSet::EMPTY, |room| room.facilities)
}

fn find_cities(
    table: &mut Table,
    students: &[Table],
    settings: &TableSettings,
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
        // Beside schools that are not read, a refusal says how to have them read.
        Link::AsHeaded
            if !settings.lists_schools && needs_no_city(table, students, &wishes, draft) =>
        {
            let city = draft.sole_city().unwrap_or(SOLE_CITY);
            let message = format!(
                "No column of {} holds a city, so its centers are all in one, {}.",
                table.title(),
                quoted(city)
            );
            findings.warn(WarningCode::Assumed, message);
            CenterCities::Sole(city.to_owned())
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
