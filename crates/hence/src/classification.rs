//! The class hierarchy of an ontology, under OWL 2 DL.

use std::collections::BTreeMap;

use hence_direct::Links;
use hence_report::Proof;
use hence_terms::Id;
use oxrdf::NamedNode;

use crate::error::Error;
use crate::graphs::{iri, sorted_iris};
use crate::loading::Loading;

/// Where the named classes and individuals of an ontology lie. Each list is in the order of the
/// IRIs. `owl:Thing` is above all, and so is among no superclasses or types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classification {
    /// The classes that can have a member.
    pub classes: BTreeMap<NamedNode, Class>,
    /// Those that cannot. The ones that depend on no other come first.
    pub unsatisfiable: Vec<UnsatisfiableClass>,
    /// The named individuals.
    pub individuals: BTreeMap<NamedNode, Individual>,
    /// The namespace of each prefix of the input, and of the standard ones.
    pub prefixes: BTreeMap<String, String>,
    /// What was not used, or was skipped.
    pub notes: Vec<String>,
}

/// The place of a satisfiable class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Class {
    /// The other classes with the same members. `owl:Thing` may be one.
    pub equivalents: Vec<NamedNode>,
    /// The nearest classes above it.
    pub direct_superclasses: Vec<NamedNode>,
    /// All other classes that have its members, the equivalent ones too.
    pub superclasses: Vec<NamedNode>,
}

/// A class that can have no member.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnsatisfiableClass {
    /// The class.
    pub class: NamedNode,
    /// A minimal set of axioms that make it so, [with proofs](crate::Options::with_proofs).
    pub justification: Option<Proof>,
}

/// The place of an individual.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Individual {
    /// Its most specific classes.
    pub direct_types: Vec<NamedNode>,
    /// All its classes.
    pub types: Vec<NamedNode>,
}

impl Classification {
    /// Justifies up to `limit` unsatisfiable classes.
    pub(crate) fn new(loading: Loading, limit: usize) -> Result<Self, Error> {
        let mut notes = loading.all_notes();
        let prefixes = loading.input.prefixes();
        let direct = loading.input.into_direct().map_err(Error::core)?;
        let mut premise = direct.premise().map_err(Error::direct)?;
        let hierarchy = premise.classify().map_err(Error::direct)?;
        let unsatisfiable = premise
            .unsatisfiable(&hierarchy, limit)
            .map_err(Error::direct)?;
        notes.extend(premise.note().into_iter().chain(unsatisfiable.notes));
        let iri = |term| iri(term, direct.stated.dictionary());
        let list = |terms: &[Id]| sorted_iris(terms, direct.stated.dictionary());
        let class = |&class: &Id| {
            let place = hierarchy.is_satisfiable(class).then(|| Class {
                equivalents: list(&hierarchy.equivalents(class)),
                direct_superclasses: list(&hierarchy.superclasses(class, Links::Direct)),
                superclasses: list(&hierarchy.superclasses(class, Links::All)),
            });
            iri(class).zip(place)
        };
        let individual = |individual| {
            let place = Individual {
                direct_types: list(hierarchy.types(individual, Links::Direct)),
                types: list(hierarchy.types(individual, Links::All)),
            };
            Some((iri(individual)?, place))
        };
        let unsatisfiable = unsatisfiable.classes.into_iter().filter_map(|empty| {
            Some(UnsatisfiableClass {
                class: iri(empty.class)?,
                justification: empty.justification,
            })
        });
        Ok(Self {
            classes: hierarchy.classes().iter().filter_map(class).collect(),
            unsatisfiable: unsatisfiable.collect(),
            individuals: hierarchy.individuals().filter_map(individual).collect(),
            prefixes: prefixes
                .iter()
                .map(|(name, iri)| (name.into(), iri.into()))
                .collect(),
            notes,
        })
    }
}
