//! What other replicas have changed, as PostgreSQL announces it.

use std::time::Duration;

use sqlx::Result;
use sqlx::postgres::PgListener;

use super::{Backend, Servers, Store};

/// After this much silence the connection is tried, since a dead one is silent too.
const MAX_SILENCE: Duration = Duration::from_secs(15);

/// What has happened, and the id of the job that it happened to.
#[derive(Debug, PartialEq)]
pub enum Notice<'a> {
    /// From here on, nothing is missed.
    Listening,
    Queued(&'a str),
    Changed(&'a str),
    Deleted(&'a str),
    /// Some job has come into force, or gone out of it.
    Published,
}

impl<'a> Notice<'a> {
    /// From what the triggers send.
    fn parse(payload: &'a str) -> Option<Self> {
        let (status, id) = payload.split_once(' ')?;
        Some(match status {
            "queued" => Notice::Queued(id),
            "deleted" => Notice::Deleted(id),
            "published" => Notice::Published,
            _ => Notice::Changed(id),
        })
    }
}

impl Store {
    /// Passes on notices until the connection is lost, or another server has become the primary. A
    /// store that is not shared has none.
    pub async fn listen(&self, hear: &(dyn Fn(Notice) + Sync)) -> Result<()> {
        let Backend::Postgres(servers) = &self.connections.backend else {
            return std::future::pending().await;
        };
        tokio::select! {
            () = servers.primary.change() => Ok(()),
            lost = self.listen_to(servers, hear) => lost,
        }
    }

    async fn listen_to(&self, servers: &Servers, hear: &(dyn Fn(Notice) + Sync)) -> Result<()> {
        let pool = servers.pool_of_one();
        let mut listener = self.timed(0, PgListener::connect_with(&pool)).await?;
        listener.eager_reconnect(false);
        self.timed(0, listener.listen("allot_jobs")).await?;
        hear(Notice::Listening);
        loop {
            let Ok(heard) = tokio::time::timeout(MAX_SILENCE, listener.try_recv()).await else {
                let ping = sqlx::raw_sql("SELECT 1").execute(&mut listener);
                self.timed(0, ping).await?;
                continue;
            };
            let Some(notification) = heard? else {
                return Ok(());
            };
            if let Some(notice) = Notice::parse(notification.payload()) {
                hear(notice);
            }
        }
    }
}
