//! A job's packed zone, notes and allotment, in parts, so that no row meets the limit on a
//! value's size.

use futures_util::TryStreamExt;
use sqlx::{AnyConnection, Result, Row};

use super::Store;

pub const PART_BYTES: usize = 4 << 20;

#[derive(Clone, Copy)]
pub enum Blob {
    Zone,
    /// Most jobs have none.
    Notes,
    Allotment,
}

impl Blob {
    fn name(self) -> &'static str {
        match self {
            Blob::Zone => "zone",
            Blob::Notes => "notes",
            Blob::Allotment => "allotment",
        }
    }
}

impl Store {
    /// `None` if the job has none, or has been deleted.
    pub async fn blob(&self, id: &str, kind: Blob) -> Result<Option<Vec<u8>>> {
        let mut parts = self
            .sql("SELECT bytes FROM blobs WHERE job = $1 AND kind = $2 ORDER BY part")
            .bind(id)
            .bind(kind.name())
            .fetch(&self.connections.readers);
        let mut bytes = Vec::new();
        while let Some(part) = self.timed(PART_BYTES, parts.try_next()).await? {
            bytes.extend_from_slice(part.try_get("bytes")?);
        }
        if bytes.is_empty() {
            return Ok(None);
        }
        Ok(Some(bytes))
    }

    pub(super) async fn write_blob(
        &self,
        transaction: &mut AnyConnection,
        id: &str,
        kind: Blob,
        bytes: &[u8],
    ) -> Result<()> {
        for (number, part) in bytes.chunks(PART_BYTES).enumerate() {
            self.sql("INSERT INTO blobs (job, kind, part, bytes) VALUES ($1, $2, $3, $4)")
                .bind(id)
                .bind(kind.name())
                .bind(number as i64)
                .bind(part)
                .execute(&mut *transaction)
                .await?;
        }
        Ok(())
    }
}
