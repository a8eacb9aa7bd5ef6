//! The flags that narrow a list to one place, shift or school.

use clap::Args;

use super::trouble::Trouble;
use crate::outcome::{Filters, Selection};
use crate::zone::Zone;

#[derive(Args)]
pub struct SelectionFlags {
    /// Only those who sit in this center
    #[arg(long, value_name = "ID", alias = "centre")]
    center: Option<String>,
    /// Only those who sit in this city
    #[arg(long, value_name = "NAME")]
    city: Option<String>,
    /// Only those who sit in this shift
    #[arg(long, value_name = "ID")]
    shift: Option<String>,
    /// Only the students of this school
    #[arg(long, value_name = "ID")]
    school: Option<String>,
}

impl SelectionFlags {
    pub fn selection(&self, zone: &Zone, class: Option<u32>) -> Result<Selection, Trouble> {
        let filters = Filters {
            center: self.center.as_deref(),
            city: self.city.as_deref(),
            shift: self.shift.as_deref(),
            school: self.school.as_deref(),
            class,
        };
        Selection::new(zone, filters).map_err(Trouble::Usage)
    }
}
