//! What the axioms alone give, which every graph of a dataset has in common.
//!
//! It never changes, so it stays outside the dataflow, and once for all graphs. A graph's own facts meet
//! the common matches, its own matches meet the common facts, and a common fact is never derived again.

use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::matcher::{Fact, Matcher, Outcome, Partial, key};

/// Each choice of positions that a pattern can know.
fn masks() -> impl Iterator<Item = [bool; 3]> {
    (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0))
}

/// The facts are those of the default graph, and stand for the same in any.
#[derive(Default)]
pub(super) struct Common {
    facts: FxHashSet<Fact>,
    /// The facts by each pattern that they match.
    by_pattern: FxHashMap<Triple, Vec<Fact>>,
    /// The matches among the facts, by the pattern that each waits for.
    waiting: FxHashMap<Triple, Vec<Partial>>,
    /// The positions that those patterns know.
    masks: Vec<[bool; 3]>,
}

impl Common {
    /// `facts` must be closed under the rules of `matcher`, which has nothing in common yet.
    pub(super) fn new(facts: &[Fact], matcher: &Matcher) -> Self {
        let mut common = Self {
            facts: facts.iter().copied().collect(),
            ..Self::default()
        };
        let mut open = Vec::new();
        for &fact in facts {
            masks().for_each(|mask| {
                common
                    .by_pattern
                    .entry(key(mask, fact).1)
                    .or_default()
                    .push(fact)
            });
            matcher.start(fact, &mut |outcome| open.push(outcome));
        }
        let mut seen = FxHashSet::default();
        while let Some(outcome) = open.pop() {
            let Outcome::Waiting(_, partial) = outcome else {
                continue;
            };
            if matcher.request(Id::NONE, &partial).is_some() && seen.insert(partial.clone()) {
                let pattern = matcher.pattern(&partial);
                for fact in common.matching(Id::NONE, pattern) {
                    matcher.meet(&partial, fact, &mut |outcome| open.push(outcome));
                }
                common.waiting.entry(pattern).or_default().push(partial);
            }
        }
        let is_known = |mask: &_| {
            common
                .waiting
                .keys()
                .any(|pattern| pattern.map(|t| t != Id::NONE) == *mask)
        };
        common.masks = masks().filter(is_known).collect();
        common
    }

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
