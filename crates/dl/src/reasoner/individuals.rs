//! What is entailed of the named individuals. One model shows all that may be, and the tableau
//! decides what rests on a choice there.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use hence_owl::ClassExpression;
use hence_terms::{Dictionary, Id};

use super::Reasoner;
use crate::Error;
use crate::concept::{Concept, Individual};
use crate::prover::Question;
use crate::role::{Role, Sort};
use crate::tableau::{Finding, Subject};

/// The named classes of an individual, without `owl:Thing`. The lists are sorted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Types {
    /// The individual.
    pub individual: Id,
    /// All its classes.
    pub all: Vec<Id>,
    /// The most specific of them.
    pub direct: Vec<Id>,
}

/// A pair of terms that is entailed if `concept` must hold of the individual.
struct Doubt {
    individual: Individual,
    concept: Concept,
    object: Id,
}

impl Reasoner {
    /// The individuals of the signature, which have the first numbers.
    fn named(&self) -> impl Iterator<Item = Individual> + use<> {
        0..self.signature.individuals.len() as Individual
    }

    fn name(&self, individual: Individual) -> Option<Id> {
        self.signature.individuals.get(individual as usize).copied()
    }

    /// The classes of each named individual, in the order of the signature.
    pub fn types(&mut self) -> Result<Arc<Vec<Types>>, Error> {
        if let Some(types) = &self.types {
            return Ok(Arc::clone(types));
        }
        let taxonomy = self.classify()?;
        let named = self.named();
        let progress = Arc::clone(&self.settings.progress);
        progress
            .total
            .fetch_add(self.signature.individuals.len(), Relaxed);
        let mut session = self.session()?;
        let knowledge = session.knowledge;
        let model = session.prover.model(knowledge);
        let ask = |individual| {
            let node = model.home(individual);
            let possible = knowledge.possible_classes(model.label(node));
            let mut question = Question::new(Subject::individual(individual), possible);
            question.learn(model, node, knowledge);
            question
        };
        let mut questions: Vec<_> = named.map(ask).collect();
        session.settle(&mut questions)?;
        progress.done.fetch_add(questions.len(), Relaxed);

        let answers = self.signature.individuals.iter().zip(questions);
        let types = answers.map(|(&individual, question)| {
            let all = self.class_names(&question.known);
            Types {
                individual,
                direct: taxonomy.most_specific(&all),
                all,
            }
        });
        let types = Arc::new(types.collect());
        Ok(Arc::clone(self.types.insert(types)))
    }

    /// The named individuals that belong to `class`, sorted.
    pub fn instances(
        &mut self,
        class: &ClassExpression,
        dictionary: &Dictionary,
    ) -> Result<Vec<Id>, Error> {
        let concept = self.translator(dictionary).concept(class)?;
        let doubt = |individual| Doubt {
            individual,
            concept,
            object: Id::NONE,
        };
        let pairs = self.resolve(self.named().map(doubt).collect(), Vec::new())?;
        Ok(pairs.into_iter().map(|[member, _]| member).collect())
    }

    /// The `certain` pairs, and those of the doubted ones that are entailed, sorted.
    fn resolve(
        &mut self,
        doubts: Vec<Doubt>,
        mut certain: Vec<[Id; 2]>,
    ) -> Result<Vec<[Id; 2]>, Error> {
        for doubt in &doubts {
            self.knowledge.prepare(doubt.concept);
            self.knowledge.prepare(!doubt.concept);
        }
        let mut session = self.session()?;
        let knowledge = session.knowledge;
        let model = session.prover.model(knowledge);
        let ask = |doubt: &Doubt| {
            let subject = Subject::individual(doubt.individual);
            let mut question = Question::new(subject, vec![doubt.concept]);
            question.learn(model, model.home(doubt.individual), knowledge);
            question
        };
        let mut questions: Vec<_> = doubts.iter().map(ask).collect();
        session.settle(&mut questions)?;
        for (doubt, question) in doubts.iter().zip(questions) {
            if !question.known.is_empty() {
                certain.push([
                    self.signature.individuals[doubt.individual as usize],
                    doubt.object,
                ]);
            }
        }
        certain.sort_unstable();
        certain.dedup();
        Ok(certain)
    }

