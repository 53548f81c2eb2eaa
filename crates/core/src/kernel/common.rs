//! What the axioms alone give, which every graph of a dataset has in common.
//!
//! It never changes, so it stays outside the dataflow, and once for all graphs. A graph's own facts meet
//! the common matches, its own matches meet the common facts, and a common fact is never derived again.

use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::records::{Fact, Partial, key};

/// Each choice of positions that a pattern can know.
pub(super) fn masks() -> impl Iterator<Item = [bool; 3]> {
    (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0))
}

/// The facts are those of the default graph, and stand for the same in any.
#[derive(Default)]
pub(super) struct Common {
    pub(super) facts: FxHashSet<Fact>,
    /// The facts by each pattern that they match.
    pub(super) by_pattern: FxHashMap<Triple, Vec<Fact>>,
    /// The matches among the facts, by the pattern that each waits for.
    pub(super) waiting: FxHashMap<Triple, Vec<Partial>>,
    /// The positions that those patterns know.
    pub(super) masks: Vec<[bool; 3]>,
}

impl Common {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    #[inline]
    pub(super) fn contains(&self, fact: Fact) -> bool {
        self.facts.contains(&fact.in_graph(Id::NONE))
    }

    /// The facts that match `pattern`, as those of `graph`.
    pub(super) fn matching(&self, graph: Id, pattern: Triple) -> impl Iterator<Item = Fact> {
        self.by_pattern
            .get(&pattern)
            .into_iter()
            .flatten()
            .map(move |fact| fact.in_graph(graph))
    }

    /// The matches whose next pattern `fact` fits.
    #[inline]
    pub(super) fn waiting_for(&self, fact: Fact) -> impl Iterator<Item = &Partial> {
        self.masks
            .iter()
            .filter_map(move |&mask| self.waiting.get(&key(mask, fact).1))
            .flatten()
    }
}
