//! A job that is about to be published, and what speaks against that.

use super::error::JobError;
use super::history::History;
use super::job::Job;
use super::stored::Stored;
use crate::outcome::Reveal;
use crate::zone::{Warning, WarningCode};

pub struct Candidate {
    pub job: Job,
    pub history: History,
    /// As for [`History::is_outdated`].
    pub footing: Option<String>,
    /// Where the job is in force for its cities alone: its newest revision that was not published.
    pub waiting_draft: Option<String>,
}

impl Candidate {
    fn is_outdated(&self) -> bool {
        self.history.is_outdated(&self.job, self.footing.as_deref())
    }

    /// Fails if the publication could undo what students have been told.
    pub fn refuse_undoing(&self, reveal: Reveal) -> Result<(), JobError> {
        if self.is_outdated() {
            return Err(JobError::Outdated);
        }
        let is_posted_anew = self.footing.is_none() && !self.history.has_published(&self.job.id);
        let are_cards_out = self.history.revealed() == Some(Reveal::Seat);
        if reveal == Reveal::City && are_cards_out && !is_posted_anew {
            return Err(JobError::SeatsRevealed);
        }
        Ok(())
    }

    /// What the board should weigh first.
    pub fn cautions(&self) -> Vec<Stored<Warning>> {
        let mut cautions = self.job.warnings.clone();
        // A code of a newer release may well be one.
        cautions.retain(|warning| warning.read().is_none_or(|it| it.code.is_a_caution()));
        if let Some(message) = self.what_it_undoes() {
            cautions.insert(0, not_in_force(message.to_owned()));
        }
        if let Some(draft) = &self.waiting_draft {
            let message = format!(
                "This job lacks the changes of job {draft}, which revises it and is still a draft. \
                 Once these seats are out, that draft cannot be published. If its centers are the \
                 final ones, publish it instead."
            );
            cautions.insert(0, not_in_force(message));
        }
        cautions
    }

    fn what_it_undoes(&self) -> Option<&'static str> {
        let replaces_another = self.history.in_force().is_some_and(|it| it != self.job.id);
        if self.is_outdated() {
            Some(
                "This job does not start from what was published last, and could undo what \
                 students have been told. It is published only if you insist.",
            )
        } else if replaces_another && self.job.parent.is_none() {
            Some(
                "This job is a solve of its own, and not a revision of the job in force. Anyone \
                 may get another city or seat than they were told.",
            )
        } else {
            None
        }
    }
}

fn not_in_force(message: String) -> Stored<Warning> {
    let code = WarningCode::NotInForce;
    Stored::new(&Warning { code, message })
}
