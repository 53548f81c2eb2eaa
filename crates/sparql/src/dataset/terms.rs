//! The terms of one request: those of the dictionary, and those that only the request has. Each
//! term has one id, on all threads.

use std::hash::BuildHasher;
use std::sync::Mutex;

use hashbrown::HashTable;
use hence_budget::{Budget, Exhausted, Lease};
use hence_core::Snapshot;
use hence_datatypes::Datatypes;
use hence_terms::parallel::lock;
use hence_terms::{Dictionary, Id};
use rustc_hash::FxBuildHasher;

use crate::Alike;

/// So many tables, so that threads seldom wait, and none takes long to grow.
const SHARDS: usize = 64;
/// The bytes of a term beside its text.
const OVERHEAD: usize = 72;

pub(crate) struct Terms {
    dictionary: Dictionary,
    /// The index of the first own term. No triple has such an id.
    first_own: usize,
    own: boxcar::Vec<Box<str>>,
    shards: [Mutex<Option<Shard>>; SHARDS],
    /// The datatypes whose literals match by value.
    by_value: Datatypes,
    budget: Budget,
}

struct Shard {
    /// Each with the hash of its text.
    ids: HashTable<(u64, Id)>,
    lease: Lease,
}

impl Terms {
    pub(crate) fn new(snapshot: &Snapshot, budget: &Budget) -> Self {
        let has_values = snapshot.settings().values;
        Self {
            dictionary: snapshot.dictionary().clone(),
            first_own: snapshot.dictionary().index_bound(),
            own: boxcar::Vec::new(),
            shards: [const { Mutex::new(None) }; SHARDS],
            by_value: if has_values {
                snapshot.program().recognized
            } else {
                Datatypes::NONE
            },
            budget: budget.clone(),
        }
    }

    /// Empty for [`Id::NONE`].
    #[inline]
    pub(crate) fn text(&self, id: Id) -> &str {
        match id.index().checked_sub(self.first_own) {
            None if id == Id::NONE => "",
            None => self.dictionary.text(id),
            Some(number) => self.own.get(number).map_or("", |text| text),
        }
    }

    pub(crate) fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    pub(crate) fn is_own(&self, id: Id) -> bool {
        id.index() >= self.first_own
    }

    pub(crate) fn intern(&self, text: &str) -> Result<Id, Exhausted> {
        if let Some(id) = self.dictionary.id(text) {
            return Ok(id);
        }
        let hash = FxBuildHasher.hash_one(text);
        let mut shard = lock(&self.shards[(hash >> 40) as usize % SHARDS]);
        let shard = shard.get_or_insert_with(|| Shard {
            ids: HashTable::new(),
            lease: self.budget.lease(),
        });
        if let Some(&(_, id)) = shard
            .ids
            .find(hash, |&(other, id)| other == hash && self.text(id) == text)
        {
            return Ok(id);
        }
        shard.lease.grow(OVERHEAD + text.len())?;
        let index = self.first_own + self.own.push(text.into());
        if index >= Id::CAPACITY {
            return Err(Exhausted::Limit(
                "the request computes more terms than ids can tell apart",
            ));
        }
        let id = Id::new(index, text);
        shard.ids.insert_unique(hash, (hash, id), |&(hash, _)| hash);
        Ok(id)
    }
}

impl Alike for Terms {
    #[inline]
    fn spelling(&self, term: Id) -> &str {
        self.text(term)
    }

    #[inline]
    fn by_value(&self) -> Datatypes {
        self.by_value
    }
}
