//! Bodies that come gzipped. The layer of tower-http refuses one of several members, as `pigz` and
//! `cat a.gz b.gz` make.

use async_compression::tokio::bufread::GzipDecoder;
use axum::body::Body;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::TryStreamExt;
use tokio_util::io::{ReaderStream, StreamReader};

use super::upload::as_io_error;

const CHUNK_BYTES: usize = 64 << 10;

pub async fn decode(mut request: Request, next: Next) -> Response {
    let Some(encoding) = request.headers_mut().remove(header::CONTENT_ENCODING) else {
        return next.run(request).await;
    };
    match encoding.as_bytes().to_ascii_lowercase().trim_ascii() {
        b"identity" | b"" => next.run(request).await,
        b"gzip" | b"x-gzip" => next.run(gunzipped(request)).await,
        _ => {
            let accepted = [(header::ACCEPT_ENCODING, "gzip")];
            (StatusCode::UNSUPPORTED_MEDIA_TYPE, accepted).into_response()
        }
    }
}

/// Its length is then unknown.
pub fn gunzipped(mut request: Request) -> Request {
    request.headers_mut().remove(header::CONTENT_LENGTH);
    request.map(unpacked)
}

fn unpacked(body: Body) -> Body {
    let chunks = body.into_data_stream().map_err(as_io_error);
    let mut decoder = GzipDecoder::new(StreamReader::new(chunks));
    decoder.multiple_members(true);
    Body::from_stream(ReaderStream::with_capacity(decoder, CHUNK_BYTES))
}
