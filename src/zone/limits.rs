//! The largest problem that is read.

use super::{FaultCode, Faults, Value};

/// Ranks above this are refused, which keeps every cost exact.
pub const MAX_RANK: u64 = 10_000;
pub const MAX_CAPACITY: u64 = 1_000_000_000;
/// The largest whole number that every JSON reader holds exactly.
pub const MAX_EXACT: u64 = (1 << 53) - 1;
/// The most that students² × cities, and students × centers × cities, may be in the paper's model.
pub const MAX_PAPER_SIZE: u64 = 20_000;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub body_bytes: u64,
    pub students: usize,
    pub centers: usize,
    pub cities: usize,
    pub choices: usize,
    pub classes: u32,
    pub id_bytes: usize,
}

impl Limits {
    pub const DEFAULT: Limits = Limits {
        body_bytes: 1 << 30,
        students: 5_000_000,
        centers: 50_000,
        cities: 10_000,
        choices: 256,
        classes: 100_000,
        id_bytes: 256,
    };

    /// An id, or the name of something that has one.
    #[inline]
    pub fn name<'v>(
        &self,
        value: &'v Value,
        what: &str,
        pointer: impl Fn() -> String,
        faults: &mut Faults,
    ) -> Option<&'v str> {
        let most = self.id_bytes;
        let name = value.name().filter(|name| name.len() <= most && !name.trim_start().is_empty());
        if name.is_none() {
            let code = if value.is_absent() { FaultCode::MissingField } else { FaultCode::InvalidId };
            faults.add(
                code,
                pointer(),
                format!("{what} is {value}. Give a string of 1 to {most} bytes, or an integer."),
            );
        }
        name
    }
}
