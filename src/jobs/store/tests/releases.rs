//! Replicas that share a store, and may be of different releases.

use super::*;
use crate::formats::packed::{NEWEST_VERSION, pack_zone};
use crate::formats::samples;

on_both!(
    a_job_that_is_too_new_is_passed_over,
    a_worker_that_reads_only_version_1_leaves_an_exam_alone,
    a_newer_store_is_refused
);

async fn a_job_that_is_too_new_is_passed_over(address: &str) {
    let store = open(address).await;
    insert(&store, new_job("west", &[NEWEST_VERSION + 1])).await;
    let readable = add(&store, "west").await;
    assert_eq!(claim(&store).await.job.id, readable);
    assert!(store.claim(None).await.unwrap().is_none());
    assert_eq!(store.count(Status::Queued).await.unwrap(), 1);
}

async fn a_worker_that_reads_only_version_1_leaves_an_exam_alone(address: &str) {
    // What decides in the claim of the release before exams.
    let earlier_claim = "UPDATE jobs
                         SET status = 'running', attempt = attempt + 1,
                             checked_attempt = attempt + 1
                         WHERE status = 'queued' AND packed_version <= 1 RETURNING id";
    let store = open(address).await;
    let exam = pack_zone(&samples::exam().unwrap()).unwrap();
    insert(&store, new_job("exam", &exam)).await;
    assert_eq!(execute(&store, earlier_claim).await, 0);
    let single_sitting = pack_zone(&samples::template(true).unwrap()).unwrap();
    insert(&store, new_job("single", &single_sitting)).await;
    assert_eq!(execute(&store, earlier_claim).await, 1);
    assert_eq!(claim(&store).await.job.zone_name, "exam");
}

async fn a_newer_store_is_refused(address: &str) {
    let store = open(address).await;
    let migrate = "INSERT INTO _sqlx_migrations
                       (version, description, success, checksum, execution_time)
                   SELECT 9999, description, success, checksum, 0
                   FROM _sqlx_migrations WHERE version = 1";
    execute(&store, migrate).await;
    store.close().await;
    drop(store);
    let opened = Store::open(address, HOUR, Vec::new()).await;
    assert!(matches!(opened, Err(OpenError::Newer)));
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn a_claim_that_ignores_the_version_takes_only_version_1() {
    let unchecked = "UPDATE jobs SET attempt = attempt + 1 RETURNING id";
    let checked =
        "UPDATE jobs SET attempt = attempt + 1, checked_attempt = attempt + 1 RETURNING id";
    let database = Database::create();
    let store = open(&database.address).await;
    insert(&store, new_job("new", b"\x02zone")).await;
    assert_eq!(execute(&store, unchecked).await, 0);
    assert_eq!(execute(&store, checked).await, 1);
    // The mark is of one attempt, and does not admit the next.
    assert_eq!(execute(&store, unchecked).await, 0);
    add(&store, "old").await;
    assert_eq!(execute(&store, unchecked).await, 1);
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn replicas_start_together_and_hear_each_other() {
    let database = Database::create();
    let stores = join_all((0..6).map(|_| open(&database.address))).await;
    let (sender, mut heard) = tokio::sync::mpsc::unbounded_channel();
    let hear = |notice: Notice| sender.send(format!("{notice:?}")).unwrap();
    let story = async {
        assert_eq!(heard.recv().await.unwrap(), "Listening");
        let id = add(&stores[1], "west").await;
        let lease = claim(&stores[2]).await;
        // A renewal alone is no news.
        stores[2].renew(&lease, None).await.unwrap();
        stores[3].delete(&id, None).await.unwrap();
        for notice in ["Queued", "Changed", "Deleted"] {
            assert_eq!(heard.recv().await.unwrap(), format!("{notice}({id:?})"));
        }
    };
    tokio::select! {
        lost = stores[0].listen(&hear) => panic!("{lost:?}"),
        () = story => {}
    }
}
