//! Reads what each triple states: tables 16 to 18 of the mapping.

use std::hash::Hash;

use hence_terms::Id;
use rustc_hash::FxHashSet;

use super::declarations::declaration;
use super::graph::Term;
use super::inference::kind_for;
use super::kinds::Marks;
use super::reader::{Failure, Matched, Reader, ensure, is_constructor, require};
use crate::vocabulary::Word;
use crate::{Axiom, Characteristic, ClassExpression};

/// What a triple states, with the triples that it takes along.
pub(super) enum Meaning {
    Axiom(Axiom),
    /// The same, said of both kinds that one property has.
    Axioms(Box<[Axiom; 2]>),
    Annotation,
    Declaration,
    /// Nothing under the Direct Semantics, as an import or a list of one disjoint class.
    Nothing,
}

impl Reader<'_> {
    /// What the triple at `place` states, if it is a main triple.
    pub(super) fn meaning(&mut self, place: usize) -> Matched<Meaning> {
        let [subject, predicate, object] = self.graph.triples[place];
        if self.kinds.is(predicate, Marks::PROPERTY) {
            return self.assertion(subject, predicate, object);
        }
        let predicate = require(self.graph.predicate(place))?;
        let is_data_range = |term| self.kinds.is(term, Marks::DATATYPE);
        Ok(Meaning::Axiom(match predicate {
            Word::Type => return self.typing(subject, object),
            Word::Imports | Word::VersionIri => return Ok(Meaning::Nothing),
            Word::AnnotatedSource => return self.reification(subject, object),
            Word::Members | Word::DistinctMembers => {
                return self.members(subject, predicate, object);
            }
            Word::SubPropertyOf
            | Word::EquivalentProperty
            | Word::PropertyDisjointWith
            | Word::Domain
            | Word::Range => return self.property_axiom(subject, predicate, object),
            Word::SubClassOf => Axiom::SubClassOf {
                sub: self.class(subject)?,
                sup: self.class(object)?,
            },
            Word::EquivalentClass if is_data_range(subject) => {
                let is_own = |term| self.graph.term(term) == Term::Own;
                let [datatype, range] = if !is_own(subject) && is_own(object) || subject.is_blank()
                {
                    [object, subject]
                } else {
                    [subject, object]
                };
                Axiom::DatatypeDefinition {
                    datatype: self.datatype(datatype)?,
                    range: self.data_range(range)?,
                }
            }
            Word::EquivalentClass => {
                Axiom::EquivalentClasses(vec![self.class(subject)?, self.class(object)?])
            }
            Word::DisjointWith => {
                Axiom::DisjointClasses(vec![self.class(subject)?, self.class(object)?])
            }
            Word::DisjointUnionOf => match self.class(subject)? {
                ClassExpression::Class(class) => Axiom::DisjointUnion {
                    class,
                    parts: as_set(self.list(object, Self::class)?),
                },
                _ => return Err(Failure::NoMatch),
            },
            Word::PropertyChainAxiom => {
                let chain = self.list(object, Self::object_property)?;
                ensure(!chain.is_empty())?;
                let sup = self.object_property(subject)?;
                Axiom::SubObjectPropertyOf { chain, sup }
            }
            Word::InverseOf => {
                // The first such triple of a blank node defines it.
                let first = || self.graph.places(subject, Word::InverseOf).next();
                ensure(!subject.is_blank() || first() != Some(place))?;
                Axiom::InverseObjectProperties([
                    self.object_property(subject)?,
                    self.object_property(object)?,
                ])
            }
            Word::HasKey => self.key(subject, object)?,
            Word::SameAs => {
                Axiom::SameIndividual(vec![self.individual(subject)?, self.individual(object)?])
            }
            Word::DifferentFrom => Axiom::DifferentIndividuals(vec![
                self.individual(subject)?,
                self.individual(object)?,
            ]),
            Word::SourceIndividual => self.negative_assertion(subject)?,
            // OWL 1 gave names to expressions.
            _ if !is_constructor(predicate) || !subject.is_iri() => return Err(Failure::NoMatch),
            _ if is_data_range(subject) => Axiom::DatatypeDefinition {
                datatype: subject,
                range: self.data_range_at(place)?,
            },
            _ => Axiom::EquivalentClasses(vec![self.class(subject)?, self.class_at(place)?]),
        }))
    }

    /// Takes the expression that the triple at `place` defines, where no axiom has done so.
    pub(super) fn unused_expression(&mut self, place: usize) -> Matched<Meaning> {
        let node = self.graph.triples[place][0];
        ensure(node.is_blank())?;
        match require(self.graph.predicate(place))? {
            Word::InverseOf => drop(self.object_property(node)?),
            predicate if !is_constructor(predicate) => return Err(Failure::NoMatch),
            _ if self.kinds.is(node, Marks::DATATYPE) => drop(self.data_range(node)?),
            _ => drop(self.class(node)?),
        }
        Ok(Meaning::Nothing)
    }

    fn assertion(&mut self, source: Id, property: Id, target: Id) -> Matched<Meaning> {
        let has_kind = self.kinds.is(property, kind_for(target));
        let may_annotate = self.kinds.is(property, Marks::ANNOTATION);
        let is_header =
            self.kinds.is(source, Marks::HEADER) && !self.kinds.is(source, Marks::INDIVIDUAL);
        if is_header || may_annotate && (!has_kind || self.kinds.is(source, Marks::SCHEMA)) {
            return Ok(Meaning::Annotation);
        }
        let source = self.individual(source)?;
        Ok(Meaning::Axiom(if target.is_literal() {
            Axiom::DataPropertyAssertion {
                property: self.data_property(property)?,
                source,
                target,
            }
        } else {
            Axiom::ObjectPropertyAssertion {
                property: self.object_property(property)?,
                source,
                target: self.individual(target)?,
            }
        }))
    }

    fn typing(&mut self, subject: Id, class: Id) -> Matched<Meaning> {
        let word = self.graph.word(class);
        if word.and_then(declaration).is_some() {
            return Ok(Meaning::Declaration);
        }
        let Some(characteristic) = word.and_then(Word::characteristic) else {
            return Ok(Meaning::Axiom(Axiom::ClassAssertion {
                class: self.class(class)?,
                individual: self.individual(subject)?,
            }));
        };
        if characteristic == Characteristic::Functional && self.kinds.is(subject, Marks::DATA) {
            // To count the literals apart from the individuals would change the meaning.
            ensure(!self.kinds.is(subject, Marks::OBJECT))?;
            let property = self.data_property(subject)?;
            return Ok(Meaning::Axiom(Axiom::FunctionalDataProperty(property)));
        }
        Ok(Meaning::Axiom(Axiom::ObjectPropertyCharacteristic {
            property: self.object_property(subject)?,
            characteristic,
        }))
    }

    /// Takes the node that carries the annotations of an axiom. That has triples of its own.
    fn reification(&mut self, node: Id, source: Id) -> Matched<Meaning> {
        let predicate = self.take(node, Word::AnnotatedProperty)?;
        let target = self.take(node, Word::AnnotatedTarget)?;
        // Writers repeat a list or an expression here, under other blank nodes.
        if target.is_blank() && self.graph.only(target, Word::First).is_some() {
            self.list(target, |_, _| Ok(()))?;
        }
        ensure(
            source.is_blank()
                || target.is_blank()
                || self.kinds.is(predicate, Marks::ANNOTATION)
                || self.graph.contains([source, predicate, target]),
        )?;
        Ok(Meaning::Nothing)
    }

    fn property_axiom(&mut self, subject: Id, predicate: Word, object: Id) -> Matched<Meaning> {
        let marks = self.kinds.of(subject);
        let is_bound = matches!(predicate, Word::Domain | Word::Range);
        let shared = match predicate {
            Word::Domain => marks,
            Word::Range => self.kind_with(subject, object),
            _ => marks.within(self.kinds.of(object)),
        };
        // All things and all literals are resources.
        if is_bound && self.graph.word(object) == Some(Word::Resource) {
            return Ok(Meaning::Nothing);
        }
        Ok(match shared.within(Marks::OBJECT_OR_DATA) {
            Marks::OBJECT => Meaning::Axiom(self.object_axiom(subject, predicate, object)?),
            Marks::DATA => Meaning::Axiom(self.data_axiom(subject, predicate, object)?),
            Marks::OBJECT_OR_DATA => Meaning::Axioms(Box::new([
                self.object_axiom(subject, predicate, object)?,
                self.data_axiom(subject, predicate, object)?,
            ])),
            _ => {
                let annotates = |term| self.kinds.is(term, Marks::ANNOTATION);
                let is_annotation = match predicate {
                    Word::Domain | Word::Range => annotates(subject),
                    Word::SubPropertyOf => annotates(subject) && annotates(object),
                    _ => false,
                };
                ensure(is_annotation)?;
                Meaning::Annotation
            }
        })
    }

    fn object_axiom(&mut self, subject: Id, predicate: Word, object: Id) -> Matched<Axiom> {
        let property = self.object_property(subject)?;
        Ok(match predicate {
            Word::Domain => Axiom::ObjectPropertyDomain {
                property,
                domain: self.class(object)?,
            },
            Word::Range => Axiom::ObjectPropertyRange {
                property,
                range: self.class(object)?,
            },
            Word::SubPropertyOf => Axiom::SubObjectPropertyOf {
                chain: vec![property],
                sup: self.object_property(object)?,
            },
            Word::EquivalentProperty => {
                Axiom::EquivalentObjectProperties(vec![property, self.object_property(object)?])
            }
            _ => Axiom::DisjointObjectProperties(vec![property, self.object_property(object)?]),
        })
    }

    fn data_axiom(&mut self, subject: Id, predicate: Word, object: Id) -> Matched<Axiom> {
        let property = self.data_property(subject)?;
        Ok(match predicate {
            Word::Domain => Axiom::DataPropertyDomain {
                property,
                domain: self.class(object)?,
            },
            Word::Range => Axiom::DataPropertyRange {
                property,
                range: self.data_range(object)?,
            },
            Word::SubPropertyOf => Axiom::SubDataPropertyOf {
                sub: property,
                sup: self.data_property(object)?,
            },
            Word::EquivalentProperty => {
                Axiom::EquivalentDataProperties(vec![property, self.data_property(object)?])
            }
            _ => Axiom::DisjointDataProperties(vec![property, self.data_property(object)?]),
        })
    }

    fn key(&mut self, class: Id, properties: Id) -> Matched<Axiom> {
        let mut object_properties = Vec::new();
        let mut data_properties = Vec::new();
        for property in self.list(properties, |_, property| Ok(property))? {
            match self.kinds.of(property).within(Marks::OBJECT_OR_DATA) {
                Marks::OBJECT => object_properties.push(self.object_property(property)?),
                Marks::DATA => data_properties.push(self.data_property(property)?),
                _ => return Err(Failure::NoMatch),
            }
        }
        Ok(Axiom::HasKey {
            class: self.class(class)?,
            object_properties,
            data_properties,
        })
    }

    fn members(&mut self, node: Id, predicate: Word, list: Id) -> Matched<Meaning> {
        let count = require(self.graph.list(list)?)?.members.len();
        let axiom =
            if self.take_type(node, Word::AllDifferent) || predicate == Word::DistinctMembers {
                Axiom::DifferentIndividuals(as_set(self.list(list, Self::individual)?))
            } else if self.take_type(node, Word::AllDisjointClasses) {
                Axiom::DisjointClasses(as_set(self.list(list, Self::class)?))
            } else {
                ensure(self.take_type(node, Word::AllDisjointProperties))?;
                match self.list(list, Self::object_property) {
                    Err(Failure::NoMatch) => {
                        Axiom::DisjointDataProperties(as_set(self.list(list, Self::data_property)?))
                    }
                    properties => Axiom::DisjointObjectProperties(as_set(properties?)),
                }
            };
        Ok(match count {
            0 | 1 => Meaning::Nothing,
            _ => Meaning::Axiom(axiom),
        })
    }

    fn negative_assertion(&mut self, node: Id) -> Matched<Axiom> {
        self.take_type(node, Word::NegativePropertyAssertion);
        let source = self.take(node, Word::SourceIndividual)?;
        let source = self.individual(source)?;
        let property = self.take(node, Word::AssertionProperty)?;
        if let Ok(target) = self.take(node, Word::TargetValue) {
            return Ok(Axiom::NegativeDataPropertyAssertion {
                property: self.data_property(property)?,
                source,
                target: self.literal(target)?,
            });
        }
        let target = self.take(node, Word::TargetIndividual)?;
        Ok(Axiom::NegativeObjectPropertyAssertion {
            property: self.object_property(property)?,
            source,
            target: self.individual(target)?,
        })
    }

    /// Takes the triple that gives `node` this type, and says whether there is one.
    fn take_type(&mut self, node: Id, class: Word) -> bool {
        let place = self.graph.typed(node, class);
        self.taken.extend(place);
        place.is_some()
    }
}

/// The operands of an axiom are a set, so one that is listed twice is not disjoint from itself. Only
/// where there is no other can that be what is meant.
fn as_set<T: Clone + Eq + Hash>(operands: Vec<T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    let distinct = operands.iter().filter(|&operand| seen.insert(operand));
    let distinct: Vec<T> = distinct.cloned().collect();
    if distinct.len() > 1 {
        distinct
    } else {
        operands
    }
}
