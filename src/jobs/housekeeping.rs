//! What every process does in the background. Any number may do it at once.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::sleep;

use super::state::{Jobs, POLL};
use super::store::{Deletion, Notice, Scrub};

const MAX_SWEEP_PAUSE: Duration = Duration::from_secs(60);
/// A webhook that has been due for this long is for an address that no replica has any more.
const ABANDONED_AFTER: Duration = Duration::from_secs(7 * 24 * 3600);

pub fn start(jobs: &Arc<Jobs>) {
    tokio::spawn(listen(jobs.clone()));
    tokio::spawn(follow_primary(jobs.clone()));
    tokio::spawn(reclaim(jobs.clone()));
    tokio::spawn(scrub(jobs.clone()));
    tokio::spawn(sweep(jobs.clone()));
}

/// Passes on what other replicas change.
async fn listen(jobs: Arc<Jobs>) {
    loop {
        let lost = jobs.store.listen(&|notice| hear(&jobs, notice)).await;
        let error = lost.err().map(tracing::field::display);
        tracing::warn!(
            error,
            "the database's notifications are lost; polling until they are back"
        );
        sleep(POLL).await;
    }
}

fn hear(jobs: &Jobs, notice: Notice) {
    match notice {
        Notice::Listening => jobs.arrivals.notify_one(),
        Notice::Queued(id) => {
            jobs.arrivals.notify_one();
            jobs.announcer.announce(id);
        }
        Notice::Changed(id) => jobs.announcer.announce(id),
        Notice::Published => jobs.histories.clear(),
        Notice::Deleted(id) => {
            jobs.cache.forget(id);
            jobs.announcer.announce(id);
        }
    }
}

/// Where the store's address lists several servers, finds the new primary after a failover.
async fn follow_primary(jobs: Arc<Jobs>) {
    while jobs.store.has_several_servers() {
        if jobs.store.check().await.is_err() {
            jobs.store.seek_primary().await;
        }
        sleep(POLL).await;
    }
}

/// Takes jobs back from workers that have died or are out of reach.
async fn reclaim(jobs: Arc<Jobs>) {
    loop {
        sleep(POLL).await;
        let Ok(lapsed) = jobs.store.reclaim().await else {
            wait_out_outage(&jobs).await;
            continue;
        };
        for job in lapsed {
            tracing::warn!(job = job.id, "a worker's lease ran out");
            jobs.metrics.lease_lapsed();
            jobs.announce_status(&job);
        }
    }
}

/// While the database is away no worker can renew, so they get a lease's time once it is back.
async fn wait_out_outage(jobs: &Jobs) {
    while jobs.store.check().await.is_err() {
        sleep(POLL).await;
    }
    sleep(jobs.settings.lease).await;
}

/// Finishes the erasures that could not be finished at once, or before a crash.
async fn scrub(jobs: Arc<Jobs>) {
    loop {
        match jobs.store.scrub().await {
            Ok(Scrub::Done) => jobs.erasures.notified().await,
            Ok(Scrub::Blocked) | Err(_) => sleep(POLL).await,
        }
    }
}

async fn sweep(jobs: Arc<Jobs>) {
    let retention = jobs.settings.retention.unwrap_or(Duration::MAX);
    let pause = retention.clamp(POLL, MAX_SWEEP_PAUSE);
    loop {
        if let Err(error) = sweep_once(&jobs).await {
            tracing::error!(%error, "old jobs could not be erased");
        }
        sleep(pause).await;
    }
}

async fn sweep_once(jobs: &Jobs) -> sqlx::Result<()> {
    if let Some(retention) = jobs.settings.retention {
        erase_expired(jobs, retention).await?;
    }
    // Students must not stay in memory because the notice of their deletion was lost.
    for id in jobs.cache.ids() {
        if jobs.store.job(&id).await?.is_none() {
            jobs.cache.forget(&id);
        }
    }
    jobs.store.drop_deliveries(ABANDONED_AFTER).await
}

async fn erase_expired(jobs: &Jobs, retention: Duration) -> sqlx::Result<()> {
    loop {
        let expired = jobs.store.expired(retention).await?;
        if expired.is_empty() {
            return Ok(());
        }
        for id in &expired {
            // It may have come into force since it was found.
            if jobs.store.delete(id, None).await? == Deletion::InForce {
                continue;
            }
            jobs.cache.forget(id);
            jobs.erasures.notify_one();
            tracing::info!(job = id, "job expired");
        }
    }
}
