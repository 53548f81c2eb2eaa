//! Axioms with some terms in place of others.

use hence_owl::{Axiom, ClassExpression, DataRange, ObjectProperty};
use hence_terms::{Dictionary, Id, LimitError};

/// Replaces each entity, individual and literal by what the function gives for it.
pub(crate) struct Renaming<F>(pub(crate) F);

impl<F: FnMut(Id) -> Id> Renaming<F> {
    pub(crate) fn of(mut self, axiom: &Axiom) -> Axiom {
        let mut axiom = axiom.clone();
        self.axiom(&mut axiom);
        axiom
    }

    pub(crate) fn axiom(&mut self, axiom: &mut Axiom) {
        use Axiom as A;
        match axiom {
            A::SubClassOf { sub, sup } => self.classes([sub, sup]),
            A::EquivalentClasses(classes) | A::DisjointClasses(classes) => self.classes(classes),
            A::DisjointUnion { class, parts } => {
                self.terms([class]);
                self.classes(parts);
            }
            A::SubObjectPropertyOf { chain, sup } => self.properties(chain.iter_mut().chain([sup])),
            A::EquivalentObjectProperties(properties) | A::DisjointObjectProperties(properties) => {
                self.properties(properties);
            }
            A::InverseObjectProperties(properties) => self.properties(properties),
            A::ObjectPropertyDomain {
                property,
                domain: class,
            }
            | A::ObjectPropertyRange {
                property,
                range: class,
            } => {
                self.properties([property]);
                self.class(class);
            }
            A::ObjectPropertyCharacteristic { property, .. } => self.properties([property]),
            A::SubDataPropertyOf { sub, sup } => self.terms([sub, sup]),
            A::EquivalentDataProperties(terms)
            | A::DisjointDataProperties(terms)
            | A::SameIndividual(terms)
            | A::DifferentIndividuals(terms) => self.terms(terms),
            A::DataPropertyDomain {
                property: term,
                domain: class,
            }
            | A::ClassAssertion {
                individual: term,
                class,
            } => {
                self.terms([term]);
                self.class(class);
            }
            A::DataPropertyRange {
                property: term,
                range,
            }
            | A::DatatypeDefinition {
                datatype: term,
                range,
            } => {
                self.terms([term]);
                self.range(range);
            }
            A::FunctionalDataProperty(property) => self.terms([property]),
            A::HasKey {
                class,
                object_properties,
                data_properties,
            } => {
                self.class(class);
                self.properties(object_properties);
                self.terms(data_properties);
            }
            A::ObjectPropertyAssertion {
                property,
                source,
                target,
            }
            | A::NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            } => {
                self.terms([&mut property.name, source, target]);
            }
            A::DataPropertyAssertion {
                property,
                source,
                target,
            }
            | A::NegativeDataPropertyAssertion {
                property,
                source,
                target,
            } => {
                self.terms([property, source, target]);
            }
        }
    }

    pub(crate) fn class(&mut self, class: &mut ClassExpression) {
        use ClassExpression as C;
        match class {
            C::Class(class) => self.terms([class]),
            C::ObjectIntersectionOf(operands) | C::ObjectUnionOf(operands) => {
                self.classes(operands)
            }
            C::ObjectComplementOf(operand) => self.class(operand),
            C::ObjectOneOf(individuals) => self.terms(individuals),
            C::ObjectSomeValuesFrom { property, filler }
            | C::ObjectAllValuesFrom { property, filler } => {
                self.properties([property]);
                self.class(filler);
            }
            C::ObjectHasValue {
                property,
                individual,
            } => self.terms([&mut property.name, individual]),
            C::ObjectHasSelf(property) => self.properties([property]),
            C::ObjectCardinality {
                property, filler, ..
            } => {
                self.properties([property]);
                self.classes(filler.as_deref_mut());
            }
            C::DataSomeValuesFrom { property, filler }
            | C::DataAllValuesFrom { property, filler } => {
                self.terms([property]);
                self.range(filler);
            }
            C::DataHasValue { property, literal } => self.terms([property, literal]),
            C::DataCardinality {
                property, filler, ..
            } => {
                self.terms([property]);
                if let Some(filler) = filler {
                    self.range(filler);
                }
            }
        }
    }

    fn range(&mut self, range: &mut DataRange) {
        match range {
            DataRange::Datatype(datatype) => self.terms([datatype]),
            DataRange::DataIntersectionOf(operands) | DataRange::DataUnionOf(operands) => {
                for operand in operands {
                    self.range(operand);
                }
            }
            DataRange::DataComplementOf(operand) => self.range(operand),
            DataRange::DataOneOf(literals) => self.terms(literals),
            DataRange::DatatypeRestriction { datatype, facets } => {
                self.terms([datatype]);
                self.terms(facets.iter_mut().map(|facet| &mut facet.value));
            }
        }
    }

    fn classes<'a>(&mut self, classes: impl IntoIterator<Item = &'a mut ClassExpression>) {
        for class in classes {
            self.class(class);
        }
    }

    fn properties<'a>(&mut self, properties: impl IntoIterator<Item = &'a mut ObjectProperty>) {
        self.terms(properties.into_iter().map(|property| &mut property.name));
    }

    fn terms<'a>(&mut self, terms: impl IntoIterator<Item = &'a mut Id>) {
        for term in terms {
            *term = (self.0)(*term);
        }
    }
}

/// Each entity, individual and literal of `axiom`, as often as it occurs.
pub(crate) fn terms_of(axiom: &Axiom) -> Vec<Id> {
    let mut terms = Vec::new();
    let note = |term| {
        terms.push(term);
        term
    };
    Renaming(note).of(axiom);
    terms
}

/// Makes up IRIs and literals that the input does not have.
pub(crate) struct Inventor<'a> {
    /// The terms of the input.
    taken: &'a Dictionary,
    /// A word that sets these names apart from those of other inventors.
    purpose: &'static str,
    next: usize,
}

impl<'a> Inventor<'a> {
    pub(crate) fn new(taken: &'a Dictionary, purpose: &'static str) -> Self {
        Self {
            taken,
            purpose,
            next: 0,
        }
    }

    pub(crate) fn iri(&mut self, dictionary: &mut Dictionary) -> Result<Id, LimitError> {
        self.between(['<', '>'], dictionary)
    }

    pub(crate) fn literal(&mut self, dictionary: &mut Dictionary) -> Result<Id, LimitError> {
        self.between(['"', '"'], dictionary)
    }

    fn between(
        &mut self,
        [open, close]: [char; 2],
        dictionary: &mut Dictionary,
    ) -> Result<Id, LimitError> {
        loop {
            self.next += 1;
            let text = format!("{open}urn:hence:{}:{}{close}", self.purpose, self.next);
            if self.taken.id(&text).is_none() {
                return dictionary.intern(&text);
            }
        }
    }
}
