//! Which terms are classes, and which are properties. A term needs no declaration for that: the
//! OWL vocabulary has domains and ranges (OWL 2 RDF-Based Semantics, sections 5.2 and 5.3), though
//! the rules of RL state none.

use hence_core::Snapshot;
use hence_terms::vocabulary::{OWL, RDF, RDFS, TYPE};
use hence_terms::{Id, Quad};

use super::descriptions::owl_term;
use super::groups::{Groups, Kind};
use super::lists::List;

/// The uses of OWL's vocabulary that only a term of one sort can have.
struct Signs {
    /// The term is of such a class.
    types: &'static [&'static str],
    /// It is the subject of such a property.
    subject_of: &'static [&'static str],
    /// It is the object of one.
    object_of: &'static [&'static str],
    /// It is in a list that is the object of one.
    listed_by: &'static [&'static str],
    group: Kind,
}

const OF_CLASS: Signs = Signs {
    types: &["Restriction", "DeprecatedClass"],
    subject_of: &[
        "disjointWith",
        "complementOf",
        "disjointUnionOf",
        "unionOf",
        "intersectionOf",
        "oneOf",
        "onProperty",
        "hasKey",
    ],
    object_of: &[
        "disjointWith",
        "complementOf",
        "someValuesFrom",
        "allValuesFrom",
        "onClass",
    ],
    listed_by: &["disjointUnionOf"],
    group: Kind::Classes,
};

const OF_PROPERTY: Signs = Signs {
    types: &[
        "AnnotationProperty",
        "DeprecatedProperty",
        "FunctionalProperty",
        "InverseFunctionalProperty",
        "ReflexiveProperty",
        "IrreflexiveProperty",
        "SymmetricProperty",
        "AsymmetricProperty",
        "TransitiveProperty",
    ],
    subject_of: &["inverseOf", "propertyDisjointWith", "propertyChainAxiom"],
    object_of: &[
        "inverseOf",
        "propertyDisjointWith",
        "onProperty",
        "assertionProperty",
    ],
    listed_by: &["propertyChainAxiom", "hasKey"],
    group: Kind::Properties,
};

/// The sorts of the terms of a closure.
pub(super) struct Sorts<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) groups: &'a Groups,
}

impl Sorts<'_> {
    pub(super) fn is_class(&self, term: Id) -> bool {
        self.is_a(term, RDFS, "Class") || self.shows(term, &OF_CLASS)
    }

    pub(super) fn is_property(&self, term: Id) -> bool {
        self.is_a(term, RDF, "Property") || self.shows(term, &OF_PROPERTY)
    }

    /// Whether `term` can be a member of a group of this kind.
    pub(super) fn suits(&self, term: Id, kind: Kind) -> bool {
        match kind {
            Kind::Individuals => true,
            Kind::Classes => self.is_class(term),
            Kind::Properties => self.is_property(term),
        }
    }

    /// Whether the closure says that `term` is of the class with this IRI.
    fn is_a(&self, term: Id, namespace: &str, class: &str) -> bool {
        let class = self
            .snapshot
            .dictionary()
            .id(&format!("<{namespace}{class}>"));
        class.is_some_and(|class| {
            self.snapshot
                .contains(Quad::new(Id::NONE, [term, TYPE, class]))
        })
    }

    fn shows(&self, term: Id, signs: &Signs) -> bool {
        let snapshot = self.snapshot;
        let terms = |names: &'static [&str]| {
            names
                .iter()
                .filter_map(|name| owl_term(snapshot.dictionary(), name))
        };
        let holds = |pattern| snapshot.matching(Id::NONE, pattern).next().is_some();
        let lists_term = |property| {
            snapshot
                .matching(Id::NONE, [Id::NONE, property, Id::NONE])
                .filter_map(|[_, _, list]| List::read(snapshot, list))
                .any(|list| list.members.contains(&term))
        };
        self.groups.has_member(signs.group, term)
            || signs.types.iter().any(|class| self.is_a(term, OWL, class))
            || terms(signs.subject_of).any(|property| holds([term, property, Id::NONE]))
            || terms(signs.object_of).any(|property| holds([Id::NONE, property, term]))
            || terms(signs.listed_by).any(lists_term)
    }
}
