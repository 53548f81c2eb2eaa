//! A *shard* is one part of the dictionary's hash table. A text's hash picks its shard.
//!
//! It probes linearly in one array, so that a batch can ask for all its cache lines at once before
//! it needs them. hashbrown gives no way to do that, and a large dictionary is far beyond the
//! cache.

use crate::Id;

/// An id, with enough of its text's hash to find its place. [`Id::NONE`] marks a gap.
#[derive(Clone, Copy, Default)]
struct Entry {
    hash: u32,
    id: Id,
}

#[derive(Clone)]
pub(super) struct Shard {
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
    pub(super) fn guess(&self, hash: u32) -> Id {
        let entry = self.entries[self.wrap(hash as usize)];
        std::hint::select_unpredictable(entry.hash == hash, entry.id, Id::NONE)
    }

    /// Where the entry that passes `is_it` is, or else the gap where it would be.
    #[inline]
    fn position(&self, hash: u32, is_it: impl Fn(Id) -> bool) -> usize {
        let mut position = self.wrap(hash as usize);
        loop {
            let entry = self.entries[position];
            if entry.id == Id::NONE || (entry.hash == hash && is_it(entry.id)) {
                return position;
            }
            position = self.wrap(position + 1);
        }
    }

    #[inline]
    pub(super) fn find(&self, hash: u32, is_it: impl Fn(Id) -> bool) -> Option<Id> {
        let id = self.entries[self.position(hash, is_it)].id;
        (id != Id::NONE).then_some(id)
    }

    pub(super) fn insert(&mut self, hash: u32, id: Id) {
        self.len += 1;
        if self.len * 8 > self.entries.len() * 5 {
            let larger = vec![Entry::default(); self.entries.len() * 2];
            let old = std::mem::replace(&mut self.entries, larger);
            for entry in old {
                if entry.id != Id::NONE {
                    self.place(entry);
                }
            }
        }
        self.place(Entry { hash, id });
    }

    fn place(&mut self, entry: Entry) {
        let gap = self.position(entry.hash, |_| false);
        self.entries[gap] = entry;
    }

    /// Removes an id that is present. The entries after it are placed again, so that no gap hides
    /// one.
    pub(super) fn remove(&mut self, hash: u32, id: Id) {
        self.len -= 1;
        let mut position = self.position(hash, |other| other == id);
        self.entries[position] = Entry::default();
        loop {
            position = self.wrap(position + 1);
            let entry = std::mem::take(&mut self.entries[position]);
            if entry.id == Id::NONE {
                return;
            }
            self.place(entry);
        }
    }
}
