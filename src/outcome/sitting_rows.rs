//! A student's sittings, by name.

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use crate::zone::{Exam, Room, Sitting};

/// When and where in their center a student writes one paper.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
pub struct SittingRow<'z> {
    /// Absent where no papers are declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper: Option<&'z str>,
    /// Absent where no shifts are declared.
    #[serde(skip_serializing_if = "str::is_empty")]
    #[schema(required = false)]
    pub shift: &'z str,
    /// The shift's `name`. Only the answer for one student has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift_name: Option<&'z str>,
    /// Absent in a center without rooms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub room: Option<&'z str>,
    /// From 1 in each center and shift. Absent only in a board's own list that gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seat: Option<u32>,
}

impl<'z> SittingRow<'z> {
    /// `rooms` are those of the sitting's center.
    pub fn new(exam: &'z Exam, rooms: &'z [Room], sitting: Sitting) -> Self {
        let shift = exam.shifts.get(sitting.shift as usize);
        let room = sitting.room.and_then(|room| rooms.get(room.at()));
        Self {
            paper: exam.paper_id(sitting.paper),
            shift: shift.map_or("", |shift| &shift.id),
            shift_name: None,
            room: room.map(|room| room.id.as_str()),
            seat: (sitting.seat > 0).then_some(sitting.seat),
        }
    }
}

/// One student's sittings, which are named only as they are read.
#[derive(Clone, Copy, Debug)]
pub struct SittingRows<'z> {
    pub exam: &'z Exam,
    /// Those of the student's center.
    pub rooms: &'z [Room],
    pub sittings: &'z [Sitting],
}

impl<'z> SittingRows<'z> {
    pub fn is_empty(&self) -> bool {
        self.sittings.is_empty()
    }

    pub fn iter(self) -> impl Iterator<Item = SittingRow<'z>> {
        self.sittings
            .iter()
            .map(|&it| SittingRow::new(self.exam, self.rooms, it))
    }

    pub fn with_shift_names(self) -> Vec<SittingRow<'z>> {
        let mut rows = Vec::new();
        for &sitting in self.sittings {
            let shift = self.exam.shifts.get(sitting.shift as usize);
            rows.push(SittingRow {
                shift_name: shift.and_then(|shift| shift.name.as_deref()),
                ..SittingRow::new(self.exam, self.rooms, sitting)
            });
        }
        rows
    }
}

impl Serialize for SittingRows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
