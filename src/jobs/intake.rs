//! Taking a problem in as a job.

use super::budget::Reservation;
use super::error::JobError;
use super::job::{Job, Status};
use super::publishing::not_in_force;
use super::scope::Scope;
use super::state::Jobs;
use super::store::{Inserted, KeyedRequest, NewJob};
use super::stored::Stored;
use super::tasks::blocking;
use crate::draft::{Accepted, Refusal, TableReading, option_warnings, with_options};
use crate::formats::audit::{Action, Particulars};
use crate::formats::packed::{pack_notes, pack_zone};
use crate::support::hash::sha256_hex;
use crate::zone::{Overrides, Warning, Zone, seats_added};

/// A zone that is to become a job, with what the board should hear about its input.
pub struct Submission {
    pub zone_name: String,
    pub name: Option<String>,
    /// That of the request's key, for the log.
    pub key_name: Option<String>,
    pub lineage: Lineage,
    pub zone: Zone,
    pub warnings: Vec<Stored<Warning>>,
    pub tables: Vec<Stored<TableReading>>,
}

/// The ids of the jobs that a job comes from, as [`Job`] has them.
#[derive(Default)]
pub struct Lineage {
    pub parent: Option<String>,
    pub base: Option<String>,
}

impl Submission {
    pub fn new(zone_name: String, lineage: Lineage, accepted: Accepted) -> Self {
        Self {
            zone_name,
            name: None,
            key_name: None,
            lineage,
            zone: accepted.zone,
            warnings: Stored::each(&accepted.warnings),
            tables: Stored::each(&accepted.tables),
        }
    }

    /// The same zone under other options, with their warnings in place of the earlier options'.
    pub fn with_options(mut self, options: &Overrides) -> Result<Self, Refusal> {
        let outdated = option_warnings(&self.zone);
        self.warnings.retain(|warning| {
            let message = warning.read().map(|warning| warning.message);
            !outdated
                .iter()
                .any(|it| Some(&it.message) == message.as_ref())
        });
        self.zone = with_options(self.zone, options)?;
        let current = option_warnings(&self.zone);
        self.warnings.extend(Stored::each(&current));
        Ok(self)
    }
}

impl Jobs {
    /// Fails if a job would be refused now. A retry is never refused, since it makes no job.
    pub async fn check_queue(&self, zone_name: &str, key: Option<&str>) -> Result<(), JobError> {
        let queued = self.store.count(Status::Queued).await?;
        if queued < u64::from(self.settings.most_queued) {
            return Ok(());
        }
        if let Some(key) = key
            && self.store.earlier_request(zone_name, key).await?.is_some()
        {
            return Ok(());
        }
        Err(JobError::QueueFull)
    }

    /// The job is durable once this returns. With the `key` of an earlier request, it is that
    /// request's job.
    pub async fn submit(
        &self,
        mut submission: Submission,
        key: Option<String>,
    ) -> Result<Job, JobError> {
        let history = self.history(&submission.zone_name).await?;
        let Lineage { parent, base } = &submission.lineage;
        if let Some(parent) = parent.as_ref().or(base.as_ref()) {
            let warning = not_in_force(&history, parent, base.as_ref().unwrap_or(parent));
            submission
                .warnings
                .extend(warning.as_ref().map(Stored::new));
        }
        let new_job = blocking(move || pack(submission, key)).await?;
        let inserted = self.store.insert(&new_job, self.settings.most_queued);
        match inserted.await? {
            Inserted::New(mut job) | Inserted::Earlier(mut job) => {
                job.publication = history.publication_of(&job);
                self.arrivals.notify_one();
                Ok(job)
            }
            Inserted::KeyTaken => Err(JobError::KeyTaken),
            Inserted::QueueFull => Err(JobError::QueueFull),
        }
    }

    /// What a job was made of, so that it can be submitted again.
    pub async fn submission(
        &self,
        id: &str,
        scope: &Scope,
        memory: &mut Reservation,
    ) -> Result<Submission, JobError> {
        self.submission_of(self.stored_job(id, scope).await?, memory)
            .await
    }

    async fn submission_of(
        &self,
        job: Job,
        memory: &mut Reservation,
    ) -> Result<Submission, JobError> {
        let sizes = self.packed_sizes(&job.id).await?;
        self.reserve(memory, sizes.to_load()).await?;
        let zone = self.stored_zone(&job.id).await?;
        let mut base = job.base;
        if job.parent.is_none() && self.history(&job.zone_name).await?.has_published(&job.id) {
            base = Some(job.id);
        }
        let mut warnings = job.warnings;
        // An unknown code may be of the old result, and then would be false of a new one.
        warnings.retain(|warning| warning.read().is_some_and(|it| it.code.is_of_input()));
        Ok(Submission {
            zone_name: job.zone_name,
            name: None,
            key_name: None,
            lineage: Lineage {
                parent: job.parent,
                base,
            },
            zone,
            warnings,
            tables: job.tables,
        })
    }

