//! What a column can hold.

use strum::EnumIter;

use crate::formats::tables::kind::SheetKind;
use crate::zone::PriorityBy;

/// Each has an entry in the dictionary. A header that fits two fields means the earlier one, and
/// messages list them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter)]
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
    NumberedPaper(u32),
    /// The shift of the paper with this number. With no such paper, it names a shift.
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
    StudentCount,
    MaxPerCenter,
    MinPerCenter,
    MaxTripKm,
    /// How much a board favors a pair of a school and a center.
    Preference,
}

impl Field {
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
