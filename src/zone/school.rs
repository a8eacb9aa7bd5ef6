//! A school, whose students should sit near it and never in it.

use super::{CenterIx, Position};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct School {
    pub id: String,
    pub name: Option<String>,
    pub position: Option<Position>,
    /// The most of its students who should sit in one center and shift.
    pub max_per_center: Option<u32>,
    /// The fewest, unless they are the whole school.
    pub min_per_center: Option<u32>,
    /// As stated, in rising order. The centers that it houses are barred too.
    pub barred_centers: Vec<CenterIx>,
    /// The farthest that its students should travel.
    pub max_trip_meters: Option<u32>,
}
