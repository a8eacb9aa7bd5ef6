//! Copying a store, as it is at one moment, into an empty one of either kind.
//!
//! Columns are copied by their names. So a store of an earlier release can be the source, and a new
//! column needs nothing here.

use std::path::{Path, PathBuf};

use sqlx::any::AnyRow;
use sqlx::{Column, Row, ValueRef};

use super::migrations;
use super::open::{OpenError, is_postgres, migrating, postgres, sqlite};
use super::pool::{Pool, Statement, Transaction, Value, placeholders};

/// Rows are read and written about this many bytes at a time.
const BATCH_BYTES: i64 = 4 << 20;
const MAX_BATCH_ROWS: i64 = 500;
/// A job's number, which the target gives anew in the same order.
const RENUMBERED_COLUMN: &str = "seq";
const POSTGRES_TABLES: &str = "SELECT CAST(tablename AS TEXT) FROM pg_tables
                               WHERE schemaname = ANY (current_schemas(false))";
const SQLITE_TABLES: &str = "SELECT name FROM sqlite_schema";

#[derive(Debug, thiserror::Error)]
pub enum CopyError {
    #[error("--from: {0}")]
    Source(OpenError),
    #[error("--to: {0}")]
    Target(OpenError),
    #[error("--from: {0} cannot be read: {1}. Name the store's file, as in sqlite://allot.db.")]
    NoFile(PathBuf, std::io::Error),
    #[error("--from holds no store of allot's. Check its address.")]
    NoStore,
    #[error("--to is not empty. Give a file that does not exist, or a database with no jobs.")]
    NotEmpty,
    #[error("The copy failed, and none of it was kept: {0}.")]
    Failed(#[from] sqlx::Error),
}

/// Returns how many jobs it copied. Those that were running are queued in the copy.
pub async fn copy_store(from: &str, to: &str) -> Result<u64, CopyError> {
    let mut source = Source::open(from).await?;
    if is_postgres(to) {
        copy_to_server(&mut source, to).await
    } else {
        copy_to_file(&mut source, to).await
    }
}

async fn copy_to_server(source: &mut Source, to: &str) -> Result<u64, CopyError> {
    let server = postgres::connect_for_filling(to).await;
    let server = server.map_err(CopyError::Target)?;
    let target = Pool::Postgres(server.clone());
    // It may be the store of an earlier release, which could not open it after a migration.
    require_empty(&mut target.begin().await?).await?;
    let migrated = migrating::migrate(&mut *server.acquire().await?).await;
    migrated.map_err(CopyError::Target)?;
    fill(source, &target).await
}

async fn copy_to_file(source: &mut Source, to: &str) -> Result<u64, CopyError> {
    let path = sqlite::path_of(to).map_err(CopyError::Target)?;
    // SQLite would apply a log that is left over to the new file.
    let mut log = path.clone().into_os_string();
    log.push("-wal");
    if path.exists() || Path::new(&log).exists() {
        return Err(CopyError::NotEmpty);
    }
    let unwritable = |error: std::io::Error| CopyError::Target(error.into());
    let folder = path.parent().unwrap_or(Path::new("."));
    // A folder of its own, so that SQLite's journals go with it however the copy ends.
    let staging = tempfile::Builder::new()
        .prefix(".allot-")
        .tempdir_in(folder);
    let staging = staging.map_err(unwritable)?;
    // It gets its name once it is whole, and only its owner may read it.
    let staged = tempfile::NamedTempFile::new_in(&staging);
    let staged = staged.map_err(unwritable)?.into_temp_path();
    let target = sqlite::connect_for_filling(&staged).await;
    let target = target.map_err(CopyError::Target)?;
    let filled = fill_file(source, &target).await;
    target.close().await;
    let jobs = filled?;
    let named = staged.persist_noclobber(&path);
    named.map_err(|failure| unwritable(failure.error))?;
    let listing = std::fs::File::open(folder).and_then(|folder| folder.sync_all());
    listing.map_err(unwritable)?;
    Ok(jobs)
}

/// With no log, the file is written once, and is whole by itself.
async fn fill_file(source: &mut Source, target: &Pool) -> Result<u64, CopyError> {
    target.run_script("PRAGMA journal_mode = DELETE").await?;
    fill(source, target).await
}

/// One snapshot of a store.
struct Source {
    snapshot: Transaction,
    tables: Vec<String>,
}

impl Source {
    async fn open(address: &str) -> Result<Self, CopyError> {
        let (pool, migrator) = if is_postgres(address) {
            let pool = postgres::connect_for_reading(address).await;
            (pool, migrations::postgres())
        } else {
            let path = sqlite::path_of(address).map_err(CopyError::Source)?;
            // SQLite's own error names neither the file nor the reason.
            if let Err(error) = std::fs::File::open(&path) {
                return Err(CopyError::NoFile(path, error));
            }
            (
                sqlite::connect_for_reading(&path).await,
                migrations::sqlite(),
            )
        };
        let mut snapshot = pool.map_err(CopyError::Source)?.begin().await?;
        if is_postgres(address) {
            let frozen = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY";
            snapshot.run(Statement::new(frozen)).await?;
        }
        let tables = tables(&mut snapshot).await?;
        let mut source = Self { snapshot, tables };
        if !source.has("jobs") || !source.has("_sqlx_migrations") {
            return Err(CopyError::NoStore);
        }
        let steps = source.rows("SELECT version FROM _sqlx_migrations").await?;
        if steps.len() > migrator.iter().count() {
            return Err(CopyError::Source(OpenError::Newer));
        }
        Ok(source)
    }

