//! A problem, or the changes of a revision, from JSON.

use std::io::Read;

use strum::{IntoStaticStr, VariantArray};

use super::keys::{Container, ObjectKeys, Picked, RowKeys, as_spelt, repeated_key};
use super::own_cells::RowCells;
use super::scan::Stream;
use crate::draft::{
    Accepted, CenterRow, CityRow, ClosureRow, Draft, PaperRow, Refusal, RegionRow, RelocationRow,
    Removal, RequestName, RoomClosureRow, RoomRow, RowPointer, SchoolRow, ShiftRow, StudentRow,
    Value,
};
use crate::zone::{OptionName, Owner, RecordField};

/// The keys of a problem, and then those that only a revision has.
#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
enum ProblemKey {
    Centers,
    Students,
    Cities,
    Options,
    NumberOfClasses,
    PriorityBy,
    Shifts,
    Papers,
    Facilities,
    Schools,
    Keep,
    Rooms,
    Tags,
    Regions,
    Title,
    Instructions,
    RemoveStudents,
    CloseCenters,
    CloseCities,
    CloseShifts,
    CloseRooms,
    Relocate,
    MoveUp,
    AllowMoves,
}

#[derive(PartialEq)]
enum Presence {
    /// In a problem. A revision needs no key.
    Required,
    Optional,
    OnlyInRevision,
}

impl ProblemKey {
    /// That of a list whose rows can have the board's own columns.
    fn owner(self) -> Option<Owner> {
        match self {
            Self::Centers => Some(Owner::Centers),
            Self::Students => Some(Owner::Students),
            _ => None,
        }
    }

    fn presence(self) -> Presence {
        match self {
            Self::Centers | Self::Students => Presence::Required,
            Self::Cities
            | Self::Options
            | Self::NumberOfClasses
            | Self::PriorityBy
            | Self::Shifts
            | Self::Papers
            | Self::Facilities
            | Self::Schools
            | Self::Rooms
            | Self::Tags
            | Self::Regions
            | Self::Title
            | Self::Instructions
            | Self::Keep => Presence::Optional,
            Self::RemoveStudents
            | Self::CloseCenters
            | Self::CloseCities
            | Self::CloseShifts
            | Self::CloseRooms
            | Self::Relocate
            | Self::MoveUp
            | Self::AllowMoves => Presence::OnlyInRevision,
        }
    }
}

/// Reads a problem into `draft`, or changes if it is a revision's.
pub fn read_problem(source: impl Read, mut draft: Draft) -> Result<Accepted, Refusal> {
    read_beside(source, &mut draft, &|_| false)?;
    draft.finish()
}

/// Reads all but the lists that `is_replaced` names, which come from tables.
pub fn read_beside(
    source: impl Read,
    draft: &mut Draft,
    is_replaced: &dyn Fn(&str) -> bool,
) -> Result<(), Refusal> {
    let mut stream = Stream::new(source, draft.limits().body_bytes)?;
    let wanted = if draft.is_revision() {
        "the changes"
    } else {
        "centers and students"
    };
    stream.start(wanted)?;
    read_object(&mut stream, draft, is_replaced)?;
    stream.end()
}

/// The next value is the problem's object.
pub(super) fn read_object(
    stream: &mut Stream,
    draft: &mut Draft,
    is_replaced: &dyn Fn(&str) -> bool,
) -> Result<(), Refusal> {
    let is_revision = draft.is_revision();
    let all_keys = || ProblemKey::VARIANTS.iter().copied();
    let is_known = |key: &ProblemKey| is_revision || key.presence() != Presence::OnlyInRevision;
    let is_required = |key: ProblemKey| !is_revision && key.presence() == Presence::Required;
    let mut keys = ObjectKeys::new(all_keys().filter(is_known));
    stream.members(|stream, written| {
        let Some(key) = keys.accept(written, draft.faults()) else {
            return stream.skip();
        };
        let is_null = stream.peek()? == Some(b'n');
        if is_replaced(key.into()) || (is_null && !is_required(key)) {
            return stream.skip();
        }
        read_member(stream, key, as_spelt(key.into(), written), draft)
    })?;
    for key in all_keys() {
        if is_required(key) && !is_replaced(key.into()) {
            keys.require(key, draft.faults());
        }
    }
    Ok(())
}

