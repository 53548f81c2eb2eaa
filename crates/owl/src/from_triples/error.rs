//! Why a graph cannot be read as an ontology.

use hence_terms::Triple;

use crate::ClassExpression;

/// A structure that cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{flaw}")]
pub struct MappingError {
    /// A triple of the structure, which tells its file and line.
    pub triple: Triple,
    /// What is wrong with it.
    pub flaw: Flaw,
}

/// What is wrong with a structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A blank node is a part of its own definition.
    #[error("an OWL expression is a part of itself")]
    CyclicExpression,
    /// `rdf:rest` leads in a circle.
    #[error("a list runs in a cycle")]
    CyclicList,
    /// An expression is deeper than [`ClassExpression::MAX_DEPTH`].
    #[error(
        "an OWL expression nests more than {} deep",
        ClassExpression::MAX_DEPTH
    )]
    TooDeep,
    /// Blank nodes are shared so often that the axioms would be far larger than the graph.
    #[error("the OWL expressions share blank nodes so often that they are too large to write out")]
    TooLarge,
    /// No class expression says what these assertions of a conclusion say.
    #[error("the anonymous individuals of the conclusion form a cycle, which OWL 2 DL forbids")]
    CyclicIndividuals,
    /// A conclusion has an anonymous individual where it cannot be rolled up.
    #[error(
        "an anonymous individual of the conclusion is in an enumeration, in a value restriction, \
         or in an equality, inequality or negative assertion with another one"
    )]
    MisplacedIndividual,
}
