//! The flags of `allot serve` and `allot worker`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::BoolishValueParser;

use super::flags::{LimitFlags, up_to};
use super::logs::LogFormat;
use super::trouble::Trouble;
use crate::draft::Limits;
use crate::http::{HttpSettings, Keyring};
use crate::jobs::{Budget, JobSettings, Webhook, is_postgres};
use crate::support::memory;

const SECONDS_PER_DAY: u64 = 86_400;
/// A hundred years.
const MAX_RETENTION_DAYS: f64 = 36_500.0;
const LINGER_SECONDS: u32 = 5;
const MIN_MEMORY_BYTES: u64 = 64 << 20;
const MAX_BYTES: u64 = 1 << 60;
/// For each student. No zone is solved, or read, in less.
const MIN_SOLVING_BYTES: u64 = 280;
const MIN_READING_BYTES: u64 = 100;

/// Which of the two commands is run.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Server,
    Worker,
}

fn days(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(days) if days > 0.0 && days <= MAX_RETENTION_DAYS => {
            Ok(Duration::from_secs_f64(days * SECONDS_PER_DAY as f64))
        }
        Ok(_) | Err(_) => Err("give a number of days above 0, or leave it out"),
    }
}

#[derive(Args)]
pub struct ServeFlags {
    /// The address to listen on; port 0 takes any free one [default: 127.0.0.1:8080; for a worker,
    /// none]
    #[arg(long, env = "ALLOT_LISTEN", value_name = "HOST:PORT")]
    pub listen: Option<String>,
    /// The job store: a file, which is made if it does not exist, or postgres://USER@HOST/NAME
    #[arg(long, env = "ALLOT_DATABASE", value_name = "URL")]
    #[arg(default_value = "sqlite://allot.db", hide_env_values = true)]
    pub database: String,
    /// Zones solved side by side [default: one for each core]
    #[arg(long, env = "ALLOT_WORKERS", value_name = "N")]
    pub workers: Option<u16>,
    /// Seconds that running jobs and open requests get after SIGTERM
    #[arg(long, env = "ALLOT_DRAIN_SECONDS", value_name = "S")]
    #[arg(default_value_t = 20)]
    pub drain_seconds: u32,
    /// Seconds after SIGTERM in which new requests are still taken, with /readyz failing; at most
    /// --drain-seconds [default: 5 for a server on PostgreSQL, and else 0]
    #[arg(long, env = "ALLOT_LINGER_SECONDS", value_name = "S")]
    linger_seconds: Option<u32>,
    /// Seconds after which a silent worker's job goes to another
    #[arg(long, env = "ALLOT_LEASE_SECONDS", value_name = "S")]
    #[arg(default_value_t = 30, value_parser = up_to::<u64>(SECONDS_PER_DAY))]
    lease_seconds: u64,
    /// Erase each job this many days after its end [default: never]
    #[arg(long, env = "ALLOT_RETENTION_DAYS", value_name = "DAYS")]
    #[arg(value_parser = days)]
    retention_days: Option<Duration>,
    /// Post to this address whenever a job ends; may be repeated, or have commas between
    #[arg(long, env = "ALLOT_WEBHOOK_URL", value_name = "URL")]
    #[arg(value_delimiter = ',', hide_env_values = true)]
    webhook_url: Vec<String>,
    /// Signs the webhooks: whsec_ and 24 bytes or more in base64. Give one, or one for each
    /// address; while a secret is being replaced, put a space between the old and the new
    #[arg(long, env = "ALLOT_WEBHOOK_SECRET", value_name = "SECRET")]
    #[arg(value_delimiter = ',', hide_env_values = true)]
    webhook_secret: Vec<String>,
    /// How log lines are written to standard error
    #[arg(long, env = "ALLOT_LOG_FORMAT", value_name = "F")]
    #[arg(default_value = "text")]
    pub log_format: LogFormat,
    /// What is logged: a level, or directives such as info,tower_http=warn
    #[arg(long, env = "ALLOT_LOG", value_name = "FILTER", default_value = "info")]
    pub log: String,
    #[command(flatten)]
    pub access: AccessFlags,
    #[command(flatten)]
    pub load: LoadFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Access")]
pub struct AccessFlags {
    /// Ask for the keys in this file, which allot key new writes; changes apply within a second
    #[arg(long, env = "ALLOT_KEYS_FILE", value_name = "F")]
    pub keys_file: Option<PathBuf>,
    /// With no keys, allow an address beyond loopback, where anyone who reaches it can read and
    /// erase every job
    #[arg(long, env = "ALLOT_OPEN_TO_ALL")]
    #[arg(value_parser = BoolishValueParser::new())]
    pub open_to_all: bool,
    /// With no keys, the domain names under which the service is reached, with commas between
    #[arg(long, env = "ALLOT_ALLOWED_HOSTS", value_name = "NAMES")]
    #[arg(value_delimiter = ',')]
    allowed_hosts: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LoadFlags {
    /// The most jobs that wait for a worker
    #[arg(long, env = "ALLOT_MAX_QUEUED_JOBS", value_name = "N")]
    #[arg(default_value_t = 1000)]
    max_queued_jobs: u32,
    /// The most problems that are being received and read
    #[arg(long, env = "ALLOT_MAX_UPLOADS", value_name = "N")]
    #[arg(default_value_t = 8, value_parser = up_to::<u32>(200))]
    max_uploads: u32,
    /// The most results that are being written
    #[arg(long, env = "ALLOT_MAX_DOWNLOADS", value_name = "N")]
    #[arg(default_value_t = 16, value_parser = up_to::<u32>(200))]
    max_downloads: u32,
    /// The most event streams and waits that are open
    #[arg(long, env = "ALLOT_MAX_STREAMS", value_name = "N")]
    #[arg(default_value_t = 1000, value_parser = up_to::<u32>(1 << 20))]
    max_streams: u32,
    /// The most connections; further ones wait
    #[arg(long, env = "ALLOT_MAX_CONNECTIONS", value_name = "N")]
    #[arg(default_value_t = 4096, value_parser = up_to::<u32>(1 << 20))]
    pub max_connections: u32,
    /// Seconds that a client may take over its headers, or send or take nothing of a body
    #[arg(long, env = "ALLOT_CLIENT_TIMEOUT_SECONDS", value_name = "S")]
    // Most balancers keep an idle connection for 60 s, and fail a request if it closes sooner.
    #[arg(default_value_t = 75, value_parser = up_to::<u64>(SECONDS_PER_DAY))]
    client_timeout_seconds: u64,
    /// The most memory for this process and its solvers together [default: the container's limit,
    /// or the machine's memory]
    #[arg(long, env = "ALLOT_MAX_MEMORY_BYTES", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u64).range(MIN_MEMORY_BYTES..=MAX_BYTES))]
    max_memory_bytes: Option<u64>,
    /// The most memory that one solver takes
    #[arg(long, env = "ALLOT_MAX_SOLVER_BYTES", value_name = "N")]
    #[arg(default_value_t = 8 << 30, value_parser = up_to::<u64>(MAX_BYTES))]
    max_solver_bytes: u64,
    /// The memory in which results are kept for lookups; the last one used is kept whatever its
    /// size
    #[arg(long, env = "ALLOT_MAX_CACHE_BYTES", value_name = "N")]
    #[arg(default_value_t = 512 << 20)]
    max_cache_bytes: usize,
}

impl ServeFlags {
    pub fn for_jobs(&self, role: Role) -> Result<JobSettings, Trouble> {
        let cache_bytes = match role {
            Role::Server => Some(self.load.max_cache_bytes),
            Role::Worker => None,
        };
        Ok(JobSettings {
            most_queued: self.load.max_queued_jobs,
            lease: Duration::from_secs(self.lease_seconds),
            retention: self.retention_days,
            memory_bytes: self.memory_bytes(),
            solver_bytes: self.load.max_solver_bytes,
            cache_bytes,
            webhooks: self.webhooks()?,
        })
    }

