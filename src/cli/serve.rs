//! `allot serve`: settings, logs, and the order of starting and stopping.

use std::io::{self, IsTerminal};
use std::time::Duration;

use axum::serve::ListenerExt;
use clap::builder::BoolishValueParser;
use clap::{Args, ValueEnum};
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use tracing_subscriber::filter::{EnvFilter, LevelFilter};

use super::Trouble;
use super::flags::LimitFlags;
use super::signals::Signals;
use crate::http;
use crate::jobs::Jobs;
use crate::parallel;

/// How long requests that are still open get once the jobs have drained.
const LAST_REQUESTS: Duration = Duration::from_secs(4);

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct Flags {
    /// The address to listen on; port 0 takes any free one
    #[arg(long, env = "ALLOT_LISTEN", value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    listen: String,
    /// Allow an address beyond loopback, where anyone who reaches it can read and erase every job
    #[arg(long, env = "ALLOT_OPEN_TO_ALL", value_parser = BoolishValueParser::new())]
    open_to_all: bool,
    /// The job store, which is made if it does not exist
    #[arg(
        long,
        env = "ALLOT_DATABASE",
        value_name = "URL",
        default_value = "sqlite://allot.db",
        hide_env_values = true
    )]
    database: String,
    /// Zones solved side by side [default: one for each core]
    #[arg(long, env = "ALLOT_WORKERS", value_name = "N")]
    workers: Option<u16>,
    /// Seconds that running jobs get to finish after SIGTERM; the rest run again at the next start
    #[arg(long, env = "ALLOT_DRAIN_SECONDS", value_name = "S", default_value_t = 20)]
    drain_seconds: u32,
    /// How log lines are written to standard error
    #[arg(long, env = "ALLOT_LOG_FORMAT", value_name = "F", default_value = "text")]
    log_format: LogFormat,
    /// What is logged: a level, or directives such as info,tower_http=warn
    #[arg(long, env = "ALLOT_LOG", value_name = "FILTER", default_value = "info")]
    log: String,
    /// The most jobs that wait for a worker
    #[arg(long, env = "ALLOT_MAX_QUEUED_JOBS", value_name = "N", default_value_t = 1000, help_heading = "Limits")]
    max_queued_jobs: u32,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn serve(flags: Flags) -> Result<(), Trouble> {
    // The filter would take a misspelt level for a module's name, and log nothing.
    if flags.log.split(',').any(|directive| !directive.contains('=') && directive.parse::<LevelFilter>().is_err()) {
        return Err(Trouble::Usage("--log cannot be read. Give error, warn, info, debug or trace.".into()));
    }
    let filter =
        EnvFilter::try_new(&flags.log).map_err(|error| Trouble::Usage(format!("--log cannot be read: {error}.")))?;
    let logs = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(io::stderr)
        .with_target(false)
        .log_internal_errors(false);
    match flags.log_format {
        LogFormat::Text => logs.with_ansi(io::stderr().is_terminal()).init(),
        LogFormat::Json => logs.json().flatten_event(true).with_span_list(false).init(),
    }
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(run(flags));
    // An upload that is still being read has been promised nothing.
    runtime.shutdown_background();
    outcome
}

async fn run(flags: Flags) -> Result<(), Trouble> {
    let mut signals = Signals::new()?;
    // The store's lock comes first: waiting for it also lets a server that was just killed release its port.
    let jobs =
        Jobs::open(&flags.database, flags.max_queued_jobs).await.map_err(|error| Trouble::Usage(error.to_string()))?;
    let listener = listen(&flags).await?;
    let workers = flags.workers.map_or_else(parallel::cores, usize::from);
    jobs.start_workers(workers);
    if workers == 0 {
        tracing::warn!("with no workers, jobs are accepted and stay queued");
    }
    tracing::info!(workers, "listening on http://{}", listener.local_addr()?);

    let closing = CancellationToken::new();
    let listener = listener.tap_io(|connection| _ = connection.set_nodelay(true));
    let server = axum::serve(listener, http::service(jobs.clone(), flags.limits.limits()));
    let server = tokio::spawn(server.with_graceful_shutdown(closing.clone().cancelled_owned()).into_future());

    // Clients can still poll while the jobs drain. A second signal ends the wait.
    signals.next().await;
    tracing::info!(seconds = flags.drain_seconds, "draining");
    jobs.drain(async {
        _ = tokio::time::timeout(Duration::from_secs(flags.drain_seconds.into()), signals.next()).await
    })
    .await;
    closing.cancel();
    _ = tokio::time::timeout(LAST_REQUESTS, async {
        _ = server.await;
        jobs.close().await;
    })
    .await;
    tracing::info!("stopped");
    Ok(())
}

async fn listen(flags: &Flags) -> Result<TcpListener, Trouble> {
    let unusable = |error: io::Error| {
        Trouble::Usage(format!("{} cannot be listened on: {error}. Give another --listen.", flags.listen))
    };
    let addresses: Vec<_> = tokio::net::lookup_host(&flags.listen).await.map_err(unusable)?.collect();
    if !flags.open_to_all && addresses.iter().any(|address| !address.ip().is_loopback()) {
        return Err(Trouble::Usage(format!(
            "{} is beyond loopback, and allot asks for no keys. Put it behind a proxy that does, and pass \
             --open-to-all.",
            flags.listen
        )));
    }
    TcpListener::bind(addresses.as_slice()).await.map_err(unusable)
}
