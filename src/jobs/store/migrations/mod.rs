//! The schema of each database, as the steps that made it. A step that has landed never changes.
//!
//! They are listed by hand, because sqlx's macro would have sqlx compiled a second time.

use sqlx::SqlSafeStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

pub fn sqlite() -> Migrator {
    Migrator::with_migrations(vec![
        step(1, "jobs", include_str!("sqlite/0001_jobs.sql")),
        step(2, "tables", include_str!("sqlite/0002_tables.sql")),
        step(3, "leases", include_str!("sqlite/0003_leases.sql")),
        step(
            4,
            "packed version",
            include_str!("sqlite/0004_packed_version.sql"),
        ),
        step(
            5,
            "publications",
            include_str!("sqlite/0005_publications.sql"),
        ),
        step(6, "answers", include_str!("sqlite/0006_answers.sql")),
        step(7, "stages", include_str!("sqlite/0007_stages.sql")),
        step(8, "log", include_str!("sqlite/0008_log.sql")),
    ])
}

pub fn postgres() -> Migrator {
    Migrator::with_migrations(vec![
        step(1, "jobs", include_str!("postgres/0001_jobs.sql")),
        step(
            2,
            "packed version",
            include_str!("postgres/0002_packed_version.sql"),
        ),
        step(
            3,
            "publications",
            include_str!("postgres/0003_publications.sql"),
        ),
        step(4, "answers", include_str!("postgres/0004_answers.sql")),
        step(5, "stages", include_str!("postgres/0005_stages.sql")),
        step(6, "log", include_str!("postgres/0006_log.sql")),
    ])
}

fn step(version: i64, description: &'static str, sql: &'static str) -> Migration {
    let outside_transaction = false;
    Migration::new(
        version,
        description.into(),
        MigrationType::Simple,
        sql.into_sql_str(),
        outside_transaction,
    )
}
