//! What a column can hold.

use std::fmt;

use strum::{EnumIter, IntoEnumIterator, IntoStaticStr, VariantArray};

use crate::formats::tables::SheetKind;
use crate::formats::tables::words::key;
use crate::support::wording::{quoted, suggestion};
use crate::zone::PriorityBy;

const NUMBERED: [fn(u32) -> Field; 3] = [Field::Choice, Field::NumberedPaper, Field::NumberedShift];
const MENU_CHOICES: u32 = 10;

/// A header that fits two fields means the earlier one, and messages list them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Field {
    Student,
    Class,
    Gender,
    Disability,
    /// This and the next are read only under `priority_by`, as a student's standing.
    Score,
    Time,
    /// Several cities in one cell.
    Choices,
    City,
    Rank,
    #[strum(serialize = "pinned_center")]
    Pin,
    Center,
    Capacity,
    Rating,
    Name,
    /// One of a center's rooms.
    Room,
    /// How many rooms a center has.
    RoomCount,
    /// The seats of one room, where the capacity is that of the whole center or is left out.
    RoomSeats,
    /// The tags that a center or a room is kept for.
    OnlyFor,
    Tags,
    /// Whether the row takes part, in a word or as a yes or a no.
    Active,
    /// A yes for a row that does not.
    Withdrawn,
    Latitude,
    Longitude,
    /// A column that is passed over, and never suspected of being another.
    Ignore,
    Option,
    Value,
    Status,
    SolvedWith,
    /// The seat number of one sitting in an allotment.
    Seat,
    /// The city that a student put in this place, from 1.
    Choice(u32),
    /// A city's column in the students' matrix.
    RankOfCity,
    /// A city's column in the centers' matrix.
    InCity,
    /// One paper, or several in one cell.
    Paper,
    /// One shift, or several in one cell.
    Shift,
    /// A student's first paper, their second and so on.
    #[strum(serialize = "paper")]
    NumberedPaper(u32),
    /// The shift of the paper with this number. With no such paper, it names a shift.
    #[strum(serialize = "shift")]
    NumberedShift(u32),
    /// A shift's column in a table of centers.
    SeatsInShift,
    /// A shift's column in a table of students.
    PaperInShift,
    /// A paper's column, with a yes or a no.
    WritesPaper,
    Facilities,
    /// A facility's column in a table of centers, with a yes or a no.
    HasFacility,
    Needs,
    /// A facility's column in a table of students, with a yes or a no.
    NeedsFacility,
    BarredCenters,
    BarredShifts,
    /// The city that the students of a closed center or city go to.
    SendTo,
    /// A student's school, or the one that houses a center.
    School,
    /// How many students a school has.
    #[strum(serialize = "students")]
    StudentCount,
    MaxPerCenter,
    MinPerCenter,
    MaxTripKm,
    /// How much a board favors a pair of a school and a center.
    Preference,
    /// Latitude and longitude in one cell.
    Position,
    /// Another name by which students give a center's city.
    CityCode,
    /// What students may give after a city's name, to tell it from another.
    State,
    /// The seats of a whole center, which stand again in each of its rows.
    CenterSeats,
    /// When a form's response was sent, which tells the latest of a student's.
    SentAt,
    /// That of a city, which may stand beside each of its centers.
    Region,
    RegionName,
}

impl Field {
    /// In messages, flags and plans. Where JSON has the field, this is its key there.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// An error says what is wrong, and the cure.
    pub fn named(name: &str) -> Result<Self, String> {
        let wanted = key(name);
        for numbered in NUMBERED {
            if let Some(number) = wanted.strip_prefix(numbered(1).name())
                && let Ok(number @ 1..) = number.parse()
            {
                return Ok(numbered(number));
            }
        }
        // JSON has "papers" and "shifts".
        let is_named = |field: &Self| {
            let own = key(field.name());
            wanted == own || (field.is_of_exam() && wanted == own + "s")
        };
        Self::unnumbered().find(is_named).ok_or_else(|| {
            let names: Vec<&str> = Self::unnumbered().map(Self::name).collect();
            format!(
                "There is no field {}.{} Give choice1, paper1, shift1 and so on, or one of {}.",
                quoted(name),
                suggestion(name, names.iter().copied()),
                names.join(", ")
            )
        })
    }

    /// Those that a user can name with no number. Only allot's own lists have the two left out.
    fn unnumbered() -> impl Iterator<Item = Self> {
        let is_own = |field| matches!(field, Self::Status | Self::SolvedWith);
        Self::iter().filter(move |&field| field.number().is_none() && !is_own(field))
    }

    /// What a menu offers for a column of a table of this kind.
    pub fn menu(kind: SheetKind) -> Vec<String> {
        let mut fields = Vec::new();
        for field in Self::unnumbered() {
            fields.push(field);
            if field == Self::Class {
                fields.extend((1..=MENU_CHOICES).map(Self::Choice));
            }
        }
        fields.retain(|field| field.belongs_to(kind));
        fields.iter().map(Self::to_string).collect()
    }

    pub fn belongs_to(self, kind: SheetKind) -> bool {
        self.kinds().contains(&kind)
    }