fn read_member(
    stream: &mut Stream,
    key: ProblemKey,
    list: &'static str,
    draft: &mut Draft,
) -> Result<(), Refusal> {
    let mut reader = ListReader {
        stream,
        list,
        owner: key.owner(),
        draft,
    };
    match key {
        ProblemKey::Centers => reader.rows(|draft, at, row| {
            draft.center(at, &CenterRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Students => reader.rows_or(Draft::skip_student, |draft, _, row| {
            let profile = draft.profile(|field| row.given(field));
            draft.student(StudentRow::from_fields(|field| row.given(field), profile))
        }),
        ProblemKey::Cities => reader
            .rows(|draft, at, row| draft.city(at, &CityRow::from_fields(|field| row.given(field)))),
        ProblemKey::Schools => reader.rows(|draft, at, row| {
            draft.school(at, &SchoolRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Shifts => reader.rows(|draft, at, row| {
            draft.shift(at, &ShiftRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Regions => reader.rows(|draft, at, row| {
            draft.region(at, &RegionRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Papers => reader.rows(|draft, at, row| {
            draft.paper(at, &PaperRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::CloseShifts => reader.rows(|draft, at, row| {
            draft.close_shift(at, &ClosureRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Rooms => reader
            .rows(|draft, at, row| draft.room(at, &RoomRow::from_fields(|field| row.given(field)))),
        ProblemKey::CloseRooms => reader.rows(|draft, at, row| {
            draft.close_room(at, &RoomClosureRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Relocate => reader.rows(|draft, at, row| {
            draft.relocate(at, &RelocationRow::from_fields(|field| row.given(field)))
        }),
        ProblemKey::Keep => read_keep(stream, draft),
        ProblemKey::Title => read_request(RequestName::Title, stream, draft),
        ProblemKey::Instructions => read_request(RequestName::Instructions, stream, draft),
        ProblemKey::MoveUp => read_request(RequestName::MoveUp, stream, draft),
        ProblemKey::AllowMoves => read_request(RequestName::AllowMoves, stream, draft),
        ProblemKey::Facilities => reader.names(Draft::facility),
        ProblemKey::Tags => reader.names(Draft::tag),
        ProblemKey::RemoveStudents => reader.removals(Removal::Student),
        ProblemKey::CloseCenters => reader.removals(Removal::Center),
        ProblemKey::CloseCities => reader.removals(Removal::City),
        ProblemKey::Options => read_options(stream, draft),
        ProblemKey::PriorityBy => {
            draft.read_priority_by(&stream.value()?);
            Ok(())
        }
        ProblemKey::NumberOfClasses => {
            draft.number_of_classes(&stream.value()?);
            Ok(())
        }
    }
}

/// Reads the next value as one of the problem's lists.
struct ListReader<'a, 'r, 'p> {
    stream: &'a mut Stream<'r>,
    /// Its key, as the file spelt it.
    list: &'static str,
    owner: Option<Owner>,
    draft: &'a mut Draft<'p>,
}

impl<'p> ListReader<'_, '_, 'p> {
    fn rows<Field: RecordField + Sync>(
        &mut self,
        take: impl Fn(&mut Draft, RowPointer, &Picked<Field>) -> Result<(), Refusal> + Sync,
    ) -> Result<(), Refusal> {
        self.rows_or(|_| Ok(()), take)
    }

    /// `skip` is called for an element that is not an object, which already has its fault.
    fn rows_or<Field: RecordField + Sync>(
        &mut self,
        skip: fn(&mut Draft<'p>) -> Result<(), Refusal>,
        take: impl Fn(&mut Draft, RowPointer, &Picked<Field>) -> Result<(), Refusal> + Sync,
    ) -> Result<(), Refusal> {
        let Self {
            stream,
            list,
            owner,
            draft,
        } = self;
        if !Container::List.expect(stream, list, draft.faults())? {
            return Ok(());
        }
        let keys = RowKeys::new();
        stream.records(|row, record| {
            let at = RowPointer { list, row };
            let Some(record) = record else {
                Container::Object.was_wanted(at.pointer(), draft.faults());
                return skip(draft);
            };
            let mut own = RowCells::new(*owner, at, draft);
            let picked = keys.pick(record, at, draft, |draft, key, member| {
                own.take(draft, key, member)
            });
            // The id is a record's first field.
            own.submit(|| picked.given(Field::VARIANTS[0]).value(), draft);
            take(draft, at, &picked)
        })
    }

    fn names(
        &mut self,
        take: impl Fn(&mut Draft<'p>, RowPointer, &Value) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let Self {
            stream,
            list,
            owner: _,
            draft,
        } = self;
        if !Container::List.expect(stream, list, draft.faults())? {
            return Ok(());
        }
        stream.elements(|stream, row| take(draft, RowPointer { list, row }, &stream.value()?))
    }

    fn removals(&mut self, removal: Removal) -> Result<(), Refusal> {
        self.names(|draft, at, name| draft.remove(removal, at, name, &Value::Absent))
    }
}

fn read_request(name: RequestName, stream: &mut Stream, draft: &mut Draft) -> Result<(), Refusal> {
    draft.request(name, &stream.value()?);
    Ok(())
}

/// A list of headers, or one text with commas between them.
fn read_keep(stream: &mut Stream, draft: &mut Draft) -> Result<(), Refusal> {
    draft.refuse_late_keep();
    if !Container::List.is_next(stream)? {
        return read_request(RequestName::Keep, stream, draft);
    }
    stream.elements(|stream, _| {
        draft.keep(&stream.value()?);
        Ok(())
    })
}

fn read_options(stream: &mut Stream, draft: &mut Draft) -> Result<(), Refusal> {
    if !Container::Object.expect(stream, "options", draft.faults())? {
        return Ok(());
    }
    let mut seen = Vec::new();
    stream.members(|stream, name| {
        if let Ok(option) = name.parse::<OptionName>() {
            if seen.contains(&option) {
                repeated_key(name, format!("/options/{name}"), draft.faults());
            } else {
                seen.push(option);
            }
        }
        draft.option(name, &stream.value()?);
        Ok(())
    })
}
