//! Between streamed bodies and the blocking readers and writers of `formats`.

use std::error::Error;
use std::io::{self, BufWriter, Read, Write};
use std::time::Duration;

use axum::body::{Body, BodyDataStream};
use axum::extract::Request;
use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use http_body_util::LengthLimitError;
use tokio::runtime::Handle;
use tokio::sync::mpsc;
use tokio_util::io::{StreamReader, SyncIoBridge};

use super::error::ApiError;
use crate::jobs::blocking;
use crate::zone::Refusal;

/// How long a client may send or take nothing in the middle of a body.
pub const IDLE: Duration = Duration::from_secs(60);
const LINGER: Duration = Duration::from_secs(10);

pub fn is_too_long(error: &(dyn Error + 'static)) -> bool {
    std::iter::successors(Some(error), |&cause| cause.source()).any(|cause| cause.is::<LengthLimitError>())
}

/// Reads the request's body with `read`, as it arrives.
pub async fn read<T: Send + 'static>(
    request: Request,
    read: impl FnOnce(&mut dyn Read) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, ApiError> {
    let chunks = request.into_body().into_data_stream();
    let chunks =
        chunks.map_err(
            |error| if is_too_long(&error) { io::ErrorKind::FileTooLarge.into() } else { io::Error::other(error) },
        );
    let mut source = SyncIoBridge::new(StreamReader::new(chunks));
    Ok(blocking(move || read(&mut source)).await?)
}

struct Pipe(mpsc::Sender<io::Result<Bytes>>);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let sent = Handle::current().block_on(self.0.send_timeout(Ok(Bytes::copy_from_slice(bytes)), IDLE));
        sent.map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A body that `write` makes as the client takes it. If writing fails, the client sees it break off.
pub fn written(write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()> + Send + 'static) -> Body {
    let (sender, mut receiver) = mpsc::channel(4);
    let writer = tokio::task::spawn_blocking(move || {
        let mut out = BufWriter::with_capacity(1 << 18, Pipe(sender));
        write(&mut out).and_then(|()| out.flush())
    });
    let ending = stream::once(async { writer.await?.map(|()| Bytes::new()) });
    Body::from_stream(stream::poll_fn(move |context| receiver.poll_recv(context)).chain(ending))
}

/// Reads on for a while when it is dropped unfinished.
struct Lingering(Option<BodyDataStream>);

impl Drop for Lingering {
    fn drop(&mut self) {
        if let (Some(mut rest), Ok(runtime)) = (self.0.take(), Handle::try_current()) {
            runtime.spawn(tokio::time::timeout(LINGER, async move { while let Some(Ok(_)) = rest.next().await {} }));
        }
    }
}

/// Many clients read no answer until they have sent everything. Closing on them mid-body would
/// turn a clear refusal into a broken pipe.
pub async fn linger(request: Request) -> Request {
    if request.method().is_safe() {
        return request;
    }
    request.map(|body| {
        let mut body = Lingering(Some(body.into_data_stream()));
        Body::from_stream(stream::poll_fn(move |context| {
            body.0.as_mut().map_or(None.into(), |rest| rest.poll_next_unpin(context))
        }))
    })
}
