//! What one row says of a center or of one of its rooms, and its way into the draft.

use super::accommodation::Accommodation;
use super::cities::{CenterCities, written_out};
use super::rooms::RoomColumns;
use super::seats::{SeatColumns, StatedSeats};
use crate::draft::{CenterRow, Draft, FaultCode, PositionRow, Refusal, RowPointer, Value};
use crate::formats::tables::read::facility_columns::FacilityColumns;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::position_columns::{PositionColumns, school_in};
use crate::formats::tables::read::scale::ScaleColumn;
use crate::formats::tables::read::tags;
use crate::formats::tables::read::totals::{is_total, total_row};
use crate::formats::tables::read::vocabulary::Vocabulary;
use crate::formats::tables::read::walk::Stop;
use crate::formats::tables::{ColumnFormat, Field, Findings, Flaw, SheetKind, SheetRow};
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
    /// Empty in a row that names none.
    pub room: String,
    /// The room's, or else the center's. With a `room_count`, its seats are those of each room.
    pub accommodation: Accommodation,
    pub room_count: Option<u64>,
    /// Those of the whole center, where those of `accommodation` are a room's.
    pub center_seats: Option<u64>,
    pub rating: Option<u64>,
    pub name: Option<String>,
    pub school: Option<String>,
    pub position: PositionRow<'static>,
}

impl CenterCells {
    /// Takes away the seats that the row gives.
    pub fn close(&mut self) {
        self.accommodation.seats.close();
        if self.room.is_empty() {
            self.center_seats = self.center_seats.map(|_| 0);
        }
    }

