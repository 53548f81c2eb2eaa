//! What one request may take.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use crate::{Deadline, Exhausted, Lease, Memory, Meter, system};

/// How often something that costs more than a look at the clock is checked.
const PULSE: Duration = Duration::from_millis(5);

/// A deadline, and a memory to draw on. A clone is the same budget.
#[derive(Clone, Debug)]
pub struct Budget {
    memory: Memory,
    deadline: Deadline,
    /// Why the work was stopped, if it was.
    stop: Arc<OnceLock<Exhausted>>,
    watch: Option<Arc<Watch>>,
}

/// The growth of the whole process, for work that takes no leases.
#[derive(Debug)]
struct Watch {
    /// Nothing is checked before.
    start: Instant,
    readings: Mutex<Option<Readings>>,
    has_overflowed: AtomicBool,
}

#[derive(Debug)]
struct Readings {
    first_bytes: usize,
    last_time: Instant,
}

impl Watch {
    fn is_within(&self, limit: usize, now: Instant) -> bool {
        if let Ok(mut readings) = self.readings.try_lock()
            && readings
                .as_ref()
                .is_none_or(|old| now > old.last_time + PULSE)
            && let Some(bytes) = system::resident()
        {
            let first_bytes = readings.as_ref().map_or(bytes, |old| old.first_bytes);
            *readings = Some(Readings {
                first_bytes,
                last_time: now,
            });
            if bytes.saturating_sub(first_bytes) > limit {
                self.has_overflowed.store(true, Relaxed);
            }
        }
        !self.has_overflowed.load(Relaxed)
    }
}

impl Budget {
    /// A budget that draws on `memory` until `deadline`.
    pub fn new(memory: &Memory, deadline: impl Into<Deadline>) -> Self {
        Self {
            memory: memory.clone(),
            deadline: deadline.into(),
            stop: Arc::default(),
            watch: None,
        }
    }

    /// A budget of any memory.
    pub fn until(deadline: impl Into<Deadline>) -> Self {
        Self::new(&Memory::new(usize::MAX), deadline)
    }

    /// The same budget for work that takes no leases: it also runs out when the process grows by
    /// more than the memory's limit. It holds for at least the time of `grace`.
    #[must_use]
    pub fn watching_process(&self, grace: Duration) -> Self {
        let watch = Watch {
            start: Instant::now() + grace,
            readings: Mutex::default(),
            has_overflowed: AtomicBool::new(false),
        };
        Self {
            watch: Some(Arc::new(watch)),
            ..self.clone()
        }
    }

    /// When the time runs out.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline.time
    }

    /// Makes the budget run out now, on all threads. The first `cause` stays.
    pub fn stop(&self, cause: Exhausted) {
        self.stop.get_or_init(|| cause);
    }

    /// Fails if the work has to stop. Once it has failed, it always does.
    pub fn check(&self) -> Result<(), Exhausted> {
        if let Some(watch) = &self.watch {
            let now = Instant::now();
            if now < watch.start {
                return Ok(());
            }
            if !watch.is_within(self.memory.limit(), now) {
                return Err(self.memory.exhausted());
            }
        }
        match self.stop.get() {
            Some(&cause) => Err(cause),
            None => self.deadline.check(),
        }
    }

    /// A meter for one thread.
    pub fn meter(&self) -> Meter<'_> {
        Meter::new(self)
    }

    /// An empty lease.
    pub fn lease(&self) -> Lease {
        Lease::new(self.memory.clone())
    }

    /// A lease of so many bytes.
    pub fn lease_of(&self, bytes: usize) -> Result<Lease, Exhausted> {
        let mut lease = self.lease();
        lease.grow(bytes)?;
        Ok(lease)
    }

    /// Runs `work`, which looks at the budget seldom or never, on a thread of its own. If the
    /// budget runs out first, that thread is left to end by itself, so `work` must be bounded, and
    /// own the lease of what it holds.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Exhausted> {
        let (sender, outcome) = mpsc::channel();
        let thread = thread::Builder::new()
            .stack_size(16 << 20)
            .spawn(move || _ = sender.send(work()))
            .map_err(|_| self.memory.exhausted())?;
        loop {
            match outcome.recv_timeout(PULSE) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => self.check()?,
                Err(RecvTimeoutError::Disconnected) => {
                    let panic = thread.join().err().unwrap_or_else(|| Box::new(()));
                    std::panic::resume_unwind(panic);
                }
            }
        }
    }
}
