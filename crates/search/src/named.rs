//! The resources that a word names, by their labels or their local names.

use std::cmp::Reverse;

use hence_terms::vocabulary::{SUB_CLASS_OF, TYPE};
use hence_terms::{Id, Triple, text};
use rustc_hash::FxHashSet;

use crate::scope::{ANY, Scope};
use crate::words::{self, Match, Rank};

/// So many resources whose names fit equally well are ordered by their use at a time.
const BATCH: usize = 512;

pub(crate) struct Named {
    pub(crate) resource: Id,
    /// The triple that best presents the resource, among those that have the word.
    pub(crate) lead: Triple,
}

/// Of two resources with one name, the reader more likely means the one that is used more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    as_class_or_property: usize,
    as_node: usize,
}

impl Use {
    fn of(resource: Id, scope: &Scope<'_>) -> Self {
        Self {
            as_class_or_property: scope.estimate([ANY, TYPE, resource])
                + scope.estimate([ANY, SUB_CLASS_OF, resource])
                + scope.estimate([ANY, resource, ANY]),
            as_node: scope.estimate([resource, ANY, ANY]) + scope.estimate([ANY, ANY, resource]),
        }
    }
}

/// The resources that `matches` name, each once, in the order of `matches` and then by their use.
pub(crate) fn named(matches: &[Match], scope: &Scope<'_>) -> impl Iterator<Item = Named> {
    let mut seen = FxHashSet::default();
    matches
        .chunk_by(|a, b| a.fit == b.fit)
        .flat_map(|equals| equals.chunks(BATCH))
        .take_while(|batch| batch[0].fit.rank != Rank::Elsewhere && !scope.must_stop())
        .flat_map(|batch| named_by_batch(batch, scope))
        .filter(move |named| seen.insert(named.resource))
}

fn named_by_batch(batch: &[Match], scope: &Scope<'_>) -> Vec<Named> {
    let mut found = Vec::new();
    for &Match { term, .. } in batch {
        if term.is_literal() {
            for lead in scope.labelling(ANY, term) {
                let resource = lead[0];
                found.push(Named { resource, lead });
            }
            continue;
        }
        let label = scope.labelling(term, ANY).next();
        if let Some(lead) = label.or_else(|| scope.triples_with(term).next()) {
            found.push(Named {
                resource: term,
                lead,
            });
        }
    }
    if found.len() <= BATCH {
        found.sort_by_cached_key(|named| Reverse(Use::of(named.resource, scope)));
    }
    found
}

/// The first `limit` IRIs in `namespace` that have `word` in a label or in their local name, from
/// the best on.
pub fn suggest(scope: &Scope<'_>, word: &str, namespace: &str, limit: usize) -> Vec<Id> {
    let is_wanted = |term| {
        let iri = text::iri(scope.snapshot.dictionary().text(term));
        iri.is_some_and(|iri| iri.starts_with(namespace))
    };
    let mut matches = words::matches(&word.to_lowercase(), scope);
    // Every label has the empty word, and says nothing by that.
    matches.retain(|found| is_wanted(found.term) || found.term.is_literal() && !word.is_empty());
    named(&matches, scope)
        .map(|named| named.resource)
        .filter(|&resource| is_wanted(resource))
        .take(limit)
        .collect()
}
