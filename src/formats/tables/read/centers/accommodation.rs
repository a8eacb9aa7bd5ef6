//! What a center or a room offers: its seats, its facilities, and whom it is only for.

use super::seats::StatedSeats;
use crate::draft::{DeclaredList, Draft, Items, Listing, Refusal, RoomRow, RowPointer, Value};
use crate::formats::tables::read::vocabulary::ids_of;
use crate::zone::SmallSet;

/// `None` is for what the rows leave unsaid.
pub struct Accommodation {
    pub seats: StatedSeats,
    pub facilities: Option<SmallSet>,
    pub only_for: Option<SmallSet>,
}

impl Accommodation {
    pub fn of_seats(seats: StatedSeats) -> Self {
        Self {
            seats,
            facilities: None,
            only_for: None,
        }
    }

    pub fn facility_items(&self, draft: &Draft) -> Items<'static> {
        items(self.facilities, DeclaredList::Facilities, draft)
    }

    pub fn only_for_items(&self, draft: &Draft) -> Items<'static> {
        items(self.only_for, DeclaredList::Tags, draft)
    }

    pub fn submit_as_room(
        &self,
        center: &str,
        room: &str,
        pointer: RowPointer,
        draft: &mut Draft,
    ) -> Result<(), Refusal> {
        let row = RoomRow {
            id: Value::Text(room.into()),
            center: Value::Text(center.into()),
            capacity: self.seats.as_capacity(draft),
            facilities: self.facility_items(draft),
            only_for: self.only_for_items(draft),
        };
        draft.room(pointer, &row)
    }
}

/// In a revision, an empty list takes away what was there.
fn items(set: Option<SmallSet>, list: DeclaredList, draft: &Draft) -> Items<'static> {
    let is_change = draft.is_revision() && !draft.declared(list).is_empty();
    let Some(set) = set.filter(|set| !set.is_empty() || is_change) else {
        return Listing::Neither(Value::Absent);
    };
    let ids = ids_of(set, list, draft).into_iter();
    Listing::List(
        ids.map(|id| (Value::Text(id.into()), Value::Absent))
            .collect(),
    )
}
