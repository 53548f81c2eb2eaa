//! A value that is computed once for each snapshot.

use std::sync::{Arc, Mutex, Weak};

use hence_core::Snapshot;
use hence_terms::parallel::lock;

use crate::refusal::Refusal;

struct Entry<T> {
    /// Weak, so that the data of an old snapshot is freed.
    snapshot: Weak<Snapshot>,
    value: Arc<T>,
}

pub(super) struct Kept<T>(Mutex<Option<Entry<T>>>);

impl<T> Default for Kept<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T> Kept<T> {
    /// No lock is held during `compute`, so a request never waits on the budget of another.
    pub(super) fn get(
        &self,
        snapshot: &Arc<Snapshot>,
        compute: impl FnOnce() -> Result<T, Refusal>,
    ) -> Result<Arc<T>, Refusal> {
        let snapshot = Arc::downgrade(snapshot);
        if let Some(entry) = &*lock(&self.0)
            && entry.snapshot.ptr_eq(&snapshot)
        {
            return Ok(Arc::clone(&entry.value));
        }
        let value = Arc::new(compute()?);
        *lock(&self.0) = Some(Entry {
            snapshot,
            value: Arc::clone(&value),
        });
        Ok(value)
    }
}
