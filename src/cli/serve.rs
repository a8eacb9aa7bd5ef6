//! `allot serve` and `allot worker`: the order of starting and stopping.

use std::net::SocketAddr;
use std::time::Duration;

use rustix::process::{Resource, getrlimit, setrlimit};
use tokio::net::{TcpListener, lookup_host};
use tokio::task::JoinHandle;
use tokio::time::{Instant, sleep, timeout, timeout_at};
use tokio_util::sync::CancellationToken;

use super::logs::start_logs;
use super::serve_flags::{AccessFlags, Role, ServeFlags};
use super::signals::Signals;
use super::trouble::Trouble;
use crate::http;
use crate::jobs::{Jobs, give_back_large_blocks, is_postgres};
use crate::support::parallel;

const DEFAULT_ADDRESS: &str = "127.0.0.1:8080";
/// The least time that open requests get once the jobs have drained.
const LAST_REQUESTS: Duration = Duration::from_secs(4);

pub fn serve(flags: &ServeFlags, role: Role) -> Result<(), Trouble> {
    let can_be_a_worker = is_postgres(&flags.database) && flags.workers != Some(0);
    if role == Role::Worker && !can_be_a_worker {
        return Err(Trouble::usage(
            "A worker needs --database postgres://... and --workers of 1 or more. On SQLite, \
             allot serve solves.",
        ));
    }
    start_logs(&flags.log, flags.log_format)?;
    allow_all_open_files();
    give_back_large_blocks();
    let runtime = tokio::runtime::Runtime::new()?;
    let ended = runtime.block_on(run(flags, role));
    // An upload that is still being read has been promised nothing.
    runtime.shutdown_background();
    ended
}

/// The usual limit of 1,024 open files is below `--max-connections`.
fn allow_all_open_files() {
    let mut limit = getrlimit(Resource::Nofile);
    limit.current = limit.maximum;
    _ = setrlimit(Resource::Nofile, limit);
}

async fn run(flags: &ServeFlags, role: Role) -> Result<(), Trouble> {
    let mut signals = Signals::new()?;
    let for_jobs = flags.for_jobs(role)?;
    let for_http = flags.for_http()?;
    // The store's lock comes first: waiting for it also lets a server that was just killed release
    // its port.
    let jobs = tokio::select! {
        opened = Jobs::open(&flags.database, for_jobs) => opened.map_err(Trouble::usage)?,
        () = signals.next() => return Ok(()),
    };
    let workers = flags.workers.map_or_else(parallel::cores, usize::from);
    let closing = CancellationToken::new();
    let mut server = None;
    if let Some(address) = address(flags, role) {
        let listener = listen(address, &flags.access).await?;
        tracing::info!(workers, "listening on http://{}", listener.local_addr()?);
        let patience = for_http.patience;
        let routes = match role {
            Role::Server => http::service(jobs.clone(), for_http),
            Role::Worker => http::probes(jobs.clone(), for_http),
        };
        let max_connections = flags.load.max_connections;
        let serving = http::serve(listener, routes, max_connections, patience, closing.clone());
        server = Some(tokio::spawn(serving));
    } else {
        tracing::info!(workers, "waiting for jobs");
    }
    let limits = flags.limits();
    tracing::info!(
        memory_bytes = flags.memory_bytes(),
        body_bytes = limits.body_bytes,
        students = limits.students,
        "limits"
    );
    jobs.start(workers);
    if workers == 0 && !is_postgres(&flags.database) {
        tracing::warn!("with no workers, jobs are accepted and stay queued");
    }

    signals.next().await;
    stop(&jobs, server, closing, flags, role, signals).await;
    tracing::info!("stopped");
    Ok(())
}

/// Clients can still poll while the jobs drain. A second signal ends every wait.
async fn stop(
    jobs: &Jobs,
    server: Option<JoinHandle<()>>,
    closing: CancellationToken,
    flags: &ServeFlags,
    role: Role,
    mut signals: Signals,
) {
    tracing::info!(seconds = flags.drain_seconds, "draining");
    let end_of_grace = Instant::now() + Duration::from_secs(flags.drain_seconds.into());
    let hurry = CancellationToken::new();
    let second_signal = hurry.clone();
    tokio::spawn(async move {
        signals.next().await;
        second_signal.cancel();
    });
    let grace = || async { _ = timeout_at(end_of_grace, hurry.cancelled()).await };
    let lingering = timeout(flags.linger(role), hurry.cancelled());
    _ = tokio::join!(jobs.drain(grace()), lingering);

    jobs.end_waits();
    closing.cancel();
    let closed = async {
        if let Some(server) = server {
            _ = server.await;
        }
        timeout(LAST_REQUESTS, jobs.close()).await
    };
    tokio::select! {
        _ = closed => {}
        _ = async { tokio::join!(grace(), sleep(LAST_REQUESTS)) } => {}
    }
}

fn address(flags: &ServeFlags, role: Role) -> Option<&str> {
    let given = flags.listen.as_deref();
    match role {
        Role::Server => Some(given.unwrap_or(DEFAULT_ADDRESS)),
        Role::Worker => given,
    }
}

async fn listen(address: &str, access: &AccessFlags) -> Result<TcpListener, Trouble> {
    let unusable = |error| {
        Trouble::Usage(format!(
            "{address} cannot be listened on: {error}. Give another --listen."
        ))
    };
    let resolved: Vec<SocketAddr> = lookup_host(address).await.map_err(unusable)?.collect();
    let is_loopback = resolved.iter().all(|address| address.ip().is_loopback());
    let is_allowed = is_loopback || access.keys_file.is_some() || access.open_to_all;
    if !is_allowed {
        return Err(Trouble::Usage(format!(
            "{address} is beyond loopback, and there are no keys. Give --keys-file; or put allot \
             behind a proxy that asks for them, and pass --open-to-all."
        )));
    }
    TcpListener::bind(&resolved[..]).await.map_err(unusable)
}
