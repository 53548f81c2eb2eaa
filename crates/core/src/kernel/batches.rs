//! Derivations on their way round the loop. They travel in batches, each of one relation and rank,
//! which the threads that derive them put together.

use std::hash::BuildHasher;

use hence_terms::{Id, Quad};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::records::{Batch, Delta, Fact, GIVEN, Name, Rank, Support, pack};

/// The most deltas of a batch. Small blocks of one size serve again and again, where large ones of
/// all sizes would each hold on to their own pages.
const FULL: usize = 1 << 11;
/// So many recent derivations are remembered, to add up their repeats.
const RECENT: usize = 1 << 10;
/// A dense join derives the same facts again and again. From so many batches of a relation on, all
/// repeats are added up each time the number doubles.
const MANY: usize = 1 << 13;

/// Batches of one relation at one rank.
#[derive(Default)]
pub(super) struct Stack(pub(super) Vec<Batch>);

impl Stack {
    pub(super) fn push(&mut self, batch: Batch) {
        if self.0.len() == self.0.capacity() && self.0.len() >= MANY {
            self.consolidate();
            self.0.reserve(self.0.len());
        }
        self.0.push(batch);
    }

    pub(super) fn deltas(&self) -> usize {
        self.0.iter().map(|batch| batch.deltas.len()).sum()
    }

    fn consolidate(&mut self) {
        let mut batches = std::mem::take(&mut self.0);
        while let Some(Batch {
            name,
            support,
            mut deltas,
        }) = batches.pop()
        {
            for same in batches.extract_if(.., |batch| batch.support == support) {
                deltas.extend(same.deltas);
            }
            deltas.sort_unstable_by_key(|delta| pack(delta.pair));
            deltas.dedup_by(|delta, kept| {
                let is_same = delta.pair == kept.pair;
                if is_same {
                    kept.diff += delta.diff;
                }
                is_same
            });
            self.0.extend(deltas.chunks(FULL).map(|deltas| Batch {
                name,
                support,
                deltas: deltas.to_vec(),
            }));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Label {
    name: Name,
    support: Support,
    rank: Rank,
}

struct Labelled {
    label: Label,
    full: Stack,
    /// Those of the batch that is being filled.
    deltas: Vec<Delta>,
}

impl Labelled {
    fn finish_batch(&mut self, next: Vec<Delta>) {
        let Label { name, support, .. } = self.label;
        self.full.push(Batch {
            name,
            support,
            deltas: std::mem::replace(&mut self.deltas, next),
        });
    }
}

/// Changes in the numbers of derivations of facts.
#[derive(Default)]
pub(crate) struct Batches {
    all: Vec<Labelled>,
    numbers: FxHashMap<Label, usize>,
    /// The one of `all` that was added to last.
    current: usize,
    /// By the hash of a fact, a position in its batch.
    recent: Vec<u16>,
}

impl Batches {
    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Gives the kernel `fact`, with 1, or takes it back, with -1.
    #[inline]
    pub(crate) fn give(&mut self, fact: Fact, support: Support, diff: i8) {
        self.push(fact, support, GIVEN, diff.into());
    }

    /// The subject and object of each fact.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Id> {
        let deltas = self.all.iter().flat_map(|some| {
            some.full
                .0
                .iter()
                .flat_map(|batch| &batch.deltas)
                .chain(&some.deltas)
        });
        deltas.flat_map(|delta| delta.pair)
    }

    /// Drops the facts of the graphs that fail `keep`.
    pub(crate) fn retain_graphs(&mut self, keep: impl Fn(Id) -> bool) {
        for some in self
            .all
            .iter_mut()
            .filter(|some| !keep(some.label.name.graph))
        {
            some.full = Stack::default();
            some.deltas.clear();
        }
    }

    #[inline]
    pub(super) fn push(&mut self, fact: Fact, support: Support, rank: Rank, diff: i64) {
        let Quad {
            graph,
            subject,
            predicate,
            object,
        } = fact.quad;
        let label = Label {
            name: Name {
                graph,
                layer: fact.layer,
                predicate,
            },
            support,
            rank,
        };
        if self
            .all
            .get(self.current)
            .is_none_or(|current| current.label != label)
        {
            self.current = *self.numbers.entry(label).or_insert_with(|| {
                self.all.push(Labelled {
                    label,
                    full: Stack::default(),
                    deltas: Vec::new(),
                });
                self.all.len() - 1
            });
        }
        let current = &mut self.all[self.current];
        if current.deltas.len() == FULL {
            current.finish_batch(Vec::with_capacity(FULL));
        }
        let pair = [subject, object];
        if current.deltas.capacity() > 32 {
            if self.recent.is_empty() {
                self.recent.resize(RECENT, 0);
            }
            let recent = &mut self.recent
                [FxBuildHasher.hash_one(pack(pair) ^ self.current as u64) as usize % RECENT];
            if let Some(same) = current.deltas.get_mut(usize::from(*recent))
                && pack(same.pair) == pack(pair)
            {
                same.diff += diff;
                return;
            }
            *recent = current.deltas.len() as u16;
        }
        current.deltas.push(Delta { pair, diff });
    }

    /// Lets `thin` drop deltas from each batch.
    pub(super) fn thin(&mut self, thin: impl Fn(&mut Batch)) {
        for some in &mut self.all {
            some.finish_batch(Vec::new());
            for batch in &mut some.full.0 {
                thin(batch);
                if batch.deltas.len() <= batch.deltas.capacity() / 2 {
                    batch
                        .deltas
                        .shrink_to(batch.deltas.len().next_power_of_two());
                }
            }
        }
    }

    pub(super) fn into_ranked(self) -> impl Iterator<Item = (Batch, Rank)> {
        self.all.into_iter().flat_map(|mut some| {
            some.finish_batch(Vec::new());
            let batches = some
                .full
                .0
                .into_iter()
                .filter(|batch| !batch.deltas.is_empty());
            batches.map(move |batch| (batch, some.label.rank))
        })
    }
}
