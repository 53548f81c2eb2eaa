//! The logical axioms.
#![expect(missing_docs, reason = "the names are those of the standard")]

use hence_terms::Id;

use super::{ClassExpression, DataRange, Kind, ObjectProperty};

/// What an axiom can say of one object property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// An axiom that has a meaning under the Direct Semantics. Declarations and annotations have none.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axiom {
    SubClassOf {
        sub: ClassExpression,
        sup: ClassExpression,
    },
    EquivalentClasses(Vec<ClassExpression>),
    DisjointClasses(Vec<ClassExpression>),
    DisjointUnion {
        class: Id,
        parts: Vec<ClassExpression>,
    },
    /// A chain of one is a plain subproperty.
    SubObjectPropertyOf {
        chain: Vec<ObjectProperty>,
        sup: ObjectProperty,
    },
    EquivalentObjectProperties(Vec<ObjectProperty>),
    DisjointObjectProperties(Vec<ObjectProperty>),
    InverseObjectProperties([ObjectProperty; 2]),
    ObjectPropertyDomain {
        property: ObjectProperty,
        domain: ClassExpression,
    },
    ObjectPropertyRange {
        property: ObjectProperty,
        range: ClassExpression,
    },
    ObjectPropertyCharacteristic {
        property: ObjectProperty,
        characteristic: Characteristic,
    },
    SubDataPropertyOf {
        sub: Id,
        sup: Id,
    },
    EquivalentDataProperties(Vec<Id>),
    DisjointDataProperties(Vec<Id>),
    DataPropertyDomain {
        property: Id,
        domain: ClassExpression,
    },
    DataPropertyRange {
        property: Id,
        range: DataRange,
    },
    FunctionalDataProperty(Id),
    DatatypeDefinition {
        datatype: Id,
        range: DataRange,
    },
    HasKey {
        class: ClassExpression,
        object_properties: Vec<ObjectProperty>,
        data_properties: Vec<Id>,
    },
    SameIndividual(Vec<Id>),
    DifferentIndividuals(Vec<Id>),
    ClassAssertion {
        class: ClassExpression,
        individual: Id,
    },
    ObjectPropertyAssertion {
        property: ObjectProperty,
        source: Id,
        target: Id,
    },
    NegativeObjectPropertyAssertion {
        property: ObjectProperty,
        source: Id,
        target: Id,
    },
    DataPropertyAssertion {
        property: Id,
        source: Id,
        target: Id,
    },
    NegativeDataPropertyAssertion {
        property: Id,
        source: Id,
        target: Id,
    },
}

impl Axiom {
    /// The class expressions at the top level of the axiom.
    pub fn class_expressions(&self) -> impl Iterator<Item = &ClassExpression> {
        let (listed, last): (&[ClassExpression], _) = match self {
            Self::SubClassOf { sub, sup } => (std::slice::from_ref(sub), Some(sup)),
            Self::EquivalentClasses(classes)
            | Self::DisjointClasses(classes)
            | Self::DisjointUnion { parts: classes, .. } => (classes, None),
            Self::ObjectPropertyDomain { domain: class, .. }
            | Self::ObjectPropertyRange { range: class, .. }
            | Self::DataPropertyDomain { domain: class, .. }
            | Self::HasKey { class, .. }
            | Self::ClassAssertion { class, .. } => (&[], Some(class)),
            _ => (&[], None),
        };
        listed.iter().chain(last)
    }

    /// Visits each entity and anonymous individual in the axiom, as often as it occurs.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Kind, Id)) {
        for class in self.class_expressions() {
            class.for_each_entity(visit);
        }
        for property in self.object_properties() {
            visit(Kind::ObjectProperty, property.name);
        }
        match self {
            Self::DisjointUnion { class, .. } => visit(Kind::Class, *class),
            Self::SubDataPropertyOf { sub, sup } => {
                visit(Kind::DataProperty, *sub);
                visit(Kind::DataProperty, *sup);
            }
            Self::EquivalentDataProperties(properties)
            | Self::DisjointDataProperties(properties)
            | Self::HasKey {
                data_properties: properties,
                ..
            } => {
                for &property in properties {
                    visit(Kind::DataProperty, property);
                }
            }
            Self::DataPropertyDomain { property, .. } | Self::FunctionalDataProperty(property) => {
                visit(Kind::DataProperty, *property);
            }
            Self::DataPropertyRange { property, range } => {
                visit(Kind::DataProperty, *property);
                range.for_each_entity(visit);
            }
            Self::DatatypeDefinition { datatype, range } => {
                visit(Kind::Datatype, *datatype);
                range.for_each_entity(visit);
            }
            Self::SameIndividual(individuals) | Self::DifferentIndividuals(individuals) => {
                for &individual in individuals {
                    visit(Kind::Individual, individual);
                }
            }
            Self::ClassAssertion { individual, .. } => visit(Kind::Individual, *individual),
            Self::ObjectPropertyAssertion { source, target, .. }
            | Self::NegativeObjectPropertyAssertion { source, target, .. } => {
                visit(Kind::Individual, *source);
                visit(Kind::Individual, *target);
            }
            Self::DataPropertyAssertion {
                property, source, ..
            }
            | Self::NegativeDataPropertyAssertion {
                property, source, ..
            } => {
                visit(Kind::DataProperty, *property);
                visit(Kind::Individual, *source);
            }
            _ => {}
        }
    }

    /// The object properties at the top level of the axiom.
    pub fn object_properties(&self) -> impl Iterator<Item = ObjectProperty> {
        let (listed, last): (&[ObjectProperty], _) = match self {
            Self::SubObjectPropertyOf { chain, sup } => (chain, Some(*sup)),
            Self::EquivalentObjectProperties(properties)
            | Self::DisjointObjectProperties(properties)
            | Self::HasKey {
                object_properties: properties,
                ..
            } => (properties, None),
            Self::InverseObjectProperties(properties) => (properties, None),
            Self::ObjectPropertyDomain { property, .. }
            | Self::ObjectPropertyRange { property, .. }
            | Self::ObjectPropertyCharacteristic { property, .. }
            | Self::ObjectPropertyAssertion { property, .. }
            | Self::NegativeObjectPropertyAssertion { property, .. } => (&[], Some(*property)),
            _ => (&[], None),
        };
        listed.iter().copied().chain(last)
    }
}
