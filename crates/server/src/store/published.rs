//! The state that readers see.

use std::sync::{Arc, Mutex, OnceLock};

use hence_core::{Error, Snapshot};
use hence_terms::parallel::lock;

struct State {
    snapshot: Arc<Snapshot>,
    /// It is kept, as its first lookup may build an index.
    asserted: OnceLock<Snapshot>,
}

impl State {
    fn new(snapshot: Snapshot) -> Arc<Self> {
        Arc::new(Self {
            snapshot: Arc::new(snapshot),
            asserted: OnceLock::new(),
        })
    }
}

/// The lock is held only to copy or to replace the pointer.
pub(super) struct Published(Mutex<Arc<State>>);

impl Published {
    pub(super) fn new(snapshot: Snapshot) -> Self {
        Self(Mutex::new(State::new(snapshot)))
    }

    pub(super) fn snapshot(&self) -> Arc<Snapshot> {
        Arc::clone(&lock(&self.0).snapshot)
    }

    pub(super) fn asserted(&self) -> Result<Snapshot, Error> {
        let state = Arc::clone(&lock(&self.0));
        if let Some(asserted) = state.asserted.get() {
            return Ok(asserted.clone());
        }
        let asserted = state.snapshot.without_inferences()?;
        Ok(state.asserted.get_or_init(|| asserted).clone())
    }

    pub(super) fn replace(&self, snapshot: Snapshot) {
        let new = State::new(snapshot);
        // The old state is freed after the lock is.
        let _old = std::mem::replace(&mut *lock(&self.0), new);
    }
}
