//! PostgreSQL while someone else holds a lock, or has changed its defaults.

use sqlx::{AssertSqlSafe, Connection, PgConnection, Row};

use super::*;

const WAITING: &str = "SELECT COUNT(*) FROM pg_stat_activity
                       WHERE datname = current_database() AND wait_event_type = 'Lock'";

async fn run(connection: &mut PgConnection, script: &str) {
    let script = sqlx::raw_sql(AssertSqlSafe(script));
    script.execute(connection).await.unwrap();
}

/// A connection that has run `script`, and so holds its locks.
async fn outsider(database: &Database, script: &str) -> PgConnection {
    let mut connection = PgConnection::connect(&database.address).await.unwrap();
    run(&mut connection, script).await;
    connection
}

async fn waiting_statements(database: &Database) -> i64 {
    let mut connection = PgConnection::connect(&database.address).await.unwrap();
    let row = sqlx::raw_sql(WAITING).fetch_one(&mut connection).await;
    row.unwrap().get(0)
}

async fn until_one_waits(database: &Database) {
    while waiting_statements(database).await == 0 {
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn a_statement_that_fails_at_a_lock_does_not_stay_in_the_server() {
    let database = Database::create();
    let store = open(&database.address).await;
    let _lock = outsider(&database, "BEGIN; LOCK jobs").await;
    let error = store.count(Status::Queued).await.unwrap_err();
    assert!(error.as_database_error().is_some() && is_passing(&error));
    assert_eq!(waiting_statements(&database).await, 0);
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn a_claim_that_is_given_up_takes_no_job_later() {
    let database = Database::create();
    let store = open(&database.address).await;
    let id = add(&store, "west").await;
    let mut lock = outsider(&database, "BEGIN; LOCK blobs").await;
    tokio::select! {
        _ = store.claim(None) => panic!("the claim got past the lock"),
        () = until_one_waits(&database) => {}
    }
    // The second lock is had only once the claim's transaction has ended.
    run(&mut lock, "COMMIT; BEGIN; LOCK jobs; COMMIT").await;
    let lease = claim(&store).await;
    assert_eq!((lease.job.id, lease.attempt), (id, 1));
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn a_migration_behind_a_backup_lets_others_read_and_ends_after_it() {
    let database = Database::create();
    let mut backup = outsider(&database, "").await;
    let first_release = migrations::postgres().run_to(1, &mut backup).await;
    first_release.unwrap();
    run(&mut backup, "BEGIN; LOCK jobs IN ACCESS SHARE MODE").await;
    let others = async {
        until_one_waits(&database).await;
        // Only a migration that holds its place in the lock's queue could make this time out.
        outsider(&database, "SET lock_timeout = '60s'; SELECT 1 FROM jobs").await;
        run(&mut backup, "COMMIT").await;
    };
    let (store, ()) = tokio::join!(open(&database.address), others);
    add(&store, "west").await;
    assert_eq!(store.count(Status::Queued).await.unwrap(), 1);
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn posts_side_by_side_succeed_where_the_default_is_serializable() {
    let database = Database::create();
    let strict = "DO $$ BEGIN EXECUTE format(
                      'ALTER DATABASE %I SET default_transaction_isolation = serializable',
                      current_database());
                  END $$";
    outsider(&database, strict).await;
    let store = open(&database.address).await;
    let zone_names = Vec::from_iter((0..40).map(|number| format!("zone-{number}")));
    join_all(zone_names.iter().map(|zone_name| add(&store, zone_name))).await;
    assert_eq!(store.count(Status::Queued).await.unwrap(), 40);
}

#[tokio::test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
async fn a_refusal_is_told_though_a_later_server_is_down() {
    let database = Database::create();
    let server = &crate::jobs::store::open::address::servers(&database.address).unwrap()[0];
    let host = server
        .get_socket()
        .map(|folder| folder.display().to_string());
    let host = host.unwrap_or(server.get_host().into());
    let nobody_listens = tempfile::tempdir().unwrap();
    let hosts = format!("{host},{}", nobody_listens.path().display());
    let address = format!("{}&host={hosts}&user=stranger", database.address);
    let opened = Store::open(&address, HOUR, Vec::new()).await;
    assert!(matches!(opened, Err(OpenError::Refused(words)) if words.contains("stranger")));
}
