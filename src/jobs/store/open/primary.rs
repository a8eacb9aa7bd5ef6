//! Which server is the primary. After a planned switchover the former one may stay up and only
//! refuse writes, so a connection that reads cannot tell by itself that it is left behind.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use sqlx::{PgConnection, Result, Row};
use tokio::sync::watch;

/// It is longer than any statement keeps a connection.
const SETTLING: Duration = Duration::from_secs(60);

/// From the best to read from to the worst.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum ServerRole {
    TakesWrites,
    /// As some primaries are when their disk fills.
    ReadOnly,
    /// It may not have the latest jobs.
    Standby,
}

/// What a server says of itself.
pub struct Server {
    /// The moment of its start, which tells it from another behind the same address.
    pub id: String,
    pub role: ServerRole,
}

impl Server {
    pub async fn ask(connection: &mut PgConnection) -> Result<Self> {
        let select = "SELECT CAST(EXTRACT(EPOCH FROM pg_postmaster_start_time()) AS TEXT) AS id,
                             pg_is_in_recovery() AS is_standby,
                             current_setting('transaction_read_only') = 'on' AS is_read_only";
        let row = sqlx::raw_sql(select).fetch_one(connection).await?;
        let role = if row.try_get("is_standby")? {
            ServerRole::Standby
        } else if row.try_get("is_read_only")? {
            ServerRole::ReadOnly
        } else {
            ServerRole::TakesWrites
        };
        let id = row.try_get("id")?;
        Ok(Self { id, role })
    }
}

/// The server that new connections for writing have found last.
#[derive(Clone, Default)]
pub struct Primary(watch::Sender<Succession>);

#[derive(Default)]
struct Succession {
    current: Option<String>,
    former: HashSet<String>,
    last_change: Option<Instant>,
}

impl Primary {
    pub fn note(&self, id: &str) {
        self.0.send_if_modified(|succession| {
            let before = succession.current.replace(id.to_owned());
            let Some(replaced) = before.filter(|before| before != id) else {
                return false;
            };
            succession.former.remove(id);
            succession.former.insert(replaced);
            succession.last_change = Some(Instant::now());
            true
        });
    }

    pub fn has_replaced(&self, id: &str) -> bool {
        self.0.borrow().former.contains(id)
    }

    /// Whether some connections may still be to the former one.
    pub fn is_new(&self) -> bool {
        let last_change = self.0.borrow().last_change;
        last_change.is_some_and(|moment| moment.elapsed() < SETTLING)
    }

    /// Ends at the first change after this call.
    pub fn change(&self) -> impl Future<Output = ()> + use<> {
        let mut changes = self.0.subscribe();
        async move { _ = changes.changed().await }
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn a_server_is_replaced_until_writers_come_back_to_it() {
        let primary = Primary::default();
        let mut change = Box::pin(primary.change());
        primary.note("a");
        primary.note("a");
        assert!(!primary.is_new() && (&mut change).now_or_never().is_none());

        primary.note("b");
        assert!(change.now_or_never().is_some());
        assert!(primary.has_replaced("a") && !primary.has_replaced("b"));

        primary.note("a");
        assert!(primary.has_replaced("b") && !primary.has_replaced("a"));
    }
}
