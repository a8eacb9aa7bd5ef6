//! Connecting to a server that replicas share, over a network that may go silent, and which may
//! turn into a standby.

use std::io::ErrorKind;
use std::time::Duration;

use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{Connection, Error, PgConnection, PgPool, Result};

use super::migrating::migrate;
use super::primary::{Primary, Server, ServerRole};
use super::{OpenError, address, certificate, session};
use crate::jobs::store::pool::{Pool, Statement};
use crate::jobs::store::{Backend, Connections, PATIENCE, within};

const WRITERS: u32 = 8;
const READERS: u32 = 6;
const POOL_PATIENCE: Duration = Duration::from_secs(5);
const PING_PATIENCE: Duration = Duration::from_secs(2);
/// A connection whose client has left keeps its place until its wait for a lock has ended.
const RELEASE_PATIENCE: Duration = session::LOCK_TIMEOUT.saturating_add(Duration::from_secs(1));
/// A reader that was used within this is not tried first, which would double a lookup's time.
const READER_TRUSTED_FOR: Duration = Duration::from_millis(20);
/// For each server of a list.
const SEEK_PATIENCE: Duration = Duration::from_secs(4);

/// A start waits for a PostgreSQL that is starting too.
const STARTUP_TRIES: u32 = 15;
const STARTUP_PAUSE: Duration = Duration::from_secs(1);
/// The SQLSTATE of a server that is starting up or shutting down.
const CANNOT_CONNECT_NOW: &str = "57P03";

/// The servers that an address lists, and the pools that follow the primary among them.
pub struct Servers {
    all: Vec<PgConnectOptions>,
    pub primary: Primary,
    writers: PgPool,
    readers: PgPool,
}

impl Servers {
    /// With one, a new connection finds wherever its name now leads.
    pub fn are_several(&self) -> bool {
        self.all.len() > 1
    }

    pub async fn seek_primary(&self) {
        if let Ok((primary, _)) = primary_of(&self.all).await {
            self.writers.set_connect_options(primary.clone());
            self.readers.set_connect_options(primary.clone());
        }
    }

    pub fn pool_of_one(&self) -> PgPool {
        pool_of_one(&self.writers.connect_options())
    }

    /// For statements that change their connection's settings, and allow no transaction.
    pub async fn run_and_close(
        &self,
        statements: impl IntoIterator<Item = Statement>,
    ) -> Result<()> {
        let mut connection = self.writers.acquire().await?;
        connection.close_on_drop();
        for statement in statements {
            statement.query().execute(&mut *connection).await?;
        }
        Ok(())
    }
}

/// For one connection that lasts.
fn pool_of_one(server: &PgConnectOptions) -> PgPool {
    PgPoolOptions::new()
        .max_connections(1)
        .max_lifetime(None)
        .idle_timeout(None)
        .connect_lazy_with(server.clone())
}

pub async fn connect(address: &str, lease_duration: Duration) -> Result<Connections, OpenError> {
    let all = address::servers(address)?;
    let (server, mut connection) = first_connection(&all).await?;
    migrate(&mut connection).await?;
    connection.close().await?;
    let primary = Primary::default();
    let pool =
        |purpose| checked_pool(purpose, lease_duration, &primary).connect_lazy_with(server.clone());
    let (writers, readers) = (pool(Use::Writing), pool(Use::Reading));
    Ok(Connections {
        writers: Pool::Postgres(writers.clone()),
        readers: Pool::Postgres(readers.clone()),
        backend: Backend::Postgres(Servers {
            all,
            primary,
            writers,
            readers,
        }),
    })
}

/// One connection with none of a server's limits on time, to a database that is left as it is. It
/// is to the server with the latest jobs, or to a standby if no other answers.
pub async fn connect_for_reading(address: &str) -> Result<Pool, OpenError> {
    let mut best = None;
    let mut failure = Error::PoolClosed;
    for server in address::servers(address)? {
        let asking = async { Server::ask(&mut PgConnection::connect_with(&server).await?).await };
        match within(PATIENCE, asking).await {
            Ok(Server { role, .. }) => {
                if best.as_ref().is_none_or(|(_, other)| role < *other) {
                    best = Some((server, role));
                }
                if role == ServerRole::TakesWrites {
                    break;
                }
            }
            Err(_) if is_refusal(&failure) => {}
            Err(error) => failure = error,
        }
    }
    let (server, role) = best.ok_or_else(|| explained(failure))?;
    if role == ServerRole::Standby {
        let (host, port) = (server.get_host(), server.get_port());
        tracing::warn!(
            host,
            port,
            "reading from a standby, which may lack the latest jobs"
        );
    }
    Ok(Pool::Postgres(pool_of_one(&server)))
}

