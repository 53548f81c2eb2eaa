//! The facts of one predicate in one layer of one graph, each with its derivations and its rank.
//!
//! This is differential's `distinct` and `arrange` in one. Its own allow any times. This one relies
//! on a round ending before the next begins: all earlier rounds then sum to one count for each
//! iteration.

use std::sync::OnceLock;

use hashbrown::HashTable;
use hence_terms::Id;

use super::hash::near;
use super::index::Index;
use super::records::{Batch, NEVER, Pair, Rank, Shift, Support, Upkeep, pack};

const END: u32 = u32::MAX;
/// In place of a rank: the count of the derivations that the closure must know of.
const STORED: Rank = Rank::MAX;

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) pair: Pair,
    /// Both sides are the same, unless the current iteration has changed the rank.
    pub(super) rank: Shift,
    /// The first of its counts, which are in the order of their ranks, and none of them 0.
    counts: u32,
}

impl Record {
    #[inline]
    fn is(&self, pair: Pair) -> bool {
        pack(self.pair) == pack(pair)
    }
}

/// The number of derivations that one iteration adds.
#[derive(Clone, Copy)]
struct Count {
    rank: Rank,
    next: u32,
    sum: i64,
}

/// A change to the derivations of a fact, at the rank of the iteration that it waits for.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub(super) pair: Pair,
    pub(super) all: i64,
    /// Those of them that the closure must know of.
    pub(super) stored: i64,
}

/// Adds up the updates of each fact.
fn consolidate(updates: &mut Vec<Update>) {
    updates.sort_unstable_by_key(|update| pack(update.pair));
    updates.dedup_by(|update, kept| {
        let is_same = update.pair == kept.pair;
        if is_same {
            kept.all += update.all;
            kept.stored += update.stored;
        }
        is_same
    });
}

/// What a write leaves for others to do.
#[derive(Default)]
pub(super) struct Written {
    /// The facts that the closure must now store, with 1, or no longer, with -1.
    pub(super) stored: Vec<(Pair, i8)>,
    /// The facts that do not hold yet, each with the next iteration at which it might.
    pub(super) due: Vec<(Pair, Rank)>,
    /// The number of records before. Those from here on are new.
    pub(super) known: usize,
}

#[derive(Default)]
pub(super) struct Relation {
    records: Vec<Record>,
    /// The numbers of the records that are in use.
    numbers: HashTable<u32>,
    counts: Vec<Count>,
    free_counts: Vec<u32>,
    /// By subject and by object. The first lookup that needs one builds it.
    indices: [OnceLock<Index>; 2],
    /// The records whose rank the current iteration has changed.
    changed: Vec<u32>,
}

#[inline]
fn hash([subject, object]: Pair) -> u64 {
    near(subject, object)
}

/// The updates of `batch` that are left in a graph that has the facts of `common`.
fn own_updates(batch: Batch, common: Option<&Relation>) -> impl Iterator<Item = Update> {
    batch.deltas.into_iter().filter_map(move |delta| {
        let update = Update {
            pair: delta.pair,
            all: delta.diff,
            stored: if batch.support == Support::Kernel {
                0
            } else {
                delta.diff
            },
        };
        common.map_or(Some(update), |common| common.beyond(update))
    })
}

impl Relation {
    pub(super) fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// All records, of which some may never hold again.
    pub(super) fn records(&self) -> &[Record] {
        &self.records
    }

    pub(super) fn changed(&self) -> &[u32] {
        &self.changed
    }

    /// Brings the changed facts of each object together.
    pub(super) fn sort_changed_by_object(&mut self) {
        let records = &self.records;
        self.changed
            .sort_by_key(|&number| records[number as usize].pair[1]);
    }

    #[inline]
    fn number(&self, pair: Pair) -> Option<u32> {
        self.numbers
            .find(hash(pair), |&number| self.records[number as usize].is(pair))
            .copied()
    }

    #[inline]
    pub(super) fn get(&self, pair: Pair) -> Option<&Record> {
        self.number(pair)
            .map(|number| &self.records[number as usize])
    }

    #[inline]
    fn index(&self, side: usize) -> &Index {
        self.indices[side].get_or_init(|| {
            let mut index = Index::default();
            for record in &self.records {
                index.push(record.pair[side]);
            }
            index
        })
    }

    /// How many records [`Relation::visit`] would give.
    #[inline]
    pub(super) fn count(&self, pattern: Pair) -> usize {
        match pattern {
            [Id::NONE, Id::NONE] => self.records.len(),
            [subject, Id::NONE] => self.index(0).count(subject),
            [Id::NONE, object] => self.index(1).count(object),
            _ => usize::from(self.number(pattern).is_some()),
        }
    }

