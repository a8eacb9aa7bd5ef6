//! Sends the webhooks that are due, and has those that fail tried again.

use std::sync::Arc;
use std::time::Duration;

use super::metrics::WebhookOutcome;
use super::state::{Jobs, POLL};
use super::store::Delivery;
use super::tasks::blocking;
use super::webhook::{SEND_TIMEOUT, Webhook};

/// How long other replicas leave a delivery alone: one try, and time to note how it went.
const HOLD: Duration = SEND_TIMEOUT.saturating_add(Duration::from_secs(5));
/// From each failed try to the next: a little over three days in all.
const PAUSE_SECONDS: [u64; 12] = [
    2, 5, 15, 60, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400,
];
const MAX_ASKED_PAUSE: Duration = Duration::from_secs(86_400);

/// Each address has a task of its own, so that a slow one delays no other.
pub async fn deliver(jobs: Arc<Jobs>, webhook: Webhook) {
    let target = webhook.target();
    loop {
        match jobs.store.claim_delivery(&target, HOLD).await {
            // If the store cannot note how it went, it is sent again under the same id.
            Ok(Some(delivery)) => _ = try_once(&jobs, &webhook, delivery).await,
            Ok(None) | Err(_) => tokio::time::sleep(POLL).await,
        }
    }
}

async fn try_once(jobs: &Jobs, webhook: &Webhook, delivery: Delivery) -> sqlx::Result<()> {
    let id = delivery.id.clone();
    let earlier_tries = delivery.tries.saturating_sub(1);
    let sender = webhook.clone();
    let Err(rebuff) = blocking(move || sender.send(&delivery.id, &delivery.body)).await else {
        jobs.metrics.webhook_tried(WebhookOutcome::Delivered);
        return jobs.store.forget_delivery(&id).await;
    };

    let host = webhook.host();
    let error = rebuff.reason;
    let Some(&seconds) = PAUSE_SECONDS
        .get(earlier_tries)
        .filter(|_| !rebuff.is_final)
    else {
        tracing::error!(host, id, error, "a webhook was given up");
        jobs.metrics.webhook_tried(WebhookOutcome::GivenUp);
        return jobs.store.forget_delivery(&id).await;
    };
    let seconds = seconds.max(rebuff.pause.min(MAX_ASKED_PAUSE).as_secs());
    tracing::warn!(
        host,
        id,
        error,
        seconds,
        "a webhook failed and will be tried again"
    );
    jobs.metrics.webhook_tried(WebhookOutcome::Failed);
    let pause = Duration::from_secs(seconds);
    jobs.store.postpone_delivery(&id, pause).await
}
