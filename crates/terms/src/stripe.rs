//! How the processes of a cluster divide the ids.

use std::hash::BuildHasher;

use crate::Id;

/// The first `common` ids are the same in every process. The processes own the others in turn.
#[derive(Clone, Copy)]
pub struct Stripe {
    pub common: usize,
    pub process: usize,
    pub processes: usize,
}

impl Stripe {
    /// A single process.
    pub const WHOLE: Self = Self {
        common: usize::MAX,
        process: 0,
        processes: 1,
    };

    pub fn owner(self, term: Id) -> usize {
        term.index()
            .checked_sub(self.common)
            .unwrap_or(term.index())
            % self.processes
    }

    /// The process that gives a new term its id.
    pub fn owner_of_text(self, text: &str) -> usize {
        (foldhash::quality::FixedState::default().hash_one(text) % self.processes as u64) as usize
    }

    /// The index of the id in a slot of this process's dictionary.
    #[inline]
    pub(crate) fn index(self, slot: usize) -> usize {
        slot.checked_sub(self.common).map_or(slot, |turn| {
            self.common + turn * self.processes + self.process
        })
    }

    /// The slot of `term`, if this process has it.
    #[inline]
    pub(crate) fn slot(self, term: Id) -> Option<usize> {
        match term.index().checked_sub(self.common) {
            None => Some(term.index()),
            Some(offset) => (offset % self.processes == self.process)
                .then(|| self.common + offset / self.processes),
        }
    }
}