    /// The pairs of each named individual with those that `find` gives for it. `claim` makes the
    /// concept that says so of the first, from the nominal of the second.
    fn pairs(
        &mut self,
        mut find: impl FnMut(&mut Self, Individual) -> Result<Vec<Finding<Individual>>, Error>,
        claim: impl Fn(&mut Self, Concept) -> Concept,
    ) -> Result<Vec<[Id; 2]>, Error> {
        let mut certain = Vec::new();
        let mut doubts = Vec::new();
        for (individual, subject) in self.named().zip(self.signature.individuals.clone()) {
            for finding in find(self, individual)? {
                match self.name(finding.value) {
                    Some(object) if finding.is_certain => certain.push([subject, object]),
                    Some(object) => doubts.push(Doubt {
                        individual,
                        concept: claim(self, self.knowledge.nominal(finding.value)),
                        object,
                    }),
                    None => {}
                }
            }
        }
        self.resolve(doubts, certain)
    }

    /// The pairs of named individuals that an object property of the ontology relates, sorted.
    pub fn related(&mut self, property: Id) -> Result<Vec<[Id; 2]>, Error> {
        let Some(role) = self.knowledge.role(property, Sort::Object) else {
            return Ok(Vec::new());
        };
        let claim = |reasoner: &mut Self, other| reasoner.knowledge.concepts.some(role, other);
        if self.knowledge.roles.is_simple(role) {
            let find = |reasoner: &mut Self, individual| {
                let session = reasoner.session()?;
                let model = session.prover.model(session.knowledge);
                Ok(model.neighbours(individual, role))
            };
            return self.pairs(find, claim);
        }
        // A new atom is sent along the paths of the role.
        let atom = self.knowledge.concepts.new_atom();
        let assumption = self.knowledge.concepts.all(role, atom);
        self.knowledge.prepare(assumption);
        let find = |reasoner: &mut Self, individual| {
            let subject = Subject {
                individual: Some(individual),
                assumption,
            };
            let mut session = reasoner.session()?;
            let reached = session.find_model(subject, |model, _| model.reached_by(atom))?;
            Ok(reached.unwrap_or_default())
        };
        self.pairs(find, claim)
    }

    /// The pairs of a named individual and a literal of the ontology that a data property relates,
    /// sorted.
    pub fn values(&mut self, property: Id) -> Result<Vec<[Id; 2]>, Error> {
        let mut certain = Vec::new();
        let mut doubts = Vec::new();
        let Some(role) = self.knowledge.role(property, Sort::Data) else {
            return Ok(certain);
        };
        for (individual, subject) in self.named().zip(self.signature.individuals.clone()) {
            for (finding, object) in self.literals(individual, role)? {
                if finding.is_certain {
                    certain.push([subject, object]);
                } else {
                    doubts.push(Doubt {
                        individual,
                        concept: self.knowledge.concepts.some(role, finding.value),
                        object,
                    });
                }
            }
        }
        self.resolve(doubts, certain)
    }

    /// The literals that may be values of `role`, each with its concept.
    fn literals(
        &mut self,
        individual: Individual,
        role: Role,
    ) -> Result<Vec<(Finding<Concept>, Id)>, Error> {
        let session = self.session()?;
        let knowledge = session.knowledge;
        let mut found = Vec::new();
        for Finding { value, is_certain } in
            session.prover.model(knowledge).values(individual, role)?
        {
            if let Some((value, literals)) = knowledge.ranges.spelling(&value) {
                let finding = Finding { value, is_certain };
                found.extend(literals.iter().map(|&literal| (finding, literal)));
            }
        }
        Ok(found)
    }

    /// The pairs of two names for one individual, in both orders, sorted.
    pub fn same_individuals(&mut self) -> Result<Vec<[Id; 2]>, Error> {
        let find = |reasoner: &mut Self, individual| {
            let session = reasoner.session()?;
            let aliases = session.prover.model(session.knowledge).aliases(individual);
            Ok(aliases.filter(|alias| alias.value != individual).collect())
        };
        self.pairs(find, |_, other| other)
    }

    /// The pairs of named individuals that differ, in both orders, sorted. Each pair is a test.
    pub fn different_individuals(&mut self) -> Result<Vec<[Id; 2]>, Error> {
        let names = self.signature.individuals.clone();
        let mut pairs = Vec::new();
        for (first, &name) in (0..).zip(&names) {
            for (second, &other) in (0..first).zip(&names) {
                let mut session = self.session()?;
                let both = Subject {
                    individual: Some(first),
                    assumption: session.knowledge.nominal(second),
                };
                let model = session.prover.model(session.knowledge);
                if model.surely_differ(first, second) || !session.is_satisfiable(both)? {
                    pairs.extend([[name, other], [other, name]]);
                }
            }
        }
        pairs.sort_unstable();
        Ok(pairs)
    }
}