    /// Gives `visit` the records that match `pattern`, whatever their ranks.
    #[inline]
    pub(super) fn visit(&self, pattern: Pair, mut visit: impl FnMut(&Record)) {
        let side = match pattern {
            [Id::NONE, Id::NONE] => return self.records.iter().for_each(visit),
            [_, Id::NONE] => 0,
            [Id::NONE, _] => 1,
            _ => {
                if let Some(record) = self.get(pattern) {
                    visit(record);
                }
                return;
            }
        };
        for number in self.index(side).records(pattern[side]) {
            visit(&self.records[number as usize]);
        }
    }

    /// Whether a derivation of `pair` would say nothing new, if none is ever taken back.
    #[inline]
    pub(super) fn has(&self, pair: Pair, support: Support) -> bool {
        self.get(pair).is_some_and(|record| {
            record.rank.after != NEVER && (support != Support::Always || self.is_stored(record))
        })
    }

    fn is_stored(&self, record: &Record) -> bool {
        self.counts(record).any(|count| count.rank == STORED)
    }

    /// Applies all `batches` of the iteration `rank`. A fact of `common` holds already.
    pub(super) fn write(
        &mut self,
        mut batches: Vec<Batch>,
        rank: Rank,
        upkeep: Upkeep,
        common: Option<&Self>,
    ) -> Written {
        let most = batches.iter().map(|batch| batch.deltas.len()).sum();
        if upkeep == Upkeep::Incremental {
            let mut updates = Vec::with_capacity(most);
            for batch in batches {
                updates.extend(own_updates(batch, common));
            }
            return self.count_derivations(updates, rank);
        }
        let mut written = self.prepare(most);
        // What the kernel derives for itself, the closure has already and need not store.
        batches.sort_by_key(|batch| batch.support);
        for batch in batches {
            let must_store = batch.support == Support::Always;
            for mut update in
                own_updates(batch, common).filter(|update| update.all > 0 || update.stored > 0)
            {
                let known = self.number(update.pair);
                if known.is_some() && !must_store {
                    update.stored = 0;
                }
                let number = known.unwrap_or_else(|| self.insert(update.pair));
                self.note(number, update, rank, &mut written);
            }
        }
        written
    }

    /// What is left of `update` in a graph that has this relation in common with all.
    fn beyond(&self, update: Update) -> Option<Update> {
        match self.get(update.pair) {
            None => Some(update),
            Some(record) if self.is_stored(record) => None,
            Some(_) => Some(Update { all: 0, ..update }),
        }
    }

    /// Makes room for a write of so many facts, of which about half are new if there are any yet.
    fn prepare(&mut self, facts: usize) -> Written {
        let new = if self.records.is_empty() {
            facts
        } else {
            facts / 2
        };
        self.records.reserve(new);
        let records = &self.records;
        let hash_of = |&number: &u32| hash(records[number as usize].pair);
        if self.numbers.len() == records.len() && records.len() + new > self.numbers.capacity() {
            // The table's own way to grow reads the records in no order, and misses the cache.
            self.numbers = HashTable::with_capacity(records.len() + new.max(records.len()));
            for number in 0..records.len() as u32 {
                self.numbers
                    .insert_unique(hash_of(&number), number, hash_of);
            }
        }
        self.numbers.reserve(new, hash_of);
        Written {
            known: records.len(),
            ..Written::default()
        }
    }

    /// Applies all `updates` of the iteration `rank`, so that they can be taken back.
    pub(super) fn count_derivations(&mut self, mut updates: Vec<Update>, rank: Rank) -> Written {
        consolidate(&mut updates);
        let mut written = self.prepare(updates.len());
        for update in updates {
            let number = match self.number(update.pair) {
                Some(number) => number,
                None if update.all == 0 && update.stored == 0 => continue,
                None => self.insert(update.pair),
            };
            self.add(number, rank, update.all);
            let stored = self.add(number, STORED, update.stored);
            if (stored > 0) != (stored - update.stored > 0) {
                written
                    .stored
                    .push((update.pair, if stored > 0 { 1 } else { -1 }));
            }
            if let Some(next) = self.settle(number, rank) {
                written.due.push((update.pair, next));
            }
        }
        written
    }

    /// Takes an update that is never taken back. All stored facts share one count.
    #[inline]
    fn note(&mut self, number: u32, update: Update, rank: Rank, written: &mut Written) {
        let record = &mut self.records[number as usize];
        if update.all > 0 && record.rank.after == NEVER {
            record.rank.after = rank;
            self.changed.push(number);
        }
        if update.stored > 0 && record.counts == END {
            record.counts = 0;
            self.counts.resize(
                1,
                Count {
                    rank: STORED,
                    next: END,
                    sum: 1,
                },
            );
            written.stored.push((update.pair, 1));
        }
    }

