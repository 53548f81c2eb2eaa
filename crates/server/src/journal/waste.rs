//! How much of a journal a compaction could save.

use std::ops::AddAssign;

/// The bytes of rows, by what they do.
#[derive(Clone, Copy, Default)]
pub(super) struct RowBytes {
    added: u64,
    deleted: u64,
    /// The lines that begin and end transactions.
    framing: u64,
}

impl RowBytes {
    /// Those of the two lines around a transaction.
    const FRAME: u64 = 21;

    pub(super) fn count(&mut self, line: &[u8]) {
        match line.first() {
            Some(b'A') => self.added += line.len() as u64,
            Some(b'D') => self.deleted += line.len() as u64,
            _ => {}
        }
        self.framing = Self::FRAME;
    }
}

impl AddAssign for RowBytes {
    fn add_assign(&mut self, other: Self) {
        self.added += other.added;
        self.deleted += other.deleted;
        self.framing += other.framing;
    }
}

#[derive(Default)]
pub(super) struct Waste {
    /// What the last compaction left. None of these rows cancels another.
    pub(super) compact: RowBytes,
    pub(super) since: RowBytes,
}

impl Waste {
    /// An upper bound. Two rows that cancel are an addition and a deletion, and one of them is new.
    pub(super) fn bytes(&self) -> u64 {
        let Self { compact, since } = self;
        let added = compact.added + since.added;
        let deleted = compact.deleted + since.deleted;
        since.framing + 2 * added.min(deleted).min(since.added + since.deleted)
    }
}