    fn has(&self, table: &str) -> bool {
        self.tables.iter().any(|name| name == table)
    }

    async fn rows(&mut self, select: &str) -> sqlx::Result<Vec<AnyRow>> {
        self.snapshot.run(Statement::new(select)).await
    }
}

async fn tables(store: &mut Transaction) -> sqlx::Result<Vec<String>> {
    let listing = match store {
        Transaction::Sqlite(_) => SQLITE_TABLES,
        Transaction::Postgres(_) => POSTGRES_TABLES,
    };
    let rows = store.run(Statement::new(listing)).await?;
    rows.iter().map(|row| row.try_get(0)).collect()
}

/// The target may be of any release, or have no tables yet.
async fn require_empty(target: &mut Transaction) -> Result<(), CopyError> {
    let mut tables = tables(target).await?;
    tables.retain(|table| ["jobs", "publications", "log_entries"].contains(&table.as_str()));
    for table in tables {
        let any_row = Statement::new(format!("SELECT 1 FROM {table} LIMIT 1"));
        if !target.run(any_row).await?.is_empty() {
            return Err(CopyError::NotEmpty);
        }
    }
    Ok(())
}

async fn fill(source: &mut Source, target: &Pool) -> Result<u64, CopyError> {
    let mut copy = target.begin().await?;
    if let Pool::Postgres(_) = target {
        // A server that is already running on it must add no job meanwhile.
        copy.run(Statement::new("LOCK jobs IN EXCLUSIVE MODE"))
            .await?;
    }
    require_empty(&mut copy).await?;
    let jobs = source.rows("SELECT id FROM jobs ORDER BY seq").await?;
    for job in &jobs {
        let id: &str = job.try_get("id")?;
        let select = Statement::new("SELECT * FROM jobs WHERE id = $1").bind(id);
        insert(&mut copy, "jobs", &source.snapshot.run(select).await?).await?;
        copy_blobs(source, &mut copy, id).await?;
    }
    for table in ["publications", "deliveries", "log_entries"] {
        if source.has(table) {
            for row in source.rows(&format!("SELECT * FROM {table}")).await? {
                insert(&mut copy, table, &[row]).await?;
            }
        }
    }
    let requeue = "UPDATE jobs SET status = 'queued', started_at = NULL WHERE status = 'running'";
    copy.run(Statement::new(requeue)).await?;
    copy.commit().await?;
    Ok(jobs.len() as u64)
}

async fn copy_blobs(source: &mut Source, copy: &mut Transaction, id: &str) -> sqlx::Result<()> {
    let kinds = Statement::new(
        "SELECT kind, MAX(part) AS last, CAST(MAX(length(bytes)) AS BIGINT) AS largest
         FROM blobs WHERE job = $1 GROUP BY kind",
    );
    for kind in source.snapshot.run(kinds.bind(id)).await? {
        let largest = kind.try_get::<i64, _>("largest")?.max(1);
        let rows = (BATCH_BYTES / largest).clamp(1, MAX_BATCH_ROWS);
        for first in (0..=kind.try_get("last")?).step_by(rows as usize) {
            let select = Statement::new(
                "SELECT * FROM blobs WHERE job = $1 AND kind = $2 AND part >= $3 AND part < $4",
            );
            let select = select
                .bind(id)
                .bind(kind.try_get::<&str, _>("kind")?)
                .bind(first)
                .bind(first + rows);
            insert(copy, "blobs", &source.snapshot.run(select).await?).await?;
        }
    }
    Ok(())
}

/// A column that is NULL in the first row is left out, and must be NULL in all of them.
async fn insert(copy: &mut Transaction, table: &str, rows: &[AnyRow]) -> sqlx::Result<()> {
    let Some(first) = rows.first() else {
        return Ok(());
    };
    let mut columns = Vec::new();
    for name in first.columns().iter().map(Column::name) {
        if name != RENUMBERED_COLUMN && !first.try_get_raw(name)?.is_null() {
            columns.push(name);
        }
    }
    let quoted = columns
        .iter()
        .map(|name| format!("\"{}\"", name.replace('"', "\"\"")));
    let mut statement = Statement::new(format!(
        "INSERT INTO {table} ({}) VALUES {}",
        Vec::from_iter(quoted).join(", "),
        placeholders(0, rows.len(), columns.len())
    ));
    for row in rows {
        for column in &columns {
            statement = statement.bind(value_of(row, column)?);
        }
    }
    copy.run(statement).await?;
    Ok(())
}

fn value_of(row: &AnyRow, column: &str) -> sqlx::Result<Value> {
    if let Ok(number) = row.try_get(column) {
        return Ok(Value::Number(number));
    }
    if let Ok(text) = row.try_get(column) {
        return Ok(Value::Text(Some(text)));
    }
    row.try_get(column).map(Value::Bytes)
}
