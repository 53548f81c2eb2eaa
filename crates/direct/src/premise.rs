//! The ontology of some graphs, with a reasoner for it.

use std::sync::Arc;

use hence_budget::Budget;
use hence_dl::{Goal, Reasoner};
use hence_owl::{Axiom, ClassExpression, Ontology, check_restrictions, from_triples};
use hence_report::{Proof, Question, Report, SpelledAxiom};
use hence_terms::vocabulary::THING;
use hence_terms::{Dictionary, Id, Triple};
use rustc_hash::FxHashMap;

use crate::rename::{Inventor, Renaming};
use crate::{Error, Scope, Settings, Speller, Stated};

/// An ontology that is in OWL 2 DL.
pub struct Premise {
    pub(crate) stated: Arc<Stated>,
    pub(crate) scope: Scope,
    /// That of `stated`, and the terms that questions have added.
    pub(crate) dictionary: Dictionary,
    pub(crate) ontology: Ontology,
    pub(crate) reasoner: Reasoner,
    pub(crate) settings: Settings,
    /// The axioms that decide which properties are simple.
    property_axioms: Vec<Axiom>,
    unmapped: Vec<Triple>,
}

impl Premise {
    /// Maps the triples of `scope` to axioms. What is not OWL 2 DL is refused, with file and line.
    pub(crate) fn new(
        stated: &Arc<Stated>,
        scope: &Scope,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let dictionary = stated.dictionary();
        let speller = Speller { stated, dictionary };
        let mapped = from_triples(&Vec::from_iter(stated.triples(scope)), dictionary)
            .map_err(|error| speller.unreadable(error))?;
        let ontology = mapped.ontology;
        if let Err(breach) = check_restrictions(&ontology.axioms, dictionary) {
            let axioms = speller.cite(&speller.axioms(&ontology, &breach.axioms));
            return Err(Error::refused(format!(
                "{}:{axioms}",
                speller.breach(&breach)
            )));
        }
        let reasoner = Reasoner::new(&ontology, dictionary, settings.clone())
            .map_err(|error| speller.unsupported(error, &ontology))?;
        let property_axioms = ontology
            .axioms
            .iter()
            .filter(|axiom| orders_properties(axiom));
        Ok(Self {
            stated: Arc::clone(stated),
            scope: scope.clone(),
            dictionary: dictionary.clone(),
            property_axioms: property_axioms.cloned().collect(),
            ontology,
            reasoner,
            settings: settings.clone(),
            unmapped: mapped.unmapped,
        })
    }

