//! Finds the matches that give a fact `a hence:false b`.

use std::sync::Arc;

use hence_core::{Atom, Rule, Slot, Snapshot};
use hence_terms::vocabulary::FALSE;
use hence_terms::{Id, Quad, Triple};

use super::matched::Match;
use crate::alike::spellings;

/// The most matches of one rule for one fact.
const MATCHES: usize = 64;
/// The most triples to try for them.
const TRIES: usize = 20_000;
/// To choose the next pattern, the triples of each are counted up to this number.
const MANY: usize = 32;

/// The rules of a closure that derive false.
pub(super) struct FalseRules<'a> {
    snapshot: &'a Snapshot,
    rules: Vec<Arc<Rule>>,
}

impl<'a> FalseRules<'a> {
    pub(super) fn new(snapshot: &'a Snapshot) -> Self {
        let rules = snapshot.program().rules.iter();
        let rules = rules
            .filter(|rule| matches!(rule.head[..], [Atom([_, Slot::Term(FALSE), _])]))
            .map(|rule| Arc::new(rule.clone()))
            .collect();
        Self { snapshot, rules }
    }

    pub(super) fn matches(&self, fact: Quad) -> Vec<Match> {
        let mut matches = Vec::new();
        for rule in &self.rules {
            let mut values = vec![Id::NONE; rule.variables];
            if !rule.head[0].bind(fact.triple(), &mut values) {
                continue;
            }
            let mut search = Search {
                snapshot: self.snapshot,
                graph: fact.graph,
                rule,
                tries: 0,
                found: Vec::new(),
            };
            search.join(values, rule.body.clone());
            matches.append(&mut search.found);
        }
        matches
    }
}

struct Search<'a> {
    snapshot: &'a Snapshot,
    graph: Id,
    rule: &'a Arc<Rule>,
    tries: usize,
    found: Vec<Match>,
}

impl<'a> Search<'a> {
    fn join(&mut self, values: Vec<Id>, mut open: Vec<Atom>) {
        let snapshot = self.snapshot;
        if open.is_empty() {
            let mut tests = self.rule.tests.iter();
            if tests.all(|test| test.holds(&values, snapshot.literals())) {
                self.found.push(Match {
                    rule: Arc::clone(self.rule),
                    graph: self.graph,
                    values,
                });
            }
            return;
        }
        let atom = open.remove(self.narrowest(&values, &open));
        let are_alike = |one, other| snapshot.spellings().are_alike(one, other);
        for triple in self.triples(atom.fill(&values)) {
            if self.found.len() == MATCHES || self.tries == TRIES {
                return;
            }
            self.tries += 1;
            let mut values = values.clone();
            if atom.bind_where(triple, &mut values, are_alike) {
                self.join(values, open.clone());
            }
        }
    }

    /// The position of the pattern with the fewest triples. Those with a subject are asked first,
    /// since the others need an index.
    fn narrowest(&self, values: &[Id], open: &[Atom]) -> usize {
        let mut patterns: Vec<_> = open
            .iter()
            .map(|atom| atom.fill(values))
            .enumerate()
            .collect();
        patterns.sort_by_key(|(_, pattern)| pattern.map(|term| term == Id::NONE));
        let mut best = patterns[0].0;
        let mut fewest = MANY;
        for (position, pattern @ [subject, predicate, object]) in patterns {
            if fewest <= 1 || subject == Id::NONE && [predicate, object].contains(&Id::NONE) {
                break;
            }
            let count = self.triples(pattern).take(fewest).count();
            if count < fewest {
                best = position;
                fewest = count;
            }
        }
        best
    }

    fn triples(&self, pattern: Triple) -> impl Iterator<Item = Triple> + use<'a> {
        let Self {
            snapshot, graph, ..
        } = *self;
        spellings(snapshot, pattern)
            .into_iter()
            .flat_map(move |pattern| snapshot.matching(graph, pattern))
    }
}
