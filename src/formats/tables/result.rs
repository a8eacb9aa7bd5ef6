//! An allotment from its table, to be checked.

use super::decide::decide_result;
use super::read::{PlannedTable, read_result_table};
use super::{File, Files, Findings, SheetKind, TableSettings};
use crate::draft::{Faults, Footprint, Limits, Refusal};
use crate::formats::result_file::ResultFile;

/// Reads who sits where, and the options that the file says it was made with.
pub fn read_result(
    file: File,
    limits: Limits,
    settings: &TableSettings,
    footprint: &mut Footprint,
) -> Result<ResultFile, Refusal> {
    let settings = settings.clone().for_other_files();
    let parts = vec![(SheetKind::Allotments, file)];
    let files = Files::open(None, parts, &settings, limits.body_bytes, footprint)?;
    let mut findings = Findings::default();
    let mut result = ResultFile::default();
    for plan in decide_result(&files, &settings, &mut findings) {
        if let Some(mut table) =
            PlannedTable::new(&files, &plan, &settings).filter(|_| !findings.is_stuck)
        {
            read_result_table(&mut table, limits, footprint, &mut result, &mut findings)?;
        }
    }
    findings.into_faults(Faults::default()).or_accept(result)
}
