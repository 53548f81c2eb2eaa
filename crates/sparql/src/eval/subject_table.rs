//! All matches of a triple pattern, by subject. A lookup in the closure costs many times one in this
//! table, so a pattern builds it once its lookups have cost a good part of what that does.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use hence_budget::{Exhausted, Lease};
use hence_terms::{Id, Triple};

use super::worker::Worker;
use crate::dataset::Matcher;
use crate::plan::Pattern;

/// The matches are counted after so many lookups.
const FIRST_LOOKUPS: usize = 128;
/// A lookup stands for so many matches of the table.
const MATCHES_FOR_EACH: usize = 12;
const END: u32 = u32::MAX;

struct Entry {
    subject: Id,
    object: Id,
    next: u32,
}

pub(super) struct SubjectTable {
    /// Whether it is by subject and object.
    has_objects: bool,
    heads: Vec<u32>,
    entries: Vec<Entry>,
    lease: Lease,
}

#[derive(Default)]
pub(super) struct SharedTable {
    table: OnceLock<SubjectTable>,
    lookups: AtomicUsize,
    matches: OnceLock<usize>,
    is_claimed: AtomicBool,
}

impl SubjectTable {
    /// Ids are dense, so their low bits are a hash that keeps neighbours together.
    #[inline]
    fn bucket(&self, subject: Id, object: Id) -> usize {
        let offset = if self.has_objects {
            object.0.wrapping_mul(0x9E37_79B1) >> 4
        } else {
            0
        };
        subject.0.wrapping_add(offset) as usize & (self.heads.len() - 1)
    }

    /// The objects that match `pattern`, in which `constant` is the pattern's own. `None` if the
    /// table cannot tell.
    #[inline]
    pub(super) fn objects(
        &self,
        [subject, _, object]: Triple,
        constant: Id,
    ) -> Option<impl Iterator<Item = Id>> {
        let wanted = if constant == Id::NONE {
            object
        } else {
            Id::NONE
        };
        if subject == Id::NONE || wanted.is_literal() || self.has_objects != (wanted != Id::NONE) {
            return None;
        }
        let mut next = self.heads[self.bucket(subject, wanted)];
        Some(std::iter::from_fn(move || {
            loop {
                let entry = self.entries.get(next as usize)?;
                next = entry.next;
                if entry.subject == subject && (wanted == Id::NONE || entry.object == wanted) {
                    return Some(entry.object);
                }
            }
        }))
    }
}

impl SharedTable {
    /// The table of `pattern`, if it has one now that so many `rows` are to be looked up.
    #[inline]
    pub(super) fn get(
        &self,
        pattern: &Pattern,
        rows: &[Id],
        matcher: &mut Matcher<'_>,
        worker: &mut Worker<'_>,
    ) -> Result<Option<&SubjectTable>, Exhausted> {
        match self.table.get() {
            Some(table) => Ok(Some(table)),
            None if self.is_claimed.load(Relaxed) => Ok(None),
            None => self.build_if_due(pattern, rows, matcher, worker),
        }
    }

    /// While one thread builds it, the others go on without.
    fn build_if_due(
        &self,
        pattern: &Pattern,
        rows: &[Id],
        matcher: &mut Matcher<'_>,
        worker: &mut Worker<'_>,
    ) -> Result<Option<&SubjectTable>, Exhausted> {
        let [subject, predicate, object] = pattern.terms;
        let constants = [Id::NONE, predicate.constant(), object.constant()];
        if pattern.graph.slot().is_some() || subject.slot().is_none() || predicate.slot().is_some()
        {
            self.is_claimed.store(true, Relaxed);
            return Ok(None);
        }
        let count = rows.len() / worker.width;
        if subject.get(rows) == Id::NONE
            || self.lookups.fetch_add(count, Relaxed) + count < FIRST_LOOKUPS
        {
            return Ok(None);
        }
        let graph = pattern.graph.constant();
        let run = worker.run;
        let matches = *self
            .matches
            .get_or_init(|| run.view.snapshot.estimate(graph, constants));
        if self.lookups.load(Relaxed) * MATCHES_FOR_EACH < matches
            || self.is_claimed.swap(true, Relaxed)
        {
            return Ok(None);
        }
        let has_objects = object.slot().is_some() && object.get(rows) != Id::NONE;
        let mut table = SubjectTable {
            has_objects,
            heads: Vec::new(),
            entries: Vec::new(),
            lease: run.budget.lease(),
        };
        // The count of a transitive predicate is that of its edges, and its paths may be far more.
        let outcome = table.fill(4 * matches + 1024, matches, worker, |visit| {
            matcher.each(graph, constants, visit)
        });
        match outcome {
            Ok(()) => Ok(Some(self.table.get_or_init(|| table))),
            // The query does without.
            Err(Exhausted::Memory { .. } | Exhausted::Limit(_)) => Ok(None),
            Err(cause) => Err(cause),
        }
    }
}

type Visit<'v> = &'v mut dyn FnMut(Triple) -> Result<(), Exhausted>;

impl SubjectTable {
    fn fill(
        &mut self,
        most: usize,
        expected: usize,
        worker: &mut Worker<'_>,
        scan: impl FnOnce(Visit<'_>) -> Result<(), Exhausted>,
    ) -> Result<(), Exhausted> {
        self.lease.reserve(&mut self.entries, expected)?;
        scan(&mut |[subject, _, object]| {
            if self.entries.len() >= most.min(END as usize) {
                return Err(Exhausted::Limit(
                    "the pattern has more matches than were expected",
                ));
            }
            self.lease.reserve(&mut self.entries, 1)?;
            self.entries.push(Entry {
                subject,
                object,
                next: END,
            });
            worker.meter.count(1)
        })?;
        let buckets = (2 * self.entries.len()).next_power_of_two();
        self.lease.reserve(&mut self.heads, buckets)?;
        self.heads.resize(buckets, END);
        for number in (0..self.entries.len()).rev() {
            worker.meter.count(1)?;
            let bucket = self.bucket(self.entries[number].subject, self.entries[number].object);
            self.entries[number].next = std::mem::replace(&mut self.heads[bucket], number as u32);
        }
        Ok(())
    }
}
