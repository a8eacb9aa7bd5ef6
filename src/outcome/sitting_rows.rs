//! A student's sittings, by name.

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use crate::zone::{Exam, Sitting};

/// When and where in their center a student writes one paper.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
pub struct SittingRow<'z> {
    /// Absent where no papers are declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper: Option<&'z str>,
    pub shift: &'z str,
    /// The shift's `name`. Only the answer for one student has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift_name: Option<&'z str>,
    /// From 1 in each center and shift. Absent only in a board's own list that gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seat: Option<u32>,
}

impl<'z> SittingRow<'z> {
    pub fn new(exam: &'z Exam, sitting: Sitting) -> Self {
        Self {
            paper: exam.paper_id(sitting.paper),
            shift: &exam.shifts[sitting.shift as usize].id,
            shift_name: None,
            seat: (sitting.seat > 0).then_some(sitting.seat),
        }
    }
}

/// One student's sittings, which are named only as they are read.
#[derive(Clone, Copy, Debug)]
pub struct SittingRows<'z> {
    pub exam: &'z Exam,
    pub sittings: &'z [Sitting],
}

impl<'z> SittingRows<'z> {
    pub fn is_empty(&self) -> bool {
        self.sittings.is_empty()
    }

    pub fn iter(self) -> impl Iterator<Item = SittingRow<'z>> {
        self.sittings
            .iter()
            .map(|&it| SittingRow::new(self.exam, it))
    }

    pub fn with_shift_names(self) -> Vec<SittingRow<'z>> {
        let mut rows = Vec::new();
        for &sitting in self.sittings {
            rows.push(SittingRow {
                shift_name: self.exam.shifts[sitting.shift as usize].name.as_deref(),
                ..SittingRow::new(self.exam, sitting)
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