    /// Submits the center, with the rooms that it only counts.
    pub fn submit(&self, pointer: RowPointer, draft: &mut Draft) -> Result<(), Refusal> {
        let seats = match (self.room_count, self.center_seats) {
            (Some(0), None) => StatedSeats::Same(Some(0)),
            (None, None) => self.accommodation.seats.clone(),
            (_, own) => StatedSeats::Same(own),
        };
        let center = CenterRow {
            id: Value::Text(self.id.as_str().into()),
            city: text(Some(&self.city).filter(|city| !city.is_empty())),
            capacity: seats.as_capacity(draft),
            rating: self.rating.map_or(Value::Absent, Value::Count),
            name: text(self.name.as_ref()),
            facilities: self.accommodation.facility_items(draft),
            only_for: self.accommodation.only_for_items(draft),
            school: text(self.school.as_ref()),
            position: self.position.clone(),
        };
        draft.center(pointer, &center)?;
        match self.room_count {
            Some(count) if !self.accommodation.seats.is_unsaid() => {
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
        let each = Accommodation::of_seats(self.accommodation.seats.clone());
        for number in 1..=count {
            each.submit_as_room(&self.id, &number.to_string(), pointer, draft)?;
        }
        let earlier = draft.inherited_rooms(&self.id).iter();
        let mut dropped: Vec<String> = earlier.map(|room| room.id.clone()).collect();
        dropped.retain(|id| id.parse::<u64>().is_ok_and(|number| number > count));
        let none = Accommodation::of_seats(StatedSeats::Same(Some(0)));
        for room in dropped {
            none.submit_as_room(&self.id, &room, pointer, draft)?;
        }
        Ok(())
    }
}

fn text(text: Option<&String>) -> Value<'_> {
    text.map_or(Value::Absent, |text| Value::Text(text.into()))
}

pub struct CenterColumns {
    pub id: usize,
    pub name: Option<usize>,
    pub rooms: RoomColumns,
    pub seats: SeatColumns,
    pub rating: Option<ScaleColumn>,
    pub facilities: FacilityColumns,
    pub only_for: Option<usize>,
    pub own_position: PositionColumns,
    school: Option<usize>,
    /// Whether that is the center's own code, which need not be a school's.
    pub is_housed_by_code: bool,
    pub cities: CenterCities,
    /// Whether a table of rooms may have the seats that a row leaves out.
    has_rooms_elsewhere: bool,
}

impl CenterColumns {
    pub fn of(
        table: &PlannedTable,
        has_rooms: bool,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Self {
        let school = table.column(Field::School);
        let rating = table.find(Field::Rating);
        let mut own_position = PositionColumns::default();
        if draft.has_schools() || draft.seats_by_distance() {
            own_position = PositionColumns::of(table);
        }
        Self {
            id: table.id,
            name: table.column(Field::Name),
            rooms: RoomColumns::of(table),
            seats: SeatColumns::of(table),
            rating: rating
                .map(|it| ScaleColumn::of(table, it, ColumnFormat::LowestIsBest, findings)),
            facilities: FacilityColumns::of(table, Field::Facilities, Field::HasFacility),
            only_for: table.column(Field::OnlyFor),
            own_position,
            school,
            is_housed_by_code: school.is_some_and(|at| table.source(at) == table.source(table.id)),
            cities: CenterCities::of(table, draft),
            has_rooms_elsewhere: has_rooms && table.kind == SheetKind::Centers,
        }
    }

    /// Whether a center's rows each give its whole seats, and nothing else that adds up.
    pub fn repeats_center_seats(&self) -> bool {
        self.rooms.center_seats.is_some() && matches!(self.seats, SeatColumns::Elsewhere)
    }

    /// Whether its rows change only what they give.
    pub fn is_partial(&self) -> bool {
        matches!(self.cities, CenterCities::AsBefore)
    }

    /// Whether a center may have a row for each shift or room.
    pub fn has_several_rows(&self) -> bool {
        self.seats.has_row_per_shift() || self.rooms.name.is_some() || self.repeats_center_seats()
    }

    pub fn read(
        &self,
        row: &SheetRow,
        vocabulary: CenterVocabulary,
        draft: &mut Draft,
    ) -> Result<CenterCells, Stop> {
        self.refuse_total(row)?;
        self.refuse_merged(row)?;
        let city = self.cities.read(row, self.id, draft);
        // The city exists even if the rest of the row is flawed, or each student who lists it
        // would be too.
        if let Ok(city) = &city
            && !self.is_partial()
        {
            draft.admit_city(city)?;
        }
        let id = written_out(row.id(self.id)?, self.id, "id")?;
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
            StatedSeats::Same(None)
        } else {
            self.seats.read(row, is_partial, vocabulary.shifts, draft)?
        };
        let accommodation = Accommodation {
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
            && !accommodation.seats.is_unsaid()
        {
            let message = "The center has no count of rooms. Fill it in.";
            return Err(Flaw::at(column, FaultCode::MissingField, message).into());
        }
        let rating = match self.rating {
            Some(scale) => {
                let rating = row.count(scale.column, FaultCode::InvalidRating, WANTED_RATING)?;
                rating.map(|rating| scale.apply(rating))
            }
            None => None,
        };
        let name = row.value_in(self.name)?.name().map(str::to_owned);
        let school = match self.school {
            Some(at) if self.is_housed_by_code => draft.school_meant(&row.id(at)?).map(Into::into),
            column => school_in(row, column, draft)?.map(Into::into),
        };
        Ok(CenterCells {
            school,
            position: self.own_position.read(row)?,
            id: id.into_owned(),
            city: city.into_owned(),
            room,
            accommodation,
            room_count,
            center_seats,
            rating,
            name,
        })
    }

    /// A total can have a number for its id, and say what it is only as its name or its city.
    fn refuse_total(&self, row: &SheetRow) -> Result<(), Flaw> {
        let mut columns = self.name.into_iter().chain(self.cities.column());
        let total = columns.find(|&at| is_total(&row.shown(at)));
        total.map_or(Ok(()), |at| Err(total_row(at)))
    }

    fn refuse_merged(&self, row: &SheetRow) -> Result<(), Flaw> {
        // The rows of a center's shifts or rooms may share its id.
        let id = Some(self.id).filter(|_| !self.has_several_rows());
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

fn inherited_room_facilities(center: &str, room: &str, draft: &Draft) -> SmallSet {
    let key = loose_key(room);
    let mut rooms = draft.inherited_rooms(center).iter();
    let room = rooms.find(|room| loose_key(&room.id) == key);
    room.map_or(SmallSet::EMPTY, |room| room.facilities)
}
