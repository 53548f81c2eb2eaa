//! What `/metrics` tells.

use prometheus::core::Collector;
use prometheus::{
    HistogramOpts, HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Opts, Registry,
    Result, TextEncoder,
};

pub(crate) const MEDIA_TYPE: &str = "text/plain; version=0.0.4; charset=utf-8";
const SECONDS: [f64; 11] = [
    0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0,
];

/// No label has text that a client chose.
pub(crate) struct Metrics {
    registry: Registry,
    pub(crate) requests: IntCounterVec,
    pub(crate) durations: HistogramVec,
    pub(crate) running: IntGaugeVec,
    pub(crate) waiting: IntGaugeVec,
    pub(crate) connections: IntGauge,
    pub(crate) request_bytes: IntGauge,
    pub(crate) journal_bytes: IntGauge,
    pub(crate) transactions: IntCounter,
    pub(crate) syncs: IntCounter,
    pub(crate) compactions: IntCounter,
    pub(crate) clashing_updates: IntCounter,
}

fn add<C: Collector + Clone + 'static>(registry: &Registry, collector: Result<C>) -> Result<C> {
    let collector = collector?;
    registry.register(Box::new(collector.clone()))?;
    Ok(collector)
}

impl Metrics {
    pub(crate) fn new() -> Result<Self> {
        let registry = Registry::new_custom(Some("hence".into()), None)?;
        let gauge = |name: &str, help: &str| add(&registry, IntGauge::new(name, help));
        let counter = |name: &str, help: &str| add(&registry, IntCounter::new(name, help));
        let by_queue = |name: &str, help: &str| {
            add(
                &registry,
                IntGaugeVec::new(Opts::new(name, help), &["queue"]),
            )
        };
        let requests = Opts::new("requests_total", "Requests that have ended");
        let durations = HistogramOpts::new("request_seconds", "Their time, waiting included");
        let durations = durations.buckets(SECONDS.into());
        Ok(Self {
            requests: add(&registry, IntCounterVec::new(requests, &["kind", "status"]))?,
            durations: add(&registry, HistogramVec::new(durations, &["kind"]))?,
            running: by_queue("requests_running", "Requests that run")?,
            waiting: by_queue("requests_waiting", "Requests that wait for their turn")?,
            connections: gauge("connections", "Open connections")?,
            request_bytes: gauge("request_memory_bytes", "What running requests hold")?,
            journal_bytes: gauge("journal_bytes", "The size of the journal")?,
            transactions: counter("journal_transactions_total", "Transactions appended")?,
            syncs: counter("journal_syncs_total", "Waits for the disk")?,
            compactions: counter("journal_compactions_total", "Compactions")?,
            clashing_updates: counter(
                "clashing_updates_total",
                "Updates that brought a clash, refused or not",
            )?,
            registry,
        })
    }

    pub(crate) fn text(&self) -> Result<String> {
        TextEncoder::new().encode_to_string(&self.registry.gather())
    }
}

/// Counts as one in a gauge for as long as it lives.
pub(crate) struct Counted(IntGauge);

impl Counted {
    pub(crate) fn new(gauge: &IntGauge) -> Self {
        gauge.inc();
        Self(gauge.clone())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.dec();
    }
}
