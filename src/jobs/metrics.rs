//! What this process has done, for Prometheus. No label names a zone or a student.

use std::sync::atomic::AtomicU64;
use std::time::Duration;

use jiff::Timestamp;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::{Metric, Registry};
use serde::Serialize;
use strum::VariantArray;

use super::job::{Job, Status};
use super::store::QueueState;
use super::stored::Stored;
use crate::support::wording::code;
use crate::zone::FailureCode;

/// A label's name and its value.
type Label = (&'static str, String);
type Counts<const LABELS: usize> = Family<[Label; LABELS], Counter>;
type Durations = Family<[Label; 1], Histogram, fn() -> Histogram>;

const JOB_SECONDS: [f64; 11] = [
    0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 3000.0,
];
const REQUEST_SECONDS: [f64; 10] = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 60.0];
const GAPS: [f64; 5] = [0.0, 0.0001, 0.001, 0.01, 0.1];

#[derive(Clone, Copy, Serialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum WebhookOutcome {
    Delivered,
    Failed,
    GivenUp,
}

pub struct Metrics {
    registry: Registry,
    requests: Counts<3>,
    request_seconds: Durations,
    store_up: Gauge,
    queued: Gauge,
    running: Gauge,
    longest_wait: Gauge<f64, AtomicU64>,
    unprepared: Gauge,
    lapses: Counter,
    waits: Histogram,
    solves: Histogram,
    gaps: Histogram,
    endings: Counts<1>,
    failures: Counts<1>,
    webhooks: Counts<1>,
}

/// Hands back each metric that it registers.
struct Registrar(Registry);

impl Registrar {
    fn add<M: Metric + Clone + Default>(&mut self, name: &str, help: &str) -> M {
        self.add_this(name, help, M::default())
    }

    fn add_this<M: Metric + Clone>(&mut self, name: &str, help: &str, metric: M) -> M {
        self.0.register(name, help, metric.clone());
        metric
    }
}

impl Metrics {
    pub(super) fn new() -> Self {
        let mut all = Registrar(Registry::with_prefix("allot"));
        let metrics = Self {
            requests: all.add("http_requests", "Requests answered"),
            request_seconds: all.add_this(
                "http_request_seconds",
                "Time until the answer starts",
                Durations::new_with_constructor(|| Histogram::new(REQUEST_SECONDS)),
            ),
            store_up: all.add("store_up", "Whether the store answered this scrape"),
            queued: all.add(
                "queue_depth",
                "Jobs that wait for a worker, on all replicas",
            ),
            running: all.add("jobs_running", "Jobs that a worker holds, on all replicas"),
            longest_wait: all.add("queue_oldest_seconds", "The age of the oldest queued job"),
            unprepared: all.add(
                "lookups_unprepared",
                "Jobs whose lookups are not yet prepared",
            ),
            lapses: all.add("leases_lapsed", "Jobs taken back from a lost worker"),
            waits: all.add_this(
                "queue_wait_seconds",
                "Time from a job's arrival to its start",
                Histogram::new(JOB_SECONDS),
            ),
            solves: all.add_this(
                "solve_seconds",
                "Time from a job's start to its end",
                Histogram::new(JOB_SECONDS),
            ),
            gaps: all.add_this(
                "solve_gap",
                "The gap of each job that succeeded",
                Histogram::new(GAPS),
            ),
            endings: all.add("jobs_ended", "Jobs that ended, by status"),
            failures: all.add("job_failures", "Jobs that failed, by code"),
            webhooks: all.add("webhook_tries", "Tries to deliver a webhook, by outcome"),
            registry: all.0,
        };
        metrics.start_at_zero();
        metrics
    }

    /// A series that began at 1 would hide its first event from `increase()`.
    fn start_at_zero(&self) {
        let start = |counts: &Counts<1>, label, value| _ = counts.get_or_create(&[(label, value)]);
        for status in [Status::Succeeded, Status::Failed, Status::Cancelled] {
            start(&self.endings, "status", code(&status));
        }
        for failure in FailureCode::VARIANTS {
            start(&self.failures, "code", code(failure));
        }
        for outcome in WebhookOutcome::VARIANTS {
            start(&self.webhooks, "outcome", code(outcome));
        }
    }

    pub fn request_answered(&self, method: &str, route: &str, status: u16, took: Duration) {
        let labels = [
            ("method", method.to_owned()),
            ("route", route.to_owned()),
            ("status", status.to_string()),
        ];
        self.requests.get_or_create(&labels).inc();
        let [_, route_label, _] = labels;
        let durations = self.request_seconds.get_or_create(&[route_label]);
        durations.observe(took.as_secs_f64());
    }

    pub(super) fn job_started(&self, job: &Job) {
        if let Some(started_at) = job.started_at {
            self.waits.observe(seconds(job.created_at, started_at));
        }
    }

    pub(super) fn job_ended(&self, job: &Job) {
        count(&self.endings, "status", code(&job.status));
        if let Some(started_at) = job.started_at
            && let Some(finished_at) = job.finished_at
        {
            self.solves.observe(seconds(started_at, finished_at));
        }
        if let Some(summary) = job.known_summary() {
            self.gaps.observe(summary.gap.0);
        }
        if let Some(failure) = job.error.as_ref().and_then(Stored::read) {
            count(&self.failures, "code", code(&failure.code));
        }
    }

    pub(super) fn lease_lapsed(&self) {
        self.lapses.inc();
    }

    pub(super) fn webhook_tried(&self, outcome: WebhookOutcome) {
        count(&self.webhooks, "outcome", code(&outcome));
    }

    /// In the OpenMetrics text format. `queue` is `None` if the store did not answer.
    pub(super) fn text(&self, queue: Option<QueueState>) -> String {
        self.store_up.set(queue.is_some().into());
        if let Some(queue) = queue {
            self.queued.set(queue.queued as i64);
            self.running.set(queue.running as i64);
            self.unprepared.set(queue.unprepared as i64);
            self.longest_wait.set(queue.longest_wait_seconds);
        }
        let mut text = String::new();
        _ = prometheus_client::encoding::text::encode(&mut text, &self.registry);
        text
    }
}

fn count(counts: &Counts<1>, label: &'static str, value: String) {
    counts.get_or_create(&[(label, value)]).inc();
}

/// Never negative, though the database's clock may be set back.
fn seconds(start: Timestamp, end: Timestamp) -> f64 {
    end.duration_since(start).as_secs_f64().max(0.0)
}
