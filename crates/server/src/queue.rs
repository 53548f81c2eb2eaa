//! So many requests run, so many more wait in the order of their coming, and the rest are refused.

use std::sync::Arc;
use std::time::Instant;

use prometheus::IntGauge;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::limits::Limits;
use crate::metrics::{Counted, Metrics};
use crate::refusal::Refusal;

pub(crate) struct Queue {
    places: Arc<Semaphore>,
    /// One for each request that runs or waits.
    tickets: Arc<Semaphore>,
    running: IntGauge,
    waiting: IntGauge,
}

/// The right to run.
pub(crate) struct Place {
    _place: OwnedSemaphorePermit,
    _ticket: OwnedSemaphorePermit,
    _running: Counted,
}

impl Queue {
    pub(crate) fn new(name: &str, limits: &Limits, metrics: &Metrics) -> Self {
        Self {
            places: Arc::new(Semaphore::new(limits.concurrency)),
            tickets: Arc::new(Semaphore::new(limits.concurrency + limits.queue)),
            running: metrics.running.with_label_values(&[name]),
            waiting: metrics.waiting.with_label_values(&[name]),
        }
    }

    pub(crate) async fn enter(&self, deadline: Instant) -> Result<Place, Refusal> {
        let Ok(ticket) = Arc::clone(&self.tickets).try_acquire_owned() else {
            return Err(Refusal::busy(
                "as many requests are running as --max-concurrency allows, and as many are \
                 waiting as --max-queue allows",
            ));
        };
        let _waiting = Counted::new(&self.waiting);
        let place = Arc::clone(&self.places).acquire_owned();
        let Ok(Ok(place)) = tokio::time::timeout_at(deadline.into(), place).await else {
            return Err(Refusal::busy(
                "the request passed the time limit, which --timeout sets, while it waited behind \
                 as many as --max-concurrency allows",
            ));
        };
        Ok(Place {
            _place: place,
            _ticket: ticket,
            _running: Counted::new(&self.running),
        })
    }
}
