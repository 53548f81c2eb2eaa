//! The triples that the kernel reports of one graph, from which the reasoner makes its hints.

use std::collections::BTreeMap;

use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use crate::counts::count;

/// A triple that has come or gone.
#[derive(Clone, Copy)]
pub(super) struct News {
    pub(super) triple: Triple,
    pub(super) has_come: bool,
}

#[derive(Clone, Default)]
pub(super) struct Reported {
    /// For each predicate, by subject and object.
    counts: FxHashMap<Id, BTreeMap<u64, i64>>,
    /// What has changed since this was last taken.
    pub(super) news: Vec<News>,
}

fn key(subject: Id, object: Id) -> u64 {
    u64::from(subject.0) << 32 | u64::from(object.0)
}

impl Reported {
    /// Counts in or out the triples of one round, each of which comes once.
    pub(super) fn count(&mut self, changes: Vec<(Triple, i64)>) {
        // A tree is built from its entries several times as fast as it takes them one by one.
        let mut firsts = FxHashMap::<Id, Vec<(u64, i64)>>::default();
        for (triple @ [subject, predicate, object], diff) in changes {
            let key = key(subject, object);
            let has_changed = match self.counts.get_mut(&predicate) {
                Some(counts) if !counts.is_empty() => count(counts, key, diff),
                _ => {
                    firsts.entry(predicate).or_default().push((key, diff));
                    true
                }
            };
            if has_changed {
                self.news.push(News {
                    triple,
                    has_come: diff > 0,
                });
            }
        }
        for (predicate, entries) in firsts {
            self.counts.insert(predicate, BTreeMap::from_iter(entries));
        }
    }

    pub(super) fn contains(&self, [subject, predicate, object]: Triple) -> bool {
        self.counts
            .get(&predicate)
            .is_some_and(|counts| counts.contains_key(&key(subject, object)))
    }

    /// The number of triples with `predicate`.
    pub(super) fn len(&self, predicate: Id) -> usize {
        self.counts.get(&predicate).map_or(0, BTreeMap::len)
    }

    /// The subjects and objects of `predicate`, in order.
    pub(super) fn pairs(&self, predicate: Id) -> impl Iterator<Item = [Id; 2]> {
        let keys = self.counts.get(&predicate).into_iter().flatten();
        keys.map(|(&key, _)| [Id((key >> 32) as u32), Id(key as u32)])
    }

    /// In order.
    pub(super) fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> {
        // A range with one end descends the tree once.
        let counts = self.counts.get(&predicate).into_iter();
        let keys = counts.flat_map(move |counts| counts.range(key(subject, Id::NONE)..));
        let last = key(subject, Id(u32::MAX));
        keys.map_while(move |(&key, _)| (key <= last).then_some(Id(key as u32)))
    }
}
