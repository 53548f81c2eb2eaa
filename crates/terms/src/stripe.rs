//! How the processes of a cluster divide the ids.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::Id;

/// A stripe is the ids that one process gives out. The first `common` ids are the same in every
/// process, and the processes own the others in turn: with 1000 common ids and three processes,
/// process 1 has 1001, 1004, 1007 and so on.
#[derive(Clone, Copy)]
pub struct Stripe {
    /// The number of ids that every process has.
    pub common: usize,
    /// The number of this process, from 0.
    pub process: usize,
    /// The number of processes.
    pub processes: usize,
}

impl Stripe {
    /// A single process.
    pub const WHOLE: Self = Self {
        common: usize::MAX,
        process: 0,
        processes: 1,
    };

    /// The process that owns `term`. The common ids have owners in turn too.
    pub fn owner(self, term: Id) -> usize {
        let offset = term
            .index()
            .checked_sub(self.common)
            .unwrap_or(term.index());
        offset % self.processes
    }

    /// Whether this process owns `term`.
    #[inline]
    pub fn owns(self, term: Id) -> bool {
        self.processes == 1 || self.owner(term) == self.process
    }

    /// The process that gives a new term its id. XXH3 is the same on every platform, in every build.
    pub fn owner_of_text(self, text: &str) -> usize {
        (xxh3_64(text.as_bytes()) % self.processes as u64) as usize
    }

    /// The process at which the members of the group with this key meet.
    pub fn owner_of_key(self, key: &[Id]) -> usize {
        if self.processes == 1 {
            return 0;
        }
        let mix = |hash, term: &Id| xxh3_64_with_seed(&term.0.to_le_bytes(), hash);
        (key.iter().fold(0, mix) % self.processes as u64) as usize
    }

    /// The index of the id in a slot of this process's dictionary.
    #[inline]
    pub(crate) fn index(self, slot: usize) -> usize {
        match slot.checked_sub(self.common) {
            None => slot,
            Some(turn) => self.common + turn * self.processes + self.process,
        }
    }

    /// The slot of `term`, if this process has it.
    #[inline]
    pub(crate) fn slot(self, term: Id) -> Option<usize> {
        match term.index().checked_sub(self.common) {
            None => Some(term.index()),
            Some(offset) if offset % self.processes == self.process => {
                Some(self.common + offset / self.processes)
            }
            Some(_) => None,
        }
    }
}
