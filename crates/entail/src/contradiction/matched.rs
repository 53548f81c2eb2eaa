//! One match of the body of a rule that derives false.

use std::sync::Arc;

use hence_core::{Atom, Rule, Snapshot};
use hence_terms::vocabulary::THING;
use hence_terms::{Id, Quad, Triple};

use crate::alike::{spellings, standing_for};

/// Each pattern of the body holds in the closure of `graph`, in some spelling.
#[derive(Clone, Debug)]
pub(crate) struct Match {
    pub(crate) rule: Arc<Rule>,
    pub(super) graph: Id,
    pub(super) values: Vec<Id>,
}

/// What the matches of one clash share: two sets, with one term for all names and spellings.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Cause {
    terms: Vec<Id>,
    triples: Vec<Triple>,
}

fn set<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Match {
    pub(crate) fn conclusion(&self) -> Triple {
        self.rule.head[0].fill(&self.values)
    }

    /// The triples of the body, as the input or else the closure spells them.
    pub(crate) fn premises(&self, snapshot: &Snapshot) -> Vec<Triple> {
        let body = self.rule.body.iter();
        body.map(|&atom| self.premise(snapshot, atom)).collect()
    }

    fn premise(&self, snapshot: &Snapshot, atom: Atom) -> Triple {
        let triple = atom.fill(&self.values);
        let all = spellings(snapshot, triple);
        if all.len() == 1 {
            return triple;
        }
        let mut quads = all.iter().map(|&triple| Quad::new(self.graph, triple));
        let asserted = quads.clone().find(|&quad| snapshot.is_asserted(quad));
        asserted
            .or_else(|| quads.find(|&quad| snapshot.contains(quad)))
            .map_or(triple, |quad| quad.triple())
    }

    /// The number of premises that the input does not state.
    pub(super) fn derived_premises(&self, snapshot: &Snapshot) -> usize {
        let premises = self.premises(snapshot).into_iter();
        premises
            .filter(|&triple| !snapshot.is_asserted(Quad::new(self.graph, triple)))
            .count()
    }

    pub(super) fn cause(&self, snapshot: &Snapshot) -> Cause {
        if let Some(group) = self.equal_literals(snapshot) {
            return Cause {
                terms: vec![group],
                triples: Vec::new(),
            };
        }
        let one_name = |term| standing_for(snapshot, self.graph, term);
        let slots = self.rule.telling_slots().into_iter();
        let atoms = self.rule.telling_atoms().into_iter();
        // A cardinality that is qualified by owl:Thing is the same as one that is not qualified.
        let terms = slots
            .map(|slot| slot.value(&self.values))
            .filter(|&term| term != THING);
        Cause {
            terms: set(terms.map(one_name)),
            triples: set(atoms.map(|atom| atom.fill(&self.values).map(one_name))),
        }
    }

    /// If two different literals of the match are equal, the term that stands for them. Each then
    /// is wherever the other is, and all that comes of that is one clash.
    fn equal_literals(&self, snapshot: &Snapshot) -> Option<Id> {
        let literals = self.values.iter().filter(|term| term.is_literal());
        let mut groups = Vec::new();
        for literal in set(literals.map(|&term| snapshot.spellings().first(term))) {
            let group = standing_for(snapshot, self.graph, literal);
            if groups.contains(&group) {
                return Some(group);
            }
            groups.push(group);
        }
        None
    }
}
