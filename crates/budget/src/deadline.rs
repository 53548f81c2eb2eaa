//! When work has to end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use crate::Exhausted;

/// A flag by which one thread stops the work of others. A clone is the same flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work. The flag stays raised.
    pub fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether it has been raised.
    pub fn is_raised(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// The default never comes.
#[derive(Clone, Debug, Default)]
pub struct Deadline {
    /// When the time runs out.
    pub time: Option<Instant>,
    /// What can end the work before.
    pub interrupt: Option<Interrupt>,
}

impl From<Option<Instant>> for Deadline {
    fn from(time: Option<Instant>) -> Self {
        Self {
            time,
            interrupt: None,
        }
    }
}

impl Deadline {
    /// Fails if it has come.
    pub fn check(&self) -> Result<(), Exhausted> {
        if self.interrupt.as_ref().is_some_and(Interrupt::is_raised) {
            Err(Exhausted::Cancelled)
        } else if self.time.is_some_and(|time| Instant::now() > time) {
            Err(Exhausted::Time)
        } else {
            Ok(())
        }
    }

    /// This one, or `end` if that is earlier.
    #[must_use]
    pub fn at_latest(&self, end: Instant) -> Self {
        Self {
            time: Some(self.time.map_or(end, |time| time.min(end))),
            interrupt: self.interrupt.clone(),
        }
    }
}
