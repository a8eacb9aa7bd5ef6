//! Reading the parts of prepared answers. A statement costs far more than a row, so the lookups
//! that arrive while one runs share the next.

use std::io;
use std::sync::Arc;

use tokio::sync::{Mutex, mpsc, oneshot};

use super::store::{AnswerPart, Store};

/// One reads while the answers of the other go out.
pub const READERS: usize = 2;
const MAX_BATCH: usize = 32;

/// `None` for a part whose job has been deleted.
type PartReply = Result<Option<Vec<u8>>, Arc<sqlx::Error>>;
type PartRequest = (AnswerPart, oneshot::Sender<PartReply>);

/// It has no bound of its own: a request is a few bytes, and an outage fails all that are queued.
pub struct PartQueue {
    sender: mpsc::UnboundedSender<PartRequest>,
    receiver: Mutex<mpsc::UnboundedReceiver<PartRequest>>,
}

impl PartQueue {
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        let receiver = Mutex::new(receiver);
        Self { sender, receiver }
    }

    pub async fn read(&self, part: AnswerPart) -> sqlx::Result<Option<Vec<u8>>> {
        let (reply, replied) = oneshot::channel();
        _ = self.sender.send((part, reply));
        let read = replied.await.map_err(io::Error::other)?;
        Ok(read.map_err(io::Error::other)?)
    }

    /// Answers requests for as long as the process runs.
    pub async fn serve(&self, store: &Store) {
        loop {
            let mut batch = Vec::new();
            let mut receiver = self.receiver.lock().await;
            receiver.recv_many(&mut batch, MAX_BATCH).await;
            let (wanted, replies): (Vec<_>, Vec<_>) = batch.into_iter().unzip();
            drop(receiver);
            match store.answer_parts(&wanted).await {
                Ok(parts) => {
                    for (reply, part) in replies.into_iter().zip(parts) {
                        _ = reply.send(Ok(part));
                    }
                }
                Err(error) => self.fail_all(replies, Arc::new(error)),
            }
        }
    }

    /// Also those who have queued meanwhile, or each batch would wait out the outage in its turn.
    fn fail_all(&self, mut replies: Vec<oneshot::Sender<PartReply>>, error: Arc<sqlx::Error>) {
        if let Ok(mut receiver) = self.receiver.try_lock() {
            while let Ok((_, reply)) = receiver.try_recv() {
                replies.push(reply);
            }
        }
        for reply in replies {
            _ = reply.send(Err(error.clone()));
        }
    }
}