    fn insert(&mut self, pair: Pair) -> u32 {
        let number = self.records.len() as u32;
        self.records.push(Record {
            pair,
            rank: Shift {
                before: NEVER,
                after: NEVER,
            },
            counts: END,
        });
        let records = &self.records;
        self.numbers.insert_unique(hash(pair), number, |&other| {
            hash(records[other as usize].pair)
        });
        for (index, node) in self.indices.iter_mut().zip(pair) {
            if let Some(index) = index.get_mut() {
                index.push(node);
            }
        }
        number
    }

    fn counts(&self, record: &Record) -> impl Iterator<Item = &Count> {
        std::iter::successors(self.counts.get(record.counts as usize), |count| {
            self.counts.get(count.next as usize)
        })
    }

    /// Adds `diff` to the count of a record at `rank`. Unless `diff` is 0, returns the new count.
    #[inline]
    fn add(&mut self, number: u32, rank: Rank, diff: i64) -> i64 {
        if diff == 0 {
            return 0;
        }
        let mut previous = END;
        let mut at = self.records[number as usize].counts;
        while let Some(count) = self
            .counts
            .get(at as usize)
            .filter(|count| count.rank < rank)
        {
            previous = at;
            at = count.next;
        }
        let mut sum = diff;
        let next = if let Some(count) = self
            .counts
            .get_mut(at as usize)
            .filter(|count| count.rank == rank)
        {
            count.sum += diff;
            sum = count.sum;
            if sum != 0 {
                return sum;
            }
            self.free_counts.push(at);
            count.next
        } else {
            self.new_count(Count {
                rank,
                next: at,
                sum,
            })
        };
        match self.counts.get_mut(previous as usize) {
            Some(count) => count.next = next,
            None => self.records[number as usize].counts = next,
        }
        sum
    }

    fn new_count(&mut self, count: Count) -> u32 {
        if let Some(free) = self.free_counts.pop() {
            self.counts[free as usize] = count;
            return free;
        }
        self.counts.push(count);
        (self.counts.len() - 1) as u32
    }

    /// Moves the rank of a record as its final counts up to `rank` demand. If it does not hold yet,
    /// returns the next iteration at which it might.
    #[inline]
    fn settle(&mut self, number: u32, rank: Rank) -> Option<Rank> {
        let record = self.records[number as usize];
        if record.rank.after < rank {
            return None;
        }
        let so_far = self.counts(&record).take_while(|count| count.rank <= rank);
        let holds = so_far.map(|count| count.sum).sum::<i64>() > 0;
        if holds != (record.rank.after == rank) {
            self.records[number as usize].rank.after = if holds { rank } else { NEVER };
            self.changed.push(number);
        } else {
            self.drop_if_unused(number);
        }
        if holds {
            return None;
        }
        self.counts(&record)
            .map(|count| count.rank)
            .find(|&later| rank < later && later != STORED)
    }

    fn drop_if_unused(&mut self, number: u32) {
        let record = self.records[number as usize];
        if record.counts != END || record.rank.after != NEVER {
            return;
        }
        if let Ok(entry) = self
            .numbers
            .find_entry(hash(record.pair), |&other| other == number)
        {
            entry.remove();
        }
        for (index, node) in self.indices.iter_mut().zip(record.pair) {
            if let Some(index) = index.get_mut() {
                index.remove(node, number);
            }
        }
    }

    /// Ends the current iteration. Returns the number of records that compacting has dropped.
    pub(super) fn end_iteration(&mut self, upkeep: Upkeep) -> usize {
        for number in std::mem::take(&mut self.changed) {
            let rank = &mut self.records[number as usize].rank;
            if upkeep == Upkeep::Once {
                // Nothing needs the rank again, and what follows from the fact need not wait for it.
                rank.after = 0;
            }
            rank.before = rank.after;
            self.drop_if_unused(number);
        }
        let unused = self.records.len() - self.numbers.len();
        if unused <= self.numbers.len() && !self.is_empty() {
            return 0;
        }
        let old = std::mem::take(self);
        for record in old
            .records
            .iter()
            .filter(|record| record.counts != END || record.rank.after != NEVER)
        {
            let number = self.insert(record.pair);
            self.records[number as usize].rank = record.rank;
            for count in old.counts(record) {
                self.add(number, count.rank, count.sum);
            }
        }
        unused
    }
}
