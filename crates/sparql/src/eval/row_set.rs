//! Distinct rows, each with a number.

use hashbrown::HashTable;
use hence_budget::{Budget, Exhausted, Lease};
use hence_terms::Id;

use super::pages::Pages;

/// From so many rows on there are [`SHARDS`] tables, so that none takes long to grow.
const MANY: usize = 1 << 17;
const SHARDS: usize = 256;
/// The bytes of an entry in a table that has just grown.
const ENTRY_BYTES: usize = 20;
const MIX: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    number: u32,
}

impl Entry {
    fn wide_hash(&self) -> u64 {
        u64::from(self.hash).wrapping_mul(MIX)
    }

    fn shard(self, shards: usize) -> usize {
        (self.hash >> 24) as usize & (shards - 1)
    }
}

pub(crate) struct RowSet {
    rows: Pages<Id>,
    shards: Vec<HashTable<Entry>>,
    lease: Lease,
}

/// The number of a row in a set.
pub(crate) struct Numbered {
    pub(crate) number: usize,
    pub(crate) is_new: bool,
}

/// Mixes `part` into `hash`. The top bits are the best.
#[inline]
pub(super) fn mix(hash: u64, part: u64) -> u64 {
    (hash.rotate_left(29) ^ part).wrapping_mul(MIX)
}

impl RowSet {
    pub(crate) fn new(width: usize, budget: &Budget) -> Self {
        Self {
            rows: Pages::new(width, budget),
            shards: vec![HashTable::new()],
            lease: budget.lease(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> &[Id] {
        self.rows.get(number)
    }

    #[inline]
    pub(crate) fn insert(&mut self, row: &[Id]) -> Result<Numbered, Exhausted> {
        let hash = (row.iter().fold(0, |hash, id| mix(hash, id.0.into())) >> 32) as u32;
        let mut entry = Entry { hash, number: 0 };
        let shard = entry.shard(self.shards.len());
        let is_same = |other: &Entry| {
            other.hash == hash && self.rows.get(other.number as usize).iter().eq(row)
        };
        if let Some(known) = self.shards[shard].find(entry.wide_hash(), is_same) {
            return Ok(Numbered {
                number: known.number as usize,
                is_new: false,
            });
        }
        self.lease.grow(ENTRY_BYTES)?;
        entry.number = self.rows.push(row.iter().copied())?;
        self.shards[shard].insert_unique(entry.wide_hash(), entry, Entry::wide_hash);
        if self.len() == MANY {
            self.split();
        }
        Ok(Numbered {
            number: entry.number as usize,
            is_new: true,
        })
    }

    fn split(&mut self) {
        let whole = std::mem::replace(&mut self.shards, vec![HashTable::new(); SHARDS]);
        for entry in whole.into_iter().flatten() {
            self.shards[entry.shard(SHARDS)].insert_unique(
                entry.wide_hash(),
                entry,
                Entry::wide_hash,
            );
        }
    }
}
