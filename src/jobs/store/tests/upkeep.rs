//! What follows the end of a job: its webhooks, and its erasure.

use super::*;
use crate::jobs::history::Release;

on_both!(
    only_a_job_that_has_ended_expires,
    a_replaced_job_expires_from_its_replacement,
    deletion_leaves_nothing,
    answers_are_claimed_past_the_zones_that_are_busy,
    a_release_is_no_end_to_deliver,
    an_end_is_delivered_until_it_is_forgotten,
);

async fn only_a_job_that_has_ended_expires(address: &str) {
    let store = open(address).await;
    let ended = add(&store, "west").await;
    add(&store, "west").await;
    succeed(&store, &claim(&store).await, b"seats").await;
    assert!(store.expired(HOUR).await.unwrap().is_empty());
    let an_hour_passes = "UPDATE jobs SET created_at = 0, finished_at = finished_at - 3600001";
    execute(&store, an_hour_passes).await;
    assert_eq!(store.expired(HOUR).await.unwrap(), [ended]);
}

async fn answers_are_claimed_past_the_zones_that_are_busy(address: &str) {
    let store = open(address).await;
    for zone in ["west", "west", "east", "north"] {
        add(&store, zone).await;
    }
    execute(&store, "UPDATE jobs SET answers_due_at = seq").await;
    let mut busy = Vec::new();
    while let Some(due) = store.claim_answers(Duration::ZERO, &busy).await.unwrap() {
        busy.push(due.zone);
    }
    assert_eq!(busy, ["west", "east", "north"]);
    let second = store.claim_answers(Duration::ZERO, &[]).await.unwrap();
    assert_eq!(second.unwrap().zone, "west");
}

async fn a_replaced_job_expires_from_its_replacement(address: &str) {
    let store = open(address).await;
    let mut published = Vec::new();
    for _ in 0..2 {
        let id = add(&store, "west").await;
        succeed(&store, &claim(&store).await, b"seats").await;
        let job = store.job(&id).await.unwrap().unwrap();
        let history = store.history("west").await.unwrap();
        let release = Release::default();
        assert!(store.publish(&job, &release, &history, None).await.unwrap());
        published.push(id);
    }
    execute(&store, "UPDATE jobs SET finished_at = 0").await;
    assert!(store.expired(HOUR).await.unwrap().is_empty());
    let an_hour_passes = "UPDATE publications SET ended_at = ended_at - 3600001";
    execute(&store, an_hour_passes).await;
    assert_eq!(store.expired(HOUR).await.unwrap(), published[..1]);
}

async fn deletion_leaves_nothing(address: &str) {
    let store = open(address).await;
    let ended = add(&store, "west").await;
    let waiting = add(&store, "west").await;
    succeed(&store, &claim(&store).await, b"seats").await;
    assert_eq!(store.delete(&ended, None).await.unwrap(), Deletion::Done);
    assert_eq!(store.delete(&waiting, None).await.unwrap(), Deletion::Done);
    assert_eq!(store.delete(&ended, None).await.unwrap(), Deletion::NoJob);
    assert_eq!(store.scrub().await.unwrap(), Scrub::Done);
    let count_blobs = store.sql("SELECT COUNT(*) FROM blobs");
    assert_eq!(store.read_number(count_blobs).await.unwrap(), 0);
}

async fn a_release_is_no_end_to_deliver(address: &str) {
    let store = open(address).await;
    add(&store, "west").await;
    release(&store, &claim(&store).await).await.unwrap();
    assert!(next_delivery(&store).await.is_none());
}

async fn an_end_is_delivered_until_it_is_forgotten(address: &str) {
    let store = open(address).await;
    let id = add(&store, "west").await;
    let failure = Failure::new(FailureCode::TimeLimit, "");
    let end = AttemptEnd::Failed(&failure);
    store.end(&claim(&store).await, &end).await.unwrap();
    let elsewhere = store.claim_delivery("another", HOUR).await.unwrap();
    assert!(elsewhere.is_none());

    let first = next_delivery(&store).await.unwrap();
    assert!(first.body.contains("job.failed"));
    assert!(first.body.contains(&id));
    assert!(next_delivery(&store).await.is_none());

    let at_once = Duration::ZERO;
    store.postpone_delivery(&first.id, at_once).await.unwrap();
    store.drop_deliveries(HOUR).await.unwrap();
    let second = store.claim_delivery(WEBHOOK, at_once).await.unwrap();
    let second = second.unwrap();
    assert_eq!(second.id, first.id);
    assert_eq!(second.tries, 2);

    store.forget_delivery(&first.id).await.unwrap();
    assert!(next_delivery(&store).await.is_none());
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn a_vacuum_waits_for_a_snapshot_that_can_still_see_the_job() {
    let database = Database::create();
    let store = open(&database.address).await;
    let id = add(&store, "west").await;
    let mut backup = store.connections.readers.begin().await.unwrap();
    for statement in [
        "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
        "SELECT 1 FROM jobs",
    ] {
        backup.run(store.sql(statement)).await.unwrap();
    }
    store.delete(&id, None).await.unwrap();
    let mut scrub = std::pin::pin!(store.scrub());
    let patience = Duration::from_secs(2);
    assert!(tokio::time::timeout(patience, &mut scrub).await.is_err());
    backup.commit().await.unwrap();
    assert_eq!(scrub.await.unwrap(), Scrub::Done);
}
