//! From a request's streamed body to the blocking readers of `formats`.

use std::error::Error;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use axum::body::{Body, BodyDataStream};
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use http_body_util::LengthLimitError;
use tokio::runtime::Handle;
use tokio_util::io::{StreamReader, SyncIoBridge};

use super::allowance::Allowance;
use crate::http::error::{ApiError, ErrorCode};

/// How long the rest of a refused body is still taken.
const LINGER: Duration = Duration::from_secs(10);

/// The request's body as it arrives, for a thread that may block.
pub fn reader(request: Request) -> impl Read + Send + 'static {
    let chunks = request.into_body().into_data_stream().map_err(as_io_error);
    SyncIoBridge::new(StreamReader::new(chunks))
}

pub fn as_io_error(error: axum::Error) -> io::Error {
    if is_too_long(&error) {
        io::ErrorKind::FileTooLarge.into()
    } else {
        io::Error::other(error)
    }
}

/// Whether reading failed because the body is over its limit.
pub fn is_too_long(error: &(dyn Error + 'static)) -> bool {
    let kind = error.downcast_ref().map(io::Error::kind);
    kind == Some(io::ErrorKind::FileTooLarge)
        || error.is::<LengthLimitError>()
        || error.source().is_some_and(is_too_long)
}

/// The request with its body whole, and the first `count` bytes of that, or all that come.
pub async fn peek(request: Request, count: usize) -> (Request, Vec<u8>) {
    let (head, body) = request.into_parts();
    let mut rest = body.into_data_stream().fuse();
    let (mut start, mut taken) = (Vec::new(), Vec::new());
    while start.len() < count
        && let Some(chunk) = rest.next().await
    {
        let is_broken = chunk.is_err();
        start.extend(chunk.iter().flatten().take(count));
        taken.push(chunk);
        if is_broken {
            break;
        }
    }
    let body = Body::from_stream(stream::iter(taken).chain(rest));
    (Request::from_parts(head, body), start)
}

/// The middleware that cuts off a sender who is too slow.
pub async fn receive(State(patience): State<Duration>, request: Request, next: Next) -> Response {
    if request.method().is_safe() {
        return next.run(request).await;
    }
    let was_slow = Arc::new(AtomicBool::new(false));
    let request = request.map(|body| {
        let paced = PacedBody {
            rest: Some(body.into_data_stream()),
            allowance: Allowance::for_upload(patience),
            was_slow: was_slow.clone(),
        };
        paced.into_body()
    });
    let response = next.run(request).await;
    if was_slow.load(Ordering::Relaxed) {
        let detail = "The body came too slowly. Send it at 8 KiB a second or more, or raise \
                      --client-timeout-seconds.";
        return ApiError::new(ErrorCode::RequestTimeout, detail).into_response();
    }
    response
}

/// A body that fails once its sender has used up the allowance.
struct PacedBody {
    /// `None` once the sender has been cut off.
    rest: Option<BodyDataStream>,
    allowance: Allowance,
    was_slow: Arc<AtomicBool>,
}

impl PacedBody {
    fn into_body(self) -> Body {
        let chunks = stream::unfold(self, |mut body| async move {
            let chunk = body.next_chunk().await?;
            Some((chunk, body))
        });
        Body::from_stream(chunks.fuse())
    }

    async fn next_chunk(&mut self) -> Option<io::Result<Bytes>> {
        let rest = self.rest.as_mut()?;
        match self.allowance.wait(rest.next()).await {
            Ok(None) => None,
            Ok(Some(Ok(bytes))) => {
                self.allowance.earn(bytes.len());
                Some(Ok(bytes))
            }
            Ok(Some(Err(broken))) => Some(Err(io::Error::other(broken))),
            Err(timed_out) => {
                self.was_slow.store(true, Ordering::Relaxed);
                self.rest = None;
                Some(Err(timed_out))
            }
        }
    }
}

/// Reads on for a while. Many clients read no answer until they have sent everything, and closing
/// on them mid-body would turn a clear refusal into a broken pipe.
impl Drop for PacedBody {
    fn drop(&mut self) {
        if let Some(mut rest) = self.rest.take()
            && let Ok(runtime) = Handle::try_current()
        {
            let discard = async move { while let Some(Ok(_)) = rest.next().await {} };
            runtime.spawn(tokio::time::timeout(LINGER, discard));
        }
    }
}
