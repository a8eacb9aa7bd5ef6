//! Someone's allotment as it was read from a file, before it meets its problem.

use crate::draft::{Accepted, Draft, Limits, Refusal, Value};
use crate::outcome::Outcome;
use crate::rules::{LotteryVerdict, Proposal, Verdict, check_lottery};
use crate::zone::{OptionName, Overrides, Zone};

/// What a result file says.
#[derive(Default)]
pub struct ResultFile {
    pub proposal: Proposal,
    /// The options that it was made with.
    options: Overrides,
    /// In a revision's result: the fingerprint of the revised problem.
    revised_problem: Option<String>,
}

/// Whose options win where a result and its problem both state one.
pub enum Trusting {
    /// To judge a result, which must not choose its own rules.
    Problem,
    /// To go on from a result as it was made.
    Result,
}

/// A result beside its problem.
pub struct Judged {
    pub outcome: Outcome,
    pub verdict: Verdict,
    /// Whether the file only counts each school's students, and says of nobody where they sit.
    is_by_counts: bool,
}

impl Judged {
    pub fn new(mut zone: Zone, proposal: &Proposal, is_revision: bool) -> Self {
        let (allotment, verdict) = proposal.judge(&mut zone, is_revision);
        Self {
            is_by_counts: proposal.is_by_counts(&zone),
            outcome: Outcome::new(zone, allotment),
            verdict,
        }
    }

    /// An error says why there is nothing to test.
    pub fn lottery(&self) -> Result<LotteryVerdict, &'static str> {
        if self.is_by_counts {
            return Err(
                "A list by school and center has no lottery. Give one that names students.",
            );
        }
        Ok(check_lottery(&self.outcome.zone, &self.outcome.allotment))
    }
}

impl ResultFile {
    /// Keeps an option or `revised_problem`, and passes over anything else.
    pub(super) fn note(&mut self, name: &str, text: &str) {
        if name == "revised_problem" {
            self.revised_problem = Some(text.to_owned());
        } else if OptionName::NAMES.contains(&name) {
            self.options.retain(|(earlier, _)| earlier != name);
            self.options.push((name.to_owned(), text.to_owned()));
        }
    }

    /// Reads the problem, and has the rules judge this result by it. `overrides` win over the
    /// options of both. `None` if this is a revision, and the problem is not the revised one.
    pub fn judge(
        &self,
        read_problem: impl FnOnce(Draft) -> Result<Accepted, Refusal>,
        limits: Limits,
        trusting: Trusting,
        overrides: Overrides,
    ) -> Result<Option<Judged>, Refusal> {
        let overrides = match trusting {
            Trusting::Problem => overrides,
            Trusting::Result => [self.options.clone(), overrides].concat(),
        };
        let mut draft = Draft::new(limits, overrides);
        for (name, text) in &self.options {
            draft.option(name, &Value::Text(text.into()));
        }
        let mut zone = read_problem(draft)?.zone;
        if let Some(fingerprint) = &self.revised_problem {
            zone.open_all_seats();
            if *fingerprint != zone.fingerprint() {
                return Ok(None);
            }
        }
        let is_revision = self.revised_problem.is_some();
        Ok(Some(Judged::new(zone, &self.proposal, is_revision)))
    }
}
