//! The lists that a table can hold.

use strum::{EnumCount, IntoStaticStr, VariantArray};

use crate::draft::Removal;

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumCount, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum SheetKind {
    Cities,
    Centers,
    Rooms,
    Students,
    Shifts,
    Papers,
    Facilities,
    Schools,
    BarredPairs,
    RemoveStudents,
    CloseCenters,
    CloseCities,
    CloseShifts,
    CloseRooms,
    Options,
    Allotments,
    /// An allotment that only counts each school's students in each center.
    Batches,
}

impl SheetKind {
    /// Every kind but the last two, in the order of reading: the cities, shifts and papers must be
    /// known before a student's columns can be told from others.
    pub const OF_REVISION: [Self; Self::COUNT - 2] = [
        Self::Options,
        Self::Shifts,
        Self::Facilities,
        Self::Cities,
        Self::Schools,
        Self::Centers,
        Self::Rooms,
        Self::BarredPairs,
        Self::Papers,
        Self::Students,
        Self::RemoveStudents,
        Self::CloseCenters,
        Self::CloseCities,
        Self::CloseShifts,
        Self::CloseRooms,
    ];

    /// The key that holds the same list in JSON.
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::VARIANTS.iter().copied().find(|it| it.name() == name)
    }

    /// The JSON Pointer to the same list.
    pub fn pointer(self) -> String {
        format!("/{}", self.name())
    }

    /// What its rows take out of a zone, where each is one id.
    pub fn removal(self) -> Option<Removal> {
        match self {
            Self::RemoveStudents => Some(Removal::Student),
            Self::CloseCenters => Some(Removal::Center),
            Self::CloseCities => Some(Removal::City),
            _ => None,
        }
    }

    pub fn is_removal(self) -> bool {
        self.removal().is_some() || matches!(self, Self::CloseShifts | Self::CloseRooms)
    }

    /// Whether every problem has this list.
    pub fn is_required(self) -> bool {
        [Self::Centers, Self::Students].contains(&self)
    }

    /// Whether only a whole exam has this list.
    pub fn is_of_exam(self) -> bool {
        [Self::Shifts, Self::Papers, Self::Facilities].contains(&self) || self == Self::CloseShifts
    }

    /// Whether only a zone with schools has this list.
    pub fn is_of_schools(self) -> bool {
        [Self::Schools, Self::BarredPairs, Self::Batches].contains(&self)
    }

    /// A header that would do, for messages.
    pub fn example_header(self) -> &'static str {
        match self {
            Self::Cities => "City, Latitude, Longitude",
            Self::Centers => "Center Code, City, Seats",
            Self::Rooms => "Center Code, Room, Seats",
            Self::Students => "Roll No, Class, Choice 1, Choice 2",
            Self::Shifts => "Shift, Name",
            Self::Papers => "Paper, Shifts",
            Self::Facilities => "Facility",
            Self::Schools => "School Code, Students, Latitude, Longitude",
            Self::BarredPairs => "School Code, Center Code",
            Self::CloseShifts => "Center Code, Shift",
            Self::CloseRooms => "Center Code, Room",
            Self::RemoveStudents => "Roll No",
            Self::CloseCenters => "Center Code",
            Self::CloseCities => "City",
            Self::Options => "Option, Value",
            Self::Allotments => "Student, Center",
            Self::Batches => "School Code, Center Code, Students",
        }
    }
}
