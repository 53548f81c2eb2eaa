//! What a reasoner may use, and how it tells how far it is.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use hence_budget::Budget;

/// How many classes or individuals are settled, for another thread to watch.
#[derive(Debug, Default)]
pub struct Progress {
    /// The number that is settled.
    pub done: AtomicUsize,
    /// The number of all.
    pub total: AtomicUsize,
}

/// What a reasoner may use.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The number of threads.
    pub workers: usize,
    /// The time and the memory.
    pub budget: Budget,
    /// Where the reasoner tells how far it is.
    pub progress: Arc<Progress>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            workers: 1,
            budget: Budget::until(None),
            progress: Arc::default(),
        }
    }
}
