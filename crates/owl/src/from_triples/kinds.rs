//! What each term of a graph stands for.

use std::ops::BitOr;

use hence_terms::Id;

use super::graph::Graph;
use crate::{Kind, Signature};

/// A set of things that are known of a term.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Marks(u16);

impl Marks {
    pub(super) const NONE: Self = Self(0);
    pub(super) const CLASS: Self = Self(1);
    pub(super) const DATATYPE: Self = Self(1 << 1);
    pub(super) const OBJECT: Self = Self(1 << 2);
    pub(super) const DATA: Self = Self(1 << 3);
    pub(super) const ANNOTATION: Self = Self(1 << 4);
    pub(super) const INDIVIDUAL: Self = Self(1 << 5);
    /// A property, of whatever kind.
    pub(super) const PROPERTY: Self = Self(1 << 6);
    /// A property whose kind is stated, so that none is inferred.
    pub(super) const DECLARED: Self = Self(1 << 7);
    /// A property whose use has consequences, as one with a domain has.
    pub(super) const LOGICAL: Self = Self(1 << 8);
    /// An ontology, or a node that stands for an axiom. All that is said of it is an annotation.
    pub(super) const HEADER: Self = Self(1 << 9);
    /// A class or a datatype, where the place of the term does not tell which.
    pub(super) const SET: Self = Self(1 << 10);
    /// Both kinds of property that axioms are about.
    pub(super) const OBJECT_OR_DATA: Self = Self(Self::OBJECT.0 | Self::DATA.0);
    /// A class, a datatype or a property.
    pub(super) const SCHEMA: Self =
        Self(Self::CLASS.0 | Self::DATATYPE.0 | Self::SET.0 | Self::PROPERTY.0);

    pub(super) fn has_any(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    pub(super) fn within(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }

    pub(super) fn of(kind: Kind) -> Self {
        match kind {
            Kind::Class => Self::CLASS,
            Kind::Datatype => Self::DATATYPE,
            Kind::ObjectProperty => Self::OBJECT,
            Kind::DataProperty => Self::DATA,
            Kind::AnnotationProperty => Self::ANNOTATION,
            Kind::Individual => Self::INDIVIDUAL,
        }
    }
}

impl BitOr for Marks {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The marks of each term, by `Id::index`.
pub(super) struct Kinds(Vec<Marks>);

impl Kinds {
    pub(super) fn new(graph: &Graph<'_>) -> Self {
        Self(vec![Marks::NONE; graph.dictionary.index_bound()])
    }

    pub(super) fn of(&self, term: Id) -> Marks {
        self.0[term.index()]
    }

    pub(super) fn is(&self, term: Id, any: Marks) -> bool {
        self.of(term).has_any(any)
    }

    pub(super) fn mark(&mut self, term: Id, marks: Marks) {
        self.0[term.index()] = self.of(term) | marks;
    }

    /// Makes an object property of each property that axioms are about, if nothing tells its kind.
    pub(super) fn default_to_object_properties(&mut self) {
        for marks in &mut self.0 {
            if marks.has_any(Marks::LOGICAL) && !marks.has_any(Marks::OBJECT_OR_DATA) {
                *marks = *marks | Marks::OBJECT;
            }
        }
    }

    /// The entities that have names of the ontology's own.
    pub(super) fn signature(&self, graph: &Graph<'_>) -> Signature {
        let mut entities: Vec<Id> = Vec::new();
        for (index, marks) in self.0.iter().enumerate() {
            if *marks != Marks::NONE && graph.is_own_iri_at(index) {
                entities.push(Id(index as u32));
            }
        }
        let with = |marks: Marks, but: Marks| {
            let entities = entities.iter().copied();
            entities
                .filter(|&entity| self.is(entity, marks) && !self.is(entity, but))
                .collect()
        };
        Signature {
            classes: with(Marks::CLASS, Marks::DATATYPE),
            datatypes: with(Marks::DATATYPE, Marks::NONE),
            object_properties: with(Marks::OBJECT, Marks::NONE),
            data_properties: with(Marks::DATA, Marks::NONE),
            annotation_properties: with(Marks::ANNOTATION, Marks::NONE),
            individuals: with(Marks::INDIVIDUAL, Marks::NONE),
        }
    }
}
