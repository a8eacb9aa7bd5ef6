//! Errors that say nothing against a statement, which may well succeed later.

use sqlx::Error;
use sqlx::sqlite::SqliteError;

/// How the SQLSTATE starts: a lost connection, a transaction that is read-only or was idle for too
/// long, a deadlock, a want of disk or memory, a lock, and a timeout or a shutdown.
const POSTGRES_STATES: [&str; 7] = ["08", "25006", "25P03", "40", "53", "55", "57"];
/// `BUSY`, `LOCKED`, `NOMEM` and `FULL`, with all their extended codes.
const SQLITE_CODES: [u32; 4] = [5, 6, 7, 13];
const SQLITE_PRIMARY_MASK: u32 = 0xff;
/// A full disk can also give this.
const SQLITE_IOERR_WRITE: u32 = 778;

pub fn is_passing(error: &Error) -> bool {
    let Error::Database(error) = error else {
        return matches!(error, Error::Io(_) | Error::Tls(_) | Error::PoolTimedOut);
    };
    let code = error.code().unwrap_or_default();
    if error.try_downcast_ref::<SqliteError>().is_none() {
        return POSTGRES_STATES.iter().any(|start| code.starts_with(start));
    }
    let code: u32 = code.parse().unwrap_or_default();
    code == SQLITE_IOERR_WRITE || SQLITE_CODES.contains(&(code & SQLITE_PRIMARY_MASK))
}
