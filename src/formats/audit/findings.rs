//! What a verification finds, line by line.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Holds,
    Fails,
    /// The file neither proves nor disproves it.
    NotShown,
}

#[derive(Debug, Serialize)]
pub struct Finding {
    pub topic: String,
    pub status: Status,
    pub message: String,
}

#[derive(Debug, Serialize)]
pub struct Findings {
    /// Whether nothing fails.
    pub valid: bool,
    pub findings: Vec<Finding>,
}

impl Findings {
    pub(super) fn new() -> Self {
        Self {
            valid: true,
            findings: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, topic: &str, status: Status, message: impl Into<String>) {
        self.valid &= status != Status::Fails;
        self.findings.push(Finding {
            topic: topic.into(),
            status,
            message: message.into(),
        });
    }

    /// A line for each of the first few `faults`, or else one that says `if_none`.
    pub(super) fn add_faults(
        &mut self,
        topic: &str,
        faults: impl IntoIterator<Item = String>,
        if_none: &str,
    ) {
        const MAX_SHOWN: usize = 10;
        let before = self.findings.len();
        let mut faults = faults.into_iter();
        for fault in faults.by_ref().take(MAX_SHOWN) {
            self.add(topic, Status::Fails, fault);
        }
        if faults.next().is_some() {
            self.add(topic, Status::Fails, "There are more like these.");
        } else if self.findings.len() == before {
            self.add(topic, Status::Holds, if_none);
        }
    }
}
