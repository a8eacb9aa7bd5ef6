//! One suite for both databases. `cargo test -- --include-ignored` runs it on PostgreSQL too.

/// Makes two tests of each function, which takes the address of an empty database.
macro_rules! on_both {
    ($($test:ident),* $(,)?) => {
        mod sqlite {$(
            #[tokio::test]
            async fn $test() {
                let folder = tempfile::Builder::new().prefix("a b é").tempdir().unwrap();
                super::$test(&format!("sqlite://{}/allot.db", folder.path().display())).await;
            }
        )*}
        mod postgres {$(
            #[tokio::test]
            #[ignore = "needs ALLOT_TEST_POSTGRES"]
            async fn $test() {
                super::$test(&super::Database::create().address).await;
            }
        )*}
    };
}

mod contents;
mod leases;
mod locks;
mod log;
mod releases;
mod upkeep;

use std::time::Duration;

use futures_util::future::join_all;

use super::*;
use crate::formats::audit::{Action, Particulars};
use crate::jobs::job::{Job, Status};
use crate::rules::{Score, Summary};
use crate::testing::{self, postgres::Database};
use crate::zone::{Failure, FailureCode, Proof};

const HOUR: Duration = Duration::from_secs(3600);
/// The store reads only the first byte, which is the version.
const PACKED_ZONE: &[u8] = b"\x01zone";
/// No test fills a queue of this length.
const LONG_QUEUE: u32 = 1000;
const WEBHOOK: &str = "hook";

async fn open(address: &str) -> Store {
    let webhook_targets = vec![WEBHOOK.into()];
    Store::open(address, HOUR, webhook_targets).await.unwrap()
}

fn new_job(zone_name: &str, packed_zone: &[u8]) -> NewJob {
    NewJob {
        zone_name: zone_name.into(),
        name: None,
        parent: None,
        base: None,
        changes: Vec::new(),
        packed_notes: Vec::new(),
        warnings: Vec::new(),
        tables: Vec::new(),
        packed_zone: packed_zone.into(),
        request: None,
        action: Action::Post,
        key_name: None,
        particulars: Particulars::default(),
    }
}

async fn insert(store: &Store, new_job: NewJob) -> Job {
    let Inserted::New(job) = store.insert(&new_job, LONG_QUEUE).await.unwrap() else {
        panic!("no job was made");
    };
    job
}

/// Queues a job, and returns its id.
async fn add(store: &Store, zone_name: &str) -> String {
    insert(store, new_job(zone_name, PACKED_ZONE)).await.id
}

async fn claim(store: &Store) -> Lease {
    store.claim(None).await.unwrap().unwrap()
}

async fn succeed(store: &Store, lease: &Lease, packed_allotment: &[u8]) -> Option<Job> {
    let zone = testing::zone(&testing::example());
    let end = AttemptEnd::Succeeded {
        summary: &Summary::new(&zone, Score::default(), Proof::default()).unwrap(),
        warnings: &[],
        packed_allotment,
        certificate: None,
        particulars: &Particulars::default(),
    };
    store.end(lease, &end).await.unwrap()
}

async fn release(store: &Store, lease: &Lease) -> Option<Job> {
    store.end(lease, &AttemptEnd::Released).await.unwrap()
}

async fn next_delivery(store: &Store) -> Option<Delivery> {
    store.claim_delivery(WEBHOOK, HOUR).await.unwrap()
}

/// Stands for the passing of time, or for another release. Returns the number of rows it gave.
async fn execute(store: &Store, statement: &str) -> usize {
    store.write(store.sql(statement)).await.unwrap().len()
}