    /// One for each address, however often it was given.
    fn webhooks(&self) -> Result<Vec<Webhook>, Trouble> {
        let mut addresses: Vec<&str> = self.webhook_url.iter().map(|url| url.trim()).collect();
        addresses.retain(|address| !address.is_empty());
        let secrets = &self.webhook_secret;
        if secrets.len() > 1 && secrets.len() != addresses.len() {
            return Err(Trouble::usage(
                "Give one --webhook-secret, or one for each --webhook-url in the same order.",
            ));
        }
        let mut webhooks = Vec::new();
        for (place, address) in addresses.iter().enumerate() {
            let secret = secrets.get(place).or(secrets.first());
            if !addresses[..place].contains(address) {
                let webhook = Webhook::new(address, secret.map_or("", String::as_str));
                webhooks.push(webhook.map_err(Trouble::Usage)?);
            }
        }
        Ok(webhooks)
    }

    /// A balancer goes on sending requests for a moment after SIGTERM. With SQLite, or with no API,
    /// there is no other replica to turn to.
    pub fn linger(&self, role: Role) -> Duration {
        let is_replica = role == Role::Server && is_postgres(&self.database);
        let default = if is_replica { LINGER_SECONDS } else { 0 };
        let seconds = self.linger_seconds.unwrap_or(default);
        Duration::from_secs(seconds.min(self.drain_seconds).into())
    }

    pub fn memory_bytes(&self) -> u64 {
        let given = self.load.max_memory_bytes;
        given.or_else(memory::limit).unwrap_or(MAX_BYTES)
    }

    /// A default that this process has no memory for is lowered.
    pub fn limits(&self) -> Limits {
        let budget = Budget::within(self.memory_bytes());
        let per_student = if self.workers == Some(0) {
            MIN_READING_BYTES
        } else {
            MIN_SOLVING_BYTES
        };
        let students = usize::try_from(budget / per_student).unwrap_or(usize::MAX);
        self.limits.limits_within(budget / 2, students)
    }

    pub fn for_http(&self) -> Result<HttpSettings, Trouble> {
        let keys = match &self.access.keys_file {
            Some(path) => Some(Keyring::follow(path).map_err(Trouble::Usage)?),
            None => None,
        };
        let hosts = self.access.allowed_hosts.iter();
        Ok(HttpSettings {
            limits: self.limits(),
            keys,
            is_open: self.access.open_to_all,
            hosts: hosts.map(|host| host.trim().to_owned()).collect(),
            patience: Duration::from_secs(self.load.client_timeout_seconds),
            most_uploads: self.load.max_uploads,
            most_downloads: self.load.max_downloads,
            most_streams: self.load.max_streams,
        })
    }
}
