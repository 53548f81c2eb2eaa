//! One writer, and the snapshots that it publishes. A change becomes visible only when it is on disk.

mod ledger;
mod opening;
mod published;
mod turns;
mod writer;

use std::sync::Arc;

use axum::http::StatusCode;
use hence_budget::Budget;
use hence_core::{Revision, Snapshot, Trivial};
use hence_input::Options;
use hence_io::{Origins, Prefixes};

pub use self::opening::{OpenError, Opening};
use self::published::Published;
use self::writer::Writer;
use crate::metrics::Metrics;
use crate::refusal::Refusal;

/// What a server serves.
pub struct Store {
    published: Arc<Published>,
    writer: Option<Writer>,
    pub(crate) metrics: Arc<Metrics>,
    pub(crate) options: Options,
    pub(crate) prefixes: Prefixes,
    pub(crate) origins: Origins,
    pub(crate) trivial: Trivial,
}

impl Store {
    /// The closure after the last change.
    pub(crate) fn snapshot(&self) -> Arc<Snapshot> {
        self.published.snapshot()
    }

    /// The same without its inferences.
    pub(crate) fn asserted(&self) -> Result<Snapshot, Refusal> {
        Ok(self.published.asserted()?)
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.writer.is_some()
    }

    pub(crate) fn check_writable(&self) -> Result<(), Refusal> {
        self.writer().map(drop)
    }

    /// Fails if only a restart lets the store do all that it should.
    pub(crate) fn check_health(&self) -> Result<(), Refusal> {
        self.writer.as_ref().map_or(Ok(()), Writer::check_health)
    }

    /// Makes the steps of `work` one transaction, and returns when that is on disk and visible.
    pub(crate) fn change<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&mut Revision<'_>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.writer()?.change(budget, work)
    }

    fn writer(&self) -> Result<&Writer, Refusal> {
        let reason = "this server is read-only; start it with --journal FILE to allow updates";
        let writer = self.writer.as_ref();
        writer.ok_or_else(|| Refusal::new(StatusCode::FORBIDDEN, reason))
    }
}
