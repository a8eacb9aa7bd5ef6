//! Numbers as results show them.

use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

/// A number that is written without a fraction where it has none: 664, not 664.0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, ToSchema)]
pub struct Figure(pub f64);

impl Figure {
    pub fn kilometers(meters: u32) -> Self {
        Self(f64::from(meters) / 1000.0)
    }

    /// To six places, with no zeros at its end.
    pub fn rounded(self) -> String {
        let digits = format!("{:.6}", self.0);
        let trimmed = digits.trim_end_matches('0').trim_end_matches('.');
        trimmed.to_owned()
    }
}

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_whole = self.0.fract() == 0.0 && self.0.abs() < i64::MAX as f64;
        if is_whole {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}
