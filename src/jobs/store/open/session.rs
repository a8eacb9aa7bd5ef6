//! What each connection to PostgreSQL asks of the server.
//!
//! A backend does not notice a closed socket while it waits or works. So the server must give a
//! statement up before allot does, or each one that allot drops would keep a connection.

use std::time::Duration;

use sqlx::{AssertSqlSafe, Error, PgConnection, Result};

use crate::jobs::store::PATIENCE;

pub const LOCK_TIMEOUT: Duration = Duration::from_secs(4);
/// How long before allot's own patience ends the server's does.
const LEAD: Duration = Duration::from_secs(1);

/// PostgreSQL has it from version 14, and only on some systems.
const WATCH_THE_CLIENT: &str = "SELECT set_config(name, '1s', false) FROM pg_settings
                                WHERE name = 'client_connection_check_interval'";

/// For statements that allot waits for this long, in milliseconds.
pub fn statement_timeout(patience: Duration) -> u128 {
    patience.saturating_sub(LEAD).as_millis()
}

pub async fn set_up(connection: &mut PgConnection, lease_duration: Duration) -> Result<()> {
    // A replica that is paused or cut off within a transaction must not hold its locks for long.
    let max_silence = lease_duration.max(PATIENCE).as_millis();
    let lock_timeout = LOCK_TIMEOUT.as_millis();
    let statement_timeout = statement_timeout(PATIENCE);
    let settings = format!(
        "SET idle_in_transaction_session_timeout = {max_silence};
         SET tcp_user_timeout = {max_silence};
         SET tcp_keepalives_idle = 10;
         SET tcp_keepalives_interval = 5;
         SET lock_timeout = {lock_timeout};
         SET statement_timeout = {statement_timeout};
         SET default_transaction_isolation = 'read committed';
         SET jit = off;
         SELECT set_config('synchronous_commit', 'on', false)
         WHERE current_setting('synchronous_commit') = 'off'"
    );
    let settings = sqlx::raw_sql(AssertSqlSafe(settings));
    settings.execute(&mut *connection).await?;
    match sqlx::raw_sql(WATCH_THE_CLIENT).execute(connection).await {
        Ok(_) | Err(Error::Database(_)) => Ok(()),
        Err(error) => Err(error),
    }
}
