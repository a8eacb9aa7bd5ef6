//! A row of `rooms` or `close_rooms`. In a revision, what a room's row leaves out stays as it was.

use strum::{IntoStaticStr, VariantArray};

use crate::draft::exam::{WrittenClosure, WrittenNames, WrittenRoom};
use crate::draft::footprint::{self, PLACE_BYTES, SMALL_ROW_BYTES};
use crate::draft::{Draft, Given, Items, Refusal, RowPointer, Value};
use crate::zone::{RecordField, RoomField};

/// A zone may have this many rooms for each center that it may have.
const ROOMS_PER_CENTER: usize = 20;

#[derive(Default)]
pub struct RoomRow<'a> {
    pub id: Value<'a>,
    pub center: Value<'a>,
    /// A number, or a map from shifts to numbers.
    pub capacity: Items<'a>,
    pub facilities: Items<'a>,
    pub only_for: Items<'a>,
}

impl<'a> RoomRow<'a> {
    pub fn from_fields<Entries: Iterator<Item = (Value<'a>, Value<'a>)>>(
        given: impl Fn(RoomField) -> Given<'a, Entries>,
    ) -> Self {
        Self {
            id: given(RoomField::Id).value(),
            center: given(RoomField::Center).value(),
            capacity: given(RoomField::Capacity).items(),
            facilities: given(RoomField::Facilities).items(),
            only_for: given(RoomField::OnlyFor).items(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum RoomClosureField {
    Center,
    Room,
}

impl RecordField for RoomClosureField {}

/// One room of one center, which a revision closes.
pub struct RoomClosureRow<'a> {
    pub center: Value<'a>,
    pub room: Value<'a>,
}

impl<'a> RoomClosureRow<'a> {
    pub fn from_fields<Entries>(given: impl Fn(RoomClosureField) -> Given<'a, Entries>) -> Self {
        Self {
            center: given(RoomClosureField::Center).value(),
            room: given(RoomClosureField::Room).value(),
        }
    }
}

impl Draft<'_> {
    pub fn room(&mut self, at: RowPointer, row: &RoomRow) -> Result<(), Refusal> {
        self.check_room_count(self.exam.rooms.len() + 1)?;
        let id = self.name(&row.id, "id", || at.field("id"));
        let center = self.name(&row.center, "center", || at.field("center"));
        let capacity = self.capacity(at, &row.capacity);
        if let (Some(id), Some(center)) = (id, center) {
            let lists = [&row.capacity, &row.facilities, &row.only_for].map(footprint::of_names);
            let texts = footprint::of_text(id) + center.len();
            self.footprint
                .add(PLACE_BYTES + texts + lists.iter().sum::<usize>())?;
            self.exam.rooms.push(WrittenRoom {
                at,
                id: id.to_owned(),
                center: center.to_owned(),
                capacity,
                facilities: WrittenNames::new(&row.facilities),
                only_for: WrittenNames::new(&row.only_for),
            });
        }
        Ok(())
    }

    pub fn close_room(&mut self, at: RowPointer, row: &RoomClosureRow) -> Result<(), Refusal> {
        self.check_room_count(self.exam.closed_rooms.len() + 1)?;
        let center = self.name(&row.center, "center", || at.field("center"));
        let room = self.name(&row.room, "room", || at.field("room"));
        if let (Some(center), Some(room)) = (center, room) {
            self.footprint.add(SMALL_ROW_BYTES)?;
            self.exam.closed_rooms.push(WrittenClosure {
                at,
                center: center.to_owned(),
                part: room.to_owned(),
            });
        }
        Ok(())
    }

    pub(in crate::draft) fn check_room_count(&self, rooms: usize) -> Result<(), Refusal> {
        let max = self.limits.centers.saturating_mul(ROOMS_PER_CENTER);
        if rooms <= max {
            return Ok(());
        }
        Err(Refusal::TooLarge(format!(
            "The input has more than {max} rooms. Split it into zones, or raise --max-centers, \
             which allows {ROOMS_PER_CENTER} rooms for each center."
        )))
    }
}
