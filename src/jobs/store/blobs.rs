//! A job's packed zone, notes and allotment, and its certificate. They are in parts, so that no row
//! meets the limit on a value's size.

use sqlx::{Result, Row};

use super::Store;
use super::pool::Transaction;

pub const PART_BYTES: usize = 4 << 20;

#[derive(Clone, Copy)]
pub enum Blob {
    Zone,
    /// Most jobs have none.
    Notes,
    Allotment,
    /// A job that failed can have one too.
    Certificate,
}

impl Blob {
    fn name(self) -> &'static str {
        match self {
            Blob::Zone => "zone",
            Blob::Notes => "notes",
            Blob::Allotment => "allotment",
            Blob::Certificate => "certificate",
        }
    }
}

/// The sizes of a job's blobs.
#[derive(Clone, Copy)]
pub struct PackedSizes {
    pub zone: usize,
    pub notes: usize,
}

/// SQL for the size of a blob of the job whose id the expression `job` gives.
pub(super) fn size_of_blob(job: &str, kind: Blob) -> String {
    format!(
        "(SELECT CAST(COALESCE(SUM(length(bytes)), 0) AS BIGINT) FROM blobs
          WHERE job = {job} AND kind = '{}')",
        kind.name()
    )
}

impl Store {
    /// It is 0 if the job has none, or has been deleted.
    pub async fn blob_size(&self, id: &str, kind: Blob) -> Result<usize> {
        let select = self.sql(&format!("SELECT {}", size_of_blob("$1", kind)));
        Ok(self.read_number(select.bind(id)).await? as usize)
    }

    /// `None` if the job has none, or has been deleted. Only one part is in transit at a time.
    pub async fn blob(&self, id: &str, kind: Blob) -> Result<Option<Vec<u8>>> {
        let size = self.blob_size(id, kind).await?;
        let mut bytes = Vec::with_capacity(size);
        for number in 0.. {
            if bytes.len() >= size {
                break;
            }
            let select = self
                .sql("SELECT bytes FROM blobs WHERE job = $1 AND kind = $2 AND part = $3")
                .bind(id)
                .bind(kind.name())
                .bind(number);
            let reading = self.connections.readers.run(select);
            let Some(part) = self.timed(PART_BYTES, reading).await?.pop() else {
                return Ok(None);
            };
            bytes.extend_from_slice(part.try_get("bytes")?);
        }
        Ok((size > 0).then_some(bytes))
    }

    pub(super) async fn write_blob(
        &self,
        transaction: &mut Transaction,
        id: &str,
        kind: Blob,
        bytes: &[u8],
    ) -> Result<()> {
        for (part, number) in bytes.chunks(PART_BYTES).zip(0..) {
            let insert = self
                .sql("INSERT INTO blobs (job, kind, part, bytes) VALUES ($1, $2, $3, $4)")
                .bind(id)
                .bind(kind.name())
                .bind(number)
                .bind(part.to_vec());
            transaction.run(insert).await?;
        }
        Ok(())
    }
}
