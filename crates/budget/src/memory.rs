//! The memory that requests share.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::{Exhausted, system};

/// The default where the system does not say what the process may use.
const FALLBACK: usize = 2 << 30;

/// So many bytes, and how many of them are taken. A clone is the same memory.
#[derive(Clone, Debug)]
pub struct Memory {
    limit: usize,
    taken: Arc<AtomicUsize>,
}

impl Memory {
    /// A memory of `limit` bytes.
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            taken: Arc::default(),
        }
    }

    /// A third of what the process may still take. The rest is for the allocator's slack, the
    /// stacks, and the data that updates add.
    pub fn available() -> Self {
        Self::new(system::headroom().map_or(FALLBACK, |bytes| bytes / 3))
    }

    /// The number of bytes.
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// The bytes that requests hold now.
    pub fn taken(&self) -> usize {
        self.taken.load(Relaxed)
    }

    pub(crate) fn exhausted(&self) -> Exhausted {
        Exhausted::Memory { limit: self.limit }
    }

    pub(crate) fn take(&self, bytes: usize) -> Result<(), Exhausted> {
        let with_more = |taken: usize| taken.checked_add(bytes).filter(|&sum| sum <= self.limit);
        match self.taken.fetch_update(Relaxed, Relaxed, with_more) {
            Ok(_) => Ok(()),
            Err(_) => Err(self.exhausted()),
        }
    }

    pub(crate) fn give_back(&self, bytes: usize) {
        self.taken.fetch_sub(bytes, Relaxed);
    }
}
