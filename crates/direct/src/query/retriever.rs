//! Answers retrievals from the reasoner's lists.

use std::collections::hash_map::Entry;

use std::sync::Arc;

use hence_owl::{ClassExpression, ObjectProperty};
use hence_terms::Id;
use hence_terms::vocabulary::{NOTHING, THING};
use rustc_hash::FxHashMap;

use super::pattern::is_reserved;
use super::retrieval::{End, Relation, Retrieval};
use super::vocabulary::{Sort, Vocabulary};
use crate::{Error, Premise};

/// Remembers the answers that took work. Each answer is sorted.
#[derive(Default)]
pub(super) struct Retriever {
    answers: FxHashMap<Retrieval, Arc<[Id]>>,
    /// The pairs of each relation, with the wanted end last, in order.
    pairs: FxHashMap<(Relation, End), Vec<[Id; 2]>>,
}

impl Retriever {
    /// `None` if the question has a term that the reasoner's lists leave out.
    pub(super) fn answer(
        &mut self,
        retrieval: Retrieval,
        premise: &mut Premise,
        vocabulary: &Vocabulary,
    ) -> Result<Option<Arc<[Id]>>, Error> {
        if let Some(known) = self.answers.get(&retrieval) {
            return Ok(Some(Arc::clone(known)));
        }
        let mut terms = match &retrieval {
            &Retrieval::Partners {
                relation,
                wanted,
                known,
            } => {
                let partners = self.partners(relation, wanted, known, premise, vocabulary)?;
                return Ok(partners.map(Arc::from));
            }
            Retrieval::Instances(class) => {
                premise.reasoner.instances(class, &premise.dictionary)?
            }
            Retrieval::Types(individual) => types(*individual, premise, vocabulary)?,
            Retrieval::Above(class) => above(class, premise, vocabulary)?,
            Retrieval::Below(class) => self.below(class, premise, vocabulary)?,
            Retrieval::Equivalents(class) => {
                let mut below = self.below(class, premise, vocabulary)?;
                below.sort_unstable();
                let mut above = above(class, premise, vocabulary)?;
                above.retain(|other| below.binary_search(other).is_ok());
                above
            }
        };
        terms.sort_unstable();
        terms.dedup();
        let terms = Arc::<[Id]>::from(terms);
        self.answers.insert(retrieval, Arc::clone(&terms));
        Ok(Some(terms))
    }

