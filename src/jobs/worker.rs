//! One place in the pool: claims a job, watches its solver, and records how it ended.

use std::sync::Arc;
use std::time::Duration;

use tokio_util::sync::CancellationToken;

use super::process::{Solved, supervise};
use super::store::{Blob, Claim, Ending};
use super::{Error, Jobs, POLL, blocking};
use crate::formats::packed::unpack;
use crate::zone::{Failure, FailureCode, WarningCode};

/// A restart is seldom the job's fault, but one that takes the server down each time must not do so forever.
const MOST_ATTEMPTS: u32 = 10;

pub async fn work(jobs: Arc<Jobs>) {
    while !jobs.draining.is_cancelled() {
        match jobs.store.claim().await {
            Ok(Some(claim)) => {
                // A task of its own, so that even a panic costs one job and not the worker.
                let (claim, jobs) = (Arc::new(claim), jobs.clone());
                let task = tokio::spawn(run(jobs.clone(), claim.clone()));
                if task.await.is_err() {
                    let failure =
                        Failure::new(FailureCode::SolverCrashed, "allot failed on this job. Please report this.");
                    record(&jobs, &claim, &Ending::Failed(&failure)).await;
                }
                jobs.running().remove(&claim.job.id);
                continue;
            }
            Ok(None) => {}
            Err(error) => tracing::error!(%error, "no job could be claimed"),
        }
        tokio::select! {
            _ = tokio::time::timeout(POLL, jobs.arrivals.notified()) => {}
            () = jobs.draining.cancelled() => {}
        }
    }
}

async fn run(jobs: Arc<Jobs>, claim: Arc<Claim>) {
    let id = claim.job.id.as_str();
    tracing::info!(job = id, zone = ?claim.job.zone, attempt = claim.attempt, "job started");
    jobs.announce(id);
    let stop = CancellationToken::new();
    let ended = tokio::select! {
        ended = solve(&jobs, &claim, &stop) => ended,
        () = watch(&jobs, &claim, &stop) => return tracing::info!(job = id, "job cancelled"),
        () = jobs.out_of_grace.cancelled() => return record(&jobs, &claim, &Ending::Released).await,
    };
    // A service manager may signal the whole group at shutdown, and the solver is then not to blame.
    let crashed = match &ended {
        Ok(Ok(solved)) => solved.warnings.iter().any(|warning| warning.code == WarningCode::SolverCrashed),
        Ok(Err(failure)) => failure.code == FailureCode::SolverCrashed,
        Err(_) => false,
    };
    if crashed && tokio::time::timeout(Duration::from_millis(100), jobs.draining.cancelled()).await.is_ok() {
        return record(&jobs, &claim, &Ending::Released).await;
    }
    match ended {
        Ok(Ok(Solved { outcome, summary, warnings, packed_allotment })) => {
            _ = jobs.cache.slot(id).set(Arc::new(outcome));
            let ending =
                Ending::Succeeded { summary: &summary, warnings: &warnings, packed_allotment: &packed_allotment };
            record(&jobs, &claim, &ending).await;
            if !jobs.job(id).await.is_ok_and(|job| job.summary.is_some()) {
                jobs.cache.forget(id);
            }
            jobs.cache.trim();
        }
        Ok(Err(failure)) => record(&jobs, &claim, &Ending::Failed(&failure)).await,
        Err(Error::Unreadable(error)) => {
            let failure = Failure::new(
                FailureCode::SolverCrashed,
                format!("The stored zone cannot be read: {error}. Post it again."),
            );
            record(&jobs, &claim, &Ending::Failed(&failure)).await;
        }
        Err(error) => {
            tracing::error!(job = id, %error, "the zone could not be loaded");
            tokio::time::sleep(POLL).await;
            record(&jobs, &claim, &Ending::Released).await;
        }
    }
}

async fn solve(jobs: &Jobs, claim: &Claim, stop: &CancellationToken) -> Result<Result<Solved, Failure>, Error> {
    if claim.attempt > MOST_ATTEMPTS {
        let message = format!(
            "The server died {MOST_ATTEMPTS} times while this job ran. Give it more memory, and post the zone again."
        );
        return Ok(Err(Failure::new(FailureCode::SolverCrashed, message)));
    }
    let packed = jobs.store.blob(&claim.job.id, Blob::Zone).await?.ok_or(Error::NoJob)?;
    let (zone, packed) = blocking(move || unpack(&packed).map(|zone| (zone, packed))).await?;
    Ok(supervise(zone, packed, stop, |progress| _ = jobs.running().insert(claim.job.id.clone(), progress.into())).await)
}

/// Passes on a request to stop, and returns when the claim has lapsed.
async fn watch(jobs: &Jobs, claim: &Claim, stop: &CancellationToken) {
    let mut changes = jobs.subscribe(&claim.job.id);
    loop {
        match jobs.store.wants_stop(claim).await {
            Ok(None) => return,
            Ok(Some(true)) => stop.cancel(),
            Ok(Some(false)) | Err(_) => {}
        }
        changes.next(POLL).await;
    }
}

/// Keeps trying while the store fails: a result must not be lost to a disk that was full for a minute.
async fn record(jobs: &Jobs, claim: &Claim, ending: &Ending<'_>) {
    let job = claim.job.id.as_str();
    while let Err(error) = jobs.store.end(claim, ending).await {
        tracing::error!(job, %error, "the job's end could not be stored");
        if tokio::time::timeout(POLL, jobs.out_of_grace.cancelled()).await.is_ok() {
            return;
        }
    }
    match ending {
        Ending::Succeeded { summary, .. } => {
            tracing::info!(job, students = summary.score.students, optimal = summary.optimal, "job succeeded");
        }
        Ending::Failed(failure) => tracing::warn!(job, code = ?failure.code, "job failed"),
        Ending::Released => tracing::info!(job, "job queued again"),
    }
    jobs.announce(job);
}
