//! A conclusion as connected sets of constraints.

use hence_terms::vocabulary::{OBJECT, PREDICATE, SUBJECT};
use hence_terms::{Id, Triple, text};
use rustc_hash::FxHashMap;

use crate::Premise;

#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(usize),
    Term(Id),
}

/// Triples that share blank nodes, or one ground triple.
#[derive(Default)]
pub(crate) struct Pattern {
    /// In the order of the conclusion.
    pub(crate) triples: Vec<Triple>,
    /// The blank node or the triple term that each variable stands for.
    pub(super) variables: Vec<Id>,
    pub(super) atoms: Vec<(Place, Id, Place)>,
}

impl Pattern {
    pub(crate) fn components(premise: &Premise, triples: &[Triple]) -> Vec<Self> {
        let mut whole = Builder {
            premise,
            pattern: Self::default(),
            numbers: FxHashMap::default(),
        };
        let mut atom_ends = Vec::new();
        for &[subject, predicate, object] in triples {
            let atom = (whole.place(subject), predicate, whole.place(object));
            whole.pattern.atoms.push(atom);
            atom_ends.push(whole.pattern.atoms.len());
        }
        let Self {
            variables, atoms, ..
        } = whole.pattern;
        let mut leaders: Vec<_> = (0..variables.len()).collect();
        for atom in &atoms {
            if let (Place::Variable(one), _, Place::Variable(other)) = *atom {
                let one = leader(&mut leaders, one);
                leaders[one] = leader(&mut leaders, other);
            }
        }

        let (mut components, mut by_leader) = (Vec::<Self>::new(), FxHashMap::default());
        let (mut numbers, mut start) = (vec![None; variables.len()], 0);
        for (&triple, end) in triples.iter().zip(atom_ends) {
            let at = match atoms[end - 1] {
                (Place::Variable(variable), ..) | (.., Place::Variable(variable)) => *by_leader
                    .entry(leader(&mut leaders, variable))
                    .or_insert(components.len()),
                _ => components.len(),
            };
            components.resize_with(components.len().max(at + 1), Self::default);
            let component = &mut components[at];
            component.triples.push(triple);
            for &(subject, predicate, object) in &atoms[std::mem::replace(&mut start, end)..end] {
                let [subject, object] = [subject, object].map(|place| match place {
                    Place::Variable(variable) => {
                        Place::Variable(*numbers[variable].get_or_insert_with(|| {
                            component.variables.push(variables[variable]);
                            component.variables.len() - 1
                        }))
                    }
                    term => term,
                });
                component.atoms.push((subject, predicate, object));
            }
        }
        components
    }
}

/// Union-find with path halving.
fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}

struct Builder<'a> {
    premise: &'a Premise,
    pattern: Pattern,
    numbers: FxHashMap<Id, usize>,
}

impl Builder<'_> {
    /// A triple term with a blank node inside is a variable too, tied to its three parts.
    fn place(&mut self, term: Id) -> Place {
        let (term, dictionary) = (
            self.premise.values.standing_for(term),
            self.premise.snapshot.dictionary(),
        );
        // A blank node that the premise has is a name. Two files never share one.
        if !has_blank_node(dictionary.text(term)) || self.premise.snapshot.has_node(Id::NONE, term)
        {
            return Place::Term(term);
        }
        if let Some(&number) = self.numbers.get(&term) {
            return Place::Variable(number);
        }
        let variable = self.pattern.variables.len();
        self.numbers.insert(term, variable);
        self.pattern.variables.push(term);
        for (relation, part) in [SUBJECT, PREDICATE, OBJECT].into_iter().zip(
            text::triple_parts(dictionary.text(term))
                .into_iter()
                .flatten(),
        ) {
            // The premise gave every part of a triple term an id.
            let part = self.place(dictionary.id(part).unwrap_or(relation));
            self.pattern
                .atoms
                .push((Place::Variable(variable), relation, part));
        }
        Place::Variable(variable)
    }
}

fn has_blank_node(text: &str) -> bool {
    text.starts_with("_:")
        || text::triple_parts(text).is_some_and(|parts| parts.into_iter().any(has_blank_node))
}
