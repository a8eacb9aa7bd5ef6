//! A result without its students: small at any size, and fit to publish.

use serde::Serialize;
use utoipa::ToSchema;

use super::exam_rows::{
    FacilityRow, PaperRow, ShiftRow, TagRow, facility_rows, paper_rows, shift_rows, tag_rows,
};
use super::move_rows::MoveCounts;
use super::options_row::OptionsRow;
use super::origin::Publication;
use super::room_rows::RoomCounts;
use super::solved_zone::Outcome;
use crate::rules::{
    BatchRow, CenterTally, CityTally, ClassTally, PaperSpread, RegionTally, Summary, Unproven,
};
use crate::zone::{NameColumns, PriorityBy};

/// With thousands of cities, all the transfers would be no overview.
const MAX_TRANSFERS: usize = 200;
/// Nor would a class for each student.
const MAX_CLASS_ROWS: usize = 1000;
/// Nor would every batch of a zone whose limits cannot be kept.
const MAX_BATCHES: usize = 200;

/// Students who wanted one city most, and sit in another that they wanted less.
#[derive(Serialize, ToSchema)]
pub struct TransferRow<'z> {
    from: &'z str,
    to: &'z str,
    students: u64,
}

#[derive(Serialize, ToSchema)]
pub struct Overview<'z> {
    summary: &'z Summary,
    /// Unless `summary.optimal`: what might still be better, in a few words.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    unproven: Option<String>,
    options: OptionsRow,
    /// Where scores or times give the classes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    priority_by: Option<PriorityBy>,
    /// The centers that have a seat.
    centers_offered: u64,
    /// Where there are rooms.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    rooms: Option<RoomCounts>,
    /// Whether any city has a position, so that there is a map.
    has_positions: bool,
    /// In a revision: how many students' seats changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    moves: Option<u64>,
    /// In a revision: those students by kind, and the withdrawn.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    move_counts: Option<MoveCounts>,
    /// The headers of the students' columns that `keep` names.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    kept_columns: Vec<&'z str>,
    /// Those of them that attendance sheets print as the name, by default.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    name_columns: Vec<&'z str>,
    /// The headers of the centers' columns that `keep` names.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    kept_center_columns: Vec<&'z str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    publication: Option<Publication>,
    centers: &'z [CenterTally],
    /// The tightest first: by first choices for each seat.
    cities: Vec<&'z CityTally>,
    /// Where there are regions: each of them, in the problem's order.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    regions: &'z [RegionTally],
    /// More than 1,000 classes are counted in bands.
    classes: Vec<ClassTally>,
    /// Where there are shifts: each of them, in the problem's order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shifts: Vec<ShiftRow<'z>>,
    /// Where papers are declared: each of them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    papers: Vec<PaperRow<'z>>,
    /// Where facilities are declared: each of them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    facilities: Vec<FacilityRow<'z>>,
    /// Where tags are declared: each of them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tags: Vec<TagRow<'z>>,
    /// Where someone writes a paper that is held in several shifts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    even_shifts: Vec<&'z PaperSpread>,
    /// Where there are schools: how many.
    #[serde(skip_serializing_if = "Option::is_none")]
    schools: Option<usize>,
    /// Present if any center has a position, so that there is the chart `schools`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    has_center_positions: bool,
    /// The first 200 batches that go against a school's limits, or against `mutual_hosting`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    batches_amiss: Vec<BatchRow<'z>>,
    /// The exam's, if it has one.
    #[serde(skip_serializing_if = "str::is_empty")]
    #[schema(required = false)]
    title: &'z str,
    /// The board's own, one to a line, if it gave any.
    #[serde(skip_serializing_if = "str::is_empty")]
    #[schema(required = false)]
    instructions: &'z str,
    /// The 200 largest, the largest first.
    transfers: Vec<TransferRow<'z>>,
}

impl<'z> Overview<'z> {
    pub fn new(
        outcome: &'z Outcome,
        summary: &'z Summary,
        move_counts: Option<MoveCounts>,
        publication: Option<Publication>,
    ) -> Self {
        let student_columns = &outcome.zone.notes.student_columns;
        let mut transfers = Vec::new();
        for transfer in outcome.transfers().iter().take(MAX_TRANSFERS) {
            transfers.push(TransferRow {
                from: &outcome.zone.city(transfer.from).id,
                to: &outcome.zone.city(transfer.to).id,
                students: transfer.students,
            });
        }
        Self {
            summary,
            unproven: summary.unproven().map(Unproven::on_page),
            options: OptionsRow::new(&outcome.zone),
            priority_by: outcome.zone.priority_by(),
            centers_offered: outcome.centers_offered(),
            rooms: RoomCounts::new(outcome),
            has_positions: outcome.has_positions(),
            moves: move_counts.map(|counts| counts.new_cards + counts.lost_seats),
            move_counts,
            kept_columns: student_columns.headers().collect(),
            name_columns: NameColumns::by_headers(student_columns).headers(student_columns),
            kept_center_columns: outcome.zone.notes.center_columns.headers().collect(),
            publication,
            centers: &outcome.tallies().centers,
            cities: outcome.tightest_cities(),
            regions: &outcome.tallies().regions,
            classes: outcome.class_tallies(MAX_CLASS_ROWS).collect(),
            shifts: shift_rows(outcome),
            papers: paper_rows(outcome),
            facilities: facility_rows(outcome),
            tags: tag_rows(outcome),
            even_shifts: outcome.tallies().even_shifts.iter().collect(),
            schools: Some(outcome.zone.schools.len()).filter(|&count| count > 0),
            has_center_positions: outcome.zone.has_center_positions(),
            batches_amiss: outcome.batches_amiss().take(MAX_BATCHES).collect(),
            title: &outcome.zone.notes.letterhead.title,
            instructions: &outcome.zone.notes.letterhead.instructions,
            transfers,
        }
    }
}
