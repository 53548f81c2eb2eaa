//! Memory that is counted while it is held.

use crate::{Exhausted, Memory};

/// A lease grows by at least so many bytes, so that threads seldom meet at the shared count.
const STEP: usize = 4 << 10;

/// A share of a [`Memory`]. Dropping it gives the share back.
#[derive(Debug)]
pub struct Lease {
    memory: Memory,
    used: usize,
    taken: usize,
}

impl Lease {
    pub(crate) fn new(memory: Memory) -> Self {
        Self {
            memory,
            used: 0,
            taken: 0,
        }
    }

    /// Counts `bytes` more, before they are allocated.
    #[inline]
    pub fn grow(&mut self, bytes: usize) -> Result<(), Exhausted> {
        let used = self.used.saturating_add(bytes);
        if used > self.taken {
            let more = (used - self.taken).max(STEP);
            self.memory.take(more)?;
            self.taken += more;
        }
        self.used = used;
        Ok(())
    }

    /// Counts `bytes` less.
    pub fn shrink(&mut self, bytes: usize) {
        self.used = self.used.saturating_sub(bytes);
        let spare = (self.taken - self.used).saturating_sub(STEP);
        if spare > 0 {
            self.memory.give_back(spare);
            self.taken -= spare;
        }
    }

    /// The bytes that are counted.
    pub fn bytes(&self) -> usize {
        self.used
    }

    /// Makes room for `more` items in a vector whose capacity this lease counts.
    #[inline]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), Exhausted> {
        if items.capacity() - items.len() >= more {
            return Ok(());
        }
        let capacity = items.len().saturating_add(more).max(2 * items.capacity());
        self.grow((capacity - items.capacity()).saturating_mul(size_of::<T>()))?;
        items
            .try_reserve_exact(capacity - items.len())
            .map_err(|_| self.memory.exhausted())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.memory.give_back(self.taken);
    }
}
