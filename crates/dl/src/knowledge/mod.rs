//! An ontology in the form that the saturation and the tableau run: concepts, and rules between
//! them.
//!
//! Axioms are *absorbed*: each becomes a rule that fires only on nodes with certain atoms in their
//! label, its *triggers*. An atom holds in a model exactly where a label has it. The exception is
//! a *defined* class, which stands for its definition, and is unfolded under negation too.

mod absorb;
mod axioms;
mod chains;
mod definitions;
mod ranges;
mod rules;
mod translate;

use hence_terms::Id;
use rustc_hash::FxHashMap;

pub(crate) use self::ranges::Ranges;
pub(crate) use self::rules::Rules;
pub(crate) use self::translate::Translator;
use crate::concept::{Concept, Concepts, Form, Individual};
use crate::label::Label;
use crate::role::{Role, Roles, Sort};

/// An object property assertion.
#[derive(Clone, Copy)]
pub(crate) struct Assertion {
    pub(crate) source: Individual,
    pub(crate) role: Role,
    pub(crate) target: Individual,
}

/// A key. It is read off the labels of the named individuals.
pub(crate) struct Key {
    /// The atom that the members of the key's class have.
    pub(crate) class: Concept,
    /// For each object property, the atoms that say "this named individual is a value", sorted.
    pub(crate) object_values: Vec<Vec<Concept>>,
    pub(crate) data_roles: Vec<Role>,
}

/// An individual, under its number.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) nominal: Concept,
    /// The IRI, unless the individual is anonymous.
    pub(crate) name: Option<Id>,
}

/// An ontology as concepts and rules. A question may add concepts, but changes no meaning.
#[derive(Default)]
pub(crate) struct Knowledge {
    pub(crate) concepts: Concepts,
    pub(crate) roles: Roles,
    pub(crate) rules: Rules,
    pub(crate) ranges: Ranges,
    /// The classes of the signature. They are the first atoms, in its order.
    pub(crate) classes: Vec<Concept>,
    /// Those of the signature come first, in its order.
    pub(crate) individuals: Vec<Member>,
    pub(crate) assertions: Vec<Assertion>,
    /// Each list has individuals that all differ.
    pub(crate) different: Vec<Vec<Individual>>,
    pub(crate) keys: Vec<Key>,
    /// An individual that nothing is said about, once a question has needed one.
    pub(crate) somebody: Option<Individual>,
    /// Whether a concept speaks of all things at once, through the universal role.
    pub(crate) has_universal_role: bool,
    /// Each defined class, with the atom that a node has if it may belong to it.
    defined: FxHashMap<Concept, Concept>,
    /// The defined classes that anything may belong to.
    unguarded: Vec<Concept>,
    class_names: FxHashMap<Id, Concept>,
    individual_names: FxHashMap<Id, Individual>,
    object_roles: FxHashMap<Id, Role>,
    data_roles: FxHashMap<Id, Role>,
}

impl Knowledge {
    #[inline]
    pub(crate) fn form(&self, concept: Concept) -> &Form {
        self.concepts.form(concept)
    }

    /// The place of a concept among the classes of the signature.
    pub(crate) fn class_index(&self, concept: Concept) -> Option<usize> {
        let index = (concept.pair() as usize).checked_sub(1)?;
        (!concept.is_negated() && index < self.classes.len()).then_some(index)
    }

    /// The classes of the signature in `label`.
    pub(crate) fn classes_in(&self, label: &Label) -> impl Iterator<Item = Concept> {
        let concepts = label.as_slice().iter().copied();
        concepts.filter(|&concept| self.class_index(concept).is_some())
    }

    /// The classes of the signature that may hold of a node of a model.
    pub(crate) fn possible_classes(&self, label: &Label) -> Vec<Concept> {
        let mut classes = self.unguarded.clone();
        classes.extend(
            label
                .as_slice()
                .iter()
                .map(|&concept| match *self.form(concept) {
                    Form::Candidate(class) => class,
                    _ => concept,
                }),
        );
        classes.retain(|&class| self.class_index(class).is_some() && !label.has(!class));
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// False if the label of a node of a model shows that `concept` does not hold of it.
    pub(crate) fn may_hold(&self, label: &Label, concept: Concept) -> bool {
        if label.has(concept) {
            return true;
        }
        if label.has(!concept) {
            return false;
        }
        match self.defined.get(&concept) {
            Some(&candidate) => label.has(candidate),
            None => !self.is_trigger(concept),
        }
    }

    /// Whether the concept holds in a model only where a label has it.
    fn is_trigger(&self, concept: Concept) -> bool {
        match *self.form(concept) {
            Form::Atom => !self.defined.contains_key(&concept),
            Form::Nominal(_) => true,
            _ => false,
        }
    }

    pub(crate) fn is_data_range(&self, concept: Concept) -> bool {
        matches!(self.form(concept), Form::Data(_))
    }

    /// Adds an individual, and gives its number.
    pub(crate) fn add_individual(&mut self, name: Option<Id>) -> Individual {
        let individual = self.individuals.len() as Individual;
        let nominal = self.concepts.new_nominal(individual);
        self.individuals.push(Member { nominal, name });
        individual
    }

    pub(crate) fn nominal(&self, individual: Individual) -> Concept {
        self.individuals[individual as usize].nominal
    }

    /// The role of a property that the ontology has.
    pub(crate) fn role(&self, name: Id, sort: Sort) -> Option<Role> {
        match sort {
            Sort::Object => self.object_roles.get(&name).copied(),
            Sort::Data => self.data_roles.get(&name).copied(),
        }
    }

    /// A new data role that lies below all of `supers`.
    pub(crate) fn add_common_subrole(&mut self, supers: [Role; 2]) -> Role {
        let role = self.roles.add(Sort::Data);
        for sup in supers {
            self.roles.include(role, sup);
        }
        for role in [role, role.inverse()] {
            self.roles.close_role(role);
            self.rules.inherit_domains(role, &self.roles);
        }
        role
    }

    /// Makes the rules that `concept` needs, and those of all that it can lead to. A concept must
    /// be prepared before a label may have it.
    pub(crate) fn prepare(&mut self, concept: Concept) {
        self.rules.want(concept);
        while let Some(concept) = self.rules.next_wanted() {
            match self.form(concept).clone() {
                Form::And(conjuncts) => {
                    for conjunct in conjuncts {
                        self.rules.want(conjunct);
                    }
                }
                Form::Or(disjuncts) => {
                    for disjunct in disjuncts {
                        self.rules.watch(!disjunct, concept);
                        self.rules.want(disjunct);
                        self.rules.want(!disjunct);
                    }
                }
                Form::AtLeast(restriction) => self.rules.want(restriction.filler),
                Form::AtMost(restriction) => {
                    self.rules.want(restriction.filler);
                    self.rules.want(!restriction.filler);
                }
                Form::All { role, carried } => self.unfold_chains(concept, role, carried),
                _ => {}
            }
        }
    }
}