    /// The names of its terms.
    pub fn speller(&self) -> Speller<'_> {
        Speller {
            stated: &self.stated,
            dictionary: &self.dictionary,
        }
    }

    /// The note on the triples that map to no axiom, if there are any.
    pub fn note(&self) -> Option<String> {
        let start = match self.unmapped.len() {
            0 => return None,
            1 => "1 triple maps to no axiom of OWL 2 DL, and is".into(),
            count => format!("{count} triples map to no axiom of OWL 2 DL, and are"),
        };
        let examples = self.speller().cite_triples(&self.unmapped);
        Some(format!("{start} not used:{examples}"))
    }

    /// Takes the terms of `dictionary`, which has grown from those that were read. No question may
    /// have been asked yet.
    pub fn adopt_terms(&mut self, dictionary: &Dictionary) {
        self.dictionary = dictionary.clone();
    }

    /// Gives what follows a new budget.
    pub fn set_budget(&mut self, budget: &Budget) {
        self.settings.budget = budget.clone();
        self.reasoner.set_budget(budget.clone());
    }

    pub(crate) fn is_consistent(&mut self) -> Result<bool, Error> {
        let outcome = self.reasoner.is_consistent();
        outcome.map_err(|error| self.speller().unsupported(error, &self.ontology))
    }

    /// Fails with [`Error::Inconsistent`] if the ontology has no model.
    pub(crate) fn require_consistency(&mut self) -> Result<(), Error> {
        if self.is_consistent()? {
            return Ok(());
        }
        let report = self.inconsistency(&Question::new(None))?;
        Err(Error::Inconsistent(Box::new(report)))
    }

    /// The report on an ontology that has no model.
    pub(crate) fn inconsistency(&self, question: &Question) -> Result<Report, Error> {
        let mut notes = Vec::new();
        let mut justification = None;
        if question.limit > 0 {
            justification = in_time(self.justify(&Goal::Inconsistency, None), &mut notes)?;
        }
        let mut report = question.inconsistency(justification);
        report.notes = notes;
        Ok(report)
    }

    /// A minimal set of axioms from which `goal` follows, and `None` if it does not. `spelled` is the
    /// goal, unless that is the inconsistency.
    pub(crate) fn justify(
        &self,
        goal: &Goal,
        spelled: Option<&SpelledAxiom>,
    ) -> Result<Option<Proof>, Error> {
        let found = hence_dl::justify(&self.ontology, goal, &self.dictionary, &self.settings)?;
        let speller = self.speller();
        let axioms = found.map(|places| speller.axioms(&self.ontology, &places));
        Ok(axioms.map(|axioms| speller.names().justification(&axioms, spelled)))
    }

    /// Refuses a question with a class expression that needs a property to be simple which is not.
    pub(crate) fn admit(&self, axiom: &Axiom) -> Result<(), Error> {
        let is_named = |class: &ClassExpression| matches!(class, ClassExpression::Class(_));
        if axiom.class_expressions().all(is_named) {
            return Ok(());
        }
        let axioms = [&self.property_axioms, std::slice::from_ref(axiom)].concat();
        check_restrictions(&axioms, &self.dictionary).map_err(|breach| {
            let breach = self.speller().breach(&breach);
            Error::refused(format!("the question is not in OWL 2 DL: {breach}"))
        })
    }

    pub(crate) fn entails(&mut self, axiom: &Axiom) -> Result<bool, Error> {
        Ok(self.reasoner.entails(axiom, &self.dictionary)?)
    }

    /// Whether everything is in `class`.
    pub(crate) fn is_universal(&mut self, class: &ClassExpression) -> Result<bool, Error> {
        self.entails(&Axiom::SubClassOf {
            sub: ClassExpression::Class(THING),
            sup: class.clone(),
        })
    }

    /// In order.
    pub(crate) fn anonymous_individuals(&self) -> Vec<Id> {
        let mut individuals = Vec::new();
        for axiom in &self.ontology.axioms {
            axiom.for_each_entity(&mut |_, entity| {
                if entity.is_blank() {
                    individuals.push(entity);
                }
            });
        }
        individuals.sort_unstable();
        individuals.dedup();
        individuals
    }

    /// Skolemizes the ontology, and returns the anonymous individual of each new name.
    pub(crate) fn name_anonymous_individuals(&mut self) -> Result<FxHashMap<Id, Id>, Error> {
        let mut inventor = Inventor::new(self.stated.dictionary(), "individual");
        let mut names = FxHashMap::default();
        for individual in self.anonymous_individuals() {
            names.insert(individual, inventor.iri(&mut self.dictionary)?);
        }
        if !names.is_empty() {
            let mut renaming = Renaming(|term| names.get(&term).copied().unwrap_or(term));
            for axiom in &mut self.ontology.axioms {
                renaming.axiom(axiom);
            }
            self.ontology.signature.individuals.extend(names.values());
            self.ontology.signature.individuals.sort_unstable();
            self.reasoner = Reasoner::new(&self.ontology, &self.dictionary, self.settings.clone())?;
            if !self.is_consistent()? {
                return Err(Error::refused(
                    "a query takes each anonymous individual for a named one, to which owl:hasKey \
                     applies, and that makes the ontology inconsistent",
                ));
            }
        }
        Ok(names
            .into_iter()
            .map(|(individual, name)| (name, individual))
            .collect())
    }
}

/// Whether `axiom` is one of those that make a property composite, or pass that on.
fn orders_properties(axiom: &Axiom) -> bool {
    use hence_owl::Characteristic::{Symmetric, Transitive};
    matches!(
        axiom,
        Axiom::SubObjectPropertyOf { .. }
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::InverseObjectProperties(_)
            | Axiom::ObjectPropertyCharacteristic {
                characteristic: Symmetric | Transitive,
                ..
            }
    )
}

/// A verdict stands if the time runs out over its justification, which a note then says.
pub(crate) fn in_time(
    justification: Result<Option<Proof>, Error>,
    notes: &mut Vec<String>,
) -> Result<Option<Proof>, Error> {
    match justification {
        Err(error) if error.is_timeout() => {
            notes.push("the time ran out before a justification was found".into());
            Ok(None)
        }
        other => other,
    }
}
