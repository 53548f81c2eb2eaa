//! The questions that can be put to an ontology.

mod classify;
mod entail;
mod individuals;
mod locate;
mod properties;

use std::sync::Arc;

use hence_budget::Budget;
use hence_owl::{Axiom, ClassExpression, Ontology, Signature};
use hence_terms::{Dictionary, Id};

pub use self::individuals::Types;
pub use self::locate::Position;
use crate::concept::Concept;
use crate::knowledge::{Knowledge, Translator};
use crate::prover::{Prover, Session};
use crate::role::Role;
use crate::saturation::{Bounds, saturate};
use crate::tableau::Subject;
use crate::{Error, Settings, Taxonomy};

/// Answers questions about one ontology.
///
/// A question may have names that the ontology lacks, from a dictionary that has grown from the
/// first. Those that list classes or individuals fail for an inconsistent ontology.
pub struct Reasoner {
    signature: Signature,
    /// The key axioms, as they were stated.
    keys: Vec<Axiom>,
    knowledge: Knowledge,
    settings: Settings,
    /// By the place of the class in the signature.
    bounds: Vec<Bounds>,
    consistency: Consistency,
    taxonomy: Option<Arc<Taxonomy>>,
    types: Option<Arc<Vec<Types>>>,
}

enum Consistency {
    Unknown,
    Inconsistent,
    Consistent(Box<Prover>),
}

impl Reasoner {
    /// Prepares an ontology, which must obey the global restrictions.
    pub fn new(
        ontology: &Ontology,
        dictionary: &Dictionary,
        settings: Settings,
    ) -> Result<Self, Error> {
        let axioms: Vec<_> = ontology.axioms.iter().collect();
        Self::of_axioms(&axioms, ontology.signature.clone(), dictionary, settings)
    }

    pub(crate) fn of_axioms(
        axioms: &[&Axiom],
        signature: Signature,
        dictionary: &Dictionary,
        settings: Settings,
    ) -> Result<Self, Error> {
        settings.budget.check()?;
        let mut knowledge = Knowledge::new(axioms, &signature, dictionary)?;
        let saturated = saturate(&knowledge, &settings)?;
        for lemma in saturated.lemmas {
            knowledge.rules.imply(lemma.premise, lemma.consequence);
        }
        let keys = axioms.iter().copied();
        let keys = keys.filter(|axiom| matches!(axiom, Axiom::HasKey { .. }));
        Ok(Self {
            signature,
            keys: keys.cloned().collect(),
            knowledge,
            settings,
            bounds: saturated.classes,
            consistency: Consistency::Unknown,
            taxonomy: None,
            types: None,
        })
    }

    /// Has the questions from now on draw on `budget`.
    pub fn set_budget(&mut self, budget: Budget) {
        self.settings.budget = budget;
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&mut self) -> Result<bool, Error> {
        if matches!(self.consistency, Consistency::Unknown) {
            self.consistency = match Prover::new(&self.knowledge, &self.settings.budget)? {
                Some(prover) => Consistency::Consistent(Box::new(prover)),
                None => Consistency::Inconsistent,
            };
        }
        Ok(matches!(self.consistency, Consistency::Consistent(_)))
    }

    /// Whether some model has a member of `class`.
    pub fn is_satisfiable(
        &mut self,
        class: &ClassExpression,
        dictionary: &Dictionary,
    ) -> Result<bool, Error> {
        let concept = self.translator(dictionary).concept(class)?;
        self.can_hold(concept)
    }

    /// Whether each model has a member of `class`.
    pub fn has_member(
        &mut self,
        class: &ClassExpression,
        dictionary: &Dictionary,
    ) -> Result<bool, Error> {
        let concept = self.translator(dictionary).concept(class)?;
        let is_empty = self.knowledge.concepts.all(Role::TOP, !concept);
        Ok(!self.can_hold(is_empty)?)
    }

    fn can_hold(&mut self, concept: Concept) -> Result<bool, Error> {
        self.knowledge.prepare(concept);
        Ok(self.is_consistent()? && self.session()?.is_satisfiable(Subject::any(concept))?)
    }

    fn translator<'a>(&'a mut self, dictionary: &'a Dictionary) -> Translator<'a> {
        Translator {
            knowledge: &mut self.knowledge,
            dictionary,
        }
    }

    fn session(&mut self) -> Result<Session<'_>, Error> {
        self.is_consistent()?;
        self.settings.budget.check()?;
        match &mut self.consistency {
            Consistency::Consistent(prover) => Ok(Session {
                prover,
                knowledge: &self.knowledge,
                budget: &self.settings.budget,
            }),
            _ => Err(Error::Inconsistent),
        }
    }

    /// The names of those of `concepts` that are classes of the signature, sorted.
    fn class_names(&self, concepts: &[Concept]) -> Vec<Id> {
        let places = concepts.iter();
        let places = places.filter_map(|&concept| self.knowledge.class_index(concept));
        let mut names: Vec<_> = places.map(|place| self.signature.classes[place]).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
