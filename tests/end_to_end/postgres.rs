//! A database of its own for each test, on the server that `ALLOT_TEST_POSTGRES` names.
//!
//! The unit tests use this too.

use sqlx::{AssertSqlSafe, Connection, PgConnection};

/// It is dropped from the server when this is dropped.
pub struct Database {
    pub address: String,
    server: String,
    name: String,
}

/// On a thread of its own, so that it can be called from within a runtime and from outside one.
pub fn execute(address: &str, statements: &str) {
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let runtime = tokio::runtime::Builder::new_current_thread()
                .enable_all()
                .build()
                .unwrap();
            runtime.block_on(connect_and_execute(address, statements));
        });
    });
}

async fn connect_and_execute(address: &str, statements: &str) {
    let mut connection = PgConnection::connect(address).await.unwrap();
    let statements = sqlx::raw_sql(AssertSqlSafe(statements));
    statements.execute(&mut connection).await.unwrap();
}

impl Database {
    pub fn create() -> Self {
        Self::in_encoding("UTF8")
    }

    pub fn in_encoding(encoding: &str) -> Self {
        let server = std::env::var("ALLOT_TEST_POSTGRES")
            .expect("ALLOT_TEST_POSTGRES=postgres://USER@HOST/NAME");
        let name = format!("allot_test_{}", uuid::Uuid::now_v7().simple());
        let settings = format!("ENCODING {encoding} LOCALE 'C' TEMPLATE template0");
        execute(&server, &format!("CREATE DATABASE {name} {settings}"));
        let joint = if server.contains('?') { '&' } else { '?' };
        Self {
            address: format!("{server}{joint}dbname={name}"),
            server,
            name,
        }
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        let statement = format!("DROP DATABASE {} WITH (FORCE)", self.name);
        execute(&self.server, &statement);
    }
}
