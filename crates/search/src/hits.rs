//! The triples that have a word, from the best on.

use hence_terms::Triple;
use rustc_hash::FxHashSet;

use crate::groups::{Full, Group, Groups};
use crate::named::named;
use crate::scope::{ANY, Scope};
use crate::words::{self, Rank};

/// Adds each triple that has `word` in a term, as a group of its own.
pub(crate) fn add_hits(word: &str, scope: &Scope<'_>, groups: &mut Groups) -> Result<(), Full> {
    let mut seen = FxHashSet::default();
    let mut add = |rank, hit: Triple| {
        if !seen.insert(hit) {
            return Ok(());
        }
        let triples = vec![hit];
        groups.add(Group { rank, triples })
    };
    let matches = words::matches(word, scope);
    for equals in matches.chunk_by(|a, b| a.fit.rank == b.fit.rank) {
        let rank = equals[0].fit.rank;
        // Each resource shows once before any shows twice, so that a hub hides no other.
        let mut resources = Vec::new();
        for named in named(equals, scope) {
            add(rank, named.lead)?;
            resources.push(named.resource);
        }
        // The triples of a resource are hits only if its IRI has the word.
        let terms: FxHashSet<_> = equals.iter().map(|found| found.term).collect();
        resources.retain(|resource| terms.contains(resource));
        for resource in resources {
            for hit in scope.triples_with(resource) {
                add(rank, hit)?;
            }
        }
        for found in equals.iter().filter(|found| found.term.is_literal()) {
            if scope.must_stop() {
                return Err(Full);
            }
            for hit in scope.labelling(ANY, found.term) {
                add(rank, hit)?;
            }
        }
    }
    for found in &matches {
        if scope.must_stop() {
            return Err(Full);
        }
        for hit in scope.triples_with(found.term) {
            add(Rank::Elsewhere, hit)?;
        }
    }
    Ok(())
}
