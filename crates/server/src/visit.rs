//! The line in the log, and the figures, of each request.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use axum::http::request::Parts;
use axum::http::{Method, StatusCode};

use crate::metrics::Metrics;

/// What the log has for a request whose client left before its answer, as nginx's does.
const CLIENT_LEFT: u16 = 499;
const LONGEST_PATH: usize = 200;

/// It is recorded when it is dropped. It knows no header and no parameter, so no token either.
pub(crate) struct Visit {
    metrics: Arc<Metrics>,
    client: SocketAddr,
    method: Method,
    path: String,
    start: Instant,
    /// What is asked for, in one of a few words.
    pub(crate) kind: &'static str,
    pub(crate) status: Option<StatusCode>,
    /// Why the server could not answer, or not to the end.
    pub(crate) failure: Option<String>,
}

impl Visit {
    pub(crate) fn new(head: &Parts, client: SocketAddr, metrics: &Arc<Metrics>) -> Self {
        Self {
            metrics: Arc::clone(metrics),
            client,
            method: head.method.clone(),
            path: head.uri.path().chars().take(LONGEST_PATH).collect(),
            start: Instant::now(),
            kind: "other",
            status: None,
            failure: None,
        }
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        let seconds = self.start.elapsed().as_secs_f64();
        let status = self.status.map_or(CLIENT_LEFT, |status| status.as_u16());
        let Metrics {
            requests,
            durations,
            ..
        } = &*self.metrics;
        let labels = [self.kind, &status.to_string()];
        requests.with_label_values(&labels).inc();
        durations.with_label_values(&[self.kind]).observe(seconds);
        tracing::info!(
            client = %self.client,
            method = %self.method,
            path = self.path,
            kind = %self.kind,
            status,
            ms = format_args!("{:.1}", seconds * 1e3),
            failure = self.failure,
            "request"
        );
    }
}
