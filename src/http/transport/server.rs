//! Connections: how many there may be, and how long a client may keep one waiting.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

/// A process that is out of file descriptors would otherwise spin.
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(100);
/// A shutdown closes a connection that has sent nothing yet, so the newest get this long to.
const FIRST_BYTES: Duration = Duration::from_millis(200);
const MAX_BACKLOG: usize = 4096;

/// Serves until `closing`, and then until the requests that are under way have been answered.
/// Beyond `max_connections`, clients wait in the system's queue.
pub async fn serve(
    listener: TcpListener,
    router: Router,
    max_connections: u32,
    patience: Duration,
    closing: CancellationToken,
) {
    let places = Arc::new(Semaphore::new(max_connections as usize));
    let connections = GracefulShutdown::new();
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(patience);

    let next_client = || async {
        let place = places.clone().acquire_owned().await;
        (place, accept(&listener).await)
    };
    let serve_client = |place, socket: TcpStream| {
        _ = socket.set_nodelay(true);
        // This ends a connection whose client has stopped taking the answer.
        #[cfg(target_os = "linux")]
        let _ = socket2::SockRef::from(&socket).set_tcp_user_timeout(Some(patience));
        let service = TowerToHyperService::new(router.clone());
        let connection = connections.watch(http.serve_connection(TokioIo::new(socket), service));
        tokio::spawn(async move {
            _ = connection.await;
            drop(place);
        });
    };
    while let Some((place, socket)) = closing.run_until_cancelled(next_client()).await {
        serve_client(place.ok(), socket);
    }
    // Closing the listener would reset those that the system has already accepted.
    for socket in backlog(listener) {
        serve_client(None, socket);
    }
    if connections.count() > 0 {
        tokio::time::sleep(FIRST_BYTES).await;
    }
    connections.shutdown().await;
}

fn backlog(listener: TcpListener) -> Vec<TcpStream> {
    let Ok(listener) = listener.into_std() else {
        return Vec::new();
    };
    let waiting = listener.incoming().map_while(Result::ok).take(MAX_BACKLOG);
    let as_async = |socket: std::net::TcpStream| {
        socket.set_nonblocking(true).ok()?;
        TcpStream::from_std(socket).ok()
    };
    waiting.filter_map(as_async).collect()
}

async fn accept(listener: &TcpListener) -> TcpStream {
    loop {
        match listener.accept().await {
            Ok((socket, _)) => return socket,
            Err(error) => tracing::warn!(%error, "a connection could not be accepted"),
        }
        tokio::time::sleep(PAUSE_AFTER_ERROR).await;
    }
}
