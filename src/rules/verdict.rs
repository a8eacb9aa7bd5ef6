//! What the checker finds.

use serde::Serialize;
use utoipa::ToSchema;

use super::score::Score;

const RULES: usize = 6;
/// So that one rule's violations cannot hide another's.
const MAX_SHOWN_PER_RULE: u64 = 100;

/// One place where a rule is broken.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct Violation {
    /// 1 to 6. A pin that is not honored breaks rule 1, and a seat beyond `max_distance_km` rule 3.
    #[schema(minimum = 1, maximum = 6)]
    pub rule: u8,
    pub message: String,
    /// The student who is wronged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub student: Option<String>,
    /// The student who is favored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub other_student: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub city: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub room: Option<String>,
}

/// The first violations of each rule, and how many there are.
#[derive(Debug, Default)]
pub struct Violations {
    shown: Vec<Violation>,
    counts: [u64; RULES],
}

impl Violations {
    /// Only those that are shown are worded, since they may come by the million.
    pub fn add(&mut self, rule: u8, violation: impl FnOnce() -> Violation) {
        let count = &mut self.counts[usize::from(rule) - 1];
        *count += 1;
        if *count <= MAX_SHOWN_PER_RULE {
            let mut violation = violation();
            violation.rule = rule;
            self.shown.push(violation);
        }
    }

    /// Adds those that another pass has found.
    pub fn absorb(&mut self, mut other: Self) {
        for violation in other.shown {
            other.counts[usize::from(violation.rule) - 1] -= 1;
            self.add(violation.rule, || violation);
        }
        for (count, unshown) in self.counts.iter_mut().zip(other.counts) {
            *count += unshown;
        }
    }

    pub fn into_verdict(mut self, score: Score) -> Verdict {
        self.shown.sort_by_key(|violation| violation.rule);
        Verdict {
            valid: self.shown.is_empty(),
            violations: self.shown,
            violation_count: self.counts.iter().sum(),
            summary: score,
        }
    }
}

/// The checker's judgement of an allotment.
#[derive(Debug, Serialize, ToSchema)]
pub struct Verdict {
    pub valid: bool,
    /// At most 100 for each rule.
    pub violations: Vec<Violation>,
    pub violation_count: u64,
    pub summary: Score,
}

impl Verdict {
    pub fn breaks(&self, rule: u8) -> bool {
        let mut violations = self.violations.iter();
        violations.any(|violation| violation.rule == rule)
    }
}
