//! All that an ontology document can state: the logical axioms, and what has no meaning under the
//! Direct Semantics.
#![expect(missing_docs, reason = "the names are those of the standard")]

use hence_terms::Id;

use super::{Axiom, Kind, Rule};

/// An annotation, which may have annotations itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotation {
    pub annotations: Vec<Self>,
    pub property: Id,
    pub value: Id,
}

/// An axiom of any kind, or a rule, without its annotations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Axiom(Axiom),
    Declaration {
        kind: Kind,
        entity: Id,
    },
    AnnotationAssertion {
        property: Id,
        subject: Id,
        value: Id,
    },
    SubAnnotationPropertyOf {
        sub: Id,
        sup: Id,
    },
    AnnotationPropertyDomain {
        property: Id,
        domain: Id,
    },
    AnnotationPropertyRange {
        property: Id,
        range: Id,
    },
    Rule(Rule),
}

impl Annotation {
    /// Visits its property, and those of the annotations on it.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Kind, Id)) {
        visit(Kind::AnnotationProperty, self.property);
        for annotation in &self.annotations {
            annotation.for_each_entity(visit);
        }
    }
}

impl Statement {
    /// Visits each name whose kind the statement fixes, as often as it occurs. The atoms of a rule
    /// tell their kinds themselves, and are left out.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Kind, Id)) {
        match *self {
            Self::Axiom(ref axiom) => axiom.for_each_entity(visit),
            Self::Declaration { kind, entity } => visit(kind, entity),
            Self::AnnotationAssertion { property, .. }
            | Self::AnnotationPropertyDomain { property, .. }
            | Self::AnnotationPropertyRange { property, .. } => {
                visit(Kind::AnnotationProperty, property);
            }
            Self::SubAnnotationPropertyOf { sub, sup } => {
                visit(Kind::AnnotationProperty, sub);
                visit(Kind::AnnotationProperty, sup);
            }
            Self::Rule(_) => {}
        }
    }
}
