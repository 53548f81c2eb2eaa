//! One update at a time. Unlike a mutex, it lets one that waits give up.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use hence_budget::{Budget, Exhausted};
use hence_terms::parallel::lock;

/// How often an update that waits looks at its budget.
const PULSE: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(crate) struct Turns {
    is_taken: Mutex<bool>,
    has_ended: Condvar,
}

/// Dropping it ends the turn.
pub(crate) struct Turn<'a>(&'a Turns);

impl Turns {
    pub(crate) fn wait(&self, budget: &Budget) -> Result<Turn<'_>, Exhausted> {
        let mut is_taken = lock(&self.is_taken);
        while *is_taken {
            budget.check()?;
            let waited = self.has_ended.wait_timeout(is_taken, PULSE);
            is_taken = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
        *is_taken = true;
        Ok(Turn(self))
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        *lock(&self.0.is_taken) = false;
        self.0.has_ended.notify_one();
    }
}
