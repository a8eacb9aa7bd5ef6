//! The format of a certificate. `docs/internals/certificate.md` says what it proves, and why.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The solver hands over no larger one, and the checker reads none.
pub const MAX_CERTIFICATE_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub version: u32,
    pub parts: Vec<Part>,
}

impl Certificate {
    pub const VERSION: u32 = 1;

    pub fn new(parts: Vec<Part>) -> Self {
        Self {
            version: Self::VERSION,
            parts,
        }
    }
}

/// Some cities, and the least that the students cost who would go there first.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub cities: Vec<String>,
    pub unallotted_weight: u64,
    pub penalty: u64,
    pub pools: Vec<Pool>,
    /// A tree: each decision is followed by its first branch, and then by its second.
    pub steps: Vec<Step>,
}

/// Seats that have one price.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pool {
    pub centers: Vec<String>,
    /// None stands for all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<String>,
    /// For a center of which only some rooms count: those, each with all that are like it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub rooms: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Decision(Box<Decision>),
    Leaf(Leaf),
}

/// Rule 5 as two branches. In the first, the city turns away nobody up to the class and the rank
/// who could sit wherever `like` could. In the second, nobody beyond the class, at the rank or a
/// worse one, holds seats that would do for `like`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Decision {
    pub city: String,
    pub rank: u32,
    pub class: u32,
    #[serde(default, skip_serializing_if = "Example::is_plain")]
    pub like: Example,
}

/// A student, real or not, as far as their seats go.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Example {
    /// None stands for all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub papers: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub barred_centers: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub barred_shifts: Vec<String>,
}

impl Example {
    fn is_plain(&self) -> bool {
        *self == Self::default()
    }
}

/// Prices under which no allotment of a branch can beat its part's claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Leaf {
    /// What a unit of unallotted weight costs, and a point of penalty.
    pub per_weight: u128,
    pub per_penalty: u64,
    /// One for each of the part's pools.
    pub prices: Vec<u128>,
}