    /// What a failed job was made of, with the seats of its seat plan.
    pub async fn with_seats_added(
        &self,
        id: &str,
        scope: &Scope,
        memory: &mut Reservation,
    ) -> Result<Submission, JobError> {
        let job = self.stored_job(id, scope).await?;
        let failure = job.error.as_ref().and_then(Stored::read);
        let Some(failure) = failure.filter(|failure| failure.seat_plan.is_some()) else {
            return Err(JobError::NoSeatPlan);
        };
        let mut submission = self.submission_of(job, memory).await?;
        let warning = seats_added(&failure.extra_seats);
        submission.warnings.push(Stored::new(&warning));
        submission.zone.add_seats(&failure.extra_seats);
        Ok(submission)
    }
}

fn pack(submission: Submission, key: Option<String>) -> Result<NewJob, JobError> {
    let packed_zone = pack_zone(&submission.zone)?;
    let notes = &submission.zone.notes;
    let packed_notes = pack_notes(notes)?;
    let Lineage { parent, base } = submission.lineage;
    // Any other notes follow from the rest, and earlier releases had none.
    let stated_notes = if notes.has_columns() || !notes.letterhead.is_empty() {
        &packed_notes[..]
    } else {
        &[]
    };
    let request = key.map(|key| KeyedRequest {
        key,
        hash: request_hash(parent.as_deref(), &packed_zone, stated_notes),
    });
    let action = match parent {
        Some(_) => Action::Revision,
        None => Action::Post,
    };
    Ok(NewJob {
        zone_name: submission.zone_name,
        name: submission.name,
        key_name: submission.key_name,
        action,
        particulars: Particulars::of_zone(&submission.zone),
        parent,
        base,
        changes: Stored::each(&notes.changes),
        warnings: submission.warnings,
        tables: submission.tables,
        packed_zone,
        packed_notes,
        request,
    })
}

/// What tells a retry from another request with the same key. Stores hold it, so it never changes.
///
/// It is of the zone and not of the body, which a retry may compress or divide in another way.
fn request_hash(parent: Option<&str>, packed_zone: &[u8], packed_notes: &[u8]) -> String {
    sha256_hex(&[
        parent.unwrap_or_default().as_bytes(),
        packed_zone,
        packed_notes,
    ])
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::draft::{Draft, Limits};
    use crate::formats::json::read_problem;
    use crate::formats::samples::PAPER_EXAMPLE;
    use crate::testing::mixed_problem;

    fn submission(problem: &Value, options: &Overrides) -> Option<Submission> {
        let draft = Draft::new(Limits::DEFAULT, options.clone());
        let accepted = read_problem(problem.to_string().as_bytes(), draft).ok()?;
        Some(Submission::new("zone".into(), Lineage::default(), accepted))
    }

    fn content(submission: Submission) -> (Zone, Vec<String>) {
        let warnings = submission.warnings.iter().filter_map(Stored::read);
        (submission.zone, warnings.map(|it| it.message).collect())
    }

    #[test]
    fn a_rerun_is_the_problem_posted_with_its_options() {
        let choices = [
            ("within_city", ["rating", "nearest"]),
            ("on_shortage", ["fail", "nearest_city"]),
            ("distance_from", ["city", "home"]),
            ("max_distance_km", ["1", "9"]),
            ("max_trip_km", ["1", "9"]),
            ("even_loads", ["true", "false"]),
            ("hold_back", ["0", "1"]),
        ];
        let mut other_warnings = 0;
        for seed in 0..500 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut options = Overrides::new();
            for (name, texts) in choices {
                if let Some(&text) = texts.get(rng.usize(..4)) {
                    options.push((name.into(), text.into()));
                }
            }
            let problem = mixed_problem(seed);
            let Some(first) = submission(&problem, &Vec::new()) else {
                continue;
            };
            let earlier = first.warnings.clone();
            let rerun = first.with_options(&options).ok();
            other_warnings += u32::from(rerun.as_ref().is_some_and(|it| it.warnings != earlier));
            let direct = submission(&problem, &options);
            assert_eq!(rerun.map(content), direct.map(content), "seed {seed}");
        }
        assert!(other_warnings > 100, "{other_warnings}");
    }

    /// The hash is the one that `tests/stores/v3.db` holds for the same problem.
    #[test]
    fn a_problem_keeps_its_request_hash() {
        let draft = Draft::new(Limits::DEFAULT, Vec::new());
        let accepted = read_problem(PAPER_EXAMPLE.as_bytes(), draft).unwrap();
        let submission = Submission::new("keyed".into(), Lineage::default(), accepted);
        let new_job = pack(submission, Some("k".into())).unwrap();
        assert_eq!(
            new_job.request.unwrap().hash,
            "0537524ea04cac70d05cabac0e995d6cf2bce31d84a99157ceeacea99c302d76"
        );
    }
}