    /// The tables that can have it.
    pub fn kinds(self) -> &'static [SheetKind] {
        use SheetKind::*;
        match self {
            Self::Student => &[Students, RemoveStudents, Allotments],
            Self::Class | Self::Gender | Self::Disability | Self::Score | Self::Time => &[Students],
            Self::Choice(_) | Self::Choices | Self::Rank | Self::RankOfCity => &[Students],
            Self::NumberedPaper(_) | Self::PaperInShift | Self::WritesPaper => &[Students],
            Self::Needs | Self::NeedsFacility | Self::BarredShifts => &[Students],
            Self::Pin | Self::Tags | Self::SentAt => &[Students],
            Self::BarredCenters | Self::MaxTripKm => &[Students, Schools],
            Self::City => &[Cities, CloseCities, Centers, Students, Schools],
            Self::Latitude | Self::Longitude | Self::Position => {
                &[Cities, Centers, Schools, Students]
            }
            Self::Center => &[
                Centers,
                Rooms,
                CloseCenters,
                CloseShifts,
                CloseRooms,
                BarredPairs,
                Allotments,
                Batches,
            ],
            Self::Rating | Self::RoomCount | Self::CenterSeats => &[Centers],
            Self::InCity | Self::CityCode | Self::State => &[Centers],
            Self::Region | Self::RegionName => &[Cities, Centers],
            Self::Capacity | Self::RoomSeats | Self::SeatsInShift => &[Centers, Rooms],
            Self::OnlyFor | Self::HasFacility => &[Centers, Rooms],
            Self::Facilities => &[Centers, Rooms, Facilities],
            Self::Name => &[Centers, Shifts, Schools],
            Self::Room => &[Centers, Rooms, CloseCenters, CloseRooms, Allotments],
            Self::Active | Self::Withdrawn => &[Students, Centers, Rooms, Schools],
            Self::Paper => &[Students, Papers, Allotments],
            Self::Shift => &[
                Centers,
                Rooms,
                Students,
                Shifts,
                Papers,
                CloseCenters,
                CloseShifts,
                Allotments,
                Batches,
            ],
            Self::NumberedShift(_) => &[Centers, Rooms, Students],
            Self::SendTo => &[CloseCenters, CloseCities],
            Self::School => &[Schools, BarredPairs, Batches, Centers, Students],
            Self::StudentCount => &[Schools, Batches],
            Self::MaxPerCenter | Self::MinPerCenter => &[Schools],
            Self::Preference => &[BarredPairs],
            Self::Option | Self::Value => &[Options],
            Self::Status | Self::SolvedWith | Self::Seat => &[Allotments],
            Self::Ignore => SheetKind::VARIANTS,
        }
    }

    /// Whether tables of a single sitting pass its column over.
    pub fn is_of_exam(self) -> bool {
        use Field::*;
        self.holds_papers()
            || matches!(self, Shift | NumberedShift(_) | SeatsInShift | BarredShifts)
            || matches!(self, Facilities | HasFacility | Needs | NeedsFacility)
    }

    /// Whether its values can run on into a column with no header: under a header that is merged
    /// over several choices, or by the comma in 1,200 seats.
    pub fn can_spill(self) -> bool {
        use Field::*;
        matches!(self, Choice(_) | Choices | RankOfCity)
            || matches!(self, Paper | NumberedPaper(_) | Shift)
            || matches!(self, Capacity | RoomSeats | SeatsInShift | StudentCount)
    }

    /// Whether it holds a number, so that its columns can be added or multiplied.
    pub fn is_count(self) -> bool {
        use Field::*;
        matches!(self, Capacity | RoomSeats | SeatsInShift | CenterSeats)
            || matches!(self, RoomCount | StudentCount)
    }

    /// Whether it says that a row is in or out.
    pub fn is_mark(self) -> bool {
        matches!(self, Self::Active | Self::Withdrawn)
    }

    /// Whether it shows that a table has students' choices, in any shape.
    pub fn gives_choices(self) -> bool {
        matches!(
            self,
            Self::Choice(_) | Self::Choices | Self::RankOfCity | Self::Rank
        )
    }

    pub fn gives_class(self) -> bool {
        self.is_standing() || matches!(self, Self::Class | Self::Disability)
    }

    pub fn is_of_region(self) -> bool {
        matches!(self, Self::Region | Self::RegionName)
    }

    pub fn is_of_position(self) -> bool {
        matches!(self, Self::Latitude | Self::Longitude | Self::Position)
    }

    /// The number in its header, for a field that has a column for each.
    pub fn number(self) -> Option<u32> {
        if let Self::Choice(number) | Self::NumberedPaper(number) | Self::NumberedShift(number) =
            self
        {
            return Some(number);
        }
        None
    }

    /// Whether it gives a student's papers, in any shape.
    pub fn holds_papers(self) -> bool {
        matches!(
            self,
            Self::Paper | Self::NumberedPaper(_) | Self::PaperInShift | Self::WritesPaper
        )
    }

    /// The field that gives the standings under `by`.
    pub fn standing(by: PriorityBy) -> Self {
        if by.is_by_time() {
            Self::Time
        } else {
            Self::Score
        }
    }

    pub fn is_standing(self) -> bool {
        matches!(self, Self::Score | Self::Time)
    }

    /// The field that names a row of this kind.
    pub fn id_of(kind: SheetKind) -> Self {
        match kind {
            SheetKind::Students | SheetKind::RemoveStudents | SheetKind::Allotments => {
                Self::Student
            }
            SheetKind::Centers
            | SheetKind::Rooms
            | SheetKind::CloseCenters
            | SheetKind::CloseShifts
            | SheetKind::CloseRooms => Self::Center,
            SheetKind::Schools | SheetKind::BarredPairs | SheetKind::Batches => Self::School,
            SheetKind::Shifts => Self::Shift,
            SheetKind::Papers => Self::Paper,
            SheetKind::Facilities => Self::Facilities,
            SheetKind::Cities | SheetKind::CloseCities => Self::City,
            SheetKind::Options => Self::Option,
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())?;
        self.number().map_or(Ok(()), |it| write!(out, "{it}"))
    }
}
