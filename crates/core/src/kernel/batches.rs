//! Derivations on their way round the loop. They travel in batches, one for each relation and rank,
//! which the threads that derive them put together.

use std::hash::BuildHasher;

use hence_terms::{Id, Quad};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::records::{Batch, Delta, Fact, GIVEN, Name, Rank, Support, pack};

/// So many recent derivations are remembered, to add up their repeats.
const RECENT: usize = 1 << 10;
/// From so many derivations of a batch on, all repeats are added up each time the number doubles.
const MANY: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Label {
    name: Name,
    support: Support,
    rank: Rank,
}

/// Changes in the numbers of derivations of facts.
#[derive(Default)]
pub(crate) struct Batches {
    batches: Vec<(Label, Vec<Delta>)>,
    numbers: FxHashMap<Label, usize>,
    /// The batch that was added to last.
    current: usize,
    /// By the hash of a fact, a position in its batch.
    recent: Vec<u32>,
}

impl Batches {
    pub(crate) fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    /// Gives the kernel `fact`, with 1, or takes it back, with -1.
    #[inline]
    pub(crate) fn give(&mut self, fact: Fact, support: Support, diff: i8) {
        self.push(fact, support, GIVEN, diff.into());
    }

    /// The subject and object of each fact.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Id> {
        self.batches
            .iter()
            .flat_map(|(_, deltas)| deltas)
            .flat_map(|delta| delta.pair)
    }

    /// Drops the facts of the graphs that fail `keep`.
    pub(crate) fn retain_graphs(&mut self, keep: impl Fn(Id) -> bool) {
        for (label, deltas) in &mut self.batches {
            if !keep(label.name.graph) {
                deltas.clear();
            }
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
            .batches
            .get(self.current)
            .is_none_or(|(current, _)| *current != label)
        {
            self.current = *self.numbers.entry(label).or_insert_with(|| {
                self.batches.push((label, Vec::new()));
                self.batches.len() - 1
            });
        }
        let deltas = &mut self.batches[self.current].1;
        let pair = [subject, object];
        if deltas.len() >= 32 {
            if self.recent.is_empty() {
                self.recent.resize(RECENT, 0);
            }
            let recent = &mut self.recent
                [FxBuildHasher.hash_one(pack(pair) ^ self.current as u64) as usize % RECENT];
            if let Some(same) = deltas.get_mut(*recent as usize)
                && pack(same.pair) == pack(pair)
            {
                same.diff += diff;
                return;
            }
            *recent = deltas.len() as u32;
        }
        if deltas.len() == deltas.capacity() && deltas.len() >= MANY {
            consolidate(deltas);
            deltas.reserve(deltas.len());
        }
        deltas.push(Delta { pair, diff });
    }

    /// Frees the room that is left over.
    pub(crate) fn shrink(&mut self) {
        self.trim(|_, _, _| {});
    }

    /// Lets `edit` drop deltas from each batch, and frees the room that is left over.
    pub(super) fn trim(&mut self, mut edit: impl FnMut(Name, Support, &mut Vec<Delta>)) {
        for (label, deltas) in &mut self.batches {
            edit(label.name, label.support, deltas);
            deltas.shrink_to_fit();
        }
    }

    pub(super) fn into_ranked(self) -> impl Iterator<Item = (Batch, Rank)> {
        let batches = self
            .batches
            .into_iter()
            .filter(|(_, deltas)| !deltas.is_empty());
        batches.map(
            |(
                Label {
                    name,
                    support,
                    rank,
                },
                deltas,
            )| {
                (
                    Batch {
                        name,
                        support,
                        deltas,
                    },
                    rank,
                )
            },
        )
    }
}

/// Adds up the deltas of each fact.
pub(super) fn consolidate(deltas: &mut Vec<Delta>) {
    deltas.sort_unstable_by_key(|delta| pack(delta.pair));
    deltas.dedup_by(|delta, kept| {
        let is_same = delta.pair == kept.pair;
        if is_same {
            kept.diff += delta.diff;
        }
        is_same
    });
}
