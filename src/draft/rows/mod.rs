//! The checks that one row of a problem must pass by itself: a file for each list.

mod center;
mod city;
mod exam;
mod option;
mod position;
mod room;
mod school;
mod student;

use std::ops::RangeInclusive;

pub use center::CenterRow;
pub use city::CityRow;
pub use exam::{ClosureRow, PaperRow, RegionRow, ShiftRow};
pub use option::{one_of, set_option};
pub use position::PositionRow;
pub use room::{RoomClosureRow, RoomRow};
pub use school::SchoolRow;
pub use student::StudentRow;

use super::{Draft, FaultCode, RowPointer, Value};

const MAX_NAME_BYTES: usize = 1024;

/// A field that holds a whole number.
struct WholeField {
    key: &'static str,
    range: RangeInclusive<u64>,
    /// The code for any other value.
    fault: FaultCode,
}

impl Draft<'_> {
    #[inline]
    fn name<'v>(
        &mut self,
        value: &'v Value,
        what: &str,
        pointer: impl Fn() -> String,
    ) -> Option<&'v str> {
        self.limits.name(value, what, pointer, &mut self.faults)
    }

    #[inline]
    fn whole(&mut self, value: &Value, at: RowPointer, field: WholeField) -> Option<u32> {
        let WholeField { key, range, fault } = field;
        if let Some(whole) = value.whole(range.clone()) {
            return Some(whole as u32);
        }
        let message = format!(
            "{key} is {value}. Give a whole number from {} to {}.",
            range.start(),
            range.end()
        );
        let code = if value.is_absent() {
            FaultCode::MissingField
        } else {
            fault
        };
        self.faults.add(code, at.field(key), message);
        None
    }

    /// A `name`, which is for people and may be left out.
    fn label(&mut self, at: RowPointer, value: &Value) -> Option<String> {
        if let Some(name) = value.name()
            && name.len() <= MAX_NAME_BYTES
        {
            return Some(name.to_owned());
        }
        if !value.is_absent() {
            let message = format!(
                "name is {value}. Give text of at most {MAX_NAME_BYTES} bytes, or leave it out."
            );
            self.faults
                .add(FaultCode::WrongType, at.field("name"), message);
        }
        None
    }
}