/// Likewise, to the primary.
pub async fn connect_for_filling(address: &str) -> Result<PgPool, OpenError> {
    let all = address::servers(address)?;
    let (server, connection) = first_connection(&all).await?;
    connection.close().await?;
    Ok(pool_of_one(server))
}

fn explained(error: Error) -> OpenError {
    if let Error::Database(error) = error {
        return OpenError::Refused(error.message().to_owned());
    }
    match certificate::cure(&error.to_string()) {
        Some(cure) => OpenError::Certificate(error, cure),
        None => OpenError::Unreached(error),
    }
}

async fn first_connection(
    all: &[PgConnectOptions],
) -> Result<(&PgConnectOptions, PgConnection), OpenError> {
    let mut tries = 1;
    loop {
        match primary_of(all).await {
            Err(error) if tries < STARTUP_TRIES && may_be_starting(&error) => {
                tracing::warn!(%error, "waiting for the database");
            }
            connected => return connected.map_err(explained),
        }
        tries += 1;
        tokio::time::sleep(STARTUP_PAUSE).await;
    }
}

/// The first that takes writes. Else the error of one that refuses, since waiting will not mend
/// that, or the last one's.
async fn primary_of(all: &[PgConnectOptions]) -> Result<(&PgConnectOptions, PgConnection)> {
    let patience = if all.len() > 1 {
        SEEK_PATIENCE
    } else {
        PATIENCE
    };
    let mut failure = Error::PoolClosed;
    for server in all {
        let connecting = async {
            let mut connection = PgConnection::connect_with(server).await?;
            require(Use::Writing, &mut connection).await?;
            Ok(connection)
        };
        match within(patience, connecting).await {
            Ok(connection) => return Ok((server, connection)),
            Err(_) if is_refusal(&failure) => {}
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

fn is_refusal(error: &Error) -> bool {
    let is_of_certificate = certificate::cure(&error.to_string()).is_some();
    is_of_certificate || (matches!(error, Error::Database(_)) && !may_be_starting(error))
}

fn may_be_starting(error: &Error) -> bool {
    match error {
        Error::Database(error) => error.code().as_deref() == Some(CANNOT_CONNECT_NOW),
        Error::Io(error) => !matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::InvalidData),
        _ => false,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Reading,
    Writing,
}

/// A standby answers pings, so each server is asked what it is. One that is only read-only may
/// still be read, though `/readyz` then fails for want of writes.
async fn require(purpose: Use, connection: &mut PgConnection) -> Result<Server> {
    let worst = match purpose {
        Use::Reading => ServerRole::ReadOnly,
        Use::Writing => ServerRole::TakesWrites,
    };
    let server = within(PING_PATIENCE, Server::ask(connection)).await?;
    if server.role > worst {
        return Err(unfit("the server is a standby, or takes no writes"));
    }
    Ok(server)
}

fn require_current(server: &Server, primary: &Primary) -> Result<()> {
    if primary.has_replaced(&server.id) {
        return Err(unfit("another server has become the primary"));
    }
    Ok(())
}

fn unfit(reason: &str) -> Error {
    std::io::Error::new(ErrorKind::ReadOnlyFilesystem, reason).into()
}

/// The pool's own check has no time limit, so a silent connection would keep its place for good.
fn checked_pool(purpose: Use, lease_duration: Duration, primary: &Primary) -> PgPoolOptions {
    let size = match purpose {
        Use::Reading => READERS,
        Use::Writing => WRITERS,
    };
    let (for_connecting, for_acquiring) = (primary.clone(), primary.clone());
    PgPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(POOL_PATIENCE)
        .test_before_acquire(false)
        .after_connect(move |connection, _| {
            let primary = for_connecting.clone();
            Box::pin(async move {
                let server = require(purpose, connection).await?;
                if purpose == Use::Writing {
                    primary.note(&server.id);
                }
                require_current(&server, &primary)?;
                session::set_up(connection, lease_duration).await
            })
        })
        .before_acquire(move |connection, state| {
            let primary = for_acquiring.clone();
            Box::pin(async move {
                let is_busy_reader =
                    purpose == Use::Reading && state.idle_for <= READER_TRUSTED_FOR;
                if !is_busy_reader || primary.is_new() {
                    require_current(&require(purpose, connection).await?, &primary)?;
                }
                Ok(true)
            })
        })
        .after_release(|connection, _| {
            Box::pin(async move {
                within(RELEASE_PATIENCE, connection.ping()).await?;
                Ok(true)
            })
        })
}
