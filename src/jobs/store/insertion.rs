//! Adding a job to the queue, once for each idempotency key.

use sqlx::{Result, Row};
use uuid::Uuid;

use super::Store;
use super::blobs::Blob;
use super::columns::{read_first_job, read_job, to_json};
use super::log::Deed;
use crate::draft::TableReading;
use crate::formats::audit::{Action, Particulars};
use crate::formats::packed::version_of;
use crate::jobs::job::Job;
use crate::jobs::stored::Stored;
use crate::zone::{Change, Warning};

pub struct NewJob {
    pub zone_name: String,
    pub name: Option<String>,
    pub parent: Option<String>,
    pub base: Option<String>,
    pub changes: Vec<Stored<Change>>,
    pub warnings: Vec<Stored<Warning>>,
    pub tables: Vec<Stored<TableReading>>,
    pub packed_zone: Vec<u8>,
    pub packed_notes: Vec<u8>,
    pub request: Option<KeyedRequest>,
    pub action: Action,
    pub key_name: Option<String>,
    pub particulars: Particulars,
}

/// A request that came with an idempotency key.
pub struct KeyedRequest {
    pub key: String,
    /// Of what it asks for.
    pub hash: String,
}

pub struct EarlierRequest {
    /// The job that it made.
    job: Job,
    hash: String,
}

pub enum Inserted {
    New(Job),
    /// The same request has made this job before.
    Earlier(Job),
    /// Another request had the same key.
    KeyTaken,
    QueueFull,
}

impl Store {
    /// Of two requests that race with one key, the second waits on the unique index until the
    /// first has committed.
    pub async fn insert(&self, new_job: &NewJob, max_queued: u32) -> Result<Inserted> {
        let insertion = self.insert_rows(new_job, max_queued);
        let bytes = new_job.packed_zone.len() + new_job.packed_notes.len();
        if let Some(job) = self.timed(bytes, insertion).await? {
            return Ok(Inserted::New(job));
        }
        let Some(request) = &new_job.request else {
            return Ok(Inserted::QueueFull);
        };
        let earlier = self.earlier_request(&new_job.zone_name, &request.key);
        Ok(match earlier.await? {
            Some(earlier) if earlier.hash == request.hash => Inserted::Earlier(earlier.job),
            Some(_) => Inserted::KeyTaken,
            None => Inserted::QueueFull,
        })
    }

    /// `None` if the queue is full or the key has been used.
    async fn insert_rows(&self, new_job: &NewJob, max_queued: u32) -> Result<Option<Job>> {
        let insert = self.sql(
            "INSERT INTO jobs (id, zone, parent, status, created_at, warnings, tables,
                               request_key, request_hash, packed_version, base, changes, name)
             SELECT $1, $2, $3, 'queued', {now}, $4, $5, $6, $7, $8, $9, $10, $11
             WHERE (SELECT COUNT(*) FROM jobs WHERE status = 'queued') < $12
             ON CONFLICT DO NOTHING RETURNING {job}",
        );
        let request = new_job.request.as_ref();
        let insert = insert
            .bind(Uuid::now_v7().to_string())
            .bind(new_job.zone_name.as_str())
            .bind(new_job.parent.clone())
            .bind(to_json(&new_job.warnings)?)
            .bind(to_json(&new_job.tables)?)
            .bind(request.map(|request| request.key.clone()))
            .bind(request.map(|request| request.hash.clone()))
            .bind(i64::from(version_of(&new_job.packed_zone)))
            .bind(new_job.base.clone())
            .bind(to_json(&new_job.changes)?)
            .bind(new_job.name.clone())
            .bind(i64::from(max_queued));

        let mut transaction = self.connections.writers.begin().await?;
        let rows = transaction.run(insert).await?;
        let Some(job) = read_first_job(&rows)? else {
            return Ok(None);
        };
        self.write_blob(&mut transaction, &job.id, Blob::Zone, &new_job.packed_zone)
            .await?;
        self.write_blob(
            &mut transaction,
            &job.id,
            Blob::Notes,
            &new_job.packed_notes,
        )
        .await?;
        transaction
            .run(self.noting(&job.id, &new_job.particulars))
            .await?;
        let deed = Deed {
            action: new_job.action,
            key_name: new_job.key_name.as_deref(),
        };
        self.log_deed(&mut transaction, &job.id, deed).await?;
        transaction.commit().await?;
        Ok(Some(job))
    }

    pub async fn rename(&self, id: &str, name: Option<String>) -> Result<()> {
        let update = self.sql("UPDATE jobs SET name = $2 WHERE id = $1");
        self.write(update.bind(id).bind(name)).await.map(drop)
    }

    /// The request that came to this zone with this key, while its job exists.
    pub async fn earlier_request(
        &self,
        zone_name: &str,
        key: &str,
    ) -> Result<Option<EarlierRequest>> {
        let select = self
            .sql("SELECT {job}, request_hash FROM jobs WHERE zone = $1 AND request_key = $2")
            .bind(zone_name)
            .bind(key);
        let Some(row) = self.read(select).await?.pop() else {
            return Ok(None);
        };
        Ok(Some(EarlierRequest {
            job: read_job(&row)?,
            hash: row.try_get("request_hash")?,
        }))
    }
}
