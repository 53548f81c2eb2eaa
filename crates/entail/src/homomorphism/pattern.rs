//! A conclusion as connected sets of constraints.

use std::ops::Range;

use hence_terms::vocabulary::{OBJECT, PREDICATE, SUBJECT};
use hence_terms::{Id, Triple, text};
use rustc_hash::FxHashMap;

use crate::premise::Premise;

#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(usize),
    Term(Id),
}

/// One constraint. Its predicate is never a variable.
#[derive(Clone, Copy)]
pub(super) struct Atom {
    pub(super) subject: Place,
    pub(super) predicate: Id,
    pub(super) object: Place,
}

impl Atom {
    fn first_variable(self) -> Option<usize> {
        match (self.subject, self.object) {
            (Place::Variable(variable), _) | (_, Place::Variable(variable)) => Some(variable),
            _ => None,
        }
    }
}

/// Triples that share blank nodes, or one ground triple.
#[derive(Default)]
pub(crate) struct Pattern {
    /// In the order of the conclusion.
    pub(crate) triples: Vec<Triple>,
    /// The blank node or the triple term that each variable stands for.
    pub(super) variables: Vec<Id>,
    pub(super) atoms: Vec<Atom>,
}

impl Pattern {
    /// The connected patterns of `triples`, in the order of their first triples.
    pub(crate) fn components(premise: &Premise, triples: &[Triple]) -> Vec<Self> {
        let mut builder = Builder {
            premise,
            pattern: Self::default(),
            numbers: FxHashMap::default(),
        };
        let spans: Vec<_> = triples.iter().map(|&triple| builder.add(triple)).collect();
        builder.pattern.split(&spans)
    }

    /// `spans` has the positions of the atoms of each triple.
    fn split(&self, spans: &[Range<usize>]) -> Vec<Self> {
        let mut connected = UnionFind::new(self.variables.len());
        for atom in &self.atoms {
            if let (Place::Variable(one), Place::Variable(other)) = (atom.subject, atom.object) {
                connected.unite(one, other);
            }
        }

        let mut components = Vec::<Self>::new();
        let mut by_leader = FxHashMap::default();
        // The number that each variable has in its component.
        let mut numbers = vec![None; self.variables.len()];
        for (&triple, span) in self.triples.iter().zip(spans) {
            let own_atom = self.atoms[span.end - 1];
            let at = match own_atom.first_variable() {
                Some(variable) => *by_leader
                    .entry(connected.leader(variable))
                    .or_insert(components.len()),
                None => components.len(),
            };
            if at == components.len() {
                components.push(Self::default());
            }
            let component = &mut components[at];
            component.triples.push(triple);
            for mut atom in self.atoms[span.clone()].iter().copied() {
                for place in [&mut atom.subject, &mut atom.object] {
                    if let Place::Variable(variable) = *place {
                        let term = self.variables[variable];
                        let number =
                            numbers[variable].get_or_insert_with(|| component.add_variable(term));
                        *place = Place::Variable(*number);
                    }
                }
                component.atoms.push(atom);
            }
        }
        components
    }

    fn add_variable(&mut self, term: Id) -> usize {
        self.variables.push(term);
        self.variables.len() - 1
    }
}

/// Disjoint sets of numbers, with path halving.
struct UnionFind {
    parents: Vec<usize>,
}

impl UnionFind {
    fn new(len: usize) -> Self {
        Self {
            parents: (0..len).collect(),
        }
    }

    fn leader(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    fn unite(&mut self, one: usize, other: usize) {
        let one = self.leader(one);
        self.parents[one] = self.leader(other);
    }
}

struct Builder<'a> {
    premise: &'a Premise,
    pattern: Pattern,
    numbers: FxHashMap<Id, usize>,
}

impl Builder<'_> {
    /// Adds the atoms of a triple, and returns their positions. The last is the triple's own.
    fn add(&mut self, triple: Triple) -> Range<usize> {
        let start = self.pattern.atoms.len();
        let [subject, predicate, object] = triple;
        let atom = Atom {
            subject: self.place(subject),
            predicate,
            object: self.place(object),
        };
        self.pattern.atoms.push(atom);
        self.pattern.triples.push(triple);
        start..self.pattern.atoms.len()
    }

    /// A triple term with a blank node inside is a variable too, tied to its three parts.
    fn place(&mut self, term: Id) -> Place {
        let term = self.premise.values.standing_for(term);
        let dictionary = self.premise.snapshot.dictionary();
        // A blank node that the premise has is a name. Two files never share one.
        if !has_blank_node(dictionary.text(term)) || self.premise.snapshot.has_node(Id::NONE, term)
        {
            return Place::Term(term);
        }
        if let Some(&number) = self.numbers.get(&term) {
            return Place::Variable(number);
        }
        let variable = self.pattern.add_variable(term);
        self.numbers.insert(term, variable);
        if let Some(parts) = text::triple_parts(dictionary.text(term)) {
            for (predicate, part) in [SUBJECT, PREDICATE, OBJECT].into_iter().zip(parts) {
                // The premise gave every part of a triple term an id.
                let object = self.place(dictionary.id(part).unwrap_or(predicate));
                self.pattern.atoms.push(Atom {
                    subject: Place::Variable(variable),
                    predicate,
                    object,
                });
            }
        }
        Place::Variable(variable)
    }
}

fn has_blank_node(text: &str) -> bool {
    text.starts_with("_:")
        || text::triple_parts(text).is_some_and(|parts| parts.into_iter().any(has_blank_node))
}
