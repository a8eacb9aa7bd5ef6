//! Statements that run on either database.
//!
//! sqlx's own `AnyPool` takes only an address. With it, allot could neither leave out the startup
//! parameter that PgBouncer refuses, nor turn to another server after a failover.

use sqlx::any::AnyRow;
use sqlx::{AssertSqlSafe, Database, Encode, PgPool, Postgres, Result, Sqlite, SqlitePool, Type};

#[derive(Clone)]
pub enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
}

/// It is rolled back unless it is committed.
pub enum Transaction {
    Sqlite(sqlx::Transaction<'static, Sqlite>),
    Postgres(sqlx::Transaction<'static, Postgres>),
}

/// Text of ours, with `$1`, `$2` and so on for its values.
pub struct Statement {
    text: String,
    values: Vec<Value>,
}

/// All that a column holds.
pub enum Value {
    Text(Option<String>),
    Number(i64),
    Bytes(Vec<u8>),
}

impl From<Option<String>> for Value {
    fn from(text: Option<String>) -> Self {
        Self::Text(text)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(Some(text))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<Vec<u8>> for Value {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Bytes(bytes)
    }
}

impl Statement {
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            values: Vec::new(),
        }
    }

    pub fn bind(mut self, value: impl Into<Value>) -> Self {
        self.values.push(value.into());
        self
    }

    pub fn query<Db: Database>(self) -> sqlx::query::Query<'static, Db, Db::Arguments>
    where
        Option<String>: Encode<'static, Db> + Type<Db>,
        i64: Encode<'static, Db> + Type<Db>,
        Vec<u8>: Encode<'static, Db> + Type<Db>,
    {
        let mut query = sqlx::query(AssertSqlSafe(self.text));
        for value in self.values {
            query = match value {
                Value::Text(text) => query.bind(text),
                Value::Number(number) => query.bind(number),
                Value::Bytes(bytes) => query.bind(bytes),
            };
        }
        query
    }
}

/// `($3, $4), ($5, $6)`, for `rows` rows of `width` values after `skipped` others.
pub fn placeholders(skipped: usize, rows: usize, width: usize) -> String {
    let row = |row: usize| {
        let first = skipped + row * width + 1;
        let numbers = (first..first + width).map(|number| format!("${number}"));
        format!("({})", Vec::from_iter(numbers).join(", "))
    };
    Vec::from_iter((0..rows).map(row)).join(", ")
}

fn as_any<Row>(rows: Vec<Row>) -> Result<Vec<AnyRow>>
where
    AnyRow: for<'r> TryFrom<&'r Row, Error = sqlx::Error>,
{
    rows.into_iter().map(|row| AnyRow::try_from(&row)).collect()
}

impl Pool {
    pub async fn run(&self, statement: Statement) -> Result<Vec<AnyRow>> {
        match self {
            Self::Sqlite(pool) => as_any(statement.query().fetch_all(pool).await?),
            Self::Postgres(pool) => as_any(statement.query().fetch_all(pool).await?),
        }
    }

    /// Several statements with no values, on one connection.
    pub async fn run_script(&self, script: &'static str) -> Result<Vec<AnyRow>> {
        match self {
            Self::Sqlite(pool) => as_any(sqlx::raw_sql(script).fetch_all(pool).await?),
            Self::Postgres(pool) => as_any(sqlx::raw_sql(script).fetch_all(pool).await?),
        }
    }

    pub async fn begin(&self) -> Result<Transaction> {
        Ok(match self {
            Self::Sqlite(pool) => Transaction::Sqlite(pool.begin().await?),
            Self::Postgres(pool) => Transaction::Postgres(pool.begin().await?),
        })
    }

    pub async fn close(&self) {
        match self {
            Self::Sqlite(pool) => pool.close().await,
            Self::Postgres(pool) => pool.close().await,
        }
    }
}

impl Transaction {
    pub async fn run(&mut self, statement: Statement) -> Result<Vec<AnyRow>> {
        match self {
            Self::Sqlite(open) => as_any(statement.query().fetch_all(&mut **open).await?),
            Self::Postgres(open) => as_any(statement.query().fetch_all(&mut **open).await?),
        }
    }

    pub async fn commit(self) -> Result<()> {
        match self {
            Self::Sqlite(open) => open.commit().await,
            Self::Postgres(open) => open.commit().await,
        }
    }
}
