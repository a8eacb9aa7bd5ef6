//! Starting and ending the work that a process does on jobs.

use std::sync::Arc;

use super::state::Jobs;
use super::{housekeeping, part_queue, preparer, webhook_sender, worker};

impl Jobs {
    /// Starts the background tasks, and this many workers.
    pub fn start(self: &Arc<Self>, workers: usize) {
        housekeeping::start(self);
        for webhook in &self.settings.webhooks {
            tokio::spawn(webhook_sender::deliver(self.clone(), webhook.clone()));
        }
        for _ in 0..part_queue::READERS {
            let jobs = self.clone();
            tokio::spawn(async move { jobs.wanted_parts.serve(&jobs.store).await });
        }
        if workers > 0 {
            tokio::spawn(preparer::prepare_all(self.clone()));
        }
        for _ in 0..workers {
            self.workers.spawn(worker::work(self.clone()));
        }
    }

    /// Starts no more jobs, and lets the running ones go on until `grace` is over. The rest go
    /// back to the queue.
    pub async fn drain(&self, grace: impl Future<Output = ()>) {
        self.draining.cancel();
        self.workers.close();
        tokio::select! {
            () = self.workers.wait() => {}
            () = grace => self.out_of_grace.cancel(),
        }
        self.workers.wait().await;
    }

    /// Answers those who wait for a job, with the job as it is.
    pub fn end_waits(&self) {
        self.drained.cancel();
    }

    /// Closes the store's connections.
    pub async fn close(&self) {
        self.store.close().await;
    }
}
