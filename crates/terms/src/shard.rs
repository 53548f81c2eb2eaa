//! One part of the dictionary's hash table.
//!
//! It probes linearly in one array, so that a batch can ask for all its cache lines at once before it
//! needs them. hashbrown gives no way to do that, and a large dictionary is far beyond the cache.

use crate::Id;

/// An id, with enough of its text's hash to find its place. [`Id::NONE`] marks a gap.
#[derive(Clone, Copy, Default)]
struct Entry(u32, Id);

#[derive(Clone)]
pub(crate) struct Shard {
    /// The length is a power of two, and there is always a gap.
    entries: Vec<Entry>,
    len: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self {
            entries: vec![Entry::default(); 4],
            len: 0,
        }
    }
}

impl Shard {
    #[inline]
    fn wrap(&self, position: usize) -> usize {
        position & (self.entries.len() - 1)
    }

    /// The id in the first place for `hash`, if its hash is that one. It takes no branch.
    #[inline]
    pub(crate) fn guess(&self, hash: u32) -> Id {
        let Entry(found, id) = self.entries[self.wrap(hash as usize)];
        std::hint::select_unpredictable(found == hash, id, Id::NONE)
    }

    /// Where the entry that passes `is_it` is, or else the gap where it would be.
    #[inline]
    fn position(&self, hash: u32, is_it: impl Fn(Id) -> bool) -> usize {
        let mut position = self.wrap(hash as usize);
        while matches!(self.entries[position], Entry(found, id) if id != Id::NONE && !(found == hash && is_it(id)))
        {
            position = self.wrap(position + 1);
        }
        position
    }

    #[inline]
    pub(crate) fn find(&self, hash: u32, is_it: impl Fn(Id) -> bool) -> Option<Id> {
        Some(self.entries[self.position(hash, is_it)].1).filter(|&id| id != Id::NONE)
    }

    pub(crate) fn insert(&mut self, hash: u32, id: Id) {
        self.len += 1;
        if self.len * 8 > self.entries.len() * 5 {
            let larger = vec![Entry::default(); self.entries.len() * 2];
            let old = std::mem::replace(&mut self.entries, larger);
            old.into_iter()
                .filter(|entry| entry.1 != Id::NONE)
                .for_each(|entry| self.place(entry));
        }
        self.place(Entry(hash, id));
    }

    fn place(&mut self, entry: Entry) {
        let gap = self.position(entry.0, |_| false);
        self.entries[gap] = entry;
    }

    /// Removes an id that is present. The entries after it are placed again, so that no gap hides one.
    pub(crate) fn remove(&mut self, hash: u32, id: Id) {
        self.len -= 1;
        let mut position = self.position(hash, |other| other == id);
        self.entries[position] = Entry::default();
        loop {
            position = self.wrap(position + 1);
            match std::mem::take(&mut self.entries[position]) {
                Entry(_, Id::NONE) => return,
                entry => self.place(entry),
            }
        }
    }
}
