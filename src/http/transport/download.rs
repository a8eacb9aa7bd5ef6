//! From the blocking writers of `formats` to an answer's streamed body.

use std::io::{self, BufWriter, Write};
use std::time::Duration;

use axum::body::Body;
use bytes::Bytes;
use futures_util::{StreamExt, stream};
use tokio::runtime::Handle;
use tokio::sync::mpsc;

use super::allowance::Allowance;
use super::limiter::Pass;
use crate::http::error::{ApiError, ErrorCode};

const CHUNK_BYTES: usize = 256 << 10;
/// How far the writing may run ahead of the client.
const MAX_WAITING_CHUNKS: usize = 4;

type WriteBody = Box<dyn FnOnce(&mut (dyn Write + Send)) -> io::Result<()> + Send>;

/// A body that `write` makes as the client takes it. If writing fails after the first chunk, the
/// client sees it break off.
pub async fn body(write: WriteBody, pass: Pass, patience: Duration) -> Result<Body, ApiError> {
    let (sender, mut receiver) = mpsc::channel(MAX_WAITING_CHUNKS);
    let chunks = ChunkSender {
        sender,
        allowance: Allowance::for_download(patience),
    };
    let writing = tokio::task::spawn_blocking(move || {
        let _pass = pass;
        let mut out = BufWriter::with_capacity(CHUNK_BYTES, chunks);
        write(&mut out)?;
        out.flush()
    });

    let Some(first) = receiver.recv().await else {
        let error = match writing.await {
            Ok(Err(error)) => Some(tracing::field::display(error)),
            Ok(Ok(())) | Err(_) => None,
        };
        tracing::error!(error, "a download could not be made");
        let detail = "The file could not be made. The server's log says why.";
        return Err(ApiError::new(ErrorCode::Unavailable, detail));
    };
    let rest = stream::poll_fn(move |context| receiver.poll_recv(context));
    let end = stream::once(async {
        writing.await??;
        io::Result::Ok(Bytes::new())
    });
    let chunks = stream::iter([first]).chain(rest).map(Ok).chain(end);
    Ok(Body::from_stream(chunks))
}

/// Blocks while the client is behind.
struct ChunkSender {
    sender: mpsc::Sender<Bytes>,
    allowance: Allowance,
}

impl Write for ChunkSender {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let sending = self.sender.send(Bytes::copy_from_slice(bytes));
        let sent = Handle::current().block_on(self.allowance.wait(sending))?;
        sent.map_err(|_| io::ErrorKind::BrokenPipe)?;
        self.allowance.earn(bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
