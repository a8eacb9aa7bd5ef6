//! The flags that narrow a list to one place, shift or school.

use clap::Args;

use super::trouble::Trouble;
use crate::outcome::{Filters, Outcome, Selection, Sight};

#[derive(Args)]
pub struct SelectionFlags {
    /// Only those who sit in this center
    #[arg(long, value_name = "ID", alias = "centre")]
    center: Option<String>,
    /// Only those who sit in this city
    #[arg(long, value_name = "NAME")]
    city: Option<String>,
    /// Only those who belong to this region
    #[arg(long, value_name = "ID")]
    region: Option<String>,
    /// Only those who sit in this shift
    #[arg(long, value_name = "ID")]
    shift: Option<String>,
    /// Only the students of this school
    #[arg(long, value_name = "ID")]
    school: Option<String>,
}

impl SelectionFlags {
    pub fn filters(&self) -> Filters<'_> {
        Filters {
            center: self.center.as_deref(),
            city: self.city.as_deref(),
            region: self.region.as_deref(),
            shift: self.shift.as_deref(),
            school: self.school.as_deref(),
            ..Filters::default()
        }
    }
}

/// For the lists that have a line for each student.
#[derive(Args)]
pub struct SeatFlags {
    #[command(flatten)]
    place: SelectionFlags,
    /// Only those who sit in this room of --center
    #[arg(long, value_name = "ID", requires = "center")]
    room: Option<String>,
}

impl SeatFlags {
    pub fn filters(&self) -> Filters<'_> {
        Filters {
            room: self.room.as_deref(),
            ..self.place.filters()
        }
    }
}

pub fn select(outcome: &Outcome, filters: Filters) -> Result<Selection, Trouble> {
    Selection::new(outcome, filters, &Sight::All).map_err(Trouble::Usage)
}
