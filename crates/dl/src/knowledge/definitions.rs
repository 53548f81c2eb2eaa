//! Chooses the classes that stand for their definitions.
//!
//! `A ≡ C` is best absorbed as two inclusions, if `C ⊑ A` needs no disjunction. Otherwise that
//! disjunction would be on many nodes, so `A` is *defined* where it can be: it has no other
//! axiom, and no cycle of definitions leads to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use super::absorb::Absorber;
use crate::concept::{Concept, Form};

#[derive(Clone, Copy)]
pub(super) struct Inclusion {
    pub(super) sub: Concept,
    pub(super) sup: Concept,
}

/// If one side is an atom, the left is.
#[derive(Clone, Copy)]
pub(super) struct Equivalence {
    pub(super) left: Concept,
    pub(super) right: Concept,
}

/// The axioms about classes.
#[derive(Default)]
pub(super) struct Terminology {
    pub(super) inclusions: Vec<Inclusion>,
    pub(super) equivalences: Vec<Equivalence>,
}

impl Terminology {
    pub(super) fn absorb(self, absorber: &mut Absorber<'_>) {
        for Equivalence { left, right } in self.acyclic_definitions(absorber.knowledge) {
            if !absorber.is_exact(right) {
                absorber.define(left, right);
            }
        }
        for Inclusion { sub, sup } in self.inclusions {
            absorber.include(sub, sup);
        }
        for Equivalence { left, right } in self.equivalences {
            if !absorber.knowledge.defined.contains_key(&left) {
                absorber.include(left, right);
                absorber.include(right, left);
            }
        }
        absorber.finish();
    }

    /// The equivalences that are the only axiom of their atom, each after those that it uses.
    fn acyclic_definitions(&self, knowledge: &Knowledge) -> Vec<Equivalence> {
        let mut axioms = vec![0_u32; knowledge.concepts.len()];
        for inclusion in &self.inclusions {
            axioms[inclusion.sub.index()] += 1;
        }
        for equivalence in &self.equivalences {
            axioms[equivalence.left.index()] += 1;
            axioms[equivalence.right.index()] += 1;
        }
        let is_alone =
            |atom: Concept| *knowledge.form(atom) == Form::Atom && axioms[atom.index()] == 1;
        let mut definitions = self.equivalences.clone();
        definitions.retain(|definition| is_alone(definition.left));
        let is_defined: FxHashSet<_> = definitions.iter().map(|each| each.left).collect();

        let mut users: FxHashMap<Concept, Vec<usize>> = FxHashMap::default();
        let mut waiting = Vec::new();
        let mut ready = Vec::new();
        for (index, definition) in definitions.iter().enumerate() {
            let mut used = parts(definition.right, knowledge);
            used.retain(|part| is_defined.contains(part));
            for &atom in &used {
                users.entry(atom).or_default().push(index);
            }
            waiting.push(used.len());
            if used.is_empty() {
                ready.push(*definition);
            }
        }
        let mut next = 0;
        while let Some(definition) = ready.get(next) {
            for user in users.remove(&definition.left).unwrap_or_default() {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(definitions[user]);
                }
            }
            next += 1;
        }
        ready
    }
}

/// The concept and all within it, without their signs.
fn parts(concept: Concept, knowledge: &Knowledge) -> FxHashSet<Concept> {
    let mut parts = FxHashSet::default();
    let mut stack = vec![concept];
    while let Some(part) = stack.pop() {
        let part = if part.is_negated() { !part } else { part };
        if parts.insert(part) {
            match knowledge.form(part) {
                Form::And(conjuncts) => stack.extend(conjuncts),
                Form::AtLeast(restriction) => stack.push(restriction.filler),
                _ => {}
            }
        }
    }
    parts
}
