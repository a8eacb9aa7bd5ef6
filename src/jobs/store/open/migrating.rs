//! Bringing a PostgreSQL database up to date while others use it.

use std::time::Duration;

use sqlx::migrate::MigrateError;
use sqlx::{PgConnection, Row};

use super::OpenError;
use crate::jobs::store::migrations;

/// Every statement on a table queues behind a migration that waits for it, so that wait is short.
/// The migration itself may take any time.
const WAIT_BRIEFLY: &str = "SET lock_timeout = '1s'; SET statement_timeout = 0;
                            SET default_transaction_isolation = 'read committed'";
const PAUSE: Duration = Duration::from_secs(3);
/// The SQLSTATE of a wait that `lock_timeout` has ended.
const LOCK_NOT_AVAILABLE: &str = "55P03";
/// `SQL_ASCII` stores any bytes as they come.
const WHOLE_ENCODINGS: [&str; 2] = ["UTF8", "SQL_ASCII"];

/// The migrator holds an advisory lock, so replicas that start together take turns.
pub async fn migrate(connection: &mut PgConnection) -> Result<(), OpenError> {
    check_encoding(connection).await?;
    execute(connection, WAIT_BRIEFLY).await?;
    loop {
        match migrations::postgres().run(&mut *connection).await {
            Err(error) if has_met_a_lock(&error) => {}
            ended => {
                ended?;
                return execute(connection, "RESET lock_timeout").await;
            }
        }
        tracing::warn!("the migration waits for a lock, as of a backup or of another migration");
        // A migrator that fails keeps its own lock, and no replica could start meanwhile.
        execute(connection, "SELECT pg_advisory_unlock_all()").await?;
        tokio::time::sleep(PAUSE).await;
    }
}

async fn execute(connection: &mut PgConnection, script: &'static str) -> Result<(), OpenError> {
    sqlx::raw_sql(script).execute(connection).await?;
    Ok(())
}

fn has_met_a_lock(error: &MigrateError) -> bool {
    let (MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _)) = error else {
        return false;
    };
    let code = cause.as_database_error().and_then(|error| error.code());
    code.as_deref() == Some(LOCK_NOT_AVAILABLE)
}

/// A store that already exists must still open.
async fn check_encoding(connection: &mut PgConnection) -> Result<(), OpenError> {
    let select = "SELECT current_setting('server_encoding'), to_regclass('jobs') IS NOT NULL";
    let row = sqlx::raw_sql(select).fetch_one(connection).await?;
    let (encoding, is_in_use): (String, bool) = (row.try_get(0)?, row.try_get(1)?);
    if WHOLE_ENCODINGS.contains(&encoding.as_str()) {
        return Ok(());
    }
    if !is_in_use {
        return Err(OpenError::Encoding(encoding));
    }
    tracing::warn!(
        encoding,
        "the database cannot hold every name; move it to one in UTF8 with allot copy"
    );
    Ok(())
}
