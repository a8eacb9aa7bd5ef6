//! One reader for each kind of table. Each finds its columns, and then reads the rows.

mod allotments;
mod batches;
mod centers;
mod cities;
pub mod closures;
mod declarations;
mod facility_columns;
mod kept_columns;
mod marked_rows;
mod name_cell;
mod options;
mod position_columns;
pub mod removals;
pub mod schools;
mod students;
mod tags;
mod totals;
mod vocabulary;
mod walk;

pub use allotments::read_result;
pub use students::refuse_unpinned_centers;

use super::columns::{Table, TableSettings};
use super::findings::Findings;
use super::kind::SheetKind;
use super::origins::ListTables;
use crate::draft::{Draft, Refusal};

/// Gives the draft the rows of one of a problem's lists. The options may add to `settings`. The
/// centers go by what the `students` choose. The schools fill `notes`.
pub fn read_list(
    list: &mut ListTables,
    students: &[Table],
    notes: &mut schools::SchoolNotes,
    settings: &mut TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    match list.kind {
        SheetKind::Cities => cities::read(list, draft, findings),
        SheetKind::Centers | SheetKind::Rooms => {
            centers::read(list, students, settings, draft, findings)
        }
        SheetKind::Students => students::read(list, &notes.cities, settings, draft, findings),
        SheetKind::Schools => schools::read(list, notes, draft, findings),
        SheetKind::BarredPairs => schools::barred_pairs::read(list, draft, findings),
        SheetKind::Options => options::read(list, settings, draft, findings),
        SheetKind::Shifts => declarations::read_shifts(list, draft, findings),
        SheetKind::Papers => declarations::read_papers(list, draft, findings),
        SheetKind::Facilities => declarations::read_facilities(list, draft, findings),
        SheetKind::CloseShifts => closures::read_shifts(list, draft, findings),
        SheetKind::CloseRooms => closures::read_rooms(list, draft, findings),
        SheetKind::RemoveStudents | SheetKind::CloseCenters | SheetKind::CloseCities => {
            removals::read(list, draft, findings)
        }
        // They are no part of a problem.
        SheetKind::Allotments | SheetKind::Batches => Ok(()),
    }
}
