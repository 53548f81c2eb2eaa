//! The triples that the kernel reports of one graph, from which the reasoner makes its hints.

use std::collections::BTreeMap;

use hence_terms::{Id, Triple};

use crate::counts::count;

#[derive(Clone, Default)]
pub(super) struct Reported {
    /// By predicate, subject and object.
    counts: BTreeMap<u128, i64>,
    /// The triples that have come or gone since they were last taken.
    pub(super) news: Vec<Triple>,
}

fn key(predicate: Id, subject: Id, object: Id) -> u128 {
    u128::from(predicate.0) << 64 | u128::from(subject.0) << 32 | u128::from(object.0)
}

const LAST: Id = Id(u32::MAX);

impl Reported {
    pub(super) fn count(&mut self, triple @ [subject, predicate, object]: Triple, diff: i64) {
        if count(&mut self.counts, key(predicate, subject, object), diff) {
            self.news.push(triple);
        }
    }

    pub(super) fn contains(&self, [subject, predicate, object]: Triple) -> bool {
        self.counts.contains_key(&key(predicate, subject, object))
    }

    /// The subjects and objects of `predicate`, in order.
    pub(super) fn pairs(&self, predicate: Id) -> impl Iterator<Item = [Id; 2]> {
        let keys = self
            .counts
            .range(key(predicate, Id::NONE, Id::NONE)..=key(predicate, LAST, LAST));
        keys.map(|(&key, _)| [Id((key >> 32) as u32), Id(key as u32)])
    }

    /// In order.
    pub(super) fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> {
        // A range with one end descends the tree once.
        let keys = self.counts.range(key(predicate, subject, Id::NONE)..);
        let last = key(predicate, subject, LAST);
        keys.map_while(move |(&key, _)| (key <= last).then_some(Id(key as u32)))
    }
}
