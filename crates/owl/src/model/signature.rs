//! The entities of an ontology.
#![expect(missing_docs, reason = "the names are those of the standard")]

use hence_terms::Id;

/// What a name can stand for. One IRI may have several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
}

/// The entities that an ontology declares or uses, by kind. Each list is sorted. It has no
/// anonymous individual, and none of OWL's own names, such as `owl:Thing`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub classes: Vec<Id>,
    pub datatypes: Vec<Id>,
    pub object_properties: Vec<Id>,
    pub data_properties: Vec<Id>,
    pub annotation_properties: Vec<Id>,
    pub individuals: Vec<Id>,
}
