//! Webhooks that have yet to be taken, kept so that no restart loses one.

use std::time::Duration;

use serde_json::json;
use sqlx::{Result, Row};
use uuid::Uuid;

use super::Store;
use super::columns::milliseconds;
use super::pool::Transaction;
use crate::jobs::job::Job;
use crate::support::wording::code;

/// The news of one job's end, for one address.
pub struct Delivery {
    pub id: String,
    pub body: String,
    /// This one included.
    pub tries: usize,
}

impl Store {
    pub(super) async fn add_deliveries(
        &self,
        transaction: &mut Transaction,
        job: &Job,
    ) -> Result<()> {
        for target in &self.webhook_targets {
            let body = json!({
                "type": format!("job.{}", code(&job.status)),
                "timestamp": job.finished_at,
                "data": job,
            });
            let insert = self
                .sql("INSERT INTO deliveries (id, target, body, due_at) VALUES ($1, $2, $3, {now})")
                .bind(format!("msg_{}", Uuid::now_v7().simple()))
                .bind(target.as_str())
                .bind(body.to_string());
            transaction.run(insert).await?;
        }
        Ok(())
    }

    /// Takes the delivery that has been due the longest. Unless it is then postponed or forgotten,
    /// it is due again after `hold`.
    pub async fn claim_delivery(&self, target: &str, hold: Duration) -> Result<Option<Delivery>> {
        let update = self.sql(
            "UPDATE deliveries SET tries = tries + 1, due_at = {now} + $2
             WHERE id = (
                 SELECT id FROM deliveries WHERE target = $1 AND due_at <= {now}
                 ORDER BY due_at LIMIT 1 {skip_locked})
             RETURNING id, body, tries",
        );
        let update = update.bind(target).bind(milliseconds(hold));
        let Some(row) = self.write(update).await?.pop() else {
            return Ok(None);
        };
        Ok(Some(Delivery {
            id: row.try_get("id")?,
            body: row.try_get("body")?,
            tries: row.try_get::<i64, _>("tries")? as usize,
        }))
    }

    pub async fn postpone_delivery(&self, id: &str, pause: Duration) -> Result<()> {
        let update = self.sql("UPDATE deliveries SET due_at = {now} + $2 WHERE id = $1");
        let update = update.bind(id).bind(milliseconds(pause));
        self.write(update).await?;
        Ok(())
    }

    pub async fn forget_delivery(&self, id: &str) -> Result<()> {
        let delete = self.sql("DELETE FROM deliveries WHERE id = $1");
        self.write(delete.bind(id)).await?;
        Ok(())
    }

    /// Forgets the deliveries that have been due for this long.
    pub async fn drop_deliveries(&self, overdue: Duration) -> Result<()> {
        let delete = self.sql("DELETE FROM deliveries WHERE due_at < {now} - $1");
        self.write(delete.bind(milliseconds(overdue))).await?;
        Ok(())
    }
}