    fn below(
        &mut self,
        class: &ClassExpression,
        premise: &mut Premise,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Id>, Error> {
        // The pairs of an unsatisfiable class are listed with owl:Nothing alone.
        let mut below = self.listed(
            Relation::SubClassOf,
            End::Subject,
            NOTHING,
            premise,
            vocabulary,
        )?;
        below.push(NOTHING);
        let is_universal = match name_of(class, premise) {
            Some(name) => {
                below.extend(self.listed(
                    Relation::SubClassOf,
                    End::Subject,
                    name,
                    premise,
                    vocabulary,
                )?);
                premise.reasoner.classify()?.universal().contains(&name)
            }
            None => {
                let position = premise.reasoner.locate(class, &premise.dictionary)?;
                below.extend(position.subclasses.into_iter().chain(position.equivalents));
                premise.is_universal(class)?
            }
        };
        if is_universal {
            below.push(THING);
        }
        Ok(below)
    }

    fn partners(
        &mut self,
        relation: Relation,
        wanted: End,
        known: Id,
        premise: &mut Premise,
        vocabulary: &Vocabulary,
    ) -> Result<Option<Vec<Id>>, Error> {
        let (property, sort) = match (relation, wanted) {
            (Relation::ObjectProperty(name), _) => {
                (Some((Sort::ObjectProperty, name)), Sort::Individual)
            }
            (Relation::DataProperty(name), End::Object) => {
                (Some((Sort::DataProperty, name)), Sort::Individual)
            }
            (Relation::DataProperty(name), End::Subject) => {
                (Some((Sort::DataProperty, name)), Sort::Literal)
            }
            (Relation::SameIndividual, _) => (None, Sort::Individual),
            (Relation::SubClassOf, _) => (None, Sort::Class),
            (Relation::SubObjectPropertyOf, _) => (None, Sort::ObjectProperty),
            (Relation::SubDataPropertyOf, _) => (None, Sort::DataProperty),
        };
        if let Some((sort, name)) = property
            && !vocabulary.has(sort, name)
        {
            // A model can leave a property empty that no axiom speaks of, but not OWL's own.
            return Ok((!is_reserved(name, &premise.dictionary)).then(Vec::new));
        }
        let known = vocabulary.by_value(known, &premise.dictionary);
        if vocabulary.has(sort, known) {
            return self
                .listed(relation, wanted, known, premise, vocabulary)
                .map(Some);
        }
        let (Relation::DataProperty(property), End::Subject) = (relation, wanted) else {
            return Ok(None);
        };
        let holders = ClassExpression::DataHasValue {
            property,
            literal: known,
        };
        let holders = self.answer(Retrieval::Instances(holders), premise, vocabulary)?;
        Ok(holders.map(|holders| holders.to_vec()))
    }

    fn listed(
        &mut self,
        relation: Relation,
        wanted: End,
        known: Id,
        premise: &mut Premise,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Id>, Error> {
        let pairs = match self.pairs.entry((relation, wanted)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let mut pairs = pairs(relation, premise, vocabulary)?;
                if wanted == End::Subject {
                    for pair in &mut pairs {
                        pair.reverse();
                    }
                }
                pairs.sort_unstable();
                pairs.dedup();
                new.insert(pairs)
            }
        };
        let start = pairs.partition_point(|pair| pair[0] < known);
        let of_known = pairs[start..].iter().take_while(|pair| pair[0] == known);
        Ok(of_known.map(|pair| pair[1]).collect())
    }
}

fn pairs(
    relation: Relation,
    premise: &mut Premise,
    vocabulary: &Vocabulary,
) -> Result<Vec<[Id; 2]>, Error> {
    let reasoner = &mut premise.reasoner;
    let (mut pairs, reflexive) = match relation {
        Relation::ObjectProperty(property) => return Ok(reasoner.related(property)?),
        Relation::DataProperty(property) => {
            let by_value = |[holder, literal]: [Id; 2]| {
                [holder, vocabulary.by_value(literal, &premise.dictionary)]
            };
            return Ok(reasoner
                .values(property)?
                .into_iter()
                .map(by_value)
                .collect());
        }
        Relation::SameIndividual => (reasoner.same_individuals()?, Sort::Individual),
        Relation::SubDataPropertyOf => (reasoner.data_subproperties()?, Sort::DataProperty),
        Relation::SubObjectPropertyOf => {
            let named =
                |[sub, sup]: [ObjectProperty; 2]| (!sup.is_inverse).then_some([sub.name, sup.name]);
            let pairs = reasoner
                .object_subproperties()?
                .into_iter()
                .filter_map(named);
            (pairs.collect(), Sort::ObjectProperty)
        }
        Relation::SubClassOf => {
            let taxonomy = reasoner.classify()?;
            let mut pairs = Vec::new();
            for &class in taxonomy.classes() {
                if !taxonomy.is_satisfiable(class) {
                    pairs.push([class, NOTHING]);
                }
                pairs.extend(taxonomy.superclasses(class).iter().map(|&sup| [class, sup]));
            }
            (pairs, Sort::Class)
        }
    };
    pairs.extend(vocabulary.of(reflexive).iter().map(|&term| [term, term]));
    Ok(pairs)
}

/// The name of `class`, if it is a class of the taxonomy.
fn name_of(class: &ClassExpression, premise: &Premise) -> Option<Id> {
    let ClassExpression::Class(name) = class else {
        return None;
    };
    let classes = &premise.ontology.signature.classes;
    classes.binary_search(name).is_ok().then_some(*name)
}

fn above(
    class: &ClassExpression,
    premise: &mut Premise,
    vocabulary: &Vocabulary,
) -> Result<Vec<Id>, Error> {
    let (is_satisfiable, above) = match name_of(class, premise) {
        Some(name) => {
            let taxonomy = premise.reasoner.classify()?;
            (
                taxonomy.is_satisfiable(name),
                [taxonomy.superclasses(name), &[name, THING]].concat(),
            )
        }
        None => {
            let position = premise.reasoner.locate(class, &premise.dictionary)?;
            (
                position.is_satisfiable,
                [position.superclasses, position.equivalents, vec![THING]].concat(),
            )
        }
    };
    Ok(if is_satisfiable {
        above
    } else {
        vocabulary.of(Sort::Class).to_vec()
    })
}

fn types(individual: Id, premise: &mut Premise, vocabulary: &Vocabulary) -> Result<Vec<Id>, Error> {
    match premise
        .ontology
        .signature
        .individuals
        .binary_search(&individual)
    {
        Ok(at) => Ok([&premise.reasoner.types()?[at].all[..], &[THING]].concat()),
        Err(_) => above(
            &ClassExpression::ObjectOneOf(vec![individual]),
            premise,
            vocabulary,
        ),
    }
}
