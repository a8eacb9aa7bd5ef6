//! Who gets which job, and what a worker can write.

use super::*;
use crate::jobs::job::JobProgress;
use crate::rules::Figure;
use crate::solver::Stage;

on_both!(
    each_job_is_claimed_once,
    zones_take_turns,
    a_job_with_no_room_is_passed_over_for_a_while,
    a_renewal_stores_progress_and_learns_of_a_stop,
    a_lost_lease_writes_nothing,
    a_cancelled_job_takes_no_result,
    a_job_that_has_ended_is_not_cancelled,
    a_job_that_loses_its_workers_fails,
);

/// Has the lease of the one running job run out, and returns that job as it then is.
async fn lapse(store: &Store) -> Job {
    execute(store, "UPDATE jobs SET lease_until = {now} - 1").await;
    store.reclaim().await.unwrap().remove(0)
}

async fn each_job_is_claimed_once(address: &str) {
    let store = open(address).await;
    let mut added = join_all((0..30).map(|_| add(&store, "west"))).await;
    let mut claimed = Vec::new();
    for lease in join_all((0..40).map(|_| store.claim(None))).await {
        if let Some(lease) = lease.unwrap() {
            claimed.push(lease.job.id);
        }
    }
    added.sort();
    claimed.sort();
    assert_eq!(claimed, added);
}

async fn a_job_with_no_room_is_passed_over_for_a_while(address: &str) {
    let store = open(address).await;
    let with_notes = NewJob {
        packed_notes: vec![0; 1],
        ..new_job("west", PACKED_ZONE)
    };
    let large = insert(&store, with_notes).await.id;
    let small = add(&store, "west").await;
    let room = Some(FreeMemory {
        bytes: 10 * PACKED_ZONE.len() + 2,
        zone_factor: 10,
        notes_factor: 3,
    });
    assert_eq!(store.claim(room).await.unwrap().unwrap().job.id, small);
    assert!(store.claim(room).await.unwrap().is_none());

    execute(&store, "UPDATE jobs SET created_at = 0").await;
    let Lease { job, sizes, .. } = store.claim(room).await.unwrap().unwrap();
    assert_eq!(job.id, large);
    assert_eq!((sizes.zone, sizes.notes), (PACKED_ZONE.len(), 1));
}

async fn zones_take_turns(address: &str) {
    let store = open(address).await;
    for _ in 0..100 {
        add(&store, "busy").await;
    }
    add(&store, "quiet").await;
    add(&store, "quiet").await;

    let mut turns = Vec::new();
    for _ in 0..5 {
        let lease = claim(&store).await;
        succeed(&store, &lease, b"seats").await;
        execute(&store, "UPDATE jobs SET started_at = started_at - 1000").await;
        turns.push(lease.job.zone_name);
    }
    assert_eq!(turns, ["busy", "quiet", "busy", "quiet", "busy"]);
}

async fn a_renewal_stores_progress_and_learns_of_a_stop(address: &str) {
    let store = open(address).await;
    let id = add(&store, "west").await;
    let lease = claim(&store).await;
    let progress = JobProgress {
        stage: Stage::Penalty,
        objective: Some(Figure(7.0)),
        lower_bound: Figure(6.5),
        unallotted_weight: Some(3),
        unallotted_weight_bound: Some(2),
        weighted_meters: Some(900),
        weighted_meters_bound: Some(800),
    };
    let renewal = store.renew(&lease, Some(progress)).await.unwrap();
    assert_eq!(renewal, Renewal::Renewed);
    let job = store.job(&id).await.unwrap().unwrap();
    assert_eq!(job.progress.unwrap().read(), Some(progress));

    store.request_stop(&id).await.unwrap();
    let renewal = store.renew(&lease, None).await.unwrap();
    assert_eq!(renewal, Renewal::StopRequested);
    assert!(succeed(&store, &lease, b"seats").await.is_some());
}

async fn a_lost_lease_writes_nothing(address: &str) {
    let store = open(address).await;
    let id = add(&store, "west").await;
    let lapsed = claim(&store).await;
    assert!(store.reclaim().await.unwrap().is_empty());
    assert!(store.claim(None).await.unwrap().is_none());
    assert_eq!(lapse(&store).await.status, Status::Queued);
    let released = claim(&store).await;
    release(&store, &released).await;
    let current = claim(&store).await;

    for lost in [&lapsed, &released] {
        assert_eq!(store.renew(lost, None).await.unwrap(), Renewal::Lost);
        assert!(release(&store, lost).await.is_none());
        assert!(succeed(&store, lost, b"stale").await.is_none());
    }
    assert!(succeed(&store, &current, b"fresh").await.is_some());
    assert!(succeed(&store, &current, b"again").await.is_none());
    let packed_allotment = store.blob(&id, Blob::Allotment).await.unwrap();
    assert_eq!(packed_allotment.unwrap(), b"fresh");
}

async fn a_cancelled_job_takes_no_result(address: &str) {
    let store = open(address).await;
    let id = add(&store, "west").await;
    let lease = claim(&store).await;
    let job = store.cancel(&id).await.unwrap().unwrap();
    assert_eq!(job.status, Status::Cancelled);
    assert!(succeed(&store, &lease, b"late").await.is_none());
}

async fn a_job_that_has_ended_is_not_cancelled(address: &str) {
    let store = open(address).await;
    let id = add(&store, "west").await;
    succeed(&store, &claim(&store).await, b"seats").await;
    assert!(store.cancel(&id).await.unwrap().is_none());
}

async fn a_job_that_loses_its_workers_fails(address: &str) {
    let max_lapses = if is_postgres(address) { 3 } else { 10 };
    let store = open(address).await;
    add(&store, "west").await;
    for _ in 1..max_lapses {
        // A worker that shuts down in good order is not lost.
        release(&store, &claim(&store).await).await;
        claim(&store).await;
        assert_eq!(lapse(&store).await.status, Status::Queued);
    }
    claim(&store).await;
    let job = lapse(&store).await;
    assert_eq!(job.status, Status::Failed);
    assert!(job.finished_at.is_some());
    let failure = job.error.unwrap().read().unwrap();
    assert_eq!(failure.code, FailureCode::SolverCrashed);
    assert!(next_delivery(&store).await.is_some());
}
