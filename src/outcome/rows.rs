//! A result as rows, whatever the format they are written in.

use serde::Serialize;
use utoipa::ToSchema;

use super::move_rows::Moved;
use super::sitting_rows::{SittingRow, SittingRows};
use crate::rules::{Figure, NearerCenter, Reason, UnallottedReason};
use crate::zone::{OwnCells, Standing};

/// One student's seat.
#[derive(Debug, Serialize, ToSchema)]
pub struct AllotmentRow<'z> {
    #[schema(example = "S1")]
    pub student: &'z str,
    #[schema(example = "E1")]
    pub center: &'z str,
    #[schema(example = "Pune")]
    pub city: &'z str,
    /// The student's, if they have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub school: Option<&'z str>,
    #[serde(flatten)]
    pub terms: Terms,
    #[serde(flatten)]
    pub desk: Desk<'z>,
    /// Where there are shifts: one for each paper, in the order of the shifts.
    #[serde(skip_serializing_if = "SittingRows::is_empty")]
    #[schema(value_type = Vec<SittingRow>, required = false)]
    pub sittings: SittingRows<'z>,
    /// The student's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    pub columns: OwnCells<'z>,
}

/// Where a student sits within their center, in a zone that has rooms and no shifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct Desk<'z> {
    /// Where there are rooms and no shifts. Absent in a center without rooms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub room: Option<&'z str>,
    /// Where there are rooms and no shifts: from 1 in each center, on through its rooms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seat: Option<u32>,
}

/// How a student came by their seat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct Terms {
    /// The rank that the student gave the city; `null` if they did not list it.
    #[schema(required, example = 1)]
    pub preference: Option<u32>,
    /// Present on a seat outside the list that no pin asked for.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub outside_list: bool,
    /// From the student's or their school's position to the center. Failing that, for a seat
    /// outside the list: from the student's best-ranked city.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_km: Option<Figure>,
    /// Under `within_city: nearest`: present on a seat that is farther from home than the student's
    /// `max_trip_km`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub beyond_max_trip: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub pinned: bool,
    /// Present on a seat that a revision carried over.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub kept: bool,
    /// Present where a revision carried over only the announced city and shifts.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub announced: bool,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct UnallottedRow<'z> {
    pub student: &'z str,
    pub reason: UnallottedReason,
    /// The student's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    pub columns: OwnCells<'z>,
}

/// One student's seat, and why it is not a better one.
#[derive(Debug, Serialize, ToSchema)]
pub struct StudentAnswer<'z> {
    pub student: &'z str,
    pub class: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub standing: Option<Standing>,
    /// `null` for an unallotted student, and for everyone while only cities are published.
    #[schema(required)]
    pub center: Option<&'z str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center_name: Option<&'z str>,
    #[schema(required)]
    pub city: Option<&'z str>,
    /// The student's, if they have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub school: Option<&'z str>,
    #[serde(flatten)]
    pub terms: Terms,
    #[serde(flatten)]
    pub desk: Desk<'z>,
    /// Where there are shifts: one for each paper, in the order of the shifts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sittings: Vec<SittingRow<'z>>,
    /// Why the student is unallotted, if they are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<UnallottedReason>,
    /// The student's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    pub columns: OwnCells<'z>,
    /// Their center's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    pub center_columns: OwnCells<'z>,
    /// Where this revision took the student's earlier seat.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub moved: Option<Moved<'z>>,
    /// A reason for each city that they ranked above their seat, best first.
    pub explanation: Vec<Reason>,
    /// Under `within_city: nearest`: up to five centers of their city that are nearer than theirs,
    /// the nearest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nearer_centers: Vec<NearerCenter>,
}
